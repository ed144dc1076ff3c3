"""The symbols that figures share with their keys."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from taishin.analysis.assessment import HingeState, LimitName
from taishin.reports import palette


@dataclass(frozen=True)
class Mark:
    shape: Literal["circle", "square", "triangle", "solid", "dashed", "dotted"]
    colour: str
    filled: bool = True
    size: float = 5.0
    """In points: across a symbol, or the thickness of a line."""

    def hollow(self) -> "Mark":
        return replace(self, filled=False)

    def at(self, x: ArrayLike, y: ArrayLike, scale: float = 1.0) -> Line2D:
        """The line through these points, or the symbol at each."""
        x, y, size = np.atleast_1d(x), np.atleast_1d(y), self.size * scale
        if self.shape in ("solid", "dashed", "dotted"):
            return Line2D(x, y, linestyle=self.shape, color=self.colour, linewidth=size)
        return Line2D(
            x,
            y,
            linestyle="none",
            marker={"square": "s", "triangle": "^", "circle": "o"}[self.shape],
            markersize=size,
            markerfacecolor=self.colour if self.filled else "white",
            markeredgecolor=self.colour,
            markeredgewidth=0.8 * scale,
            clip_on=False,
            zorder=4,
        )


LIMITS: dict[LimitName, Mark] = {
    "damage": Mark("circle", palette.DAMAGE),
    "function": Mark("triangle", palette.FUNCTION),
    "safety": Mark("square", palette.SAFETY),
}
CURVE = Mark("solid", palette.INK, size=1.4)
REACHED = Mark("square", palette.VERY_RARE)
GOVERNING = Mark("solid", palette.SAFETY, size=2.4)
HINGES: dict[HingeState, Mark] = {
    "cracked": Mark("circle", palette.MUTED, filled=False, size=2.6),
    "damaged": Mark("triangle", palette.DAMAGE, size=3.4),
    "yielded": Mark("circle", palette.NAVY, size=3.6),
    "failed": Mark("square", palette.SAFETY, size=4.2),
}
