"""How near each end of each member is to each cause of a limit. A use of 1 is the limit."""

import copy
import math
from collections.abc import Sequence
from dataclasses import astuple
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import Bools, Floats
from taishin.analysis.assessment import Cause
from taishin.analysis.building import Circle
from taishin.analysis.idealisation.hinges import HingedFrame, skeletons
from taishin.analysis.materials.bars import STEEL_MODULUS
from taishin.analysis.materials.buckling import buckling_strain
from taishin.analysis.materials.concrete import CRUSHING_STRAIN, cracking_stress, strain_at
from taishin.analysis.materials.steel import RUPTURE_STRAIN
from taishin.analysis.members.line import IN_SPAN
from taishin.analysis.members.skeleton import COVER_STRESS_LIMIT, MOMENT_DROP_LIMIT, column_yield_rotation
from taishin.analysis.members.strength import ShearSection, shear_degradation
from taishin.analysis.sections.beam import HOGGING, SAGGING, BeamSection
from taishin.analysis.sections.column import ColumnSection
from taishin.analysis.solver.model import FaceForces
from taishin.analysis.solver.structure import Structure

DAMAGE_CAUSES: tuple[Cause, ...] = ("bar_yield", "residual_crack", "cover_concrete", "hoop_yield")
SAFETY_CAUSES: tuple[Cause, ...] = (
    "moment_drop",
    "bar_buckling",
    "bar_rupture",
    "shear_failure",
    "shear_after_yield",
)

STILL_BENDING = 0.98
"""A hinge at this share of its largest curvature is not unloading, so a fall in its moment is a loss."""


class Uses(NamedTuple):
    """The last two axes are the member and its end."""

    damage: Floats
    safety: Floats
    """Both by cause first."""
    ductility: Floats
    cracking: Floats

    def at_least(self, other: "Uses") -> "Uses":
        return Uses(*(np.maximum(mine, theirs) for mine, theirs in zip(self, other, strict=True)))


class MemberLimits:
    """Follows one structure through one push. It starts from the forces that gravity gives."""

    def __init__(self, hinged: HingedFrame, loaded: Structure) -> None:
        self._columns = _ColumnHinges(hinged, loaded.face_forces().axial)
        self._beams = _BeamHinges(hinged)
        self._shear = _Shear(hinged.sections)
        shape = (len(hinged.sections), 2)
        self.worst = Uses(*(np.zeros((*causes, *shape)) for causes in ((4,), (5,), (), ())))
        """Over the committed states so far."""
        self._failed: Bools = np.zeros(shape[0], np.bool_)
        self.commit(loaded, self.read(loaded))

    def fork(self) -> "MemberLimits":
        twin = copy.copy(self)
        twin._columns = copy.copy(self._columns)
        return twin

    def read(self, structure: Structure) -> Uses:
        forces, inner = structure.face_forces(), structure.states["inner"]
        bending = np.concatenate([self._columns.read(inner, forces), self._beams.read(inner, forces)], axis=1)
        ductility = np.maximum(bending[6], self.worst.ductility).max(axis=1, keepdims=True)
        hoops, shear = self._shear.read(forces)
        shear = shear / shear_degradation(ductility) * ~self._failed[:, None]
        damage, safety = (
            [*bending[:3], hoops],
            [*bending[3:6], shear * (ductility < 1), shear * (ductility >= 1)],
        )
        return Uses(np.array(damage), np.array(safety), bending[6], bending[7])

    def commit(self, structure: Structure, uses: Uses) -> None:
        """Take in a committed state, and let the members that have failed in shear give way."""
        self.worst = self.worst.at_least(uses)
        self._columns.commit(structure.states["inner"], structure.face_forces())
        failing = uses.safety[-2:].max(axis=(0, 2)) >= 1
        for member in np.flatnonzero(failing):
            structure.fail_in_shear(int(member))
        self._failed = self._failed | failing


