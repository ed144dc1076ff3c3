"""Ds of a storey, from the ranks of its members (practice: Notification 1792 of 1980)."""

from bisect import bisect_left

from taishin.analysis.arrays import Floats, Ints

FA, FB, FC, FD = range(4)
FRAME_DS = (0.30, 0.35, 0.40, 0.45)

WA, WB, WC, WD = range(4)
_WALL_DS = (
    ((0.30, 0.35, 0.40), (0.35, 0.40, 0.45), (0.40, 0.45, 0.45), (0.45, 0.50, 0.55)),
    ((0.35, 0.40, 0.45), (0.35, 0.40, 0.45), (0.40, 0.45, 0.50), (0.45, 0.50, 0.55)),
    ((0.35, 0.40, 0.50), (0.35, 0.45, 0.50), (0.40, 0.45, 0.50), (0.45, 0.50, 0.55)),
    ((0.40, 0.45, 0.55), (0.40, 0.50, 0.55), (0.45, 0.50, 0.55), (0.45, 0.50, 0.55)),
)
"""By the rank of the walls, the rank of the frame, and the walls' share of shear: to 0.3, to 0.7, more."""
_WALLS_ALONE_DS = (0.45, 0.50, 0.55, 0.55)
LEAST_WALL_SHARE = 0.01
"""Walls that carry less, such as those across the push, do not count."""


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


def wall_rank(shear_ratio: float, fails_in_shear: bool, in_a_frame: bool) -> int:
    """From τu/fc. In a frame, WC has no upper limit."""
    if fails_in_shear:
        return WD
    return bisect_left((0.2, 0.25) if in_a_frame else (0.1, 0.125, 0.15), shear_ratio)


def storey_ds(frame: int | None, walls: int = WA, wall_share: float = 0.0) -> float:
    """From the rank of its frame, if it has one, and that of its shear walls."""
    if frame is None:
        return _WALLS_ALONE_DS[walls]
    if wall_share < LEAST_WALL_SHARE:
        return FRAME_DS[frame]
    return _WALL_DS[walls][frame][bisect_left((0.3, 0.7), wall_share)]


def design_ds(wall_shares: Floats) -> Floats:
    """What a designer aims at before any member is ranked: from a ductile frame to brittle walls (ours)."""
    return FRAME_DS[FA] + wall_shares * (_WALLS_ALONE_DS[WD] - FRAME_DS[FA])


def group_rank(ranks: Ints, shears: Floats) -> int:
    """Of a storey's columns, or of its walls, from the rank of each and the shear that it carries."""
    if (ranks == FD).any():
        return FD
    total = max(float(shears.sum()), 1e-9)
    ductile, poor = shears[ranks == FA].sum() / total, shears[ranks == FC].sum() / total
    if ductile >= 0.5 and poor <= 0.2:
        return FA
    return FB if poor < 0.5 else FC
