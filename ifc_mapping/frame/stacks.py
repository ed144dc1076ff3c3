"""Lines of column, each as tall as it runs unbroken, however the model has cut it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from shapely.geometry.base import BaseGeometry

from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import leading_file
from taishin.ifc_mapping.frame.pieces import BeamPiece, ColumnPiece, Plate
from taishin.ifc_mapping.geometry.plan import Line, PlanIndex


@dataclass(eq=False)
class Stack:
    pieces: list[ColumnPiece] = field(default_factory=list)
    _under: dict[tuple[float, int], ColumnPiece] = field(default_factory=dict, init=False, repr=False)
    _top: tuple[int, float] = field(default=(0, 0.0), init=False, repr=False)

    @property
    def bottom(self) -> float:
        return self.pieces[0].bottom

    @property
    def top(self) -> float:
        if self._top[0] != len(self.pieces):
            self._top = len(self.pieces), max(piece.top for piece in self.pieces)
        return self._top[1]

    @property
    def volume(self) -> float:
        return (self.top - self.bottom) * self.pieces[0].section.shape.area

    def rises_to(self, z: float) -> bool:
        """Whether it starts under a floor at this height, and not on it."""
        return self.bottom < z - tol.LEVEL_SPREAD

    def between(self, low: float, high: float) -> ColumnPiece:
        """The piece that stands for this range of heights.

        Of those that pass its middle, it is the rated file's, then the one known to be concrete, then the
        thinnest: the other may be its finish.
        """
        middle = (low + high) / 2

        def merit(piece: ColumnPiece) -> tuple[bool, int, bool, float, int, str]:
            distance = max(piece.bottom - middle, middle - piece.top, 0.0)
            covered = min(piece.top, high) - max(piece.bottom, low)
            is_short = covered < 0.3 * (high - low)
            is_guess = piece.part.makeup.core != "concrete"
            return (
                is_short,
                round(distance),
                is_guess,
                piece.section.shape.area,
                -round(covered),
                piece.part.identity.guid,
            )

        there = [piece for piece in self.pieces if piece.bottom < high and piece.top > low]
        file = leading_file(
            (own.part, (min(own.top, high) - max(own.bottom, low)) / max(high - low, 1)) for own in there
        )
        return min([own for own in there if own.part.file == file] or there or self.pieces, key=merit)

    def under(self, z: float) -> ColumnPiece:
        """The piece that carries a floor at this height, or that starts on it."""
        if (key := (z, len(self.pieces))) not in self._under:
            self._under[key] = self.between(z - tol.MIN_STOREY - tol.LEVEL_SPREAD, z)
        return self._under[key]

    def outline(self, z: float) -> BaseGeometry:
        return self.under(z).outline(z)


class WallStack(Stack):
    """A concrete wall that carries beams and slabs as a column does. Its section's depth is its length."""

    def line(self, z: float) -> Line:
        section = self.under(z).section
        return Line(section.centre, section.angle)


def stack_up(columns: Sequence[ColumnPiece], fillers: PlanIndex[BeamPiece | Plate]) -> list[Stack]:
    """`columns` come lowest first. `fillers` may lie between one and the next."""
    index = PlanIndex((piece, piece.part.solid.hull) for piece in columns)
    stack_of: dict[ColumnPiece, Stack] = {}
    stacks = []
    for piece in columns:
        earlier = [other for other in index.near(piece.outline(piece.bottom)) if other in stack_of]
        for other in sorted(earlier, key=lambda other: -other.top):
            stack = stack_of[other]
            if _continues(other, piece, fillers) and not _stands_beside(stack, piece):
                break
        else:
            stack = Stack()
            stacks.append(stack)
        stack.pieces.append(piece)
        stack_of[piece] = stack
    return stacks


def _continues(lower: ColumnPiece, upper: ColumnPiece, fillers: PlanIndex[BeamPiece | Plate]) -> bool:
    gap = upper.bottom - lower.top
    if gap > tol.MAX_JOINT_DEPTH or not _in_line(lower, upper):
        return False
    if gap <= tol.REACH:
        return True
    within = [
        item
        for item in fillers.near(lower.outline(lower.top), tol.REACH)
        if item.top > lower.top and item.bottom < upper.bottom
    ]
    return (
        bool(within)
        and min(item.bottom for item in within) <= lower.top + tol.REACH
        and max(item.top for item in within) >= upper.bottom - tol.REACH
    )


def _stands_beside(stack: Stack, piece: ColumnPiece) -> bool:
    """Two columns can stand on one. Only the first goes on in its stack."""
    return any(other.top > piece.bottom + tol.REACH and not _in_line(other, piece) for other in stack.pieces)


def _in_line(lower: ColumnPiece, upper: ColumnPiece) -> bool:
    z = min(lower.top, upper.bottom)
    if math.dist(lower.centre(z), upper.centre(z)) <= tol.TOUCH:
        return True
    below, above = lower.outline(z), upper.outline(z)
    return below.intersection(above).area >= tol.MIN_STACKED * min(below.area, above.area)
