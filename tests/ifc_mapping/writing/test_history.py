from dataclasses import replace

import ifcopenshell
import pytest
from history_kit import fallen, frame, mixed
from ifc_kit.bare import (
    BEAM,
    BUILDING,
    COLUMN,
    FEET_AND_KIPS,
    SCHEMAS,
    STOREY,
    WALL,
    entity_of,
    faults,
    model,
    records,
    sets,
)
from system_kit import rated

from taishin.analysis.history.record import ElementPeak
from taishin.ifc_mapping.elements.properties import Properties
from taishin.ifc_mapping.writing import history_ifc, rated_ifc
from taishin.ifc_mapping.writing.history import SETS


@pytest.fixture(scope="module")
def history():
    """A real one, changed to speak of the model in figures easy to recognise."""
    real = mixed()
    rare, *others = real.runs
    envelope = replace(rare.storeys[0], shear_kn=44.4822, displacement_m=0.03048, acceleration_ms2=4.903325)
    lower, upper = real.building.storeys
    return replace(
        real,
        taishin_version="1.2",
        building=replace(real.building, storeys=(replace(lower, guid=STOREY), upper)),
        runs=(replace(rare, storeys=(envelope, rare.storeys[1])), *others),
        peaks=(
            ElementPeak(guid=COLUMN, ductility=2.5, use=0.4),
            ElementPeak(guid=COLUMN, ductility=1.0, use=0.7),
            ElementPeak(guid=BEAM, ductility=None, use=None, displacement_mm=304.8),
        ),
    )


def opened(text):
    return ifcopenshell.file.from_string(text.decode("ascii"))


@pytest.mark.parametrize("schema", SCHEMAS)
def test_the_file_keeps_all_it_had_and_gains_no_fault(history, schema):
    original, after = model(schema), opened(history_ifc(model(schema), history, False))
    assert records(original) < records(after)
    assert faults(after) == faults(original, rules=False)
    assert [list(sets(after, guid)) for guid in (BUILDING, STOREY, COLUMN, WALL)] == [
        *([own] for own in SETS),
        [],
    ]


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_second_history_replaces_the_first(history, schema):
    later = replace(history, runs=history.runs[:1], peaks=history.peaks[:1])
    again = history_ifc(opened(history_ifc(model(schema), history, False)), later, True)
    assert again == history_ifc(model(schema), later, True)


def test_values_are_the_worst_and_in_the_files_units(history):
    file = opened(history_ifc(model(units=FEET_AND_KIPS), history, False))
    building, storey, column, damper = (
        next(iter(sets(file, guid).values())) for guid in (BUILDING, STOREY, COLUMN, BEAM)
    )
    assert [building[key] for key in ("Passed", "RunCount", "CollapseCount", "GoverningMotion")] == [
        False,
        3,
        1,
        "violent",
    ]
    assert [storey[f"Rare{key}"] for key in ("Shear", "Displacement", "AccelerationRatio")] == pytest.approx(
        [10, 0.1, 0.5]
    )
    assert storey["VeryRareResidualDrift"] is None  # It collapsed.
    assert (column["Ductility"], column["SafetyUse"], damper["Displacement"]) == (2.5, 0.7, pytest.approx(1))
    assert entity_of(file, STOREY, SETS[1], "RareShear").NominalValue.is_a("IfcForceMeasure")


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_history_keeps_the_rating_and_a_later_rating_marks_the_history(history, schema):
    def carried_over(file):
        return [
            sets(file, guid)[name]["CarriedOver"]
            for guid, name in zip((BUILDING, STOREY, COLUMN), SETS, strict=True)
        ]

    first = opened(rated_ifc(model(schema), rated(frame)))
    before, both = records(first), opened(history_ifc(first, history, False))
    assert (before < records(both), carried_over(both)) == (True, [False] * 3)
    again = opened(rated_ifc(both, rated(frame)))
    assert carried_over(again) == [True] * 3
    assert faults(again, rules=False) == faults(model(schema), rules=False)
    assert carried_over(opened(history_ifc(again, history, False))) == [False] * 3


@pytest.mark.parametrize(("name", "is_read"), [*((own, False) for own in SETS), ("Mine", True)])
def test_the_reader_passes_over_our_sets(name, is_read):
    file = model()
    column, mark = (
        file.by_guid(COLUMN),
        file.createIfcPropertySingleValue("Mark", None, file.createIfcLabel("C9")),
    )
    found = file.createIfcPropertySet("1" * 22, None, name, None, [mark])
    file.createIfcRelDefinesByProperties("2" * 22, None, None, None, [column], found)
    assert bool(Properties(file).named(column, "mark")) == is_read


def test_a_building_that_fell_under_its_own_weight_shows_no_good_figure():
    real = fallen()
    lower, upper = real.building.storeys
    fell = replace(real, building=replace(real.building, storeys=(replace(lower, guid=STOREY), upper)))
    file = opened(history_ifc(model(), fell, True))
    building, storey = (next(iter(sets(file, guid).values())) for guid in (BUILDING, STOREY))
    assert not building["Passed"] and building["GoverningUse"] > 1
    for own in (building, storey):
        known = {name: value for name, value in own.items() if "VeryRare" in name and value is not None}
        assert known == {"VeryRareDrift": 0.1}
