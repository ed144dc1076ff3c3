import io
import json
import os
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import ifcopenshell
import pytest
from history_kit import frame, sine, write_motion
from ifcopenshell.util.element import get_pset

import taishin
from taishin.analysis import Rectangle
from taishin.analysis.solver.newmark import Newmark
from taishin.cli.progress import shown_progress
from taishin.ifc_mapping.writing import building_ifc
from taishin.ifc_mapping.writing.draft import EAST, UP, Draft, Thing
from taishin.reports.catalogue import catalogue

OUTPUTS = ["frame.history.ifc", "history.json", "history.pdf"]
QUICK = "[history]\ndirections = [0]\nstep_s = 0.02\n"
PEAKS = {  # As listed with the files.
    "RSN6_IMPVALL.I_I-ELC180.AT2": 2.754,
    "RSN15_KERN_TAF111.AT2": 1.768,
    "NIS090.AT2": 4.930,
    "AOM0081801241951.NS": 0.362,
    "JMA_Q4149CF2.csv": 3.270,
    "elcentro_chopra.csv": 3.127,
}


@pytest.fixture
def history(command):
    """The command, on a frame of two storeys beside a motion of 0.05 g and one of 3 g."""
    Path("frame.ifc").write_bytes(building_ifc(replace(frame(), name="Frame")))
    Path("quick.toml").write_text(QUICK, encoding="utf-8")
    write_motion(Path("mild.csv"), sine(0.5))
    write_motion(Path("violent.csv"), sine(30))
    return lambda *more, model="frame.ifc": command("history", model, "-c", "quick.toml", "-o", "out", *more)


def names():
    return sorted(path.name for path in Path("out").iterdir())


def runs():
    return json.loads(Path("out/history.json").read_bytes())["runs"]


def words(text):
    return " ".join(text.replace("│", " ").split())


def test_a_collapse_is_reported_and_the_other_run_goes_on(history):
    run = history("--motion", "violent.csv", "--motion", "mild.csv")
    assert (run.exit_code, names()) == (0, OUTPUTS)
    assert [(own["motion"], own["outcome"], own["passed"], own["pga_ms2"]) for own in runs()] == [
        ("violent.csv", "collapse", False, pytest.approx(30)),
        ("mild.csv", "finished", True, pytest.approx(0.5)),
    ]
    assert {"direction_deg", "max_drift", "max_roof_displacement_m"} < set(runs()[0])
    assert all(
        own in words(run.stdout) for own in ("Fail (provisional)", "collapses in 1 run of 2", "licensed")
    )
    assert (run.stderr.count("Shaking the building\n"), run.stdout.count("Shaking")) == (1, 0)


def test_a_required_pass_that_is_missed_exits_1_with_the_outputs(history):
    run = history("--motion", "violent.csv", "--require-pass")
    assert (run.exit_code, names()) == (1, OUTPUTS)
    assert "missed" in run.stderr


def test_a_pass_in_a_weak_motion_is_no_clean_bill_of_health(history):
    run = history("--motion", "mild.csv", "--require-pass", "--scale", 0.5, "--direction", 90)
    assert (run.exit_code, [(own["direction_deg"], own["pga_ms2"]) for own in runs()]) == (1, [(90, 0.25)])
    for own in ("Inconclusive", "does not show it to be safe", "3 synthetic", "at 90° only"):
        assert own in words(run.stdout)
    file = ifcopenshell.open("out/frame.history.ifc")
    properties = get_pset(file.by_type("IfcBuilding")[0], "Taishin_History")
    assert (properties["Passed"], properties["Complete"]) == (True, False)


def test_an_unfinished_run_exits_3_with_the_outputs(history, monkeypatch):
    monkeypatch.setattr(Newmark, "advance", lambda *_: False)
    run = history("--motion", "mild.csv", "--require-pass", "--lang", "ja")
    assert (run.exit_code, names(), runs()[0]["outcome"], runs()[0]["passed"]) == (
        3,
        OUTPUTS,
        "unfinished",
        False,
    )
    assert "判定不能" in run.stdout


def test_a_broken_record_names_its_line_before_the_model_is_read(history):
    lines = Path("mild.csv").read_text(encoding="utf-8").splitlines()
    lines[29] = "0.56,oops"
    Path("broken.csv").write_text("\n".join(lines), encoding="utf-8")
    run = history("--motion", "mild.csv", "--motion", "broken.csv", model="absent.ifc")
    assert (run.exit_code, run.stdout, Path("out").exists()) == (2, "", False)
    assert run.stderr.startswith("broken.csv, line 30 ")


def test_a_record_that_does_not_say_its_unit_or_step_asks_for_them(history):
    Path("bare.txt").write_text("\n".join(f"{own:.4f}" for own in sine(40).acceleration), encoding="utf-8")
    run = history("--motion", "bare.txt")
    assert (run.exit_code, "--unit" in run.stderr, "--dt" in run.stderr) == (2, True, True)
    assert history("--motion", "bare.txt", "--unit", "gal", "--dt", 0.02, "--level", "rare").exit_code == 0
    assert (runs()[0]["pga_ms2"], runs()[0]["level"]) == (pytest.approx(0.4), "rare")


