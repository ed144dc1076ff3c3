"""A push under displacement control, which cuts its own steps and stops at what it is told to watch."""

from collections.abc import Callable

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.solver.equilibrium import Control, equilibrate
from taishin.analysis.solver.structure import Structure

NEWTON_CUTS = (1.0, 1 / 4)
DESCENT_CUTS = (1 / 4, 1 / 32, 1.0)
"""The shares of a step to try. The last is a stride over a point where no small step finds equilibrium."""
EVENT_TOLERANCE = 5e-4
"""On a watched value, and on the displacement where that value jumps."""
EVENT_ITERATIONS = 30
PEAK_TOLERANCE = 5e-4
"""A step is halved if it may have passed over a base shear this much above any so far."""
BEND_TOLERANCE = 0.05
"""It is also halved if it ends this share of the peak under the tangent at its start."""
SHORTEST_HALF = 1 / 64
"""Of the step that was asked for. A drop that is still within it is a jump."""


class Pushover:
    """Push a structure, which carries its gravity, with a pattern of forces that add up to 1.

    The structure's `lateral` factor is then the base shear, and `displacement` the mean of the displacements
    under the forces, from where gravity left them.
    """

    def __init__(self, structure: Structure, pattern: Floats) -> None:
        self.structure, self.pattern = structure, pattern
        self._origin = float(pattern @ structure.displacement)
        self.peak = 0.0
        self._doubted = np.inf
        """How far ahead a halved step would have ended, so that the next one does not stride past there."""

    @property
    def displacement(self) -> float:
        return float(self.pattern @ self.structure.displacement) - self._origin

    @property
    def slope(self) -> float:
        """Of the base shear against the displacement."""
        with np.errstate(all="ignore"):
            return float(1 / (self.pattern @ self.structure.tangent().solve(self.pattern)))

    def advance(self, step: float, watch: Callable[[], float] | None = None) -> bool:
        """Commit one step: this long, or shorter if it must be. False if no equilibrium was found ahead.

        `watch` reads a value off the trial state, which is below 1 at the committed one. If the step takes it
        past 1, the step ends where it gets there.
        """
        start, before = self.displacement, watch() if watch else 0.0
        shear, slope = self.structure.lateral, self.slope
        attempts = [(cut, False) for cut in NEWTON_CUTS] + [(cut, True) for cut in DESCENT_CUTS]
        stride, self._doubted = min(step, self._doubted), np.inf
        if not any(self._try(start + cut * stride, descend) for cut, descend in attempts):
            return False
        while (taken := self.displacement - start) > SHORTEST_HALF * abs(step):
            if not self._hides_a_peak(shear, slope, taken) or not self._retry(start + taken / 2):
                break
            self._doubted = taken / 2
        if watch:
            self._close_in(watch, start, before)
        self.structure.commit()
        self.peak = max(self.peak, abs(self.structure.lateral))
        return True

    def _try(self, displacement: float, descend: bool) -> bool:
        control = Control(self.pattern, self._origin + displacement, self.peak)
        return equilibrate(self.structure, self.structure.gravity, control, descend)

    def _retry(self, displacement: float) -> bool:
        """Change the trial state for one at this displacement, or keep it if there is none."""
        kept = self.structure.snapshot()
        self.structure.revert()
        if self._try(displacement, False) or self._try(displacement, True):
            return True
        self.structure.restore(kept)
        return False

    def _hides_a_peak(self, shear: float, slope: float, taken: float) -> bool:
        """Whether, within a step, the curve may have risen above all that it is known to reach."""
        chord, end_slope = (self.structure.lateral - shear) / taken, self.slope
        known = max(self.peak, self.structure.lateral)
        if not slope > 0 or shear + slope * taken < known:
            return False
        if (slope - chord) * taken > BEND_TOLERANCE * known:
            return True
        if min(chord, end_slope) >= 0:
            return False
        rising = (chord - end_slope) / (slope - end_slope) if end_slope < chord < slope else 1.0
        return shear + slope * rising * taken > known * (1 + PEAK_TOLERANCE)

    def _close_in(self, watch: Callable[[], float], start: float, value_short: float) -> None:
        """Leave the trial state where the value is 1. A jump past 1 gets the next step to itself."""
        short, long, value_long = start, self.displacement, watch()
        if value_long <= 1 + EVENT_TOLERANCE:
            return
        before = beyond = self.structure.snapshot()
        for iteration in range(EVENT_ITERATIONS):
            if long - short <= EVENT_TOLERANCE * abs(long):
                break
            share = (1 + EVENT_TOLERANCE / 2 - value_short) / (value_long - value_short)
            middle = short + (long - short) * (
                0.5 if iteration % 3 == 2 else float(np.clip(share, 0.01, 0.99))
            )
            if not self._retry(middle):
                break
            value = watch()
            if 1 <= value <= 1 + EVENT_TOLERANCE:
                return
            if value < 1:
                short, value_short, before = middle, value, self.structure.snapshot()
            else:
                long, value_long, beyond = middle, value, self.structure.snapshot()
        jumps = value_long > 1 + 10 * EVENT_TOLERANCE and short - start > 2 * EVENT_TOLERANCE * abs(long)
        self.structure.restore(before if jumps else beyond)
