"""The reader's two stages as one call."""

from taishin.ifc_mapping.options import ReadOptions
from taishin.ifc_mapping.reading import read_buildings, read_contents
from taishin.ifc_mapping.source import open_source


def read_all(path, **options):
    return read_buildings(read_contents(open_source(path), ReadOptions(**options)), ReadOptions(**options))


def read_building(path, **options):
    (building,) = read_all(path, **options)
    return building
