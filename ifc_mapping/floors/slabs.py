"""The slabs of a floor, drawn or assumed, each running over the beams and columns that it touches."""

from collections.abc import Sequence
from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from taishin.analysis.building import Concrete, Identity, Slab
from taishin.analysis.shapes import Ring
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Part, concrete_of
from taishin.ifc_mapping.frame.levels import Tier
from taishin.ifc_mapping.frame.pieces import Plate
from taishin.ifc_mapping.frame.spans import Span
from taishin.ifc_mapping.frame.stacks import Stack
from taishin.ifc_mapping.geometry.plan import PlanIndex, narrowest_box, point_to_mm
from taishin.ifc_mapping.geometry.solid import polygonal, polygons

_MIN_AREA = 0.05e6
"""A smaller scrap of slab, or hole in one, is passed over. In mm²."""
_WITHIN = 0.9
"""Of a slab, that lies in others that it doubles."""


@dataclass(frozen=True, eq=False)
class Panel:
    """A connected area of one thickness."""

    outline: BaseGeometry
    thickness: float
    plates: tuple[Plate, ...]
    """Largest first. An assumed panel has none."""

    @property
    def volume(self) -> float:
        return self.outline.area * self.thickness

    def slab(self, level: int, doubles: Sequence[tuple[Plate, Plate]]) -> Slab | None:
        shape = max(polygons(self.outline), key=lambda polygon: polygon.area)
        outline = _ring(shape.exterior)
        if len(outline) < 3:
            return None
        return Slab(
            level=level,
            outline=outline,
            holes=tuple(sorted(_ring(h) for h in shape.interiors if shapely.Polygon(h).area > _MIN_AREA)),
            thickness=self.thickness,
            concrete=concrete_of(
                self.plates[0].part, (own.part for own, kept in doubles if kept in self.plates)
            )
            if self.plates
            else Concrete(),
            source="model" if self.plates else "assumed",
            identity=self.plates[0].part.identity if self.plates else Identity(),
        )


@dataclass(frozen=True)
class Deck:
    """What covers one floor."""

    panels: list[Panel]
    doubles: list[tuple[Plate, Plate]]
    """Each slab that is drawn twice, with the one that is kept."""
    open_share: float
    """Of the area of the bays, that in bays with nothing over them."""


def lay_deck(tier: Tier, spans: Sequence[Span], columns: Sequence[Stack], covers: Sequence[Part]) -> Deck:
    """`covers` are the roofs and the floors of other materials that lie at this level."""
    outlines = [stack.outline(tier.z) for stack in columns]
    kept, doubles = _without_overlaps(tier.plates)
    bays = _bays(spans, outlines)
    drawn = shapely.union_all([item.outline for item in kept] + [part.solid.footprint for part in covers])
    total = sum(bay.area for bay in bays)
    covered = [bay.intersection(drawn).area for bay in bays]
    bare = [bay for bay, area in zip(bays, covered, strict=True) if area < tol.MIN_COVERED_BAY * bay.area]
    regions = [
        (thickness, [item for item in kept if (item.thickness, item.part.given.group) == (thickness, group)])
        for thickness, group in sorted(
            {(item.thickness, item.part.given.group) for item in kept}, reverse=True
        )
    ]
    areas = [shapely.union_all([item.outline for item in plates]) for _, plates in regions]
    if bare and sum(covered) < tol.MIN_DRAWN_SHARE * total:
        regions.append((tol.ASSUMED_SLAB, []))
        areas.append(shapely.union_all(bare))
        bare = []
    panels: list[Panel] = []
    everything = shapely.union_all(areas[: len(regions) - (bool(regions) and not regions[-1][1])])
    taken: BaseGeometry = shapely.Polygon()
    for (thickness, plates), area in zip(regions, areas, strict=True):
        others = everything.difference(area) if plates else everything
        grown = _over_members(area, spans, outlines).difference(taken).difference(others)
        taken = taken.union(grown)
        for shape in polygons(_tidied(grown)):
            within = [item for item in plates if shape.intersection(item.outline).area > 0]
            if shape.area > _MIN_AREA and (within or not plates):
                within.sort(key=lambda item: (-round(item.outline.area, -3), item.part.identity.guid))
                panels.append(Panel(shape, thickness, tuple(within)))
    return Deck(panels, doubles, sum(bay.area for bay in bare) / total if total else 0.0)


