"""Page 1: all that someone who reads no further must know."""

from collections.abc import Sequence
from dataclasses import dataclass

from taishin.analysis.history.record import History
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue
from taishin.reports.history import phrases
from taishin.reports.history.outcome import (
    Verdict,
    governing,
    gravity,
    has_failed,
    shortfalls,
    structures_of,
    verdict_of,
)
from taishin.reports.history.responses import envelope_blocks
from taishin.reports.history.runs import criteria_table, motion_name
from taishin.reports.pdf import front
from taishin.reports.pdf.blocks import Block, Table
from taishin.reports.pdf.findings import by_kind
from taishin.reports.pdf.front import Digest, Item
from taishin.reports.shortening import shorten
from taishin.reports.verdict import WALLS_LEFT_OUT

MOST_RUNS = 24
"""Fit on the page."""
PICTURE_MM = 44.0


@dataclass(frozen=True)
class Governing:
    title: str
    run: str
    check: str
    element: str
    guid: str


@dataclass(frozen=True)
class FirstPage:
    kicker: str
    title: str
    facts: str
    verdict: Verdict
    word: str
    note: str
    status: str
    provisional: bool
    headline: str
    remarks: str
    governing: Governing
    shortfalls: list[Item]
    runs_title: str
    runs: Table
    picture: Sequence[Block]
    """Shown if there is room."""
    findings: Digest
    assumed: Digest
    cautions: list[Item]


def shown_runs(history: History) -> list[int]:
    """By number, of the structure that governs: the worst that fit."""
    runs = governing(history)[0].runs
    return sorted(range(1, len(runs) + 1), key=lambda number: gravity(runs[number - 1]), reverse=True)[
        :MOST_RUNS
    ]


def first_page(history: History, say: Catalogue) -> FirstPage:
    (structure, _, run), verdict, shown = governing(history), verdict_of(history), shown_runs(history)
    remarks, short = list(phrases.remarks(history, say)), shortfalls(history)
    if any(finding.code in WALLS_LEFT_OUT for finding in history.findings):
        remarks.append(say("report.verdict.walls"))
    some = "some_runs" if len(shown) < len(structure.runs) else "runs"
    runs_title = say(f"history.first.{some}", shown=len(shown), total=len(structure.runs))
    return FirstPage(
        kicker=say("history.title"),
        title=front.title_of(structure, say),
        facts=f"{front.facts_of(structure, say)}  ·  {phrases.period(structure, say)}",
        verdict=verdict,
        word=say(f"history.verdict.{verdict}"),
        note=say("history.first.partial") if verdict == "partial" else "",
        status=say("report.first.provisional" if history.provisional else "report.first.not_provisional"),
        provisional=history.provisional,
        headline=phrases.headline(history, say),
        remarks=say("report.space").join(remarks),
        governing=_governing(history, say),
        shortfalls=[
            Item(
                say(f"finding.{alike[0].code}.title"),
                shorten(say("report.space").join(own.message for own in alike), front.MESSAGE_WIDTH),
                alike[0].severity == "error",
            )
            for alike in by_kind(short)
        ],
        runs_title=naming.titled(structure, history, runs_title, say),
        runs=criteria_table(structure, say, shown),
        picture=[] if run.fell_at_once else envelope_blocks(structure, run.level, say, PICTURE_MM),
        findings=_findings(history, say),
        assumed=front.assumed_digest(history, say),
        cautions=front.cautions(history, say),
    )


def _findings(history: History, say: Catalogue) -> Digest:
    """Shortfalls have a place of their own."""
    short = shortfalls(history)
    digest = front.findings_digest([own for own in history.findings if own not in short], say)
    remark = "" if any(own.severity == "error" for own in short) else digest.remark
    pointer = say("report.first.see_findings") if history.findings else ""
    return Digest(digest.title, digest.items, remark, pointer, pointer)


def _governing(history: History, say: Catalogue) -> Governing:
    structure, number, run = governing(history)
    failed = [
        (own, core, check)
        for own in structures_of(history)
        for core in own.cores
        for check in core.checks
        if not check.passed
    ]
    if failed and not has_failed(run):
        structure, core, of_core = failed[0]
        name = f"{say.role('core')} {shorten(core.name, naming.NAME_WIDTH)}"
        return Governing(
            say("history.first.governs"),
            naming.titled(structure, history, say("report.motion.very_rare"), say),
            say(
                f"finding.core_criterion.{of_core.criterion}.message",
                count=sum(own[2].criterion == of_core.criterion for own in failed),
            ),
            say("terminal.member_in", member=name, storey=naming.storey(structure, of_core.storey)),
            core.guids[0] if core.guids else "",
        )
    where, guid = phrases.place(structure, history, run, say)
    words = phrases.run_in_full(number, run, motion_name(run, say, 80), say)
    return Governing(
        say("history.first.nearest" if run.passed else "history.first.governs"),
        naming.titled(structure, history, words, say),
        phrases.what_governs(run, say),
        shorten(where, 100),
        guid,
    )
