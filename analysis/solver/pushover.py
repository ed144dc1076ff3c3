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


class Pushover:
    """Push a structure, which carries its gravity, with a pattern of forces that add up to 1.

    The structure's `lateral` factor is then the base shear, and `displacement` the mean of the displacements
    under the forces, from where gravity left them.
    """

    def __init__(self, structure: Structure, pattern: Floats) -> None:
        self.structure, self.pattern = structure, pattern
        self._origin = float(pattern @ structure.displacement)
        self.peak = 0.0

    @property
    def displacement(self) -> float:
        return float(self.pattern @ self.structure.displacement) - self._origin

    def advance(self, step: float, watch: Callable[[], float] | None = None) -> bool:
        """Commit one step: this long, or shorter if it must be. False if no equilibrium was found ahead.

        `watch` reads a value off the trial state, which is below 1 at the committed one. If the step takes it
        past 1, the step ends where it gets there.
        """
        start, before = self.displacement, watch() if watch else 0.0
        attempts = [(cut, False) for cut in NEWTON_CUTS] + [(cut, True) for cut in DESCENT_CUTS]
        if not any(self._try(start + cut * step, descend) for cut, descend in attempts):
            return False
        if watch:
            self._close_in(watch, start, before)
        self.structure.commit()
        self.peak = max(self.peak, abs(self.structure.lateral))
        return True

    def _try(self, displacement: float, descend: bool) -> bool:
        control = Control(self.pattern, self._origin + displacement, self.peak)
        return equilibrate(self.structure, self.structure.gravity, control, descend)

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
            self.structure.revert()
            if not (self._try(middle, False) or self._try(middle, True)):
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
