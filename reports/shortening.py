"""Names cut to fit a line."""

import unicodedata

STRUCTURE_WIDTH = 40
"""Of the name of one of several structures, before the words that are about it."""


def shorten(text: str, width: int) -> str:
    """At most so wide, an ideograph counting double. The middle goes, since names tend to end in an id."""
    text = one_line(text)
    if sum(map(_width, text)) <= width:
        return text
    tail = _start(text[::-1], width // 3)[::-1]
    return f"{_start(text, width - width // 3 - 2)}…{tail}"


def _start(text: str, width: int) -> str:
    for index, character in enumerate(text):
        if (width := width - _width(character)) < 0:
            return text[:index]
    return text


def _width(character: str) -> int:
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


def one_line(text: str) -> str:
    lines = unicodedata.normalize("NFC", text).replace("\t", " ").splitlines()
    return "".join(c for c in " ".join(lines) if unicodedata.category(c) not in ("Cc", "Cf"))
