"""The concrete, the bars and the webs of a column that is neither a rectangle nor a circle."""

from functools import lru_cache

import numpy as np

from taishin.analysis.arrays import Bools, Floats
from taishin.analysis.shapes import Profile, Ring

_CELLS = 12
_SAMPLES = 8
"""Each way: fibres across the outline, and points in each at which it is tried."""
_LEAST_BARS = 24
"""So many fibres stand for its bars, whose true places are not known."""
_MOST_CROSSINGS = 50_000
"""Of rays and edges that are tried at once."""


def within(ring: Ring, points: Floats) -> Bools:
    """By the number of edges that a ray from each point crosses."""
    corners, inside = np.array([*ring, ring[0]], float), np.zeros(len(points), np.bool_)
    edges = np.hstack([corners[:-1], corners[1:]])
    x0, y0, x1, y1 = edges[edges[:, 1] != edges[:, 3]].T[..., None]
    stride = max(_MOST_CROSSINGS // len(ring), 1)
    for start in range(0, len(points), stride):
        x, y = points[start : start + stride].T
        crossed = ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
        inside[start : start + stride] = np.logical_xor.reduce(crossed)
    return inside


@lru_cache(maxsize=256)
def _sampled(shape: Profile) -> tuple[Floats, Bools]:
    """A grid of points, by y and z, and which of them are concrete."""
    low, high, count = np.min(shape.corners, axis=0), np.max(shape.corners, axis=0), _CELLS * _SAMPLES
    y, z = (low + np.outer((np.arange(count) + 0.5) / count, high - low)).T
    points = np.stack(np.meshgrid(y, z, indexing="ij"), axis=-1)
    return points, within(shape.corners, points.reshape(-1, 2)).reshape(count, count)


def profile_fibres(shape: Profile) -> Floats:
    points, solid = _sampled(shape)
    counts = solid.reshape(_CELLS, _SAMPLES, _CELLS, _SAMPLES).sum(axis=(1, 3))
    sums = (points * solid[..., None]).reshape(_CELLS, _SAMPLES, _CELLS, _SAMPLES, 2).sum(axis=(1, 3))
    counts, sums = counts[counts > 0], sums[counts > 0]
    return np.array([*(sums.T / counts), counts * shape.area / counts.sum()])


def profile_inertias(shape: Profile) -> tuple[float, float]:
    """For bending in the plane of its depth, and in that of its width."""
    first = np.array(shape.corners)
    second = np.roll(first, -1, axis=0)
    cross = first[:, 0] * second[:, 1] - second[:, 0] * first[:, 1]
    along, across = cross @ (first**2 + first * second + second**2) / 12
    return float(along), float(across)


def web_width(shape: Profile, plane: int) -> float:
    """Of the leg that runs through the section in this plane. Flanges carry no shear."""
    _, solid = _sampled(shape)
    chords = solid.mean(axis=1 - plane) * (shape.width, shape.depth)[plane]
    return float(np.quantile(chords, 0.25))


def perimeter(shape: Profile, inset: float) -> float:
    return float(_path(shape, inset)[1][-1])


def profile_bars(shape: Profile, count: int, inset: float) -> Floats:
    """The y and z of fibres that are evenly spread round the outline, this far inside it."""
    path, stations = _path(shape, inset)
    count = max(count, _LEAST_BARS)
    places = (np.arange(count) + 0.5) * stations[-1] / count
    return np.array([np.interp(places, stations, path[:, axis]) for axis in (0, 1)])


def _path(shape: Profile, inset: float) -> tuple[Floats, Floats]:
    corners = np.array(shape.corners)
    sides = np.roll(corners, -1, axis=0) - corners
    after = sides @ [[0, 1], [-1, 0]] / np.linalg.norm(sides, axis=1, keepdims=True)
    before = np.roll(after, 1, axis=0)
    inner = corners + inset * (before + after) / np.maximum(1 + (before * after).sum(axis=1), 0.5)[:, None]
    path = np.concatenate([inner, inner[:1]])
    return path, np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(path, axis=0), axis=1))])
