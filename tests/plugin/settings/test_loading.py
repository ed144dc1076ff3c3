import re
from pathlib import Path

import pytest

from taishin import InputError, Settings
from taishin.analysis import Options, Site
from taishin.settings import load_settings

MANUAL = Path(__file__).parents[3] / "docs" / "settings.md"

JAPANESE = '# 表紙の設定\n[site]\nzone = 0.9\n\n[[columns]]\nmatch = "柱ソ*"\nbars = "１６－Ｄ２５"\n'


@pytest.fixture
def load(tmp_path):
    def load(content):
        path = tmp_path / "my.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_settings(path)

    return load


def test_an_empty_file_gives_the_defaults_of_the_core(load):
    settings = load("")
    assert (settings.as_site(), settings.as_options()) == (Site(), Options())


@pytest.mark.parametrize(
    ("site", "allowed"),
    [
        ("", 5),
        ('prefecture = "Hokkaidō"', 2),
        ('prefecture = "秋田"', 2),
        ('prefecture = "Tokyo-to"', 5),
        ('prefecture = "iwate", airtightness = 3', 3),
    ],
)
def test_the_climate_is_given_by_its_value_or_by_its_prefecture(load, site, allowed):
    assert load(f"site = {{{site}}}").as_site().airtightness == allowed


def test_a_misspelt_prefecture_is_refused_with_the_nearest(load):
    with pytest.raises(InputError, match='did you mean "Aomori"'):
        load('site.prefecture = "Aomri"')


def test_site_and_options_reach_the_core(load):
    settings = load(
        "site = {zone = 0.8, soil = 3}\nbuilding.year = 1975\n[analysis]\ndirections = [45, -90]\n"
        'p_delta = false\ndrift_caps = false\nslab_flanges = false\npattern = "ai"\nstep = 0.0002'
    )
    assert settings.as_site() == Site(0.8, 3)
    assert settings.as_options() == Options((45.0, -90.0), False, False, False, "ai", 0.0002, year=1975)


def test_the_manual_names_every_key_and_its_examples_load(load):
    manual = MANUAL.read_text(encoding="utf-8")
    tables = Settings.model_json_schema()["$defs"].values()
    assert [key for table in tables for key in table["properties"] if f"`{key}`" not in manual] == []
    examples = re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)
    assert examples
    assert all(load(example) != Settings() for example in examples)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932"]
)
def test_however_an_editor_saves_the_file_it_means_the_same(load, encoding, line_end):
    expected = Settings(site={"zone": 0.9}, columns=[{"match": "柱ソ*", "bars": "１６－Ｄ２５"}])
    assert load(JAPANESE.replace("\n", line_end).encode(encoding)) == expected


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("[sight]", 'unknown key "sight". Did you mean "site"?'),
        ("[Site]", 'Did you mean "site"?'),
        ("[[column]]", 'Did you mean "columns"?'),
        ("[site]\nzon = 1", '[site] unknown key "zon". Did you mean "zone"?'),
        ("[concrete]\nfc = 24", 'Did you mean "fc_mpa"?'),
        (
            "[[beams]]\n[[beams]]\nstirups = 'D10@100'",
            'entry 2, unknown key "stirups". Did you mean "stirrups"?',
        ),
        ("zone = 1", "It belongs under [site]"),
        ("[site]\nqqq = 1", "The keys here are zone, soil, airtightness"),
        ("[columns]\nbars = '8-D25'", "under the heading [[columns]]"),
        ("[[site]]\nzone = 1", "under the heading [site]"),
        ("[concrete]\nfc_mpa = 24000", "fc_mpa = 24000: it must be from 5 to 130 MPa"),
        ("[concrete]\nfc_mpa = 180", "fc_mpa = 180"),
        ("[concrete]\nfc_mpa = nan", "fc_mpa = NaN"),
        ("[concrete]\nfc_mpa = '24'", "it must be a number"),
        ("[concrete]\nmaterials = 'Iron'", "it must be a list"),
        ("[loads]\nlive_kpa = inf", "live_kpa = Infinity"),
        ("[loads]\nlive_kpa = 600", "from 0 to 50 kPa"),
        ("[loads]\nfinishes_kpa = -1", "finishes_kpa = -1"),
        ("[loads]\nlive_kpa = 2\nframe_live_kpa = 1", "must not be more than frame_live_kpa"),
        ("[site]\nzone = true", "zone = true: it must be a number"),
        ("[site]\nzone = 0", "zone = 0"),
        ("[site]\nsoil = true", "soil = true"),
        ("[site]\nsoil = 4", "soil = 4: it must be 1, 2 or 3"),
        ("[building]\nyear = 56", "year = 56"),
        ("[building]\nyear = 1981-06-01", "a whole number"),
        ("[building]\nuse = 'school'", "'classroom'"),
        ("[model]\nlength_unit = 'yd'", "'ft'"),
        ("[analysis]\ndirections = []", "directions = []: it must hold at least one"),
        ("[analysis]\ndirections = [0, 360]", "twice"),
        ("[analysis]\ndirections = [0, nan]", "directions = NaN"),
        ("[analysis]\np_delta = 1", "true or false"),
        ("[analysis]\nstep = 0", "step = 0"),
        ("[[columns]]\nbars = '3-D25'", 'bars = "3-D25": there must be at least 4'),
        ("[[columns]]\nfy_mpa = 60", "fy_mpa = 60"),
        ("[[columns]]\nmatch = ' '", "must not be empty"),
        ("[[beams]]\ntop = '1-D25'", "at least 2"),
        ("[[walls]]\nbars = 'plenty'", "D13@200 double"),
        ("[site]\nzone = 1,0", "zone = 1,0"),
        ("[site]\n[site]", "double brackets"),
        ("[building]\nuse = “office”", "straight quotes"),
        ("[site", "not valid TOML"),
        ("[[beams]]\nmatch = '大梁*'".encode("gbk"), "Save the settings file as UTF-8"),
        (b"\x81\x00\xff\xfe\x81", "Save the settings file as UTF-8"),
    ],
)
def test_bad_settings_are_refused_with_the_file_the_key_and_the_cause(load, content, words):
    with pytest.raises(InputError, match=r"my\.toml") as refusal:
        load(content)
    assert words in str(refusal.value)


def test_a_choice_may_be_in_any_case_or_width(load):
    settings = load("building.use = 'Ｏｆｆｉｃｅ'\nanalysis.pattern = 'Ai'\nmodel.length_unit = 'MM'")
    assert (settings.building.use, settings.analysis.pattern, settings.model.length_unit) == (
        "office",
        "ai",
        "mm",
    )


def test_all_faults_are_told_at_once(load):
    with pytest.raises(InputError, match=r"(?s)zone = 9.*fc_mpa = 0"):
        load("site.zone = 9\nconcrete.fc_mpa = 0")


@pytest.mark.parametrize(("name", "cause"), [("none.toml", "does not exist"), (".", "is a folder")])
def test_a_path_that_is_no_file_is_refused(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        load_settings(tmp_path / name)
