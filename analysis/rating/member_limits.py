"""How near each end of each member is to each cause of a limit. A use of 1 is the limit."""

import copy
import math
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import Bools, Floats, Ints
from taishin.analysis.assessment import Cause
from taishin.analysis.building import Beam
from taishin.analysis.idealisation.hinges import HingedFrame, beam_section
from taishin.analysis.materials.bars import STEEL_MODULUS
from taishin.analysis.members.batch import Batch
from taishin.analysis.members.line import IN_SPAN
from taishin.analysis.rating.core_limits import CoreHinges
from taishin.analysis.rating.fibre_limits import FibreHinges
from taishin.analysis.rating.punching import Punching
from taishin.analysis.rating.shear_limits import LineShear, PierShear
from taishin.analysis.sections.beam import HOGGING, SAGGING
from taishin.analysis.solver.model import FaceForces
from taishin.analysis.solver.structure import Structure

DAMAGE_CAUSES: tuple[Cause, ...] = ("bar_yield", "residual_crack", "cover_concrete", "hoop_yield")
SAFETY_CAUSES: tuple[Cause, ...] = (
    "moment_drop",
    "bar_buckling",
    "bar_rupture",
    "confined_concrete",
    "unconfined_concrete",
    "punching",
    "wall_drift",
    "shear_failure",
    "shear_after_yield",
)
AT_LIMIT = 0.995
"""Members this near a limit when another reaches it are its equals, and are shown so."""

_DAMAGE, _SAFETY, _DUCTILITY, _CRACKING, _CRUSHING, _ROWS = slice(3), slice(3, 6), 6, 7, slice(8, 10), 10
"""The rows of uses that hinges give. Only those of cores give the two of crushing."""
_OF_TENDONS: dict[Cause, Cause] = {"bar_yield": "tendon_yield", "bar_rupture": "tendon_rupture"}
_OF_CORES: dict[Cause, Cause] = {"bar_rupture": "bar_strain"}


def worst_cause(hinged: HingedFrame, member: int, uses: Floats) -> Cause:
    """From one member's uses of damage or of safety, by cause."""
    cause = (DAMAGE_CAUSES if len(uses) == len(DAMAGE_CAUSES) else SAFETY_CAUSES)[int(uses.argmax())]
    has_only_tendons = member in hinged.prestress and member < len(hinged.sections)
    return (_OF_CORES if member in hinged.core_sections else _OF_TENDONS if has_only_tendons else {}).get(
        cause, cause
    )


class Uses(NamedTuple):
    """The last two axes are the member and its end."""

    damage: Floats
    safety: Floats
    """Both by cause first, and both 0 for a member that sets no limit."""
    ductility: Floats
    cracking: Floats
    failure: Floats
    """The largest use of safety, whether it sets a limit or not."""

    def at_least(self, other: "Uses") -> "Uses":
        return Uses(*(np.maximum(mine, theirs) for mine, theirs in zip(self, other, strict=True)))


def hinge_states(uses: Uses) -> Ints:
    """An index into `HINGE_STATES`, by member and end."""
    reached = (uses.cracking, uses.damage.max(axis=0), uses.ductility, uses.failure)
    return np.asarray(np.max([state * (use >= AT_LIMIT) for state, use in enumerate(reached, 1)], axis=0))


