"""A structure's own axes, which do not depend on how its file is turned."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from taishin.analysis.arrays import Floats
from taishin.analysis.shapes import Point, Rectangle
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.geometry.plan import (
    Box,
    Line,
    axes_turned_by,
    centre_of,
    main_angle,
    narrowest_box,
    share_along,
)
from taishin.ifc_mapping.geometry.sections import column_section
from taishin.ifc_mapping.geometry.solid import polygons

_MOST = 0.5
"""Of the length of some lines, that must follow one pair of axes for them to be a grid."""


def on_main_axes(parts: Sequence[Part]) -> tuple[list[Part], Floats, Line]:
    """Turned so that x is the main axis, with the first lines of columns at x = 0 and y = 0."""
    axis = Line((0.0, 0.0), _angle(parts))
    centres = _centres(_of_kind(parts, "column") or parts)
    origin = axis.at(min(map(axis.station, centres)), min(map(axis.offset, centres)))
    rotation = axes_turned_by(axis.angle)
    moved = [part.moved(rotation, np.array([*origin, 0.0])) for part in parts]
    return moved, rotation, Line(origin, axis.angle)


def _angle(parts: Sequence[Part]) -> float:
    """That of the beams or walls; with none, of the grid of columns, their faces or the edges of slabs."""
    for kind in ("beam", "member", "wall"):
        boxes = [narrowest_box(part.solid.hull) for part in _of_kind(parts, kind)]
        if long := [box for box in boxes if box.length > 2 * box.width]:
            return main_angle(long)
    columns = _of_kind(parts, "column")
    guides = [list(_grid(columns)), list(_faces(columns)), list(_edges(_of_kind(parts, "slab", "roof")))]
    for lines in filter(None, guides):
        if share_along(lines, angle := main_angle(lines)) > _MOST:
            return angle
    return main_angle([line for lines in guides for line in lines])


def _of_kind(parts: Sequence[Part], *kinds: str) -> list[Part]:
    chosen = [part for part in parts if part.kind in kinds]
    return [part for part in chosen if part.makeup.core == "concrete"] or chosen


def _centres(parts: Sequence[Part]) -> list[Point]:
    return [narrowest_box(part.solid.hull).line.origin for part in parts]


def _grid(columns: Sequence[Part]) -> Iterator[Box]:
    """From each column to the nearest that stands clear of it."""
    if centres := [centre_of(part.solid.hull) for part in columns]:
        points = np.array(centres)
        for centre in centres:
            distances = np.hypot(*(points - centre).T)
            distances[distances < tol.MIN_BREADTH] = np.inf
            if np.isfinite(distances.min()):
                for x, y in points[distances <= distances.min() + 1].tolist():
                    yield _between(centre, (x, y))


def _faces(columns: Sequence[Part]) -> Iterator[Box]:
    for hull in (part.solid.hull for part in columns if part.solid.hull.area > 1):
        section = column_section(hull)
        if section.exact and isinstance(section.shape, Rectangle):
            yield narrowest_box(hull)


def _edges(slabs: Sequence[Part]) -> Iterator[Box]:
    for part in slabs:
        for polygon in polygons(shapely.simplify(part.solid.footprint, 1.0)):
            corners = [(x, y) for x, y in shapely.get_coordinates(polygon.exterior).tolist()]
            yield from (_between(start, end) for start, end in pairwise(corners))


def _between(start: Point, end: Point) -> Box:
    return Box(Line.through(start, end), math.dist(start, end), 0.0)
