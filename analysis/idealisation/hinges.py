"""The frame with its bars: sections, hinges and the model that is pushed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import TypeAlias

from taishin.analysis.building import Beam, Building, Column
from taishin.analysis.idealisation import core_lines, piers
from taishin.analysis.idealisation.added_walls import AddedWall, added_wall, is_added
from taishin.analysis.idealisation.attachments import lesser_fabric
from taishin.analysis.idealisation.braces import brace_line
from taishin.analysis.idealisation.dampers import damper_line
from taishin.analysis.idealisation.dressing import Lintels, dressed
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.links import slit_link
from taishin.analysis.idealisation.mean_columns import at_mean_strength
from taishin.analysis.idealisation.rigidity import hinge_shape, stiffening
from taishin.analysis.idealisation.shear_walls import shear_backbone, wall_actions
from taishin.analysis.idealisation.spans import Span
from taishin.analysis.idealisation.weighing import SEISMIC
from taishin.analysis.materials.springs import ELASTIC, TAKEDA, Backbone, Spring
from taishin.analysis.members.line import Line
from taishin.analysis.members.rotations import Trilinear
from taishin.analysis.members.skeleton import BeamSkeleton, beam_skeleton
from taishin.analysis.sections.beam import HOGGING, SAGGING, BeamSection, Flange
from taishin.analysis.sections.column import ColumnSection
from taishin.analysis.sections.core import ConfinementModel, CoreSection
from taishin.analysis.sections.fibres import FibreSection
from taishin.analysis.sections.pier import PierSection
from taishin.analysis.sections.tendons import Prestress
from taishin.analysis.sections.wall import in_two_rows
from taishin.analysis.solver.model import Model
from taishin.analysis.walls.strength import mullion_backbone

POST_YIELD_STIFFNESS = 1e-3
"""Of a beam's first stiffness (ours). Yoon's building has a tenth of it."""
SPRING_SHARE = 0.1
"""Of a beam's elastic flexibility, lent to each spring so that it is stiff, not rigid, until it cracks."""
LONGEST_WALL_HINGE = 0.25
"""Of a member's clear length: the longest that its walls can make a fibre hinge."""

Skeletons: TypeAlias = tuple[tuple[BeamSkeleton, ...], ...]
"""By end, and by sagging and hogging."""


