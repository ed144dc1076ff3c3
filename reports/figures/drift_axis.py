"""Ticks for an axis of drift, which reads as 1/n."""

from collections.abc import Iterable


def drift_ticks(wanted: Iterable[int], right: float, gap: float) -> list[int]:
    """The denominators, first come first served, that are on the axis and this share of it apart."""
    chosen: list[int] = []
    for candidate in wanted:
        gaps = [1 / candidate, *(abs(1 / candidate - 1 / other) for other in chosen)]
        if 1 / candidate <= right and min(gaps) >= gap * right:
            chosen.append(candidate)
    return chosen
