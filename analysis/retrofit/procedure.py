"""From the structures of a file and a target to their plans, each confirmed by a full assessment."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from taishin.analysis.assessment import Assessment, Element, Rating
from taishin.analysis.building import Building
from taishin.analysis.code.storey_shear import sum_from_top
from taishin.analysis.compiled import when_compiling
from taishin.analysis.criteria import Options, Site
from taishin.analysis.progress import Progress, Stage, silent
from taishin.analysis.rating.procedure import rate
from taishin.analysis.rating.structures import worst_of
from taishin.analysis.retrofit.attempts import Attempt
from taishin.analysis.retrofit.candidates import Brief
from taishin.analysis.retrofit.foundations import supports
from taishin.analysis.retrofit.measures import with_measures
from taishin.analysis.retrofit.quantities import planned, total
from taishin.analysis.retrofit.record import (
    Obstacle,
    Outcome,
    Plan,
    Retrofit,
    StoreyStrength,
    StructureWorks,
    Target,
)
from taishin.analysis.retrofit.screening import AXES, Screen, Trial, wanted
from taishin.analysis.retrofit.search import search
from taishin.analysis.retrofit.survey import Survey


class _Confirmed(NamedTuple):
    assessment: Assessment
    works: StructureWorks
    added: tuple[Element, ...]


def plan_retrofit(
    structures: Sequence[tuple[Survey, Brief]],
    target: Target | None,
    site: Site | None = None,
    options: Options | None = None,
    progress: Progress = silent,
) -> Retrofit:
    """With no target, the only plan is that of the listed measures."""
    site, options = site or Site(), options or Options()
    with when_compiling(lambda: progress("compiling", 0, 1)):
        befores = [rate(survey.building, site, options, progress) for survey, _ in structures]
        before, brief = worst_of(befores), structures[0][1]
        record = Retrofit(
            source=before.source,
            target=target,
            outcome="already_met",
            costs=brief.costs,
            allowed=brief.allowed,
            screened=0,
            before=before,
            before_meets_at_low_end=meets(before.rating, target, at_low_end=True),
            plans=(),
        )
        if meets(before.rating, target) and not any(own.listed for _, own in structures):
            return record
        screens = [Screen(survey, site, options, target or Target(grade=0)) for survey, _ in structures]
        confirmed = [
            _confirmed(screen, own, rated, progress)
            for screen, (_, own), rated in zip(screens, structures, befores, strict=True)
        ]
    plans = []
    for number in range(max(map(len, confirmed))):
        parts = [own[min(number, len(own) - 1)] for own in confirmed]
        plans.append(_plan(ascii_uppercase[number], parts, before, target))
    outcome: Outcome = "listed" if target is None else "met" if plans[0].meets_target else "out_of_reach"
    plans = plans if outcome == "met" else plans[:1]
    screened = sum(own.count for own in screens)
    return replace(record, outcome=outcome, screened=screened, plans=tuple(plans))


def meets(rating: Rating, target: Target | None, at_low_end: bool = False) -> bool | None:
    """A building with no function limit misses no target for it."""
    if target is None:
        return None
    ranges = rating.range if at_low_end else None
    lowest = {
        name: own[0] if (own := getattr(ranges, name, None)) else getattr(rating, name)
        for name in wanted(target)
    }
    return all(lowest[name] is None or lowest[name] >= least for name, least in wanted(target).items())


def _confirmed(screen: Screen, brief: Brief, before: Assessment, progress: Progress) -> list[_Confirmed]:
    plans = search(screen, brief, lambda done, whole: progress("searching", done, whole))
    found = []
    for number, own in enumerate(plans):

        def report(stage: Stage, done: int, whole: int, number: int = number) -> None:
            progress("confirming", number, len(plans))

        building = with_measures(screen.survey, own.trial.measures)
        after = rate(building, screen.site, screen.options, report) if own.trial.measures else before
        found.append(_Confirmed(after, _works(screen, brief, own, before, after), _added(building, after)))
    return found


def _added(building: Building, rated: Assessment) -> tuple[Element, ...]:
    """The walls, braces and jackets that the model lacks, as the retrofitted file will have them."""
    walls = (Element(own.guid, "IfcWall", own.name, own.role) for own in rated.walls)
    braces = (Element(own.identity.guid, "IfcMember", own.identity.name, "brace") for own in building.braces)
    jackets = (
        Element(jacket.identity.guid, "IfcPlate", jacket.identity.name, "weight_only", reason_code="jacket")
        for column in building.columns
        if (jacket := column.jacket)
    )
    new = {own.guid for own in building.measures} - {own.guid for own in rated.elements}
    return tuple(own for own in (*walls, *braces, *jackets) if own.guid in new)


def _works(
    screen: Screen, brief: Brief, found: Attempt, before: Assessment, after: Assessment
) -> StructureWorks:
    trials = (screen.before, found.trial)
    (old_x, old_y), (new_x, new_y) = map(_periods, trials)
    old, new = ((own.loaded, own.responses(own.directions)) for own in trials)
    return StructureWorks(
        name=before.building.name,
        approach=found.approach,
        measures=tuple(planned(screen.survey, found.trial.measures, brief.costs)),
        storeys=tuple(_storeys(before, after)),
        periods_before_s=(old_x, old_y),
        periods_after_s=(new_x, new_y),
        stiffness_ratio=((old_x / new_x) ** 2, (old_y / new_y) ** 2),
        supports=tuple(supports(old, new, screen.options.drift_caps)),
        obstacles=tuple(dict.fromkeys(_obstacles(found))),
    )


def _plan(name: str, parts: Sequence[_Confirmed], before: Assessment, target: Target | None) -> Plan:
    after = worst_of([own.assessment for own in parts])
    measures = [measure for own in parts for measure in own.works.measures]
    return Plan(
        name=name,
        cost=round(sum((own.cost for own in measures), 0.0), 2),
        quantities=total(own.quantities for own in measures),
        meets_target=meets(after.rating, target),
        meets_at_low_end=meets(after.rating, target, at_low_end=True),
        damage_gain=after.rating.damage - before.rating.damage,
        safety_gain=after.rating.safety - before.rating.safety,
        works=tuple(own.works for own in parts),
        assessment=replace(after, elements=(*after.elements, *(one for own in parts for one in own.added))),
    )


def _periods(trial: Trial) -> list[float]:
    modes = trial.frame.elastic.modes
    return [
        float(modes.periods[np.abs(modes.shapes[:, :, axis] @ modes.masses).round(6).argmax()])
        for axis in AXES
    ]


def _storeys(before: Assessment, after: Assessment) -> Iterator[StoreyStrength]:
    weights = [
        sum_from_top(np.array([storey.weight_kn for storey in own.building.storeys]))
        for own in (before, after)
    ]
    for index, storey in enumerate(before.building.storeys):
        (old_x, old_y), (new_x, new_y) = (
            [_ultimate(own, index, axis) / float(above[index]) for axis in AXES]
            for own, above in zip((before, after), weights, strict=True)
        )
        yield StoreyStrength(
            name=storey.name,
            weight_above_kn=(float(weights[0][index]), float(weights[1][index])),
            before=(old_x, old_y),
            after=(new_x, new_y),
        )


def _ultimate(assessment: Assessment, storey: int, axis: int) -> float:
    along = (case for case in assessment.cases if case.direction_deg % 180 == 90 * axis)
    return min((case.storeys[storey].ultimate_shear_kn for case in along), default=0.0)


def _obstacles(found: Attempt) -> Iterator[Obstacle]:
    for axis in AXES:
        for own in (own for own in found.trial.along(axis)[:1] if own.ratio < 1):
            yield Obstacle(
                hindrance=found.hindrances.get(axis, "member"),
                limit=own.name,
                direction_deg=float(own.response.pattern.direction_deg),
                multiplier=own.limit.multiplier,
                cause=own.limit.cause,
                guid=own.limit.guid,
                storey=own.limit.storey,
            )
