"""Things that are linked, directly or through others."""

from collections.abc import Hashable, Iterable, Sequence
from typing import TypeVar

from scipy.cluster.hierarchy import DisjointSet

T = TypeVar("T", bound=Hashable)


def connected(items: Sequence[T], links: Iterable[tuple[T, T]]) -> list[list[T]]:
    """Groups and their members keep the order of `items`. A link to anything else is passed over."""
    number = {item: index for index, item in enumerate(items)}
    sets = DisjointSet(range(len(items)))
    for first, second in links:
        if first in number and second in number:
            sets.merge(number[first], number[second])
    groups: dict[int, list[T]] = {}
    for index, item in enumerate(items):
        groups.setdefault(sets[index], []).append(item)
    return list(groups.values())
