"""Bars as people write them on drawings: 16-D25, 8Ø20, 6#8, 4-D25+2-D22, 2-D13@100.

Text that could mean two things is refused, with a `ValueError` that says how to write it.
"""

import re
import unicodedata
from dataclasses import replace
from functools import lru_cache

from taishin.analysis.materials.bars import BAR_SIZES
from taishin.analysis.reinforcement import Bars, BarSize, Hoops, WallBars

METRIC_DIAMETERS = (4.0, 57.0)
"""mm: from the thinnest wire used for hoops to the thickest bar rolled."""
HOOP_PITCHES = (25.0, 600.0)
"""mm. Less is a pitch in inches or centimetres; more crosses no shear crack."""
CLOSED_HOOP_LEGS = 2

ASTM_SIZES = {
    name: BarSize(name, inches * 25.4, square_inches * 25.4**2)
    for name, inches, square_inches in [
        ("#3", 0.375, 0.11),
        ("#4", 0.500, 0.20),
        ("#5", 0.625, 0.31),
        ("#6", 0.750, 0.44),
        ("#7", 0.875, 0.60),
        ("#8", 1.000, 0.79),
        ("#9", 1.128, 1.00),
        ("#10", 1.270, 1.27),
        ("#11", 1.410, 1.56),
        ("#14", 1.693, 2.25),
        ("#18", 2.257, 4.00),
    ]
}
"""ASTM A615."""

_GROOVED = {7.1: 40.0, 9.0: 64.0, 10.7: 90.0, 11.8: 110.1, 12.6: 125.0}
"""The areas of the grooved prestressing bars that serve as strong hoops."""

_LOOK_ALIKES = str.maketrans(dict.fromkeys("‐‑‒–—―−ー×X", "-") | dict.fromkeys("Φ⌀∅Ф", "Ø"))
_NUMBER = r"\d{1,4}(?:\.\d+)?"
# Old Japanese drawings put the sign after the diameter (4-22φ), so there the count needs its hyphen.
_BARS = (
    rf"(?:(?P<count>\d{{1,3}})(?: ?- ?| ?(?=[DØTHRUSK#])))?"
    rf"(?:(?P<sign>[DØTHRUSK#]) ?(?P<size>{_NUMBER})|(?P<round>{_NUMBER}) ?Ø)"
)
_MAIN_BARS = re.compile(_BARS, re.ASCII)
_ROWS = re.compile(r" ?\((\d{1,2}) ?- ?(\d{1,2})\)$")
_IN_LAYERS = re.compile(r"^\d{1,2}(?: ?[/+] ?\d{1,2})+(?= ?-)")
_CROSS_LEGS = re.compile(r"^(\d{1,2}) ?- ?(\d{1,2})(?= ?- ?[DØTHRUSK#])")
_HOOP_SYMBOL = re.compile(r"^[□口ロ○◯] ?-? ?")
_SIZE = re.compile(rf"(?P<sign>[DØTHRUSK#]) ?(?P<size>{_NUMBER})|(?P<round>{_NUMBER})(?: ?Ø)?", re.ASCII)
_HOOPS = re.compile(rf"{_BARS} ?(?:- ?)?[@/] ?(?P<pitch>{_NUMBER})(?: ?MM)?", re.ASCII)
_WALL_LAYERS = re.compile(r" ?\(?(?:(?P<double>DOUBLE|ダブル|複配筋)|SINGLE|シングル|単配筋)\)?$")


@lru_cache(maxsize=1024)
def parse_bars(text: str) -> Bars:
    """Layers, as in "4/2-D25", are added up. "12-D22 (5x3)" has five along its X faces, three along its Y."""
    rows = _ROWS.search(_plain(text))
    plain = _IN_LAYERS.sub(
        lambda m: str(sum(map(int, re.findall(r"\d+", m[0])))), _ROWS.sub("", _plain(text))
    )
    groups = []
    for group in plain.split("+"):
        found = _MAIN_BARS.fullmatch(group.strip())
        if not found or not found["count"]:
            raise ValueError('write a count and a size, such as "16-D25", "8Ø20", "6#8" or "4-D25+2-D22"')
        if int(found["count"]) == 0:
            raise ValueError("the count of bars is zero")
        groups.append((int(found["count"]), _size(found)))
    bars = Bars.mixed(groups)
    if rows and (min(counts := (int(rows[1]), int(rows[2]))) < 2 or 2 * sum(counts) - 4 > bars.count):
        raise ValueError(f"{bars.count} bars do not make faces of {rows[1]} and {rows[2]}, corners included")
    return replace(bars, rows=counts) if rows else bars


