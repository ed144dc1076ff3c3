"""Gives columns and beams the bars and materials of the entries that match them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from taishin.analysis.assessment import Finding
from taishin.analysis.building import Beam, Circle, Column, Concrete, Identity
from taishin.analysis.errors import InputError
from taishin.settings.fit import leaves_a_core, misfit
from taishin.settings.matching import matching
from taishin.settings.notation import parse_bars, parse_hoops
from taishin.settings.tables import MemberEntry

M = TypeVar("M", Column, Beam)

# For each key of an entry: the field of the member that it sets, and how its value is read.
_FIELDS: dict[str, tuple[str, Any]] = {
    "bars": ("bars", parse_bars),
    "top": ("top", parse_bars),
    "bottom": ("bottom", parse_bars),
    "hoops": ("hoops", parse_hoops),
    "stirrups": ("hoops", parse_hoops),
    "fc_mpa": ("concrete", lambda fc: Concrete(fc, "settings")),
    "fy_mpa": ("fy", float),
    "hoop_fy_mpa": ("hoop_fy", float),
    "cover_mm": ("cover", float),
}


@dataclass(frozen=True)
class Applied(Generic[M]):
    members: tuple[M, ...]
    findings: tuple[Finding, ...]
    prestressed: frozenset[str]
    """The GlobalIds of the members that were given tendons."""


def apply_entries(
    members: Sequence[M],
    entries: Sequence[MemberEntry],
    table: str,
    origin: str,
    unrated: Iterable[Identity] = (),
) -> Applied[M]:
    """Later entries win, key by key. An entry may also match `unrated` parts, on which it has no effect."""
    candidates = {piece for member in members for piece in _pieces(member)}.union(unrated)
    matches = [matching(entry.match, candidates) for entry in entries]
    changed, prestressed = [], set[str]()
    for member in members:
        pieces = _pieces(member)
        own = [entry for entry, found in zip(entries, matches, strict=True) if not found.isdisjoint(pieces)]
        changed.append(_with_entries(member, own, f"{origin}: [[{table}]]"))
        if any(entry.has_tendons for entry in own):
            prestressed.update(piece.guid for piece in pieces)
    findings = tuple(
        Finding(code="setting_unmatched", severity="warning", values={"table": table, "match": entry.match})
        for entry, found in zip(entries, matches, strict=True)
        if not found
    )
    return Applied(tuple(changed), findings, frozenset(prestressed))


def _pieces(member: Column | Beam) -> tuple[Identity, ...]:
    return (member.identity, *member.merged)


def _with_entries(member: M, entries: Sequence[MemberEntry], place: str) -> M:
    winners = {
        key: entry for entry in entries for key, value in entry if key in _FIELDS and value is not None
    }
    changes = {_FIELDS[key][0]: _FIELDS[key][1](getattr(entry, key)) for key, entry in winners.items()}
    member = replace(member, **changes)
    no_core = "cover_mm" in winners and not leaves_a_core(member)
    if fault := ("cover_mm", "no core is left") if no_core else misfit(member):
        key, cause = fault
        raise InputError(
            f'{place} match = "{winners[key].match}", {key} = {getattr(winners[key], key)} does not fit '
            f"{_described(member)}: {cause}.\n"
            "Correct the value, or give that member an entry of its own further down."
        )
    return member


def _described(member: Column | Beam) -> str:
    shape, identity = member.shape, member.identity
    size = (
        f"{shape.width:.0f} mm round"
        if isinstance(shape, Circle)
        else f"{shape.width:.0f} x {shape.depth:.0f} mm"
    )
    return f'"{identity.name}" ({identity.guid}, {size})'
