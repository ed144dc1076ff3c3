"""Tables in which equal rows share a name, and numbers cut to the digits that a script shows."""

from collections import Counter
from collections.abc import Iterable
from typing import Generic, TypeVar

T = TypeVar("T")

DIGITS = 6


class UnexportableError(Exception):
    """The model has something that the script cannot stand for. Its message is a noun phrase."""


class Table(Generic[T]):
    def __init__(self) -> None:
        self.rows: dict[str, T] = {}
        self._names: dict[str, str] = {}
        self._counts = Counter[str]()

    def name(self, stem: str, row: T) -> str:
        """That of an equal row, or else the stem with a number."""
        if (key := repr(row)) not in self._names:
            self._counts[stem] += 1
            self._names[key] = name = f"{stem} #{self._counts[stem]}"
            self.rows[name] = row
        return self._names[key]


def short(value: float) -> float:
    return float(f"{value:.{DIGITS}g}") + 0.0


def shorts(values: Iterable[float]) -> tuple[float, ...]:
    return tuple(map(short, values))


def pair(values: Iterable[float]) -> tuple[float, float]:
    first, second = shorts(values)
    return first, second


def point(values: Iterable[float], decimals: int = 2) -> tuple[float, float, float]:
    x, y, z = (round(float(own), decimals) + 0.0 for own in values)
    return x, y, z
