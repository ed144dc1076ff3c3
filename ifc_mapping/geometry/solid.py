"""A triangle mesh, read by slicing it.

Slices need neither a consistent winding nor a watertight mesh, and exporters promise neither.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from taishin.ifc_mapping import tolerances as tol

Array: TypeAlias = NDArray[np.float64]

_GRID = 0.01
"""Points of a slice that are this close are one point."""
_CRACK = 1.0
"""A slice is closed over cracks of up to twice this width."""
_FLAT = 1e-3
"""A component of a face's normal that is less than this is zero."""
BOX_TRIANGLES = 12
"""Those of the simplest member. A mesh with no more has no hollows."""
_MOST_LOOSE = 2000
"""A mesh in more bits than this is a heap of unwelded faces."""
_GAUSS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))


@dataclass(frozen=True, eq=False)
class Solid:
    triangles: Array
    """Indexed by triangle, corner and coordinate."""
    shells: NDArray[np.int64]
    """For each triangle, which closed surface it is on. Shells may overlap."""

    def moved(self, rotation: Array, origin: Array) -> "Solid":
        """In the coordinates that have this origin, and the rows of `rotation` as axes."""
        return Solid((self.triangles - origin) @ rotation.T, self.shells)

    def apart(self, gap: float, shortest: float) -> list["Solid"]:
        """The bodies in it that stand clear of one another, unless any is too short to stand alone."""
        if len(self.triangles) < 2 * BOX_TRIANGLES:
            return [self]
        corners = np.unique(self.triangles.reshape(-1, 3).round(1), axis=0, return_inverse=True)[1]
        corners = corners.reshape(-1, 3)
        bits = _labels(corners[:, :2].ravel(), corners[:, 1:].ravel(), corners.max() + 1)[corners[:, 0]]
        if not 0 < bits.max() < _MOST_LOOSE:
            return [self]
        points = [self.triangles[bits == bit].reshape(-1, 3) for bit in range(bits.max() + 1)]
        low, high = np.array([p.min(axis=0) for p in points]), np.array([p.max(axis=0) for p in points])
        reaches = (low[:, None] <= high[None] + gap).all(axis=2)
        first, second = np.nonzero(reaches & reaches.T)
        bodies = _labels(first, second, len(points))[bits]
        solids = [Solid(self.triangles[bodies == n], self.shells[bodies == n]) for n in np.unique(bodies)]
        return solids if all((solid.high - solid.low).max() >= shortest for solid in solids) else [self]

    @cached_property
    def low(self) -> Array:
        return np.asarray(self.triangles.min(axis=(0, 1)))

    @cached_property
    def high(self) -> Array:
        return np.asarray(self.triangles.max(axis=(0, 1)))

    @property
    def bottom(self) -> float:
        return float(self.low[2])

    @property
    def top(self) -> float:
        return float(self.high[2])

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def mid_height(self) -> float:
        return (self.bottom + self.top) / 2

    @cached_property
    def heights(self) -> list[float]:
        """Of the corners, ascending, with those within half a millimetre taken as one."""
        z = np.unique(self.triangles[:, :, 2])
        return [float(height) for height in z[np.diff(z, prepend=-np.inf) > 0.5]]

    @cached_property
    def hull(self) -> BaseGeometry:
        """The convex outline in plan."""
        return shapely.LineString(self.triangles[:, :, :2].reshape(-1, 2)).convex_hull

    @cached_property
    def footprint(self) -> BaseGeometry:
        """The shadow in plan, with its holes."""
        areas, rises = self._faces
        faces = shapely.polygons(self.triangles[(rises > _FLAT) & (areas * rises > 1.0)][:, :, :2])
        return polygonal(shapely.union_all(faces, grid_size=_GRID))

    @cached_property
    def volume(self) -> float:
        return sum(share * section.area for _, share, section in self.slices())

    def face_area(self, *, upright: bool) -> float:
        """Of one side of a plate that stands like a wall, or lies like a floor or a roof."""
        areas, rises = self._faces
        return float(areas[(rises < 0.2) == upright].sum()) / 2

    def top_at(self, point: tuple[float, float]) -> float:
        """The height of its upper face there, or at the nearest place that it covers."""
        faces = self.triangles[self._faces[1] > 0.2]
        distances = shapely.distance(shapely.polygons(faces[:, :, :2]), shapely.Point(point))
        faces = faces[distances <= distances.min() + 1]
        normals = np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0])
        heights = faces[:, 0, 2] - ((point - faces[:, 0, :2]) * normals[:, :2]).sum(axis=1) / normals[:, 2]
        return float(min(heights.max(), self.top))

    def tapers(self, low: float, high: float) -> bool:
        """Whether the slice changes between two neighbouring heights of corners."""
        z = self.triangles[:, :, 2]
        middle = (low + high) / 2
        crossed = (z.min(axis=1) < middle) & (z.max(axis=1) > middle)
        areas, rises = self._faces
        return bool((rises[crossed & (areas > 1.0)] > _FLAT).any())

    def slices(self, cuts: Iterable[float] = ()) -> Iterator[tuple[float, float, BaseGeometry]]:
        """Height, thickness and shape of slices that add up to the volume. None straddles a cut.

        Between corners the area is quadratic in the height, so two Gauss points are exact.
        """
        cuts = sorted(cuts)
        for low, high in pairwise(self.heights):
            steps = [low, *(cut for cut in cuts if low + 0.5 < cut < high - 0.5), high]
            prism = None if self.tapers(low, high) else self.section((low + high) / 2)
            for start, end in pairwise(steps):
                if prism is not None:
                    yield (start + end) / 2, end - start, prism
                else:
                    for z in (start + point * (end - start) for point in _GAUSS):
                        yield z, (end - start) / 2, self.section(z)

    def section(self, z: float) -> BaseGeometry:
        """The horizontal slice at this height."""
        segments, shells = self._crossings(z)
        if len(segments) < 3:
            return Polygon()
        if len(self.triangles) == BOX_TRIANGLES and (convex := _convex_loop(segments)) is not None:
            return convex
        return _enclosed(
            segments.round(tol.SAME_DIGITS).tobytes(), np.unique(shells, return_inverse=True)[1].tobytes()
        )

    def _crossings(self, z: float) -> tuple[Array, NDArray[np.int64]]:
        above = self.triangles[:, :, 2] > z
        cut = above.any(axis=1) & ~above.all(axis=1)
        first, above = self.triangles[cut], above[cut]
        crossing = above != above[:, [1, 2, 0]]
        a, b, falling = first[crossing], first[:, [1, 2, 0]][crossing], above[crossing][:, None]
        # Both triangles on an edge must find the very same point, so each works from its lower end.
        lower, upper = np.where(falling, b, a), np.where(falling, a, b)
        points = lower + (upper - lower) * ((z - lower[:, 2]) / (upper[:, 2] - lower[:, 2]))[:, None]
        return points[:, :2].reshape(-1, 2, 2), self.shells[cut]

    @cached_property
    def _faces(self) -> tuple[Array, Array]:
        """The area of each triangle, and the vertical component of its normal, unsigned."""
        (ax, ay, az), (bx, by, bz) = (self.triangles[:, 1:] - self.triangles[:, :1]).transpose(1, 2, 0)
        upward = ax * by - ay * bx
        doubled = np.sqrt((ay * bz - az * by) ** 2 + (az * bx - ax * bz) ** 2 + upward**2)
        return doubled / 2, np.abs(upward) / np.maximum(doubled, 1e-12)


