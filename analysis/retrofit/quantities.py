"""What each measure takes to build, and what that costs."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import astuple

from taishin.analysis.braces.clamps import find_clamps
from taishin.analysis.building import Brace, Building, Identity
from taishin.analysis.idealisation.weighing import GRAVITY
from taishin.analysis.members.jackets import plate_weight
from taishin.analysis.rating.findings import guids_of
from taishin.analysis.record import in_metres
from taishin.analysis.retrofit.measures import (
    Bracing,
    Cut,
    Measure,
    NewWall,
    braces_in,
    identities,
    slits_in,
    storey_of,
)
from taishin.analysis.retrofit.record import PlannedMeasure, Quantities, UnitCosts
from taishin.analysis.retrofit.survey import Survey
from taishin.analysis.shapes import Point
from taishin.analysis.steelwork import STEEL_UNIT_WEIGHT

_TONNES = STEEL_UNIT_WEIGHT / GRAVITY
"""In a mm³ of steel."""


def cost_of(own: Quantities, unit: UnitCosts) -> float:
    walls = own.wall_bays * unit.wall_each + own.concrete_m3 * unit.wall_m3
    braces = (
        own.braced_bays * unit.brace_each + own.brace_steel_t * unit.brace_t + own.clamp_bars * unit.clamp_bar
    )
    return walls + braces + own.slit_m * unit.slit_m + own.jacket_steel_t * unit.jacket_t


def total(parts: Iterable[Quantities]) -> Quantities:
    sums = [round(sum(column), 4) for column in zip(astuple(Quantities()), *map(astuple, parts), strict=True)]
    return Quantities(**dict(zip(Quantities.__dataclass_fields__, sums, strict=True)))


def price(survey: Survey, measures: Collection[Measure], unit: UnitCosts) -> float:
    return sum(cost_of(own, unit) for own in take_off(survey, measures).values())


def take_off(survey: Survey, measures: Collection[Measure]) -> dict[Measure, Quantities]:
    building = survey.building
    braces = [
        (own, brace)
        for own in sorted((own for own in measures if isinstance(own, Bracing)), key=lambda own: own.place)
        for brace in braces_in(building, survey.bays[own.place], own, Identity())
    ]
    bars, steel = defaultdict[Measure, float](float), defaultdict[Measure, float](float)
    for clamp in find_clamps([brace for _, brace in braces], building.elevations):
        count = clamp.bars
        for index in clamp.braces:
            bars[braces[index][0]] += count / len(clamp.braces)
    for own, brace in braces:
        steel[own] += _tonnes(brace, building)
    return {
        own: Quantities(braced_bays=1, brace_steel_t=steel[own], clamp_bars=bars[own])
        if isinstance(own, Bracing)
        else _by_itself(survey, own)
        for own in measures
    }


def planned(survey: Survey, measures: Collection[Measure], unit: UnitCosts) -> Iterator[PlannedMeasure]:
    quantities = take_off(survey, measures)
    for measure, identity in identities(survey, measures).items():
        guids, ((x0, y0), (x1, y1)), size, hosts = _described(survey, measure, identity)
        yield PlannedMeasure(
            kind=measure.kind,
            mark=identity.mark,
            guids=guids,
            storey=storey_of(survey, measure),
            axis_m=(in_metres((x0, y0)), in_metres((x1, y1))),
            size=size,
            host_guids=guids_of(hosts),
            quantities=total([quantities[measure]]),
            cost=round(cost_of(quantities[measure], unit), 2),
        )


def _by_itself(survey: Survey, measure: Measure) -> Quantities:
    if isinstance(measure, NewWall):
        clear = survey.bays[measure.place].clear
        area = clear.end * (clear.top - clear.bottom) - sum(
            own.width * own.height for own in measure.openings
        )
        bars = 2 * measure.bars.area_per_length * area * _TONNES
        return Quantities(wall_bays=1, concrete_m3=area * measure.thickness / 1e9, wall_bars_t=bars)
    if isinstance(measure, Cut):
        panel = survey.panels[measure.place]
        layout, slits = panel.layout, slits_in(panel, measure.width)
        length = sum(
            (box.top - box.bottom)
            * (bool(slits.left and box.left == 0) + bool(slits.right and box.right == layout.length))
            + (box.right - box.left) * bool(slits.bottom and box.bottom == 0)
            for box in layout.solids
        )
        return Quantities(slit_walls=1, slit_m=length / 1000)
    assert not isinstance(measure, Bracing)
    bottom, top = survey.clear_height(measure.place)
    shape = survey.building.columns[measure.place].shape
    return Quantities(
        jackets=1, jacket_steel_t=plate_weight(measure.jacket(Identity()), shape, top - bottom) / GRAVITY
    )


def _tonnes(brace: Brace, building: Building) -> float:
    return _TONNES * brace.area * math.hypot(math.dist(*brace.axis), building.storeys[brace.storey].height)


def _described(
    survey: Survey, measure: Measure, identity: Identity
) -> tuple[tuple[str, ...], tuple[Point, Point], str, Sequence[Identity]]:
    building = survey.building
    if isinstance(measure, NewWall):
        bay = survey.bays[measure.place]
        hosts = [piece for own in bay.infill for piece in own.wall.identities]
        return (identity.guid,), bay.ends, f"t{measure.thickness:g} Fc{measure.fc:g} {measure.bars}", hosts
    if isinstance(measure, Bracing):
        bay = survey.bays[measure.place]
        braces = list(braces_in(building, bay, measure, identity))
        size = f"{'K' if braces[0].meets_a_span else 'X'} {measure.neck.section} {measure.steel.name}"
        return tuple(own.identity.guid for own in braces), bay.ends, size, []
    if isinstance(measure, Cut):
        slits, wall = slits_in(survey.panels[measure.place], measure.width), building.walls[measure.place]
        widths = [own for own in slits.widths if own]
        return (identity.guid,), wall.axis, f"{len(widths)} × {widths[0]:g}", wall.identities
    column = building.columns[measure.place]
    head = building.joints[column.end]
    size = f"PL-{measure.thickness:g} {measure.steel.name}"
    return (identity.guid,), ((head.x, head.y), (head.x, head.y)), size, column.identities
