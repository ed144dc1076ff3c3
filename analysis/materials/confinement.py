"""Concrete within hoops: Sakai's formulas (chapters 4 to 6), and the model of Mander, Priestley and Park."""

import math
from dataclasses import dataclass

from scipy.optimize import brentq

from taishin.analysis.materials.concrete import POPOVICS, POWER_CURVE, Curve, elastic_modulus, popovics_curve

STRONGEST_CONCRETE = 120.0
STRONGEST_HOOPS = 1300.0
"""The range of Sakai's tests. Beyond it, his reductions are those at its edge."""
STRONGEST_FOR_MANDER = 60.0
"""Ours. That model takes every hoop to yield, which in stronger concrete they do not."""
WIDEST_PITCH = 1 / 1.24
"""S/D, from which hoops add no strength."""
LEAST_FALLING_SLOPE = 1500.0
"""Ours. The formula for Eo gives this at 17 MPa, and nothing at 13.7."""
PRISM_HEIGHT = 400.0
STRESS_LIMIT = 0.85
"""Of its strength: confined concrete has failed once it has fallen to this."""
SQUATTEST = 1.0
"""Ours: the least H/D that counts, since the gain would grow without end."""
BUCKLING_AT_A_CORNER, BUCKLING_MID_SIDE = 0.9, 0.18


@dataclass(frozen=True)
class Confinement:
    ratio: float
    """ps: the area of the legs that a cut crosses, over S·D."""
    fy: float
    """σsy."""
    pitch_ratio: float
    """S/D."""
    ties: int | None = 0
    """n, the cross-ties each way; None for circular hoops."""

    @property
    def stress(self) -> float:
        """ps·σsy."""
        return self.ratio * self.fy

    def shape_factor(self, each_tie: float, untied: float) -> float:
        """α."""
        return 1.0 if self.ties is None else min(each_tie * self.ties + untied, 1.0)


def plain_peak_strain(fc: float) -> float:
    """εo."""
    return 0.93e-3 * math.pow(fc, 0.25)


def plain_falling_slope(fc: float) -> float:
    """Eo."""
    return max(9800 * (0.0439 * fc - 0.6), LEAST_FALLING_SLOPE)


def confining_pressure(fc: float, hoops: Confinement) -> float:
    """p′. Strong hoops in strong concrete do not yield by its peak, and κF takes that off."""
    a2 = 4 - _in_the_high_range(fc) / 30
    beyond = hoops.fy / 200 - a2
    yielding = 1 - math.exp(-100 * hoops.ratio * (1 / beyond**2 + a2)) if beyond > 0 else 1.0
    return hoops.shape_factor(0.175, 0.5) * yielding * hoops.stress * max(1 - 1.24 * hoops.pitch_ratio, 0.0)


def confined_strength(fc: float, hoops: Confinement) -> float:
    """Fcf (section 4.2.4, eq. A1)."""
    return fc + 4.41 * confining_pressure(fc, hoops)


def confined_peak_strain(fc: float, hoops: Confinement, plain: float | None = None) -> float:
    """εcf (eq. A2). `plain` is a measured εo."""
    yielding = 1 - math.exp(-100 * hoops.ratio * (12.5 - _in_the_high_range(fc) / 10))
    gain = (10 / fc) ** 2 * 9.8 * hoops.stress * max(1 - 1.11 * hoops.pitch_ratio, 0.0)
    return (plain or plain_peak_strain(fc)) * (1 + hoops.shape_factor(0.2, 0.4) * yielding * gain)


def confined_falling_slope(fc: float, hoops: Confinement) -> float:
    """Ecf, over the whole height of a test prism (eq. A3)."""
    gain = (20 / fc) ** 2 * 9.8 * hoops.stress / (2 * hoops.pitch_ratio + 1)
    return plain_falling_slope(fc) / (
        1 + hoops.shape_factor(0.25, 0.3) * (4 - 180 / _in_the_high_range(fc)) * gain
    )


