"""What a building is rated against, and how."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Spectra:
    """A site's own demand at 5 % damping, in m/s², on straight lines between its periods."""

    periods: tuple[float, ...]
    rare: tuple[float, ...]
    very_rare: tuple[float, ...]
    name: str = ""


@dataclass(frozen=True)
class Site:
    zone: float = 1.0
    """The seismic zone factor Z."""
    soil: Literal[1, 2, 3] = 2
    airtightness: float = 5.0
    """C: the effective leak that a dwelling may have, in cm² for each m² of its floor."""
    flow_coefficient: float = 0.26
    """α: the effective share of a crack's area (Yoon 2018, chapter 6)."""
    spectra: Spectra | None = None
    """In place of the Japanese ones, and so of `zone` and `soil`."""


@dataclass(frozen=True)
class Options:
    directions: tuple[float, ...] = (0.0, 90.0, 180.0, 270.0)
    """Of the pushes, in degrees anticlockwise from the building's main axis."""
    p_delta: bool = True
    drift_caps: bool = True
    slab_flanges: bool = True
    pattern: Literal["mode", "ai"] = "mode"
    step: float = 0.0004
    """The largest growth of a storey's drift in one step of a push."""
    narrow_slit: float = 0.01
    """A slit is narrow if it closes before this drift."""
    year: int = 2020
    """Of design. It decides the bars and the concrete that must be assumed."""
    rank_unknowns: bool = True
    """Whether a provisional rating tries each kind of missing fact by itself, to see which matter."""