@lru_cache(maxsize=1024)
def parse_hoops(text: str) -> Hoops:
    """Without a count of legs, it is one closed hoop. "4x2-D13@100" has four legs along X and two along Y."""
    plain = _HOOP_SYMBOL.sub("", _plain(text))
    cross = _CROSS_LEGS.match(plain)
    found = _HOOPS.fullmatch(_CROSS_LEGS.sub(r"\1", plain))
    if not found:
        raise ValueError('write the legs, the size and the pitch in mm, such as "2-D13@100" or "D13@100"')
    legs, cross_legs = int(found["count"] or CLOSED_HOOP_LEGS), int(cross[2]) if cross else None
    if min(legs, legs if cross_legs is None else cross_legs) < CLOSED_HOOP_LEGS:
        raise ValueError(f"the count is of legs, and a closed hoop has {CLOSED_HOOP_LEGS}")
    return Hoops(legs, _size(found), _pitch(found), cross_legs=None if cross_legs == legs else cross_legs)


def parse_size(text: str) -> BarSize:
    """A number alone is a diameter in mm."""
    if not (found := _SIZE.fullmatch(_plain(text))):
        raise ValueError('write one size of bar, such as "D25", "Ø20" or "#8"')
    return _size(found)


def parse_wall_bars(text: str) -> WallBars:
    """Without a word or a count for its layers, it is one layer."""
    said = _WALL_LAYERS.search(_plain(text))
    found = _HOOPS.fullmatch(_WALL_LAYERS.sub("", _plain(text)))
    if not found:
        raise ValueError('write the size, the pitch in mm and the layers, such as "D13@200 double"')
    counts = {
        *([2 if said["double"] else 1] if said else []),
        *([int(found["count"])] if found["count"] else []),
    }
    if len(counts) > 1 or not counts <= {1, 2}:
        raise ValueError("a wall has one layer of bars or two")
    return WallBars(_size(found), _pitch(found), max(counts, default=1))


def _pitch(found: re.Match[str]) -> float:
    if not HOOP_PITCHES[0] <= (pitch := float(found["pitch"])) <= HOOP_PITCHES[1]:
        raise ValueError(f"the pitch must be from {HOOP_PITCHES[0]:g} to {HOOP_PITCHES[1]:g} mm")
    return pitch


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).upper().translate(_LOOK_ALIKES).split())


def _size(found: re.Match[str]) -> BarSize:
    sign, number = found["sign"], float(found["size"] or found["round"])
    if sign == "D":
        return _listed(f"D{number:g}", BAR_SIZES, "JIS")
    if sign in ("S", "K") and f"D{number:g}" in BAR_SIZES:  # Strong hoops, rolled to the same sizes.
        return BAR_SIZES[f"D{number:g}"]
    if sign == "U" and number in _GROOVED:
        return BarSize(f"U{number:g}", number, _GROOVED[number])
    if sign == "#":
        return _listed(f"#{number:g}", ASTM_SIZES, "US")
    if not METRIC_DIAMETERS[0] <= number <= METRIC_DIAMETERS[1]:
        raise ValueError(f"a bar is from {METRIC_DIAMETERS[0]:g} to {METRIC_DIAMETERS[1]:g} mm thick")
    return BarSize.round(number)


def _listed(name: str, sizes: dict[str, BarSize], standard: str) -> BarSize:
    if name not in sizes:
        raise ValueError(
            f"{name} is not a {standard} size ({', '.join(sizes)}); "
            "a bar of any diameter in mm is written like Ø20 or T20"
        )
    return sizes[name]
