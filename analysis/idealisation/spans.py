"""Where each member's faces and rigid zones lie, from the sizes of what meets it (Yoon 2018, section 3.2)."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import UP, Floats
from taishin.analysis.building import Beam, Building, Column
from taishin.analysis.idealisation.plan import COLLINEAR
from taishin.analysis.members.line import Pair
from taishin.analysis.shapes import Circle, Profile

RIGID_ZONE_SETBACK = 0.25
"""A rigid zone ends this share of the member's depth short of the face."""
FRAMES_INTO_PLANE = 0.5
"""A beam holds a column in a plane if the cosine of the angle between them is at least this."""
LEAST_CLEAR_SHARE = 0.2
"""Of a member's length. Faces that would leave less are drawn back."""


@dataclass(frozen=True, eq=False)
class Span:
    """A pair of pairs is by plane and end, as in `Line`."""

    ends: Floats
    depth_axis: Floats
    faces: tuple[Pair, Pair]
    rigid_zones: tuple[Pair, Pair]
    joint_depths: tuple[Pair, Pair]
    """Along the member; 0 where nothing meets it."""
    shear_spans: Pair
    """From each face of a beam to its point of zero moment; for a column, one in each plane."""

    @cached_property
    def length(self) -> float:
        return math.dist(*self.ends)

    @cached_property
    def direction(self) -> Floats:
        return np.asarray((self.ends[1] - self.ends[0]) / self.length)

    def clear(self, plane: int = 0) -> float:
        return self.length - sum(self.faces[plane])


class ColumnReach(NamedTuple):
    """In one plane: the heights between which walls leave a column free, and the length of its wings."""

    foot: float = -math.inf
    head: float = math.inf
    wings: float = 0.0


@dataclass
class WallReach:
    """How far walls carry the joints into the members."""

    columns: dict[tuple[int, int], ColumnReach] = field(default_factory=dict)
    """By member and plane."""
    beam_ends: dict[tuple[int, int], Pair] = field(default_factory=dict)
    """By member and end: how far its hinge is from the column's face, and its depth there."""
    built_in: set[tuple[int, int]] = field(default_factory=set)
    """The ends of beams that run into the edge of a bearing wall."""


