"""Gives members and walls the tendons of the rules that match them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NoReturn

from taishin.analysis.building import Beam, Column, Wall
from taishin.analysis.errors import InputError
from taishin.analysis.reinforcement import Tendons
from taishin.settings.rules import Rule
from taishin.settings.tables import TENDON_KEYS

LEAST_STRESS = 100.0
LEAST_FORCE = 10e3
"""A prestress that is less than this on its steel, or in all, is in the wrong unit."""
MOST_MEAN_STRESS = 60.0
"""On the concrete. More is in the wrong unit too."""

_ANSWERS = {
    "tendon_area_unknown": {"tendon_area_mm2"},
    "tendon_area_by_size": {"tendon_area_mm2"},
    "tendon_bar_grade": {"tendon_fy_mpa"},
    "tendon_losses": {"prestress_kn"},
    "tendons_partial": {"tendon_area_mm2", "prestress_kn", "prestressed"},
    "tendons_stop_at_faces": {"tendon_area_mm2", "prestress_kn", "prestressed"},
}
"""The keys that settle what the reader had to say under each code."""


def tendons_of(
    part: Column | Beam | Wall, rules: Sequence[Rule], from_the_right: bool = False
) -> Tendons | None:
    """Later rules win, key by key. The source is that of the last area or force.

    `from_the_right` says that a beam starts at its right end.
    """
    tendons, is_on = part.tendons or Tendons(source="assumed"), part.tendons is not None
    giving = [rule for rule in rules if rule.values.keys() & {*TENDON_KEYS, "prestressed"}]
    for rule in giving:
        given = rule.values
        is_on = given.get("prestressed", is_on or any(given.get(key) for key in TENDON_KEYS))
        depths = given.get("tendon_depth_mm")
        tendons = replace(
            tendons,
            area=given.get("tendon_area_mm2", tendons.area),
            fy=given.get("tendon_fy_mpa", tendons.fy),
            force=1000 * given["prestress_kn"] if "prestress_kn" in given else tendons.force,
            depths=depths[:: -1 if from_the_right else 1] if depths else tendons.depths,
            source=rule.source
            if given.get("tendon_area_mm2") or given.get("prestress_kn")
            else tendons.source,
        )
    if is_on and giving:
        _check(part, tendons, giving)
    return tendons if is_on else None


def answered(parts: Iterable[tuple[Column | Beam | Wall, Sequence[Rule]]]) -> dict[str, set[str]]:
    """By the reader's code, the elements all of whose members have been given the answer, or no tendons."""
    known, open_ = ({code: set[str]() for code in _ANSWERS} for _ in range(2))
    for part, rules in parts:
        given = {key for rule in rules for key in rule.values}
        for code, keys in _ANSWERS.items():
            is_known = given & keys or ("prestressed" in given and part.tendons is None)
            (known if is_known else open_)[code].update(own.guid for own in part.identities)
    return {code: known[code] - open_[code] for code in _ANSWERS}


def _check(part: Column | Beam | Wall, tendons: Tendons, rules: Sequence[Rule]) -> None:
    from taishin.analysis.design.tendons import USUAL_GRADE  # Slow to import, and seldom needed.

    def refuse(keys: Sequence[str], cause: str) -> NoReturn:
        rule = next((own for own in reversed(rules) if own.values.keys() & set(keys)), rules[-1])
        raise InputError(
            f'{rule.place}: the tendons of "{part.identity.name}" ({part.identity.guid}) {cause}.\n'
            f"Check {' and '.join(keys)}, and the unit of each."
        )

    area, force, amounts = tendons.area, tendons.force, ("tendon_area_mm2", "prestress_kn")
    if area and force and force >= area * (fy := tendons.fy or USUAL_GRADE):
        refuse(
            (*amounts, "tendon_fy_mpa"),
            f"would have {force / area:.0f} MPa on their {area:g} mm², and they yield at {fy:g} MPa",
        )
    if force and force < max(LEAST_FORCE, LEAST_STRESS * (area or 0.0)):
        refuse(amounts, f"would be all but slack, with {force / 1000:g} kN")
    if force and not isinstance(part, Wall) and force > MOST_MEAN_STRESS * part.shape.area:
        refuse(amounts, f"would crush it, with {force / part.shape.area:.0f} MPa on its section")
    if isinstance(part, Beam):
        for end, depth in enumerate(tendons.depths or ()):
            if depth >= part.depth_at(end):
                refuse(
                    ("tendon_depth_mm",), f"would lie {depth:g} mm down in a depth of {part.depth_at(end):g}"
                )
