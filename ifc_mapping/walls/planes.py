"""Each straight wall as an elevation in its middle plane, with the walls that lie in one plane together."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import WALLING, Part
from taishin.ifc_mapping.geometry.plan import Box, Line, fold, narrowest_box, to_mm
from taishin.ifc_mapping.geometry.solid import BOX_TRIANGLES, Solid, polygonal, polygons

_STRAIGHT = 0.8
"""A straight wall fills this share of the box round it, and straight legs this share of a bent one."""
_CURVED = math.radians(25)
"""Legs that meet at a flatter angle are the facets of a curve."""
_SAME_DIRECTION = math.radians(1)


@dataclass(frozen=True, eq=False)
class Sheet:
    """A straight wall, or one leg of a bent one. Elevations are in stations of its plane and heights."""

    part: Part
    offset: float
    """Of its middle from that plane."""
    thickness: float
    """Of its concrete, or of all of it if it is masonry."""
    face: BaseGeometry
    voids: BaseGeometry
    """Of its opening elements."""
    doubles: tuple[Part, ...] = ()
    """The walls that it stands for."""


@dataclass(eq=False)
class WallPlane:
    line: Line
    is_concrete: bool
    width: float
    sheets: list[Sheet] = field(default_factory=list)


def find_planes(parts: Sequence[Part]) -> list[WallPlane]:
    """Of the walls of concrete or masonry. Stations grow with x, or with y in a plane that is nearer y."""
    legs = [
        (part, box)
        for part in parts
        if part.kind == "wall" and part.makeup.core in WALLING
        for box in _legs(part.solid)
    ]
    legs.sort(
        key=lambda leg: (-to_mm(leg[1].length), *map(to_mm, leg[1].line.origin), to_mm(leg[0].solid.bottom))
    )
    planes: list[WallPlane] = []
    for part, box in legs:
        is_concrete = part.makeup.core == "concrete"
        plane = next((own for own in planes if own.is_concrete == is_concrete and _lies_in(box, own)), None)
        if plane is None:
            angle = round(fold(box.line.angle - math.pi / 4, math.pi) + math.pi / 4, 7)
            planes.append(plane := WallPlane(Line(box.line.origin, angle), is_concrete, box.width))
        if sheet := _sheet(part, box, plane.line):
            plane.sheets.append(sheet)
    return [plane for plane in planes if plane.sheets]


def seen_from(solid: Solid, line: Line) -> Solid:
    """With the line's stations as x, heights as y, and the distance to its right as z."""
    cos, sin = math.cos(line.angle), math.sin(line.angle)
    return solid.moved(
        np.array([[cos, sin, 0.0], [0.0, 0.0, 1.0], [sin, -cos, 0.0]]), np.array([*line.origin, 0.0])
    )


def _lies_in(box: Box, plane: WallPlane) -> bool:
    ends = (box.line.at(side * box.length / 2) for side in (-1, 1))
    return box.line.angle_to(plane.line) <= _SAME_DIRECTION and all(
        abs(plane.line.offset(end)) < max(box.width, plane.width) / 2 for end in ends
    )


def _sheet(part: Part, box: Box, line: Line) -> Sheet | None:
    """Opening elements are taken out here too, since the library may have failed to cut them."""
    offset, middle = line.offset(box.line.origin), line.station(box.line.origin)
    half = box.length / 2 + 1
    face = seen_from(part.solid, line).section(-offset + tol.OFF_ROUND)
    face = shapely.clip_by_rect(face, middle - half, part.solid.bottom - 1, middle + half, part.solid.top + 1)
    voids = []
    for solid, is_filled in part.voids:
        void = seen_from(solid, line)
        # A niche does not go through. A doorway does, though some exporters draw it beside its wall.
        if is_filled and void.bottom - box.width < -offset < void.top + box.width:
            voids.append(void.footprint)
        else:
            near, far = (void.section(-offset + side * 0.4 * box.width) for side in (-1, 1))
            voids.append(near.intersection(far))
    opened = shapely.union_all(voids)
    face = polygonal(shapely.make_valid(face).difference(opened))
    share = part.makeup.share("concrete") if part.makeup.core == "concrete" else 1.0
    return None if face.is_empty else Sheet(part, offset, to_mm(box.width * share), face, opened)


