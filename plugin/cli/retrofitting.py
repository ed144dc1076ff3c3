"""`taishin retrofit`: what it does, and its result on one screen."""

from collections.abc import Iterator
from pathlib import Path

from rich.console import Group, RenderableType

from taishin.analysis.retrofit.record import Retrofit
from taishin.cli.layout import findings_table, list_written, ruled_table, show_parts, verdict_panel
from taishin.cli.progress import shown_progress
from taishin.cli.terminal import complain, plain
from taishin.output_folder import check_writable, write_all
from taishin.reports.catalogue import Catalogue, Language
from taishin.reports.retrofit import phrases
from taishin.reports.retrofit.words import retrofit_catalogue
from taishin.retrofitting import workflow

_COLOURS = {"bad": "red", "caution": "yellow", "plain": "green"}


def retrofit(
    model: Path, settings: Path | None, folder: Path, language: Language, grade: int | None, plan: str | None
) -> bool:
    """Whether the target, if there is one, was reached."""
    say = retrofit_catalogue(language)
    check_writable(folder, workflow.output_names(model), inputs=[model, settings])
    with shown_progress(say) as progress:
        planned = workflow.plan_model(model, settings, grade, language, progress).writing(plan)
        outputs = workflow.outputs(model, planned, progress)
    write_all(folder, outputs)
    found = planned.retrofit
    show_parts(_parts(found, say))
    list_written(folder, outputs, say)
    if plan and found.written not in (None, plan):
        complain(say("retrofit.terminal.no_such_plan", asked=plan, written=found.written))
    if found.outcome == "out_of_reach":
        complain(phrases.headline(found, say))
    return found.outcome != "out_of_reach"


def _parts(found: Retrofit, say: Catalogue) -> Iterator[RenderableType]:
    colour, rated = _COLOURS[phrases.tone(found)], found.chosen.assessment if found.chosen else found.before
    lines = [plain(phrases.headline(found, say), f"bold {colour}"), *map(plain, phrases.remarks(found, say))]
    title = found.source.file if found.source else found.before.building.name
    yield verdict_panel(title, colour, Group(*lines))
    header, rows = phrases.comparison(found, say)
    table = ruled_table()
    for number, words in enumerate(header):
        table.add_column(plain(words), justify="right" if number else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(plain, row))
    yield table
    if grave := tuple(own for own in rated.findings if own.severity != "info"):
        yield Group(plain(say("retrofit.terminal.left"), "bold"), findings_table(grave, say))
    yield plain(say("retrofit.terminal.caution"), "dim")
