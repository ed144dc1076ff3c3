"""The written file holds the user's whole model, is valid, and rates as its plan did."""

import ifcopenshell
import ifcopenshell.validate
import pytest
from ifc_kit import frame, wall, write
from ifcopenshell.util.element import get_container, get_material, get_pset

import taishin
from taishin.analysis.progress import silent
from taishin.ifc_mapping.writing.definitions import SETS
from taishin.retrofitting.workflow import model_of, plan_model

COMMON = {
    "building": {"year": 1968},
    "concrete": {"fc_mpa": 18},
    "analysis": {"directions": [0], "rank_unknowns": False},
    "walls": [{"match": "*", "bars": "R9@200 single", "slit": "none"}],
}
MEASURES = [
    {"kind": "slit", "match": "Spandrel"},
    {"kind": "brace", "under": "Front", "section": "H-250x250x9x14"},
    {"kind": "wall", "under": "Back", "storey": 1, "thickness_mm": 150, "opening_mm": [1000, 2000]},
    {"kind": "jacket", "under": "Back", "storey": 1, "thickness_mm": 9},
]


def old_model(path, **options):
    """Its columns run through both storeys, and an infill stands where the new wall goes."""
    elements = frame([0, 5000, 10_000], [0, 6000], [0, 3500, 7000], cut="faces")
    for own in (own for own in elements if own.ifc_class == "IfcBeam"):
        (x, y, _), way = own.bodies[0].origin, own.bodies[0].axes[2]
        own.name = ("Front" if y < 3000 else "Back") if x < 2500 and abs(way[0]) > 0.9 else own.name
    elements.append(wall((5300, 0), (9700, 0), 0, 1700, 150, name="Spandrel"))
    elements.append(wall((300, 6000), (4700, 6000), 0, 2800, 150, name="Infill", material="Brick"))
    return write(path, elements, **options)


def retrofitted(source, settings):
    planned = plan_model(source, settings, None, "en", silent).writing(None)
    path = source.with_suffix(".retrofit.ifc")
    path.write_bytes(model_of(planned))
    return planned.retrofit.chosen, path


FORMS = [
    {},
    {"schema": "IFC2X3", "unit": "ft", "form": "brep", "turn": 25, "origin": (3e8, -2e8, 5e4)},
    {"schema": "IFC4X3", "unit": "m"},
]


@pytest.fixture(scope="module", params=FORMS, ids=["IFC4", "IFC2X3", "IFC4X3"])
def written(request, tmp_path_factory):
    source = old_model(tmp_path_factory.mktemp("retrofit") / "old.ifc", **request.param)
    settings = taishin.Settings(**COMMON, measures=MEASURES)
    return source, settings, *retrofitted(source, settings)


def test_every_original_entity_is_kept_and_the_file_is_as_valid_as_it_was(written):
    source, _, _, path = written
    before, after = ifcopenshell.open(source), ifcopenshell.open(path)
    assert after.schema == before.schema and all(str(after.by_id(own.id())) == str(own) for own in before)
    faults = [ifcopenshell.validate.json_logger() for _ in range(2)]
    for file, logger in zip((before, after), faults, strict=True):
        ifcopenshell.validate.validate(file, logger)
    assert len(faults[1].statements) == len(faults[0].statements)
    assert len({own.GlobalId for own in after.by_type("IfcRoot")}) == len(after.by_type("IfcRoot"))


def test_each_measure_is_an_element_with_a_status_a_material_and_a_place(written):
    _, _, plan, path = written
    file = ifcopenshell.open(path)
    classes = {"wall": "IfcWall", "brace": "IfcMember", "slit": "IfcOpeningElement", "jacket": "IfcPlate"}
    assert {own.kind for own in plan.works[0].measures} == set(classes)
    for measure in plan.works[0].measures:
        for element in map(file.by_guid, measure.guids):
            assert (element.is_a(), get_pset(element, "Taishin_Measure", "Status")) == (
                classes[measure.kind],
                "NEW",
            )
            assert measure.kind == "slit" or (get_material(element) and get_container(element))
        for host in map(file.by_guid, measure.host_guids if measure.kind != "jacket" else ()):
            assert host.HasOpenings


