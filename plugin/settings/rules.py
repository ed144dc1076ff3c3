"""An entry of the settings and a row of a schedule as one thing: values for the members that it matches."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from taishin.analysis.assessment import Source
from taishin.analysis.building import Identity, Storey
from taishin.settings.matching import matching
from taishin.settings.storeys import levels_named
from taishin.settings.tables import Settings

Kind: TypeAlias = Literal["columns", "beams", "slabs", "walls"]
Placed: TypeAlias = tuple[Sequence[Identity], int]
"""The elements that make up a member, and its floor."""

_WITH_ITS_FLOOR = re.compile(r"(\d{1,2}|R)F?[-_ ]?([A-Za-z]{1,3}\d.*)")


@dataclass(frozen=True, eq=False)
class Rule:
    kinds: tuple[Kind, ...]
    patterns: tuple[str, ...]
    storey: str | int | None
    """A number counts from the ground floor, 0."""
    values: dict[str, Any]
    source: Source
    place: str
    """Where a message says that it stands."""
    guids: tuple[str, ...] = ()
    """If the model has any of these, the rule is for them alone."""
    size: tuple[float, float] | None = None
    """That its members should have, in either order."""


def rules_of(settings: Settings, origin: str) -> list[Rule]:
    kinds: tuple[Kind, ...] = ("columns", "beams", "slabs", "walls")
    return [
        Rule(
            (kind,),
            (entry.match,),
            entry.storey,
            entry.model_dump(exclude_none=True, exclude={"match", "storey"}),
            "settings",
            f'{origin}: [[{kind}]] match = "{entry.match}"',
        )
        for kind in kinds
        for entry in getattr(settings, kind)
    ]


class Selector:
    """Finds, among members of one kind, those that a rule is for."""

    def __init__(self, members: Sequence[Placed], storeys: Sequence[Storey]) -> None:
        self._members, self._storeys = members, storeys
        self._holders: dict[Identity, list[int]] = {}
        for index, (pieces, _) in enumerate(members):
            for piece in pieces:
                self._holders.setdefault(piece, []).append(index)
        self._by_guid = {piece.guid: piece for piece in self._holders}
        self._found: dict[str, set[Identity]] = {}

    def __call__(self, rule: Rule) -> set[int]:
        if known := [self._by_guid[guid] for guid in rule.guids if guid in self._by_guid]:
            return self._on(rule.storey, known) or self._on(None, known)
        found = self._on(
            rule.storey, [piece for pattern in rule.patterns for piece in self._matching(pattern)]
        )
        if found or rule.source == "settings":
            return found
        # The second floor's C1 is 2C1 on one list and C1 on another.
        if rule.storey is None and (parts := _WITH_ITS_FLOOR.fullmatch(rule.patterns[0])):
            return self._on(parts[1], self._matching(parts[2]))
        longer = (
            piece
            for piece in self._holders
            if (own := _WITH_ITS_FLOOR.fullmatch(piece.label)) and own[2] in rule.patterns
        )
        return self._on(rule.storey, list(longer))

    def _matching(self, pattern: str) -> set[Identity]:
        if pattern not in self._found:
            self._found[pattern] = matching(pattern, self._holders)
        return self._found[pattern]

    def _on(self, storey: str | int | None, pieces: Collection[Identity]) -> set[int]:
        found = {index for piece in pieces for index in self._holders[piece]}
        if storey is None:
            return found
        levels = {storey} if isinstance(storey, int) else levels_named(storey, self._storeys)
        return {index for index in found if self._members[index][1] in levels}
