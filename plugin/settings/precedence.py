"""Which row of a schedule counts, where several are for one member. The order of rows decides nothing."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, groupby
from typing import Any

from taishin.analysis.errors import InputError
from taishin.analysis.materials.notation import parse_bars, parse_hoops, parse_wall_bars
from taishin.analysis.walls.slit_names import slit_edges
from taishin.settings.rules import Kind, Rule
from taishin.settings.selecting import Claim, Closeness, as_it_stands

_SPOTS = (
    ("all", "head", "ends", "left", "outer"),
    ("all", "foot", "ends", "right", "inner"),
    ("all", "span"),
)
"""One end of a member, the other, and a beam's span: each as the positions that cover it."""


def in_order(claims: Sequence[Claim], kind: Kind) -> list[Rule]:
    """Rules to be applied one after another. Of several schedules the later wins, and then the settings.

    Raises `InputError` if two rows contradict each other.
    """
    rules: list[Rule] = []
    for file, group in groupby(map(as_it_stands, claims), key=lambda claim: claim.rule.file):
        own = list(group)
        rules += _settled(own, kind) if file and len(own) > 1 else [claim.rule for claim in own]
    return rules


def _settled(claims: Sequence[Claim], kind: Kind) -> Iterator[Rule]:
    """From the widest rows to the narrowest. A face's keys go together, so that the most particular wins."""
    keys = dict.fromkeys(key for claim in claims for key in claim.rule.values)
    givers = {key: _giver([own for own in claims if key in own.rule.values], key, kind) for key in keys}
    for layer in reversed(list(_layers(claims))):
        families: dict[str, list[str]] = {}
        for key in (key for key in keys if any(key in claim.rule.values for claim in layer)):
            families.setdefault(key.partition("_")[0] if _is_of_a_face(key) else key, []).append(key)
        for family in families.values():
            yield replace(givers[family[0]], values={key: givers[key].values[key] for key in family})


def _layers(claims: Sequence[Claim]) -> Iterator[list[Claim]]:
    while claims:
        yield (top := [own for own in claims if not any(_is_narrower(other, own) for other in claims)])
        claims = [own for own in claims if own not in top]


def _is_narrower(one: Claim, other: Claim) -> bool:
    """By its storeys, and in the same storeys by its mark. A GlobalId is the narrowest of all."""
    if one.pieces.isdisjoint(other.pieces):
        return False
    if one.levels == other.levels or Closeness.GLOBAL_ID in (one.closeness, other.closeness):
        return one.closeness > other.closeness
    return one.levels is not None and (other.levels is None or one.levels < other.levels)


def _giver(claims: Sequence[Claim], key: str, kind: Kind) -> Rule:
    """The narrowest row counts at each spot along the member, and the lightest of those for all of it."""
    counting: list[Claim] = []
    for positions in _SPOTS if kind == "beams" else _SPOTS[:2]:
        here = next(_layers([own for own in claims if own.rule.position in positions]), [])
        here = [own for own in here if not any(_says_more(other, own) for other in here)]
        for one, other in combinations(here, 2):
            _check(one, other, key, kind)
        counting += here
    return min((own.rule for own in counting or claims), key=lambda rule: _amount(rule, key, kind))


def _says_more(one: Claim, other: Claim) -> bool:
    """Of two rows for the same mark and storeys, that with a position, or else with the member's size."""
    if (one.levels, one.pieces) != (other.levels, other.pieces):
        return False
    return (one.rule.position != "all", one.fit) > (other.rule.position != "all", other.fit)


def _check(one: Claim, other: Claim, key: str, kind: Kind) -> None:
    """Pieces of one member may differ, and so may sections of one name in ST-Bridge."""
    first, second, read = one.rule, other.rule, _reader(key, kind)
    if read(first.values[key]) == read(second.values[key]):
        return
    may_differ = first.is_exported or first.position != second.position or one.pieces.isdisjoint(other.pieces)
    if key == "slit" or not may_differ:
        raise InputError(
            f"{second.place} gives {second.patterns[0]} another value for {key} than "
            f"{first.place.removeprefix(first.file).lstrip(', ')}.\n"
            "Keep one of them, or give each its own storeys or the model's size."
        )


def _is_of_a_face(key: str) -> bool:
    return key.startswith(("top", "bottom"))


def _reader(key: str, kind: Kind) -> Callable[[Any], Any]:
    if key in ("hoops", "stirrups", "end_hoops"):
        return parse_hoops
    if key in ("end_bars", "tendon_depth_mm"):
        return parse_bars if key == "end_bars" else tuple
    if key in ("bars", "level_bars", "dowels") or _is_of_a_face(key):
        return parse_wall_bars if kind == "walls" else parse_bars
    return slit_edges if key == "slit" else float


def _amount(rule: Rule, key: str, kind: Kind) -> float:
    """Less is weaker."""
    reader = _reader(key, kind)
    value = reader(rule.values[key])
    if reader is float:
        return float(-value if key.endswith("cover_mm") else value)
    if reader is parse_hoops:
        return float(value.ratio(1.0))
    return (
        0.0
        if key in ("slit", "tendon_depth_mm")
        else float(value.area if reader is parse_bars else value.area_per_length)
    )