def test_it_rates_afresh_as_its_plan_did_with_its_bars_still_assumed(written):
    _, settings, plan, path = written
    again, planned = taishin.assess(path, settings), plan.assessment
    assert again.rating.provisional and {own.bars_source for own in again.members if own.role != "wall"} == {
        "assumed"
    }
    for name in ("damage", "safety"):
        assert getattr(again.rating, name) == pytest.approx(getattr(planned.rating, name), rel=0.02)
        assert getattr(again.rating.range, name) == pytest.approx(
            getattr(planned.rating.range, name), rel=0.02
        )
    assert (len(again.braces), len(again.jackets), again.added_walls) == (4, 2, planned.added_walls)
    listed, read = (
        {(e.guid, e.ifc_class, e.name, e.role) for e in own.elements if e.role != "ignored"}
        for own in (planned, again)
    )
    assert listed == read


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    source = old_model(tmp_path_factory.mktemp("retrofit") / "old.ifc")
    return source, *retrofitted(source, taishin.Settings(**COMMON, measures=MEASURES))


def test_the_templates_have_the_properties_of_a_retrofit(plain):
    sets = ifcopenshell.open(plain[2]).by_type("IfcPropertySet")

    def written(name):
        properties = (one for own in sets if own.Name == name for one in own.HasProperties)
        return {(own.Name.split()[0], own.NominalValue.is_a()) for own in properties}

    def defined(name):
        return {(title, own.ifc_type) for title, own in SETS[name].properties.items()}

    assert written("Taishin_Measure") == defined("Taishin_Measure")
    assert {("Hoops", "IfcLabel")} <= written("Taishin_AssumedBars") <= defined("Taishin_AssumedBars")


def test_the_finding_of_uplift_counts_the_pull_of_braces_as_the_table_of_foundations_does(tmp_path):
    source = write(tmp_path / "old.ifc", frame([0, 5000], [0, 6000], [0, 3500, 7000], cut="faces"))
    braces = [{"kind": "brace", "between_m": [[0, y], [5, y]], "section": "H-250x250x9x14"} for y in (0, 6)]
    plan, _ = retrofitted(source, taishin.Settings(**COMMON, measures=braces))
    (finding,) = (own for own in plan.assessment.findings if own.code == "uplift")
    most = max(own.uplift_kn[1] for own in plan.works[0].supports)
    # The table is from the pushes of the search, and the finding from those that confirm the plan.
    assert finding.values["force_kn"] == pytest.approx(most, rel=0.01)


def test_the_stored_bars_hold_though_the_rules_of_design_change(plain):
    _, plan, path = plain
    later = taishin.assess(path, taishin.Settings(**COMMON | {"building": {"year": 2020}}))
    assert [(own.bars, own.hoops) for own in later.members] == [
        (own.bars, own.hoops) for own in plan.assessment.members
    ]


def test_a_second_retrofit_adds_only_what_is_new(plain):
    _, _, path = plain
    more = [*MEASURES, {"kind": "jacket", "at_m": [10, 6], "storey": 1}]
    plan, twice = retrofitted(path, taishin.Settings(**COMMON, measures=more))
    assert [own.mark for own in plan.works[0].measures] == ["RJ3"]
    old, new = (len(ifcopenshell.open(own).by_type("IfcElement")) for own in (path, twice))
    assert new == old + 1


def test_a_measure_that_makes_no_sense_is_an_error_and_counts_for_nothing(plain, tmp_path):
    (tmp_path / "edited.ifc").write_text(plain[2].read_text("ascii").replace("H-250x250x9x14", "?"), "ascii")
    result = taishin.assess(tmp_path / "edited.ifc", taishin.Settings(**COMMON))
    assert not result.braces and ("measure_unread", "error") in {
        (own.code, own.severity) for own in result.findings
    }


def test_a_comparison_lists_the_measures_as_changes(plain):
    source, plan, path = plain
    settings = taishin.Settings(**COMMON)
    guids = {
        guid
        for own in plan.works[0].measures
        for guid in (own.host_guids if own.kind == "slit" else own.guids)
    }
    for pair, kind in (((source, path), "added"), ((path, source), "removed")):
        changes = {own.guid: own.kind for own in taishin.compare(*pair, settings, blame=False).changes}
        assert {changes.get(own.guid) for own in (*plan.assessment.braces, *plan.assessment.added_walls)} == {
            kind
        }
        jacketed = {guid for own in plan.works[0].measures if own.kind == "jacket" for guid in own.host_guids}
        assert guids - {own.guid for own in plan.assessment.jackets} | jacketed <= changes.keys()
