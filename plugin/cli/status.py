"""How a command ends: its exit status, and what it says of a failure."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import TYPE_CHECKING

import typer

from taishin import __version__

if TYPE_CHECKING:
    from taishin.reports.catalogue import Language


class Status(IntEnum):
    GRADE_MISSED = 1
    REFUSED = 2
    UNFINISHED = 3
    INTERRUPTED = 130


@contextmanager
def exit_status(subject: str, language: "Language" = "en") -> Iterator[None]:
    """Turns each way of failing into a few lines on standard error, and its status."""
    from taishin.analysis.errors import AnalysisError, InputError
    from taishin.cli.terminal import complain

    try:
        yield
    except InputError as error:
        _introduce("terminal.refused", language)
        complain(str(error))
        raise typer.Exit(Status.REFUSED) from None
    except KeyboardInterrupt:
        complain("Interrupted.")
        raise typer.Exit(Status.INTERRUPTED) from None
    except Exception as error:
        if os.environ.get("TAISHIN_TRACEBACK"):
            sys.excepthook(type(error), error, error.__traceback__)
        _introduce("terminal.unfinished", language)
        if isinstance(error, AnalysisError):
            complain(f"{subject} could not be rated. {error}")
        else:
            complain(
                f"{subject} met a fault in Taishin {__version__}: {type(error).__name__}: {error}\n"
                "Please report it, with what the same command prints when TAISHIN_TRACEBACK=1 is set."
            )
        raise typer.Exit(Status.UNFINISHED) from None


def _introduce(key: str, language: "Language") -> None:
    """Causes are in English, so in another language a line first says what has happened."""
    if language != "en":
        from taishin.cli.terminal import complain
        from taishin.reports.catalogue import catalogue

        complain(catalogue(language)(key))


@contextmanager
def as_a_command(subject: str, language: "Language" = "en") -> Iterator[None]:
    """Inside another program's command line, a failure ends the process as it would end ours."""
    try:
        with exit_status(subject, language):
            yield
    except typer.Exit as ending:
        raise SystemExit(int(ending.exit_code)) from None
