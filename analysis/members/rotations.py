"""The moments and rotations that mark out a hinge (Yoon 2018, sections 4.2, 4.3 and 8.2.1).

A rotation is that of the chord over the shear span, from the face to the point of zero moment.
"""

import math
from typing import NamedTuple

from taishin.analysis.materials.concrete import cracking_stress

ALLOWED_RESIDUAL_CRACK = 0.2


class Trilinear(NamedTuple):
    cracking_moment: float
    cracking_rotation: float
    yield_moment: float
    yield_rotation: float

    @property
    def cracked_stiffness(self) -> float:
        return (self.yield_moment - self.cracking_moment) / (self.yield_rotation - self.cracking_rotation)

    def rotation_at(self, moment: float) -> float:
        """For a moment short of yield."""
        if moment <= self.cracking_moment:
            return self.cracking_rotation * moment / self.cracking_moment
        return self.cracking_rotation + (moment - self.cracking_moment) / self.cracked_stiffness


def cracking_moment(fc: float, section_modulus: float, axial: float = 0.0, depth: float = 0.0) -> float:
    """Mc, with a section modulus that counts the bars (eq. 4.2.6)."""
    return cracking_stress(fc) * section_modulus + axial * depth / 6


def cracking_rotation(fc: float, modulus: float, to_tension_face: float, shear_span: float) -> float:
    """Rc (eq. 4.2.7). In a rectangle the tension face is D/2 from the centroid."""
    return shear_span * cracking_stress(fc) / modulus / to_tension_face / 3


def stiffened_share(unstiffened: float, stiffening: float) -> float:
    """What is left of a shear span's elastic rotation when all but this share of it is made stiffer."""
    return 1 - (1 - unstiffened) ** 3 * (1 - 1 / stiffening)


def bending_rotation(
    yield_curvature: float, shear_span: float, hinge_length: float = 0.0, stiffening: float = 1.0
) -> float:
    """Rf (eq. 4.2.5, corrected). Beyond its hinge, the member is `stiffening` times as stiff."""
    k = hinge_length / shear_span
    return (k * (1 - k / 2) + (1 - k) ** 3 / (3 * stiffening)) * shear_span * yield_curvature


def pull_out_slip(
    top_bars: bool,
    fy: float,
    yield_strain: float,
    diameter: float,
    fc: float,
    joint_depth: float,
    ratio: float,
) -> float:
    """ΔSy out of the joint at yield (eq. 8.2.2 to 8.2.4); `ratio` is compression over tension steel."""
    a, b = (0.798, 0.733) if top_bars else (0.696, 0.463)
    bond_stress = (1 + min(ratio, 1.0)) / 4 * fy * diameter / joint_depth
    return (a * bond_stress / math.cbrt(fc) ** 2 + b) * yield_strain * joint_depth / 2


def strain_shift_slip(yield_strain: float, hinge_length: float, shear_span: float) -> float:
    """The stretch of the bars that inclined cracks add at yield: Rb times dn (eq. 4.2.4)."""
    hinge_length = min(hinge_length, shear_span)
    return (
        yield_strain
        * hinge_length
        / 2
        * (3 * shear_span - hinge_length)
        / (6 * shear_span - 3 * hinge_length)
    )


def residual_rotation(depth: float, cracks: int = 2, scale: float = 1.0) -> float:
    """Rr, which leaves the allowed crack (eq. 4.2.8). `scale` is that of a test model, such as 1/3."""
    return cracks * ALLOWED_RESIDUAL_CRACK * math.pow(scale, 0.6) / (0.8 * depth)


def rotation_leaving(residual: float, hinge: Trilinear) -> float:
    """The peak rotation from which the hinge unloads to this one (eq. 4.2.12, corrected). It is infinite if
    yield comes first."""
    mc, rc, k2 = hinge.cracking_moment, hinge.cracking_rotation, hinge.cracked_stiffness
    denominator = mc - k2 * (rc + residual)
    if denominator <= 0:
        return math.inf
    peak = (mc * (rc + 2 * residual) - k2 * rc * (rc + residual)) / denominator
    return peak if peak <= hinge.yield_rotation else math.inf


def hinge_rotation(bar_strain: float, lever_arm: float, depth: float) -> float:
    """Over a hinge D/2 long, with this strain in the tension bars and none in the others (section 4.3.3)."""
    return bar_strain / lever_arm * depth / 2


def joint_rotation(bar_strain: float, yield_strain: float, lever_arm: float, joint_depth: float) -> float:
    """From a bar strain that falls to εy at the middle of the joint and to εy/2 at its far face."""
    near, far = (bar_strain + yield_strain) / 2, 0.75 * yield_strain
    return (near + far) * joint_depth / 2 / lever_arm
