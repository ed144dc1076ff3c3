"""Lines, directions and rounding in plan."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Generic, TypeVar

import numpy as np
import shapely
from shapely import Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from taishin.analysis.arrays import Floats
from taishin.analysis.shapes import Point

T = TypeVar("T")

_SAME_AXIS = math.radians(1)
"""Directions this close vote for the same main axis."""


def to_mm(length: float) -> float:
    """The nearest millimetre. Halves are common in drawings, so noise must not decide which way they go."""
    return float(math.floor(length + 0.53))


def point_to_mm(point: Point) -> Point:
    return to_mm(point[0]), to_mm(point[1])


def fold(angle: float, period: float) -> float:
    """The like angle within half a period of zero. One on the boundary, noise and all, goes to the top."""
    return angle - period * math.ceil(angle / period - 0.5 - 1e-5)


@dataclass(frozen=True)
class Line:
    """A straight line, on which a station is the distance from `origin`."""

    origin: Point
    angle: float

    @classmethod
    def through(cls, start: Point, end: Point) -> "Line":
        return cls(start, math.atan2(end[1] - start[1], end[0] - start[0]))

    def at(self, station: float, offset: float = 0.0) -> Point:
        """The point at this station, `offset` to the left."""
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return self.origin[0] + station * cos - offset * sin, self.origin[1] + station * sin + offset * cos

    def station(self, point: Point) -> float:
        dx, dy = point[0] - self.origin[0], point[1] - self.origin[1]
        return dx * math.cos(self.angle) + dy * math.sin(self.angle)

    def offset(self, point: Point) -> float:
        dx, dy = point[0] - self.origin[0], point[1] - self.origin[1]
        return dy * math.cos(self.angle) - dx * math.sin(self.angle)

    def nearest(self, point: Point) -> Point:
        return self.at(self.station(point))

    def angle_to(self, other: "Line") -> float:
        """From 0 to a right angle."""
        return abs(fold(other.angle - self.angle, math.pi))

    def crossing(self, other: "Line") -> Point:
        """Where it meets a line that is not parallel to it."""
        return self.at(-other.offset(self.origin) / math.sin(self.angle - other.angle))

    def strip(self, start: float, end: float, width: float) -> Polygon:
        half = width / 2
        corners = [self.at(start, -half), self.at(end, -half), self.at(end, half), self.at(start, half)]
        return Polygon(corners)

    def extent(self, shape: BaseGeometry) -> tuple[float, float]:
        """The first and last station of a shape that is not empty."""
        direction = math.cos(self.angle), math.sin(self.angle)
        stations = (shapely.get_coordinates(shape) - self.origin) @ direction
        return float(stations.min()), float(stations.max())


@dataclass(frozen=True)
class Box:
    """A rectangle whose length lies along `line`, and whose centre is that line's origin."""

    line: Line
    length: float
    width: float


def narrowest_box(hull: BaseGeometry) -> Box:
    """The narrowest rectangle round a convex shape. Unlike the smallest, it follows a mitred beam's sides."""
    return _narrowest_box(shapely.get_coordinates(hull).tobytes())


@lru_cache(maxsize=4096)
def _narrowest_box(packed: bytes) -> Box:
    """Remembered, since several stages ask, and one floor repeats another."""
    corners = np.frombuffer(packed).reshape(-1, 2)
    edges = np.diff(corners, axis=0)
    if len(edges) == 0:
        return Box(Line((float(corners[0, 0]), float(corners[0, 1])), 0.0), 0.0, 0.0)
    angles = np.arctan2(edges[:, 1], edges[:, 0])
    across = (corners - corners[0]) @ np.array([-np.sin(angles), np.cos(angles)])
    widths = np.ptp(across, axis=0)
    # Of edges that do equally well, the longest has the truest direction.
    best = int(np.argmax(np.hypot(*edges.T) * (widths <= widths.min() + 0.1)))
    edge = Line((float(corners[0, 0]), float(corners[0, 1])), float(angles[best]))
    start, end = edge.extent(shapely.LineString(corners))
    centre = edge.at((start + end) / 2, float(across[:, best].min() + across[:, best].max()) / 2)
    # Folded about 30°, well away from the directions in which members commonly run.
    angle = fold(edge.angle - math.pi / 6, math.pi) + math.pi / 6
    return Box(Line(centre, angle), end - start, float(widths[best]))


def main_angle(boxes: Sequence[Box]) -> float:
    """Of the pair of square axes that most length follows, the one nearer x."""
    if not boxes:
        return 0.0
    quarter = math.pi / 2
    angles = np.array([fold(box.line.angle, quarter) for box in boxes])
    lengths = np.array([box.length for box in boxes])

    def deviations(angle: float) -> Floats:
        return np.asarray((angles - angle + quarter / 2) % quarter - quarter / 2)

    def votes(angle: float) -> tuple[float, float]:
        return round(float(lengths[np.abs(deviations(angle)) < _SAME_AXIS].sum())), -abs(angle)

    guess = max(np.unique(angles.round(4)).tolist(), key=votes)
    # The median by length, so that a few beams that are slightly askew do not turn the whole building.
    near = np.abs(deviations(guess)) < _SAME_AXIS
    order = np.argsort(deviations(guess)[near])
    passed = np.cumsum(lengths[near][order])
    median = deviations(guess)[near][order][np.searchsorted(passed, passed[-1] / 2)]
    return fold(guess + float(median), quarter)


def share_along(boxes: Sequence[Box], angle: float) -> float:
    """Of their length, that follows the pair of square axes at this angle."""
    along = (box for box in boxes if abs(fold(box.line.angle - angle, math.pi / 2)) < _SAME_AXIS)
    return sum(box.length for box in along) / sum(box.length for box in boxes)


class PlanIndex(Generic[T]):
    """Things, found by where they are in plan."""

    def __init__(self, entries: Iterable[tuple[T, BaseGeometry]]) -> None:
        self._entries = list(entries)
        self._tree = STRtree([shape for _, shape in self._entries])

    def near(self, shape: BaseGeometry, distance: float = 0.0) -> list[T]:
        """In the order in which they were given."""
        found = self._tree.query(shape, predicate="dwithin", distance=distance)
        return [self._entries[index][0] for index in sorted(found.tolist())]

    def near_each(self, shapes: Sequence[BaseGeometry], distance: float = 0.0) -> list[list[T]]:
        """The same for many shapes, in far less time."""
        found: list[list[T]] = [[] for _ in shapes]
        pairs = self._tree.query(np.array(shapes, object), predicate="dwithin", distance=distance)
        for number, index in sorted(pairs.T.tolist()):
            found[number].append(self._entries[index][0])
        return found


def centre_of(shape: BaseGeometry) -> Point:
    x, y = shapely.get_coordinates(shape.centroid)[0]
    return float(x), float(y)


def hull_of(shapes: Iterable[BaseGeometry]) -> BaseGeometry:
    """The convex outline round them all."""
    return shapely.GeometryCollection(list(shapes)).convex_hull


def axes_turned_by(angle: float) -> Floats:
    """Rows: x and y, turned anticlockwise, and z."""
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]])
