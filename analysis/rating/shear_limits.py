"""Limits on shear: by its force in columns and beams, and by its strain in piers."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.idealisation.attachments import level_fabric
from taishin.analysis.idealisation.core_lines import shear_shares
from taishin.analysis.idealisation.hinges import HingedFrame, skeletons
from taishin.analysis.idealisation.piers import sheared_height
from taishin.analysis.idealisation.walling import Pier
from taishin.analysis.materials.springs import Backbone
from taishin.analysis.members.jackets import jacket_shear, jacketed_limit
from taishin.analysis.members.rotations import Trilinear
from taishin.analysis.members.strength import (
    ARAKAWA_LOWER_BOUND,
    ARAKAWA_MEAN,
    ShearSection,
    shear_degradation,
)
from taishin.analysis.rating.fibre_limits import resultant
from taishin.analysis.sections.beam import HOGGING, SAGGING
from taishin.analysis.sections.column import ColumnSection
from taishin.analysis.sections.core import Leg
from taishin.analysis.sections.pier import PierSection
from taishin.analysis.sections.wall import Fabric
from taishin.analysis.solver.model import FaceForces
from taishin.analysis.walls.strength import SHEAR_FAILURE_DRIFT, SQUATTEST_WALL, wall_web


class _Walls(NamedTuple):
    """In one plane of a member's section."""

    fabric: Fabric | None = None
    length: float = 0.0
    """Beyond the member. Where a slit cuts them it is 0, and they count within its depth alone (ours)."""
    own_moment: float = 1.0
    """The share of the moment that is the member's own, and not that of dowels."""


class LineShear:
    """Of columns and beams, but not of slabs, which punch. Arrays are by member and plane.

    A member with walls has the strength of a wall that runs right through it, plus that of what is left of
    it on either side (practice), and never less than its own.
    """

    def __init__(self, hinged: HingedFrame) -> None:
        beams = (index for index in hinged.beam_ends if hinged.sections[index].hoops.legs)
        self.members = np.array([*range(len(hinged.building.columns)), *beams], np.int64)
        sections, sizes = [], []
        for index in self.members:
            section = hinged.sections[index]
            webs = section.webs if isinstance(section, ColumnSection) else (section.webs[HOGGING],) * 2
            wings = section.wings if isinstance(section, ColumnSection) else ()
            area = section.shape.area + sum(wing.length * wing.fabric.thickness for wing in wings)
            for plane, (fabric, length, own_moment) in enumerate(_walls(hinged, index)):
                web, hoops = webs[plane], section.hoops.in_plane(plane)
                own = ShearSection.of(web, section.fc, hoops, section.hoop_fy)
                rest, wall = own, replace(own, lever_arm=0.0)
                if fabric:
                    left = web._replace(width=max(web.width - fabric.thickness, web.width / 100))
                    rest = ShearSection.of(left, section.fc, hoops, section.hoop_fy)
                    wall = wall_web(fabric, web.depth + length)
                sections.append([list(vars(part).values()) for part in (own, rest, wall)])
                sizes.append(
                    (web.effective_depth / own_moment, 0.95 * (web.depth + length) / own_moment, area)
                )
        table = np.reshape(sections, (-1, 2, 3, 5)).transpose(2, 3, 0, 1)
        self._own, self._rest, self._wall = (ShearSection(*fields) for fields in table)
        self._depth, self._overall, self._area = np.reshape(sizes, (-1, 2, 3)).transpose(2, 0, 1)
        tendons = map(hinged.prestress.get, self.members.tolist())
        self._prestress = np.array([own.force if own else 0.0 for own in tendons])[:, None]
        self._jackets, self._crushing = np.zeros((2, len(self.members), 2))
        for index, column in enumerate(hinged.building.columns):
            if column.jacket:
                self._jackets[index] = [jacket_shear(column.jacket, column.shape, plane) for plane in (0, 1)]
                self._crushing[index] = jacketed_limit(column.shape, column.concrete.fc)
        self._has_jackets = bool(self._jackets.any())
        self._k = ARAKAWA_MEAN if hinged.mean else ARAKAWA_LOWER_BOUND
        columns = self.members[:, None] < len(hinged.building.columns)
        self._tied = hinged.mean & columns & (self._wall.lever_arm == 0)
        self._has_walls = bool(np.any(self._wall.lever_arm))
        self._yield_shares = np.array([[_yield_share(hinged, index)] for index in self.members]).reshape(
            -1, 1
        )

    def degradation(self, ductility: Floats) -> Floats:
        """The share of its strength that each member has left, from the ductility of its hinges."""
        return shear_degradation(1 + (ductility - 1) * self._yield_shares)

    def read(self, forces: FaceForces) -> tuple[Floats, Floats]:
        """The use of the hoops and of the undegraded strength, by member and end."""
        moment, shear = np.abs(forces.moment[self.members]), np.abs(forces.shear[self.members])
        span = np.maximum(moment[..., 0], moment[..., 1]) / (np.maximum(shear[..., 0], shear[..., 1]) + 1e-6)
        ratio, stress = span / self._depth, (forces.axial[self.members, None] + self._prestress) / self._area
        hoops, strength = self._own.hoop_yield(ratio, stress), self._own.strength(ratio, stress, self._k)
        if self._tied.any():
            # Arakawa's tests had few hoops and light loads, and those of Sezen and Moehle no squat columns.
            strength = np.maximum(strength, self._tied * self._own.tied_strength(ratio, stress, self._area))
        bare = strength
        if self._has_jackets:
            added = np.clip(self._crushing - bare, 0.0, self._jackets)
            hoops, strength = hoops + added, strength + added
        if self._has_walls:
            wall = self._wall.strength(span / self._overall, stress, self._k, SQUATTEST_WALL)
            added = np.maximum(self._rest.strength(ratio, stress, self._k) + wall - bare, 0.0)
            hoops, strength = hoops + added, strength + added
        by_end = shear.transpose(0, 2, 1)
        return resultant(by_end / hoops[:, None]), resultant(by_end / strength[:, None])


