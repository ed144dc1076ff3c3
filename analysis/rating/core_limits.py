"""Limits on the strains of the hinges of cores (Sakai, section 6.4)."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from scipy.spatial import ConvexHull

from taishin.analysis.arrays import Floats
from taishin.analysis.idealisation.core_lines import HINGE_SHARE
from taishin.analysis.idealisation.hinges import HingedFrame
from taishin.analysis.materials.bars import STEEL_MODULUS
from taishin.analysis.materials.concrete import cracking_stress, elastic_modulus, strain_at
from taishin.analysis.materials.confinement import limit_strain, plain_peak_strain
from taishin.analysis.members.skeleton import COVER_STRESS_LIMIT
from taishin.analysis.rating.fibre_limits import MomentLoss, fibre_ductility, resultant
from taishin.analysis.sections.core import CoreSection, Leg
from taishin.analysis.solver.model import FaceForces
from taishin.analysis.solver.structure import Structure

CORE_MOMENT_DROP = 0.85
MOST_BAR_STRAIN = 0.01
CORE_DRIFT = 1 / 100

KINDS = 8
CONFINED, UNCONFINED, BUCKLING, STRETCH, YIELD, PULLED, COVER, CRACKING = range(KINDS)
"""The kinds of strain that are watched. The first four are criteria. Bars yield either way, or are pulled."""
CRITERIA = 4


class CoreHinges:
    """Arrays are by the storeys of cores, in the order of the frame's."""

    def __init__(self, hinged: HingedFrame) -> None:
        self.members = np.array(list(hinged.core_sections), np.int64)
        gauges = [_gauges(section) for section in hinged.core_sections.values()]
        most = max((len(rows) for own in gauges for rows in own), default=1)
        self._gauges = np.reshape(
            [[np.resize(rows, (most, 3)) for rows in own] for own in gauges], (-1, KINDS, most, 3)
        )
        self._packed = self._gauges.transpose(0, 3, 2, 1).reshape(-1, 3, most * KINDS).copy()
        self._length = hinged.model.elements["hinge_length"][self.members, None, None]
        # The hinge turns by κ·hp, and at yield the cantilever by a third of its shear span times 2·εy/depth.
        yield_strains = [
            max(leg.boundary.fy if leg.boundary else leg.fabric.fy for leg in own.legs) / STEEL_MODULUS
            for own in hinged.core_sections.values()
        ]
        extents = np.reshape(
            [np.ptp(own.outline, axis=1) for own in hinged.core_sections.values()], (-1, 1, 2)
        )
        self._per_yield = 3 * HINGE_SHARE * extents / (2 * np.reshape(yield_strains, (-1, 1, 1)))
        self.loss = MomentLoss(len(gauges), CORE_MOMENT_DROP)

    def strains(self, inner: Floats) -> Floats:
        """By member and end: the strain at the centroid, and the two curvatures."""
        return np.asarray(inner[self.members, :6].reshape(-1, 2, 3) / self._length)

    def states(self, structure: Structure) -> Floats:
        """By member and end: those three, and then the axial force and the two moments."""
        basic = structure.states["basic"][self.members]
        return np.dstack([self.strains(structure.states["inner"]), basic[:, [[0, 1, 3], [0, 2, 4]]]])

    def uses(self, strains: Floats) -> Floats:
        """By kind, member and end."""
        count, kinds, most, _ = self._gauges.shape
        at_points = (strains @ self._packed).reshape(count, 2, most, kinds)
        return np.asarray(at_points.max(axis=2).transpose(2, 0, 1))

    def limit(self, place: int, kind: int, strain: Floats) -> float | None:
        """The strain that is allowed at the point of one section that is nearest to its limit."""
        rows = self._gauges[place, kind]
        return 1 / abs(float(own)) if (own := rows[np.argmax(rows @ strain), 0]) else None

    def read(self, inner: Floats, forces: FaceForces) -> Floats:
        """As `FibreHinges` does; then the uses of the confined and the unconfined concrete."""
        strains = self.strains(inner)
        uses, curvatures = np.maximum(self.uses(strains), 0.0), strains[..., 1:]
        crushing = np.maximum(uses[CONFINED], uses[UNCONFINED])
        loss = self.loss.read(curvatures, forces.moment[self.members].transpose(0, 2, 1), 2 * crushing)
        ductility = fibre_ductility(uses[PULLED], resultant(curvatures * self._per_yield))
        damage, safety = (
            (uses[YIELD], np.zeros_like(loss), uses[COVER]),
            (loss, uses[BUCKLING], uses[STRETCH]),
        )
        return np.array([*damage, *safety, ductility, uses[CRACKING], uses[CONFINED], uses[UNCONFINED]])

    def commit(self, inner: Floats, forces: FaceForces) -> None:
        self.loss = self.loss.after(
            self.strains(inner)[..., 1:], forces.moment[self.members].transpose(0, 2, 1)
        )


@lru_cache(maxsize=4096)
def _gauges(section: CoreSection) -> list[Floats]:
    """For each kind, rows that turn a section's strains into the uses of its outermost points."""
    alike = defaultdict[tuple[int, float], list[Floats]](list)
    for leg in section.legs:
        for kind, limit, points in _watched(section, leg):
            alike[kind, limit].append(points)
    rows: list[list[Floats]] = [[] for _ in range(KINDS)]
    for (kind, limit), listed in alike.items():
        points = np.hstack(listed).T
        outermost = points[ConvexHull(points).vertices] if len(listed) > 1 else points
        rows[kind].append(np.column_stack([np.ones(len(outermost)), outermost]) / limit)
    return [np.vstack(own) if own else np.zeros((1, 3)) for own in rows]


def _watched(section: CoreSection, leg: Leg) -> Iterator[tuple[int, float, Floats]]:
    """Each kind with a limit, which is negative in tension, and points at which it holds."""
    thickness, fc, *_ = leg.fabric
    modulus, faces = elastic_modulus(fc), leg.corners((0.0, leg.length))
    yield COVER, strain_at(COVER_STRESS_LIMIT, fc, modulus), faces
    yield CRACKING, -cracking_stress(fc) / modulus, faces
    bars = [(leg.corners(web, thickness / 5), leg.fabric.fy) for web in leg.webs]
    for web in leg.webs:
        yield UNCONFINED, plain_peak_strain(fc), leg.corners(web)
    for zone in leg.zones:
        assert leg.boundary is not None
        inside = leg.corners(leg.inside_cover(zone, leg.cover), leg.cover)
        bars.append((inside, leg.boundary.fy))
        yield CONFINED, _limit_strain(section.confined(leg)), inside
        yield BUCKLING, leg.boundary.buckling_strain(thickness, fc), inside
    for points, fy in bars:
        yield STRETCH, -MOST_BAR_STRAIN, points
        yield PULLED, -fy / STEEL_MODULUS, points
        yield from ((YIELD, sign * fy / STEEL_MODULUS, points) for sign in (1, -1))


_limit_strain = lru_cache(maxsize=256)(limit_strain)
