"""From a comparison to the bytes of its short report."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from taishin.analysis.assessment import Assessment
from taishin.analysis.revisions.record import Change, Comparison, Verdict
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue
from taishin.reports.comparison import digest, words
from taishin.reports.comparison.plans import LINES, changes_plan
from taishin.reports.pdf.blocks import Block, Cell, Pairs, Panel, Paragraph, Row, Section, Subheading, Table
from taishin.reports.pdf.front import title_of
from taishin.reports.pdf.typesetting import typeset
from taishin.reports.shortening import one_line, shorten

MOST_REASONS, MOST_CULPRITS, MOST_FINDINGS, MOST_CHANGES, MOST_PLANS = 10, 6, 12, 60, 4


@dataclass(frozen=True)
class FirstPage:
    kicker: str
    title: str
    facts: str
    verdict: Verdict
    word: str
    headline: str
    grounds: Sequence[str]
    cautions: Sequence[str]
    blocks: Sequence[Block]
    footnotes: Sequence[str]


def render_comparison(comparison: Comparison, new: Assessment, say: Catalogue) -> bytes:
    """`comparison` is in the catalogue's words. `new` is the revision that its plans are of."""
    grounds = digest.grounds(comparison, say)
    first = FirstPage(
        kicker=say("compare.title.report"),
        title=title_of(new, say),
        facts=digest.files(comparison, say),
        verdict=comparison.verdict,
        word=say(f"compare.verdict.{comparison.verdict}"),
        headline=digest.headline(comparison, say),
        grounds=[*grounds[:MOST_REASONS], *digest.more(len(grounds) - MOST_REASONS, say)],
        cautions=[one_line(own.message) for own in comparison.cautions],
        blocks=[*_figures(comparison, say), *_blame(comparison, say), *_findings(comparison, say)],
        footnotes=digest.footnotes(comparison, say),
    )
    return typeset("comparison.typ", first, _sections(comparison, new, say), comparison.taishin_version, say)


def _row(figure: digest.Figure) -> Row:
    after, change = (Cell(own, "bad" if figure.verdict == "worse" else "plain") for own in figure[2:4])
    return [figure.title, figure.before, after, change]


def _figures(comparison: Comparison, say: Catalogue) -> Iterator[Block]:
    whole = Table(digest.header(say), "Lrrr", [_row(own) for own in digest.figures(comparison, say)])
    # Each push by the limit that it lost most of, since the least multiplier can hide a loss the other way.
    pushes = {
        (own.structure, own.direction_deg): own
        for own in sorted(
            comparison.directions,
            key=lambda own: (own.change is not None, -round(own.change or 0.0, 3), own.limit == "safety"),
        )
    }
    rows = []
    for (structure, direction), own in sorted(
        pushes.items(), key=lambda item: (item[0][0] or "", item[0][1] or 0.0)
    ):
        title = f"{naming.direction(direction or 0.0)}{say('report.comma')}{say(f'limit.{own.limit}')}"
        rows.append(_row(digest.figure(own, words.in_structure(title, structure, say))))
    by_push = Table(digest.header(say), "Lrrr", rows)
    sides: list[list[Block]] = [
        [Subheading(say("compare.title.figures")), whole],
        [Subheading(say("compare.title.directions")), by_push],
    ]
    yield Pairs([own for own, table in zip(sides, (whole, by_push), strict=True) if table.rows])


def _blame(comparison: Comparison, say: Catalogue) -> Iterator[Block]:
    if comparison.blame is None:
        return
    yield Subheading(say("compare.title.blame"))
    ranked = list(digest.culprits(comparison, say))
    rows: list[Row] = []
    for own in ranked[:MOST_CULPRITS]:
        *others, last = own.changes
        cells = [*map(Cell, others), Cell(last, under=say("report.space").join(own.undone))]
        rows += [[Cell("" if index else own.share, "bad"), cell] for index, cell in enumerate(cells)]
    yield from _table([say("compare.column.share"), say("compare.column.edit")], "rL", rows, len(rows), say)
    yield from (Paragraph(own, "muted") for own in digest.more(len(ranked) - MOST_CULPRITS, say))
    yield Paragraph(
        digest.blame_remark(comparison.blame, say), "caution" if comparison.blame.approximate else "muted"
    )


def _findings(comparison: Comparison, say: Catalogue) -> Iterator[Block]:
    for name, found in digest.findings(comparison, say).items():
        rows: list[Row] = [
            [
                Cell(
                    own.label,
                    "muted" if name == "resolved" else "bad" if own.severity == "error" else "caution",
                ),
                Cell(own.title, under=own.message),
            ]
            for own in found
        ]
        if rows:
            yield Subheading(say(f"compare.title.{name}"))
            yield from _table([], "lL", rows, MOST_FINDINGS, say)


def _sections(comparison: Comparison, new: Assessment, say: Catalogue) -> Iterator[Section]:
    if not comparison.changes:
        return
    # Those to blame come first, so that no list is cut before them.
    blamed = [
        index for own in (comparison.blame.ranking if comparison.blame else ()) for index in own.changes
    ]
    order = list(dict.fromkeys([*blamed, *range(len(comparison.changes))]))
    changes = [comparison.changes[index] for index in order]
    rows: list[Row] = [
        [
            str(number),
            Cell(words.element(own, say), under=words.place(own, say)),
            words.what(own, say),
            Cell(shorten(own.guid, 24), "code"),
        ]
        for number, own in enumerate(changes, 1)
    ]
    header = ["", say("compare.column.element"), say("compare.column.edit"), "GlobalId"]
    blocks = [*_plans(changes, new, say), *_table(header, "rLLl", rows, MOST_CHANGES, say)]
    yield Section("changes", say("compare.title.changes", count=len(changes)), blocks)


def _plans(changes: Sequence[Change], new: Assessment, say: Catalogue) -> Iterator[Block]:
    """Of the storeys that the first changes are in."""
    storeys = [(own, index) for own in new.each_structure for index in range(len(own.building.storeys))]
    drawn: dict[int, dict[int, Change]] = {}
    for number, change in enumerate(changes, 1):
        for place, (structure, index) in enumerate(storeys):
            building = structure.building
            is_here = building.storeys[index].name in change.storeys and change.structure in (
                None,
                building.name,
            )
            if is_here and change.lines_m:
                drawn.setdefault(place, {})[number] = change
    panels = []
    for place in sorted(list(drawn)[:MOST_PLANS]):
        structure, index = storeys[place]
        title = words.in_structure(
            naming.storey(structure, index), new.structures and structure.building.name, say
        )
        panels.append([Panel(title, changes_plan(structure, index, drawn[place]))])
    if panels:
        yield Pairs(panels, [(mark, say(f"compare.kind.{kind}")) for kind, mark in LINES.items()])


def _table(
    header: Sequence[str], layout: str, rows: Sequence[Row], most: int, say: Catalogue
) -> Iterator[Block]:
    if rows:
        yield Table(header, layout, rows[:most])
    yield from (Paragraph(own, "muted") for own in digest.more(len(rows) - most, say))
