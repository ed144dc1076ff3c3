"""The size of a bar, from its diameter and what it is called."""

import re
import unicodedata

from taishin.analysis.materials.bars import BAR_SIZES
from taishin.analysis.materials.notation import ASTM_SIZES, METRIC_DIAMETERS
from taishin.analysis.reinforcement import BarSize

DIAMETERS = METRIC_DIAMETERS
DRAWN_OVER_NOMINAL = (0.9, 1.25)
"""Deformed bars are often drawn over their ribs."""
USUAL_HOOP = 10.0
"""Its diameter, where only the place of the main bars is known."""


def size_of(diameter: float | None, name: str) -> BarSize | None:
    """A size in the name counts if the diameter, where there is one, agrees with it."""
    text = re.sub(r":\d{4,}(: ?\d+)?", "", unicodedata.normalize("NFKC", name).upper())  # An exporter's ids.
    listed = {**BAR_SIZES, **ASTM_SIZES}
    named = [listed[own] for own in re.findall(r"(?<![A-Z])(?:D|#)\d+", text) if own in listed]
    pattern = r"(?:[ØΦ⌀]|(?<![A-Z])[DTHY]|^|: ?)(\d{1,2}(?:[.,]\d)?)(?!\d)"
    numbers = [float(own.replace(",", ".")) for own in re.findall(pattern, text)]
    named += [BarSize.round(own) for own in numbers if DIAMETERS[0] <= own <= DIAMETERS[1]]
    if diameter is None:
        return next(iter(named), None)
    low, high = DRAWN_OVER_NOMINAL
    if fitting := [size for size in named if low <= diameter / size.diameter <= high]:
        return fitting[0]
    if re.search(r"(?<![A-Z])SD ?\d{3}", text) and (size := BAR_SIZES.get(f"D{round(diameter)}")):
        return size
    return BarSize.round(round(diameter, 1)) if DIAMETERS[0] <= diameter <= DIAMETERS[1] else None
