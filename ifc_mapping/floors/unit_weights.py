"""What things weigh. Models often draw a thin sheet or a light framework as a thick solid."""

import math
from dataclasses import dataclass

from taishin.analysis.building import CONCRETE_UNIT_WEIGHT
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.elements.substances import Substance
from taishin.ifc_mapping.ledger import Ledger


@dataclass(frozen=True)
class Heft:
    kn_m3: float
    thickest: float = math.inf
    """Of a wall, floor or roof of this substance, no more than this many mm is solid."""


HEFTS: dict[Substance, Heft] = {
    "concrete": Heft(CONCRETE_UNIT_WEIGHT * 1e6),
    "masonry": Heft(18.0),
    "block": Heft(14.0),  # hollow, with some cells grouted
    "aerated": Heft(7.0),
    "steel": Heft(77.0, 5.0),
    "aluminium": Heft(27.0, 5.0),
    "timber": Heft(6.0, 150.0),
    "glass": Heft(25.0, 25.0),
    "board": Heft(9.0, 50.0),
    "finish": Heft(20.0, 80.0),
    "insulation": Heft(0.5),
    "unknown": Heft(18.0),
}

LIGHT_ROOF_KPA = 1.0
"""Tiles with their battens and rafters. A roof weighs at least this, and an unnamed one just this."""

UNNAMED_CLADDING = Heft(20.0, 30.0)

_SHEETS = ("wall", "slab", "roof", "cladding")


def unit_weight(part: Part, ledger: Ledger) -> float:
    """The mean over the part's drawn volume, in N/mm³. Each guess goes in the ledger."""
    if part.kind in ("column", "beam", "stair", "weight") and part.makeup.core in tol.UNNAMED:
        ledger.assume("unit_weight_concrete", [part], kn_m3=HEFTS["concrete"].kn_m3)
        return CONCRETE_UNIT_WEIGHT
    thickness = _thickness(part) if part.kind in _SHEETS else 0.0
    unnamed_is_light = part.kind == "roof" and part.makeup.core != "concrete"
    kn_m3 = 0.0
    used = {}
    for layer in part.makeup.layers:
        heft = HEFTS[layer.substance]
        if layer.substance == "unknown" and unnamed_is_light:
            continue
        if layer.substance == "unknown" and part.kind == "cladding":
            heft = UNNAMED_CLADDING
        solid_share = min(layer.share, heft.thickest / thickness) if thickness else layer.share
        kn_m3 += heft.kn_m3 * solid_share
        used[layer.substance] = heft.kn_m3
    if part.kind == "roof" and thickness and kn_m3 * thickness / 1000 < LIGHT_ROOF_KPA:
        ledger.assume("light_roof", [part], kpa=LIGHT_ROOF_KPA)
        return LIGHT_ROOF_KPA / 1000 / thickness
    for substance, value in used.items():
        ledger.assume(f"unit_weight_{substance}", [part], kn_m3=value)
    return kn_m3 / 1e6


def may_be_a_concrete_roof(part: Part) -> bool:
    """Whether nothing says what a roof is made of, and it is drawn thick enough for a slab."""
    unnamed = part.kind == "roof" and part.makeup.core in tol.UNNAMED
    return unnamed and _thickness(part) >= tol.SLAB_THICKNESS[0]


def other_layers(part: Part, depth: float, ledger: Ledger) -> float:
    """The weight, in N/mm², of what a concrete slab of this overall depth has besides concrete."""
    pressure = 0.0
    for layer in part.makeup.layers if part.makeup.core == "concrete" else ():
        if layer.substance != "concrete":
            heft = HEFTS[layer.substance]
            pressure += heft.kn_m3 / 1e6 * min(layer.share * depth, heft.thickest)
            ledger.assume(f"unit_weight_{layer.substance}", [part], kn_m3=heft.kn_m3)
    return pressure


def _thickness(part: Part) -> float:
    faces = {upright: part.solid.face_area(upright=upright) for upright in (True, False)}
    area = faces[False] if part.kind == "roof" and faces[False] else max(faces.values())
    return part.solid.volume / area if area else 0.0
