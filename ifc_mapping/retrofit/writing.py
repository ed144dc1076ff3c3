"""The retrofitted model: the user's file, with the elements of a plan and the bars that were assumed."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import ifcopenshell
from ifcopenshell import entity_instance
from ifcopenshell.util.element import get_container

from taishin.analysis.braces.clamps import BAR_TENSION, find_clamps
from taishin.analysis.building import Building, Identity
from taishin.analysis.retrofit.survey import Survey
from taishin.analysis.steelwork import Steel
from taishin.analysis.walls.layout import Box
from taishin.analysis.walls.panels import Panel
from taishin.ifc_mapping.elements.own_sets import ASSUMED_SET, MEASURE_SET
from taishin.ifc_mapping.retrofit import drawing
from taishin.ifc_mapping.retrofit.adding import Additions, Material, Values
from taishin.ifc_mapping.retrofit.assumed_bars import assumed_sets
from taishin.ifc_mapping.retrofit.drawing import Extrusion
from taishin.ifc_mapping.writing.entities import by_guid
from taishin.ifc_mapping.writing.global_ids import derived_id
from taishin.ifc_mapping.writing.history import mark_as_carried_over
from taishin.ifc_mapping.writing.property_sets import remove_sets
from taishin.ifc_mapping.writing.rated import remove_rating
from taishin.ifc_mapping.writing.records import Token, reference

NEW = "NEW"


def retrofit_ifc(
    file: ifcopenshell.file,
    buildings: Sequence[Building],
    drawn: Collection[str],
    mm_per_unit: float,
    plan: str,
    version: str,
) -> bytes:
    """With the measures of these structures that are not `drawn` yet, and with what their parts keep.

    In `file`, an earlier rating and earlier assumed bars are taken out, and a history is marked as carried
    over, since they were of the building as it was. Nothing else in it changes.
    """
    remove_rating(file)
    remove_sets(file, [ASSUMED_SET])
    mark_as_carried_over(file)
    additions, elements = Additions(file, mm_per_unit, version), by_guid(file, "IfcElement")
    for building in buildings:
        _Works(file, additions, elements, Survey(building), drawn).add()
    for guid, values in assumed_sets(buildings).items():
        for element in elements.get(guid, ()):
            additions.attach(element, ASSUMED_SET, values)
    return additions.finish(f"Seismic retrofit, plan {plan}")


class _Works:
    def __init__(
        self,
        file: ifcopenshell.file,
        additions: Additions,
        elements: dict[str, list[entity_instance]],
        survey: Survey,
        drawn: Collection[str],
    ) -> None:
        self._file, self._additions, self._elements, self._survey = file, additions, elements, survey
        self._building, self._storeys = survey.building, by_guid(file, "IfcBuildingStorey")
        self._drawn, self._placement = drawn, survey.building.provenance.placement

    def add(self) -> None:
        values: Values
        for panel in self._survey.panels:
            wall = panel.wall
            if wall.added and self._is_new(wall.identity):
                self._wall(panel)
            if wall.slits and wall.slits.cut and self._is_new(wall.slits.cut):
                values = {"Kind": "slit", "WidthMm": float(max(wall.slits.widths))}
                self._cut(panel, wall.slits.cut, "Structural slit", drawing.slit_cuts(panel), values)
        self._braces()
        for index, column in enumerate(self._building.columns):
            if (jacket := column.jacket) and self._is_new(jacket.identity):
                body = drawing.jacket_body(column, jacket, self._building, self._survey.clear_height(index))
                values = {"Kind": "jacket", "ThicknessMm": float(jacket.thickness)}
                storey = self._building.placed(column)[1]
                self._steel(
                    ("IfcPlate", "Steel jacket", "USERDEFINED"),
                    jacket.identity,
                    [body],
                    jacket.steel,
                    storey,
                    values,
                )

    def _is_new(self, identity: Identity) -> bool:
        return identity.guid not in self._drawn

    def _wall(self, panel: Panel) -> None:
        wall, whole, add = (
            panel.wall,
            Box(0.0, 0.0, panel.layout.length, panel.layout.height),
            self._additions,
        )
        material, body = (
            Material(f"Concrete Fc{wall.concrete.fc:g}", "concrete"),
            drawing.in_wall(panel, [whole], wall.thickness),
        )
        container = self._container(wall.storey)
        made = add.element(
            "IfcWall",
            wall.identity,
            "Added shear wall",
            "SHEAR",
            (self._placement, body),
            material,
            container,
        )
        self._mark(
            made,
            wall.identity,
            {
                "Kind": "wall",
                "Bars": str(wall.bars),
                "FyMpa": float(wall.fy or 0),
                "FcMpa": float(wall.concrete.fc),
            },
        )
        add.attach(made, "Pset_WallCommon", {"Status": NEW, "LoadBearing": True, "IsExternal": wall.outside})
        for number, box in enumerate(panel.layout.openings, 1):
            identity = Identity(
                derived_id(wall.identity.guid, "opening", number), f"{wall.identity.name} opening {number}"
            )
            hole = drawing.in_wall(panel, [box], wall.thickness + 2 * drawing.THROUGH)
            add.void(
                made,
                add.element("IfcOpeningElement", identity, "Opening", "OPENING", (self._placement, hole)),
            )
        bay = next((own for own in self._survey.bays if panel in own.panels), None)
        for number, infill in enumerate(bay.infill if bay else (), 1):
            identity = replace(wall.identity, guid=derived_id(wall.identity.guid, "removal", number))
            gone = Box(0.0, 0.0, infill.layout.length, infill.layout.height)
            hole = drawing.in_wall(infill, [gone], infill.wall.thickness + 2 * drawing.THROUGH)
            self._cut(infill, identity, "Infill to be removed", hole, {"Kind": "removal"})

    def _cut(
        self, panel: Panel, identity: Identity, object_type: str, body: Sequence[Extrusion], values: Values
    ) -> None:
        """An opening in each element of a wall. Where the wall is in a linked file, a provision for one."""
        add, shape = self._additions, (self._placement, body)
        pieces = panel.wall.identities
        hosts = [own for piece in pieces for own in self._elements.get(piece.guid, ())]
        for number, host in enumerate(hosts):
            own = replace(identity, guid=derived_id(identity.guid, number)) if number else identity
            made = add.element("IfcOpeningElement", own, object_type, "OPENING", shape)
            add.void(reference(host.id()), made)
            self._mark(made, own, values)
        if not hosts:
            container = self._container(panel.wall.storey)
            made = add.element(
                "IfcBuildingElementProxy", identity, object_type, "PROVISIONFORVOID", shape, None, container
            )
            self._mark(made, identity, values)

    def _braces(self) -> None:
        values: Values
        building, bars = self._building, dict[tuple[int, int], int]()
        for number, clamp in enumerate(find_clamps(building.braces, building.elevations), 1):
            bars |= dict.fromkeys(zip(clamp.braces, clamp.ends, strict=True), clamp.bars)
            meeting = [building.braces[index] for index in clamp.braces]
            if all(self._is_new(own.identity) for own in meeting):
                identity = Identity(
                    derived_id(meeting[0].identity.guid, "clamp", clamp.ends[0]),
                    f"RC{number}",
                    mark=f"RC{number}",
                )
                values = {
                    "Kind": "clamp",
                    "ClampBars": clamp.bars,
                    "BarTensionKn": round(BAR_TENSION / 1000, 1),
                }
                body, storey = (
                    [drawing.clamp_body(clamp, building)],
                    min(clamp.level, len(building.storeys) - 1),
                )
                self._steel(
                    ("IfcPlate", "Clamped joint", "USERDEFINED"),
                    identity,
                    body,
                    meeting[0].steel,
                    storey,
                    values,
                )
        for index, brace in enumerate(building.braces):
            if (neck := brace.neck) and brace.added and self._is_new(brace.identity):
                values = {
                    "Kind": "brace",
                    "Section": str(neck.section),
                    "NeckFlangeMm": float(neck.flange_width),
                    "NeckHoleMm": float(neck.hole),
                    "FootClampBars": bars[index, 0],
                    "HeadClampBars": bars[index, 1],
                    "Retensioned": brace.retensioned,
                }
                body = list(drawing.brace_body(brace, building))
                self._steel(
                    ("IfcMember", "Outside brace", "BRACE"),
                    brace.identity,
                    body,
                    brace.steel,
                    brace.storey,
                    values,
                )

    def _steel(
        self,
        kind: tuple[str, str, str],
        identity: Identity,
        body: Sequence[Extrusion],
        steel: Steel,
        storey: int,
        values: Values,
    ) -> None:
        """`kind` is its class, its object type and its predefined type."""
        material, container = Material(f"Steel {steel.name}", "steel"), self._container(storey)
        made = self._additions.element(
            kind[0], identity, kind[1], kind[2], (self._placement, body), material, container
        )
        self._mark(
            made,
            identity,
            {**values, "Steel": steel.name, "FyMpa": float(steel.fy), "FuMpa": float(steel.fu)},
        )
        self._additions.attach(
            made, f"Pset_{kind[0].removeprefix('Ifc')}Common", {"Status": NEW, "LoadBearing": True}
        )

    def _mark(self, element: Token, identity: Identity, values: Values) -> None:
        self._additions.attach(element, MEASURE_SET, {**values, "Mark": identity.mark, "Status": NEW})

    def _container(self, storey: int) -> entity_instance | None:
        """The storey that gave this one its name, or else whatever holds its columns."""
        if named := self._storeys.get(self._building.storeys[storey].guid or "-"):
            return named[0]
        columns = (own for own in self._building.columns if self._building.placed(own)[1] == storey)
        holders = (
            get_container(element) for own in columns for element in self._elements.get(own.identity.guid, ())
        )
        return next(filter(None, holders), None) or next(iter(self._file.by_type("IfcBuilding")), None)
