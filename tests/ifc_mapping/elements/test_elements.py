"""What is taken from the entities: units, materials, properties, placements and odd classes."""

import gc
import itertools

import ifc_kit as kit
import pytest
from pytest import approx
from reading_kit import read_building

from taishin.analysis.building import Concrete
from taishin.analysis.shapes import Rectangle


def shed(**more):
    return kit.frame([0, 6000], [0, 5000], [0, 3500], **more)


def strength(value):
    return {"Structural": {"CompressiveStrength": ("IfcPressureMeasure", float(value))}}


def test_a_file_with_no_unit_is_refused_until_the_settings_give_one(read, refusal):
    file = kit.build(shed())
    file.by_type("IfcProject")[0].UnitsInContext = None
    assert "states no unit of length" in refusal(file)
    assert read(file, length_unit="mm").heights == [3500]


@pytest.mark.parametrize(("true", "prefix"), [("mm", None), ("m", "MILLI"), ("mm", "CENTI")])
def test_a_wrong_unit_is_refused_until_the_settings_give_the_right_one(read, refusal, true, prefix):
    file = kit.build(shed(), unit=true)
    file.by_type("IfcSIUnit")[0].Prefix = prefix
    assert "length unit seems to be wrong" in refusal(file)
    assert read(file, length_unit=true).heights == [3500]


def test_a_tall_frame_read_ten_times_too_small_is_refused_for_its_unit(refusal):
    small = kit.frame([0, 600], [0, 500], range(0, 2500, 400), columns=(70, 70), beams=(40, 70), thickness=15)
    assert "length unit seems to be wrong" in refusal(small)


@pytest.mark.parametrize(
    ("given", "concrete"),
    [
        ({}, Concrete(24, "assumed")),
        ({"material": "Concrete Fc36"}, Concrete(36, "model")),
        ({"material": "Concrete Fc36", "properties": strength(30e6)}, Concrete(30, "model")),
        ({"properties": strength(33)}, Concrete(33, "model")),
        ({"properties": {"Pset_ConcreteElementGeneral": {"StrengthClass": "C35/45"}}}, Concrete(35, "model")),
        ({"properties": {"Taishin_Member": {"Fc": "60"}}}, Concrete(24, "assumed")),
    ],
)
def test_strength_comes_from_properties_then_names_and_never_from_a_rating(read, given, concrete):
    assert {member.concrete for member in read(shed(**given)).building.members} == {concrete}


@pytest.mark.parametrize("value", [2, 135, 345e6])
def test_a_strength_that_cannot_be_trusted_is_reported_and_not_used(read, value):
    result = read(shed(properties=strength(value)))
    assert result.building.columns[0].concrete.source == "assumed"
    assert result.findings["strength_ignored"].values["count"] == 8


def test_a_material_property_is_read_in_its_own_unit(read):
    file = kit.build(shed())
    unit = file.create_entity("IfcSIUnit", UnitType="PRESSUREUNIT", Prefix="KILO", Name="PASCAL")
    value = file.create_entity("IfcPressureMeasure", 42_000.0)
    item = file.create_entity("IfcPropertySingleValue", "CompressiveStrength", None, value, unit)
    file.create_entity(
        "IfcMaterialProperties", "Pset_MaterialConcrete", None, [item], file.by_type("IfcMaterial")[0]
    )
    assert read(file).building.columns[0].concrete == Concrete(42, "model")


def test_the_concrete_properties_of_ifc2x3_are_read(read):
    file = kit.build(shed(), schema="IFC2X3")
    material = file.by_type("IfcMaterial")[0]
    file.create_entity("IfcMechanicalConcreteMaterialProperties", material, CompressiveStrength=27e6)
    assert read(file).building.columns[0].concrete == Concrete(27, "model")


@pytest.mark.parametrize("material", [None, "Default"])
def test_solid_members_of_no_known_material_are_concrete_and_that_is_said(read, material):
    result = read(shed(material=material, properties={"Pset_ColumnCommon": {"LoadBearing": False}}))
    assert result.counts == (4, 4, 0)
    assert result.assumptions["concrete_by_shape"].values["count"] == 9


def test_the_settings_can_say_that_a_material_is_concrete(read, refusal):
    assert 'steel, such as "Steel"' in refusal(shed(material="Steel"))
    result = read(shed(material="Steel"), concrete_materials=("st*", "Granite"))
    assert result.counts == (4, 4, 0)
    assert result.findings["unmatched_material"].values == {"pattern": "Granite"}


def test_precast_names_give_a_finding(read):
    assert read(shed(material="Precast concrete")).findings["precast"].values["count"] == 8


def test_a_demolished_element_is_left_out(read):
    old = kit.wall((300, 0), (5700, 0), 0, 2800, properties={"Pset_WallCommon": {"Status": "DEMOLISH"}})
    result = read([*shed(), old])
    assert (result.fates("W"), result.lumps_kn) == ([("ignored", "demolished")], 0)


