"""Whether a revision is better, the same or worse, and why."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import get_args

from taishin.analysis.assessment import Assessment, Finding, LimitName, Rating, Value
from taishin.analysis.revisions.record import Comparison, GradeShift, NewFinding, Remark, Shift, Verdict

SAME_DIRECTION = 1.0
"""Degrees."""


def rating_shifts(
    old: Rating, new: Rating, tolerance: float, structure: str | None = None
) -> Iterator[Shift]:
    for name in get_args(LimitName):
        if (getattr(old, name), getattr(new, name)) != (None, None):
            yield _shift(name, getattr(old, name), getattr(new, name), tolerance, structure)


def direction_shifts(
    old: Assessment, new: Assessment, turn: float, tolerance: float, structure: str | None
) -> Iterator[Shift]:
    """Of the pushes that both have. `turn` takes the old one's axes to the new one's, in radians."""
    for case in new.cases:
        for earlier in old.cases:
            apart = (earlier.direction_deg + math.degrees(turn) - case.direction_deg + 180) % 360 - 180
            for name in get_args(LimitName) if abs(apart) <= SAME_DIRECTION else ():
                if (was := getattr(earlier.limits, name)) and (now := getattr(case.limits, name)):
                    yield _shift(
                        name, was.multiplier, now.multiplier, tolerance, structure, case.direction_deg
                    )


def _shift(
    name: LimitName,
    before: float | None,
    after: float | None,
    tolerance: float,
    structure: str | None,
    direction: float | None = None,
) -> Shift:
    verdict: Verdict = "same"
    # Digits that are only the solver's noise count for nothing, even with no tolerance.
    if before is not None and after is not None and round(abs(after - before) - tolerance * before, 4) > 0:
        verdict = "worse" if after < before else "better"
    return Shift(
        limit=name,
        before=before,
        after=after,
        change=round(after / before - 1, 4) + 0.0 if before and after is not None else None,
        verdict=verdict,
        structure=structure,
        direction_deg=direction,
    )


def judge(
    grades: Sequence[GradeShift],
    shifts: Sequence[Shift],
    new: Sequence[NewFinding],
    resolved: Sequence[Finding],
) -> tuple[Verdict, tuple[Remark, ...]]:
    """No gain makes up for a loss."""
    errors = [(own.finding, "error_spread" if own.spread else "error_new") for own in new]
    losses = list(_reasons("worse", grades, shifts, errors))
    gains = list(_reasons("better", grades, shifts, [(own, "error_resolved") for own in resolved]))
    return "worse" if losses else "better" if gains else "same", tuple(losses or gains)


def with_error(comparison: Comparison, error: Finding) -> Comparison:
    """One that is of the comparison itself, and not of either rating."""
    losses = comparison.reasons if comparison.verdict == "worse" else ()
    return replace(
        comparison,
        verdict="worse",
        reasons=(Remark("error_new", {"finding": error.code}), *losses),
        new_findings=(NewFinding(finding=error, spread=False, guids=()), *comparison.new_findings),
    )


def _reasons(
    verdict: Verdict,
    grades: Sequence[GradeShift],
    shifts: Sequence[Shift],
    findings: Sequence[tuple[Finding, str]],
) -> Iterator[Remark]:
    def remark(code: str, structure: str | None, **values: Value) -> Remark:
        return Remark(code, {**values, **({"structure": structure} if structure else {})})

    way = "fell" if verdict == "worse" else "rose"
    for grade in grades:
        if grade.after != grade.before and (grade.after < grade.before) == (verdict == "worse"):
            yield remark(f"grade_{way}", grade.structure, before=grade.before, after=grade.after)
    for own in shifts:
        if own.verdict == verdict and own.before is not None and own.after is not None:
            yield remark(
                f"multiplier_{way}", own.structure, limit=own.limit, before=own.before, after=own.after
            )
    errors = ((own.code, code, own.structure) for own, code in findings if own.severity == "error")
    for finding, code, structure in dict.fromkeys(errors):
        yield remark(code, structure, finding=finding)
