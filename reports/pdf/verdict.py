"""Page 1: all that someone who reads no further must know."""

from dataclasses import dataclass

from taishin.analysis.assessment import Assessment
from taishin.reports.catalogue import Catalogue
from taishin.reports.figures.building import building_picture
from taishin.reports.figures.shaking import shaking_scale
from taishin.reports.pdf.blocks import Panel
from taishin.reports.pdf.front import (
    Digest,
    Item,
    assumed_digest,
    cautions,
    facts_of,
    findings_digest,
    title_of,
)
from taishin.reports.systems import system_remarks
from taishin.reports.verdict import (
    LimitRow,
    Score,
    grade_note,
    headline_of,
    limit_rows,
    strength_score,
    verdict_sentences,
)


@dataclass(frozen=True)
class FirstPage:
    kicker: str
    title: str
    facts: str
    grade: Score
    status: str
    provisional: bool
    strength: Score
    headline: str
    verdict: str
    header: list[str]
    limits: list[LimitRow]
    systems: list[Item]
    scale: Panel
    picture: Panel
    findings: Digest
    assumed: Digest
    cautions: list[Item]


def first_page(assessment: Assessment, say: Catalogue) -> FirstPage:
    rating = assessment.rating
    return FirstPage(
        kicker=say("report.title"),
        title=title_of(assessment, say),
        facts=facts_of(assessment, say),
        grade=Score(
            say("report.first.grade"), str(rating.grade), grade_note(assessment, say), rating.grade == 0
        ),
        status=say("report.first.provisional" if rating.provisional else "report.first.not_provisional"),
        provisional=rating.provisional,
        strength=strength_score(assessment, say),
        headline=headline_of(assessment, say),
        verdict=say("report.space").join(verdict_sentences(assessment, say)),
        header=[say(f"report.column.{key}") for key in ("limit", "multiplier", "governed")],
        limits=limit_rows(assessment, say),
        systems=[Item(*remark) for remark in system_remarks(assessment, say)],
        scale=Panel(
            say("report.scale.title_with_range" if rating.range else "report.scale.title"),
            shaking_scale(assessment, say),
        ),
        picture=Panel(say("report.first.picture"), building_picture(assessment.each_structure[0], say)),
        findings=findings_digest(assessment.findings, say),
        assumed=assumed_digest(assessment, say),
        cautions=cautions(assessment, say),
    )
