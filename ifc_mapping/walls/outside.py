"""Which walls face the weather, where no property says."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from taishin.analysis.building import Building, Wall
from taishin.analysis.idealisation.plan import midpoints
from taishin.analysis.walls.bays import Plane
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.geometry.solid import polygons

_BEYOND = 1000.0
"""A wall is outside if it is outdoors this far from one of its faces: past a beam, and past a lining."""
_COURTYARD = 30e6
"""In mm². A smaller hole in a floor is a stair or a shaft."""


class Envelope:
    """A storey is indoors within its tall walls and under its frame. Balconies have neither round them."""

    def __init__(self, frame: Building, base: float, walls: Sequence[Part]) -> None:
        self._frame, self._base, self._walls = frame, base, walls
        self._indoors: dict[int, BaseGeometry] = {}

    def faces_out(self, wall: Wall) -> bool:
        if wall.storey not in self._indoors:
            self._indoors[wall.storey] = self._plan_of(wall.storey)
        plane, (start, end) = Plane.through(wall.axis), np.array(wall.axis)
        along = start + np.outer(midpoints(5), end - start)
        sides = (along + side * (wall.thickness / 2 + _BEYOND) * plane.across for side in (-1, 1))
        return any(
            shapely.intersects_xy(self._indoors[wall.storey], *points.T).mean() < 0.5 for points in sides
        )

    def _plan_of(self, storey: int) -> BaseGeometry:
        frame, joints = self._frame, self._frame.joints
        floor, ceiling = (self._base + level for level in frame.elevations[storey : storey + 2])
        lines: list[BaseGeometry] = [
            shapely.LineString([(joints[end].x, joints[end].y) for end in (beam.start, beam.end)])
            for beam in frame.beams
            if joints[beam.start].level == storey + 1
        ]
        head = floor + min(tol.MIN_STOREY, 0.7 * (ceiling - floor))
        lines += [part.solid.footprint for part in self._walls if part.solid.bottom < head < part.solid.top]
        members = shapely.union_all(shapely.buffer(lines, tol.REACH, cap_style="square", join_style="mitre"))
        closed = shapely.union_all([shapely.Polygon(polygon.exterior) for polygon in polygons(members)])
        # Where beams and walls close nothing in, as with one-way frames, all between them is indoors.
        indoors = closed if closed.area > members.convex_hull.area / 2 else members.convex_hull
        slabs = [
            shapely.Polygon(slab.outline, slab.holes) for slab in frame.slabs if slab.level == storey + 1
        ]
        if slabs:
            covered = shapely.union_all(shapely.make_valid(slabs))
            yards = [
                hole
                for hole in polygons(indoors.difference(covered.union(members)))
                if hole.area > _COURTYARD
            ]
            indoors = indoors.difference(shapely.union_all(yards))
        shapely.prepare(indoors)
        return indoors
