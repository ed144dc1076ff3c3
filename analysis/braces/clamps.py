"""The joints that clamp outside braces to the frame with prestressing bars (Mochizuki, section 3.5)."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.braces.strength import neck_strengths
from taishin.analysis.building import Brace

BAR_TENSION = 60 * 9806.65
"""60 tf, on a bar of 32 mm."""
FIRST_LOSS, LOSS_AFTER_RETENSIONING = 0.06, 0.02
FRICTION = 0.5
"""On the grouted face (practice). Its shear keys are not counted."""
LEAST_BARS = 2
SAME_JOINT = 500.0
"""The grid in plan on which the ends of braces are taken to meet."""


def clamping_force(bars: int, retensioned: bool) -> float:
    return bars * BAR_TENSION * (1 - (LOSS_AFTER_RETENSIONING if retensioned else FIRST_LOSS))


def slip_strength(bars: int, retensioned: bool) -> float:
    return FRICTION * clamping_force(bars, retensioned)


def bars_for(force: float, retensioned: bool) -> int:
    """They come in pairs."""
    return max(LEAST_BARS, 2 * math.ceil(force / slip_strength(2, retensioned)))


@dataclass(frozen=True, eq=False)
class Clamp:
    """Where the ends of braces in one face of the building meet."""

    place: tuple[float, float, float]
    level: int
    braces: tuple[int, ...]
    ends: tuple[int, ...]
    ways: Floats
    """A unit vector into each brace."""
    at_strength: Floats
    """The force of each, tension positive, when the building sways one way until its necks would tear."""
    given_bars: int | None
    retensioned: bool

    def resultant(self, forces: Floats) -> float:
        """Of braces that run on through it, that is only the difference."""
        return float(np.linalg.norm(forces @ self.ways))

    @property
    def bars(self) -> int:
        """Unless they are given, enough even if the braces of one of its storeys carry nothing."""
        if self.given_bars:
            return self.given_bars
        cases = (np.isin(self.ends, ends) for count in (1, 2) for ends in combinations((0, 1), count))
        return bars_for(max(self.resultant(self.at_strength * own) for own in cases), self.retensioned)


def find_clamps(braces: Sequence[Brace], elevations: Sequence[float]) -> list[Clamp]:
    """Of those that have necks."""
    meeting = defaultdict[tuple[int, ...], list[tuple[int, int]]](list)
    for index, brace in enumerate(braces):
        if brace.neck:
            x, y = np.subtract(*brace.axis)
            for end, place in enumerate(brace.axis):
                key = (brace.storey + end, *(round(own / SAME_JOINT) for own in place), int(abs(x) < abs(y)))
                meeting[key].append((index, end))
    return [_clamp(key[0], own, braces, elevations) for key, own in sorted(meeting.items())]


def _clamp(
    level: int, meeting: Sequence[tuple[int, int]], braces: Sequence[Brace], elevations: Sequence[float]
) -> Clamp:
    indices, ends = zip(*meeting, strict=True)
    own = [braces[index] for index in indices]
    points = np.array([[(*one.axis[end], elevations[one.storey + end]) for end in (0, 1)] for one in own])
    upwards = points[:, 1] - points[:, 0]
    upwards = upwards / np.linalg.norm(upwards, axis=1, keepdims=True)
    tensile = [neck_strengths(one.neck, one.steel).tensile for one in own if one.neck]
    given = [one.clamp_bars[end] for one, end in zip(own, ends, strict=True) if one.clamp_bars]
    x, y, z = points[0, ends[0]].tolist()
    return Clamp(
        (x, y, z),
        level,
        indices,
        ends,
        upwards * (1 - 2 * np.array(ends))[:, None],
        np.sign(upwards[:, :2] @ upwards[0, :2]) * tensile,
        max(given, default=None),
        all(one.retensioned for one in own),
    )
