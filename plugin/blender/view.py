"""An assessment as the panel shows it. The verdict is that of the report's first page, word for word."""

from collections.abc import Iterator

from taishin.analysis.assessment import Assessment
from taishin.blender.addon.exchange import Entry, Figure, View
from taishin.blender.schemes import colour_schemes
from taishin.reports.catalogue import Catalogue
from taishin.reports.pdf.findings import MESSAGE_WIDTH, by_kind
from taishin.reports.pdf.verdict import FirstPage, first_page
from taishin.reports.shortening import one_line, shorten
from taishin.reports.verdict import demand_caution, grade_heading, grade_range


def view_of(assessment: Assessment, say: Catalogue) -> View:
    page, rating = first_page(assessment, say), assessment.rating
    return View(
        file=one_line(assessment.source.file) if assessment.source else "",
        grade=grade_heading(rating, say),
        range=grade_range(rating, say),
        is_grave=rating.grade == 0 or assessment.has_errors,
        headline=page.headline,
        verdict=page.verdict,
        figures=list(_figures(page, say)),
        remarks=[f"{own.title}: {own.text}" for own in page.systems]
        + [say("terminal.has_errors")] * assessment.has_errors,
        findings=list(_findings(assessment, say)),
        schemes=colour_schemes(assessment, say),
        cautions=[
            say("terminal.assumed", count=len(assessment.assumptions)),
            demand_caution(assessment.basis, say),
        ],
    )


def _figures(page: FirstPage, say: Catalogue) -> Iterator[Figure]:
    for row in page.limits:
        if row.score:
            yield Figure(
                title=row.title,
                value=row.score.value,
                range=row.score.note,
                is_short=row.score.is_short,
                cause=say("report.comma").join(filter(None, (row.cause, row.element, row.place))),
                guids=[row.guid] if row.guid else [],
            )
    ratio = page.strength
    yield Figure(
        title=ratio.label, value=ratio.value, range="", is_short=ratio.is_short, cause=ratio.note, guids=[]
    )


def _findings(assessment: Assessment, say: Catalogue) -> Iterator[Entry]:
    for alike in by_kind(assessment.findings):
        for number, finding in enumerate(alike, 1):
            title = say(f"finding.{finding.code}.title")
            yield Entry(
                severity=finding.severity,
                title=title if len(alike) == 1 else f"{title} {number}/{len(alike)}",
                message=shorten(finding.message, MESSAGE_WIDTH),
                advice=say("report.findings.advice", advice=say(f"finding.{finding.code}.advice")),
                guids=[guid for guid in dict.fromkeys(finding.guids) if guid],
            )
