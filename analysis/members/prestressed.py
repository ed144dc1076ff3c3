"""The formulas for prestressed members (PCaPC, section 4)."""

from dataclasses import dataclass

from taishin.analysis.materials.concrete import cracking_stress, elastic_modulus, shear_modulus
from taishin.analysis.sections.tendons import TENDON_MODULUS, TENDON_WEIGHT, Prestress

MOST_STEEL_INDEX = 0.5
"""Ours. With a greater q the tendons do not yield before the concrete crushes, as Mu takes them to."""
MOST_DUCTILITY = 4.0
LEAST_SECANT_SHARE = 0.05
"""Ours, of (d/D)². The formula for a squat member gives nothing at a/D = 0.5."""
BEAM_SHEAR_FACTOR, COLUMN_SHEAR_FACTOR = 1.0, 1.2


@dataclass(frozen=True)
class PrestressedSection:
    """A rectangle, bent one way."""

    width: float
    depth: float
    fc: float
    tendons: Prestress
    to_tendons: float
    """d, from the compressed face to the centroid of them all."""
    axial: float = 0.0

    @property
    def area(self) -> float:
        return self.width * self.depth

    @property
    def cracking_moment(self) -> float:
        """Mc. Tendons off the middle add their own moment (ours, from equilibrium)."""
        stress = cracking_stress(self.fc) + (self.axial + self.tendons.force) / self.area
        return stress * self.area * self.depth / 6 + self.tendons.force * (self.to_tendons - self.depth / 2)

    @property
    def steel_index(self) -> float:
        """q."""
        return (self.axial + self.tendons.area * self.tendons.fy) / (self.width * self.to_tendons * self.fc)

    @property
    def ultimate_moment(self) -> float:
        """Mu. It has its greatest value at q = 1, and is given no more for more steel."""
        block = self.width * self.to_tendons * self.fc
        q, pull = min(self.steel_index, 1.0), min(self.tendons.area * self.tendons.fy, block - self.axial)
        return pull * (1 - q / 2) * self.to_tendons + (self.depth - q * self.to_tendons) * self.axial / 2

    def first_stiffness(self, shear_span: float, shear_factor: float, inertia: float | None = None) -> float:
        """KE: the moment at the face over the rotation of the shear span."""
        modulus, inertia = elastic_modulus(self.fc), inertia or self.area * self.depth**2 / 12
        in_shear = shear_factor / (shear_modulus(modulus) * self.area)
        return shear_span / (shear_span**2 / (3 * modulus * inertia) + in_shear)

    def secant_ratio(self, shear_span: float) -> float:
        """αy: the stiffness at yield over the first."""
        slenderness, axial = (
            shear_span / self.depth,
            (self.axial + self.tendons.force) / (self.area * self.fc),
        )
        steel = TENDON_MODULUS / elastic_modulus(self.fc) * TENDON_WEIGHT * self.tendons.area / self.area
        share = (
            0.043 + 1.64 * steel + 0.043 * slenderness + 0.325 * axial
            if slenderness > 2
            else -0.0836 + 0.159 * slenderness + 0.169 * axial
        )
        return max(share, LEAST_SECANT_SHARE) * (self.to_tendons / self.depth) ** 2

    def yield_rotation(self, shear_span: float, shear_factor: float, inertia: float | None = None) -> float:
        stiffness = self.secant_ratio(shear_span) * self.first_stiffness(shear_span, shear_factor, inertia)
        return self.ultimate_moment / stiffness
