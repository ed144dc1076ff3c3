"""Design a whole building from its elastic forces."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.building import Beam, Building, Column, Concrete, Identity, Slab, Wall
from taishin.analysis.choices import Variant, choice_of
from taishin.analysis.code.ductility import design_ds
from taishin.analysis.code.storey_shear import DESIGN_COEFFICIENT, elastic_storey_shears, floor_forces
from taishin.analysis.criteria import Site
from taishin.analysis.design.beams import design_beam
from taishin.analysis.design.columns import design_column
from taishin.analysis.design.isolators import design_isolation, isolated_coefficient
from taishin.analysis.design.keeping import with_kept, with_kept_lintel
from taishin.analysis.design.rules import Demand, Demands, Rules
from taishin.analysis.design.strips import design_strip
from taishin.analysis.design.tendons import USUAL_CONCRETE
from taishin.analysis.design.walls import design_walls
from taishin.analysis.idealisation.dampers import sized_dampers
from taishin.analysis.idealisation.dressing import Lintels
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.shear_walls import wall_share
from taishin.analysis.members.batch import Batch
from taishin.analysis.members.line import IN_SPAN

M = TypeVar("M", Column, Beam, Slab, Wall)
_BeamKey: TypeAlias = int | tuple[int, float]
"""The index of a beam, or the key of a lintel."""

ASSUMED_CONCRETE_SCALE = {"minimum": 0.75, "designed": 1.0, "generous": 1.25}
"""The range of a provisional rating takes an assumed Fc24 from Fc18 to Fc30 (ours)."""
ASSUMED_DAMPER_SCALE = {"minimum": 0.01, "designed": 1.0, "generous": 1.5}
"""Dampers of unknown size may count for next to nothing."""
MOST_AXIAL_RATIO = 0.45
"""Under gravity. It is the allowable fc/3 on a column with nearly as many bars as fit."""


class Design(NamedTuple):
    building: Building
    """That which the frame was made from, with all its bars."""
    undersized: tuple[Identity, ...]
    """Members with no room for the bars that they need. They have as many as fit."""
    lintels: Lintels


def with_concrete_of(year: int, building: Building) -> Building:
    """Concrete of which nothing is known is that which was usual in the year of design."""

    def usual(part: Column | Beam | Slab | Wall) -> Concrete:
        is_prestressed = not isinstance(part, Slab) and part.tendons
        return Concrete(USUAL_CONCRETE if is_prestressed else Rules(year).usual_concrete)

    def dated(parts: Sequence[M]) -> tuple[M, ...]:
        return tuple(
            replace(own, concrete=usual(own)) if own.concrete == Concrete() else own for own in parts
        )

    return replace(
        building,
        columns=dated(building.columns),
        beams=dated(building.beams),
        slabs=dated(building.slabs),
        walls=dated(building.walls),
    )


def design_demands(frame: Frame, site: Site, fes: Floats) -> list[Demands]:
    """For each member, under the frame's live load. `fes` is by storey and axis."""
    elastic, axes = frame.elastic, np.eye(3)[:2]
    coefficient = min(isolated_coefficient(frame, site) or DESIGN_COEFFICIENT, DESIGN_COEFFICIENT)
    forces = floor_forces(coefficient * elastic_storey_shears(*frame.storeys, site))
    gravity = elastic.gravity_forces()
    quakes = [elastic.forces(elastic.model.floor_load(np.outer(forces, axis))) for axis in axes]
    shares = np.transpose(
        [wall_share(frame, elastic.model, quake, axis[:2]) for quake, axis in zip(quakes, axes, strict=True)]
    )
    factors = design_ds(shares) / DESIGN_COEFFICIENT * fes
    demands = []
    in_span = Batch(elastic.model.lines).sag_between_faces() + gravity.moment[:, 0] @ [1 - IN_SPAN, IN_SPAN]
    for index, storey in enumerate(frame.member_storeys):
        # The forces in a beam that a wall keeps straight are the wall's.
        bends, kinds = index not in frame.walling.embedded, []
        for kind in range(3):
            along, across = (np.abs(quake[kind][index]) * bends for quake in quakes)
            ultimate = np.maximum(factors[storey, 0] * along, factors[storey, 1] * across)
            kinds.append(Demand(gravity[kind][index] * bends, np.maximum(along, across), ultimate))
        demands.append(Demands(kinds[0], kinds[1], kinds[2], float(in_span[index].max()) * bends))
    return demands