class _ColumnHinges:
    """Limits on the strains of the fibre hinges. Arrays are by column, and broadcast over its ends."""

    def __init__(self, hinged: HingedFrame, axial: Floats) -> None:
        sections = [section for section in hinged.sections if isinstance(section, ColumnSection)]
        self._count = len(sections)
        self._length = hinged.model.elements["hinge_length"][: self._count, None]
        self._round = np.array([[isinstance(s.shape, Circle)] for s in sections])
        self._to_face = np.array([[(s.shape.depth / 2, s.shape.width / 2)] for s in sections])
        self._to_bars = self._to_face - np.array([[[s.inset]] for s in sections])
        self._yield = np.array([[s.fy / STEEL_MODULUS] for s in sections])
        self._cover = np.array([[strain_at(COVER_STRESS_LIMIT, s.fc, s.modulus)] for s in sections])
        self._crack = np.array([[cracking_stress(s.fc) / s.modulus] for s in sections])
        self._buckling = np.array(
            [[buckling_strain(s.bars.size.diameter, s.fy, s.hoops.pitch)] for s in sections]
        )
        self._yield_rotation = np.zeros((self._count, 1, 2))
        for index, (section, span) in enumerate(zip(sections, hinged.frame.spans, strict=False)):
            for plane, depth in enumerate((section.shape.depth, section.shape.width)):
                joint_depth = max(span.joint_depths[plane]) or depth
                self._yield_rotation[index, 0, plane] = column_yield_rotation(
                    section, plane, float(axial[index]), span.shear_spans[plane], joint_depth
                )
        self._peak_moment = self._peak_curvature = np.full((self._count, 2), 1e-12)

    def read(self, inner: Floats, forces: FaceForces) -> Floats:
        strain, curvatures, moments = self._state(inner, forces)
        at_face, at_bars = self._spread(curvatures * self._to_face), self._spread(curvatures * self._to_bars)
        crushing, stretch = strain + at_face, at_bars - strain
        loss = (1 - _resultant(moments) / self._peak_moment) / (1 - MOMENT_DROP_LIMIT)
        # A moment also falls when the axial force eases or the hinge unloads; neither is a failure.
        loss = np.minimum(loss, crushing / CRUSHING_STRAIN) * (
            _resultant(curvatures) >= STILL_BENDING * self._peak_curvature
        )
        yielding = stretch / self._yield
        turned = _resultant(curvatures * self._length[..., None] / self._yield_rotation)
        ductility = np.where(yielding <= 1, yielding, 1 + turned * (1 - 1 / np.maximum(yielding, 1)))
        # Gravity closes a column's cracks until its bars yield, so it has no residual crack before that.
        damage = ((at_bars + np.abs(strain)) / self._yield, np.zeros_like(strain), crushing / self._cover)
        safety = (loss, stretch / self._buckling, stretch / RUPTURE_STRAIN)
        return np.array([*damage, *safety, ductility, (at_face - strain) / self._crack])

    def commit(self, inner: Floats, forces: FaceForces) -> None:
        _, curvatures, moments = self._state(inner, forces)
        self._peak_moment = np.maximum(self._peak_moment, _resultant(moments))
        self._peak_curvature = np.maximum(self._peak_curvature, _resultant(curvatures))

    def _state(self, inner: Floats, forces: FaceForces) -> tuple[Floats, Floats, Floats]:
        strains = inner[: self._count, :6].reshape(-1, 2, 3) / self._length[..., None]
        return strains[..., 0], np.abs(strains[..., 1:]), forces.moment[: self._count].transpose(0, 2, 1)

    def _spread(self, by_plane: Floats) -> Floats:
        return np.where(self._round, _resultant(by_plane), by_plane[..., 0] + by_plane[..., 1])


class _BeamHinges:
    """Limits on the rotations of the springs."""

    def __init__(self, hinged: HingedFrame) -> None:
        self._first = len(hinged.building.columns)
        limits, series, free, span_strength = [], [], [], []
        for section, span, line in zip(hinged.sections, hinged.frame.spans, hinged.model.lines, strict=True):
            if not isinstance(section, BeamSection):
                continue
            ends = [skeletons(section, span, end) for end in (0, 1)]
            limits.append([[side.rotations for side in end] for end in ends])
            series.append([spring.series for spring in line.bending_springs or ()])
            free.append(line.sag_between_faces)
            # Assumed bars are those at the faces. The span would have been given what it needs.
            is_given = section.bottom.source != "assumed"
            span_strength.append(ends[0][SAGGING].trilinear.yield_moment if is_given else math.inf)
        self._limits = np.reshape(limits, (-1, 2, 2, 8)).transpose(2, 3, 0, 1)
        self._series, self._free = np.reshape(series, (-1, 2)), np.reshape(free, (-1, len(IN_SPAN)))
        self._span_strength = np.array(span_strength)

    def read(self, inner: Floats, forces: FaceForces) -> Floats:
        moment = forces.moment[self._first :, 0]
        rotation = inner[self._first :, :2] + self._series * moment
        uses: Floats = np.maximum(rotation / self._limits[SAGGING], -rotation / self._limits[HOGGING])
        in_span = (self._free + moment @ np.array([1 - IN_SPAN, IN_SPAN]))[:, 1:-1].max(axis=1)
        nearer_end = moment == moment.max(axis=1, keepdims=True)
        uses[0] = np.maximum(uses[0], nearer_end * (in_span / self._span_strength)[:, None])
        return uses


class _Shear:
    """Arrays are by member and plane. A beam's largest shear is at its hogging end."""

    def __init__(self, sections: Sequence[ColumnSection | BeamSection]) -> None:
        webs = [s.webs if isinstance(s, ColumnSection) else (s.webs[HOGGING],) * 2 for s in sections]
        rows = [
            [astuple(ShearSection.of(web, s.fc, s.hoops, s.hoop_fy)) for web in own]
            for s, own in zip(sections, webs, strict=True)
        ]
        self._section = ShearSection(*np.transpose(rows, (2, 0, 1)))
        self._depth = np.array([[web.effective_depth for web in own] for own in webs])
        self._area = np.array([[section.shape.area] for section in sections])

    def read(self, forces: FaceForces) -> tuple[Floats, Floats]:
        """The use of the hoops and of the undegraded strength, by member and end."""
        moment, shear = np.abs(forces.moment), np.abs(forces.shear)
        span_ratio = (
            np.maximum(moment[..., 0], moment[..., 1])
            / (np.maximum(shear[..., 0], shear[..., 1]) + 1e-6)
            / self._depth
        )
        stress, by_end = forces.axial[:, None] / self._area, shear.transpose(0, 2, 1)
        return (
            _resultant(by_end / self._section.hoop_yield(span_ratio, stress)[:, None]),
            _resultant(by_end / self._section.strength(span_ratio, stress)[:, None]),
        )


def _resultant(by_plane: Floats) -> Floats:
    return np.asarray(np.sqrt(by_plane[..., 0] ** 2 + by_plane[..., 1] ** 2))
