"""A time history on one screen: the verdict, a row for each run, and what to look at."""

from collections.abc import Iterator

from rich.console import Group, RenderableType
from rich.panel import Panel
from rich.table import Table

from taishin.analysis.history.record import History, Run
from taishin.cli.layout import (
    building_facts,
    findings_table,
    footnote,
    ruled_table,
    show_parts,
    verdict_panel,
)
from taishin.cli.terminal import plain
from taishin.reports import numbers
from taishin.reports.catalogue import Catalogue
from taishin.reports.history import phrases
from taishin.reports.history.outcome import governing, numbered, shortfalls, structures_of, verdict_of

_COLOURS = {"pass": "green", "partial": "yellow", "weak": "yellow", "fail": "red", "undecided": "red"}


def show(history: History, say: Catalogue) -> None:
    show_parts(_parts(history, say))


def _parts(history: History, say: Catalogue) -> Iterator[RenderableType]:
    yield _verdict(history, say)
    for structure in structures_of(history):
        table = _runs(structure, say)
        yield Group(plain(structure.building.name, "bold"), table) if history.structures else table
    yield _governing(history, say)
    short = shortfalls(history)
    if others := tuple(own for own in history.findings if own not in short):
        yield findings_table(others, say)
    yield footnote(history, say)


def _verdict(history: History, say: Catalogue) -> Panel:
    verdict, building = verdict_of(history), history.building
    has_doubts = history.provisional or any(own.severity == "error" for own in history.findings)
    colour = "yellow" if verdict == "pass" and has_doubts else _COLOURS[verdict]
    heading = say(f"history.verdict.{verdict}")
    if verdict == "partial":
        heading = say("history.terminal.partial", verdict=heading)
    if history.provisional:
        heading = say("history.terminal.provisional", verdict=heading)
    facts = building_facts("terminal.building", history, say)
    if history.isolated:
        facts = say("history.terminal.fixed", facts=facts)
    body = Group(
        plain(heading, f"bold {colour}"),
        plain(phrases.headline(history, say)),
        plain(say("report.space").join(phrases.remarks(history, say))),
        *(plain(own.message, "yellow") for own in shortfalls(history)),
        plain(facts, "dim"),
    )
    title = history.source.file if history.source else building.name
    return verdict_panel(title, colour, body)


def _runs(history: History, say: Catalogue) -> Table:
    table = ruled_table(collapse_padding=True)
    table.add_column(justify="right", no_wrap=True)
    table.add_column(say("history.column.motion"), overflow="fold")
    for key in ("column.direction", "terminal.pga", "column.storey_drift", "column.ductility"):
        table.add_column(say(f"history.{key}"), justify="right", no_wrap=True)
    table.add_column(say("history.column.result"), no_wrap=True)
    for level, runs in numbered(history).items():
        table.add_row("", plain(say(f"report.motion.{level}"), "bold"))
        for number, run in runs:
            drift = phrases.peak(run, "storey_drift", phrases.leaning(run), ">=")
            ductility = phrases.peak(run, "ductility", run.max_ductility, ">=")
            cells = (str(number), phrases.motion(run, say), phrases.angle(run), numbers.fixed(run.pga_ms2, 2))
            result = plain(_result(run, say), "" if run.passed else "bold red")
            table.add_row(*map(plain, (*cells, drift, ductility)), result)
    return table


def _result(run: Run, say: Catalogue) -> str:
    if run.outcome == "finished" and not run.passed:
        return say(f"history.terminal.fails.{run.governing.criterion}")
    return phrases.result(run, say)


def _governing(history: History, say: Catalogue) -> Group:
    structure, number, run = governing(history)
    title = say("history.first.nearest" if run.passed else "history.first.governs")
    words = phrases.run_in_full(number, run, phrases.motion(run, say), say)
    if history.structures:
        words = say("report.structures.in", structure=structure.building.name, message=words)
    element, _ = phrases.place(structure, history, run, say)
    lines = filter(None, (words, phrases.what_governs(run, say), element))
    return Group(plain(title, "bold"), *(plain(f"  {line}") for line in lines))