def test_each_public_record_is_applied_with_its_listed_peak(history, shared_data):
    Path("quick.toml").write_text(QUICK.replace("0.02", "0.05"), encoding="utf-8")
    folder = shared_data / "motions"
    assert sorted(path.name for path in folder.iterdir()) == sorted(PEAKS)
    assert history(*(own for name in PEAKS for own in ("--motion", folder / name))).exit_code == 0
    assert {own["motion"].split()[0]: own["pga_ms2"] for own in runs()} == pytest.approx(PEAKS, rel=0.01)


def test_a_history_and_a_rating_share_a_folder_and_a_file(history, command):
    Path("quick.toml").write_text(f"{QUICK}[analysis]\ndirections = [0]\n", encoding="utf-8")
    assert command("assess", "frame.ifc", "-c", "quick.toml", "-o", "out").exit_code == 0
    rated = {name: Path("out", name).read_bytes() for name in names()}
    history("--motion", "mild.csv")
    first = taishin.load_history("out/history.json")
    history("--motion", "mild.csv", model="out/frame.rated.ifc")
    history("--motion", "mild.csv", model="out/frame.rated.history.ifc")
    assert {name: Path("out", name).read_bytes() for name in rated} == rated
    assert replace(taishin.load_history("out/history.json"), source=first.source) == first
    assert "one_axis_pushed" not in [own.code for own in first.findings]


def test_python_gets_three_synthetic_motions_at_each_level_and_writes_nothing(history, monkeypatch):
    seeds = []
    monkeypatch.setattr(
        "taishin.analysis.history.shaking.synthetic_motion",
        lambda target, seed, name: seeds.append(seed) or sine(0.1, name),
    )
    before = sorted(Path().iterdir())
    result = taishin.history("frame.ifc", taishin.Settings(history={"seed": 7, "step_s": 0.02}), both=True)
    assert [(run.level, run.motion, run.direction_deg) for run in result.runs] == [
        (level, f"synthetic-{seed}", angle)
        for level in ("rare", "very_rare")
        for seed in (7, 8, 9)
        for angle in (0, 90)
    ]
    assert (seeds, result.runs[0].across, sorted(Path().iterdir())) == ([7, 8, 9], "synthetic-8", before)
    assert (result.taishin_version, result.source.file) == (taishin.__version__, "frame.ifc")
    assert all(own.message for own in (*result.findings, *result.assumptions))


def test_python_takes_one_file_and_one_velocity_by_themselves(history):
    (run,) = taishin.history("frame.ifc", "quick.toml", "mild.csv", pgv=0.1).runs
    assert (run.motion, run.level, run.pgv_ms) == ("mild.csv", "rare", pytest.approx(0.1))


def test_each_structure_of_a_file_is_shaken_and_the_worst_governs(history):
    draft = Draft("Pair", [("1F", 0.0), ("RF", 4000.0)])
    for x0, side in ((0.0, 800), (30000.0, 400)):
        corners = [(x0, 0.0), (x0 + 6000, 0.0), (x0 + 6000, 6000.0), (x0, 6000.0)]
        for (x, y), after in zip(corners, corners[1:] + corners[:1], strict=True):
            column, beam = draft.section(Rectangle(side, side)), draft.section(Rectangle(350, 600))
            draft.add(Thing("IfcColumn", "C", f"C{side}", 24, 0), [column], ((x, y, 0), (x, y, 4000)), EAST)
            draft.add(Thing("IfcBeam", "G", "G", 24, 1), [beam], ((x, y, 3700), (*after, 3700)), UP)
        slab = Thing("IfcSlab", "S", "S", 24, 1)
        draft.add(slab, [draft.outline(corners)], ((0, 0, 3850), (0, 0, 4000)), EAST)
    Path("pair.ifc").write_bytes(draft.finish())
    run = history("--motion", "mild.csv", "--scale", 20, model="pair.ifc")
    result = taishin.load_history("out/history.json")
    assert (run.exit_code, [len(own.runs) for own in result.structures]) == (0, [1, 1])
    assert result.periods_s[0] > result.structures[1].periods_s[0]  # At 1 g the slender columns fare worse.
    assert "holds 2 structures" in words(run.stdout)


def test_a_log_hears_of_a_long_stage_now_and_then(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr("taishin.cli.progress.monotonic", lambda: clock[0])
    monkeypatch.setattr(sys, "stderr", log := io.StringIO())
    with shown_progress(catalogue("en")) as progress:
        for done in range(10_000):
            clock[0] = float(done)
            progress("shaking", done, 10_000)
    assert log.getvalue().splitlines()[1:] == [f"Shaking the building: {n} %" for n in range(5, 100, 5)]


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one child")
def test_ctrl_c_stops_a_long_run_and_leaves_nothing(history):
    write_motion(Path("long.csv"), sine(0.5, cycles=3000))
    arguments = [sys.executable, "-m", "taishin", "history", "frame.ifc", "-o", "out", "--motion", "long.csv"]

    def listening():
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # A shell's background job starts deaf to it.

    with subprocess.Popen(arguments, stderr=subprocess.PIPE, encoding="utf-8", preexec_fn=listening) as child:
        try:
            assert any("Shaking" in line for line in child.stderr)
            child.send_signal(signal.SIGINT)
            assert (child.wait(60), Path("out").exists()) == (130, False)
            assert child.stderr.read().splitlines()[-1] == "Interrupted."
        finally:
            child.kill()