def _without_overlaps(plates: Sequence[Plate]) -> tuple[list[Plate], list[tuple[Plate, Plate]]]:
    """A slab that lies on another, such as a screed, is in neither list: it only weighs."""

    def is_displaced(item: Plate) -> bool:
        """By the slabs of an earlier file."""
        earlier = [
            own.outline
            for own in index.near(item.outline)
            if own.part.file < item.part.file and _are_level(own, item)
        ]
        return (
            bool(earlier)
            and shapely.union_all(earlier).intersection(item.outline).area >= _WITHIN * item.outline.area
        )

    def merit(item: Plate) -> tuple[bool, bool, float, float, str]:
        is_guess = item.part.makeup.core != "concrete"
        return (
            is_displaced(item),
            is_guess,
            -item.thickness,
            -round(item.outline.area, -3),
            item.part.identity.guid,
        )

    index = PlanIndex((item, item.outline) for item in plates)
    kept: dict[Plate, None] = {}
    doubles = []
    for item in sorted(plates, key=merit):
        shared = {
            other: other.outline.intersection(item.outline).area
            for other in index.near(item.outline)
            if other in kept
        }
        if sum(shared.values()) < _WITHIN * item.outline.area:
            kept[item] = None
        elif twins := [other for other in shared if _are_level(other, item)]:
            doubles.append((item, max(twins, key=lambda twin: shared[twin])))
    return list(kept), doubles


def _are_level(other: Plate, item: Plate) -> bool:
    return min(other.top, item.top) - max(other.bottom, item.bottom) > item.thickness / 2


def _bays(spans: Sequence[Span], columns: Sequence[BaseGeometry]) -> list[BaseGeometry]:
    """The areas that beams close in. Frames that run one way only close none, so there the columns do."""
    members = shapely.union_all([span.outline for span in spans] + list(columns))
    closed = members.buffer(tol.REACH / 2, join_style="mitre")
    holes = [shapely.Polygon(ring) for polygon in polygons(closed) for ring in polygon.interiors]
    if holes or not spans:
        return [hole.buffer(tol.REACH / 2, join_style="mitre") for hole in holes]
    between = members.convex_hull.difference(members)
    return list(polygons(_tidied(between, tol.REACH)))


def _over_members(area: BaseGeometry, spans: Sequence[Span], columns: Sequence[BaseGeometry]) -> BaseGeometry:
    """A slab is the same whether it is drawn to the faces of its beams, to their centres or over them."""
    near = area.buffer(tol.TOUCH, join_style="mitre")
    shapely.prepare(near)
    under = []
    for span in spans:
        if near.covers(span.outline):
            under.append(span.outline)
        elif not (common := polygonal(near.intersection(span.outline))).is_empty:
            line = span.piece.line
            if sum(end - start for start, end in map(line.extent, polygons(common))) > 0.5 * span.length:
                under.append(span.outline)
    joined = shapely.union_all([area, *under])
    shapely.prepare(joined)
    # It covers a column, but a long wall only as far as it runs beside it.
    beside = joined.buffer(tol.WALL_THICKNESS[1] / 2, join_style="mitre")
    heads = [c for c in columns if joined.dwithin(c, tol.TOUCH)]
    heads = [
        c if narrowest_box(c.convex_hull).length <= tol.MAX_COLUMN_SECTION else c.intersection(beside)
        for c in heads
    ]
    joined = shapely.union_all([joined, *heads])
    gap = tol.TOUCH / 2 + 1
    return joined.buffer(gap, join_style="mitre").buffer(-gap, join_style="mitre")


def _tidied(shape: BaseGeometry, sliver: float = 5.0) -> BaseGeometry:
    """Without slivers, and without corners that are no corners."""
    opened = shape.buffer(-sliver, join_style="mitre").buffer(sliver, join_style="mitre")
    return shapely.simplify(shapely.normalize(opened), 1.0)


def _ring(ring: shapely.LinearRing) -> Ring:
    """Anticlockwise from the lowest-left corner."""
    points = list(dict.fromkeys(point_to_mm((x, y)) for x, y in shapely.get_coordinates(ring)))
    if not ring.is_ccw:
        points.reverse()
    first = points.index(min(points))
    return (*points[first:], *points[:first])
