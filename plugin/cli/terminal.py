"""Consoles that show a model's names as text, and never obey them."""

import os
import re
import sys
from typing import Any

from rich.cells import cell_len
from rich.console import Console
from rich.containers import Lines
from rich.text import Text

from taishin.blender.addon.wrapping import wrap

# Control codes start terminal escapes, and the bidirectional marks reorder what follows them.
_UNSAFE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """A reader that leaves early must not turn the exit status into 1, which means a missed grade."""
        self.quiet = True
        os.dup2(os.open(os.devnull, os.O_WRONLY), (sys.stderr if self.stderr else sys.stdout).fileno())


class _Japanese(Text):
    """Rich breaks lines only at spaces, and cuts short a sentence that has none."""

    def wrap(self, console: Console, width: int, **options: Any) -> Lines:
        if options.get("no_wrap") or cell_len(self.plain) <= width:
            return super().wrap(console, width, **options)
        broken = Text("\n".join(wrap(self.plain, width, cell_len)), style=self.style)
        return broken.wrap(console, width, **options)


def console(*, stderr: bool = False) -> Console:
    return _Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def plain(text: str, style: str = "") -> Text:
    kind = _Japanese if cell_len(text) > len(text) else Text
    return kind(_UNSAFE.sub(" ", text), style=style)


def tell(words: str, style: str = "", *, stderr: bool = False) -> None:
    """Lines are left unbroken, so that paths can be copied and logs searched."""
    console(stderr=stderr).print(plain(words, style), soft_wrap=True)


def complain(message: str) -> None:
    cause, _, advice = message.partition("\n")
    tell(cause, "bold red", stderr=True)
    if advice:
        tell(advice, stderr=True)
