"""The symbols that figures share with their keys."""

from dataclasses import dataclass, replace
from typing import Literal

from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from taishin.analysis.assessment import HingeState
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

    def draw(self, axes: Axes, x: ArrayLike, y: ArrayLike, scale: float = 1.0) -> None:
        if self.shape in ("solid", "dashed", "dotted"):
            axes.plot(x, y, linestyle=self.shape, color=self.colour, linewidth=self.size * scale)
            return
        face = self.colour if self.filled else "white"
        axes.plot(
            x,
            y,
            linestyle="none",
            marker={"square": "s", "triangle": "^"}.get(self.shape, "o"),
            markersize=self.size * scale,
            markerfacecolor=face,
            markeredgecolor=self.colour,
            markeredgewidth=0.8 * scale,
            clip_on=False,
            zorder=4,
        )


LIMITS = {"damage": Mark("circle", palette.DAMAGE), "safety": Mark("square", palette.SAFETY)}
GOVERNING = Mark("solid", palette.SAFETY, size=2.4)
HINGES: dict[HingeState, Mark] = {
    "cracked": Mark("circle", palette.MUTED, filled=False, size=2.6),
    "damaged": Mark("triangle", palette.DAMAGE, size=3.4),
    "yielded": Mark("circle", palette.NAVY, size=3.6),
    "failed": Mark("square", palette.SAFETY, size=4.2),
}