@dataclass(frozen=True, eq=False)
class HingedFrame:
    """Mappings are by the index of the member."""

    frame: Frame
    building: Building
    """As the frame has it, with every bar and grade filled in."""
    sections: Sequence[ColumnSection | BeamSection]
    """A beam's is without its walls or haunches, at the end with fewer top bars."""
    beam_ends: Mapping[int, tuple[BeamSection, ...]]
    """With them. A beam along the edge of a pier does not bend, and has none."""
    pier_sections: Mapping[int, PierSection]
    core_sections: Mapping[int, CoreSection]
    p_delta: bool
    mean: bool = False
    """Whether its columns and walls have their mean strengths, as tests find them. A rating never does."""
    slides: bool = True
    """Whether a wall that nothing keys may slide on its joint."""

    @classmethod
    def of(
        cls,
        frame: Frame,
        designed: Building,
        p_delta: bool = True,
        lintels: Lintels | None = None,
        confinement: ConfinementModel = "sakai",
        mean: bool = False,
    ) -> "HingedFrame":
        """`designed` is the building that the frame was made from, with its bars."""
        if lacking := [p.index for p in frame.walling.working if not designed.walls[p.index].fy]:
            raise ValueError(f"Wall {lacking[0]} lacks bars or their grade.")
        building, attached, walls = (
            dressed(frame, designed, lintels or {}),
            frame.attachments,
            designed.walls,
        )
        # Equal sections are made one object, so that each is analysed once.
        shared = cache(lambda section: section)
        sections, beam_ends = [], {}
        for index, (member, flange) in enumerate(zip(building.members, frame.flanges, strict=True)):
            section = section_of(member, flange)
            if isinstance(section, ColumnSection):
                wings, bounds = attached.wings(index, walls), index in attached.flange_of
                section = replace(section, wings=wings, bounds_a_wall=bounds)
            elif index not in frame.walling.embedded and isinstance(member, Beam):
                beam_ends[index] = tuple(
                    shared(
                        replace(
                            _at_end(member, flange, end, frame.spans[index]),
                            fins=attached.fins(index, end, walls),
                            obliquity=attached.obliquity(index, end),
                        )
                    )
                    for end in (0, 1)
                )
            sections.append(shared(section))
        of_piers = {
            i: shared(piers.pier_section(pier, walls[pier.panel.index], confinement))
            for i, pier in frame.piers.items()
        }
        of_cores = {}
        for index, core in frame.cores.items():
            of_cores[index] = own = shared(core_lines.core_section(core, walls, confinement))
            if core.storey == 0:
                actions = [wall_actions(frame)[limb.pier] for limb in core.limbs]
                of_cores[index] = core_lines.on_a_footing(
                    own, sum(axial for axial, _ in actions), actions[0].shear_span
                )
        return cls(frame, building, sections, beam_ends, of_piers, of_cores, p_delta, mean)

    @cached_property
    def model(self) -> Model:
        return self.frame.model(self.lines(), SEISMIC)

    @cached_property
    def skeletons(self) -> dict[int, Skeletons]:
        found = {}
        for index, ends in self.beam_ends.items():
            along, span = (
                self.frame.attachments.fins(index, None, self.building.walls),
                self.frame.spans[index],
            )
            found[index] = tuple(
                skeletons(section, span, end, stiffening(section.shape, section.flange, section.fins, along))
                if any(fin.is_slit for fin in section.fins)
                else skeletons(section, span, end)
                for end, section in enumerate(ends)
            )
        return found

    @cached_property
    def added_walls(self) -> dict[int, AddedWall]:
        found = {}
        for index, pier in ((index, pier) for index, pier in self.frame.piers.items() if is_added(pier)):
            sections = (self.sections[column] for column in pier.columns if column is not None)
            columns = [own for own in sections if isinstance(own, ColumnSection)]
            found[index] = added_wall(self.frame, pier, self.building, columns)
        return found

    @cached_property
    def struts(self) -> dict[int, AddedWall]:
        """Those of them that follow the strut model."""
        return {index: own for index, own in self.added_walls.items() if own.is_a_strut}

    @cached_property
    def shear_backbones(self) -> dict[int, Backbone]:
        """Of the piers, against their shear strain."""
        backbones = {}
        for index, pier in self.frame.piers.items():
            if index in self.struts:
                backbones[index] = self.struts[index].backbone
            elif pier.bears:
                backbones[index] = shear_backbone(self.frame, pier, self.building, self.mean, self.slides)
            else:
                fabric = lesser_fabric(self.building.walls[pier.panel.index])
                backbones[index] = mullion_backbone(
                    fabric, self.pier_sections[index].length, self.frame.spans[index].clear()
                )
        return backbones

    @cached_property
    def core_backbones(self) -> dict[int, list[Backbone]]:
        """The same of the cores, by plane."""
        found = {}
        for index, core in self.frame.cores.items():
            own = [shear_backbone(self.frame, limb.pier, self.building, self.mean) for limb in core.limbs]
            found[index] = [
                core_lines.joint_backbone(own, shares) for shares in core_lines.shear_shares(core).T
            ]
        return found

    @cached_property
    def prestress(self) -> dict[int, Prestress]:
        """Of the members that have any. That of a core is the sum of its walls'."""
        of_piers = self.pier_sections.items()
        found = {i: own.prestress for i, own in (*enumerate(self.sections), *of_piers) if own.prestress}
        for index, section in self.core_sections.items():
            if legs := [leg.prestress for leg in section.legs if leg.prestress]:
                found[index] = Prestress(
                    sum(own.area for own in legs), legs[0].fy, sum(own.force for own in legs)
                )
        return found

    @property
    def damper_lines(self) -> range:
        return range(len(self.model.lines) - len(self.building.dampers), len(self.model.lines))

    @property
    def brace_lines(self) -> range:
        return range(self.damper_lines.start - len(self.building.braces), self.damper_lines.start)

    def lines(self, fibre_beams: bool = False) -> list[Line]:
        """Its members, the edges of its piers, the links of its slit walls, its braces and its dampers."""
        frame, lines = self.frame, self.frame.elastic_lines(SEISMIC, self.building)
        axial = frame.elastic.gravity_forces().axial if self.mean else None
        for index, section in enumerate(self.sections):
            if isinstance(section, ColumnSection):
                lines[index] = hinged_column(lines[index], section, self.p_delta)
                if axial is not None:
                    lines[index] = at_mean_strength(
                        lines[index], section, frame.spans[index], float(axial[index])
                    )
            elif index in self.beam_ends:
                lines[index] = (
                    fibre_beam(lines[index], self.beam_ends[index])
                    if fibre_beams
                    else hinged_beam(
                        lines[index], self.skeletons[index], frame.spans[index], bool(section.prestress)
                    )
                )
        for index, pier in frame.piers.items():
            line, backbone = replace(lines[index], p_delta=self.p_delta), self.shear_backbones[index]
            lines[index] = piers.hinged_pier(
                line, pier, frame.spans[index], self.pier_sections[index], backbone
            )
        for index, core in frame.cores.items():
            line, shear_span = (
                replace(lines[index], p_delta=self.p_delta),
                wall_actions(frame)[core.limbs[0].pier].shear_span,
            )
            lines[index] = core_lines.hinged_core(
                line, self.core_sections[index], self.core_backbones[index], shear_span
            )
        links = (slit_link(p, self.building.walls[p.index], self.building) for p in frame.walling.working)
        return [
            *lines,
            *filter(None, links),
            *(brace_line(own, self.building) for own in self.building.braces),
            *(damper_line(own, self.building) for own in self.building.dampers),
        ]


