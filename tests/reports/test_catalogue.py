import re
import tomllib
from collections import Counter
from importlib.resources import files
from string import Formatter
from typing import get_args

import pytest

from taishin.analysis.assessment import Cause, HingeState, Role, Severity, Source
from taishin.reports.catalogue import Language, catalogue
from taishin.reports.fonts import needs_stand_ins

ENGLISH, JAPANESE = catalogue("en").entries, catalogue("ja").entries


def fields(entry):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(entry) if name and "|" not in name}


def test_both_languages_have_the_same_keys():
    assert set(ENGLISH) == set(JAPANESE)


def test_both_languages_fill_in_the_same_fields_in_the_same_format():
    assert [key for key in ENGLISH if fields(ENGLISH[key]) != fields(JAPANESE[key])] == []


@pytest.mark.parametrize(
    ("table", "values"),
    [("cause", Cause), ("severity", Severity), ("role", Role), ("source", Source), ("state", HingeState)],
)
def test_every_value_of_the_result_has_words(table, values):
    assert {key for key in ENGLISH if key.startswith(f"{table}.")} == {
        f"{table}.{v}" for v in get_args(values)
    }


def test_every_finding_has_a_title_a_message_and_advice():
    codes = {key.split(".")[1] for key in ENGLISH if key.startswith("finding.")}
    assert {f"finding.{code}.{part}" for code in codes for part in ("title", "message", "advice")} <= set(
        ENGLISH
    )


def test_titles_and_advice_have_no_fields_since_findings_of_one_kind_share_them():
    shared = [key for key in ENGLISH if key.startswith("finding.") and not key.endswith(".message")]
    assert [key for key in shared if fields(ENGLISH[key])] == []


@pytest.mark.parametrize("language", get_args(Language))
def test_the_fonts_have_every_character_of_the_catalogue(language):
    assert [key for key, entry in catalogue(language).entries.items() if needs_stand_ins(entry)] == []


@pytest.mark.parametrize("language", get_args(Language))
def test_no_file_of_a_catalogue_hides_an_entry_of_another(language):
    def keys(table, prefix=""):
        for key, value in table.items():
            yield from keys(value, f"{prefix}{key}.") if isinstance(value, dict) else [prefix + key]

    folder = files("taishin.reports") / "words" / language
    tables = [tomllib.loads(file.read_text(encoding="utf-8")) for file in folder.iterdir()]
    counts = Counter(key for table in tables for key in keys(table))
    assert [key for key, count in counts.items() if count > 1] == []


@pytest.mark.parametrize(
    ("count", "words"),
    [
        (1, "1 element has a property about bars that cannot be read. It was not used."),
        (2, "2 elements have a property about bars that cannot be read. It was not used."),
    ],
)
def test_english_agrees_with_its_count(count, words):
    (key,) = (key for key, entry in ENGLISH.items() if "a property about bars" in entry)
    assert catalogue("en")(key, count=count) == words


def test_no_entry_leaves_its_plural_to_the_reader_or_picks_without_a_count():
    assert [key for key, entry in ENGLISH.items() if re.search(r"[a-z]\(e?s\)", entry)] == []
    picking = [key for key, entry in ENGLISH.items() if re.search(r"\{[^{}]*\|", entry)]
    assert picking and [key for key in picking if ("count", "") not in fields(ENGLISH[key])] == []


def test_a_name_with_a_bar_in_braces_stays_as_it_is():
    assert "{a|b}" in catalogue("en")("finding.schedule_unmatched.message", count=1, marks="{a|b}")


def test_japanese_has_one_word_for_a_schedule():
    assert [key for key, entry in JAPANESE.items() if "部材リスト" in entry] == []
