"""Small IFC models for tests, made without any of Taishin's own code.

Describe a building once, in mm, as a list of elements. Then write it in any way that an exporter would:

    elements = frame([0, 6000], [0, 5000], [0, 3500], cut="faces")
    elements.append(wall((300, 0), (5700, 0), 0, 2800, openings=[(1000, 900, 1500, 1200)]))
    write(path, elements, schema="IFC2X3", unit="ft", form="brep", turn=30, shuffle=1)

`build` gives the ifcopenshell file instead, for a test that needs to tamper with it.
"""

from ifc_kit.elements import CUTS, Element, Prism, bar, beam, box, column, frame, slab, upright, wall
from ifc_kit.writer import FORMS, SCHEMAS, UNITS, build, write

__all__ = [
    "CUTS",
    "FORMS",
    "SCHEMAS",
    "UNITS",
    "Element",
    "Prism",
    "bar",
    "beam",
    "box",
    "build",
    "column",
    "frame",
    "slab",
    "upright",
    "wall",
    "write",
]
