"""A building as lines on rigid floors: all that can be known of it without its bars."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.building import Beam, Building, Column, Identity
from taishin.analysis.idealisation import piers
from taishin.analysis.idealisation.attachments import Attachments
from taishin.analysis.idealisation.braces import brace_line
from taishin.analysis.idealisation.core_lines import core_line, core_span
from taishin.analysis.idealisation.cores import Core, find_cores, leaders
from taishin.analysis.idealisation.dampers import damper_line, sized_dampers
from taishin.analysis.idealisation.flanges import find_flanges
from taishin.analysis.idealisation.joint_panels import panel_flexibility
from taishin.analysis.idealisation.rigidity import beam_rigidity, column_rigidity, haunch_stiffening, rigidity
from taishin.analysis.idealisation.soundness import check_storeys
from taishin.analysis.idealisation.spans import Framing, Span, WallReach
from taishin.analysis.idealisation.takedown import STATIONS, Takedown, take_down
from taishin.analysis.idealisation.walling import Pier, Walling
from taishin.analysis.idealisation.weighing import FRAME, GRAVITY, rigid_floors, weigh
from taishin.analysis.materials.concrete import elastic_modulus
from taishin.analysis.members.line import Line, Rigidity
from taishin.analysis.sections.beam import Flange
from taishin.analysis.sections.column import centroid
from taishin.analysis.solver.elastic import Elastic
from taishin.analysis.solver.model import FIXED, FREE, Floor, Load, Model, Node, build_model
from taishin.analysis.walls.finding import find_panels
from taishin.analysis.walls.panels import Panel, can_bear

UNYIELDING = 100.0
"""Times its own axial stiffness."""


class Storeys(NamedTuple):
    """By storey, lowest first."""

    heights: Floats
    weights: Floats
    """Of the floor on top."""


@dataclass(frozen=True, eq=False)
class Frame:
    """Its members are the columns and beams of `building`, then the piers of its walls, and then the
    storeys of its cores."""

    walling: Walling
    attachments: Attachments
    framing: Framing
    spans: Sequence[Span]
    flanges: Sequence[Flange]
    floors: Sequence[Floor]
    takedown: Takedown
    piers: Mapping[int, Pier]
    """Those that are no part of a core."""
    cores: Mapping[int, Core]
    """Both by their index among the members."""
    joint_panels: bool = False

    @classmethod
    def of(
        cls,
        source: Building,
        slab_flanges: bool = True,
        secondary_walls: bool = True,
        joint_panels: bool = False,
    ) -> "Frame":
        walling = Walling.of(source, find_panels(source), secondary_walls)
        check_storeys(walling.building, walling.piers)
        return cls.around(walling, slab_flanges, joint_panels)

    @classmethod
    def around(cls, walling: Walling, slab_flanges: bool = True, joint_panels: bool = False) -> Self:
        building, framing = walling.building, Framing(walling.building)
        bare, columns = framing.spans(), len(building.columns)
        lumps = weigh(walling, bare)
        attachments = Attachments(walling, framing, bare)
        flanges = [Flange()] * len(bare)
        if slab_flanges:
            # A beam between two walls spans only that far, however long its line is.
            built_in = WallReach(built_in=attachments.reach.built_in)
            between = Framing(building, built_in).spans() if built_in.built_in else bare
            flanges[columns:] = find_flanges(building, between[columns:])
        spans = Framing(building, attachments.reach).spans() if walling.working else bare
        cores = find_cores(walling)
        in_cores = {limb.pier for core in cores for limb in core.limbs}
        alone = [pier for pier in walling.piers if pier not in in_cores]
        return cls(
            walling,
            attachments,
            framing,
            [
                *spans,
                *(piers.pier_span(pier, building) for pier in alone),
                *(core_span(core, building) for core in cores),
            ],
            flanges,
            rigid_floors(building, lumps),
            take_down(building, framing, lumps, [(edge.start, edge.end) for edge in walling.edges]),
            dict(enumerate(alone, len(spans))),
            dict(enumerate(cores, len(spans) + len(alone))),
            joint_panels,
        )

    @property
    def building(self) -> Building:
        """With its beams cut where walls stand on them."""
        return self.walling.building

    @cached_property
    def wall_members(self) -> dict[int, list[Pier]]:
        """The piers that make up each member that is of walls."""
        in_cores = {index: [limb.pier for limb in core.limbs] for index, core in self.cores.items()}
        return {index: [pier] for index, pier in self.piers.items()} | in_cores

    @cached_property
    def stacks(self) -> list[list[int]]:
        """The storeys of each core, lowest first."""
        stacks: dict[int, list[int]] = {}
        for index, core in self.cores.items():
            stacks.setdefault(core.stack, []).append(index)
        return list(stacks.values())

    @cached_property
    def walls_in_cores(self) -> set[int]:
        return {limb.pier.panel.index for core in self.cores.values() for limb in core.limbs}

    @cached_property
    def may_be_slit(self) -> list[Panel]:
        """The walls of which nothing says whether they have slits. Nobody slits a core."""
        return [
            own for own in self.walling.working if own.may_be_slit and own.index not in self.walls_in_cores
        ]

    @cached_property
    def leaders(self) -> dict[int, int]:
        return leaders(self.walling, list(self.cores.values()))

    @cached_property
    def links(self) -> list[tuple[int, Line]]:
        """The braces and dampers of its elastic model, with their storeys. Viscous ones add no stiffness."""
        braces = [(own.storey, brace_line(own, self.building, elastic=True)) for own in self.building.braces]
        dampers = (
            own for own in sized_dampers(self.building, self.storeys.weights) if own.kind == "hysteretic"
        )
        return [*braces, *((own.storey, damper_line(own, self.building, elastic=True)) for own in dampers)]

    @cached_property
    def identities(self) -> list[tuple[Identity, ...]]:
        """Of the elements that make up each member, the main one first."""
        walls = [
            tuple(dict.fromkeys(piece for p in own for piece in p.panel.wall.identities))
            for own in self.wall_members.values()
        ]
        return [*(member.identities for member in self.building.members), *walls]

    @cached_property
    def sets_limits(self) -> list[bool]:
        """By member. A secondary wall may fail without setting a limit, and so may its lintels, and
        a stub that was taken for the flange of a core but joins none."""
        beams = [isinstance(origin, int) or origin.role == "shear_wall" for origin in self.walling.origins]
        return [
            *(True for _ in self.building.columns),
            *beams,
            *(own.bears and (not own.panel.must_bear or can_bear(own.strip)) for own in self.piers.values()),
            *(True for _ in self.cores),
        ]

    @property
    def storeys(self) -> Storeys:
        heights = np.array([storey.height for storey in self.building.storeys], float)
        return Storeys(heights, np.array([floor.mass for floor in self.floors]) * GRAVITY)

    @cached_property
    def storey_columns(self) -> list[list[int]]:
        """For each storey, the columns that a cut at its mid-height passes through."""
        elevations = np.array(self.building.elevations)
        foot, head = np.reshape(
            [span.ends[:, 2] for span in self.spans[: len(self.building.columns)]], (-1, 2)
        ).T
        return [
            np.flatnonzero((foot < z) & (z <= head)).tolist() for z in (elevations[1:] + elevations[:-1]) / 2
        ]

    @cached_property
    def storey_uprights(self) -> list[list[int]]:
        """The same, and then its piers and cores."""
        uprights = [list(columns) for columns in self.storey_columns]
        for index, (pier, *_) in self.wall_members.items():
            uprights[pier.panel.wall.storey].append(index)
        return uprights

    @cached_property
    def member_storeys(self) -> list[int]:
        """The storey that the middle of each column or pier is in, or the one under each beam."""
        floors = np.array(self.building.elevations[1:-1])
        below = np.array([span.ends[:, 2].mean() for span in self.spans])
        for index, beam in enumerate(self.building.beams, len(self.building.columns)):
            if level := self.building.joints[beam.start].level:
                below[index] = self.building.elevations[level]
        return [int(storey) for storey in np.searchsorted(floors, below)]

    @cached_property
    def elastic(self) -> Elastic:
        """Under the live load for the design of frames."""
        return Elastic(self.model([*self.elastic_lines(FRAME), *(line for _, line in self.links)], FRAME))

    def elastic_lines(self, case: int, building: Building | None = None) -> list[Line]:
        """Its members, and then the edges of its piers, under a gravity case.

        The concrete is that of another version of the building, if one is given.
        """
        lines = self._lines(case, building or self.building)
        loads = self.takedown.on_joints.sum(axis=0) + self.takedown.on_spans.sum(axis=(0, 1))
        for index, axial in self._built_under.items():
            lines[index] = replace(lines[index], built_under=float(axial * loads[case] / loads[FRAME]))
        return lines

    @cached_property
    def _built_under(self) -> dict[int, float]:
        """Each floor is cast level, so columns and cores do not load their beams by shortening unequally
        (practice). These are the forces in a building with cores, were none of them to shorten."""
        if not self.cores:
            return {}
        lines, uprights = (
            self._lines(FRAME, self.building),
            [*range(len(self.building.columns)), *self.wall_members],
        )
        for index in uprights:
            own = lines[index].rigidity
            lines[index] = replace(lines[index], rigidity=own._replace(axial=UNYIELDING * own.axial))
        axial = Elastic(self.model(lines, FRAME)).gravity_forces().axial
        return {index: float(axial[index]) for index in uprights}

    def _lines(self, case: int, building: Building) -> list[Line]:
        lines = [
            self._column(index, member, building)
            if isinstance(member, Column)
            else self._beam(index, member, building, case)
            for index, member in enumerate(building.members)
        ]
        for index, pier in self.piers.items():
            lines.append(piers.pier_line(pier, self.spans[index], building))
        tops = {core.stack: self.spans[index].ends[1, 2] for index, core in self.cores.items()}
        for index, core in self.cores.items():
            lines.append(core_line(core, self.spans[index], building, tops[core.stack]))
        return [*lines, *piers.edge_lines(self.walling, self.leaders)]

    def model(self, lines: Sequence[Line], case: int) -> Model:
        used = {node for line in lines for node in (*line.nodes, *(line.partners or ()))}
        used |= {self.leaders[node] for node in used if node in self.leaders}
        nodes, loads = [], []
        for index, joint in enumerate(self.building.joints):
            floor = joint.level - 1 if joint.level else None
            held = FIXED if joint.level == 0 or index not in used else FREE
            leader = self.leaders.get(index, index)
            nodes.append(Node((joint.x, joint.y, joint.z), floor, held, None if leader == index else leader))
            if force := float(self.takedown.on_joints[index, case]):
                x, y = self.takedown.moments[index, :, case] / force
                loads.append(Load(index, (0.0, 0.0, -force), (joint.x + x, joint.y + y, joint.z)))
        return build_model(nodes, lines, self.floors, loads)

    def _column(self, index: int, column: Column, building: Building) -> Line:
        wings, span = self.attachments.wings(index, building.walls), self.spans[index]
        line = _line(column, span, column_rigidity(column.shape, wings, elastic_modulus(column.concrete.fc)))
        if wings:
            line = replace(line, ends=span.ends + centroid(column.shape, wings) @ line.axes[1:])
        if walls := self.attachments.flange_of.get(index):
            line = replace(line, follows=piers.without_bending_along(walls, span.depth_axis))
        return line

    def _beam(self, index: int, beam: Beam, building: Building, case: int) -> Line:
        span, flange, modulus = self.spans[index], self.flanges[index], elastic_modulus(beam.concrete.fc)
        if pier := self.walling.embedded.get(index):
            stiffness = piers.kept_straight(rigidity(beam.shape, flange, modulus), pier)
        else:
            *ends, along = (self.attachments.fins(index, end, building.walls) for end in (0, 1, None))
            stiffness = beam_rigidity(beam.shape, flange, ends, along, span.shear_spans, modulus)
            if any(beam.haunches) and not along:
                upright, flat = stiffness.bending
                stiffness = stiffness._replace(
                    bending=(upright * haunch_stiffening(beam, flange, span.shear_spans), flat)
                )
        loads = np.array([STATIONS * span.length, self.takedown.on_spans[index, :, case]])
        line = replace(_line(beam, span, stiffness), loads=loads)
        if self.joint_panels and not pier:
            start, end = (panel_flexibility(self.framing, index, span, end) for end in (0, 1))
            line = replace(line, panels=(start, end))
        return line


def _line(member: Column | Beam, span: Span, stiffness: Rigidity) -> Line:
    return Line(
        nodes=(member.start, member.end),
        ends=span.ends,
        depth_axis=span.depth_axis,
        rigidity=stiffness,
        rigid_zones=span.rigid_zones,
        faces=span.faces,
    )
