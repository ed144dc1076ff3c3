"""Whether a structure stands on its bearings, and what lies over and under them.

Rated as isolated, a building that is not would be flattered several times over, so it takes a clear gap
under all that carries it.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import median

import shapely
from shapely.geometry.base import BaseGeometry

from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.elements.storeys import StoreyMark
from taishin.ifc_mapping.geometry.plan import PlanIndex, centre_of, hull_of, narrowest_box
from taishin.ifc_mapping.ledger import Ledger
from taishin.ifc_mapping.options import ReadOptions
from taishin.ifc_mapping.refusal import Refusal

_FIXED = "To rate it on a fixed base, set enabled = false under [isolation] in the settings."


@dataclass(frozen=True)
class Layer:
    bearings: Sequence[Part]
    bottom: float
    top: float

    @property
    def middle(self) -> float:
        return (self.bottom + self.top) / 2

    def is_under(self, part: Part) -> bool:
        """Whether the part is on the ground's side of the gap, as the wall of a pit is."""
        is_low = part.solid.top < self.top + (
            tol.MIN_STOREY if part.kind == "column" else tol.MAX_OVER_ISOLATORS
        )
        return part.solid.bottom < self.middle and is_low


def find_layer(
    devices: Sequence[Part],
    parts: Sequence[Part],
    marks: Sequence[StoreyMark],
    zero: float,
    options: ReadOptions,
    ledger: Ledger,
) -> Layer | None:
    """Raises `Refusal` for isolation that cannot be rated truly."""
    layers = [
        layer
        for layer in _levels([part for part in devices if _could_bear(part)])
        if _carries(layer, parts, options)
    ]
    if not layers:
        return None
    layer = layers[-1]
    height = f"{(layer.bottom - zero) / 1000:.1f} m above its zero"
    if options.is_isolated is None and all(part.device and part.device.is_pin for part in layer.bearings):
        raise Refusal(
            f"stands on {len(layer.bearings)} bearings that do not seem to be isolators.",
            f"If they are, add the heading [isolation] to the settings. {_FIXED}",
        )
    lower = [
        part.solid.bottom
        for part in _uprights(parts, "column")
        if part.solid.bottom < layer.bottom - tol.MIN_STOREY
    ]
    if 2 * len(lower) >= len(layer.bearings) and options.base is None:
        under = [mark for mark in marks if mark.z < layer.bottom - tol.MAX_PLINTH]
        if layer.bottom > zero + tol.MAX_PLINTH and not (under and under[-1].is_basement):
            if options.is_isolated is False:
                return None
            raise Refusal(
                f"has its isolators on top of a storey, {height}. Only isolation at the base is rated.",
                "To rate what is over them as if on the ground, set [model] base_level_m to their floor.",
            )
        ledger.find("below_ground", depth_m=round((layer.bottom - median(lower)) / 1000, 2))
    return layer


def _could_bear(part: Part) -> bool:
    """A pad under a beam, or the mount of a machine, is smaller."""
    if part.kind != "isolator" or part.device is None:
        return False
    is_large = narrowest_box(part.solid.hull).width >= tol.MIN_ISOLATOR[0]
    return part.device.is_seismic or (is_large and part.solid.height >= tol.MIN_ISOLATOR[1])


def _levels(bearings: Sequence[Part]) -> Iterator[Layer]:
    """Lowest first. Those under a lift's pit stand lower than the rest, and are of one layer with them."""
    while bearings:
        tops = [part.solid.top for part in bearings]
        lowest = [top for top in tops if top < min(tops) + tol.MAX_OVER_ISOLATORS]
        usual = max(sorted(lowest), key=lambda top: sum(abs(own - top) <= tol.REACH for own in lowest))
        level = [part for part in bearings if abs(part.solid.top - usual) <= tol.REACH]
        own = [part for part in bearings if part.solid.top <= usual + tol.MAX_PLINTH]
        yield Layer(own, max(part.solid.bottom for part in level), usual)
        bearings = [part for part in bearings if part.solid.top > usual + tol.MAX_PLINTH]


