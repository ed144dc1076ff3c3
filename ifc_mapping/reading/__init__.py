"""From parsed IFC files to a `Building` for each structure in them."""

from taishin.ifc_mapping.reading.contents import Contents, read_contents
from taishin.ifc_mapping.reading.reader import read_buildings

__all__ = ["Contents", "read_buildings", "read_contents"]
