"""The shapes that viewpoints look at, in the world coordinates of the model's file, in metres."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from taishin.analysis.arrays import Floats
from taishin.analysis.assessment import Assessment, Placement, WallResult
from taishin.reports.figures.solids import device_solid, prism, wall_faces
from taishin.reports.systems import devices

Shapes: TypeAlias = Mapping[str, Floats]
"""By GlobalId, the triangles of an element, indexed by triangle, corner and coordinate."""
Indices: TypeAlias = NDArray[np.intp]


class Scene:
    """Elements are known by their places in `guids`."""

    def __init__(self, shapes: Shapes) -> None:
        self.guids = sorted(guid for guid, own in shapes.items() if len(own))
        self.places = {guid: place for place, guid in enumerate(self.guids)}
        self.sizes = np.array([len(shapes[guid]) for guid in self.guids], dtype=np.intp)
        self._triangles = np.concatenate([shapes[guid] for guid in self.guids])
        self._starts = np.cumsum(self.sizes) - self.sizes
        self.low: Floats = np.minimum.reduceat(self._triangles.min(axis=1), self._starts)
        self.high: Floats = np.maximum.reduceat(self._triangles.max(axis=1), self._starts)

    def triangles(self, elements: Indices) -> tuple[Floats, Indices]:
        """With, for each, the place of its element among these."""
        owners, rows = runs(self._starts[elements], self.sizes[elements])
        return self._triangles[rows], owners


def runs(starts: Indices, counts: Indices) -> tuple[Indices, Indices]:
    """The whole numbers of several runs, end to end: for each, which run it is in, and its value."""
    which = np.repeat(np.arange(len(counts)), counts)
    return which, np.arange(len(which)) + np.repeat(starts - (np.cumsum(counts) - counts), counts)


def shapes_of(assessment: Assessment) -> dict[str, Floats]:
    """What a result alone knows: its members, walls and devices, as they were analysed."""
    found = defaultdict(list)
    for structure in assessment.each_structure:
        for guids, solid in _solids(structure):
            triangles = in_the_world(_surface(solid), structure.building.placement)
            for guid in guids:
                found[guid].append(triangles)
    return {guid: np.concatenate(own) for guid, own in found.items()}


def in_the_world(points: Floats, placement: Placement) -> Floats:
    """From a building's own coordinates to those of its file."""
    cos, sin = math.cos(angle := math.radians(placement.angle_deg)), math.sin(angle)
    return np.asarray(points @ [(cos, sin, 0.0), (-sin, cos, 0.0), (0.0, 0.0, 1.0)] + placement.origin_m)


def _solids(structure: Assessment) -> Iterator[tuple[tuple[str, ...], Floats]]:
    walls = {guid for wall in structure.walls for guid in (wall.guid, *wall.merged_guids) if guid}
    for member in structure.members:
        if member.guid not in walls:
            yield (member.guid, *member.merged_guids), prism(member)
    for wall in structure.walls:
        yield (wall.guid, *wall.merged_guids), _plate(wall)
    for device in devices(structure):
        yield (device.guid,), device_solid(device, structure.building.storeys)


def _plate(wall: WallResult) -> Floats:
    (x0, y0), (x1, y1) = wall.axis_m
    half = np.array([y0 - y1, x1 - x0, 0.0]) * wall.thickness_mm / 2000 / math.dist(*wall.axis_m)
    outline = wall_faces(wall)[0]
    return np.array([outline - half, outline + half])


def _surface(rings: Floats) -> Floats:
    """Of one convex face, or of the prism between two."""
    onward = np.roll(rings, -1, axis=1)
    faces = [
        np.stack([np.broadcast_to(ring[0], ring[2:].shape), ring[1:-1], ring[2:]], axis=1) for ring in rings
    ]
    if len(rings) == 2:
        faces.append(np.stack([rings[0], onward[0], onward[1]], axis=1))
        faces.append(np.stack([rings[0], onward[1], rings[1]], axis=1))
    return np.concatenate(faces)
