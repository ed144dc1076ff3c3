"""`portfolio.pdf`: the count of each grade, and the buildings from the weakest up."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from taishin.analysis.rating.capacity import GRADE_STEPS
from taishin.analysis.record import Xy
from taishin.reports.catalogue import Catalogue, Language, catalogue
from taishin.reports.naming import TITLE_WIDTH
from taishin.reports.numbers import multiplier
from taishin.reports.pdf.blocks import Block, Bullets, Cell, Panel, Paragraph, Remarked, Row, Section, Table
from taishin.reports.pdf.front import MESSAGE_WIDTH, Item
from taishin.reports.pdf.typesetting import typeset
from taishin.reports.portfolio.chart import ranking_chart
from taishin.reports.portfolio.entries import Entry, Summary, ranked
from taishin.reports.portfolio.phrases import counts, verdict
from taishin.reports.shortening import shorten
from taishin.reports.verdict import WALLS_LEFT_OUT, Score

MOST_DRAWN = 25
MOST_LISTED = 1000
"""In one table. Nobody reads more on paper, and the spreadsheet has them all."""
QUALIFYING = (*WALLS_LEFT_OUT, "tall_building", "one_axis_pushed", "several_structures")
"""Warnings that change what a rating means, so that its row names them."""


@dataclass(frozen=True)
class FirstPage:
    kicker: str
    title: str
    facts: str
    tiles: list[Score]
    headline: str
    remarks: str
    picture: list[Block]
    cautions: list[Item]


def render_portfolio(entries: Iterable[Entry], title: str, version: str, language: Language) -> bytes:
    say, entries = catalogue(language), ranked(entries)
    rated = [(entry.file, entry.summary) for entry in entries if entry.summary]
    headline, *remarks = verdict(entries, say)
    first = FirstPage(
        kicker=say("portfolio.title"),
        title=shorten(title, TITLE_WIDTH),
        facts=counts(entries, say),
        tiles=list(_tiles(entries, say)),
        headline=headline,
        remarks=say("report.space").join(remarks),
        picture=_picture(rated[:MOST_DRAWN], len(rated), say) if rated else [],
        cautions=[
            Item(say("report.first.screening_title"), say("report.first.screening")),
            Item(say("portfolio.order_title"), say("portfolio.order")),
        ],
    )
    sections = (_ranking(rated, say), _unrated(entries, say), _errors(rated, say), _notes(say))
    return typeset("portfolio.typ", first, filter(None, sections), version, say)


def _tiles(entries: Sequence[Entry], say: Catalogue) -> Iterator[Score]:
    for grade in range(len(GRADE_STEPS) + 1):
        own = [entry.summary for entry in entries if entry.summary and entry.summary.grade == grade]
        unsure = sum(summary.grade_range is not None for summary in own)
        note = say("portfolio.of_which", count=unsure) if unsure else ""
        yield Score(say("terminal.grade", grade=grade), str(len(own)), note, grade == 0 and bool(own))
    unknown = sum(entry.status not in ("rated", "skipped") for entry in entries)
    yield Score(say("portfolio.unrated.title"), str(unknown), "", False)


def _picture(shown: Sequence[tuple[str, Summary]], count: int, say: Catalogue) -> list[Block]:
    title = say("portfolio.chart.all" if count == len(shown) else "portfolio.chart.some", count=len(shown))
    return [Panel(title, ranking_chart(shown, say)), Paragraph(say("portfolio.chart.key"), "muted")]


def _ranking(rated: Sequence[tuple[str, Summary]], say: Catalogue) -> Section | None:
    if not rated:
        return None
    keys = ("rank", "building", "grade", "safety", "damage", "function", "strength", "site")
    rows = [_row(rank, *own, say) for rank, own in enumerate(rated[:MOST_LISTED], 1)]
    table = Table([say(f"portfolio.column.{key}") for key in keys], "rLrrrrrl", rows)
    return Section(
        "ranking",
        say("portfolio.ranking"),
        [Paragraph(say("portfolio.ranking_key"), "muted"), table, *_more(len(rated), say)],
    )


def _row(rank: int, file: str, own: Summary, say: Catalogue) -> Row:
    def span(low: object, high: object) -> str:
        return say("portfolio.span", low=low, high=high)

    def limit(value: float, ends: Xy | None, is_bound: bool) -> Cell:
        text = say("report.at_least", value=multiplier(value)) if is_bound else multiplier(value)
        return Cell(
            text, "bad" if value < GRADE_STEPS[0] else "plain", span(*map(multiplier, ends)) if ends else ""
        )

    size = say("portfolio.size", storeys=own.storeys, height=own.height_m)
    site = shorten(own.spectra, 16) if own.spectra else say("portfolio.site", zone=own.zone, soil=own.soil)
    remarks = [Cell(say("portfolio.set_by", cause=own.safety_cause), "muted")]
    remarks += [Cell(say(f"finding.{code}.title"), "bad") for code in own.errors]
    remarks += [Cell(say(f"finding.{code}.title"), "caution") for code in own.warnings if code in QUALIFYING]
    grades = span(*ends) if (ends := own.grade_range) and ends[0] != ends[1] else say("portfolio.assumed")
    cells: list[Cell | str] = [
        str(rank),
        Cell(shorten(file, 2 * TITLE_WIDTH), under=" · ".join(filter(None, (shorten(own.name, 30), size)))),
        Cell(str(own.grade), "plain" if own.grade else "bad", grades if own.grade_range else ""),
        limit(own.safety, own.safety_range, own.safety_is_lower_bound),
        limit(own.damage, own.damage_range, own.damage_is_lower_bound),
        "–" if own.function is None else multiplier(own.function),
        multiplier(own.strength_ratio),
        Cell(site, under=str(own.year)),
    ]
    return Remarked(cells, remarks)


def _unrated(entries: Sequence[Entry], say: Catalogue) -> Section | None:
    if not (unrated := [entry for entry in entries if not entry.summary]):
        return None
    rows: list[Row] = [
        [
            shorten(own.file, TITLE_WIDTH),
            Cell(say(f"portfolio.status.{own.status}"), "muted" if own.status == "skipped" else "caution"),
            shorten(own.cause, MESSAGE_WIDTH),
        ]
        for own in unrated[:MOST_LISTED]
    ]
    table = Table([say(f"portfolio.column.{key}") for key in ("file", "status", "why")], "llL", rows)
    blocks: list[Block] = [Paragraph(say("portfolio.unrated.lead")), table, *_more(len(unrated), say)]
    return Section("unrated", say("portfolio.unrated.title"), blocks)


def _errors(rated: Sequence[tuple[str, Summary]], say: Catalogue) -> Section | None:
    found = Counter(code for _, own in rated for code in own.errors)
    rows = [
        [say(f"finding.{code}.title"), str(count), say(f"finding.{code}.advice")]
        for code, count in found.most_common()
    ]
    table = Table([say(f"portfolio.column.{key}") for key in ("error", "count", "advice")], "lrL", rows)
    return Section("errors", say("portfolio.errors"), [table]) if rows else None


def _notes(say: Catalogue) -> Section:
    keys = ("grade", "multipliers", "ranges", "strength", "site", "files")
    return Section(
        "notes", say("portfolio.notes.title"), [Bullets([say(f"portfolio.notes.{key}") for key in keys])]
    )


def _more(count: int, say: Catalogue) -> list[Paragraph]:
    return (
        [Paragraph(say("portfolio.more", count=count - MOST_LISTED), "muted")] if count > MOST_LISTED else []
    )
