import io
from dataclasses import replace

import pytest
import system_kit
from history_kit import fallen, mixed, passing, sine
from pypdf import PdfReader

from taishin.analysis import HistoryOptions, Shaking, shake
from taishin.analysis.assessment import Finding
from taishin.reports.catalogue import catalogue
from taishin.reports.history import phrases
from taishin.reports.history.document import render_history
from taishin.reports.history.outcome import governing, verdict_of
from taishin.reports.history.words import INSTEAD

ONE_WAY = HistoryOptions(directions=(0.0,), step=0.02)
WEAK = {"variant": "very_rare", "motions": "sine 12 %", "low_s": 0.2, "high_s": 0.4}


def pages(history, language="en"):
    reader = PdfReader(io.BytesIO(render_history(history, language)))
    return ["".join(page.extract_text().replace("\u200b", "").split()) for page in reader.pages]


def missing(text, *wanted):
    return [own for own in wanted if "".join(own.split()) not in text]


@pytest.mark.parametrize(
    ("language", "wanted"),
    [
        (
            "en",
            [
                "Fail",
                "Provisional",
                "collapses in 1 run of 3",
                "Run 3: violent",
                "licensed engineer",
                "≤ 1/120",
            ],
        ),
        ("ja", ["不合格", "暫定評価", "1 ケースで倒壊", "ケース 3：violent", "建築士", "≤ 1/120"]),
    ],
)
def test_page_1_gives_the_whole_verdict(language, wanted):
    first, *rest = pages(mixed(), language)
    assert missing(first, *wanted, mixed().runs[2].governing.name) == []
    assert "result.json" not in "".join(rest)


def test_the_same_history_gives_the_same_bytes():
    assert render_history(passing()) == render_history(passing())


@pytest.mark.parametrize(
    ("severity", "wanted"),
    [("error", ["Inconclusive", "does not show it to be safe"]), ("warning", ["Partial check"])],
)
def test_page_1_says_that_the_motions_were_weak(severity, wanted):
    history = replace(passing(), findings=(Finding(code="weak_motions", severity=severity, values=WEAK),))
    assert missing(pages(history)[0], *wanted, "sine 12 %") == []


def test_an_unfinished_run_leaves_the_verdict_open_unless_another_fails():
    mild, _, violent = mixed().runs
    stopped = replace(mild, outcome="unfinished", passed=False)
    assert verdict_of(replace(passing(), runs=(mild, stopped), passed=False)) == "undecided"
    history = replace(mixed(), runs=(stopped, replace(violent, outcome="finished")))
    assert (verdict_of(history), governing(history)[1]) == ("fail", 2)


@pytest.mark.parametrize(
    ("value", "shown"),
    [(1 / 99.7, "1/99"), (1 / 100, "1/100"), (1 / 120, "1/120"), (0.1004, "1/9.9"), (0, "0")],
)
def test_a_drift_is_rounded_up(value, shown):
    assert phrases.drift(value) == shown


def test_names_that_hold_markup_stay_plain_text():
    name, history = "#panic() *a* $b$ <c>", passing()
    runs = tuple(
        replace(run, motion=name, checks=tuple(replace(own, name=name[::-1]) for own in run.checks))
        for run in history.runs
    )
    assert missing(pages(replace(history, runs=runs))[0], name, name[::-1]) == []


def test_page_1_keeps_the_worst_of_many_runs_on_many_storeys():
    history = mixed()
    runs = [replace(history.runs[n % 2], motion=f"m{n // 4}") for n in range(29)] + [history.runs[2]]
    storeys = tuple(replace(history.building.storeys[0], name=f"L{n}") for n in range(1, 34))
    first, *rest = pages(
        replace(
            history,
            building=replace(history.building, storeys=storeys),
            runs=tuple(replace(run, storeys=run.storeys[:1] * 33) for run in runs),
        )
    )
    assert missing(first, "The 24 worst of the 30 runs", "30 violent", "This is screening") == []
    assert missing("".join(rest), "L33", "29 m7") == []


def test_an_isolated_building_has_its_displacement_and_its_loop():
    text = "".join(pages(shake(system_kit.isolated(1), [Shaking(sine(2))], history=ONE_WAY)))
    assert missing(text, "The isolated layer", "Loop of run 1", "on a fixed base") == []


def test_a_core_that_fails_governs_though_every_run_passes():
    history = shake(system_kit.with_cores(1), [Shaking(sine(0.5))], history=ONE_WAY)
    core = history.cores[0]
    checks = tuple(replace(own, passed=own.criterion != "bar_buckling") for own in core.checks)
    first, *rest = pages(replace(history, passed=False, cores=(replace(core, checks=checks, passed=False),)))
    assert missing(first, "Fail", "has a core wall that fails", "bars buckle", core.name) == []
    assert missing("".join(rest), "Core walls", "worst of the very rare runs") == []


def test_each_reworded_entry_stands_in_for_one_of_the_rating():
    entries = catalogue("en").entries
    own = {key.removeprefix(INSTEAD) for key in entries if key.startswith(INSTEAD)}
    assert own - set(entries) == {"report.basis.damping", "report.basis.periods"}


def test_a_building_that_falls_under_its_own_weight_is_shown_with_no_peaks():
    text = "".join(pages(fallen()))
    assert not missing(text, "does not carry its own weight", "It gives way before the shaking begins")
    assert "≥0" not in text and missing(text, catalogue("en")("history.envelopes.title"))
