"""The IDS files under IfcTester, and the templates against what is really read and written."""

from dataclasses import replace
from pathlib import Path

import ifc_kit as kit
import ifcopenshell
import ifcopenshell.api.pset
import ifctester
import pytest
from hypothesis import given
from hypothesis import strategies as st
from ifc_kit.bare import BUILDING, SCHEMAS, faults, model
from reading_kit import read_building

from taishin.analysis.assessment import RatingRange
from taishin.examples import EXAMPLES, example_files
from taishin.ifc_mapping.bars.properties import BAR_TEXTS, property_name
from taishin.ifc_mapping.elements.strength import strength_in_name
from taishin.ifc_mapping.writing import rated_ifc
from taishin.ifc_mapping.writing.definitions import SETS
from taishin.ifc_mapping.writing.ids import WITH_A_STRENGTH
from taishin.ifc_mapping.writing.property_sets import SetWriter
from taishin.ifc_mapping.writing.values import label
from taishin.output_folder import write_all
from taishin.reports.catalogue import catalogue
from taishin.templates import template_files

SLIT = {"Slit": "three-sided", "SlitWidth": ("IfcLengthMeasure", 30.0)}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    write_all(made := tmp_path_factory.mktemp("templates"), template_files(catalogue("en")))
    return made


def failures(path, file):
    """The numbers of failing elements, by the place of each specification that fails."""
    ids = ifctester.open(str(path), validate=True)
    ids.validate(file)
    return {own.name: len(own.failed_entities) for own in ids.specifications if not own.status}


def says(key, **values):
    return catalogue("en")(f"ids.{key}.name", **values)


def tidy(material="Concrete Fc27", wall=SLIT, outside=True, bars=None):
    properties = {"Taishin_Wall": wall, "Pset_WallCommon": {"IsExternal": outside}}
    elements = kit.frame([0, 6000], [0, 5000], [0, 3500], material=material)
    elements[0].properties = {"Taishin_Bars": bars or {"Bars": "12-D25", "FyMpa": ("IfcReal", 390.0)}}
    return [
        *elements,
        kit.wall((300, 0), (5700, 0), 0, 2800, material=material, properties=properties),
        kit.wall((300, 5000), (5700, 5000), 0, 2800, material="Concrete Masonry Units"),
    ]


@pytest.mark.parametrize("schema", kit.SCHEMAS)
def test_a_model_that_passes_has_its_concrete_slits_and_bars_read(folder, tmp_path, schema):
    path = kit.write(tmp_path / "a.ifc", tidy(), schema=schema, storeys=[("1F", 0)])
    assert failures(folder / "taishin-model.ids", ifcopenshell.open(path)) == {}
    building = read_building(path)
    (wall,) = (own for own in building.walls if not own.masonry)
    assert (wall.slits.widths, wall.outside) == ((30, 30, 30, 0), True)
    assert {(own.concrete.fc, own.concrete.source) for own in (*building.members, wall)} == {(27, "model")}
    assert [(str(own.bars), own.fy) for own in building.columns if own.bars] == [("12-D25", 390)]


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        ({"material": "コンクリート Fc24"}, {}),
        ({"material": "C30/37"}, {}),
        ({"material": "Concrete"}, {"strength": 9}),
        ({"material": None}, {"frame": 0, "materials": 10}),
        ({"material": "Glulam GL24h"}, {"frame": 0}),
        ({"wall": {"Other": "x"}}, {"slits": 1}),
        ({"wall": {"Slit": "perhaps"}}, {"slits": 1}),
        ({"wall": {"Slit": "none"}, "outside": False}, {}),
        ({"wall": SLIT | {"SlitWidth": ("IfcLengthMeasure", 0.03)}}, {"slits": 1}),
        ({"outside": "maybe"}, {"outside": 1}),
        ({"bars": {"FyMpa": ("IfcReal", 390e6)}}, {"column_bars": 1}),
    ],
)
def test_each_fault_of_a_model_fails_its_own_specification(folder, changed, expected):
    file = kit.build(tidy(**changed), storeys=[("1F", 0)])
    assert failures(folder / "taishin-model.ids", file) == {says(key): n for key, n in expected.items()}


@pytest.mark.parametrize("name", EXAMPLES)
def test_our_own_examples_have_what_we_ask_of_architects(folder, name):
    file = ifcopenshell.file.from_string(example_files(name)[f"{name}.ifc"].decode())
    assert failures(folder / "taishin-model.ids", file) == {}


def test_a_nameless_storey_a_standard_case_wall_and_a_device_in_the_wrong_unit_are_caught(folder):
    *others, wall, _ = tidy(wall={"Other": "x"})
    values = {"Taishin_Isolator": {"LimitMm": ("IfcReal", 0.45)}}
    device = kit.Element("IfcBuildingElementProxy", [kit.box(0, 1, 0, 1, 0, 1)], properties=values)
    file = kit.build([*others, replace(wall, ifc_class="IfcWallStandardCase"), device], storeys=[("", 0)])
    assert failures(folder / "taishin-model.ids", file) == {
        says(key): 1 for key in ("storeys", "slits", "isolators")
    }


