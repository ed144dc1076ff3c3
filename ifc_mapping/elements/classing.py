"""What an element is, where its class misleads: some programs write piles and wall panels as beams."""

import re
from dataclasses import replace

from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.parts import Kind, Part
from taishin.ifc_mapping.elements.substances import normalise
from taishin.ifc_mapping.geometry.plan import narrowest_box

_PILE = re.compile(r"\b(piles?|pieux?|pilotes?|estacas?)\b|paal\b|pfahl|杭(?!州)|桩|말뚝|свая")
_WALL = re.compile(r"\b(walls?|panels?|murs?|muros?|parede|parete)\b|wand\b|壁|墙|벽|стен")
_WALL_BEAM = re.compile(r"beam|girder|balk|poutre|viga|trave|梁|보|балк")
_PANEL_SLENDERNESS = 10.0
"""A storey-high beam that is this many times as deep as it is wide is a wall, whatever it is called."""
_NAMED_PANEL_SLENDERNESS = 3.0
_PANEL_FILL = 0.35
_WALL_LENGTH = 4.0
"""In thicknesses. What is shorter is a column."""
_BUILT = ("concrete", "masonry", "block")
_NAMED: tuple[tuple[Kind, re.Pattern[str]], ...] = (
    (
        "column",
        re.compile(r"\b(columns?|pillars?|stutzen?|poteaux?|pilar(es)?|pilastr[oi]|kolom)\b|柱|기둥|колонн"),
    ),
    ("beam", re.compile(r"\b(beams?|girders?|unterzug|trager|poutres?|vigas?|trav[ei]|balk)\b|梁|балк")),
    (
        "slab",
        re.compile(r"\b(slabs?|decke|dalles?|losas?|lajes?|solaio|vloer)\b|スラブ|床版|楼板|슬래브|перекрыт"),
    ),
    ("wall", re.compile(r"\b(walls?|wand|murs?|muros?|paredes?|parete)\b|壁|墙|벽|стена")),
)


def reclassed(part: Part, zero: float) -> list[Part]:
    """Each member that an element holds, under the kind that its shape and its name give it."""
    if part.kind not in ("column", "beam", "member", "proxy", "slab"):
        return [part]
    solids = part.solid.apart(tol.TOUCH, tol.MIN_MEMBER)
    members = [replace(part, solid=solid) for solid in solids]
    return [replace(member, kind=_kind(member, zero)) for member in members]


def _kind(part: Part, zero: float) -> Kind:
    if part.kind == "slab" or part.given.role:
        return part.kind
    words = normalise(f"{part.identity.type_name} {part.identity.name}")
    # Stilts are called piles too, and they are a storey.
    if part.solid.top <= zero + tol.MAX_PLINTH and _PILE.search(words):
        return "footing"
    if part.kind == "beam":
        box, height = narrowest_box(part.solid.hull), part.solid.top - part.solid.bottom
        named = _WALL.search(words) and not _WALL_BEAM.search(words)
        if named and height > _NAMED_PANEL_SLENDERNESS * box.width:
            return "wall"
        is_panel = min(height, box.length) > _PANEL_SLENDERNESS * box.width
        if is_panel and height >= tol.MIN_STOREY and _is_filled(part):
            return "wall"
    return _sheet_kind(part) if part.kind in ("proxy", "member") and part.makeup.core in _BUILT else part.kind


def _sheet_kind(part: Part) -> Kind:
    """Of an object of no class, that is made of what walls and slabs are."""
    box, height = narrowest_box(part.solid.hull), part.solid.top - part.solid.bottom
    if not _is_filled(part):
        return part.kind
    if (
        height >= tol.MIN_STOREY
        and box.width <= tol.WALL_THICKNESS[1]
        and box.length > _WALL_LENGTH * box.width
    ):
        return "wall"
    return "slab" if height <= tol.SLAB_THICKNESS[1] and box.width >= tol.MIN_STOREY else part.kind


def _is_filled(part: Part) -> bool:
    """As a panel is, even with its windows, and a brace or a rafter is not."""
    return part.solid.volume >= _PANEL_FILL * part.solid.hull.area * (part.solid.top - part.solid.bottom)


def kind_in_name(name: str) -> Kind | None:
    words = normalise(name)
    return next((kind for kind, pattern in _NAMED if pattern.search(words)), None)
