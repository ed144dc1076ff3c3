"""Concrete: its constants, and Hognestad's law with unloading. Compression is positive."""

import math

from taishin.analysis.compiled import kernel

POISSON_RATIO = 0.2
PLAIN_UNIT_WEIGHT_KN_M3 = 23.0

CRUSHING_STRAIN = 0.0038
"""Where Hognestad's falling line passes 0.85 fc."""
RESIDUAL_STRENGTH = 0.2
"""The share of fc that crushed concrete keeps (ours)."""
TENSION_SOFTENING = 0.25
"""After cracking, tension falls at this share of Ec (ours). A sheer drop would hang on the step size, and a
slow one would add to the yield moment of a lightly reinforced section."""


def elastic_modulus(fc: float) -> float:
    """Ec of ordinary concrete (practice)."""
    return 33_500 * (PLAIN_UNIT_WEIGHT_KN_M3 / 24) ** 2 * math.cbrt(fc / 60)


def shear_modulus(modulus: float) -> float:
    return modulus / (2 * (1 + POISSON_RATIO))


def cracking_stress(fc: float) -> float:
    """Tensile strength in bending (Yoon 2018, section 3.2)."""
    return 0.56 * math.sqrt(fc)


def peak_strain(fc: float, modulus: float) -> float:
    """Of Hognestad's parabola, which starts at the slope Ec."""
    return 2 * fc / modulus


def strain_at(share_of_fc: float, fc: float, modulus: float) -> float:
    """Where the parabola reaches this share of the strength."""
    return peak_strain(fc, modulus) * (1 - math.sqrt(1 - share_of_fc))


def falling_slope(fc: float, modulus: float) -> float:
    """Of the line after the peak. Strong concrete peaks near the crushing strain, so the run has a floor."""
    return 0.15 * fc / max(CRUSHING_STRAIN - peak_strain(fc, modulus), 0.001)


@kernel
def concrete_stress(
    strain: float, plastic: float, secant: float, modulus: float, fc: float, falling: float, ft: float
) -> tuple[float, float]:
    """Stress and tangent of a fibre whose history is its plastic strain and its secant in tension."""
    peak = 2 * fc / modulus
    if strain < peak:
        envelope, slope = modulus * strain * (1 - 0.5 * strain / peak), modulus * (1 - strain / peak)
    else:
        envelope, slope = fc - falling * (strain - peak), -falling
        if envelope < RESIDUAL_STRENGTH * fc:
            envelope, slope = RESIDUAL_STRENGTH * fc, 0.0
    elastic = strain - plastic
    if elastic > 0:
        return (modulus * elastic, modulus) if modulus * elastic < envelope else (envelope, slope)
    tension = ft + TENSION_SOFTENING * (ft + modulus * elastic)
    if -secant * elastic <= tension:
        return secant * elastic, secant
    return (-tension, -TENSION_SOFTENING * modulus) if tension > 0 else (0.0, 0.0)