def _uprights(parts: Sequence[Part], kind: str) -> list[Part]:
    cores = tol.MAY_BE_CONCRETE if kind == "column" else ("concrete",)
    return [own for own in parts if own.kind == kind and own.makeup.core in cores]


def _carries(layer: Layer, parts: Sequence[Part], options: ReadOptions) -> bool:
    """Whether the whole building stands on it. A few bearings under a stair or a bridge do not count."""
    feet = {part: part.solid.hull for part in _rising(layer, parts)}
    solid = PlanIndex((own, own) for own in _in_the_gap(layer, parts))
    direct = _on_bearings(layer, feet, solid)
    free = [
        part
        for part, foot in feet.items()
        if part in direct
        or (part.solid.bottom >= layer.middle and not solid.near(foot.representative_point()))
    ]
    if not free:
        return False
    plan = hull_of(feet[part] for part in free)
    reach = hull_of(own.solid.hull for own in layer.bearings).buffer(tol.OVERHANG / 2)
    # What stands on the bearings' floor between them is carried too, by beams or a mat.
    held = [part for part in free if part in direct or reach.intersects(feet[part])]
    floors = PlanIndex(
        (part, part.solid.hull)
        for part in parts
        if part.kind in ("slab", "beam")
        and part.solid.bottom >= layer.middle
        and part.solid.hull.intersects(plan)
    )
    fixed = [
        part
        for part in feet
        if part not in free
        and any(own.solid.bottom <= part.solid.top + tol.TOUCH for own in floors.near(feet[part], tol.SLIP))
    ]
    count = len(free) + len(fixed)
    is_seismic = any(own.device and own.device.is_seismic for own in layer.bearings)
    if not fixed and len(held) >= (1 - tol.MAX_LEFT_OUT) * count and len(layer.bearings) >= 3:
        return bool(direct) or is_seismic
    is_much = len(direct) > tol.MAX_ON_BEARINGS * count or (is_seismic and len(direct) > 2 and len(held) > 4)
    if is_much and options.is_isolated is not False:
        raise Refusal(
            f"has isolators under only {len(held)} of the {count} columns and walls that start there. "
            "The others stand on the ground, or pass the isolators by.",
            f"Draw all the isolators, and a clear gap under all that they carry. {_FIXED}",
        )
    return False


def _rising(layer: Layer, parts: Sequence[Part]) -> list[Part]:
    """The columns and walls that start at the layer or under it, and go on for a storey above."""
    return [
        part
        for part in (*_uprights(parts, "column"), *_uprights(parts, "wall"))
        if part.solid.bottom <= layer.top + tol.MAX_OVER_ISOLATORS
        and part.solid.top >= max(part.solid.bottom, layer.top) + tol.MIN_STOREY
    ]


def _on_bearings(
    layer: Layer, feet: Mapping[Part, BaseGeometry], solid: PlanIndex[BaseGeometry]
) -> list[Part]:
    """Those that stand right over one, where nothing `solid` fills the gap."""
    places = PlanIndex((own, own.solid.hull) for own in layer.bearings)
    return [
        part
        for part, foot in feet.items()
        if any(
            own.solid.top - tol.REACH <= part.solid.bottom
            and foot.distance(point := shapely.Point(centre_of(own.solid.hull))) <= tol.TOUCH
            and (own.solid.top < layer.top - tol.REACH or not solid.near(point))
            for own in places.near(foot, tol.REACH)
        )
    ]


def _in_the_gap(layer: Layer, parts: Sequence[Part]) -> Iterator[BaseGeometry]:
    for part in parts:
        if part.solid.bottom < layer.middle < part.solid.top and part.makeup.core in tol.MAY_BE_CONCRETE:
            yield part.solid.section(layer.middle)
