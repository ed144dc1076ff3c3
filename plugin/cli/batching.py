"""`taishin batch`: where it runs, what it prints, and how it ends."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from functools import cache
from pathlib import Path
from typing import Literal

import psutil
from rich import progress as bars

from taishin.analysis.errors import InputError
from taishin.analysis.progress import Stage
from taishin.analysis.threads import MOST_THREADS, cores
from taishin.cli.cluster import connected
from taishin.cli.terminal import complain, console, plain, tell
from taishin.cluster import Limits, Processes, Runner, SchedulerLostError
from taishin.output_folder import check_writable, write_all
from taishin.portfolio.batch import REPORT, TABLE, Batch
from taishin.portfolio.inputs import find_inputs
from taishin.reports.catalogue import Catalogue, Language, catalogue
from taishin.reports.numbers import multiplier
from taishin.reports.portfolio.entries import Entry, ranked
from taishin.reports.portfolio.phrases import counts, verdict
from taishin.settings.loading import load_settings, named_files

MEMORY_FOR_A_WORKER = 2 * 2**30
"""Unless told, it starts no more workers than can each have this."""
MOST_SHOWN = 10


def batch(
    paths: Sequence[Path],
    settings: Path | None,
    folder: Path,
    language: Language,
    scheduler: str | None,
    workers: int | None,
    limits: Limits,
) -> Literal["done", "refused", "unfinished"]:
    say = catalogue(language)
    if settings:
        _check_shared(settings)
    inputs = find_inputs(paths, settings)
    check_writable(folder, (TABLE, REPORT), [*paths, settings])
    if settings and (count := sum(own.has_own_settings for own in inputs.found)):
        tell(say("portfolio.terminal.own_settings", settings=settings, count=count), stderr=True)
    own = Batch(inputs, folder, language)
    with connected(scheduler, say) as cluster:
        _recall(own, say)
        try:
            with nullcontext(cluster) if cluster else _processes(workers, len(own.pending)) as runner:
                _rate(own, runner, limits, workers, say)
        except SchedulerLostError as error:
            complain(str(error))
        except KeyboardInterrupt:
            _write(own, folder)
            raise
    _write(own, folder)
    _show(ranked(own.entries), folder, say)
    statuses = {entry.status for entry in own.entries}
    return "unfinished" if statuses & {"failed", "pending"} else "done" if "rated" in statuses else "refused"


def _check_shared(settings: Path) -> None:
    """A fault in them, or a missing file, would have every model refused."""
    for file in named_files(load_settings(settings)):
        if not file.is_file():
            raise InputError(f"{file} does not exist, or is not a file.\nCheck its path in {settings}.")


def _processes(workers: int | None, jobs: int) -> Processes:
    """They share out the cores."""
    wanted = workers or min(cores(), psutil.virtual_memory().total // MEMORY_FOR_A_WORKER)
    slots = max(min(wanted, jobs), 1)
    return Processes(slots, threads=min(max(cores() // slots, 1), MOST_THREADS))


def _recall(own: Batch, say: Catalogue) -> None:
    models = own.pending
    with _bar(say("portfolio.terminal.checking"), len(models)) as bar:
        for model in models:
            own.recall(model)
            bar.advance(bar.task_ids[0])
    tell(
        say("portfolio.terminal.plan", count=len(own.pending), kept=len(models) - len(own.pending)),
        stderr=True,
    )


def _rate(own: Batch, runner: Runner, limits: Limits, workers: int | None, say: Catalogue) -> None:
    total = len(own.pending)
    with _bar(say("portfolio.terminal.rating"), total) as bar:
        announce = cache(lambda: bar.console.print(plain(say("terminal.stage.compiling")), soft_wrap=True))

        def progress(stage: Stage, done: int, parts: int) -> None:
            if stage == "compiling":
                announce()

        def finished(entry: Entry) -> None:
            bar.advance(bar.task_ids[0])
            line = f"[{bar.tasks[0].completed:>{len(str(total))}.0f}/{total}] {_line(entry, say)}"
            bar.console.print(plain(line, "" if entry.summary else "yellow"), soft_wrap=True)

        own.rate(runner, limits, workers, progress, finished)


@contextmanager
def _bar(words: str, total: int) -> Iterator[bars.Progress]:
    errors = console(stderr=True)
    columns = bars.TextColumn(words), bars.BarColumn(), bars.MofNCompleteColumn(), bars.TimeElapsedColumn()
    bar = bars.Progress(*columns, console=errors, transient=True, disable=not errors.is_interactive)
    bar.add_task("", total=total)
    with bar if errors.is_interactive else nullcontext():
        yield bar


def _write(own: Batch, folder: Path) -> None:
    write_all(folder, {TABLE: own.table(), REPORT: own.report()})


def _show(entries: Sequence[Entry], folder: Path, say: Catalogue) -> None:
    headline, *remarks = verdict(entries, say)
    weakest = [
        f"{rank:>4}  {_line(own, say)}" for rank, own in enumerate(entries[:MOST_SHOWN], 1) if own.summary
    ]
    written = [folder / TABLE, folder / REPORT, *([say("portfolio.terminal.folders")] if weakest else [])]
    out = console()
    for heading, lines in (
        (headline, [counts(entries, say), *remarks]),
        (say("portfolio.terminal.weakest"), weakest),
        (say("report.first.screening_title"), [say("report.first.screening")] if weakest else []),
        (say("terminal.written"), [f"  {own}" for own in written]),
    ):
        if lines:
            out.print(plain(heading, "bold"), plain("\n".join(lines)), sep="\n", soft_wrap=True)


def _line(entry: Entry, say: Catalogue) -> str:
    if (own := entry.summary) is None:
        return f"{entry.file}: {say(f'portfolio.status.{entry.status}')}: {entry.cause.splitlines()[0]}"
    grade = say("terminal.provisional_grade" if own.grade_range else "terminal.grade", grade=own.grade)
    safety, damage = multiplier(own.safety), multiplier(own.damage)
    result = say("portfolio.terminal.result", grade=grade, safety=safety, damage=damage)
    if own.errors:
        result = say("portfolio.terminal.with_errors", result=result)
    return f"{entry.file}: {result}"
