"""How much air may leak through cracks, and what a measured leak amounts to (Yoon 2018, chapters 5 and 6)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from taishin.analysis.criteria import Site
from taishin.analysis.errors import InputError

REFERENCE_PRESSURE = 9.8
"""Pa."""


def allowed_crack_area(site: Site, floor_area: float) -> float:
    """AD = C·S/α, in mm² for a floor in mm²."""
    return site.airtightness * 1e-4 * floor_area / site.flow_coefficient


@dataclass(frozen=True)
class LeakFit:
    """Q = Q9.8·(ΔP/9.8)^(1/n)."""

    exponent: float
    """n: 1 for laminar flow, and 2 for turbulent."""
    reference_flow_m3_h: float
    """Q9.8."""
    effective_area_cm2: float
    """αA."""

    def flow_coefficient(self, crack_area_cm2: float) -> float:
        """α, from the measured area of the cracks that leaked."""
        if not crack_area_cm2 > 0:
            raise InputError("The area of the cracks must be above 0 cm².")
        return self.effective_area_cm2 / crack_area_cm2


def fit_leak_test(
    pressures_pa: Sequence[float], flows_m3_h: Sequence[float], temperature_c: float = 20.0
) -> LeakFit:
    """Fit the flows that were measured through a wall at several differences of pressure."""
    if len(pressures_pa) != len(flows_m3_h):
        raise InputError(f"A leak test has {len(pressures_pa)} pressures but {len(flows_m3_h)} flows.")
    if not all(0 < value < math.inf for value in (*pressures_pa, *flows_m3_h)):
        raise InputError("Every pressure and flow of a leak test must be a number above 0.")
    if len(set(pressures_pa)) < 2:
        raise InputError("A leak test needs flows at two or more different pressures.")
    if not -60 <= temperature_c <= 60:
        raise InputError(f"The air of a leak test must be from -60 to 60 °C, not {temperature_c:g}.")
    slope, intercept = np.polyfit(np.log(np.divide(pressures_pa, REFERENCE_PRESSURE)), np.log(flows_m3_h), 1)
    if slope < 0.1:
        raise InputError("The flows of a leak test must grow with the pressure. Check their order.")
    flow = math.exp(intercept)
    return LeakFit(float(1 / slope), flow, 0.627 * math.sqrt(353 / (273 + temperature_c)) * flow)
