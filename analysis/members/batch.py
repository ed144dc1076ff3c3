"""Many lines side by side, so that a whole frame is worked out in a few operations on arrays."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.members.element import BASIC
from taishin.analysis.members.line import IN_SPAN, Line


class Batch:
    """The first axis of each array is the line, and the rest are as in `Line`."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines = lines
        self.lengths = np.array([line.length for line in lines])

    @cached_property
    def ends(self) -> Floats:
        return np.array([line.ends for line in self.lines], float)

    @cached_property
    def axes(self) -> Floats:
        return np.array([line.axes for line in self.lines])

    @cached_property
    def stations(self) -> Floats:
        """The faces as shares of the length, by plane and end."""
        shares = np.reshape([line.faces for line in self.lines], (-1, 2, 2)) / self.lengths[:, None, None]
        return np.stack([shares[..., 0], 1 - shares[..., 1]], axis=-1)

    @cached_property
    def loads(self) -> Floats:
        """A line with fewer than another is given forces of 0."""
        loads = np.zeros((len(self.lines), 2, max((line.loads.shape[1] for line in self.lines), default=0)))
        for own, line in zip(loads, self.lines, strict=True):
            own[:, : line.loads.shape[1]] = line.loads
        return loads

    @cached_property
    def reactions(self) -> Floats:
        """At the start and the end, were the line simply supported."""
        where, force = self.loads.transpose(1, 0, 2)
        at_end = (force * where).sum(axis=1) / self.lengths
        return np.column_stack([force.sum(axis=1) - at_end, at_end])

    def free_forces(self, at: Floats) -> tuple[Floats, Floats]:
        """Moment and shear at these distances from the start, were the line simply supported."""
        moment, shear = self.reactions[:, :1] * at, self.reactions[:, :1] * np.ones_like(at)
        for where, force in self.loads.T[..., None]:
            moment -= np.maximum(at - where, 0) * force
            shear -= (at > where) * force
        return moment, shear

    def at_faces(self) -> tuple[Floats, Floats]:
        """The same at the two faces, in the plane of the depth."""
        return self.free_forces(self.stations[:, 0] * self.lengths[:, None])

    def sag_between_faces(self) -> Floats:
        """What the span's load adds to the straight line between the faces' moments, at `IN_SPAN`."""
        between = np.array([1 - IN_SPAN, IN_SPAN])
        moments = self.free_forces(self.stations[:, 0] @ between * self.lengths[:, None])[0]
        return np.asarray(moments - moments[:, [0, -1]] @ between)

    def kinematics(self) -> Floats:
        """From the translations and rotations of both ends to the basic deformations and the chord's sway."""
        along, depth, width = self.axes.transpose(1, 0, 2)
        rows = np.zeros((len(self.lines), BASIC + 2, 12))
        rows[:, 0, 0:3], rows[:, 0, 6:9] = along, -along
        rows[:, 5, 3:6], rows[:, 5, 9:12] = -along, along
        for plane, (across, turn) in enumerate(((depth, width), (width, -depth))):
            sway, start, end = rows[:, BASIC + plane], rows[:, 1 + 2 * plane], rows[:, 2 + 2 * plane]
            sway[:, 0:3], sway[:, 6:9] = -across, across
            start[:], end[:] = sway / self.lengths[:, None], -sway / self.lengths[:, None]
            start[:, 3:6], end[:, 9:12] = -turn, turn
        return rows
