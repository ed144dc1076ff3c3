"""What the properties of a wall say of its slits, and of where it stands."""

import re
from dataclasses import dataclass

from ifcopenshell import entity_instance

from taishin.analysis.walls.slit_names import slit_edges
from taishin.ifc_mapping.elements.properties import Properties, value_of
from taishin.ifc_mapping.elements.substances import normalise
from taishin.ifc_mapping.elements.units import in_si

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

    def first(name: str) -> entity_instance | None:
        items = (item for owner in owners for item in properties.named(owner, name))
        return next((item for item in items if value_of(item) not in (None, "")), None)

    outside, slit, width = map(first, ("isexternal", "slit", "slitwidth"))
    is_outside = None if outside is None else value_of(outside)
    millimetres = None if width is None else _width(width, mm_per_unit)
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


def _width(item: entity_instance, mm_per_unit: float) -> float | None:
    """A number in no stated unit may be in the file's or in mm. Only one of them makes a slit."""
    try:
        number = float(normalise(str(value_of(item))).removesuffix("mm").replace(",", "."))
    except ValueError:
        return None
    own = in_si(item.Unit) if getattr(item, "Unit", None) else None
    candidates = (number * own * 1000,) if own else (number * mm_per_unit, number)
    return next((round(mm, 1) for mm in candidates if SLIT_WIDTHS[0] <= mm <= SLIT_WIDTHS[1]), None)
