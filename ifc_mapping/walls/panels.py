"""Walls cut by storey and bay, each with its openings and its slits."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from taishin.analysis.building import Building, Column, Opening, Slits, Wall
from taishin.analysis.walls.bays import Bay, Plane, Post, Surroundings
from taishin.analysis.walls.layout import Box
from taishin.analysis.walls.panels import usual_slit
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Part, concrete_of, lenders
from taishin.ifc_mapping.geometry.plan import PlanIndex, point_to_mm, to_mm
from taishin.ifc_mapping.geometry.solid import polygonal, polygons
from taishin.ifc_mapping.ledger import Ledger
from taishin.ifc_mapping.walls.openings import find_openings
from taishin.ifc_mapping.walls.outside import Envelope
from taishin.ifc_mapping.walls.planes import Sheet, WallPlane, seen_from
from taishin.ifc_mapping.walls.slits import Edge, drawn_slits, edges_of, find_slits

_LOOSE = 2 * tol.REACH
"""A wall that stops short of a column by no more than this was meant to stand clear of the frame."""
_TELLING_SHARE = 0.2


def read_walls(
    planes: Sequence[WallPlane], parts: Sequence[Part], frame: Building, base: float, ledger: Ledger
) -> tuple[Wall, ...]:
    """Call this once the walls have been weighed: only those that weigh on the building are read."""
    weighed = [part for part in parts if part.kind == "wall" and ledger.is_a_weighed_wall(part)]
    cutter, kept = _Cutter(frame, base, parts, ledger), set(weighed)
    found = [
        pair
        for plane in planes
        if (sheets := [sheet for sheet in plane.sheets if sheet.part in kept])
        for pair in cutter.cut(plane, sheets)
    ]
    envelope = Envelope(frame, base, [part for part in parts if part.kind in ("wall", "cladding")])
    walls = [
        replace(wall, outside=not wall.masonry and envelope.faces_out(wall) if stated is None else stated)
        for wall, stated in found
    ]
    _report(weighed, cutter.used, base + frame.height, ledger)
    return tuple(sorted(walls, key=lambda wall: (wall.masonry, wall.storey, wall.axis, wall.thickness)))


def _report(weighed: Sequence[Part], used: set[int], roof: float, ledger: Ledger) -> None:
    with_concrete = {part.key for part in weighed if part.makeup.core == "concrete"}
    for part in weighed:
        core = part.makeup.core
        if core == "concrete" and part.key not in used and part.solid.bottom < roof - tol.LEVEL_SPREAD:
            ledger.find("walls_as_weight", [part])
        elif core in tol.UNNAMED and part.key not in with_concrete:
            ledger.find("walls_of_unknown_material", [part])
        elif core in ("masonry", "block", "aerated"):
            ledger.find("masonry_as_weight", [part])
        if part.notes.is_garbled:
            ledger.find("slit_not_understood", [part])


@dataclass(frozen=True)
class _Place:
    """One storey of one plane. Heights in `sheets` and `objects` are the file's."""

    plane: WallPlane
    storey: int
    sheets: Sequence[Sheet]
    objects: BaseGeometry