def _walls(hinged: HingedFrame, index: int) -> list[_Walls]:
    """By plane. Of several, the thinnest counts, and a beam has those of its lesser end."""
    section = hinged.sections[index]
    if isinstance(section, ColumnSection):
        in_planes = ([wing for wing in section.wings if wing.reach(p) > wing.length / 2] for p in (0, 1))
        return [
            _Walls(
                min((wing.fabric for wing in wings), default=None), sum(wing.reach(plane) for wing in wings)
            )
            for plane, wings in enumerate(in_planes)
        ]
    ends = hinged.beam_ends[index]
    if not all(end.fins for end in ends):
        return [_Walls(), _Walls()]
    length = min(end.wall_height(SAGGING) + end.wall_height(HOGGING) for end in ends)
    own_moment = (
        1.0
        if length
        else max(
            bare_hinge(hinged, index, end)[HOGGING].yield_moment
            / hinged.skeletons[index][end][HOGGING].trilinear.yield_moment
            for end in (0, 1)
        )
    )
    return [
        _Walls(min(fin.fabric for end in ends for fin in end.fins), length, min(own_moment, 1.0)),
        _Walls(),
    ]


def _yield_share(hinged: HingedFrame, index: int) -> float:
    """A beam's yield rotation under a slit wall over that without it. It is the plastic rotation that wears a
    hinge down, and a stiffer span does not make the same rotation wear it more."""
    ends = hinged.beam_ends.get(index, ())
    if not any(end.fins for end in ends) or not all(fin.is_slit for end in ends for fin in end.fins):
        return 1.0
    return min(
        hinged.skeletons[index][0][HOGGING].trilinear.yield_rotation
        / bare_hinge(hinged, index, 0)[HOGGING].yield_rotation,
        1.0,
    )


def bare_hinge(hinged: HingedFrame, beam: int, end: int) -> list[Trilinear]:
    """Of a beam without its walls or dowels, in sagging and in hogging."""
    bare = replace(hinged.beam_ends[beam][end], fins=(), obliquity=0.0)
    return [side.trilinear for side in skeletons(bare, hinged.frame.spans[beam], end)]


class PierShear:
    """A pier or a core is damaged once it has cracked and its level bars yield, and fails at a shear strain.

    Arrays are by member and plane. A pier has its one plane twice.
    """

    def __init__(self, hinged: HingedFrame) -> None:
        self.members = np.array(list(hinged.frame.wall_members), np.int64)
        rows = []
        for index in self.members.tolist():
            springs, span = hinged.model.lines[index].shear_springs, hinged.frame.spans[index]
            pier, first = (
                hinged.frame.piers.get(index),
                hinged.model.elements["inner_count"][index] - len(springs),
            )
            for plane, backbone, level_bars in _shear_planes(hinged, index):
                spring, (strains, forces) = springs[plane], np.transpose(backbone[:2])
                assert spring is not None
                height = sheared_height(pier, span) if pier else span.length
                failure = np.inf if index in hinged.struts else SHEAR_FAILURE_DRIFT
                limits = np.interp(level_bars, forces, strains), failure, strains[0]
                rows.append((first + plane, plane, spring.series, *np.multiply(limits, height)))
        places, planes, self._series, *slips = np.reshape(rows, (-1, 2, 6)).transpose(2, 0, 1)
        self._places, self._planes, self._limits = places.astype(int), planes.astype(int), np.array(slips)

    def read(self, inner: Floats, forces: FaceForces) -> Floats:
        """Damage, failure and cracking, each by member and broadcast over its ends."""
        members = self.members[:, None]
        slip = inner[members, self._places] + self._series * forces.shear[members, self._planes, 0]
        return np.asarray((np.abs(slip) / self._limits).max(axis=2, keepdims=True))


def _shear_planes(hinged: HingedFrame, index: int) -> list[tuple[int, Backbone, float]]:
    """Each with the shear at which its level bars yield."""

    def at_yield(part: PierSection | Leg, pier: Pier) -> float:
        fabric = level_fabric(hinged.building.walls[pier.panel.index])
        return fabric.bars * fabric.fy * sum(end - start for start, end in part.solid)

    piers = hinged.frame.wall_members[index]
    if section := hinged.pier_sections.get(index):
        return [(0, hinged.shear_backbones[index], at_yield(section, piers[0]))] * 2
    forces = list(map(at_yield, hinged.core_sections[index].legs, piers)) @ shear_shares(
        hinged.frame.cores[index]
    )
    return [(plane, own, float(forces[plane])) for plane, own in enumerate(hinged.core_backbones[index])]