class MemberLimits:
    """Follows one structure through one push or one motion. It starts from the forces that gravity gives."""

    def __init__(self, hinged: HingedFrame, loaded: Structure) -> None:
        self.cores, self._hinges = CoreHinges(hinged), list[FibreHinges | CoreHinges]()
        if hinged.building.columns or hinged.pier_sections:
            self._hinges.append(FibreHinges(hinged, loaded.face_forces().axial))
        if hinged.core_sections:
            self._hinges.append(self.cores)
        self._at_rest, self._is_cyclic = [own.loss for own in self._hinges], False
        self._beams, self._shear, self._piers = _BeamHinges(hinged), LineShear(hinged), PierShear(hinged)
        self.punching = Punching(hinged, loaded)
        self._struts = np.array(list(hinged.struts), np.int64)
        self._capacities = np.array([own.drift_capacity for own in hinged.struts.values()])
        self._counts = np.array(hinged.frame.sets_limits)[:, None]
        shape = (len(self._counts), 2)
        self.worst = Uses(
            *(
                np.zeros((*causes, *shape))
                for causes in ((len(DAMAGE_CAUSES),), (len(SAFETY_CAUSES),), (), (), ())
            )
        )
        """Over the committed states so far."""
        self._failed: Bools = np.zeros(shape[0], np.bool_)
        self.commit(loaded, self.read(loaded))

    def fork(self, is_cyclic: bool = False) -> "MemberLimits":
        """In cycles, the moment of a fibre hinge rises and falls with its axial force and with the way that
        it bends, so a fall is not taken for a failure."""
        twin = copy.copy(self)
        twin._hinges, twin._is_cyclic = [copy.copy(own) for own in self._hinges], is_cyclic
        for hinges, unbent in zip(twin._hinges, self._at_rest, strict=True) if is_cyclic else ():
            hinges.loss = unbent
        return twin

    def read(self, structure: Structure) -> Uses:
        forces, inner = structure.face_forces(), structure.states["inner"]
        bending, (hoops, shear) = np.zeros((_ROWS, len(self._counts), 2)), np.zeros((2, len(self._counts), 2))
        for hinges in (*self._hinges, self._beams):
            found = hinges.read(inner, forces)
            bending[: len(found), hinges.members] = found
        ductility = np.maximum(bending[_DUCTILITY], self.worst.ductility).max(axis=1, keepdims=True)
        lines, piers = self._shear.members, self._piers.members
        hoops[lines], shear[lines] = self._shear.read(forces)
        shear[lines] *= ~self._failed[lines, None] / self._shear.degradation(ductility[lines])
        if len(piers):
            hoops[piers], shear[piers], cracking = self._piers.read(inner, forces)
            bending[_CRACKING, piers] = np.maximum(bending[_CRACKING, piers], cracking)
        damage = np.array([*bending[_DAMAGE], hoops])
        punching, drift = np.zeros((2, *shear.shape))
        # The turn of a wall's chord from its foot is its drift, without the tilt of the storeys below.
        drift[self._struts, 0] = np.abs(structure.states["deformation"][self._struts, 1]) / self._capacities
        punching[self.punching.members, 1] = self.punching.read(structure)
        safety = np.array(
            [
                *bending[_SAFETY],
                *bending[_CRUSHING],
                punching,
                drift,
                shear * (ductility < 1),
                shear * (ductility >= 1),
            ]
        )
        return Uses(
            damage * self._counts,
            safety * self._counts,
            bending[_DUCTILITY],
            bending[_CRACKING],
            safety.max(axis=0),
        )

    def commit(self, structure: Structure, uses: Uses) -> None:
        """Take in a committed state, and let the members that have failed in shear give way."""
        self.worst = self.worst.at_least(uses)
        for hinges in () if self._is_cyclic else self._hinges:
            hinges.commit(structure.states["inner"], structure.face_forces())
        failing = np.where(self._counts, uses.safety[-2:].max(axis=0), uses.failure).max(axis=1) >= 1
        for member in np.flatnonzero(failing & ~self._failed):
            structure.fail_in_shear(int(member))
        self._failed = self._failed | failing


class _BeamHinges:
    """Limits on the rotations of the springs."""

    def __init__(self, hinged: HingedFrame) -> None:
        self.members = np.array(list(hinged.skeletons), np.int64)
        limits, series, span_strength = [], [], []
        for index, ends in hinged.skeletons.items():
            line = hinged.model.lines[index]
            limits.append([[side.rotations for side in end] for end in ends])
            series.append([spring.series for spring in line.bending_springs or ()])
            span_strength.append(_span_strength(hinged, index))
        self._limits = np.reshape(limits, (-1, 2, 2, _CRACKING + 1)).transpose(2, 3, 0, 1)
        self._series = np.reshape(series, (-1, 2))
        self._free = Batch([hinged.model.lines[index] for index in hinged.skeletons]).sag_between_faces()
        self._span_strength = np.array(span_strength)

    def read(self, inner: Floats, forces: FaceForces) -> Floats:
        moment = forces.moment[self.members, 0]
        rotation = inner[self.members, :2] + self._series * moment
        uses: Floats = np.maximum(rotation / self._limits[SAGGING], -rotation / self._limits[HOGGING])
        in_span = (self._free + moment @ np.array([1 - IN_SPAN, IN_SPAN]))[:, 1:-1].max(axis=1)
        nearer_end = moment == moment.max(axis=1, keepdims=True)
        uses[0] = np.maximum(uses[0], nearer_end * (in_span / self._span_strength)[:, None])
        return uses


def _span_strength(hinged: HingedFrame, index: int) -> float:
    """Assumed bars are those at the faces. The span would have been given what it needs, as it would by
    tendons that are draped."""
    beam = hinged.building.members[index]
    assert isinstance(beam, Beam)
    if beam.tendons and (beam.tendons.depths or beam.tendons.source == "assumed"):
        return math.inf
    if beam.bottom_in_span and not beam.tendons:
        section = beam_section(beam, hinged.frame.flanges[index], None)
        if not any(end.fins for end in hinged.beam_ends[index]):
            return section.bending[SAGGING].at_yield(section.fy / STEEL_MODULUS).moment
    if not beam.tendons and any(end.bottom.source == "assumed" for end in hinged.beam_ends[index]):
        return math.inf
    return max(end[SAGGING].trilinear.yield_moment for end in hinged.skeletons[index])
