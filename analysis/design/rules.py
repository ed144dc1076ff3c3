"""What the design of unknown bars has to meet (practice)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.choices import Variant as Variant
from taishin.analysis.materials.bars import BAR_SIZES, ROUND_SIZES
from taishin.analysis.reinforcement import BarSize

LEAST_COLUMN_BARS = 0.008
LEAST_BEAM_BARS = 0.004
LEAST_HOOPS = 0.002
SHEAR_MARGIN = 1.1
"""Of a member's shear strength over the shear at which it yields in bending."""
LONG_TERM_MARGIN = 1.7
"""On a force under gravity, where it is held against an ultimate strength."""
GENEROUS = 1.5
"""Generous bars are designed for this many times the earthquake and the minimum ratios (ours)."""
STRONGEST_ASSUMED = (45_000.0, 90_000.0), (1.5, 2.5)
"""Heights, and how many times the usual concrete may be assumed at each (ours)."""


class Demand(NamedTuple):
    """One kind of force in one member."""

    gravity: Floats
    quake: Floats
    """The magnitude under the design storey shear, along whichever axis gives more."""
    ultimate: Floats
    """The same under the required ultimate shear, Ds·Fes."""


class Demands(NamedTuple):
    axial: Demand
    moment: Demand
    shear: Demand
    """Moments and shears are by plane and end."""
    span_moment: float
    """The largest sagging moment of a beam under gravity."""

    def lessened(self, share: float) -> "Demands":
        """With this share of the earthquake."""
        axial, moment, shear = (
            Demand(own.gravity, share * own.quake, share * own.ultimate) for own in self[:3]
        )
        return Demands(axial, moment, shear, self.span_moment)


@dataclass(frozen=True)
class Rules:
    year: int
    variant: Variant = "designed"

    @property
    def checks_ultimate(self) -> bool:
        """Since 1981, strength and the order of failure are checked too."""
        return self.year >= 1981 and self.variant != "minimum"

    @property
    def has_close_hoops(self) -> bool:
        """The rules for hoops came in 1971."""
        return self.year >= 1971

    @property
    def usual_concrete(self) -> float:
        return 24.0 if self.year >= 1981 else 21.0 if self.has_close_hoops else 18.0

    def concrete_for(self, needed: float, height: float) -> float:
        """The next grade up, as far as is usual in a building this high."""
        strongest = float(np.interp(height, *STRONGEST_ASSUMED)) * self.usual_concrete
        return min(3.0 * math.ceil(max(needed, self.usual_concrete) / 3), 1.5 * math.floor(strongest / 1.5))

    def size(self, name: str) -> BarSize:
        return (BAR_SIZES if self.has_close_hoops else ROUND_SIZES)[name]

    @property
    def quake_scale(self) -> float:
        return {"minimum": 0.0, "designed": 1.0, "generous": GENEROUS}[self.variant]

    @property
    def minimum_scale(self) -> float:
        return max(self.quake_scale, 1.0)

    def usual_grade(self, size: BarSize) -> float:
        """SR235 round bars before 1971; then SD345 from D19 up and SD295 below."""
        if not self.has_close_hoops:
            return 235.0
        return 345.0 if size.diameter >= 18 else 295.0


def long_term_stress(fy: float, size: BarSize) -> float:
    """The allowable stress of bars under gravity."""
    return min(fy / 1.5, 215.0 if size.diameter <= 26 else 195.0)


def allowable_shear_stress(fc: float) -> float:
    """Of concrete under gravity; in an earthquake it is 1.5 times this."""
    return min(fc / 30, 0.49 + fc / 100)


def usual_place(sizes_from: Mapping[str, float], dimension: float) -> int:
    """In a table of sizes, each with the least dimension of a member that usually has it."""
    return sum(dimension >= least for least in sizes_from.values()) - 1
