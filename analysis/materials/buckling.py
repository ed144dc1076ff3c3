"""Buckling of a bar that was stretched and is then pushed back (Yoon 2018, section 4.3)."""

import math
from functools import lru_cache

from scipy.optimize import brentq

from taishin.analysis.materials.bars import STEEL_MODULUS
from taishin.analysis.materials.steel import HARDENING, RUPTURE_STRAIN


def reduced_modulus(modulus: float, tangent: float) -> float:
    """Double modulus of a circular bar, one side of which unloads as it bends."""

    def moments(angle: float) -> tuple[float, float]:
        """First and second, about its chord, of a segment of the unit circle with this half angle."""
        sin, cos = math.sin(angle), math.cos(angle)
        area, first = angle - sin * cos, 2 * sin**3 / 3
        second = (angle - math.sin(4 * angle) / 4) / 4
        return first - area * cos, second - 2 * first * cos + area * cos**2

    unloading = brentq(lambda a: modulus * moments(a)[0] - tangent * moments(math.pi - a)[0], 0, math.pi)
    return (modulus * moments(unloading)[1] + tangent * moments(math.pi - unloading)[1]) / (math.pi / 4)


def state_back_at_zero(strain: float, fy: float, modulus: float) -> tuple[float, float]:
    """Compression and tangent at zero strain, on the Menegotto-Pinto curve from `strain` (eq. 4.3.3)."""
    plastic = max(strain - fy / modulus, 0.0)
    roundness = 20 - 18.5 * plastic / (1.5e-4 + plastic)
    reversed_by = strain * modulus / (2 * fy)
    rounding = 1 + reversed_by**roundness
    drop = 2 * fy * reversed_by * (HARDENING + (1 - HARDENING) / rounding ** (1 / roundness))
    tangent = modulus * (HARDENING + (1 - HARDENING) / rounding ** (1 + 1 / roundness))
    return drop - (fy + HARDENING * modulus * plastic), tangent


def euler_stress(diameter: float, hoop_pitch: float, modulus: float) -> float:
    """4π²·I·E/(s²·A) of a bar fixed at two hoops (eq. 4.3.1)."""
    return (math.pi * diameter / (2 * hoop_pitch)) ** 2 * modulus


@lru_cache(maxsize=1024)
def buckling_strain(diameter: float, fy: float, hoop_pitch: float, modulus: float = STEEL_MODULUS) -> float:
    """The tensile strain after which the bar buckles on its way back; twice the rupture strain at most."""

    def margin(strain: float) -> float:
        stress, tangent = state_back_at_zero(strain, fy, modulus)
        return euler_stress(diameter, hoop_pitch, reduced_modulus(modulus, tangent)) - stress

    never = 2 * RUPTURE_STRAIN
    return never if margin(never) > 0 else float(brentq(margin, fy / modulus, never))
