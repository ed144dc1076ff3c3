"""Ds of a frame, from the ranks of its members (practice: Notification 1792 of 1980)."""

from bisect import bisect_left

from taishin.analysis.arrays import Floats, Ints

FA, FB, FC, FD = range(4)
FRAME_DS = (0.30, 0.35, 0.40, 0.45)


def column_rank(slenderness: float, axial_ratio: float, tension_percent: float, shear_ratio: float) -> int:
    """From h0/D, σ0/fc, pt and τu/fc, for a column that does not fail in shear first."""
    return max(
        (slenderness < 2.5) + (slenderness < 2.0),
        bisect_left((0.35, 0.45, 0.55), axial_ratio),
        bisect_left((0.8, 1.0), tension_percent),
        bisect_left((0.1, 0.125, 0.15), shear_ratio),
    )


def beam_rank(shear_ratio: float) -> int:
    return bisect_left((0.15, 0.2), shear_ratio)


def storey_ds(ranks: Ints, shears: Floats) -> float:
    """From the rank of each column, or of the beams that yield at it, and the shear that it carries."""
    if (ranks == FD).any():
        return FRAME_DS[FD]
    total = max(float(shears.sum()), 1e-9)
    ductile, poor = shears[ranks == FA].sum() / total, shears[ranks == FC].sum() / total
    if ductile >= 0.5 and poor <= 0.2:
        return FRAME_DS[FA]
    return FRAME_DS[FB] if poor < 0.5 else FRAME_DS[FC]
