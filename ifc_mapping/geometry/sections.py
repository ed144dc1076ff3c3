"""The shape that a slice through a member stands for."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from taishin.analysis.shapes import Circle, Point, Profile, Rectangle, Shape
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.geometry.plan import Line, centre_of, fold, narrowest_box, to_mm
from taishin.ifc_mapping.geometry.solid import area_moments, polygons

_FULL = 0.97
"""A section that fills this share of a shape is that shape, with chamfers or a duct."""
_MIN_FACETS = 10
"""With fewer sides, a polygon may well be meant as one."""
_MOST_CORNERS = 16
"""With more, an outline is fluted or moulded, and no L or T."""
_ROUND = 0.02
"""The corners of a faceted circle differ in radius by less than this share."""
_SLAB_NOTCH = 350.0
"""The deepest step in the top of a beam that is taken for the cut of a slab."""


@dataclass(frozen=True)
class Section:
    shape: Shape
    centre: Point
    angle: float = 0.0
    """Of the depth, within 45° of x."""
    exact: bool = True
    """False where the shape is only equivalent to what is drawn."""
    fill: float = 1.0
    """The share of its convex outline that is material."""


def column_section(drawn: BaseGeometry) -> Section:
    """What is no rectangle, circle or profile becomes the rectangle of the same area and proportions."""
    hull = drawn.convex_hull
    fill = drawn.area / hull.area
    box = narrowest_box(hull)
    if drawn.area >= _FULL * box.length * box.width:
        return _rectangle(box.line, box.length, box.width, exact=True, fill=fill)
    if fill >= _FULL and (circle := _circle(hull)):
        return circle
    if fill < _FULL and (profile := _profile(drawn, fill)):
        return profile
    line, ratio = _principal_axis(drawn, box.line.angle)
    length = math.sqrt(drawn.area * ratio)
    return _rectangle(line, length, drawn.area / length, exact=False, fill=fill)


def beam_section(drawn: BaseGeometry) -> Section:
    """From a slice with y upwards. Any shape but a rectangle keeps its depth and the width of its web."""
    left, bottom, right, top = drawn.bounds
    depth, breadth = top - bottom, right - left
    centre, width, exact = (left + right) / 2, breadth, True
    if drawn.area < _FULL * breadth * depth:
        heights = bottom + depth * (np.arange(15) + 0.5) / 15
        chords = shapely.intersection(drawn, shapely.linestrings([[(left, y), (right, y)] for y in heights]))
        widths = shapely.length(chords)
        uncut = heights < max(top - _SLAB_NOTCH, bottom + depth / 3)
        exact = bool((widths[uncut] >= _FULL * breadth).all())
        if not exact:
            web = int(np.argsort(widths, kind="stable")[len(widths) // 3])
            if widths[web] > 0:
                centre, width = centre_of(chords[web])[0], float(widths[web])
            else:
                width = drawn.area / depth
    shape = Rectangle(to_mm(width), to_mm(depth))
    return Section(shape, (centre, (bottom + top) / 2), 0.0, exact, drawn.area / drawn.convex_hull.area)


def outline(shape: Shape, centre: Point, angle: float) -> BaseGeometry:
    """A column's section in plan."""
    if isinstance(shape, Circle):
        return shapely.Point(centre).buffer(shape.diameter / 2, quad_segs=6)
    if isinstance(shape, Profile):
        return shapely.Polygon([Line(centre, angle).at(*corner) for corner in shape.corners])
    return Line(centre, angle).strip(-shape.depth / 2, shape.depth / 2, shape.width)


def _rectangle(line: Line, length: float, width: float, *, exact: bool, fill: float) -> Section:
    angle = fold(line.angle, math.pi / 2)
    if round((line.angle - angle) / (math.pi / 2)) % 2:
        length, width = width, length
    return Section(Rectangle(to_mm(width), to_mm(length)), line.origin, round(angle, 3) + 0.0, exact, fill)


def _profile(drawn: BaseGeometry, fill: float) -> Section | None:
    """An L, a T or a cross, in axes along its longest side."""
    polygon, *others = polygons(shapely.orient_polygons(shapely.simplify(drawn, 2.0)))
    corners = shapely.get_coordinates(polygon.exterior)[:-1]
    if others or polygon.interiors or len(corners) > _MOST_CORNERS:
        return None
    sides = np.roll(corners, -1, axis=0) - corners
    x, y = sides[np.hypot(*sides.T).round().argmax()]
    line = Line(centre_of(polygon), round(fold(math.atan2(y, x), math.pi / 2), 3) + 0.0)
    ring = [
        (to_mm(line.station(corner)), to_mm(line.offset(corner))) for corner in map(tuple, corners.tolist())
    ]
    first = ring.index(min(ring))
    shape = Profile((*ring[first:], *ring[:first]))
    if len(set(ring)) < len(ring) or shape.area > (1 - tol.MIN_NOTCH) * shape.width * shape.depth:
        return None
    return Section(shape, line.origin, line.angle, True, fill)


def _circle(hull: BaseGeometry) -> Section | None:
    """The corners of the facets lie on the true circle, whereas their area falls short of it."""
    corners = shapely.get_coordinates(shapely.simplify(hull, 0.05))[:-1]
    before, after = corners - np.roll(corners, 1, axis=0), np.roll(corners, -1, axis=0) - corners
    turns = np.abs(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0])
    corners = corners[turns > 0.01 * np.hypot(*before.T) * np.hypot(*after.T)]
    if len(corners) < _MIN_FACETS:
        return None
    mean = corners.mean(axis=0)
    local = corners - mean
    terms = np.column_stack([2 * local, np.ones(len(local))])
    centre = np.linalg.lstsq(terms, (local**2).sum(axis=1))[0][:2]
    radii = np.hypot(*(local - centre).T)
    radius = float(np.median(radii))
    if np.ptp(radii) > _ROUND * radius or hull.area < 0.92 * math.pi * radius**2:
        return None
    x, y = mean + centre
    return Section(Circle(to_mm(2 * radius)), (float(x), float(y)))


def _principal_axis(drawn: BaseGeometry, fallback: float) -> tuple[Line, float]:
    """The long principal axis, and the ratio of the radii of gyration along and across it."""
    centre = centre_of(drawn)
    _, _, xx, yy, xy = area_moments(drawn, centre).tolist()
    mean, spread = (xx + yy) / 2, math.hypot((xx - yy) / 2, xy)
    angle = math.atan2(2 * xy, xx - yy) / 2 if spread > 0.01 * mean else fallback
    return Line(centre, angle), math.sqrt((mean + spread) / (mean - spread))
