"""The analysed frame as an `IfcStructuralAnalysisModel`, and its removal."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import ifcopenshell
import numpy as np
from ifcopenshell import entity_instance

from taishin.analysis.arrays import UP, Floats
from taishin.analysis.assessment import Assessment
from taishin.analysis.building import Identity
from taishin.analysis.shapes import Circle, Profile, Shape
from taishin.analysis.system_results import IsolatorResult
from taishin.ifc_mapping.elements.units import declared_length
from taishin.ifc_mapping.writing.entities import by_guid
from taishin.ifc_mapping.writing.global_ids import derived_id
from taishin.ifc_mapping.writing.property_sets import APPLICATION, SetWriter
from taishin.ifc_mapping.writing.records import DERIVED, Attribute, Token, enumeration, reference, typed
from taishin.ifc_mapping.writing.removal import remove_with_parts
from taishin.ifc_mapping.writing.topology import Topology
from taishin.ifc_mapping.writing.values import Dimension, unit_size
from taishin.ifc_mapping.writing.wireframe import Bar, Face, wireframe

_MARK = f"{APPLICATION} "
"""Starts the ObjectType of the model and of each of its items."""
_LONGEST_LABEL = 255
_CENTROID = 10
_RIGID_IN_IFC2X3 = -1.0
_EAST = np.array([1.0, 0.0, 0.0])


def add_analysis_models(
    file: ifcopenshell.file,
    writer: SetWriter,
    assessment: Assessment,
    buildings: Sequence[entity_instance],
    mm_per_unit: float | None,
) -> None:
    """One for each structure."""
    models = _Models(file, writer, assessment, mm_per_unit or declared_length(file) or 1000.0)
    for structure in assessment.each_structure:
        models.add(structure, [own for own in buildings if own.is_a("IfcBuilding")])
    models.finish()


def remove_analysis_models(file: ifcopenshell.file) -> None:
    """Those of other programs stay."""
    found = (*file.by_type("IfcStructuralAnalysisModel"), *file.by_type("IfcStructuralItem"))
    ours = {own.id(): own for own in found if (own.ObjectType or "").startswith(_MARK)}

    def is_lost(value: object) -> bool:
        if isinstance(value, tuple):
            return bool(value) and all(map(is_lost, value))
        return isinstance(value, entity_instance) and value.id() in ours

    users = {user.id(): user for own in ours.values() for user in file.get_inverse(own)}
    links = [own for own in users.values() if own.is_a("IfcRelationship") and any(map(is_lost, own))]
    remove_with_parts(file, [*links, *ours.values()])


class _Models:
    def __init__(
        self, file: ifcopenshell.file, writer: SetWriter, assessment: Assessment, mm_per_unit: float
    ) -> None:
        self._file, self._writer, self._add, self._mm_per_unit = file, writer, writer.records.add, mm_per_unit
        self._is_old = file.schema == "IFC2X3"
        self._project = next(iter(file.by_type("IfcProject")), None)
        self._uses: Counter[tuple[object, ...]] = Counter()
        self._topology = Topology(writer.records, mm_per_unit)
        self._context = self._graph_context()
        self._items: list[Token] = []
        self._axes: Token | None = None
        self._placement: Token | None = None
        roles = {(own.guid, own.ifc_class): own.role for own in assessment.elements if own.file is None}
        self._dampers = {guid for (guid, _), role in roles.items() if role == "damper"}
        self._elements = {
            guid: [own for own in elements if roles.get((guid, own.is_a()), "ignored") != "ignored"]
            for guid, elements in by_guid(file, "IfcElement").items()
        }
        self._linked: dict[int, list[Token]] = defaultdict(list)
        self._sections: dict[tuple[float, Shape | None], list[tuple[Token, Floats | None]]] = defaultdict(
            list
        )

    def add(self, structure: Assessment, buildings: Sequence[entity_instance]) -> None:
        frame, place = wireframe(structure), structure.building.placement
        self._topology, self._items = Topology(self._writer.records, self._mm_per_unit), []
        along = np.array([math.cos(turn := math.radians(place.angle_deg)), math.sin(turn), 0.0])
        self._axes = self._topology.axes(1000 * np.array(place.origin_m), UP, along)
        # IFC4 wants one placement for all items, and IFC2X3 one for each.
        self._placement = None if self._is_old else self._add("IfcLocalPlacement", None, self._axes)
        members = [(self._bar(own, frame.points), own.ends) for own in frame.bars]
        joined = [*members, *((self._face(own), own.joints) for own in frame.faces)]
        fixed = (
            self._add("IfcBoundaryNodeCondition", "Fixed", *[self._stiffness(True)] * 6)
            if frame.fixed
            else None
        )
        joints = {}
        for number, joint in enumerate(
            sorted({n for _, own in joined for n in own} | frame.isolators.keys()), 1
        ):
            isolator, support = frame.isolators.get(joint), fixed if joint in frame.fixed else None
            joints[joint] = self._item(
                "IfcStructuralPointConnection",
                "isolator" if isolator else "support" if support else "joint",
                [Identity(isolator.guid if isolator else "", f"N{number}")],
                "",
                ("Vertex", self._topology.vertex(frame.points[joint])),
                self._springs(isolator) if isolator else support,
                *self._if_new(None),
            )
        for member, own in joined:
            for joint in own:
                self._link("IfcRelConnectsStructuralMember", member, joints[joint], *[None] * 4)
        name = f"{APPLICATION} analysis model {structure.building.name}".strip()
        model = self._rooted(
            "IfcStructuralAnalysisModel",
            (),
            name[:_LONGEST_LABEL],
            "Centre lines, without offsets, rigid zones, hinges or loads. Each floor is rigid in its plane.",
            f"{_MARK}model",
            enumeration("LOADING_3D"),
            *[None] * 3,
            *self._if_new(self._placement),
        )
        self._link("IfcRelAssignsToGroup", self._items, None, model)
        if buildings:
            self._link("IfcRelServicesBuildings", model, [reference(own.id()) for own in buildings])
        if self._project is not None and not self._is_old:
            self._link("IfcRelDeclares", reference(self._project.id()), [model])

    def finish(self) -> None:
        for element, items in self._linked.items():
            self._link("IfcRelAssignsToProduct", items, None, reference(element))
        concretes = {
            fc: self._add("IfcMaterial", f"Fc{fc:g}", *self._if_new(None, "concrete"))
            for fc in sorted({fc for fc, _ in self._sections})
        }
        for (fc, shape), own in self._sections.items():
            material = concretes[fc]
            if shape and self._is_old:
                self._old_profiles(shape, own)
            elif shape:
                part = self._add("IfcMaterialProfile", None, None, material, self._profile(shape), None, None)
                whole = self._add("IfcMaterialProfileSet", _size(shape), None, [part], None)
                material = self._add("IfcMaterialProfileSetUsage", whole, _CENTROID, None)
            self._link("IfcRelAssociatesMaterial", [item for item, _ in own], material)

    def _bar(self, bar: Bar, points: Floats) -> Token:
        start, end = points[list(bar.ends)]
        is_along = np.linalg.norm(np.cross(end - start, bar.depth_axis)) < 1.0
        axis = _EAST if is_along else bar.depth_axis
        item = self._item(
            "IfcStructuralCurveMember",
            bar.role,
            bar.pieces,
            bar.notes,
            ("Edge", self._topology.edge(start, end)),
            enumeration("RIGID_JOINED_MEMBER" if bar.shape else "PIN_JOINED_MEMBER"),
            *(() if self._is_old else (self._topology.direction(axis),)),
        )
        if bar.fc:
            self._sections[bar.fc, bar.shape].append((item, axis))
        return item

    def _face(self, face: Face) -> Token:
        """In the analysis, walls and slabs are stiff only in their planes. An isolated floor is rigid."""
        item = self._item(
            "IfcStructuralSurfaceMember",
            face.role,
            face.pieces,
            face.notes,
            ("Face", self._topology.face(list(face.rings), face.normal)),
            enumeration("MEMBRANE_ELEMENT" if face.thickness else "SHELL"),
            self._topology.length(face.thickness) if face.thickness else None,
        )
        if face.fc:
            self._sections[face.fc, None].append((item, None))
        return item

    def _item(
        self,
        ifc_class: str,
        role: str,
        pieces: Sequence[Identity],
        notes: str,
        shape: tuple[str, Token],
        *more: Attribute,
    ) -> Token:
        main = pieces[0] if pieces else Identity()
        drawn = self._add("IfcTopologyRepresentation", self._context, "Reference", shape[0], [shape[1]])
        item = self._rooted(
            ifc_class,
            (main.guid,),
            (main.name or role)[:_LONGEST_LABEL],
            notes or None,
            _MARK + role,
            self._placement or self._add("IfcLocalPlacement", None, self._axes),
            self._add("IfcProductDefinitionShape", None, None, [drawn]),
            *more,
        )
        self._items.append(item)
        for element in (
            own
            for guid in dict.fromkeys(p.guid for p in pieces if p.guid)
            for own in self._elements.get(guid, ())
        ):
            if self._is_old and ifc_class != "IfcStructuralPointConnection":
                self._link("IfcRelConnectsStructuralElement", reference(element.id()), item)
            else:
                self._linked[element.id()].append(item)
        return item

    def _springs(self, isolator: IsolatorResult) -> Token:
        """A condition cannot carry a unit, so its name says the value too."""
        stiffness = isolator.stiffness_kn_mm * 1e6 / (unit_size(self._file, Dimension.STIFFNESS) or 1.0)
        sideways = stiffness if self._is_old else typed(Dimension.STIFFNESS.measure, stiffness)
        held = [self._stiffness(isolator.guid not in self._dampers)] * 3
        name = f"{isolator.stiffness_kn_mm:g} kN/mm before yield"
        return self._add("IfcBoundaryNodeCondition", name, sideways, sideways, *held, self._stiffness(False))

    def _stiffness(self, is_rigid: bool) -> Attribute:
        return (_RIGID_IN_IFC2X3 if is_rigid else 0.0) if self._is_old else typed("IfcBoolean", is_rigid)

    def _profile(self, shape: Shape) -> Token:
        """Its y lies along the member's depth."""
        add, length, start = self._add, self._topology.length, (enumeration("AREA"), _size(shape))
        if isinstance(shape, Profile):
            corners = [self._topology.point(np.array([-across, along])) for along, across in shape.corners]
            return add("IfcArbitraryClosedProfileDef", *start, add("IfcPolyline", [*corners, corners[0]]))
        position = add("IfcAxis2Placement2D", self._topology.point(np.zeros(2)), None)
        if isinstance(shape, Circle):
            return add("IfcCircleProfileDef", *start, position, length(shape.diameter / 2))
        return add("IfcRectangleProfileDef", *start, position, length(shape.width), length(shape.depth))

    def _old_profiles(self, shape: Shape, members: Iterable[tuple[Token, Floats | None]]) -> None:
        """In IFC2X3 the link to the profile says which way it is turned."""
        properties = self._add("IfcGeneralProfileProperties", _size(shape), self._profile(shape), *[None] * 5)
        alike: dict[Token | None, list[Token]] = defaultdict(list)
        for item, axis in members:
            alike[None if axis is None else self._topology.direction(axis)].append(item)
        for direction, items in alike.items():
            self._link("IfcRelAssociatesProfileProperties", items, properties, None, direction)

    def _graph_context(self) -> Token:
        contexts = self._file.by_type("IfcGeometricRepresentationContext", include_subtypes=False)
        main = min(
            contexts,
            key=lambda own: (own.CoordinateSpaceDimension != 3, own.ContextType != "Model", own.id()),
            default=None,
        )
        if main is None:
            origin = self._topology.axes(np.zeros(3), UP, _EAST)
            return self._add("IfcGeometricRepresentationContext", None, "Model", 3, None, origin, None)
        view = (reference(main.id()), None, enumeration("GRAPH_VIEW"), None)
        return self._add("IfcGeometricRepresentationSubContext", "Reference", "Model", *[DERIVED] * 4, *view)

    def _if_new(self, *attributes: Attribute) -> tuple[Attribute, ...]:
        return () if self._is_old else attributes

    def _link(self, ifc_class: str, *attributes: Attribute) -> None:
        self._rooted(ifc_class, (), None, None, *attributes)

    def _rooted(self, ifc_class: str, origin: tuple[str, ...], *attributes: Attribute) -> Token:
        key = (getattr(self._project, "GlobalId", ""), ifc_class, *origin)
        self._uses[key] += 1
        return self._add(ifc_class, derived_id(*key, self._uses[key]), self._writer.owner, *attributes)


def _size(shape: Shape) -> str:
    if isinstance(shape, Circle):
        return f"D{shape.diameter:.0f}"
    return f"{'Profile ' * isinstance(shape, Profile)}{shape.width:.0f}x{shape.depth:.0f}"
