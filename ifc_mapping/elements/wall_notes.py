"""What the properties of a wall say of its slits, and of where it stands."""

import re
from dataclasses import dataclass

from ifcopenshell import entity_instance

from taishin.analysis.walls.slit_names import slit_edges
from taishin.ifc_mapping.elements.properties import Properties, length_of, value_of
from taishin.ifc_mapping.elements.substances import normalise

SLIT_WIDTHS = (5.0, 200.0)
"""In mm, from the narrowest joint to the widest that anyone would call a slit."""
_SLIT_NAME = re.compile(r"(?<![a-z])slits?(?![a-z])|スリット")


@dataclass(frozen=True)
class WallNotes:
    outside: bool | None = None
    slit_edges: tuple[bool, ...] | None = None
    """Left, right, bottom and top."""
    slit_width: float | None = None
    is_garbled: bool = False
    """It has a property about slits that makes no sense."""


def names_a_slit(*names: str) -> bool:
    return any(_SLIT_NAME.search(normalise(name)) for name in names)


def wall_notes(owners: list[entity_instance], properties: Properties, mm_per_unit: float) -> WallNotes:
    """`owners` are the wall and then its type."""
    outside, slit, width = (properties.first(owners, name) for name in ("isexternal", "slit", "slitwidth"))
    is_outside = None if outside is None else value_of(outside)
    millimetres = length_of(width, mm_per_unit, SLIT_WIDTHS)
    edges = (
        slit_edges(str(value_of(slit))) if slit is not None else slit_edges("yes") if millimetres else None
    )
    has_width = width is not None and value_of(width) != 0
    return WallNotes(
        outside=is_outside if isinstance(is_outside, bool) else None,
        slit_edges=edges,
        slit_width=millimetres,
        is_garbled=(slit is not None and edges is None) or (has_width and not millimetres),
    )
