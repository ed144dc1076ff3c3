"""The structure and fabric of a model, copied out of IFC into plain records."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import ifcopenshell
from ifcopenshell import entity_instance
from ifcopenshell.util.element import get_aggregate, get_type

from taishin.analysis.building import Identity
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.elements.makeup import Layer, Makeup, MakeupReader
from taishin.ifc_mapping.elements.meshing import body_of, mesh
from taishin.ifc_mapping.elements.properties import Properties
from taishin.ifc_mapping.elements.wall_notes import WallNotes, names_a_slit, wall_notes
from taishin.ifc_mapping.geometry.plan import narrowest_box
from taishin.ifc_mapping.geometry.solid import Array, Solid
from taishin.ifc_mapping.ledger import Ledger

Kind: TypeAlias = Literal[
    "column",
    "beam",
    "member",
    "proxy",
    "slab",
    "roof",
    "wall",
    "stair",
    "cladding",
    "footing",
    "pile",
    "slit",
]

_KINDS: dict[str, Kind] = {
    "IfcColumn": "column",
    "IfcBeam": "beam",
    "IfcMember": "member",
    "IfcBuildingElementProxy": "proxy",
    "IfcSlab": "slab",
    "IfcRoof": "roof",
    "IfcWall": "wall",
    "IfcStair": "stair",
    "IfcStairFlight": "stair",
    "IfcRamp": "stair",
    "IfcRampFlight": "stair",
    "IfcCurtainWall": "cladding",
    "IfcPlate": "cladding",
    "IfcCovering": "cladding",
    "IfcFooting": "footing",
    "IfcPile": "pile",
}
WALLING = ("concrete", "masonry", "block", "aerated", "unknown", "finish")
"""What a wall may be made of that stiffens a frame."""
_ASSEMBLIES = ("IfcRoof", "IfcStair", "IfcRamp", "IfcCurtainWall")
"""Where one of these has a body and so have its parts, the body only repeats them."""


@dataclass(frozen=True, eq=False)
class Part:
    """An element's body, or one of the layers that an element without a body is drawn as."""

    key: int
    """The element's record number."""
    identity: Identity
    kind: Kind
    makeup: Makeup
    solid: Solid
    voids: tuple[tuple[Solid, bool], ...] = ()
    """The opening elements of a wall, each with whether a door or a window fills it."""
    notes: WallNotes = WallNotes()  # noqa: RUF009 (it is frozen)

    def moved(self, rotation: Array, origin: Array) -> "Part":
        voids = tuple((void.moved(rotation, origin), is_filled) for void, is_filled in self.voids)
        return replace(self, solid=self.solid.moved(rotation, origin), voids=voids)


def collect_parts(
    file: ifcopenshell.file,
    makeups: MakeupReader,
    properties: Properties,
    mm_per_unit: float,
    is_concrete_wall: Callable[[Identity], bool],
    ledger: Ledger,
) -> list[Part]:
    """Enter every element in the ledger, and mesh those that may carry or weigh anything."""
    elements = [(element, kind) for ifc_class, kind in _KINDS.items() for element in file.by_type(ifc_class)]
    elements += [(element, "slit") for element in _other_slits(file)]
    parents = {element.id(): get_aggregate(element) for element, _ in elements}
    _enter([element for element, _ in elements], parents, ledger)
    wanted: dict[int, tuple[int, Identity, Kind, Makeup]] = {}
    base_slabs, notes, voids = set(), {}, {}
    for element, listed_kind in elements:
        key, parent = element.id(), parents[element.id()]
        element_type = get_type(element)
        type_name = getattr(element_type, "Name", None) or element.ObjectType or ""
        identity = Identity(element.GlobalId or "", element.Name or "", type_name)
        kind = _refine(listed_kind, element, element_type, parent)
        if kind == "slab" and "BASESLAB" in _predefined(element, element_type):
            base_slabs.add(key)
        if kind in ("proxy", "member", "cladding") and names_a_slit(identity.name, type_name):
            kind = "slit"
        elif kind == "wall":
            notes[key] = wall_notes([element, *filter(None, [element_type])], properties, mm_per_unit)
            cuts = filter(None, (link.RelatedOpeningElement for link in element.HasOpenings))
            voids[key] = {cut.id(): bool(getattr(cut, "HasFillings", None)) for cut in cuts}
        if properties.is_demolished(element) or (parent is not None and properties.is_demolished(parent)):
            ledger.assign(key, "ignored", "demolished")
        elif kind == "pile":
            ledger.assign(key, "foundation")
        else:
            bodies = list(_bodies(element))
            if not bodies and not any(_children(element)):
                _report_missing(key, kind, "no_body", ledger)
            for body in bodies:
                makeup = makeups.read(body, element_type, type_name)
                if body != element and not makeup.label:
                    makeup = makeups.read(element, element_type, type_name)
                is_unnamed = kind == "wall" and makeup.core == "unknown"
                # Only concrete is slit.
                if is_unnamed and (notes[key].slit_edges is not None or is_concrete_wall(identity)):
                    layers = (
                        Layer("concrete", own.share) if own.substance == "unknown" else own
                        for own in makeup.layers
                    )
                    makeup = replace(makeup, layers=tuple(layers))
                if kind == "proxy" and not makeup.share("concrete", "masonry", "block"):
                    ledger.assign(key, "ignored", "proxy")
                else:
                    wanted[body.id()] = key, identity, kind, makeup
    solids = mesh(file, list(wanted), mm_per_unit)
    for body_id in wanted.keys() - solids.keys():
        key, _, kind, _ = wanted[body_id]
        _report_missing(key, kind, "mesh_failed", ledger)
    solid_walls = {
        key for key, _, kind, makeup in wanted.values() if kind == "wall" and makeup.core in WALLING
    }
    openings = mesh(file, sorted({void for key in solid_walls for void in voids[key]}), mm_per_unit)
    parts = []
    for body_id, solid in solids.items():
        key, identity, kind, makeup = wanted[body_id]
        if key in base_slabs and solid.hull.area <= tol.MAX_PAD_AREA:
            kind = "footing"
        elif kind != "slit" and names_a_slit(identity.name, identity.type_name) and _is_a_strip(solid):
            kind = "slit"
        own = tuple(
            (openings[void], filled) for void, filled in voids.get(key, {}).items() if void in openings
        )
        parts.append(Part(key, identity, kind, makeup, solid, own, notes.get(key, WallNotes())))
    return parts


