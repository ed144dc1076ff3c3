"""A joint's friction is only a lower bound, so a rating may not count on a wall to slide.

A wall that slides turns less, which spares the beams that couple it and the storeys beside it. Where one
comes near sliding, the building is pushed again with joints that hold, and the worse push counts (ours).
"""

from dataclasses import replace
from functools import cached_property

from taishin.analysis.criteria import Site
from taishin.analysis.rating.capacity import grade
from taishin.analysis.rating.cases import Response
from taishin.analysis.rating.push import Loaded
from taishin.analysis.walls.strength import HIGHEST_CRACKING_SHEAR


class Joints:
    """Those under the walls of one frame."""

    def __init__(self, loaded: Loaded, site: Site) -> None:
        self._site, self._sliding, self._holding = site, loaded.hinged, replace(loaded.hinged, slides=False)

    @cached_property
    def holding(self) -> Loaded:
        """The frame in which none slides."""
        return Loaded.of(self._holding, self._site)

    def may_have_slid(self, response: Response, drift_caps: bool) -> bool:
        """By the safety limit. A wall softens towards its sliding from that share of it."""
        shears = response.push.limit("safety", drift_caps).forces.shear
        return any(
            abs(shears[member, 0, 0]) >= HIGHEST_CRACKING_SHEAR * friction
            for member, friction in self._frictions.items()
        )

    @cached_property
    def _frictions(self) -> dict[int, float]:
        """By member, of the walls that would slide before they fail otherwise."""
        sliding, holding = (
            {member: max(force for _, force in own) for member, own in hinged.shear_backbones.items()}
            for hinged in (self._sliding, self._holding)
        )
        return {member: peak for member, peak in sliding.items() if peak < holding[member]}


def worse_of(sliding: Response, holding: Response, drift_caps: bool) -> Response:
    """By grade, and then by safety."""

    def standing(response: Response) -> tuple[int, float]:
        limits = response.limits(drift_caps)
        return grade(limits.damage.multiplier, limits.safety.multiplier), limits.safety.multiplier

    return min(sliding, holding, key=standing)
