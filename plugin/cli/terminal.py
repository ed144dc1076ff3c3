"""Consoles that show a model's names as text, and never obey them."""

import os
import re
import sys

from rich.console import Console
from rich.text import Text

# Control codes start terminal escapes, and the bidirectional marks reorder what follows them.
_UNSAFE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """A reader that leaves early must not turn the exit status into 1, which means a missed grade."""
        self.quiet = True
        os.dup2(os.open(os.devnull, os.O_WRONLY), (sys.stderr if self.stderr else sys.stdout).fileno())


def console(*, stderr: bool = False) -> Console:
    return _Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def plain(text: str, style: str = "") -> Text:
    return Text(_UNSAFE.sub(" ", text), style=style)


def tell(words: str, style: str = "", *, stderr: bool = False) -> None:
    """Lines are left unbroken, so that paths can be copied and logs searched."""
    console(stderr=stderr).print(plain(words, style), soft_wrap=True)


def complain(message: str) -> None:
    cause, _, advice = message.partition("\n")
    tell(cause, "bold red", stderr=True)
    if advice:
        tell(advice, stderr=True)