def _other_slits(file: ifcopenshell.file) -> Iterator[entity_instance]:
    """Objects named as slits, of classes that are otherwise passed over, such as an opening in no wall."""
    for element in file.by_type("IfcElement"):
        if names_a_slit(element.Name or "", element.ObjectType or "") and not any(map(element.is_a, _KINDS)):
            is_other = any(
                map(element.is_a, ("IfcDoor", "IfcWindow", "IfcDistributionElement", "IfcFurnishingElement"))
            )
            if not is_other and not getattr(element, "VoidsElements", None):
                yield element


def _is_a_strip(solid: Solid) -> bool:
    """As a slit is, and a wall that is only named after its slits is not."""
    box = narrowest_box(solid.hull)
    thinnest, middle, _ = sorted((box.width, box.length, solid.top - solid.bottom))
    return thinnest <= tol.SLIT[1] + 0.5 and middle <= tol.WALL_THICKNESS[1]


def _predefined(element: entity_instance, element_type: entity_instance | None) -> set[str | None]:
    return {getattr(item, "PredefinedType", None) for item in (element, element_type)}


def _enter(
    elements: list[entity_instance], parents: dict[int, entity_instance | None], ledger: Ledger
) -> None:
    users = defaultdict(list)
    for element in elements:
        parent, guid = parents[element.id()], element.GlobalId or ""
        ledger.enter(element.id(), guid, element.is_a(), element.Name or "", parent.id() if parent else None)
        users[guid].append(element.id())
    for keys in users.values():
        if len(keys) > 1:
            ledger.find("duplicate_guid", keys)


def _refine(
    kind: Kind, element: entity_instance, element_type: entity_instance | None, parent: entity_instance | None
) -> Kind:
    """A part of a stair or a curtain wall is no part of the frame, whatever its class."""
    if parent is not None:
        if parent.is_a("IfcCurtainWall") and kind != "wall":
            return "cladding"
        if parent.is_a("IfcStair") or parent.is_a("IfcRamp"):
            return kind if kind in ("column", "beam") else "stair"
        if parent.is_a("IfcRoof") and kind in ("slab", "cladding"):
            return "roof"
    if kind == "slab":
        stated = _predefined(element, element_type)
        return "roof" if "ROOF" in stated else "stair" if "LANDING" in stated else kind
    return kind


def _children(element: entity_instance) -> Iterator[entity_instance]:
    for relation in element.IsDecomposedBy:
        yield from (child for child in relation.RelatedObjects or () if child.is_a("IfcElement"))


def _bodies(element: entity_instance) -> Iterator[entity_instance]:
    """The entities whose meshes stand for this element. Parts that are elements speak for themselves."""
    drawn = [child for child in _children(element) if body_of(child) is not None]
    repeats_parts = any(map(element.is_a, _ASSEMBLIES)) and any(
        child.is_a(ifc_class) for child in drawn for ifc_class in _KINDS
    )
    if body_of(element) is not None and not repeats_parts:
        yield element
    else:
        yield from (child for child in drawn if child.is_a("IfcBuildingElementPart"))


def _report_missing(key: int, kind: Kind, reason: str, ledger: Ledger) -> None:
    ledger.assign(key, "ignored", reason)
    if kind in ("column", "beam", "slab"):
        ledger.find("no_geometry", [key])
    elif kind in ("wall", "roof", "stair"):
        ledger.find("weight_missing", [key])
