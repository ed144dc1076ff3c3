"""A sheet to draw on, measured in millimetres, that leaves matplotlib's global settings as they were."""

import io
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text

from taishin.reports import fonts, palette

MM_PER_INCH = 25.4
POINTS_PER_MM = 72 / MM_PER_INCH
FULL_WIDTH = 178.0
HALF_WIDTH = 87.0
RASTER_DPI = 350

_STYLE: dict[Any, Any] = {
    **{key: value for key, value in matplotlib.rcParamsDefault.items() if not key.startswith("backend")},
    "font.size": 7,
    "text.parse_math": False,
    "text.hinting": "no_hinting",
    "text.color": palette.INK,
    "axes.edgecolor": palette.MUTED,
    "axes.labelcolor": palette.INK,
    "axes.labelpad": 3,
    "axes.linewidth": 0.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-9, 9),
    "grid.color": "#e4e8ec",
    "grid.linewidth": 0.4,
    **{f"{axis}tick.color": palette.MUTED for axis in "xy"},
    **{f"{axis}tick.major.{key}": v for axis in "xy" for key, v in (("size", 2), ("width", 0.5), ("pad", 2))},
    # Text stays text, to be set in the fonts of the page. The salt makes the ids repeatable.
    "svg.fonttype": "none",
    "svg.hashsalt": "taishin",
}
_SETTINGS_IN_USE = threading.RLock()
_CYRILLIC = re.compile("[\u0400-\u052f]")


class Canvas:
    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.figure = Figure(figsize=(width / MM_PER_INCH, height / MM_PER_INCH))

    def axes(self, left: float = 0, bottom: float = 0, right: float = 0, top: float = 0) -> Axes:
        """Inside these margins."""
        across, up = self.width - left - right, self.height - bottom - top
        box = (left / self.width, bottom / self.height, across / self.width, up / self.height)
        return self.figure.add_axes(box)

    def svg(self) -> bytes:
        for text in self.figure.findobj(Text):
            text.set_text(fonts.printable(text.get_text()))
            text.set_fontproperties(_font(text))
        file = io.BytesIO()
        self.figure.savefig(file, format="svg", dpi=RASTER_DPI, transparent=True, metadata={"Date": None})
        return file.getvalue()


@contextmanager
def canvas(width: float, height: float) -> Iterator[Canvas]:
    with _SETTINGS_IN_USE, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        # matplotlib only measures the text, in one font. The typesetter prints it, from both.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield Canvas(width, height)


def _font(text: Text) -> FontProperties:
    families, file = ["IPAexGothic", "DejaVu Sans"], fonts.japanese_font()
    if _CYRILLIC.search(text.get_text()):
        families, file = families[::-1], fonts.european_font()
    return FontProperties(family=families, fname=file, size=text.get_fontsize())
