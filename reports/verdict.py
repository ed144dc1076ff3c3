"""A rating in words, the same in the PDF, the terminal, the page, BCF and Blender."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from taishin.analysis.assessment import Assessment, Basis, Limit, LimitName, Rating
from taishin.analysis.rating.capacity import GRADE_STEPS
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue
from taishin.reports.naming import TITLE_WIDTH
from taishin.reports.numbers import drift, multiplier
from taishin.reports.shortening import shorten
from taishin.reports.systems import strength_basis

WALLS_LEFT_OUT = ("walls_as_weight", "walls_not_analysed", "walls_of_unknown_material", "masonry_as_weight")
"""Findings that change what the whole rating means, so that the verdict itself says so."""
MOST_UNKNOWNS = 3
LEAST_ORDINARY = 0.5
"""Frames designed just to the code get multipliers from about here up. Nothing lower is called usual."""


@dataclass(frozen=True)
class Score:
    label: str
    value: str
    note: str
    is_short: bool


@dataclass(frozen=True)
class LimitRow:
    name: str
    title: str
    meaning: str
    score: Score | None = None
    cause: str = ""
    element: str = ""
    place: str = ""
    guid: str = ""


def headline_of(assessment: Assessment, say: Catalogue) -> str:
    rating, limits = assessment.rating, _governing(assessment)
    if any(finding.code == "gravity_collapse" for finding in assessment.findings):
        outcome = "collapse"
    elif any(limit.by_gravity for limit in limits):
        outcome = "gravity"
    elif rating.grade:
        outcome = "meets"
    elif short := [limit for limit in limits if limit.multiplier < GRADE_STEPS[0] and not limit.lower_bound]:
        outcome = "both" if len(short) == 2 else "damage" if short[0] is limits[0] else "safety"
    else:
        outcome = "unproven"
    words = say(f"report.headline.{outcome}", grade=rating.grade)
    return say(
        "report.headline.provisional" if rating.provisional else "report.headline.plain", outcome=words
    )


def verdict_sentences(assessment: Assessment, say: Catalogue) -> Iterator[str]:
    rating, (damage, safety) = assessment.rating, _governing(assessment)
    if damage.by_gravity and safety.by_gravity:
        yield say("report.verdict.both_gravity")
    else:
        for name, limit in (("damage", damage), ("safety", safety)):
            manner = "gravity" if limit.by_gravity else "bound" if limit.lower_bound else "reached"
            yield say(f"report.verdict.{name}_{manner}", value=multiplier(limit.multiplier))
        if rating.grade < len(GRADE_STEPS):
            yield say("report.verdict.next", grade=rating.grade + 1, step=GRADE_STEPS[rating.grade])
    is_ordinary = min(rating.damage, rating.safety) >= LEAST_ORDINARY and rating.strength_ratio >= 1
    if assessment.has_errors:
        yield say("report.verdict.errors")
    elif (
        rating.grade == 0
        and is_ordinary
        and assessment.basis.spectra is None
        and not _is_flat_slab(assessment)
        and not any(own.isolation or own.dampers or own.cores for own in assessment.each_structure)
    ):
        yield say("report.verdict.ordinary")
    if any(finding.code == "tall_building" for finding in assessment.findings):
        yield say("report.verdict.tall")
    if assessment.structures:
        yield say("report.verdict.structures", count=len(assessment.structures))
    if any(finding.code in WALLS_LEFT_OUT for finding in assessment.findings):
        yield say("report.verdict.walls")
    if rating.provisional:
        yield say("report.verdict.provisional_slits" if rating.with_slits else "report.verdict.provisional")
    if facts := [say(f"unknown.short.{own.fact}") for own in assessment.unknowns[:MOST_UNKNOWNS]]:
        yield say("report.verdict.unknowns", facts=say("report.comma").join(facts))


def _is_flat_slab(assessment: Assessment) -> bool:
    """What is usual for a Japanese frame is no comfort for a building with few beams."""
    roles = Counter(member.role for member in assessment.holder("safety").members)
    return roles["slab"] > roles["beam"]


def _governing(assessment: Assessment) -> tuple[Limit, Limit]:
    return assessment.governing("damage")[1], assessment.governing("safety")[1]


def grade_note(assessment: Assessment, say: Catalogue) -> str:
    if (spread := assessment.rating.range) is None:
        return say("report.first.grade_scale")
    low, high = spread.grade
    return say("report.first.same_grade") if low == high else say("report.first.range", low=low, high=high)


def strength_score(assessment: Assessment, say: Catalogue) -> Score:
    ratio = assessment.rating.strength_ratio
    # Assumed bars were designed to give this strength, so the ratio then says little of the real building.
    is_circular = any(member.bars_source == "assumed" for member in assessment.members)
    if (basis := strength_basis(assessment)) == "ds":
        note = say("report.first.strength_assumed" if is_circular else "report.first.strength_note")
    else:
        note = say(f"report.first.strength_{basis}{'_assumed' * is_circular}")
    return Score(say("report.column.strength_ratio"), multiplier(ratio), note, ratio < 1)


def limit_row(assessment: Assessment, name: LimitName, say: Catalogue) -> LimitRow:
    (case, limit), spread, note = assessment.governing(name), assessment.rating.range, ""
    if spread:
        low, high = map(multiplier, getattr(spread, name))
        note = say("report.first.range", low=low, high=high)
    cause = cause_of(limit, say)
    if not limit.by_gravity:
        cause = say("report.first.cause", direction=naming.direction(case.direction_deg), cause=cause)
    holder = assessment.holder(name)
    element, place = naming.device(holder, limit, say)
    if member := holder.governed_by(limit):
        element, place = naming.member(member, say), naming.place(holder, [member], say)
    if assessment.structures:
        cause = say.within(shorten(holder.building.name, TITLE_WIDTH), cause)
    return LimitRow(
        name=name,
        title=say(f"limit.{name}"),
        meaning=say(f"report.meaning.{name}"),
        score=Score("", multiplier_of(limit, say), note, limit.multiplier < GRADE_STEPS[0]),
        cause=cause[:1].upper() + cause[1:],
        element=element,
        place=place,
        guid=member.guid if member else limit.guid or "",
    )


def _function_row(assessment: Assessment, say: Catalogue) -> LimitRow:
    if assessment.rating.function is not None:
        return limit_row(assessment, "function", say)
    title, meaning = say("limit.function"), say("report.meaning.function")
    return LimitRow(
        "function", title, meaning, None, say("report.not_assessed"), say("report.first.no_function")
    )


def multiplier_of(limit: Limit, say: Catalogue) -> str:
    value = multiplier(limit.multiplier)
    return say("report.at_least", value=value) if limit.lower_bound else value


def cause_of(limit: Limit, say: Catalogue) -> str:
    cause = say(f"cause.{limit.cause}")
    if limit.lower_bound:
        return say("report.cause.lower_bound", cause=cause)
    if limit.by_gravity and limit.cause != "gravity_collapse":
        return say("report.cause.by_gravity", cause=cause)
    if limit.cause == "storey_drift":
        return say("report.cause.drift", cause=cause, drift=drift(limit.max_drift))
    return cause


def grade_range(rating: Rating, say: Catalogue) -> str:
    """Empty unless it is provisional."""
    if rating.range is None:
        return ""
    low, high = rating.range.grade
    return say(f"terminal.range.{'same' if low == high else 'spread'}", low=low, high=high)


def grade_heading(rating: Rating, say: Catalogue) -> str:
    return say("terminal.provisional_grade" if rating.provisional else "terminal.grade", grade=rating.grade)


def demand_caution(basis: Basis, say: Catalogue) -> str:
    """Whose earthquakes the result is for: Japan's, or those of the user's own spectra."""
    return say("terminal.caution" if basis.spectra is None else "terminal.own_caution")


def limit_rows(assessment: Assessment, say: Catalogue) -> list[LimitRow]:
    """All three, even where there is no function limit."""
    return [
        limit_row(assessment, "damage", say),
        _function_row(assessment, say),
        limit_row(assessment, "safety", say),
    ]
