"""Finds the members that each rule is for."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple, get_args

from taishin.analysis.building import Beam, Building, Column, Identity
from taishin.analysis.errors import InputError
from taishin.ifc_mapping.storey_names import Designation, designation_of
from taishin.settings.matching import matching
from taishin.settings.rules import Kind, Rule
from taishin.settings.storeys import Levels, ListedLevel, level_names

SAME_SIZE = 0.005
"""Sizes that differ by less than this share are one size, rounded."""

_WITH_ITS_FLOOR = re.compile(r"(\d{1,2}|R)F?[-_ ]?([A-Za-z]{1,3}\d.*)")
_EACH_WAY = re.compile(r"(\d+) ?[x×*] ?(\d+)(?= ?[-)])", re.IGNORECASE)


class _Member(NamedTuple):
    pieces: Sequence[Identity]
    """The elements that make up a member."""
    level: int
    size: tuple[float, float] | None = None


class Closeness(IntEnum):
    """By what a rule names a member."""

    WILDCARD = 0
    OTHER_NAME = 1
    MARK = 2
    GLOBAL_ID = 3


class Fit(IntEnum):
    """Whether a member has the size that a rule gives."""

    NONE = 0
    TURNED = 1
    EXACT = 2


@dataclass(frozen=True)
class Claim:
    """A rule that is for a member, and how narrowly."""

    rule: Rule
    levels: frozenset[int] | None
    """All that it names. None if it names none."""
    pieces: frozenset[Identity]
    """Those of the member that it matches."""
    closeness: Closeness
    fit: Fit


def claims_on(buildings: Sequence[Building], rules: Sequence[Rule]) -> list[dict[Kind, list[list[Claim]]]]:
    """For each building and each kind of member, the claims on each member, in the order of the rules.

    Beams are followed by secondary beams. Of members that share a mark, in any of the buildings, a rule with
    a size is for those of that size, if there are any.
    """
    _check_storeys(buildings, rules)
    taken = {designation_of(name) for building in buildings for name in level_names(building)}
    found = [
        {kind: _Selector(own, kind, taken).claims(rules) for kind in get_args(Kind)} for own in buildings
    ]
    members = [claims for kinds in found for members in kinds.values() for claims in members]
    fitting = {claim.rule for claims in members for claim in claims if claim.fit}
    for claims in members:
        claims[:] = [
            own for own in claims if (own.fit or own.rule not in fitting) and not _is_outfitted(own, claims)
        ]
    return found


def size_of(member: Column | Beam) -> tuple[float, float]:
    """As a schedule gives it. A column's depth is its side nearer X."""
    shape = member.shape
    return (shape.depth, shape.width) if isinstance(member, Column) else (shape.width, shape.depth)


def as_it_stands(claim: Claim) -> Claim:
    """A column that stands turned from its row has its bars and hoops turned with it."""
    if claim.fit != Fit.TURNED:
        return claim
    turned = {
        key: _EACH_WAY.sub(r"\2x\1", unicodedata.normalize("NFKC", text))
        for key, text in claim.rule.values.items()
        if key in ("bars", "hoops")
    }
    return replace(claim, rule=replace(claim.rule, values=claim.rule.values | turned))


def _is_outfitted(claim: Claim, claims: Sequence[Claim]) -> bool:
    """Whether another row for the same mark and place is nearer the member's size."""
    mine = claim.rule.file, claim.rule.patterns, claim.rule.position, claim.levels
    return claim.rule.size is not None and any(
        own.fit > claim.fit and (own.rule.file, own.rule.patterns, own.rule.position, own.levels) == mine
        for own in claims
    )


def _check_storeys(buildings: Sequence[Building], rules: Sequence[Rule]) -> None:
    """A list that is only partly understood would be used, and so not be reported as matching nothing."""
    readers = [Levels(building, standing=False) for building in buildings]
    written = {
        own.storey: own for own in reversed(rules) if isinstance(own.storey, str) and not own.is_exported
    }
    for text, rule in written.items():
        readings = [levels.words(text) for levels in readers]
        known = {word for words in readings for word, is_known in words.items() if is_known}
        if known and all(words.keys() - known for words in readings):
            word = next(word for word in readings[0] if word not in known)
            names = dict.fromkeys(name for building in buildings for name in level_names(building))
            raise InputError(
                f'{rule.place}: "{word}" in the storey "{text}" is not a storey of the model.\n'
                f"Write numbers, or the model's own names: {', '.join(names)}."
            )


