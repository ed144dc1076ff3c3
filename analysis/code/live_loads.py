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
}
