"""The elements of one file that may carry or weigh anything: listed, and then meshed."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import ifcopenshell
from ifcopenshell import entity_instance
from ifcopenshell.util.element import get_aggregate, get_type
from ifcopenshell.util.placement import get_local_placement

from taishin.analysis.building import MARK, Identity
from taishin.analysis.shapes import Point
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.bars.properties import BarProperties
from taishin.ifc_mapping.devices.notes import DeviceNotes, DeviceReader, has_the_shape_of
from taishin.ifc_mapping.elements.bodies import body_of
from taishin.ifc_mapping.elements.classing import kind_in_name
from taishin.ifc_mapping.elements.makeup import Layer, Makeup, MakeupReader
from taishin.ifc_mapping.elements.meshing import Mesher
from taishin.ifc_mapping.elements.own_sets import MEASURE_SET, OwnSet
from taishin.ifc_mapping.elements.parts import WALLING, Kind, Part
from taishin.ifc_mapping.elements.properties import MARKS, Properties
from taishin.ifc_mapping.elements.wall_notes import WallNotes, names_a_slit, wall_notes
from taishin.ifc_mapping.geometry.plan import narrowest_box
from taishin.ifc_mapping.geometry.solid import Solid
from taishin.ifc_mapping.ledger import Ledger
from taishin.ifc_mapping.options import GivenRole, Override, ReadOptions
from taishin.ifc_mapping.tendons.evidence import prestressing_of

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
_ASSEMBLIES = ("IfcRoof", "IfcStair", "IfcRamp", "IfcCurtainWall")
"""Where one of these has a body and so have its parts, the body only repeats them."""


_GIVEN_KINDS: dict[GivenRole | None, Kind] = {
    "column": "column",
    "beam": "beam",
    "secondary_beam": "beam",
    "slab": "slab",
    "wall": "wall",
    "foundation": "footing",
    "weight_only": "weight",
    "isolator": "isolator",
    "damper": "damper",
}
_MAY_BE_DEVICES = ("proxy", "member", "column", "beam", "footing")


@dataclass(frozen=True, eq=False)
class _Listed:
    element: entity_instance
    element_type: entity_instance | None
    parent: entity_instance | None
    identity: Identity
    kind: Kind
    device: DeviceNotes | None
    """If it may be one."""

    @property
    def owners(self) -> list[entity_instance]:
        return [self.element] if self.element_type is None else [self.element, self.element_type]


class Collector:
    def __init__(self, file: ifcopenshell.file, mm_per_unit: float, options: ReadOptions) -> None:
        self._file, self._mm_per_unit, self._options = file, mm_per_unit, options
        self.properties = Properties(file)
        self.makeups = MakeupReader(file, self.properties, mm_per_unit, options.materials)
        self._bars = BarProperties(file, self.properties, mm_per_unit)
        self._devices = DeviceReader(file)
        elements = [
            (element, kind) for ifc_class, kind in _KINDS.items() for element in file.by_type(ifc_class)
        ]
        classed = {kind for _, kind in elements}
        elements += [(element, "slit") for element in _other_slits(file)]
        elements += [
            (element, "proxy") for element in file.by_type("IfcElementAssembly") if _is_one_body(element)
        ]
        listed = {element for element, _ in elements}
        elements += [(element, "proxy") for element in self._devices.elements() if element not in listed]
        self._measures = OwnSet(file, MEASURE_SET)
        self._listed = [
            self._list(own, kind, classed) for own, kind in elements if not self._measures.is_on([own])
        ]

    @property
    def identities(self) -> list[Identity]:
        return [own.identity for own in self._listed]

    def uprights(self, overrides: Mapping[Identity, Override]) -> Iterator[tuple[Kind, Makeup]]:
        """All that its shape could show to be a column or a wall, without meshing any."""
        for own in self._listed:
            given = overrides.get(own.identity, Override())
            if (kind := _GIVEN_KINDS.get(given.role, own.kind)) in (
                "column",
                "beam",
                "member",
                "proxy",
                "wall",
            ):
                yield from ((kind, self._makeup(own, body, kind, given)) for body in _bodies(own.element))

    def parts(
        self, mesh: Mesher, overrides: Mapping[Identity, Override], ledger: Ledger, file: str | None
    ) -> list[Part]:
        """Enter every element in the ledger. `file` is the name of a linked one."""
        first = ledger.open_file(file)
        self._enter(ledger, first)
        wanted = {
            body.id(): (own, kind, makeup)
            for own in self._listed
            for body, kind, makeup in self._wanted(
                own, overrides.get(own.identity, Override()), first, ledger
            )
        }
        solids = mesh(list(wanted))
        for body_id in wanted.keys() - solids.keys():
            own, kind, _ = wanted[body_id]
            _report_unmeshed(first + own.element.id(), _as_missed(own, kind), body_id, mesh, ledger)
        cuts = {
            own: _cuts(own.element, self._measures)
            for own, kind, makeup in wanted.values()
            if kind == "wall" and makeup.core in WALLING
        }
        openings = mesh(sorted({void for voids in cuts.values() for void in voids}))
        parts = []
        for body_id, solid in solids.items():
            own, kind, makeup = wanted[body_id]
            given = overrides.get(own.identity, Override())
            device = self._device(own, given, makeup)
            if device and not (device.is_classed or has_the_shape_of(device, own.kind, solid)):
                device = None
                if own.kind == "proxy" and not makeup.share("concrete", "masonry", "block"):
                    ledger.assign(first + own.element.id(), "ignored", "proxy")
                    continue
            names = (own.identity.name, own.identity.type_name, makeup.label)
            parts.append(
                Part(
                    first + own.element.id(),
                    own.identity,
                    device.kind if device else kind if given.role else _by_its_solid(own, kind, solid),
                    makeup,
                    solid,
                    tuple(
                        (openings[void], filled)
                        for void, filled in cuts.get(own, {}).items()
                        if void in openings
                    ),
                    self._notes(own, kind),
                    notes := self._bars.read(kind, own.owners),
                    self._start(own.element) if kind == "beam" and notes.written else None,
                    given,
                    prestressing_of(own.owners, names, self.properties, self._file),
                    device,
                )
            )
        return parts

    def _enter(self, ledger: Ledger, first: int) -> None:
        uses = Counter(own.identity.guid for own in self._listed)
        for own in self._listed:
            key, guid, parent = (
                first + own.element.id(),
                own.identity.guid,
                own.parent and first + own.parent.id(),
            )
            ledger.enter(key, guid, own.element.is_a(), own.identity.name, parent or None)
            if uses[guid] > 1:
                ledger.find("duplicate_guid", [key])

    def _list(self, element: entity_instance, kind: Kind, classed: set[Kind]) -> _Listed:
        element_type, parent = get_type(element), get_aggregate(element)
        type_name = getattr(element_type, "Name", None) or element.ObjectType or ""
        mark = self.properties.text([element, *filter(None, [element_type])], *MARKS)
        tag = element.Tag if MARK.fullmatch(element.Tag or "") else ""
        identity = Identity(element.GlobalId or "", element.Name or "", type_name, mark or tag)
        kind = _refine(kind, element, element_type, parent)
        if kind in ("proxy", "member", "cladding") and names_a_slit(identity.name, type_name):
            kind = "slit"
        # Where a file has true columns, a proxy named after one is a radiator or a lamp.
        elif (
            kind == "proxy"
            and (named := kind_in_name(f"{type_name} {identity.name}"))
            and named not in classed
        ):
            kind = named
        device = self._devices.read(element) if kind in _MAY_BE_DEVICES else None
        return _Listed(element, element_type, parent, identity, kind, device)

    def _device(self, own: _Listed, given: Override, makeup: Makeup) -> DeviceNotes | None:
        """Concrete that is named after a device is what holds it."""
        if given.role:
            return (
                self._devices.read(own.element, given.role) if given.role in ("isolator", "damper") else None
            )
        return own.device if own.device and (own.device.is_classed or makeup.core != "concrete") else None

    def _wanted(
        self, own: _Listed, given: Override, first: int, ledger: Ledger
    ) -> Iterator[tuple[entity_instance, Kind, Makeup]]:
        key, kind = first + own.element.id(), _GIVEN_KINDS.get(given.role, own.kind)
        if given.role == "ignored":
            ledger.assign(key, "ignored", "settings")
        elif not given.role and any(
            map(self.properties.is_demolished, filter(None, (own.element, own.parent)))
        ):
            ledger.assign(key, "ignored", "demolished")
        elif kind == "pile":
            ledger.assign(key, "foundation")
        else:
            if not (bodies := list(_bodies(own.element))) and not any(_children(own.element)):
                _report_missing(key, _as_missed(own, kind), "no_body", ledger)
            for body in bodies:
                makeup = self._makeup(own, body, kind, given)
                is_built = given.substance or makeup.share("concrete", "masonry", "block")
                if kind == "proxy" and not (is_built or own.device):
                    ledger.assign(key, "ignored", "proxy")
                else:
                    yield body, kind, makeup

    def _makeup(self, own: _Listed, body: entity_instance, kind: Kind, given: Override) -> Makeup:
        """A layer with no material has that of its element, and a part that of its assembly."""
        assembly = own.parent if own.parent is not None and own.parent.is_a("IfcElementAssembly") else None
        for holder in dict.fromkeys(filter(None, (body, own.element, assembly))):
            found = self.makeups.read(
                holder, own.element_type, own.identity.type_name, is_slab=kind == "slab"
            )
            if holder == body or found.label:
                makeup = found
            if found.label:
                break
        if given.substance and given.substance != makeup.core:
            return replace(makeup, layers=(Layer(given.substance, 1.0),), is_given=True)
        is_unnamed = kind == "wall" and makeup.core == "unknown"
        # Only concrete is slit, or has bars.
        if is_unnamed and (
            self._notes(own, kind).slit_edges is not None
            or self._options.is_concrete_wall(own.identity)
            or "bars" in self._bars.read(kind, own.owners).written
        ):
            return makeup.as_concrete()
        return replace(makeup, is_given=True) if given.substance else makeup

    def _notes(self, own: _Listed, kind: Kind) -> WallNotes:
        return wall_notes(own.owners, self.properties, self._mm_per_unit) if kind == "wall" else WallNotes()

    def _start(self, element: entity_instance) -> Point | None:
        try:
            x, y = get_local_placement(element.ObjectPlacement)[:2, 3] * self._mm_per_unit
        except AttributeError:  # a placement on a grid
            return None
        return float(x), float(y)


def _by_its_solid(own: _Listed, kind: Kind, solid: Solid) -> Kind:
    is_base = kind == "slab" and "BASESLAB" in _predefined(own.element, own.element_type)
    if is_base and solid.hull.area <= tol.MAX_PAD_AREA:
        return "footing"
    return "slit" if names_a_slit(own.identity.name, own.identity.type_name) and _is_a_strip(solid) else kind


def _as_missed(own: _Listed, kind: Kind) -> Kind:
    return own.device.kind if own.device and own.device.is_seismic and kind == "proxy" else kind


def _cuts(wall: entity_instance, measures: OwnSet) -> dict[int, bool]:
    """Its opening elements, each with whether anything fills it. Those of a retrofit are read later."""
    cuts = filter(None, (link.RelatedOpeningElement for link in wall.HasOpenings))
    return {cut.id(): bool(getattr(cut, "HasFillings", None)) for cut in cuts if not measures.is_on([cut])}


def _is_one_body(assembly: entity_instance) -> bool:
    drawn = (child for child in _children(assembly) if any(map(child.is_a, _KINDS)))
    return body_of(assembly) is not None and not any(drawn)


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


def _report_unmeshed(key: int, kind: Kind, body: int, mesh: Mesher, ledger: Ledger) -> None:
    if cause := mesh.lost.get(body):
        ledger.assign(key, "ignored", "mesh_failed")
        ledger.find("meshing_failed", [key], cause=cause)
    else:
        _report_missing(key, kind, "mesh_crashed" if body in mesh.lost else "mesh_failed", ledger)


def _report_missing(key: int, kind: Kind, reason: str, ledger: Ledger) -> None:
    ledger.assign(key, "ignored", reason)
    if reason == "mesh_crashed":
        ledger.find("geometry_crashed", [key])
    elif kind in ("column", "beam", "slab"):
        ledger.find("no_geometry", [key])
    elif kind in ("wall", "roof", "stair"):
        ledger.find("weight_missing", [key])
    elif kind in ("isolator", "damper"):
        ledger.find("devices_unread", [key])