def _labels(first: NDArray[np.intp], second: NDArray[np.intp], count: int) -> NDArray[np.intp]:
    """For each of `count` things, the number of the group that these links put it in."""
    links = coo_array((np.ones(len(first)), (first, second)), shape=(count, count))
    return np.asarray(connected_components(links, directed=False)[1], dtype=np.intp)


@lru_cache(maxsize=2048)
def _enclosed(segment_bytes: bytes, shell_bytes: bytes) -> BaseGeometry:
    """Several stages slice an element, and storeys repeat it in plan. Each shape is found once."""
    segments, shells = np.frombuffer(segment_bytes).reshape(-1, 2, 2), np.frombuffer(shell_bytes, np.intp)
    lines = shapely.union_all(shapely.multilinestrings(segments), grid_size=_GRID)
    faces = list(shapely.get_parts(shapely.polygonize([lines])))
    if not faces:
        rings = [ring for band in polygons(lines.buffer(_CRACK)) for ring in band.interiors]
        faces = [Polygon(ring).buffer(_CRACK, join_style="mitre") for ring in rings]
    if len(faces) == 1:
        return polygonal(faces[0])
    return polygonal(shapely.union_all([face for face in faces if _is_inside(face, segments, shells)]))


def _convex_loop(segments: Array) -> Polygon | None:
    """The quick way with a slice that is one loop: if it is as long as its hull, it is its hull."""
    hull = shapely.convex_hull(shapely.linestrings((segments.reshape(-1, 2) / _GRID).round() * _GRID))
    length = np.hypot(*(segments[:, 1] - segments[:, 0]).T).sum()
    return hull if isinstance(hull, Polygon) and abs(hull.length - length) < 10 * _GRID else None


def _is_inside(face: BaseGeometry, segments: Array, shells: NDArray[np.int64]) -> bool:
    """Whether a ray from within the face crosses some shell an odd number of times."""
    x, y = shapely.get_coordinates(face.representative_point())[0]
    spanning = (segments[:, 0, 1] > y) != (segments[:, 1, 1] > y)
    a, b = segments[spanning, 0], segments[spanning, 1]
    ahead = a[:, 0] + (y - a[:, 1]) * (b[:, 0] - a[:, 0]) / (b[:, 1] - a[:, 1]) > x
    return bool((np.unique(shells[spanning][ahead], return_counts=True)[1] % 2).any())


def polygons(shape: BaseGeometry) -> list[Polygon]:
    """The areas in a shape, without the stray lines and points that an overlay can leave."""
    if isinstance(shape, Polygon):
        return [] if shape.is_empty else [shape]
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if isinstance(part, Polygon) and not part.is_empty]


def polygonal(shape: BaseGeometry) -> BaseGeometry:
    parts = polygons(shape)
    return parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts)


def area_moments(shape: BaseGeometry, about: tuple[float, float] = (0.0, 0.0)) -> Array:
    """The integrals of x, y, x², y² and xy over it."""
    rings = (
        ring for own in polygons(shapely.orient_polygons(shape)) for ring in (own.exterior, *own.interiors)
    )
    return np.asarray(np.sum([_moments(shapely.get_coordinates(ring) - about) for ring in rings], axis=0))


def _moments(ring: Array) -> Array:
    """Of what it encloses anticlockwise."""
    (x0, y0), (x1, y1) = ring[:-1].T, ring[1:].T
    terms = (
        (x0 + x1) / 6,
        (y0 + y1) / 6,
        (x0 * x0 + x0 * x1 + x1 * x1) / 12,
        (y0 * y0 + y0 * y1 + y1 * y1) / 12,
        (2 * x0 * y0 + x0 * y1 + x1 * y0 + 2 * x1 * y1) / 24,
    )
    return np.asarray(np.array(terms) @ (x0 * y1 - x1 * y0))