@given(
    st.from_regex(
        WITH_A_STRENGTH.replace(".*", "[ a-z]{0,8}"), fullmatch=True, alphabet=st.characters(codec="ascii")
    )
)
def test_the_reader_finds_a_strength_in_every_name_that_the_ids_takes(name):
    assert not name.isprintable() or strength_in_name(name) is not None


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize(
    ("grade", "low", "best"), [(0, None, 0), (2, None, 2), (3, 1, 1), (1, 0, 0), (3, 3, 3)]
)
def test_a_rated_model_passes_up_to_the_low_end_of_its_grade(folder, shed_result, schema, grade, low, best):
    spread = None if low is None else RatingRange(safety=(1, 2), damage=(1, 2), function=None, grade=(low, 3))
    rating = replace(shed_result.rating, grade=grade, provisional=bool(spread), range=spread)
    file = ifcopenshell.file.from_string(
        rated_ifc(model(schema), replace(shed_result, rating=rating)).decode()
    )
    passed = [not failures(folder / f"taishin-grade-{n}.ids", file) for n in (1, 2, 3)]
    assert passed == [n <= best for n in (1, 2, 3)]


def test_a_model_that_was_never_rated_has_no_grade(folder):
    assert list(failures(folder / "taishin-grade-1.ids", model())) == [says("grade", grade=1)]


@pytest.mark.parametrize("name", ["taishin-psets-ifc4.ifc", "taishin-psets-ifc4x3.ifc"])
def test_the_templates_are_valid_and_name_only_classes_of_their_schema(folder, name):
    file = ifcopenshell.open(folder / name)
    assert not faults(file)
    schema = ifcopenshell.schema_by_name(file.schema_identifier)
    templates = file.by_type("IfcPropertySetTemplate")
    assert [own.Name for own in templates] == list(SETS)
    assert all(
        schema.declaration_by_name(one) for own in templates for one in own.ApplicableEntity.split(",")
    )


def test_sets_that_an_editor_fills_in_from_the_templates_are_read(folder, tmp_path):
    library = ifcopenshell.open(folder / "taishin-psets-ifc4.ifc")
    templates = {own.Name: own for own in library.by_type("IfcPropertySetTemplate")}
    file = kit.build([*kit.frame([0, 6000], [0, 5000], [0, 3500]), kit.wall((300, 0), (5700, 0), 0, 2800)])
    texts = {property_name(key): "2-D13@150" if key == "stirrups" else "3-D22" for key in BAR_TEXTS["beam"]}
    for ifc_class, name, values in (
        ("IfcWall", "Taishin_Wall", {"Slit": ["two-sided"], "SlitWidth": 40}),
        ("IfcBeam", "Taishin_Bars", texts | {"CoverMm": 55}),
    ):
        made = ifcopenshell.api.pset.add_pset(file, file.by_type(ifc_class)[0], name)
        ifcopenshell.api.pset.edit_pset(file, made, properties=values, pset_template=templates[name])
    assert file.by_type("IfcPropertyEnumeratedValue")
    file.write(tmp_path / "a.ifc")
    building = read_building(tmp_path / "a.ifc")
    assert building.walls[0].slits.widths == (40, 40, 0, 0)
    assert [(str(own.top), own.cover) for own in building.beams if own.top] == [("3-D22", 55)]
    assert "bars_not_understood" not in [own.code for own in building.provenance.findings]


@pytest.mark.parametrize("name", ["Grade", "Colour"])
def test_the_writer_refuses_a_property_that_its_template_lacks_or_types_otherwise(name):
    file = model()
    with pytest.raises(ValueError, match=f"Taishin_Rating.{name} is not defined as IfcLabel"):
        SetWriter(file, "1").attach(file.by_guid(BUILDING), "Taishin_Rating", {name: label("x")})


def test_the_command_writes_them_in_either_language_and_keeps_a_users_edits(command, folder):
    assert command("templates").exit_code == command("templates").exit_code == 0
    assert command("templates", "--lang", "ja", "-o", "ja").exit_code == 0
    assert sorted(own.name for own in Path("ja").iterdir()) == sorted(own.name for own in folder.iterdir())
    assert "等級 2 以上" in ifctester.open("ja/taishin-grade-2.ids", validate=True).info["title"]
    (edited := Path("taishin-templates/taishin-model.ids")).write_text("mine", encoding="utf-8")
    refused = command("templates")
    assert (refused.exit_code, edited.read_text(encoding="utf-8")) == (2, "mine")
    assert "may hold your edits" in " ".join(refused.stderr.split())
