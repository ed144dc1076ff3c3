"""Which floors an entry's `storey` means.

A column or a wall is in the storey that it stands in. A beam or a slab is in the one whose floor it is.
"""

import re
import unicodedata
from collections.abc import Sequence

from taishin.analysis.building import Storey

ROOF = "RF"
_ROOF = re.compile(r"r|rfl?|r階|roof( level)?|屋上階?|屋根|屋面")
_NUMBERED = re.compile(r"(?:f|l|z|level ?|floor ?|storey ?)?(\d{1,3}) ?(?:fl?|sl|階|层|층)?")


def levels_named(text: str, storeys: Sequence[Storey]) -> set[int]:
    """From the ground floor, 0, to the roof. The text is a name or a number, or a list or a range of
    those."""
    if (level := _level(text, storeys)) is not None:
        return {level}
    levels: set[int] = set()
    for item in re.split(r"[,、;]", _plain(text)):
        ends = [_level(end, storeys) for end in re.split(r"[-~〜–]| to ", item)]
        if len(known := [end for end in ends if end is not None]) == len(ends) <= 2:
            levels.update(range(min(known), max(known) + 1))
    return levels


def level_name(level: int, storeys: Sequence[Storey]) -> str:
    return storeys[level].name if level < len(storeys) else ROOF


def _level(text: str, storeys: Sequence[Storey]) -> int | None:
    text, names = _plain(text), [_plain(storey.name) for storey in storeys]
    if text in names:
        return names.index(text)
    if _ROOF.fullmatch(text):
        return len(storeys)
    numbered = _NUMBERED.fullmatch(text)
    return int(numbered[1]) - _first_number(names) if numbered else None


def _first_number(names: Sequence[str]) -> int:
    """Of the ground floor: 1, unless the model's own names count from elsewhere."""
    numbers = [(re.findall(r"\d+", name), level) for level, name in enumerate(names)]
    firsts = {int(found[0]) - level for found, level in numbers if len(found) == 1}
    return firsts.pop() if len(firsts) == 1 else 1


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().strip()
