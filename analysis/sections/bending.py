"""Section analysis: the states of a cracked section bent one way under a given axial force."""

from typing import NamedTuple

from taishin.analysis.arrays import Floats, Records
from taishin.analysis.compiled import kernel
from taishin.analysis.sections.fibres import FibreSection, section_response, tabulate

ULTIMATE_STRAIN = 0.003
"""A section whose concrete reaches this before its bars yield is at its strength there (practice)."""


class State(NamedTuple):
    moment: float
    curvature: float
    neutral_axis: float
    """Its distance from the compressed face."""


class Bending:
    """A section bent along its depth (plane 0) or its width (plane 1), with no tension in the concrete.

    The face at `sign` times `face` is compressed, and the main tension bars lie `depth` from that face.
    """

    def __init__(self, section: FibreSection, plane: int, sign: int, face: float, depth: float) -> None:
        self._patches, self._fibres = tabulate([section])
        self._patches["ft"] = 0.0
        self._direction = (float(sign), 0.0) if plane == 0 else (0.0, float(sign))
        self.face, self.depth = face, depth

    def at_face_strain(self, strain: float, axial: float = 0.0) -> State:
        thinnest_compression = 0.002 * self.depth
        return self._balance(self.face, strain, axial, strain / thinnest_compression, 0.0)

    def at_yield(self, yield_strain: float, axial: float = 0.0) -> State:
        """First yield of the tension bars, or the concrete's ultimate strain if that comes first."""
        ultimate = self.at_face_strain(ULTIMATE_STRAIN, axial)
        if ultimate.curvature * self.depth - ULTIMATE_STRAIN <= yield_strain:
            return ultimate
        most = (yield_strain + ULTIMATE_STRAIN) / self.depth
        return self._balance(self.face - self.depth, -yield_strain, axial, 0.0, most)

    def _balance(
        self, pivot: float, strain: float, axial: float, too_light: float, too_heavy: float
    ) -> State:
        along_y, along_z = self._direction
        moment, curvature = _bisect_curvature(
            self._patches, self._fibres, along_y, along_z, pivot, strain, float(axial), too_light, too_heavy
        )
        return State(moment, curvature, self.face - pivot + strain / curvature)


@kernel
def _bisect_curvature(
    patches: Records,
    fibres: Floats,
    along_y: float,
    along_z: float,
    pivot: float,
    strain: float,
    axial: float,
    too_light: float,
    too_heavy: float,
) -> tuple[float, float]:
    """Turn the plane of strain about the pivot until the section carries the axial force."""
    moment = curvature = 0.0
    for _ in range(32):
        curvature = 0.5 * (too_light + too_heavy)
        centre = strain - curvature * pivot
        forces = section_response(patches, fibres, centre, curvature * along_y, curvature * along_z)
        moment = forces[1] * along_y + forces[2] * along_z
        if forces[0] > axial:
            too_heavy = curvature
        else:
            too_light = curvature
    return moment, curvature
