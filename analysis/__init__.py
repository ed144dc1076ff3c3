"""The numeric core. It needs no IFC, writes no files and prints nothing.

Describe a `Building`, by its parts or with `regular_frame`, and `rate` it.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from taishin.analysis.assessment import Assessment
from taishin.analysis.building import (
    Bars,
    Beam,
    Building,
    Circle,
    Column,
    Concrete,
    FloorLoads,
    Hoops,
    Identity,
    Joint,
    Rectangle,
    SecondaryBeam,
    Slab,
    Storey,
    Weight,
)
from taishin.analysis.criteria import Options, Site
from taishin.analysis.materials.bars import BAR_SIZES
from taishin.analysis.regular import regular_frame

if TYPE_CHECKING:
    from taishin.analysis.rating.procedure import rate

__all__ = [
    "BAR_SIZES",
    "Assessment",
    "Bars",
    "Beam",
    "Building",
    "Circle",
    "Column",
    "Concrete",
    "FloorLoads",
    "Hoops",
    "Identity",
    "Joint",
    "Options",
    "Rectangle",
    "SecondaryBeam",
    "Site",
    "Slab",
    "Storey",
    "Weight",
    "rate",
    "regular_frame",
]


def __getattr__(name: str) -> object:
    # The solver brings numba and scipy, which reading a saved result or a settings file should not wait for.
    if name == "rate":
        return import_module("taishin.analysis.rating.procedure").rate
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
