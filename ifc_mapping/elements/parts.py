"""An element of the structure or the fabric, copied out of IFC into a plain record."""

from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

import numpy as np

from taishin.analysis.building import Identity
from taishin.analysis.shapes import Point
from taishin.ifc_mapping.bars.properties import BarNotes
from taishin.ifc_mapping.elements.makeup import Makeup
from taishin.ifc_mapping.elements.wall_notes import WallNotes
from taishin.ifc_mapping.geometry.solid import Array, Solid
from taishin.ifc_mapping.options import Override

Kind: TypeAlias = Literal[
    "column",
    "beam",
    "member",
    "proxy",
    "slab",
    "roof",
    "wall",
    "stair",
    "cladding",
    "footing",
    "pile",
    "slit",
    "weight",
]

WALLING = ("concrete", "masonry", "block", "aerated", "unknown", "finish")
"""What a wall may be made of that stiffens a frame."""


@dataclass(frozen=True, eq=False)
class Part:
    """An element's body, or one of the layers that an element without a body is drawn as."""

    key: int
    """By which the ledger knows the element."""
    identity: Identity
    kind: Kind
    makeup: Makeup
    solid: Solid
    voids: tuple[tuple[Solid, bool], ...] = ()
    """The opening elements of a wall, each with whether a door or a window fills it."""
    notes: WallNotes = WallNotes()  # noqa: RUF009 (it is frozen)
    bar_notes: BarNotes = field(default_factory=BarNotes)
    start: Point | None = None
    """The origin of its placement, which exporters put at a beam's start."""
    given: Override = Override()  # noqa: RUF009 (it is a tuple)

    def moved(self, rotation: Array, origin: Array) -> "Part":
        voids = tuple((void.moved(rotation, origin), is_filled) for void, is_filled in self.voids)
        start = None
        if self.start:
            x, y, _ = ((np.array([*self.start, 0.0]) - origin) @ rotation.T).tolist()
            start = x, y
        return replace(self, solid=self.solid.moved(rotation, origin), voids=voids, start=start)