def _legs(solid: Solid) -> list[Box]:
    """None for a wall that curves or leans, or is a mere skin."""
    box = narrowest_box(solid.hull)
    if box.width < tol.WALL_THICKNESS[0]:
        return []
    is_massive = (
        tol.WALL_THICKNESS[1] < box.width <= min(tol.MAX_CORE_WALL, box.length / 2)
        and solid.footprint.area >= _STRAIGHT * box.length * box.width
    )
    if (box.width <= tol.WALL_THICKNESS[1] and box.length > box.width) or is_massive:
        is_box = (
            len(solid.triangles) == BOX_TRIANGLES
            and len(solid.heights) == 2
            and not solid.tapers(solid.bottom, solid.top)
        )
        if (
            is_box
            or solid.volume
            >= _STRAIGHT * box.width * seen_from(solid, box.line).section(tol.OFF_ROUND).area
            > 0
        ):
            return [box]
    footprint = shapely.simplify(solid.footprint, 1.0)
    legs = _joined(list(_between_faces(footprint)))
    strips = [leg.line.strip(-leg.length / 2, leg.length / 2, leg.width) for leg in legs]
    is_curved = any(
        _SAME_DIRECTION < a.line.angle_to(b.line) < _CURVED and strips[i].distance(strips[j]) < a.width
        for i, a in enumerate(legs)
        for j, b in enumerate(legs[:i])
    )
    return legs if not is_curved and shapely.union_all(strips).area >= _STRAIGHT * footprint.area else []


def _between_faces(footprint: BaseGeometry) -> Iterator[Box]:
    """For each side of a footprint that has another opposite it at a wall's thickness, the strip between."""
    thinnest, thickest = tol.WALL_THICKNESS[0], tol.MAX_CORE_WALL
    for polygon in polygons(shapely.orient_polygons(footprint)):
        for ring in (polygon.exterior, *polygon.interiors):
            for (x0, y0), (x1, y1) in pairwise(shapely.get_coordinates(ring).tolist()):
                side, length = Line.through((x0, y0), (x1, y1)), math.dist((x0, y0), (x1, y1))
                # One of the three may run on into a leg that meets this one.
                width, second, _ = sorted(_depth(polygon, side, share * length) for share in (0.3, 0.5, 0.7))
                if second - width < tol.TOUCH and thinnest <= width <= min(thickest, length / 2):
                    yield Box(Line(side.at(length / 2, width / 2), side.angle), length, width)


def _depth(polygon: shapely.Polygon, side: Line, station: float) -> float:
    """From a point on its side to the first place where a ray inwards leaves it."""
    ray = shapely.LineString([side.at(station, 1.0), side.at(station, 2 * tol.MAX_CORE_WALL)])
    exits = ray.intersection(polygon.boundary)
    return math.inf if exits.is_empty else shapely.Point(side.at(station)).distance(exits)


def _joined(legs: Sequence[Box]) -> list[Box]:
    """The strips from the two faces of one leg, as one."""
    joined: list[Box] = []
    for leg in sorted(legs, key=lambda leg: -to_mm(leg.length)):
        for index, other in enumerate(joined):
            middle = other.line.station(leg.line.origin)
            in_line = (
                other.line.angle_to(leg.line) <= _SAME_DIRECTION
                and abs(other.line.offset(leg.line.origin)) < tol.TOUCH
            )
            if in_line and abs(middle) < (leg.length + other.length) / 2:
                start, end = (
                    min(-other.length / 2, middle - leg.length / 2),
                    max(other.length / 2, middle + leg.length / 2),
                )
                joined[index] = Box(
                    Line(other.line.at((start + end) / 2), other.line.angle), end - start, other.width
                )
                break
        else:
            joined.append(leg)
    return joined
