import hashlib
import subprocess
import sys

import pytest

import taishin


def test_every_public_name_loads():
    assert [getattr(taishin, name).__name__ for name in taishin.__all__] == taishin.__all__
    assert not hasattr(taishin, "no_such_thing")


@pytest.mark.parametrize(
    ("module", "unwanted"),
    [
        ("taishin.cli", {"numpy", "pydantic", "ifcopenshell"}),
        ("taishin.cli.commands", {"numba", "scipy", "matplotlib", "ifcopenshell"}),
        ("taishin.analysis", {"pydantic", "ifcopenshell"}),
    ],
)
def test_heavy_libraries_wait_until_they_are_needed(module, unwanted):
    script = f"import sys, {module}; print(*sys.modules)"
    loaded = (
        subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
        .stdout.decode()
        .split()
    )
    assert module in loaded
    assert unwanted.isdisjoint(loaded)


def test_a_result_says_what_made_it_and_is_in_words(shed, shed_result):
    assert isinstance(shed_result, taishin.Assessment)
    assert shed_result.taishin_version == taishin.__version__
    assert shed_result.source.sha256 == hashlib.sha256(shed.read_bytes()).hexdigest()
    assert "Soil: class 2, ordinary ground." in [assumption.message for assumption in shed_result.assumptions]


def test_assess_takes_text_paths_and_settings_objects_and_writes_nothing(shed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    settings = taishin.Settings(site={"zone": 0.8}, analysis={"directions": [90]})
    result = taishin.assess(str(shed), settings)
    assert (result.basis.zone, [case.direction_deg for case in result.cases]) == (0.8, [90])
    assert list(tmp_path.iterdir()) == []
    assert sorted(path.name for path in shed.parent.iterdir()) == ["shed.ifc", "shed.toml"]


def test_floor_loads_of_the_settings_add_their_weight(shed, shed_result):
    heavier = taishin.assess(shed, taishin.Settings(loads={"finishes_kpa": 3.5}))
    # 2 kPa more on a slab of 5.45 × 4.45 m.
    assert heavier.building.weight_kn - shed_result.building.weight_kn == pytest.approx(48.5, rel=0.03)


def test_the_length_unit_setting_reaches_the_reader(shed, tmp_path):
    unitless = tmp_path / "unitless.ifc"
    unitless.write_bytes(shed.read_bytes().replace(b".LENGTHUNIT.,.MILLI.,.METRE.", b".MASSUNIT.,$,.GRAM."))
    with pytest.raises(taishin.InputError, match="length_unit"):
        taishin.assess(unitless)
    result = taishin.assess(unitless, taishin.Settings(model={"length_unit": "mm"}))
    assert result.building.height_m == pytest.approx(3.5)


@pytest.mark.parametrize("name", ["assess", "history", "retrofit", "compare"])
def test_a_wrong_language_or_a_dict_of_settings_is_refused_before_any_work(name):
    call, paths = getattr(taishin, name), ["none.ifc"] * (2 if name == "compare" else 1)
    with pytest.raises(taishin.InputError, match='no language "jp"'):
        call(*paths, language="jp")
    with pytest.raises(TypeError, match=r"taishin\.Settings\(\*\*tables\)"):
        call(*paths, {"site": {"soil": 3}})
