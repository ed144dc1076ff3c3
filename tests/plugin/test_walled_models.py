"""From an IFC file with walls to its rating and its outputs."""

import json

import ifc_kit as kit
import ifcopenshell
import ifcopenshell.util.element
import pytest
from pypdf import PdfReader
from pytest import approx

import taishin

ALONG_X = {"analysis": {"directions": [0]}}
WINDOWS = [(600, 900, 1600, 1200), (3200, 900, 1600, 1200)]
SLIT = {"Taishin_Wall": {"Slit": "three-sided", "SlitWidth": ("IfcLengthMeasure", 30.0)}}


def building(gap=0, thin=(), shear_walls=False, **more):
    """Two storeys of two bays, with window walls along both long sides."""
    elements = kit.frame([0, 6000, 12000], [0, 6000], [0, 3500, 7000])
    windows = [(start - gap, sill - gap, width, height) for start, sill, width, height in WINDOWS]
    for z in (0, 3500):
        for x, y in ((0, 0), (6000, 0), (0, 6000), (6000, 6000)):
            start, end = (x + 300 + gap, y), (x + 5700 - gap, y)
            elements.append(kit.wall(start, end, z + gap, z + 2800, openings=[*windows, *thin], **more))
        elements += [kit.wall((x, 300), (x, 5700), z, z + 2800, name="EW") for x in (0, 12000) if shear_walls]
    return elements


def assess(folder, elements, settings=ALONG_X, **options):
    return taishin.assess(kit.write(folder / "model.ifc", elements, **options), taishin.Settings(**settings))


def figures(result):
    rating = result.rating
    return [rating.damage, rating.function, rating.safety, rating.strength_ratio, *result.periods_s[:2]]


def test_a_slit_gives_one_rating_however_it_is_told(tmp_path):
    thin = [(0, 0, 30, 2800), (5370, 0, 30, 2800), (0, 0, 5400, 30)]
    by_settings = {**ALONG_X, "walls": [{"match": "W", "slit": "three-sided", "slit_mm": 30}]}
    results = [
        assess(tmp_path, own) for own in (building(gap=30), building(thin=thin), building(properties=SLIT))
    ]
    results.append(assess(tmp_path, building(), by_settings))
    assert [{wall.slit_evidence for wall in result.walls} for result in results] == [
        {"gap"},
        {"opening"},
        {"property"},
        {"settings"},
    ]
    for result in results:
        assert figures(result) == approx(figures(results[0]), rel=0.04)
        assert {element.role for element in result.elements if element.ifc_class == "IfcWall"} == {
            "slit_wall"
        }


def test_a_walled_building_gives_one_rating_however_its_file_is_written(tmp_path):
    plain = assess(tmp_path, building(shear_walls=True), {})
    far = {"turn": 27.3, "origin": (512_345_678, 4_123_456_789, 87_650), "shuffle": 1}
    other = assess(tmp_path, building(shear_walls=True), {}, schema="IFC2X3", unit="ft", form="brep", **far)
    assert figures(other) == approx(figures(plain), rel=0.02)


def test_the_settings_make_a_rating_with_walls_final(tmp_path):
    members = {"fy_mpa": 345, "hoop_fy_mpa": 295}
    given = {
        **ALONG_X,
        "site": {"prefecture": "北海道", "flow_coefficient": 0.3},
        "concrete": {"fc_mpa": 27},
        "columns": [{"bars": "12-D25", "hoops": "4-D13@100", **members}],
        "beams": [{"top": "4-D25", "bottom": "4-D25", "stirrups": "2-D13@100", **members}],
        "walls": [
            {"bars": "D13@200 double", "slit": "none", "floor_area_m2": 40},
            {"match": "none such", "fy_mpa": 345},
        ],
    }
    result = assess(tmp_path, building(material=None), given)
    assert not result.rating.provisional
    assert {(w.role, w.bars, w.fc_mpa, w.slit_source) for w in result.walls} == {
        ("secondary_wall", "D13@200 double", 27, "settings")
    }
    assert result.walls[0].leakage.allowed_area_cm2 == approx(2 * 40 / 0.3, abs=0.01)
    assert [f.values["match"] for f in result.findings if f.code == "setting_unmatched"] == ["none such"]


def test_bars_that_no_wall_could_hold_are_refused(tmp_path):
    with pytest.raises(taishin.InputError, match='bars = D32@100 double does not fit "W"'):
        assess(tmp_path, building(), {"walls": [{"bars": "D32@100 double"}]})


@pytest.mark.parametrize(("language", "heading"), [("en", "Leakage of outside walls"), ("ja", "外壁の漏気")])
def test_the_outputs_tell_of_the_walls_and_a_rated_file_rates_the_same(tmp_path, command, language, heading):
    model = kit.write(tmp_path / "walled.ifc", building(gap=30, shear_walls=True), unit="m")
    assert command("assess", model, "-o", "out", "--lang", language).exit_code == 0
    result = taishin.load_result("out/result.json")
    assert heading.replace(" ", "") in "".join(
        "".join(page.extract_text().split()) for page in PdfReader("out/report.pdf").pages
    )
    rated = ifcopenshell.open("out/walled.rated.ifc")
    sets = {
        wall.Name: ifcopenshell.util.element.get_pset(wall, "Taishin_Member")
        for wall in rated.by_type("IfcWall")
    }
    slit, solid = sets["W"], sets["EW"]
    assert (slit["Role"], slit["Slit"], solid["Role"], solid["Slit"]) == (
        "slit_wall",
        "three-sided",
        "shear_wall",
        "none",
    )
    assert (slit["SlitWidth"], slit["DriftAtContact"]) == approx((0.03, 30 / 2770), rel=0.001)
    assert solid["DriftAtContact"] is None and 0 <= solid["CrackWidth"] < 0.01 and "SafetyUse" in solid
    building_set = ifcopenshell.util.element.get_pset(rated.by_type("IfcBuilding")[0], "Taishin_Rating")
    assert building_set["FunctionMultiplier"] == approx(result.rating.function, abs=0.001)
    if language == "en":
        assert command("assess", "out/walled.rated.ifc", "-o", "again").exit_code == 0
        first, second = (
            json.loads((tmp_path / own / "result.json").read_bytes()) for own in ("out", "again")
        )
        assert (second["rating"], second["walls"]) == (first["rating"], first["walls"])
        assert (tmp_path / "again/walled.rated.rated.ifc").stat().st_size == (
            tmp_path / "out/walled.rated.ifc"
        ).stat().st_size