class Framing:
    """What meets at each joint. Members are indices into `Building.members`."""

    def __init__(self, building: Building, walls: WallReach | None = None) -> None:
        self.building, self.members, self._walls = building, building.members, walls or WallReach()
        self.ends = [self._ends(member) for member in self.members]
        self.beams_at: dict[int, list[tuple[int, int]]] = defaultdict(list)
        """The member, and which of its ends is there."""
        for index, beam in enumerate(building.beams, len(building.columns)):
            self.beams_at[beam.start].append((index, 0))
            self.beams_at[beam.end].append((index, 1))
        self.column_below = {column.end: index for index, column in enumerate(building.columns)}
        self.column_above = {column.start: index for index, column in enumerate(building.columns)}

    def outward(self, beam: int, end: int) -> Floats:
        """The unit vector in plan from that end of a beam into its span."""
        run = (self.ends[beam][1 - end] - self.ends[beam][end])[:2]
        return np.asarray(run / math.hypot(*run))

    def spans(self) -> list[Span]:
        return [
            self._column_span(index, member) if isinstance(member, Column) else self._beam_span(index, member)
            for index, member in enumerate(self.members)
        ]

    def _ends(self, member: Column | Beam) -> Floats:
        joints = (self.building.joints[member.start], self.building.joints[member.end])
        ends = np.array([(joint.x, joint.y, joint.z) for joint in joints], dtype=float)
        if member.axis:
            ends[:, :2] = member.axis
        return ends

    def _column_span(self, index: int, column: Column) -> Span:
        cos, sin = math.cos(column.angle), math.sin(column.angle)
        length, faces, zones, depths = math.dist(*self.ends[index]), [], [], []
        (_, _, bottom), (_, _, top) = self.ends[index]
        sides = (((cos, sin), column.shape.depth), ((-sin, cos), column.shape.width))
        for plane, (direction, size) in enumerate(sides):
            below, above = (self._beams_along(joint, direction) for joint in (column.start, column.end))
            foot = max((rise for rise, _ in below), default=0.0)
            head = max((depth - rise for rise, depth in above), default=0.0)
            walls, foot, head = (
                self._walls.columns.get((index, plane), ColumnReach()),
                max(foot, 0),
                max(head, 0),
            )
            spandrel, hanging = max(walls.foot - bottom - foot, 0.0), max(top - walls.head - head, 0.0)
            faces.append(_fitted(foot + spandrel, head + hanging, length))
            start, end = (max((depth for _, depth in beams), default=0.0) for beams in (below, above))
            depths.append((start, end))
            # The joint is at the top of its beams, so the zone at a column's foot ends below the joint.
            rooms = (start / 2 + spandrel, end / 2 + hanging)
            setbacks = (min(RIGID_ZONE_SETBACK * (size + walls.wings), room) for room in rooms)
            zones.append((faces[-1][0] - next(setbacks), faces[-1][1] - next(setbacks)))
        shear_spans = ((length - sum(faces[0])) / 2, (length - sum(faces[1])) / 2)
        planes = (faces[0], faces[1]), (zones[0], zones[1]), (depths[0], depths[1])
        return Span(self.ends[index], np.array([cos, sin, 0.0]), *planes, shear_spans)

    def _beams_along(self, joint: int, direction: Pair) -> list[Pair]:
        """The rise and the depth of each, there."""
        if self.building.joints[joint].level == 0:
            return []
        beams, first = self.building.beams, len(self.building.columns)
        return [
            (beams[index - first].rise, beams[index - first].depth_at(end))
            for index, end in self.beams_at[joint]
            if abs(self.outward(index, end) @ direction) >= FRAMES_INTO_PLANE
        ]

    def _beam_span(self, index: int, beam: Beam) -> Span:
        (start, start_depth), (end, end_depth) = self._face(index, 0), self._face(index, 1)
        length = math.dist(*self.ends[index])
        faces = _fitted(start, end, length)
        near, far = (self._walls.beam_ends.get((index, own), (0.0, beam.depth_at(own)))[1] for own in (0, 1))
        zones = (
            max(faces[0] - RIGID_ZONE_SETBACK * near, 0.0),
            max(faces[1] - RIGID_ZONE_SETBACK * far, 0.0),
        )
        (before, held_before), (after, held_after) = self._run_on(index, 0), self._run_on(index, 1)
        whole = length - sum(faces) + before + after
        # A span that ends on a girder is all but pinned there.
        shear_spans = (
            whole if start_depth and not held_after else whole / 2,
            whole if end_depth and not held_before else whole / 2,
        )
        depths = (start_depth, end_depth)
        return Span(self.ends[index], UP, (faces, faces), (zones, zones), (depths, depths), shear_spans)

    def _face(self, beam: int, end: int) -> Pair:
        """How far along the beam its hinge is, and the depth that way of what its bars are anchored in."""
        joint = (self.members[beam].start, self.members[beam].end)[end]
        if joint not in self.column_below and self.building.joints[joint].level != 0:
            return 0.0, self.members[beam].shape.depth * ((beam, end) in self._walls.built_in)
        index = self.column_below.get(joint, self.column_above.get(joint))
        if index is None:
            return 0.0, 0.0
        column, outward = self.building.columns[index], self.outward(beam, end)
        centre = self.ends[index][int(joint in self.column_below)]
        reach = reach_of(column, outward)
        face = max(float((centre - self.ends[beam][end])[:2] @ outward) + reach, 0.0)
        return face + self._walls.beam_ends.get((beam, end), (0.0, 0.0))[0], 2 * reach

    def _run_on(self, beam: int, end: int) -> tuple[float, bool]:
        """The clear length of the pieces that carry a beam on past an end, and if a column ends them."""
        total, seen = 0.0, {beam}
        while not self._face(beam, end)[1]:
            joint, back = (self.members[beam].start, self.members[beam].end)[end], self.outward(beam, end)
            onward = [(i, e) for i, e in self.beams_at[joint] if self.outward(i, e) @ back < -COLLINEAR]
            if not onward or onward[0][0] in seen:
                return total, False
            beam, end = onward[0][0], 1 - onward[0][1]
            seen.add(beam)
            total += max(math.dist(*self.ends[beam]) - self._face(beam, end)[0], 0.0)
        return total, True


def reach_of(column: Column, direction: Floats) -> float:
    """From a column's centre to its face, along a unit vector in plan."""
    if isinstance(column.shape, Circle):
        return column.shape.diameter / 2
    cos, sin = math.cos(column.angle), math.sin(column.angle)
    if isinstance(column.shape, Profile):
        return float((np.array(column.shape.corners) @ [[cos, sin], [-sin, cos]] @ direction).max())
    along, across = abs(float(direction @ (cos, sin))), abs(float(direction @ (-sin, cos)))
    return 0.5 / max(along / column.shape.depth, across / column.shape.width)


def _fitted(start: float, end: float, length: float) -> Pair:
    scale = min((1 - LEAST_CLEAR_SHARE) * length / max(start + end, 1e-9), 1.0)
    return start * scale, end * scale
