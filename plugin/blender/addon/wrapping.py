"""Cuts text into lines, for Blender's labels, which do not wrap, and for Japanese on a terminal."""

import re
from collections.abc import Callable, Iterator

_WIDE = "\u2e80-\u9fff\uff00-\uffef"
_CLOSING = "、。，．）」』・：ー"
_PIECE = re.compile(f"[（「『]*(?:[^ {_WIDE}]+|.)[{_CLOSING}]* *")
"""A line may break after a word or an ideograph, but not inside its brackets and stops."""


def wrap(text: str, width: float, measure: Callable[[str], float]) -> Iterator[str]:
    """A word wider than the line, such as a path, is cut."""
    for paragraph in text.splitlines():
        line = ""
        for word in _PIECE.findall(paragraph):
            for piece in [word] if measure(word.rstrip(" ")) <= width else word:
                if line.strip(" ") and measure((line + piece).rstrip(" ")) > width:
                    yield line.strip(" ")
                    line = ""
                line += piece
                line = line.lstrip(" ")
        if line:
            yield line.strip(" ")
