"""Design a whole frame from its elastic forces."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.building import Building, Concrete, Member
from taishin.analysis.code.storey_shear import DESIGN_COEFFICIENT, elastic_storey_shears, floor_forces
from taishin.analysis.criteria import Site
from taishin.analysis.design.beams import design_beam
from taishin.analysis.design.columns import design_column
from taishin.analysis.design.rules import ULTIMATE_FACTOR, Demand, Demands, Rules
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.members.line import IN_SPAN
from taishin.analysis.solver.elastic import Elastic

M = TypeVar("M", bound=Member)

ASSUMED_CONCRETE_SCALE = {"minimum": 0.75, "designed": 1.0, "generous": 1.25}
"""The range of a provisional rating takes an assumed Fc24 from Fc18 to Fc30 (ours)."""


class Design(NamedTuple):
    building: Building
    undersized: tuple[int, ...]
    """Members with no room for the bars that they need. They have as many as fit."""


def design_demands(frame: Frame, elastic: Elastic, site: Site, fes: Floats) -> list[Demands]:
    """For each member, from a model under the frame's live load. `fes` is by storey and axis."""
    forces = floor_forces(DESIGN_COEFFICIENT * elastic_storey_shears(*frame.storeys, site))
    gravity = elastic.gravity_forces()
    quakes = [elastic.forces(elastic.model.floor_load(np.outer(forces, axis))) for axis in np.eye(3)[:2]]
    demands = []
    for index, line in enumerate(elastic.model.lines):
        ultimate = ULTIMATE_FACTOR * fes[frame.member_storeys[index]]
        kinds = []
        for kind in range(3):
            along, across = (np.abs(quake[kind][index]) for quake in quakes)
            kinds.append(
                Demand(
                    gravity[kind][index],
                    np.maximum(along, across),
                    np.maximum(ultimate[0] * along, ultimate[1] * across),
                )
            )
        in_span = line.sag_between_faces + np.interp(IN_SPAN, (0, 1), gravity.moment[index, 0])
        demands.append(Demands(kinds[0], kinds[1], kinds[2], float(in_span.max())))
    return demands


def design_frame(frame: Frame, demands: Sequence[Demands], rules: Rules) -> Design:
    count, spans = len(frame.building.columns), frame.spans
    columns = [
        design_column(column, (spans[i].clear(0), spans[i].clear(1)), demands[i], rules)
        for i, column in enumerate(frame.building.columns)
    ]
    beams = [
        design_beam(beam, frame.flanges[i], 2 * min(spans[i].shear_spans), demands[i], rules)
        for i, beam in enumerate(frame.building.beams, count)
    ]
    scale = ASSUMED_CONCRETE_SCALE[rules.variant]
    building = replace(
        frame.building,
        columns=tuple(_with_concrete(column, scale) for column, _ in columns),
        beams=tuple(_with_concrete(beam, scale) for beam, _ in beams),
    )
    fits = [fit for _, fit in columns] + [fit for _, fit in beams]
    return Design(building, tuple(index for index, fit in enumerate(fits) if not fit))


def _with_concrete(member: M, scale: float) -> M:
    if member.concrete.source != "assumed":
        return member
    return replace(member, concrete=Concrete(member.concrete.fc * scale))
