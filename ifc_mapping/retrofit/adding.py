"""New elements at the end of a user's file, in its own schema, units and coordinates."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import ifcopenshell
import numpy as np
from ifcopenshell import entity_instance

from taishin.analysis.assessment import Placement
from taishin.analysis.building import Identity
from taishin.analysis.shapes import Ring
from taishin.ifc_mapping.retrofit.drawing import Extrusion
from taishin.ifc_mapping.retrofit.places import own_axes, to_the_file
from taishin.ifc_mapping.writing.definitions import check_defined
from taishin.ifc_mapping.writing.global_ids import derived_id
from taishin.ifc_mapping.writing.property_sets import SetWriter
from taishin.ifc_mapping.writing.records import Attribute, Token, enumeration, reference, typed
from taishin.ifc_mapping.writing.values import Plain

Values = Mapping[str, str | float | bool | int]

COLOURS = {"concrete": (0.18, 0.53, 0.71), "steel": (0.78, 0.25, 0.12)}


@dataclass(frozen=True)
class Material:
    name: str
    category: str


class Additions:
    def __init__(self, file: ifcopenshell.file, mm_per_unit: float, version: str) -> None:
        self._file, self._mm_per_unit, self._writer = file, mm_per_unit, SetWriter(file, version)
        self._schema = ifcopenshell.schema_by_name(file.schema_identifier)
        bodies = (
            own for own in file.by_type("IfcShapeRepresentation") if own.RepresentationIdentifier == "Body"
        )
        contexts = [
            *(own.ContextOfItems for own in bodies),
            *file.by_type("IfcGeometricRepresentationContext"),
        ]
        self._context = reference(next(filter(None, contexts)).id())
        self._contained, self._made_of = (
            defaultdict[int, list[Token]](list),
            defaultdict[Material, list[Token]](list),
        )
        self._guids: dict[Token, str] = {}
        self._style = cache(self._new_style)

    def element(
        self,
        ifc_class: str,
        identity: Identity,
        object_type: str,
        predefined: str,
        body: tuple[Placement, Sequence[Extrusion]],
        material: Material | None = None,
        container: entity_instance | None = None,
    ) -> Token:
        placement, extrusions = body
        rotation, origin = own_axes(placement)[0], extrusions[0].origin
        solids = [self._solid(own._replace(origin=own.origin - origin)) for own in extrusions]
        for solid in solids if material else ():
            self._new(
                "IfcStyledItem", Item=solid, Styles=[self._style(material.category if material else "")]
            )
        shape = self._new(
            "IfcShapeRepresentation",
            ContextOfItems=self._context,
            RepresentationIdentifier="Body",
            RepresentationType="SweptSolid",
            Items=solids,
        )
        axes = self._axes(to_the_file(placement, origin), rotation[2], rotation[0])
        made = self._rooted(
            ifc_class,
            identity.guid,
            Name=identity.name,
            ObjectType=object_type,
            ObjectPlacement=self._new("IfcLocalPlacement", RelativePlacement=axes),
            Representation=self._new("IfcProductDefinitionShape", Representations=[shape]),
            Tag=identity.mark or None,
            PredefinedType=enumeration(predefined),
        )
        self._guids[made] = identity.guid
        if material:
            self._made_of[material].append(made)
        if container is not None:
            self._contained[container.id()].append(made)
        return made

    def void(self, host: Token, opening: Token) -> None:
        guid = derived_id(self._guids[opening], "voids")
        self._rooted("IfcRelVoidsElement", guid, RelatingBuildingElement=host, RelatedOpeningElement=opening)

    def attach(self, element: Token | entity_instance, name: str, values: Values) -> None:
        """The standard's sets have a status only from IFC4 on, where it is an enumeration."""
        if isinstance(element, Token):
            token, seed = element, self._guids[element]
        else:
            token, seed = reference(element.id()), f"{element.GlobalId} {element.id()}"
        # The pieces of an element have each property once, with a number after its name.
        check_defined(name, {title.split()[0]: Plain(_type_of(own), own) for title, own in values.items()})
        properties = []
        for title, value in values.items():
            if not (title == "Status" and name.startswith("Pset_")):
                properties.append(self._new("IfcPropertySingleValue", Name=title, NominalValue=_typed(value)))
            elif self._file.schema != "IFC2X3":
                properties.append(
                    self._new("IfcPropertyEnumeratedValue", Name=title, EnumerationValues=[_typed(value)])
                )
        made = self._rooted(
            "IfcPropertySet", derived_id(seed, name, "set"), Name=name, HasProperties=properties
        )
        link = derived_id(seed, name, "link")
        self._rooted(
            "IfcRelDefinesByProperties", link, RelatedObjects=[token], RelatingPropertyDefinition=made
        )

    def finish(self, group: str) -> bytes:
        """The file's text, with all the new elements in a group of this name."""
        for key, own in self._contained.items():
            guid, storey = derived_id(self._guids[own[0]], "contained"), reference(key)
            self._rooted(
                "IfcRelContainedInSpatialStructure", guid, RelatedElements=own, RelatingStructure=storey
            )
        for material, own in self._made_of.items():
            made = self._new("IfcMaterial", Name=material.name, Category=material.category)
            guid = derived_id(self._guids[own[0]], "material")
            self._rooted("IfcRelAssociatesMaterial", guid, RelatedObjects=own, RelatingMaterial=made)
        if members := [own for elements in self._made_of.values() for own in elements]:
            seed = self._guids[members[0]]
            made = self._rooted("IfcGroup", derived_id(seed, "group"), Name=group)
            self._rooted(
                "IfcRelAssignsToGroup",
                derived_id(seed, "grouped"),
                RelatedObjects=members,
                RelatingGroup=made,
            )
        return self._writer.file_text().encode("utf-8")

    def _solid(self, own: Extrusion) -> Token:
        kind, outer = enumeration("AREA"), self._loop(own.outline)
        profile = (
            self._new(
                "IfcArbitraryProfileDefWithVoids",
                ProfileType=kind,
                OuterCurve=outer,
                InnerCurves=[self._loop(own.hole)],
            )
            if own.hole
            else self._new("IfcArbitraryClosedProfileDef", ProfileType=kind, OuterCurve=outer)
        )
        return self._new(
            "IfcExtrudedAreaSolid",
            SweptArea=profile,
            Position=self._axes(own.origin, own.direction, own.profile_x),
            ExtrudedDirection=self._new("IfcDirection", DirectionRatios=[0.0, 0.0, 1.0]),
            Depth=self._lengths([own.depth])[0],
        )

    def _loop(self, ring: Ring) -> Token:
        points = [
            self._new("IfcCartesianPoint", Coordinates=self._lengths(own)) for own in dict.fromkeys(ring)
        ]
        return self._new("IfcPolyline", Points=[*points, points[0]])

    def _axes(self, origin: np.ndarray, z: np.ndarray, x: np.ndarray) -> Token:
        up, across = (
            self._new("IfcDirection", DirectionRatios=(own.round(12) + 0.0).tolist()) for own in (z, x)
        )
        place = self._new("IfcCartesianPoint", Coordinates=self._lengths(origin.tolist()))
        return self._new("IfcAxis2Placement3D", Location=place, Axis=up, RefDirection=across)

    def _lengths(self, millimetres: Sequence[float]) -> list[float]:
        return [float(f"{round(own, 4) / self._mm_per_unit:.14g}") + 0.0 for own in millimetres]

    def _new_style(self, category: str) -> Token:
        red, green, blue = COLOURS[category]
        colour = self._new("IfcColourRgb", Red=red, Green=green, Blue=blue)
        shading = self._new("IfcSurfaceStyleShading", SurfaceColour=colour)
        style = self._new(
            "IfcSurfaceStyle", Name=f"New {category}", Side=enumeration("BOTH"), Styles=[shading]
        )
        return (
            self._new("IfcPresentationStyleAssignment", Styles=[style])
            if self._file.schema == "IFC2X3"
            else style
        )

    def _rooted(self, ifc_class: str, guid: str, **attributes: Attribute) -> Token:
        return self._new(ifc_class, GlobalId=guid, OwnerHistory=self._writer.owner, **attributes)

    def _new(self, ifc_class: str, **attributes: Attribute) -> Token:
        """An attribute that the file's schema lacks is left out."""
        declared = self._schema.declaration_by_name(ifc_class).as_entity()
        assert declared is not None
        names = (own.name() for own in declared.all_attributes())
        return self._writer.records.add(ifc_class, *map(attributes.get, names))


def _typed(value: str | float | bool | int) -> Token:
    return typed(_type_of(value), value)


def _type_of(value: str | float | bool | int) -> str:
    kinds = ((bool, "IfcBoolean"), (int, "IfcInteger"), (float, "IfcReal"), (str, "IfcLabel"))
    return next(name for kind, name in kinds if isinstance(value, kind))
