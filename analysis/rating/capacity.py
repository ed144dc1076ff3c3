"""The capacity spectrum and the multiplier of a limit (Yoon 2018, sections 8.2.2 and 8.2.3). Units are m and s."""

import math
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.code.spectrum import damping_reduction, rare_demand
from taishin.analysis.criteria import Site

GRADE_STEPS = (1.0, 1.25, 1.5)


class Capacity(NamedTuple):
    sd: Floats
    sa: Floats

    @classmethod
    def of(cls, masses: Floats, forces: Floats, base_shears: Floats, sways: Floats) -> "Capacity":
        """Eq. 8.2.5 and 8.2.6, from tonnes, N and mm. `forces` add up to 1; `sways` are by step and floor."""
        sd, sa = np.zeros((2, len(base_shears)))
        moved = sways.any(axis=1)
        squares, sums = sways[moved] ** 2 @ masses, sways[moved] @ masses
        sa[moved] = base_shears[moved] * squares / sums**2
        sd[moved] = squares**2 / sums**2 / (sways[moved] @ forces)
        return cls(sd / 1000, sa / 1000)

    def period(self, step: int) -> float:
        return 2 * math.pi * math.sqrt(self.sd[step] / self.sa[step]) if self.sa[step] > 0 else 0.0

    def ductility(self, step: int) -> float:
        """Of the elastic-plastic line with the curve's area up to the step, or up to an earlier peak."""
        sd, sa = self.sd[: step + 1], self.sa[: step + 1]
        peak = int(np.argmax(sa))
        sd_peak, sa_peak = _summit(sd, sa, peak)
        area = float(np.trapezoid(sa[: peak + 1], sd[: peak + 1])) + (sd_peak - sd[peak]) * sa[peak]
        at_yield = 2 * (sd_peak - area / sa_peak) if sa_peak > 0 else 0.0
        return max(float(sd_peak / at_yield), 1.0) if at_yield > 0 else 1.0

    def multiplier(self, step: int, site: Site, motion: float, ductility: float = 1.0) -> float:
        """Against `motion` times the rare one."""
        demand = motion * rare_demand(self.period(step), site) * damping_reduction(ductility)
        return max(float(self.sa[step]), 0.0) / demand


def _summit(sd: Floats, sa: Floats, peak: int) -> tuple[float, float]:
    """A flat peak lies between steps: where the slopes on its two sides, taken at their middles, pass zero."""
    if not 0 < peak < len(sd) - 1 or not sd[peak - 1] < sd[peak] < sd[peak + 1]:
        return float(sd[peak]), float(sa[peak])
    runs = np.diff(sd[peak - 1 : peak + 2])
    rising, falling = np.diff(sa[peak - 1 : peak + 2]) / runs
    # A brittle drop starts at the step itself.
    if rising - falling > 0.5 * sa[peak] / sd[peak] or rising == falling:
        return float(sd[peak]), float(sa[peak])
    return float(sd[peak] - runs[0] / 2 + runs.mean() * rising / (rising - falling)), float(sa[peak])


def grade(damage: float, safety: float) -> int:
    return sum(min(damage, safety) >= step for step in GRADE_STEPS)
