"""Bars as people write them on drawings: 16-D25, 8Ø20, 6#8, 2-D13@100.

Text that could mean two things is refused, with a `ValueError` that says how to write it.
"""

import math
import re
import unicodedata

from taishin.analysis.building import Bars, BarSize, Hoops, WallBars
from taishin.analysis.materials.bars import BAR_SIZES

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

_LOOK_ALIKES = str.maketrans(dict.fromkeys("‐‑‒–—―−ー×X", "-") | dict.fromkeys("Φ⌀∅Ф", "Ø"))
_NUMBER = r"\d{1,4}(?:\.\d+)?"
# Old Japanese drawings put the sign after the diameter (4-22φ), so there the count needs its hyphen.
_BARS = (
    rf"(?:(?P<count>\d{{1,3}})(?: ?- ?| ?(?=[DØTH#])))?"
    rf"(?:(?P<sign>[DØTH#]) ?(?P<size>{_NUMBER})|(?P<round>{_NUMBER}) ?Ø)"
)
_MAIN_BARS = re.compile(_BARS, re.ASCII)
_HOOPS = re.compile(rf"{_BARS} ?(?:- ?)?[@/] ?(?P<pitch>{_NUMBER})(?: ?MM)?", re.ASCII)
_WALL_LAYERS = re.compile(r" ?\(?(?:(?P<double>DOUBLE|ダブル|複配筋)|SINGLE|シングル|単配筋)\)?$")


def parse_bars(text: str) -> Bars:
    found = _MAIN_BARS.fullmatch(_plain(text))
    if not found or not found["count"]:
        raise ValueError('write a count and one size, such as "16-D25", "8Ø20" or "6#8"')
    if int(found["count"]) == 0:
        raise ValueError("the count of bars is zero")
    return Bars(int(found["count"]), _size(found))


def parse_hoops(text: str) -> Hoops:
    """Without a count of legs, it is one closed hoop."""
    found = _HOOPS.fullmatch(_plain(text))
    if not found:
        raise ValueError('write the legs, the size and the pitch in mm, such as "2-D13@100" or "D13@100"')
    legs = int(found["count"] or CLOSED_HOOP_LEGS)
    if legs < CLOSED_HOOP_LEGS:
        raise ValueError(f"the count is of legs, and a closed hoop has {CLOSED_HOOP_LEGS}")
    return Hoops(legs, _size(found), _pitch(found))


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
    if sign == "#":
        return _listed(f"#{number:g}", ASTM_SIZES, "US")
    if not METRIC_DIAMETERS[0] <= number <= METRIC_DIAMETERS[1]:
        raise ValueError(f"a bar is from {METRIC_DIAMETERS[0]:g} to {METRIC_DIAMETERS[1]:g} mm thick")
    return BarSize(f"Ø{number:g}", number, math.pi * number**2 / 4)


def _listed(name: str, sizes: dict[str, BarSize], standard: str) -> BarSize:
    if name not in sizes:
        raise ValueError(
            f"{name} is not a {standard} size ({', '.join(sizes)}); "
            "a bar of any diameter in mm is written like Ø20 or T20"
        )
    return sizes[name]
