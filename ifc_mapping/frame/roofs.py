"""A sloping concrete roof as the top floor.

Its beams and slabs are brought down to its eaves, where they find their supports as level ones do. Each
remembers its true height, to which the heads of the columns are then raised.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeAlias

import shapely

from taishin.analysis.shapes import Point
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.frame.groups import connected
from taishin.ifc_mapping.frame.pieces import BeamPiece, ColumnPiece, Plate
from taishin.ifc_mapping.geometry.plan import PlanIndex, centre_of

Item: TypeAlias = BeamPiece | Plate


def true_top(item: Item, point: Point) -> float:
    if isinstance(item, BeamPiece):
        return item.top_at(point)
    return item.part.solid.top_at(point) if item.slopes else item.top


def levelled(
    sloping: Sequence[Item],
    beams: Sequence[BeamPiece],
    plates: Sequence[Plate],
    columns: Sequence[ColumnPiece],
    walls: Sequence[Part],
) -> tuple[list[BeamPiece], list[Plate]]:
    """All the beams and slabs, with those of each roof. Ramps, stairs and roofs over attics stay out."""
    level: list[Item] = [*beams, *plates]
    index = PlanIndex((item, item.outline) for item in level)
    items = [item for item in sloping if not _is_over_a_floor(item, index)]
    everything = PlanIndex((item, item.outline) for item in (*items, *level))
    links = [
        (item, other)
        for item in items
        for other in everything.near(item.outline, tol.REACH)
        if _meet(item, other)
    ]
    moved: dict[Item, Item] = {}
    for roof in connected([*items, *level], links):
        own = [item for item in roof if item in items]
        if own and (eaves := _eaves(own, index, columns, walls)) is not None:
            moved |= {
                item: _lowered(item, eaves) for item in roof if item in own or item.top > eaves + tol.TOUCH
            }
    result = [moved.get(item, item) for item in (*level, *(item for item in items if item in moved))]
    return [own for own in result if isinstance(own, BeamPiece)], [
        own for own in result if isinstance(own, Plate)
    ]


def _is_over_a_floor(item: Item, level: PlanIndex[Item]) -> bool:
    """Whether a tie runs under a rafter, or a level slab under a sloping one."""
    under = [
        other.outline
        for other in level.near(item.outline)
        if type(other) is type(item)
        and item.part.solid.bottom - tol.MIN_STOREY < other.top < item.part.solid.top
    ]
    return 2 * shapely.union_all(under).intersection(item.outline).area > item.outline.area


def _meet(item: Item, other: Item) -> bool:
    point = centre_of(shapely.shortest_line(item.outline, other.outline))
    shared = item.outline.intersection(other.outline)
    point = point if shared.is_empty else centre_of(shared)
    return other is not item and abs(true_top(item, point) - true_top(other, point)) <= tol.LEVEL_SPREAD


def _eaves(
    roof: Sequence[Item], level: PlanIndex[Item], columns: Sequence[ColumnPiece], walls: Sequence[Part]
) -> float | None:
    """Its least height over a support; None if it has under three, or if the building goes on above it."""
    index, plan = (
        PlanIndex((item, item.outline) for item in roof),
        shapely.union_all([item.outline for item in roof]),
    )
    uprights = [(piece.outline(piece.top), piece.bottom, piece.top) for piece in columns]
    uprights += [(wall.solid.hull, wall.solid.bottom, wall.solid.top) for wall in walls]
    heights = []
    for number, (outline, bottom, top) in enumerate(uprights):
        if near := index.near(outline, tol.REACH):
            z = max(true_top(item, centre_of(outline)) for item in near)
            if number < len(columns) and top > z + tol.MIN_STOREY and bottom < z + tol.MIN_STOREY:
                return None
            if bottom < z - tol.LEVEL_SPREAD and top > z - tol.MIN_STOREY / 2 - tol.REACH:
                heights.append(z)
    highest = max(item.part.solid.top for item in roof)
    over = [item.outline for item in level.near(plan) if item.bottom > highest + tol.TOUCH]
    is_covered = shapely.union_all(over).intersection(plan).area > tol.MIN_DRAWN_SHARE * plan.area
    return min(heights) if len(heights) >= 3 and not is_covered else None


def _lowered(item: Item, eaves: float) -> Item:
    bottom = eaves - (item.top - item.bottom)
    if isinstance(item, Plate):
        return replace(item, top=eaves, bottom=bottom, slopes=True)
    return replace(item, top=eaves, bottom=bottom, rake=item.rake or (item.top, 0.0))
