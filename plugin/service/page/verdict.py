"""The verdict, in the words of the report's first page."""

from dataclasses import dataclass
from typing import NamedTuple

from taishin.analysis.assessment import Assessment
from taishin.analysis.rating.capacity import GRADE_STEPS
from taishin.reports.catalogue import Catalogue
from taishin.reports.systems import Remark, system_remarks
from taishin.reports.verdict import (
    LimitRow,
    Score,
    grade_note,
    headline_of,
    limit_rows,
    strength_score,
    verdict_sentences,
)

FULL_SCALE = 2.0
"""The multiplier at the right end of a gauge."""


class Gauge(NamedTuple):
    """Places along it, in per cent."""

    value: float
    spread: tuple[float, float] | None
    steps: list[float]


@dataclass(frozen=True)
class Verdict:
    tone: str
    grade_note: str
    headline: str
    text: str
    limits: list[tuple[LimitRow, Gauge | None]]
    strength: Score
    strength_gauge: Gauge
    systems: list[Remark]


def verdict_of(result: Assessment, say: Catalogue) -> Verdict:
    rating = result.rating
    has_doubts = rating.provisional or result.has_errors
    rows = limit_rows(result, say)
    return Verdict(
        tone="bad" if rating.grade == 0 else "wary" if has_doubts else "good",
        grade_note=grade_note(result, say),
        headline=headline_of(result, say),
        text=say("report.space").join(verdict_sentences(result, say)),
        limits=[(row, _gauge(result, row.name) if row.score else None) for row in rows],
        strength=strength_score(result, say),
        strength_gauge=Gauge(_place(rating.strength_ratio), None, [_place(1.0)]),
        systems=list(system_remarks(result, say)),
    )


def _gauge(result: Assessment, limit: str) -> Gauge:
    """The function limit has no part in the grade."""
    ends = getattr(result.rating.range, limit, None)
    steps = GRADE_STEPS[:1] if limit == "function" else GRADE_STEPS
    spread = (_place(ends[0]), _place(ends[1])) if ends else None
    return Gauge(_place(getattr(result.rating, limit)), spread, list(map(_place, steps)))


def _place(multiplier: float) -> float:
    return round(100 * min(multiplier / FULL_SCALE, 1.0), 1)
