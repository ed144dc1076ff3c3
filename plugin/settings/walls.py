"""Gives concrete walls the bars, slits and materials of the entries that match them."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from taishin.analysis.assessment import Assumption, Finding
from taishin.analysis.building import Building, Concrete, Identity, Slits, Wall
from taishin.analysis.errors import InputError
from taishin.analysis.walls.panels import find_panels, usual_slit
from taishin.analysis.walls.slit_names import slit_edges
from taishin.settings.matching import matching
from taishin.settings.notation import parse_wall_bars
from taishin.settings.tables import WallEntry

MOST_WALL_BARS = 0.04
"""Of a wall's section, each way. More is a slip, or a match that is too wide."""

# For each key of an entry: the field of the wall that it sets, and how its value is read.
_FIELDS: dict[str, tuple[str, Callable[[Any], Any]]] = {
    "bars": ("bars", parse_wall_bars),
    "dowels": ("dowels", parse_wall_bars),
    "fc_mpa": ("concrete", lambda fc: Concrete(fc, "settings")),
    "fy_mpa": ("fy", float),
    "outside": ("outside", bool),
    "floor_area_m2": ("floor_area", lambda area: area * 1e6),
}


class AppliedToWalls(NamedTuple):
    walls: tuple[Wall, ...]
    findings: tuple[Finding, ...]
    assumptions: tuple[Assumption, ...]


def says_concrete(entries: Sequence[WallEntry], wall: Identity) -> bool:
    """Whether an entry gives the wall what only concrete has."""
    telling = (entry for entry in entries if entry.bars or entry.fc_mpa or entry.slit or entry.slit_mm)
    return any(matching(entry.match, [wall]) for entry in telling)


def apply_wall_entries(building: Building, entries: Sequence[WallEntry], origin: str) -> AppliedToWalls:
    """Later entries win, key by key. Masonry is left as it is."""
    if not entries:
        return AppliedToWalls(building.walls, (), ())
    candidates = {
        piece for wall in building.walls if not wall.masonry for piece in (wall.identity, *wall.merged)
    }
    matches = [matching(entry.match, candidates) for entry in entries]
    walls, guessed = [], dict[float, list[str]]()
    for panel in find_panels(building):
        wall, pieces = panel.wall, (panel.wall.identity, *panel.wall.merged)
        own = [entry for entry, found in zip(entries, matches, strict=True) if not found.isdisjoint(pieces)]
        given = {
            key: value for entry in own for key, value in entry if value is not None and not wall.masonry
        }
        wall = replace(
            wall, **{name: read(given[key]) for key, (name, read) in _FIELDS.items() if key in given}
        )
        if "slit" in given or "slit_mm" in given:
            usual = usual_slit(panel.layout.height)
            slits, is_guess = _slits(wall.slits, given.get("slit"), given.get("slit_mm"), usual)
            wall = replace(wall, slits=slits)
            if is_guess:
                guessed.setdefault(usual, []).append(wall.identity.guid)
        if wall.bars and wall.bars.area_per_length > MOST_WALL_BARS * wall.thickness:
            raise InputError(
                f'{origin}: [[walls]] bars = {given["bars"]} does not fit "{wall.identity.name}" '
                f"({wall.identity.guid}, {wall.thickness:.0f} mm thick).\n"
                "Correct the value, or give that wall an entry of its own further down."
            )
        walls.append(wall)
    findings = tuple(
        Finding(code="setting_unmatched", severity="warning", values={"table": "walls", "match": entry.match})
        for entry, found in zip(entries, matches, strict=True)
        if not found
    )
    assumptions = tuple(
        Assumption(
            code="slit_width",
            guids=tuple(sorted(set(guids))),
            values={"count": len(set(guids)), "width_mm": width},
        )
        for width, guids in sorted(guessed.items())
    )
    return AppliedToWalls(tuple(walls), findings, assumptions)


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
