"""The weight of the floor that lies on isolators."""

from collections.abc import Sequence
from itertools import pairwise

import shapely

from taishin.analysis.building import CONCRETE_UNIT_WEIGHT, Building, FloorLoads
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.devices.layer import Layer
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.floors.unit_weights import unit_weight
from taishin.ifc_mapping.geometry.plan import hull_of
from taishin.ifc_mapping.ledger import Ledger


def floor_weight(
    building: Building, layer: Layer, parts: Sequence[Part], base: float, loads: FloorLoads, ledger: Ledger
) -> float | None:
    """All from the isolators up to the middle of the first storey, each overlap once. None if it has no slab.

    `parts` are those over the isolators.
    """
    plan = hull_of(own.solid.hull for own in layer.bearings).buffer(tol.OVERHANG)
    low = [part for part in parts if part.solid.bottom < base and part.solid.hull.intersects(plan)]
    floor = [part for part in low if ledger.role(part) == "foundation"]
    for part in floor:
        ledger.assign(part, "weight_only", "isolated_floor")
    slabs = [part for part in floor if part.kind == "slab" and part.solid.top >= base - tol.LEVEL_SPREAD]
    if not slabs:
        return None
    concrete = [
        part for part in low if part.makeup.core in ("concrete", "unknown") and part.kind != "cladding"
    ]
    tops = {part: part.solid.top if part in floor else min(part.solid.top, base) for part in concrete}
    heights = sorted({round(z) for part, top in tops.items() for z in (*part.solid.heights, top) if z <= top})
    volume = 0.0
    for bottom, top in pairwise(heights):
        z = (bottom + top) / 2
        cut = [part.solid.section(z) for part in concrete if part.solid.bottom < z < tops[part]]
        volume += (top - bottom) * shapely.union_all(cut).area
    middle = building.storeys[0].height / 2
    for column in building.columns:
        foot, head = (building.joints[own].z for own in (column.start, column.end))
        volume += column.shape.area * max(min(head, middle) - max(foot, 0.0), 0.0)
    area = shapely.union_all([part.solid.footprint for part in slabs]).area
    weight = (
        CONCRETE_UNIT_WEIGHT * volume
        + area * (loads.finishes + loads.seismic_live)
        + sum(part.solid.volume * unit_weight(part, ledger) for part in floor if part not in tops)
        + sum(own.force for own in building.weights if own.sways_with == 0)
    )
    return float(round(weight))