def design_frame(frame: Frame, demands: Sequence[Demands], rules: Rules, site: Site) -> Design:
    source, spans = frame.walling.source, frame.spans
    columns = [
        design_column(
            with_kept(column, rules.variant), (spans[i].clear(0), spans[i].clear(1)), demands[i], rules
        )
        for i, column in enumerate(_strong_enough(frame, demands, rules))
    ]
    designed = _beams(frame, demands, rules)
    beams = [designed[index] for index in range(len(source.beams))]
    lintels = {key: beam for key, (beam, _) in designed.items() if isinstance(key, tuple)}
    walls = design_walls(frame, [column for column, _ in columns], demands, rules)
    variant = rules.variant
    building = replace(
        source,
        columns=tuple(_with_concrete(column, variant) for column, _ in columns),
        beams=tuple(_with_concrete(beam, variant) for beam, _ in beams),
        slabs=tuple(_with_concrete(slab, variant) for slab in source.slabs),
        walls=tuple(_with_concrete(wall, variant) for wall, _ in walls),
        isolation=design_isolation(frame, site, variant),
        dampers=sized_dampers(source, frame.storeys.weights, ASSUMED_DAMPER_SCALE[variant], variant),
    )
    parts: list[tuple[Column | Beam | Wall, bool]] = [*columns, *beams, *walls]
    tight = (
        own for own, fits in parts if not fits or ((was := choice_of(own.kept, variant)) and not was.fits)
    )
    undersized = tuple(piece for own in tight for piece in own.identities)
    return Design(building, undersized, lintels)


def _strong_enough(frame: Frame, demands: Sequence[Demands], rules: Rules) -> Iterator[Column]:
    """Where concrete is unknown, an engineer would have chosen one that carries a storey's heaviest
    column."""
    columns, usual = frame.walling.source.columns, Concrete(rules.usual_concrete)
    needed = dict.fromkeys(frame.member_storeys, usual.fc)
    for column, storey, own in zip(columns, frame.member_storeys, demands, strict=False):
        if column.concrete == usual and rules.variant != "minimum":
            needed[storey] = max(
                needed[storey], float(own.axial.gravity) / (MOST_AXIAL_RATIO * column.shape.area)
            )
    for column, storey in zip(columns, frame.member_storeys, strict=False):
        fc = rules.concrete_for(needed[storey], frame.building.height)
        yield replace(column, concrete=Concrete(fc)) if column.concrete == usual else column


def _beams(frame: Frame, demands: Sequence[Demands], rules: Rules) -> dict[_BeamKey, tuple[Beam, bool]]:
    """A beam that walls have cut has all along it the heaviest bars that any of its pieces needs."""
    source, pieces = frame.walling.source, dict[_BeamKey, list[tuple[Beam, bool]]]()
    listed = zip(frame.building.beams, frame.walling.origins, strict=True)
    for index, (piece, origin) in enumerate(listed, len(source.columns)):
        if isinstance(origin, int) or (origin.role == "shear_wall" and not origin.wall.bars):
            key: _BeamKey = origin if isinstance(origin, int) else (origin.index, piece.shape.depth)
            beam = (
                with_kept(source.beams[origin], rules.variant)
                if isinstance(origin, int)
                else with_kept_lintel(piece, origin.wall, rules.variant)
            )
            clear = 2 * min(frame.spans[index].shear_spans)
            pieces.setdefault(key, []).append(
                design_strip(beam, demands[index], rules)
                if beam.in_slab
                else design_beam(beam, frame.flanges[index], clear, demands[index], rules)
            )
    return {key: _heaviest(own) for key, own in pieces.items()}


def _heaviest(designs: Sequence[tuple[Beam, bool]]) -> tuple[Beam, bool]:
    beams = [beam for beam, _ in designs]
    heaviest = max(beams, key=lambda beam: sum(bars.area for bars in (beam.top, beam.bottom) if bars))
    closest = max(beams, key=lambda beam: beam.hoops.ratio(1.0) if beam.hoops else 0.0)
    return replace(heaviest, hoops=closest.hoops, hoop_fy=closest.hoop_fy), all(fits for _, fits in designs)


def _with_concrete(member: M, variant: Variant) -> M:
    if member.concrete.source != "assumed":
        return member
    kept = choice_of(member.kept, variant)
    fc = (kept and kept.fc) or member.concrete.fc * ASSUMED_CONCRETE_SCALE[variant]
    return replace(member, concrete=Concrete(fc))
