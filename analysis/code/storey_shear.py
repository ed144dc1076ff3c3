"""The storey shears that the Building Standard Law asks for (practice)."""

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.code.spectrum import VERY_RARE_PLATEAU, very_rare_demand
from taishin.analysis.criteria import Site

DESIGN_COEFFICIENT = 0.2
"""C0 of allowable-stress design."""
LEAST_STIFFNESS_RATIO = 0.6
MOST_ECCENTRICITY_RATIO = 0.15
_CORNER_PERIOD = {1: 0.4, 2: 0.6, 3: 0.8}


def design_period(height: float) -> float:
    """In seconds, of a concrete building this many mm high."""
    return 0.02 * height / 1000


def shear_distribution(share_above: Floats | float, period: float) -> Floats:
    """Ai, from the share of the whole weight that a storey carries."""
    return np.asarray(1 + (1 / np.sqrt(share_above) - share_above) * 2 * period / (1 + 3 * period))


def vibration_factor(period: float, soil: int) -> float:
    """Rt."""
    corner = _CORNER_PERIOD[soil]
    if period < corner:
        return 1.0
    return 1 - 0.2 * (period / corner - 1) ** 2 if period < 2 * corner else 1.6 * corner / period


def sum_from_top(by_floor: Floats) -> Floats:
    return np.cumsum(by_floor[::-1], axis=0)[::-1]


def elastic_storey_shears(heights: Floats, weights: Floats, site: Site) -> Floats:
    """Z·Rt·Ai·W: the shears for a coefficient of 1."""
    above, period = sum_from_top(weights), design_period(float(heights.sum()))
    return _base_coefficient(period, site) * shear_distribution(above / above[0], period) * above


def _base_coefficient(period: float, site: Site) -> float:
    """Z·Rt. With a site's own spectra, it is their share of the Japanese plateau (ours). Like Rt, it takes
    nothing off for a period that is short of the peak."""
    if site.spectra:
        later = (own for own in site.spectra.periods if own > period)
        return max(very_rare_demand(own, site) for own in (period, *later)) / VERY_RARE_PLATEAU
    return site.zone * vibration_factor(period, site.soil)


def floor_forces(storey_shears: Floats) -> Floats:
    return -np.diff(storey_shears, append=0.0)


def shape_factor(stiffness_ratio: Floats, eccentricity_ratio: Floats) -> Floats:
    """Fes, the penalty on a soft or an eccentric storey."""
    softness = np.maximum(2 - stiffness_ratio / LEAST_STIFFNESS_RATIO, 1.0)
    return np.asarray(softness * np.interp(eccentricity_ratio, (MOST_ECCENTRICITY_RATIO, 0.3), (1.0, 1.5)))
