"""Plane geometry of slabs and beams, for many points at once. A point is a row of x and y."""

import numpy as np

from taishin.analysis.arrays import Bools, Floats
from taishin.analysis.building import Building, Slab
from taishin.analysis.sections.profile import within
from taishin.analysis.shapes import Ring

COLLINEAR = 0.95
"""A beam carries on another if the cosine of the angle between them is at least this."""


def ring_area(ring: Ring) -> float:
    x, y = (np.array(ring) - ring[0]).T
    return float(abs(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2)


def slab_area(slab: Slab) -> float:
    return ring_area(slab.outline) - sum(map(ring_area, slab.holes))


def covers(slab: Slab, points: Floats) -> Bools:
    return np.asarray(np.logical_xor.reduce([within(ring, points) for ring in (slab.outline, *slab.holes)]))


def slab_thickness(building: Building, level: int | None, points: Floats) -> Floats:
    """At each point of an array of any shape, or 0 where the level has no slab."""
    flat = points.reshape(-1, 2)
    thickness = np.zeros(len(flat))
    (left, bottom), (right, top) = flat.min(axis=0, initial=np.inf), flat.max(axis=0, initial=-np.inf)
    for slab in building.slabs:
        if slab.level == level:
            x, y = zip(*slab.outline, strict=True)
            if min(x) <= right and max(x) >= left and min(y) <= top and max(y) >= bottom:
                thickness = np.maximum(thickness, slab.thickness * covers(slab, flat))
    return thickness.reshape(points.shape[:-1])


def sample(slab: Slab, spacing: float) -> Floats:
    """The centres of the cells of a grid that lie on the slab; at least one point."""
    low, high = np.min(slab.outline, axis=0), np.max(slab.outline, axis=0)
    counts = np.maximum(np.round((high - low) / spacing), 4).astype(int)
    x, y = (low[axis] + (high - low)[axis] * midpoints(counts[axis]) for axis in (0, 1))
    grid = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
    points = grid[covers(slab, grid)]
    return points if len(points) else np.mean(slab.outline, axis=0, keepdims=True)


def midpoints(count: int) -> Floats:
    """Of this many equal parts of the range from 0 to 1."""
    return (np.arange(count) + 0.5) / count


def nearest_on(segments: Floats, points: Floats) -> tuple[Floats, Floats]:
    """By point and segment: the distance, and how far along the segment the nearest place is, from 0 to 1."""
    start, run = segments[:, 0], segments[:, 1] - segments[:, 0]
    dx, dy = points[:, :1] - start[:, 0], points[:, 1:] - start[:, 1]
    along = np.clip((dx * run[:, 0] + dy * run[:, 1]) / np.maximum((run**2).sum(axis=1), 1e-9), 0, 1)
    return np.sqrt((dx - along * run[:, 0]) ** 2 + (dy - along * run[:, 1]) ** 2), along
