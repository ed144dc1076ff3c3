"""The members whose bars or slits were assumed, by mark, as entries of the settings to fill in."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from taishin.analysis.assessment import Assessment, MemberResult, WallResult

MOST_MARKS = 12
"""Of each table. A model with more is better served by a schedule."""


class Mark(NamedTuple):
    label: str
    match: str
    guids: list[str]
    assumed: dict[str, str]
    """By key of the settings, as it is in the member that is nearest to a limit."""


class Marks(NamedTuple):
    table: str
    shown: list[Mark]
    more: int


def assumed_marks(result: Assessment) -> list[Marks]:
    structures = result.each_structure
    walls = [wall for own in structures for wall in own.walls]
    of_walls = {wall.guid for wall in walls}
    members = [member for own in structures for member in own.members if member.guid not in of_walls]
    members.sort(key=lambda own: -max(own.safety_use, own.damage_use))
    tables = {
        "columns": list(_of_members([own for own in members if own.role == "column"])),
        "beams": list(_of_members([own for own in members if own.role == "beam"])),
        "walls": list(_of_walls(walls)),
    }
    return [Marks(table, own[:MOST_MARKS], len(own[MOST_MARKS:])) for table, own in tables.items() if own]


def _of_members(members: list[MemberResult]) -> Iterator[Mark]:
    marks = defaultdict(list)
    for member in members:
        marks[member.mark].append(member)
    for mark, alike in marks.items():
        assumed: dict[str, str] = {}
        if own := next((own for own in alike if own.bars_source == "assumed" and not own.tendons), None):
            keys = ("bars",) if own.role == "column" else ("top", "bottom")
            assumed |= dict(zip(keys, own.bars.partition(";")[0].split(" / "), strict=False))
        if own := next((own for own in alike if own.hoops_source == "assumed"), None):
            assumed["hoops" if own.role == "column" else "stirrups"] = own.hoops
        if assumed and mark:
            yield Mark(mark, _literal(mark), list(dict.fromkeys(own.guid for own in alike)), assumed)


def _of_walls(walls: list[WallResult]) -> Iterator[Mark]:
    names = defaultdict(list)
    for wall in (own for own in walls if own.role != "weight_only"):
        # Some programs end each name with the element's number.
        names[re.sub(r"(?<=:)\d{4,}$", "", wall.name) or wall.guid].append(wall)
    for name, alike in sorted(names.items(), key=lambda own: -len(own[1])):
        bars = next((own.bars for own in alike if own.bars_source == "assumed"), None)
        assumed = {} if bars is None else {"bars": bars}
        if any(own.slit_source == "assumed" for own in alike):
            assumed["slit"] = ""
        if assumed:
            match = _literal(name) + "*" * name.endswith(":")
            yield Mark(name.removesuffix(":"), match, list(dict.fromkeys(own.guid for own in alike)), assumed)


def _literal(name: str) -> str:
    return re.sub(r"[*?]", r"[\g<0>]", name)
