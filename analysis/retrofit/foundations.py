"""What the frame puts on its foundations, before a retrofit and after."""

from collections.abc import Iterator, Sequence

import numpy as np

from taishin.analysis.rating.cases import Response
from taishin.analysis.rating.push import Loaded
from taishin.analysis.rating.reactions import reactions
from taishin.analysis.retrofit.record import Support
from taishin.analysis.shapes import Point


def supports(
    before: tuple[Loaded, Sequence[Response]], after: tuple[Loaded, Sequence[Response]], drift_caps: bool
) -> Iterator[Support]:
    old, new = _envelope(*before, drift_caps), _envelope(*after, drift_caps)
    for place in sorted({*old, *new}, key=lambda own: own[::-1]):
        gravity, compression, uplift, shear = zip(
            *(own.get(place, [0.0] * 4) for own in (old, new)), strict=True
        )
        yield Support(
            place_m=place, gravity_kn=gravity, compression_kn=compression, uplift_kn=uplift, shear_kn=shear
        )


def _envelope(loaded: Loaded, responses: Sequence[Response], drift_caps: bool) -> dict[Point, list[float]]:
    at_rest = reactions(loaded, loaded.structure.face_forces())
    pushed = [reactions(loaded, own.push.limit("safety", drift_caps).forces) for own in responses]
    found = {}
    for place, resting in at_rest.items():
        x, y, z = np.transpose([resting, *(own[place] for own in pushed)])
        values = (resting[2], z.max(), max(-z.min(), 0.0), np.hypot(x, y).max())
        found[place] = [round(float(own) / 1000, 1) + 0.0 for own in values]
    return found
