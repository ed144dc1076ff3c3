"""The frame with its bars: sections, hinges and the model that is pushed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from taishin.analysis.building import Beam, Building, Column
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.spans import Span
from taishin.analysis.idealisation.weighing import SEISMIC
from taishin.analysis.materials.springs import Backbone, Spring
from taishin.analysis.members.line import Line
from taishin.analysis.members.rotations import Trilinear
from taishin.analysis.members.skeleton import BeamSkeleton, beam_skeleton
from taishin.analysis.sections.beam import HOGGING, SAGGING, BeamSection, Flange
from taishin.analysis.sections.column import ColumnSection
from taishin.analysis.solver.model import Model

POST_YIELD_STIFFNESS = 1e-3
"""Of a beam's first stiffness."""
SPRING_SHARE = 0.1
"""Of a beam's elastic flexibility, lent to each spring so that it is stiff, not rigid, until it cracks."""


@dataclass(frozen=True, eq=False)
class HingedFrame:
    frame: Frame
    building: Building
    """With every bar and grade filled in."""
    sections: Sequence[ColumnSection | BeamSection]
    model: Model

    @classmethod
    def of(cls, frame: Frame, building: Building, p_delta: bool = True) -> "HingedFrame":
        # Equal sections are made one object, so that each is analysed once.
        shared = cache(lambda section: section)
        sections = [shared(section_of(*pair)) for pair in zip(building.members, frame.flanges, strict=True)]
        parts = zip(frame.elastic_lines(SEISMIC, building), sections, frame.spans, strict=True)
        lines = [
            hinged_column(line, section, p_delta)
            if isinstance(section, ColumnSection)
            else hinged_beam(line, section, span)
            for line, section, span in parts
        ]
        return cls(frame, building, sections, frame.model(lines, SEISMIC))


def section_of(member: Column | Beam, flange: Flange) -> ColumnSection | BeamSection:
    fc, fy, hoops, hoop_fy = member.concrete.fc, member.fy, member.hoops, member.hoop_fy
    if fy and hoops and hoop_fy:
        if isinstance(member, Column) and member.bars:
            return ColumnSection(member.shape, fc, member.bars, fy, hoops, hoop_fy, member.cover)
        if isinstance(member, Beam) and member.top and member.bottom:
            return BeamSection(
                member.shape, flange, fc, member.top, member.bottom, fy, hoops, hoop_fy, member.cover
            )
    raise ValueError(
        f"The member from joint {member.start} to joint {member.end} lacks bars or their grades."
    )


def hinged_column(line: Line, section: ColumnSection, p_delta: bool) -> Line:
    """One hinge serves both planes, so its length is half the mean of the two sides."""
    length = (section.shape.depth + section.shape.width) / 4
    hinges = (section.fibres, section.fibres)
    return replace(line, sections=hinges, hinge_length=length, shear_springs=(None, None), p_delta=p_delta)


def hinged_beam(line: Line, section: BeamSection, span: Span) -> Line:
    springs = []
    for end in (0, 1):
        sagging, hogging = (skeleton.trilinear for skeleton in skeletons(section, span, end))
        flexibility = sagging.cracking_rotation / sagging.cracking_moment
        own = SPRING_SHARE * flexibility * min(span.clear() / (2 * span.shear_spans[end]), 1.0)
        springs.append(Spring(_backbone(sagging), _backbone(hogging), series=flexibility - own))
    return replace(line, bending_springs=(springs[0], springs[1]), shear_springs=(None,))


def skeletons(section: BeamSection, span: Span, end: int) -> tuple[BeamSkeleton, ...]:
    """Of one end of a beam, in sagging and in hogging."""
    shear_span, joint_depth = round(span.shear_spans[end], 1), round(span.joint_depths[0][end], 1)
    return tuple(beam_skeleton(section, side, shear_span, joint_depth) for side in (SAGGING, HOGGING))


def _backbone(hinge: Trilinear) -> Backbone:
    mc, rc, my, ry = hinge
    return (rc, mc), (ry, my), (ry + 1, my + POST_YIELD_STIFFNESS * mc / rc)
