"""Which parts are concrete columns, beams and slabs, by their shape and make-up as much as their class."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from taishin.analysis.sections.column import thinnest
from taishin.analysis.shapes import Profile
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.frame.pieces import (
    BeamPiece,
    ColumnPiece,
    Plate,
    beam_pieces,
    column_pieces,
    pitch,
    plate,
    rafter_pieces,
)
from taishin.ifc_mapping.frame.roofs import levelled
from taishin.ifc_mapping.geometry.plan import PlanIndex, narrowest_box, point_to_mm, to_mm

_MIN_PROMOTED = 1500.0
"""A member or proxy of concrete is a column or a beam only if it is this long."""


@dataclass
class Sorted:
    """Parts that are in none of these lists can only weigh."""

    columns: list[ColumnPiece] = field(default_factory=list)
    beams: list[BeamPiece] = field(default_factory=list)
    plates: list[Plate] = field(default_factory=list)
    foreign_columns: list[Part] = field(default_factory=list)
    foreign_beams: list[Part] = field(default_factory=list)
    """Those that are not concrete."""
    awkward: list[Part] = field(default_factory=list)
    """Concrete members that slope or curve."""

    @property
    def parts(self) -> set[Part]:
        """Those of the columns, beams and slabs."""
        pieces: list[ColumnPiece | BeamPiece | Plate] = [*self.columns, *self.beams, *self.plates]
        return {piece.part for piece in pieces}


def sort_parts(parts: Sequence[Part]) -> Sorted:
    found = Sorted()
    for part in parts:
        if part.kind in ("slab", "roof"):
            _sort_slab(part, found)
        elif part.kind in ("column", "beam") or (
            part.kind in ("member", "proxy") and part.makeup.core == "concrete"
        ):
            _sort_member(part, found)
    found.columns.sort(key=lambda piece: (to_mm(piece.bottom), *point_to_mm(piece.section.centre)))
    _add_sloping_roofs(parts, found)
    found.plates.sort(key=lambda item: (to_mm(item.top), *map(to_mm, item.outline.bounds)))
    found.beams = _with_full_depth(found.beams, found.plates)
    found.beams.sort(key=lambda piece: (to_mm(piece.top), *point_to_mm(piece.line.origin)))
    return found


def _sort_member(part: Part, found: Sorted) -> None:
    box = narrowest_box(part.solid.hull)
    height = part.solid.height
    if part.given.role:
        upright = part.given.role == "column"
    elif part.kind == "column":
        upright = not (box.length > max(3 * height, 4 * box.width))
    else:
        upright = height > 2 * box.length and height > _MIN_PROMOTED
    foreign = found.foreign_columns if upright else found.foreign_beams
    if part.makeup.core not in tol.MAY_BE_CONCRETE:
        foreign.append(part)
        return
    if part.kind in ("member", "proxy") and not _is_slender(height, box.length, box.width, upright):
        return
    if upright:
        columns = column_pieces(part)
        sizes = [
            (thinnest(p.section.shape), 1.0 if isinstance(p.section.shape, Profile) else p.section.fill)
            for p in columns
        ]
    elif box.length > box.width + tol.TOUCH:
        beams = beam_pieces(part)
        sizes = [(min(p.width, p.top - p.bottom), p.fill) for p in beams]
    else:
        return  # as wide as it is long: the filling of a joint
    if not sizes:
        found.awkward.append(part)
    elif not any(_can_be_concrete(part, *size) for size in sizes):
        if part.makeup.core != "concrete":
            foreign.append(part)
    elif upright:
        found.columns += columns
    else:
        found.beams += beams


def _add_sloping_roofs(parts: Sequence[Part], found: Sorted) -> None:
    level = {item.part for item in found.plates}
    rafters = [
        piece
        for part in found.awkward
        if part.kind != "column"
        for piece in rafter_pieces(part)
        if _can_be_concrete(part, min(piece.width, piece.top - piece.bottom), piece.fill)
    ]
    sloping = (
        p for p in parts if p.kind in ("slab", "roof") and p.makeup.core == "concrete" and p not in level
    )
    pitches = list(filter(None, map(pitch, sloping)))
    if rafters or pitches:
        walls = [part for part in parts if part.kind == "wall" and part.makeup.core == "concrete"]
        found.beams, found.plates = levelled(
            [*rafters, *pitches], found.beams, found.plates, found.columns, walls
        )
        in_roofs = {beam.part for beam in found.beams}
        found.awkward = [part for part in found.awkward if part not in in_roofs]


def _is_slender(height: float, length: float, width: float, upright: bool) -> bool:
    along, across = (height, length) if upright else (length, width)
    is_wall_or_slab = not upright and (height > 10 * width or width > 5 * height)
    return along >= max(_MIN_PROMOTED, 3 * across) and not is_wall_or_slab


def _can_be_concrete(part: Part, least: float, fill: float) -> bool:
    if part.makeup.core == "concrete":
        return least >= tol.MIN_SECTION - 0.5
    return least >= tol.MIN_SOLID_SECTION and fill >= tol.MIN_SOLID_FILL


def _sort_slab(part: Part, found: Sorted) -> None:
    core = part.makeup.core
    if core not in tol.MAY_BE_CONCRETE or (level := plate(part)) is None:
        return
    least, most = tol.SLAB_THICKNESS
    if core == "finish":
        # One coat of paint or plaster is no more than the name of its surface.
        least = tol.ASSUMED_SLAB if len(part.makeup.layers) == 1 else math.inf
    if level.thickness >= tol.MIN_CONCRETE_SLAB if core == "concrete" else least <= level.thickness <= most:
        found.plates.append(level)


def _with_full_depth(beams: list[BeamPiece], plates: list[Plate]) -> list[BeamPiece]:
    """A beam that stops at the soffit of its slab goes on to the top of it."""
    index = PlanIndex((item, item.outline) for item in plates)
    restored = []
    for beam, near in zip(beams, index.near_each([beam.outline for beam in beams]), strict=True):
        above = [
            item.bottom + item.thickness
            for item in near
            if not beam.rake
            and item.bottom - tol.TOUCH <= beam.top < item.bottom + item.thickness - 1
            and item.outline.intersection(beam.outline).area > 0.2 * beam.outline.area
        ]
        restored.append(replace(beam, top=max(above)) if above else beam)
    return restored
