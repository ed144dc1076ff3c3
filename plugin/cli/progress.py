"""Progress on standard error: a moving bar on a terminal, and a line for each stage in a log."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

from rich import progress as bars

from taishin.analysis.progress import Progress, Stage
from taishin.cli.terminal import console, plain
from taishin.reports.catalogue import Catalogue


@contextmanager
def shown_progress(say: Catalogue) -> Iterator[Progress]:
    errors = console(stderr=True)
    live = errors.is_interactive
    spinner = bars.SpinnerColumn("line" if errors.options.ascii_only else "dots")
    columns = (spinner, bars.TextColumn("{task.description}"), bars.BarColumn(), bars.TimeElapsedColumn())
    bar = bars.Progress(*columns, console=errors, transient=True, disable=not live)
    task = bar.add_task("", total=None)
    announced: set[Stage] = set()
    lock = Lock()

    def report(stage: Stage, done: int, total: int) -> None:
        words = say(f"terminal.stage.{stage}")
        with lock:
            # Compiling goes on through the stages after it, so its line stays on the screen.
            if stage not in announced and (stage == "compiling" or not live):
                errors.print(plain(words), soft_wrap=True)
            announced.add(stage)
            if stage != "compiling":
                bar.update(task, description=words, completed=done, total=total + 1)

    if live:
        with bar:
            yield report
    else:
        yield report
