"""Gives concrete walls the bars, slits and materials of the rules that match them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from taishin.analysis.building import Identity, Slits, Wall
from taishin.analysis.detailing import detailed_wall
from taishin.analysis.errors import InputError
from taishin.analysis.walls.panels import Panel, usual_slit
from taishin.analysis.walls.slit_names import slit_edges
from taishin.settings.fit import LEAST_CORE, LEAST_GAP
from taishin.settings.matching import matching
from taishin.settings.rules import Rule
from taishin.settings.tendons import tendons_of

MOST_WALL_BARS = 0.04
"""Of a wall's section, each way. More is a slip, or a match that is too wide."""
MOST_END_BARS = 0.1
"""Of the section of one end."""
_OF_CONCRETE = {"bars", "level_bars", "fc_mpa", "slit", "slit_mm", "end_bars", "end_hoops", "tendon_area_mm2"}


def says_concrete(rules: Sequence[Rule], wall: Identity) -> bool:
    """Whether a rule gives the wall what only concrete has."""
    telling = (r for r in rules if r.kinds == ("walls",) and r.values.keys() & _OF_CONCRETE)
    return any(matching(pattern, [wall]) for rule in telling for pattern in rule.patterns)


def wall_with_rules(panel: Panel, rules: Sequence[Rule]) -> tuple[Wall, float | None]:
    """Later rules win, key by key. Also returns the width of its slits, if that had to be assumed."""
    wall, guessed = panel.wall, None
    for rule in rules:
        wall = detailed_wall(wall, rule.values, rule.source)
    given = {key: value for rule in rules for key, value in rule.values.items()}
    area = given["floor_area_m2"] * 1e6 if "floor_area_m2" in given else wall.floor_area
    wall = replace(
        wall, outside=given.get("outside", wall.outside), floor_area=area, tendons=tendons_of(wall, rules)
    )
    if slitting := [rule for rule in rules if rule.values.keys() & {"slit", "slit_mm"}]:
        usual = usual_slit(panel.layout.height)
        slits, is_guess = _slits(wall.slits, given.get("slit"), given.get("slit_mm"), usual)
        wall, guessed = (
            replace(wall, slits=replace(slits, source=slitting[-1].source)),
            usual if is_guess else None,
        )
    if "level_bars" in given and not wall.bars:
        place = next(rule.place for rule in reversed(rules) if "level_bars" in rule.values)
        raise InputError(
            f'{place} gives "{wall.identity.name}" horizontal bars, but nothing gives it vertical ones.\n'
            "Give those too, as bars."
        )
    if key := next((key for key in _overfull(wall) if key in given), None):
        place = next(rule.place for rule in reversed(rules) if key in rule.values)
        raise InputError(
            f'{place}, {key} = {given[key]} does not fit "{wall.identity.name}" '
            f"({wall.identity.guid}, {wall.thickness:.0f} mm thick).\n"
            "Correct the value, or give that wall an entry of its own further down."
        )
    return wall, guessed


def _overfull(wall: Wall) -> Iterator[str]:
    """The keys whose values it has no room for."""
    for key, mesh in (("bars", wall.bars), ("level_bars", wall.level_bars)):
        if mesh and mesh.area_per_length > MOST_WALL_BARS * wall.thickness:
            yield key
    if (ends := wall.ends) is None or ends.length == 0:
        return
    from taishin.analysis.design.cores import END_LENGTH  # Slow to import, and seldom needed.

    if ends.bars and ends.bars.area > MOST_END_BARS * wall.thickness * (
        ends.length or END_LENGTH * wall.thickness
    ):
        yield "end_bars"
    if ends.hoops and ends.hoops.legs * (ends.hoops.size.diameter + LEAST_GAP) > wall.thickness:
        yield "end_hoops"
    if wall.thickness - 2 * ends.cover < LEAST_CORE:
        yield "end_cover_mm"


def _slits(drawn: Slits | None, name: str | None, width: float | None, usual: float) -> tuple[Slits, bool]:
    """And whether they had to take the usual width. A width alone keeps the edges that the model has."""
    widths = drawn.widths if drawn else (0.0,) * 4
    edges = slit_edges(name or "three-sided") if name or drawn is None else tuple(map(bool, widths))
    assert edges is not None
    left, right, bottom, top = (
        (width or own or max(widths) or usual) if is_slit else 0.0
        for own, is_slit in zip(widths, edges, strict=True)
    )
    return Slits(left, right, bottom, top), any(edges) and not (width or any(widths))
