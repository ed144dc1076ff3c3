"""The weight of walls, roofs and the like, as lumps on a grid, less what the frame already weighs."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from taishin.analysis.building import Building, Weight
from taishin.analysis.shapes import Point
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.geometry.plan import Line, to_mm
from taishin.ifc_mapping.geometry.sections import outline
from taishin.ifc_mapping.geometry.solid import Solid

_LIGHTEST = 10.0
"""A lump of fewer newtons is the sliver that rounding leaves between a wall and its frame."""

_Prism: TypeAlias = tuple[BaseGeometry, float, float]
_Cell: TypeAlias = tuple[int, int, float, float, float]
"""Its row and column, and the size and centre of what lies in it."""


class _Load(NamedTuple):
    area: BaseGeometry
    pressure: float
    bears_on: int
    sways_with: int


class Lumps:
    """Gathers weight round a frame. Heights that it is given are in the file's coordinates."""

    def __init__(self, frame: Building, base: float) -> None:
        self._base = base
        self._levels = frame.elevations
        self._middles = [(low + high) / 2 for low, high in pairwise(self._levels)]
        self._prisms = list(_prisms(frame))
        self._carried = [_carried_area(frame, level) for level in range(len(self._levels))]
        self._solids: list[tuple[Solid, float, bool]] = []
        self._areas: list[_Load] = []

    def is_near(self, solid: Solid) -> bool:
        return any(area.intersects(solid.hull) for area in self._carried)

    def add_solid(self, solid: Solid, unit_weight: float, *, stands: bool) -> None:
        """What `stands`, like a wall, bears on the level below it; anything else on the nearest."""
        self._solids.append((solid, unit_weight, stands))

    def add_area(self, area: BaseGeometry, pressure: float, level: int) -> None:
        self._areas.append(_Load(area, pressure, level, level))

    def weights(self) -> tuple[Weight, ...]:
        """All the slicing is done here, so a frame that is given up costs none."""
        tree = shapely.STRtree([plan for plan, _, _ in self._prisms])
        heights = np.reshape([prism[1:] for prism in self._prisms], (-1, 2))
        loads = list(self._areas)
        for solid, unit_weight, stands in self._solids:
            near = np.sort(tree.query(solid.hull))
            near = near[
                (heights[near, 0] < solid.top - self._base) & (heights[near, 1] > solid.bottom - self._base)
            ]
            loads += self._sliced(solid, unit_weight, stands, [self._prisms[index] for index in near])
        # The floors of a building repeat one another, and so do the plans of what stands on them.
        cells: dict[bytes, list[_Cell]] = {}
        sums: dict[tuple[int, int, int, int], list[float]] = defaultdict(lambda: [0.0, 0.0, 0.0])
        for area, pressure, bears_on, sways_with in loads:
            if (key := shapely.get_coordinates(area).round(3).tobytes()) not in cells:
                cells[key] = _cells(area)
            for row, column, size, x, y in cells[key]:
                own, force = (
                    sums[self._swaying_level(x, y, bears_on, sways_with), bears_on, row, column],
                    size * pressure,
                )
                own[:] = own[0] + force, own[1] + force * x, own[2] + force * y
        return tuple(
            Weight(to_mm(x / force), to_mm(y / force), round(float(force), 0), bears_on, sways_with)
            for (sways_with, bears_on, _, _), (force, x, y) in sorted(sums.items())
            if force >= _LIGHTEST
        )

    def _sliced(
        self, solid: Solid, unit_weight: float, stands: bool, frame: Sequence[_Prism]
    ) -> Iterator[_Load]:
        cuts = {*self._levels, *self._middles, *(z for _, low, high in frame for z in (low, high))}
        for height, thickness, section in solid.slices(self._base + cut for cut in cuts):
            z = height - self._base
            if z <= 0:
                continue
            for plan, low, high in frame:
                if low <= z < high and not section.is_empty:
                    section = section.difference(plan)
            sways_with = bisect_right(self._middles, z)
            # The foot of a wall may be drawn a little below its floor.
            bears_on = (
                min(bisect_right(self._levels, z + tol.REACH) - 1, sways_with) if stands else sways_with
            )
            if not section.is_empty:
                yield _Load(section, unit_weight * thickness, bears_on, sways_with)

    def _swaying_level(self, x: float, y: float, bears_on: int, sways_with: int) -> int:
        """A parapet on a low roof, or a garden wall, has no floor above it to sway with."""
        if sways_with > bears_on and not shapely.intersects_xy(self._carried[sways_with], x, y):
            return bears_on
        return sways_with


def _cells(area: BaseGeometry) -> list[_Cell]:
    if area.is_empty:
        return []
    # Cells are centred on whole metres, so that a wall on a round grid line is not cut lengthways.
    step = tol.LUMP_SPACING
    left, front, right, back = (math.floor(bound / step + 0.5) for bound in area.bounds)
    i, j = (grid.ravel() for grid in np.mgrid[left : right + 1, front : back + 1])
    cells = shapely.box((i - 0.5) * step, (j - 0.5) * step, (i + 0.5) * step, (j + 0.5) * step)
    shapely.prepare(area)
    touched = shapely.intersects(area, cells)
    cuts = shapely.intersection(area, cells[touched])
    sizes = shapely.area(cuts)
    filled = sizes > 0
    x, y = shapely.get_coordinates(shapely.centroid(cuts[filled])).T
    columns = (j[touched][filled], i[touched][filled], sizes[filled], x, y)
    return list(zip(*(own.tolist() for own in columns), strict=True))


def _carried_area(frame: Building, level: int) -> BaseGeometry:
    points: list[Point] = [(joint.x, joint.y) for joint in frame.joints if joint.level == level]
    points += [point for beam in frame.secondary_beams if beam.level == level for point in beam.axis]
    points += [point for slab in frame.slabs if slab.level == level for point in slab.outline]
    area = shapely.MultiPoint(points).convex_hull.buffer(tol.OVERHANG)
    shapely.prepare(area)
    return area


def _prisms(frame: Building) -> Iterator[_Prism]:
    """The plan, bottom and top of everything that the analysis weighs itself."""
    levels = frame.elevations
    for column in frame.columns:
        foot, head = frame.joints[column.start], frame.joints[column.end]
        (x0, y0), (x1, y1) = frame.plan_axis(column)
        yield outline(column.shape, ((x0 + x1) / 2, (y0 + y1) / 2), column.angle), foot.z, head.z
    for beam in frame.beams:
        top = frame.joints[beam.start].z + beam.rise
        yield _strip(frame.plan_axis(beam), beam.shape.width), top - beam.shape.depth, top
    for joist in frame.secondary_beams:
        top = levels[joist.level]
        yield _strip(joist.axis, joist.shape.width), top - joist.shape.depth, top
    for slab in frame.slabs:
        top = levels[slab.level]
        yield shapely.make_valid(shapely.Polygon(slab.outline, slab.holes)), top - slab.thickness, top


def _strip(axis: tuple[Point, Point], width: float) -> BaseGeometry:
    return Line.through(*axis).strip(0.0, math.dist(*axis), width)
