"""Live loads by the use of a floor."""

from typing import NamedTuple


class LiveLoad(NamedTuple):
    frame_kpa: float
    seismic_kpa: float


LIVE_LOADS = {
    "dwelling": LiveLoad(1.3, 0.6),
    "office": LiveLoad(1.8, 0.8),
    "classroom": LiveLoad(2.1, 1.1),
    "shop": LiveLoad(2.4, 1.3),
    "garage": LiveLoad(3.9, 2.0),
    "assembly": LiveLoad(3.2, 2.1),
    "plant": LiveLoad(2.4, 1.3),
    "storage": LiveLoad(6.9, 4.9),
    "roof": LiveLoad(0.6, 0.4),
}
"""Practice. Storage is that of book stacks and stores; a roof is one that nobody walks on."""

SNOW_SHARES = LiveLoad(0.7, 0.35)
"""Of the snow that lies long, which counts for the design of frames and in an earthquake."""