def damage_length(fc: float, hoops: Confinement) -> float:
    """Lp (eq. 5-1)."""
    return 1644 * math.pow(confining_pressure(fc, hoops) / fc, 0.647)


def localisation(fc: float, hoops: Confinement) -> float:
    """η: the strain within Lp over that of the whole prism, where the stress is at its limit (eq. 5-2).

    Hoops that confine nothing would give no length at all, so Lp is at least a quarter of the prism (ours).
    """
    peak, drop = confined_peak_strain(fc, hoops), (1 - STRESS_LIMIT) * confined_strength(fc, hoops)
    mean, unloaded = peak + drop / confined_falling_slope(fc, hoops), peak - drop / elastic_modulus(fc)
    gathering = PRISM_HEIGHT / min(max(damage_length(fc, hoops), PRISM_HEIGHT / 4), PRISM_HEIGHT)
    return (unloaded + gathering * (mean - unloaded)) / mean


def sakai_curve(fc: float, hoops: Confinement) -> Curve:
    strength, peak, exponent = confined_strength(fc, hoops), confined_peak_strain(fc, hoops), 2.0
    if strength > fc and peak > plain_peak_strain(fc):
        exponent = max(math.log(1 - fc / strength) / math.log(1 - plain_peak_strain(fc) / peak), 2.0)
    falling = confined_falling_slope(fc, hoops) / localisation(fc, hoops)
    return Curve(strength, peak, falling, exponent, POWER_CURVE)


def unconfined_curve(fc: float, squatness: float = 2.0) -> Curve:
    """Of a compression zone with this H/D. A footing holds a squat one together (eq. 5-10)."""
    ratio = min(max(squatness, SQUATTEST), 2.0)
    return Curve(
        fc * math.pow(2 / ratio, 0.4),
        plain_peak_strain(fc) * math.pow(2 / ratio, 0.6),
        plain_falling_slope(fc) * math.pow(3, ratio - 2),
    )


def mander_strength(fc: float, pressure: float) -> float:
    """Under an effective pressure that is the same each way (as Sakai gives it, section 4.4)."""
    share = min(pressure / fc, 0.3)
    return fc * (2.254 * math.sqrt(1 + 7.94 * share) - 2 * share - 1.254)


def mander_curve(fc: float, hoops: Confinement) -> Curve:
    """Of a square core whose bars are held at its corners and by its cross-ties, or of a round one."""
    between_hoops = max(1 - hoops.pitch_ratio / 2, 0.0) ** 2
    between_bars = 1.0 if hoops.ties is None else 1 - 2 / (3 * (hoops.ties + 1))
    strength = mander_strength(fc, between_hoops * between_bars * hoops.stress)
    peak, modulus = plain_peak_strain(fc) * (1 + 5 * (strength / fc - 1)), elastic_modulus(fc)
    return Curve(strength, peak, 0.0, modulus / max(modulus - strength / peak, 0.05 * modulus), POPOVICS)


def limit_strain(curve: Curve) -> float:
    """At which the stress has fallen to its limit."""
    if curve.law != POPOVICS:
        return curve.peak + (1 - STRESS_LIMIT) * curve.strength / curve.falling

    def excess(strain: float) -> float:
        return popovics_curve(strain, 1.0, curve.peak, curve.exponent)[0] - STRESS_LIMIT

    never = 0.1
    return never if excess(never) > 0 else float(brentq(excess, min(curve.peak, never / 2), never))


def compressed_buckling_strain(fc: float, hoops: Confinement, position: float) -> float:
    """Of a bar in compression (eq. 6-1). `position` is its factor f."""
    gain = max(3.6 - 4.8 * hoops.pitch_ratio, 0.0) * max(110 / fc - 1, 0.0) * (600 / hoops.fy + 0.5)
    return plain_peak_strain(fc) + position * gain * 1e-4 * hoops.stress**2


def _in_the_high_range(fc: float) -> float:
    """The reductions are constant up to 60 MPa, and go on from there as formulas in Fo."""
    return min(max(fc, 60.0), STRONGEST_CONCRETE)