def test_elements_that_share_a_global_id_are_both_kept(read):
    elements = shed()
    elements[0].guid = elements[1].guid = "0" * 22
    result = read(elements)
    assert result.counts == (4, 4, 0)
    assert result.findings["duplicate_guid"].values["count"] == 2


def test_an_element_with_no_shape_or_a_broken_one_is_accounted_for(read):
    file = kit.build(
        [*shed(), kit.Element("IfcBeam", [], "bodiless"), kit.column(3000, 0, 0, 9, name="flat")]
    )
    next(item for item in file.by_type("IfcExtrudedAreaSolid") if item.Depth == 9).Depth = 0.0
    result = read(file)
    assert result.fates("bodiless") == [("ignored", "no_body")]
    assert result.fates("flat") == [("ignored", "mesh_failed")]
    assert result.findings["no_geometry"].values["count"] == 2


def test_every_element_of_the_fabric_has_a_role_or_a_reason(read):
    classes = ["IfcWall", "IfcRoof", "IfcStair", "IfcRamp", "IfcMember", "IfcBuildingElementProxy", "IfcPile"]
    others = [
        kit.Element(name, [kit.box(700 * i, 700 * i + 300, 1000, 1300, 500, 900)], name, material=None)
        for i, name in enumerate(classes)
    ]
    elements = read([*shed(), *others]).building.provenance.elements
    assert len(elements) == 9 + len(classes)
    assert all(e.reason_code for e in elements if e.role in ("weight_only", "ignored"))


@pytest.mark.parametrize("schema", kit.SCHEMAS)
def test_columns_placed_on_a_grid_stand_at_its_crossings(read, schema):
    file = kit.build(shed(), schema=schema, turn=20)
    new = file.create_entity

    def axis(*ends):
        line = new("IfcPolyline", [new("IfcCartesianPoint", [float(v) for v in end]) for end in ends])
        return new("IfcGridAxis", None, line, True)

    along = [axis((-500, y), (6500, y)) for y in (0, 5000)]
    across = [axis((x, -500), (x, 5500)) for x in (0, 6000)]
    site = file.by_type("IfcSite")[0].ObjectPlacement
    new("IfcGrid", "1" * 22, ObjectPlacement=site, UAxes=along, VAxes=across)
    for column, axes in zip(file.by_type("IfcColumn"), itertools.product(along, across), strict=True):
        crossing = new("IfcVirtualGridIntersection", axes, (0.0, 0.0))
        column.ObjectPlacement = new("IfcGridPlacement", PlacementLocation=crossing)
    result = read(file)
    assert result.counts == (4, 4, 0)
    assert {(j.x, j.y) for j in result.building.joints} == set(itertools.product((0, 6000), (0, 5000)))


def test_a_building_outlives_its_file(tmp_path):
    building = read_building(kit.write(tmp_path / "shed.ifc", shed()))
    gc.collect()
    assert "entity_instance" not in repr(building) and building.name == "Test building"


@pytest.mark.parametrize("ifc_class", ["IfcMember", "IfcBuildingElementProxy", "IfcBeam"])
def test_concrete_members_are_told_by_shape_whatever_their_class(read, ifc_class):
    elements = shed()
    for element in elements[:8]:
        element.ifc_class = ifc_class
    assert read(elements).counts == (4, 4, 0)


@pytest.mark.parametrize("form", ["brep", "mapped"])
def test_one_element_that_holds_every_column_gives_each_of_them(read, form):
    elements = shed()
    array = kit.Element("IfcColumn", [element.bodies[0] for element in elements[:4]])
    result = read([array, *elements[4:]], form=form)
    assert [column.shape for column in result.building.columns] == [Rectangle(600, 600)] * 4


def test_piles_drawn_as_beams_are_no_storey(read):
    piles = [kit.column(x, y, -9000, -600, (400, 400), name="Pile") for x in (0, 6000) for y in (0, 5000)]
    for pile in piles:
        pile.ifc_class = "IfcBeam"
    result = read([*shed(), *piles, *kit.frame([0, 6000], [0, 5000], [-600, 0])[4:]])
    assert result.heights == [3500]
    assert result.fates("Pile") == [("foundation", None)] * 4


def test_stilts_that_are_called_piles_are_a_storey(read):
    elements = kit.frame([0, 6000], [0, 5000], [0, 3500, 7000])
    for element in elements[:4]:
        element.name = "Pile"
    assert read(elements).heights == [3500, 3500]


@pytest.mark.parametrize(("name", "height"), [("Wall panel", 1200), ("P1", 2400)])
def test_a_wall_panel_drawn_as_a_beam_is_a_wall(read, name, height):
    result = read([*shed(), kit.beam((300, 0), (5700, 0), height, (140, height), name=name)])
    assert (result.counts, result.fates(name)) == ((4, 4, 0), [("weight_only", "wall")])
    assert result.lumps_kn == approx(5.4 * 0.14 * height / 1000 * 24, rel=0.001)