def section_of(member: Column | Beam, flange: Flange) -> ColumnSection | BeamSection:
    if isinstance(member, Beam):
        return min((beam_section(member, flange, end) for end in (0, 1)), key=lambda own: own.top.area)
    if not (member.bars and member.fy and member.hoops and member.hoop_fy):
        raise _lacking(member)
    return ColumnSection(
        member.shape,
        member.concrete.fc,
        member.bars,
        member.fy,
        member.hoops,
        member.hoop_fy,
        member.cover,
        prestress=Prestress.of(member.tendons),
    )


def beam_section(beam: Beam, flange: Flange, end: int | None) -> BeamSection:
    """With the bars of one end, or with None, of the span."""
    (top, bottom), fc = beam.bars_at(end), beam.concrete.fc
    if not (top and bottom and beam.fy and beam.hoops and beam.hoop_fy):
        raise _lacking(beam)
    return BeamSection(
        beam.shape,
        flange,
        fc,
        top,
        bottom,
        beam.fy,
        beam.hoops,
        beam.hoop_fy,
        beam.cover,
        beam.middle,
        prestress=Prestress.of(beam.tendons, end or 0),
    )


def _at_end(beam: Beam, flange: Flange, end: int, span: Span) -> BeamSection:
    return replace(beam_section(beam, flange, end), shape=hinge_shape(beam, end, span.shear_spans[end]))


def _lacking(member: Column | Beam) -> ValueError:
    return ValueError(
        f"The member from joint {member.start} to joint {member.end} lacks bars or their grades."
    )


def hinged_column(line: Line, section: ColumnSection, p_delta: bool) -> Line:
    """One hinge serves both planes, so its length is half the mean of the two sides."""
    length = (section.shape.depth + section.shape.width) / 4
    length = _lengthened(line, length, length + sum(wing.length for wing in section.wings) / 4)
    hinges = (section.fibres, section.fibres)
    return replace(line, sections=hinges, hinge_length=length, shear_springs=(None, None), p_delta=p_delta)


def hinged_beam(line: Line, ends: Skeletons, span: Span, prestressed: bool) -> Line:
    springs, rule = [], ELASTIC if prestressed else TAKEDA
    for end, sides in enumerate(ends):
        sagging, hogging = (skeleton.trilinear for skeleton in sides)
        flexibility = sagging.cracking_rotation / sagging.cracking_moment
        own = SPRING_SHARE * flexibility * min(span.clear() / (2 * span.shear_spans[end]), 1.0)
        springs.append(Spring(_backbone(sagging), _backbone(hogging), flexibility - own, rule))
    return replace(line, bending_springs=(springs[0], springs[1]), shear_springs=(None,))


def fibre_beam(line: Line, ends: Sequence[BeamSection]) -> Line:
    """It lengthens as it cracks. The line runs along the middle of its web."""
    start, end = (
        FibreSection(tuple(in_two_rows(patch, section.shape.width) for patch in section.fibres.patches))
        for section in ends
    )
    length = _lengthened(line, ends[0].shape.depth / 2, max(section.overall_depth for section in ends) / 2)
    return replace(line, sections=(start, end), hinge_length=length)


def skeletons(section: BeamSection, span: Span, end: int, alpha: float = 1.0) -> tuple[BeamSkeleton, ...]:
    """Of one end of a beam, in sagging and in hogging."""
    shear_span, joint_depth = round(span.shear_spans[end], 1), round(span.joint_depths[0][end], 1)
    alpha = max(round(alpha, 3), 1.0)
    return tuple(beam_skeleton(section, side, shear_span, joint_depth, alpha) for side in (SAGGING, HOGGING))


def _lengthened(line: Line, own: float, with_walls: float) -> float:
    return max(own, min(with_walls, LONGEST_WALL_HINGE * (line.length - max(map(sum, line.faces)))))


def _backbone(hinge: Trilinear) -> Backbone:
    mc, rc, my, ry = hinge
    return (rc, mc), (ry, my), (ry + 1, my + POST_YIELD_STIFFNESS * mc / rc)