def _members(building: Building, kind: Kind) -> list[_Member]:
    """Masonry and strips of slab have no pieces, so that nothing matches them."""
    if kind == "columns":
        return [_Member(*building.placed(own), size_of(own)) for own in building.columns]
    if kind == "slabs":
        return [_Member((own.identity,), own.level) for own in building.slabs]
    if kind == "walls":
        return [_Member(() if own.masonry else own.identities, own.storey) for own in building.walls]
    return [
        *(
            _Member((), 0) if own.in_slab else _Member(*building.placed(own), size_of(own))
            for own in building.beams
        ),
        *(_Member((own.identity,), own.level) for own in building.secondary_beams),
    ]


class _Selector:
    """Among a building's members of one kind."""

    def __init__(self, building: Building, kind: Kind, taken: Collection[Designation]) -> None:
        self._kind, self._members = kind, _members(building, kind)
        standing = kind in ("columns", "walls")
        # Snow on RF is for every roof. In a schedule, one structure's RF is not a lower one's 3F.
        self._levels = {"settings": Levels(building, standing), "schedule": Levels(building, standing, taken)}
        self._holders: dict[Identity, list[int]] = {}
        for index, member in enumerate(self._members):
            for piece in member.pieces:
                self._holders.setdefault(piece, []).append(index)
        self._by_guid = {piece.guid: piece for piece in self._holders}
        self._found: dict[str, set[Identity]] = {}
        self._named: dict[tuple[str | ListedLevel, str], frozenset[int]] = {}

    def claims(self, rules: Sequence[Rule]) -> list[list[Claim]]:
        found = [list[Claim]() for _ in self._members]
        for rule in (rule for rule in rules if self._kind in rule.kinds):
            pieces, levels, marks = self._reach(rule)
            for index in self._on(levels, pieces):
                member = self._members[index]
                own = frozenset(pieces.intersection(member.pieces))
                found[index].append(
                    Claim(rule, levels, own, _closeness(rule, marks, own), _fit(rule, member))
                )
        return found

    def _reach(self, rule: Rule) -> tuple[set[Identity], frozenset[int] | None, Sequence[str]]:
        """Its elements, its levels, and what the model calls those elements."""
        levels = None if rule.storey is None else self._levels_of(rule.storey, rule)
        if known := {self._by_guid[guid] for guid in rule.guids if guid in self._by_guid}:
            return known, levels if self._on(levels, known) else self._levels_with(known), ()
        pieces = {piece for pattern in rule.patterns for piece in self._matching(pattern)}
        if rule.source == "settings":
            return pieces, levels, rule.patterns
        # The second floor's C1 is 2C1 on one list and C1 on another.
        parts = _WITH_ITS_FLOOR.fullmatch(unicodedata.normalize("NFKC", rule.patterns[0]).upper())
        if self._on(levels, pieces):
            return pieces, self._levels_with(pieces) if parts and levels is None else levels, rule.patterns
        if parts:
            mark = unicodedata.normalize("NFKC", rule.patterns[0])[parts.start(2) :]
            return self._matching(mark), self._levels_of(parts[1], rule) if levels is None else levels, [mark]
        longer = {
            piece
            for piece in self._holders
            if (own := _WITH_ITS_FLOOR.fullmatch(piece.label)) and own[2] in rule.patterns
        }
        return longer, levels, rule.patterns

    def _levels_of(self, storey: str | ListedLevel, rule: Rule) -> frozenset[int]:
        if (key := (storey, rule.source)) not in self._named:
            self._named[key] = frozenset(self._levels[rule.source](storey))
        return self._named[key]

    def _levels_with(self, pieces: Collection[Identity]) -> frozenset[int]:
        return frozenset(self._members[index].level for index in self._on(None, pieces))

    def _matching(self, pattern: str) -> set[Identity]:
        if pattern not in self._found:
            self._found[pattern] = matching(pattern, self._holders)
        return self._found[pattern]

    def _on(self, levels: frozenset[int] | None, pieces: Collection[Identity]) -> set[int]:
        found = {index for piece in pieces for index in self._holders[piece]}
        return {index for index in found if levels is None or self._members[index].level in levels}


def _closeness(rule: Rule, marks: Sequence[str], pieces: Collection[Identity]) -> Closeness:
    if any(piece.guid in (*rule.guids, *marks) for piece in pieces):
        return Closeness.GLOBAL_ID
    if any(piece.label in marks for piece in pieces):
        return Closeness.MARK
    return Closeness.WILDCARD if any(re.search(r"[*?]", mark) for mark in marks) else Closeness.OTHER_NAME


def _fit(rule: Rule, member: _Member) -> Fit:
    if not (rule.size and member.size):
        return Fit.NONE
    for fit, listed in ((Fit.EXACT, rule.size), (Fit.TURNED, rule.size[::-1])):
        if all(abs(side - own) <= SAME_SIZE * own for side, own in zip(listed, member.size, strict=True)):
            return fit
    return Fit.NONE
