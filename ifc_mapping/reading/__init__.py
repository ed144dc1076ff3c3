"""From a parsed IFC file to a `Building`."""

from taishin.ifc_mapping.reading.reader import ReadOptions, read_building

__all__ = ["ReadOptions", "read_building"]
