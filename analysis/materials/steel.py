"""Bars in a fibre section: bilinear, with kinematic hardening."""

from taishin.analysis.compiled import kernel

HARDENING = 0.001
"""Of Es, after yield (Yoon 2018, section 4.3.1)."""
RUPTURE_STRAIN = 0.075
"""Ours: the least uniform elongation of seismic bars, class C of EN 1992-1-1."""


@kernel
def steel_stress(strain: float, plastic: float, modulus: float, fy: float) -> tuple[float, float]:
    """Stress and tangent of a fibre whose history is its plastic strain."""
    elastic = modulus * (strain - plastic)
    centre, reach = HARDENING * modulus * strain, (1 - HARDENING) * fy
    if abs(elastic - centre) <= reach:
        return elastic, modulus
    return (centre + reach if elastic > centre else centre - reach), HARDENING * modulus
