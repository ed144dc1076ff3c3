"""What the first page of every report has."""

from collections.abc import Sequence
from dataclasses import dataclass

from taishin.analysis.assessment import Assessment, Finding
from taishin.analysis.history.record import History
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue
from taishin.reports.naming import TITLE_WIDTH
from taishin.reports.numbers import whole
from taishin.reports.pdf.findings import by_kind
from taishin.reports.shortening import shorten

MESSAGE_WIDTH = 320


@dataclass(frozen=True)
class Item:
    title: str
    text: str
    is_grave: bool = False


@dataclass(frozen=True)
class Digest:
    """A list of which the page shows as much as fits, with a pointer to the rest."""

    title: str
    items: list[Item]
    remark: str
    all_shown: str
    some_shown: str


def title_of(assessment: Assessment | History, say: Catalogue) -> str:
    building, source = assessment.building, assessment.source
    name = "" if assessment.structures and source else building.name  # That of one of several is a letter.
    return shorten(name or (source.file if source else say("report.unnamed")), TITLE_WIDTH)


def facts_of(assessment: Assessment | History, say: Catalogue) -> str:
    building, source = assessment.building, assessment.source
    size = say(
        "report.first.size",
        storeys=naming.storey_count(building.storeys),
        height=building.height_m,
        weight=whole(building.weight_kn),
    )
    file = [shorten(source.file, TITLE_WIDTH), source.ifc_schema] if source else []
    return "  ·  ".join([*file, size])


def cautions(assessment: Assessment | History, say: Catalogue) -> list[Item]:
    basis, whose = assessment.basis, "demand" if assessment.basis.spectra is None else "own_demand"
    demand = say(
        f"report.first.{whose}",
        zone=basis.zone,
        soil=basis.soil,
        name=shorten(basis.spectra or "", TITLE_WIDTH),
    )
    return [
        Item(say("report.first.screening_title"), say("report.first.screening")),
        Item(say(f"report.first.{whose}_title"), demand),
    ]


def assumed_digest(assessment: Assessment | History, say: Catalogue) -> Digest:
    # Bars and concrete are assumed for each structure by itself, and must not be what the page leaves out.
    assumptions = sorted(assessment.assumptions, key=lambda own: own.structure != assessment.building.name)
    return Digest(
        title=say("report.first.assumed"),
        items=[Item("", shorten(item.message, MESSAGE_WIDTH)) for item in assumptions],
        remark="" if assessment.assumptions else say("report.assumptions.none"),
        all_shown="",
        some_shown=say("report.first.more_assumed", count=len(assessment.assumptions)),
    )


def findings_digest(findings: Sequence[Finding], say: Catalogue) -> Digest:
    items = []
    for first, *others in by_kind(f for f in findings if f.severity != "info"):
        title, message = say(f"finding.{first.code}.title"), shorten(first.message, MESSAGE_WIDTH)
        if others:
            title = say("report.first.repeated", title=title, count=len(others) + 1)
        title = say("report.first.finding", severity=say(f"severity.{first.severity}"), title=title)
        items.append(Item(title, message, first.severity == "error"))
    remark = "" if any(item.is_grave for item in items) else say("report.first.no_errors")
    pointer = say("report.first.see_findings") if findings else ""
    return Digest(say("report.findings.title"), items, remark, pointer, pointer)
