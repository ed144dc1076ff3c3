"""The outlines of sections, in mm."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

Point: TypeAlias = tuple[float, float]
Ring: TypeAlias = tuple[Point, ...]


@dataclass(frozen=True)
class Rectangle:
    """A beam's depth is vertical. A column's depth lies along its `angle`."""

    width: float
    depth: float

    @property
    def area(self) -> float:
        return self.width * self.depth


@dataclass(frozen=True)
class Circle:
    diameter: float

    @property
    def width(self) -> float:
        return self.diameter

    @property
    def depth(self) -> float:
        return self.diameter

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4


@dataclass(frozen=True)
class Profile:
    """A column of any other outline, such as an L or a T."""

    corners: Ring
    """Anticlockwise about its centroid: along its depth, and then along its width."""

    @cached_property
    def depth(self) -> float:
        return max(y for y, _ in self.corners) - min(y for y, _ in self.corners)

    @cached_property
    def width(self) -> float:
        return max(z for _, z in self.corners) - min(z for _, z in self.corners)

    @cached_property
    def area(self) -> float:
        sides = zip(self.corners, (*self.corners[1:], self.corners[0]), strict=True)
        return sum(y0 * z1 - y1 * z0 for (y0, z0), (y1, z1) in sides) / 2


Shape: TypeAlias = Rectangle | Circle | Profile