class _Cutter:
    def __init__(self, frame: Building, base: float, parts: Sequence[Part], ledger: Ledger) -> None:
        self._surroundings, self._base, self._ledger = Surroundings(frame), base, ledger
        self._levels = frame.elevations
        self._leaning = [_leans(column, frame) for column in frame.columns]
        self._objects = PlanIndex((part, part.solid.hull) for part in parts if part.kind == "slit")
        self._bays: dict[tuple[Sheet, int, float, float], Bay] = {}
        self._posts: dict[tuple[Sheet, int], list[Post]] = {}
        self.used: set[int] = set()
        """The elements that have become part of a wall."""

    def cut(self, plane: WallPlane, sheets: Sequence[Sheet]) -> Iterator[tuple[Wall, bool | None]]:
        """Each wall, with what its properties say of whether it is outside."""
        whole = shapely.union_all([sheet.face for sheet in sheets], grid_size=0.01)
        first, _, last, _ = whole.bounds
        near = self._objects.near(plane.line.strip(first - tol.REACH, last + tol.REACH, plane.width))
        objects = shapely.union_all([seen_from(part.solid, plane.line).footprint for part in near])
        _, bottoms, _, tops = shapely.bounds([sheet.face for sheet in sheets]).T
        for storey in range(len(self._levels) - 1):
            floor, ceiling = (self._base + level for level in self._levels[storey : storey + 2])
            if own := [
                sheets[n] for n in np.flatnonzero((bottoms < ceiling - 1) & (tops > floor + 1)).tolist()
            ]:
                place = _Place(plane, storey, own, objects)
                solid = polygonal(whole.intersection(shapely.box(first - 1, floor, last + 1, ceiling)))
                for start, end in self._between_columns(place, solid):
                    clear = self._clear(self._bay(place, start, end)[0])
                    inside = (
                        polygonal(solid.intersection(shapely.box(*clear)))
                        if clear.top > clear.bottom
                        else shapely.Polygon()
                    )
                    for left, right in _stretches(inside):
                        yield from self._wall(place, solid, left, right)

    def _between_columns(self, place: _Place, solid: BaseGeometry) -> Iterator[tuple[float, float]]:
        main = max(place.sheets, key=lambda sheet: round(sheet.face.area, -3))
        posts = self._posts_by(place, main)
        for start, end in _stretches(solid):
            for post in posts:
                if post.end > start and post.start < end:
                    if post.start - start >= tol.MIN_WALL:
                        yield start, post.start
                    start = post.end
            if end - start >= tol.MIN_WALL:
                yield start, end

    def _bay(self, place: _Place, start: float, end: float) -> tuple[Bay, list[Sheet]]:
        """With the sheets that are in it, the largest there first. An end near a column is taken to it."""
        floor, ceiling = (self._base + level for level in self._levels[place.storey : place.storey + 2])
        box = shapely.box(start, floor, end, ceiling)
        areas = {sheet: round(sheet.face.intersection(box).area, -3) for sheet in place.sheets}
        sheets = sorted(areas, key=lambda sheet: (-areas[sheet], sheet.thickness, sheet.part.identity.guid))
        sheets = [sheets[0], *(sheet for sheet in sheets[1:] if areas[sheet] > tol.MIN_OPENING)]
        plane, thickness = self._plane(place, sheets[0]), sheets[0].thickness
        for post in self._posts_by(place, sheets[0]):
            start = post.end if 0 < start - post.end <= tol.SLIT[1] + 0.5 else start
            end = post.start if 0 < post.start - end <= tol.SLIT[1] + 0.5 else end
        if (key := (sheets[0], place.storey, round(start, 2), round(end, 2))) not in self._bays:
            self._bays[key] = self._surroundings.bay(place.storey, plane, start, end, thickness)
        return self._bays[key], sheets

    def _wall(
        self, place: _Place, solid: BaseGeometry, start: float, end: float
    ) -> Iterator[tuple[Wall, bool | None]]:
        bay, sheets = self._bay(place, start, end)
        clear, main = self._clear(bay), sheets[0]
        if min(clear.right - clear.left, clear.top - clear.bottom) < tol.MIN_WALL:
            return
        solid = polygonal(solid.intersection(shapely.box(*clear)))
        if solid.area < tol.MIN_WALL / 2 * (clear.right - clear.left):
            return
        edges, plane = edges_of(solid, clear), self._plane(place, main)
        gaps = drawn_slits(edges, [post is not None for post in bay.posts])
        slits = self._slits(place, sheets, edges, gaps, bay) if place.plane.is_concrete else None
        # A wall that is otherwise in place may start on a floor's finish, well above the slab.
        posts = self._posts_by(place, main)
        is_loose = any(
            0 < gap <= _LOOSE for post in posts for gap in (bay.start - post.end, post.start - bay.end)
        )
        gaps[2] = gaps[2] or edges[2].gap * (not is_loose)
        if place.plane.is_concrete and any(gaps) and not slits:
            self._ledger.find("side_gap_closed" if any(gaps[:2]) else "wall_gap_closed", [main.part])
        insets = [edge.inset if gap else 0.0 for edge, gap in zip(edges, gaps, strict=True)]
        floor = self._base + self._levels[place.storey]
        openings = tuple(
            Opening(
                to_mm(box.left - clear.left),
                to_mm(box.bottom - floor),
                to_mm(box.right - box.left),
                to_mm(box.top - box.bottom),
            )
            for box in find_openings(solid, clear, insets)
        )
        self.used.update(sheet.part.key for sheet in sheets)
        if place.plane.is_concrete and main.part.makeup.doubtful_strength:
            self._ledger.find("strength_ignored", [main.part])
        others = {sheet.part.key: sheet.part.identity for sheet in sheets if sheet.part.key != main.part.key}
        others |= {part.key: part.identity for part in lenders(main.part, main.doubles)}
        (x0, y0), (x1, y1) = plane.at(clear.left), plane.at(clear.right)
        yield (
            Wall(
                storey=place.storey,
                axis=(point_to_mm((x0, y0)), point_to_mm((x1, y1))),
                thickness=_thickness(sheets, solid),
                openings=openings,
                slits=slits,
                concrete=concrete_of(main.part, main.doubles),
                masonry=not place.plane.is_concrete,
                weighed=True,
                identity=main.part.identity,
                merged=tuple(sorted(others.values(), key=lambda identity: identity.guid)),
            ),
            main.part.notes.outside,
        )

    def _slits(
        self,
        place: _Place,
        sheets: Sequence[Sheet],
        edges: Sequence[Edge],
        gaps: Sequence[float],
        bay: Bay,
    ) -> Slits | None:
        main, usual = sheets[0].part, usual_slit(bay.top - bay.bottom)
        parts = [*(own.part for own in sheets), *(part for own in sheets for part in own.doubles)]
        notes = next((part.notes for part in parts if part.notes.slit_edges is not None), main.notes)
        voids = shapely.union_all([sheet.voids for sheet in sheets])
        slits, is_guess = find_slits(
            edges,
            gaps,
            notes,
            place.objects,
            voids,
            usual,
            [post and self._leaning[post.column] for post in bay.posts],
        )
        if is_guess:
            self._ledger.assume("slit_width", [main], width_mm=usual)
        if any(
            edge.is_partly_slit and not width
            for edge, width in zip(edges, (slits or Slits()).widths, strict=True)
        ):
            self._ledger.find("partial_slit", [main])
        return slits

    def _posts_by(self, place: _Place, sheet: Sheet) -> list[Post]:
        if (key := (sheet, place.storey)) not in self._posts:
            self._posts[key] = self._surroundings.posts(
                place.storey, self._plane(place, sheet), sheet.thickness
            )
        return self._posts[key]

    def _clear(self, bay: Bay) -> Box:
        return Box(bay.start, self._base + bay.bottom, bay.end, self._base + bay.top)

    @staticmethod
    def _plane(place: _Place, sheet: Sheet) -> Plane:
        line = place.plane.line
        return Plane(np.array(line.at(0.0, sheet.offset)), np.array([np.cos(line.angle), np.sin(line.angle)]))


def _leans(column: Column, frame: Building) -> bool:
    return math.dist(*frame.plan_axis(column)) > tol.PLUMB


def _thickness(sheets: Sequence[Sheet], solid: BaseGeometry) -> float:
    """The least that any fair share of the wall has."""
    telling = (own for own in sheets[1:] if own.face.intersection(solid).area >= _TELLING_SHARE * solid.area)
    return min(sheet.thickness for sheet in (sheets[0], *telling))


def _stretches(shape: BaseGeometry) -> list[tuple[float, float]]:
    """Of stations, that no gap from bottom to top interrupts."""
    stretches: list[tuple[float, float]] = []
    for start, _, end, _ in sorted(
        polygon.bounds for polygon in polygons(shape) if polygon.area > tol.MIN_WALL**2 / 4
    ):
        if stretches and start < stretches[-1][1] + tol.SLIT[0] - 0.5:
            stretches[-1] = stretches[-1][0], max(end, stretches[-1][1])
        else:
            stretches.append((start, end))
    return stretches
