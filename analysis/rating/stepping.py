"""How long the steps of a push are, before the solver cuts them."""

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.criteria import Options
from taishin.analysis.idealisation.frame import Storeys
from taishin.analysis.rating.drifts import DriftGauge
from taishin.analysis.solver.pushover import Pushover

# At the default step of the options; they shrink with it.
FIRST_SHEAR = 0.02
"""Of the weight, in the first step."""
GROWTH = 0.15
"""Of the displacement so far, in a later one."""


class StepSizer:
    """Steps start small, where the frame cracks, and grow until each adds `drift_step` to some storey."""

    def __init__(self, pushover: Pushover, storeys: Storeys, gauge: DriftGauge, drift_step: float) -> None:
        self._pushover, self._drift_step, self._scale = pushover, drift_step, drift_step / Options().step
        per_shear = pushover.structure.tangent().solve(pushover.pattern)
        flexibility = float(pushover.pattern @ per_shear)
        self._first = self._scale * FIRST_SHEAR * float(storeys.weights.sum()) * flexibility
        self._per_drift = flexibility / float(
            gauge.by_column(per_shear[pushover.structure.model.floor_dofs]).max()
        )
        self._least_per_drift = 0.05 * float(storeys.heights.min())

    def see(self, moved: float, added_drifts: Floats) -> None:
        """Learn from the step that was taken."""
        per_drift = moved / max(float(np.abs(added_drifts).max()), 1e-12)
        self._per_drift = min(max(per_drift, self._least_per_drift), 2 * self._per_drift)

    def next(self) -> float:
        early = max(self._first, self._scale * GROWTH * self._pushover.displacement)
        return min(early, self._drift_step * self._per_drift)
