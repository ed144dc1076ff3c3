"""The weight of walls, roofs and the like, as lumps on a grid, less what the frame already weighs."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from taishin.analysis.building import Building, Weight
from taishin.analysis.shapes import Point
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.geometry.plan import Line, PlanIndex, to_mm
from taishin.ifc_mapping.geometry.sections import outline
from taishin.ifc_mapping.geometry.solid import Array, Solid

_LIGHTEST = 10.0
"""A lump of fewer newtons is the sliver that rounding leaves between a wall and its frame."""


class Lumps:
    """Gathers weight round a frame. Heights that it is given are in the file's coordinates."""

    def __init__(self, frame: Building, base: float) -> None:
        self._base = base
        self._levels = frame.elevations
        self._middles = [(low + high) / 2 for low, high in pairwise(self._levels)]
        self._prisms = list(_prisms(frame))
        faces = {z for _, low, high in self._prisms for z in (low, high)}
        self._cuts = sorted({*self._levels, *self._middles, *faces})
        self._indexes: dict[int, PlanIndex[BaseGeometry]] = {}
        self._carried = [_carried_area(frame, level) for level in range(len(self._levels))]
        self._sums: dict[tuple[int, int, int, int], Array] = defaultdict(lambda: np.zeros(3))

    def is_near(self, solid: Solid) -> bool:
        return any(area.intersects(solid.hull) for area in self._carried)

    def add_solid(self, solid: Solid, unit_weight: float, *, stands: bool) -> None:
        """What `stands`, like a wall, bears on the level below it; anything else on the nearest."""
        for height, thickness, section in solid.slices(self._base + cut for cut in self._cuts):
            z = height - self._base
            if z <= 0 or section.is_empty:
                continue
            if overlaps := self._frame_at(z).near(section):
                section = section.difference(shapely.union_all(overlaps))
            sways_with = bisect_right(self._middles, z)
            # The foot of a wall may be drawn a little below its floor.
            bears_on = (
                min(bisect_right(self._levels, z + tol.REACH) - 1, sways_with) if stands else sways_with
            )
            self._add(section, unit_weight * thickness, bears_on, sways_with)

    def add_area(self, area: BaseGeometry, pressure: float, level: int) -> None:
        self._add(area, pressure, level, level)

    def weights(self) -> tuple[Weight, ...]:
        return tuple(
            Weight(to_mm(x / force), to_mm(y / force), round(float(force), 0), bears_on, sways_with)
            for (sways_with, bears_on, _, _), (force, x, y) in sorted(self._sums.items())
            if force >= _LIGHTEST
        )

    def _frame_at(self, z: float) -> PlanIndex[BaseGeometry]:
        band = bisect_right(self._cuts, z)
        if band not in self._indexes:
            self._indexes[band] = PlanIndex((s, s) for s, low, high in self._prisms if low <= z < high)
        return self._indexes[band]

    def _add(self, area: BaseGeometry, pressure: float, bears_on: int, sways_with: int) -> None:
        if area.is_empty:
            return
        # Cells are centred on whole metres, so that a wall on a round grid line is not cut lengthways.
        step = tol.LUMP_SPACING
        left, front, right, back = (math.floor(bound / step + 0.5) for bound in area.bounds)
        i, j = (grid.ravel() for grid in np.mgrid[left : right + 1, front : back + 1])
        cells = shapely.box((i - 0.5) * step, (j - 0.5) * step, (i + 0.5) * step, (j + 0.5) * step)
        shapely.prepare(area)
        touched = shapely.intersects(area, cells)
        cuts = shapely.intersection(area, cells[touched])
        forces = shapely.area(cuts) * pressure
        filled = forces > 0
        centres = shapely.get_coordinates(shapely.centroid(cuts[filled]))
        rows = zip(
            j[touched][filled].tolist(), i[touched][filled].tolist(), forces[filled], centres, strict=True
        )
        for row, column, force, (x, y) in rows:
            level = self._swaying_level(x, y, bears_on, sways_with)
            self._sums[level, bears_on, row, column] += (force, force * x, force * y)

    def _swaying_level(self, x: float, y: float, bears_on: int, sways_with: int) -> int:
        """A parapet on a low roof, or a garden wall, has no floor above it to sway with."""
        if sways_with > bears_on and not shapely.intersects_xy(self._carried[sways_with], x, y):
            return bears_on
        return sways_with


def _carried_area(frame: Building, level: int) -> BaseGeometry:
    points: list[Point] = [(joint.x, joint.y) for joint in frame.joints if joint.level == level]
    points += [point for beam in frame.secondary_beams if beam.level == level for point in beam.axis]
    points += [point for slab in frame.slabs if slab.level == level for point in slab.outline]
    area = shapely.MultiPoint(points).convex_hull.buffer(tol.OVERHANG)
    shapely.prepare(area)
    return area


def _prisms(frame: Building) -> Iterator[tuple[BaseGeometry, float, float]]:
    """The plan, bottom and top of everything that the analysis weighs itself."""
    levels = frame.elevations
    for column in frame.columns:
        foot, head = frame.joints[column.start], frame.joints[column.end]
        (x0, y0), (x1, y1) = column.axis or ((foot.x, foot.y), (head.x, head.y))
        yield outline(column.shape, ((x0 + x1) / 2, (y0 + y1) / 2), column.angle), foot.z, head.z
    for beam in frame.beams:
        start, end = frame.joints[beam.start], frame.joints[beam.end]
        top = start.z + beam.rise
        axis = beam.axis or ((start.x, start.y), (end.x, end.y))
        yield _strip(axis, beam.shape.width), top - beam.shape.depth, top
    for joist in frame.secondary_beams:
        top = levels[joist.level]
        yield _strip(joist.axis, joist.shape.width), top - joist.shape.depth, top
    for slab in frame.slabs:
        top = levels[slab.level]
        yield shapely.make_valid(shapely.Polygon(slab.outline, slab.holes)), top - slab.thickness, top


def _strip(axis: tuple[Point, Point], width: float) -> BaseGeometry:
    (x0, y0), (x1, y1) = axis
    return Line((x0, y0), math.atan2(y1 - y0, x1 - x0)).strip(0.0, math.dist(*axis), width)
