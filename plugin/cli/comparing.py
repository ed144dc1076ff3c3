"""What `taishin compare` does, and what it shows on a terminal."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from rich.console import Group, RenderableType

from taishin.analysis.revisions.record import Comparison, Verdict
from taishin.cli.layout import labelled_list, list_written, ruled_table, show_parts, verdict_panel
from taishin.cli.progress import shown_progress
from taishin.cli.terminal import plain
from taishin.comparing import workflow
from taishin.output_folder import check_writable, write_all
from taishin.reports.catalogue import Catalogue, Language, catalogue
from taishin.reports.comparison import digest
from taishin.reports.shortening import one_line

MOST_LINES, MOST_CULPRITS = 12, 5
_COLOURS: dict[Verdict, str] = {"worse": "red", "same": "default", "better": "green"}


def compare(
    old: Path, new: Path, settings: Path | None, folder: Path, language: Language, blame: bool
) -> Verdict:
    say = catalogue(language)
    check_writable(folder, workflow.OUTPUT_NAMES, inputs=[old, new, settings])
    with shown_progress(say) as progress:
        compared = workflow.compare_revisions(old, new, settings, blame, language, progress)
        outputs = workflow.outputs(compared, progress)
    write_all(folder, outputs)
    show_parts(_parts(compared.comparison, say))
    list_written(folder, outputs, say)
    return compared.comparison.verdict


def _parts(comparison: Comparison, say: Catalogue) -> Iterator[RenderableType]:
    colour = _COLOURS[comparison.verdict]
    lines = [
        plain(digest.headline(comparison, say), f"bold {colour}"),
        *map(plain, digest.grounds(comparison, say)),
        *(plain(own.message, "yellow") for own in comparison.cautions),
    ]
    title = digest.files(comparison, say)
    yield verdict_panel(title, colour, Group(*lines))
    table = ruled_table()
    for index, words in enumerate(digest.header(say)):
        table.add_column(words, justify="right" if index else "left", overflow="fold")
    for row in digest.figures(comparison, say):
        style = _COLOURS[row.verdict]
        table.add_row(plain(row.title), plain(row.before), plain(row.after, style), plain(row.change, style))
    yield table
    if comparison.blame:
        ranked = [
            (own.share, "\n".join((*own.changes, *own.undone))) for own in digest.culprits(comparison, say)
        ]
        remark = plain(digest.blame_remark(comparison.blame, say), "dim")
        yield Group(_listed(say("compare.title.blame"), ranked, say, MOST_CULPRITS), remark)
    for name, found in digest.findings(comparison, say).items():
        rows = [
            (own.label, f"{own.title}\n{own.message}" if own.severity == "error" else own.title)
            for own in found
        ]
        if rows:
            yield _listed(say(f"compare.title.{name}"), list(dict.fromkeys(rows)), say)
    if changes := [(say(f"compare.kind.{own.kind}"), one_line(own.message)) for own in comparison.changes]:
        yield _listed(say("compare.title.changes", count=len(changes)), changes, say)
    yield plain("\n".join(digest.footnotes(comparison, say)), "dim")


def _listed(title: str, rows: Sequence[tuple[str, str]], say: Catalogue, most: int = MOST_LINES) -> Group:
    table = labelled_list()
    for label, words in rows[:most]:
        table.add_row(plain(label), plain(words))
    for words in digest.more(len(rows) - most, say):
        table.add_row("", plain(words, "dim"))
    return Group(plain(title, "bold"), table)
