import io
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from string import Formatter

import pytest
from pypdf import PdfReader

import taishin
from taishin.analysis.assessment import Finding
from taishin.cli import summary
from taishin.cli.progress import shown_progress
from taishin.reports.catalogue import catalogue

OUTPUTS = ["findings.bcf", "report.pdf", "result.json", "shed.rated.ifc"]


def names(folder="."):
    return sorted(path.name for path in Path(folder).iterdir())


def test_version_and_help(command):
    assert command("--version").stdout == f"taishin {taishin.__version__}\n"
    assert all(name in command("--help").stdout for name in ("demo", "assess", "example"))


def test_assess_writes_its_outputs_and_keeps_progress_out_of_the_summary(command, shed):
    run = command("assess", shed, "-c", shed.with_suffix(".toml"), "--require-grade", 3)
    assert (run.exit_code, names(), names("shed.taishin")) == (0, ["shed.taishin"], OUTPUTS)
    assert all(words in run.stdout for words in ("Grade 3", "Safety limit", "licensed engineer", "is met"))
    assert "provisional" not in run.stdout
    assert (run.stderr.count("Pushing the frame"), run.stdout.count("Pushing")) == (1, 0)
    assert taishin.load_result("shed.taishin/result.json").rating.grade == 3


def test_the_required_grade_is_tested_on_the_low_end_of_the_range(command, shed, shed_result, monkeypatch):
    rating = replace(shed_result.rating, grade=2, range=replace(shed_result.rating.range, grade=(1, 3)))
    monkeypatch.setattr("taishin.analysis.rate", lambda *_: replace(shed_result, rating=rating))
    missed = command("assess", shed, "-o", "out", "--require-grade", 2)
    assert (missed.exit_code, names("out")) == (1, OUTPUTS)
    assert "could be as low as 1" in missed.stderr
    assert command("assess", shed, "-o", "out", "--require-grade", 1).exit_code == 0


def test_japanese_reaches_the_terminal_the_result_and_the_report(command, shed):
    run = command("assess", shed, "-o", "結果", "--lang", "ja")
    assert "安全限界" in run.stdout
    assert "第 2 種地盤" in Path("結果/result.json").read_text(encoding="utf-8")
    assert "安全限界" in PdfReader("結果/report.pdf").pages[0].extract_text()


def test_a_rated_file_can_be_rated_into_its_own_folder(command, shed):
    command("assess", shed, "-o", ".")
    first, rated = taishin.load_result("result.json"), Path("shed.rated.ifc").read_bytes()
    assert command("assess", "shed.rated.ifc", "-o", ".").exit_code == 0
    assert Path("shed.rated.ifc").read_bytes() == Path("shed.rated.rated.ifc").read_bytes() == rated
    assert taishin.load_result("result.json").rating == first.rating


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["missing.ifc"], "missing.ifc does not exist"),
        (["empty.ifc"], "empty.ifc is empty"),
        (["cut.ifc"], "cut.ifc is cut off"),
        (["bad.toml"], "bad.toml is not an IFC file"),
        (["shed.ifc", "-c", "missing.toml"], "missing.toml does not exist"),
        (["shed.ifc", "-c", "bad.toml"], 'bad.toml: [site] unknown key "zon"'),
        (["shed.ifc", "-c", "crowded.toml"], "crowded.toml: [[columns]]"),
        (["shed.ifc", "--require-grade", "4"], "--require-grade"),
        (["shed.ifc", "--lang", "fr"], "--lang"),
    ],
)
@pytest.mark.parametrize("folder", ["earlier", "new/folder"])
def test_bad_input_exits_2_with_the_cause_and_changes_nothing(command, shed, arguments, words, folder):
    shutil.copy(shed, "shed.ifc")
    Path("empty.ifc").touch()
    Path("cut.ifc").write_bytes(shed.read_bytes()[:4000])
    Path("bad.toml").write_bytes(b"[site]\nzon = 1\n")
    Path("crowded.toml").write_bytes(b"[[columns]]\nbars = '160-D25'\n")
    Path("earlier").mkdir()
    Path("earlier/result.json").write_bytes(b"earlier")
    before = names()
    run = command("assess", *arguments, "-o", folder)
    assert (run.exit_code, run.stdout) == (2, "")
    assert words in run.stderr
    assert (names(), names("earlier")) == (before, ["result.json"])
    assert Path("earlier/result.json").read_bytes() == b"earlier"


def test_a_bad_output_folder_is_refused_before_the_model_is_read(command, shed):
    Path("file").touch()
    run = command("assess", shed, "-o", "file/out")
    assert run.exit_code == 2
    assert "Cannot write to" in run.stderr and "Reading" not in run.stderr


def test_an_input_is_never_overwritten(command, shed):
    shutil.copy(shed, "result.json")
    assert command("assess", "result.json", "-o", ".").exit_code == 2
    assert Path("result.json").read_bytes() == shed.read_bytes()


@pytest.mark.parametrize(
    ("stage", "error", "status", "words"),
    [
        (
            "taishin.analysis.rate",
            taishin.AnalysisError("No equilibrium."),
            3,
            "shed.ifc could not be rated. No eq",
        ),
        ("taishin.analysis.rate", KeyboardInterrupt(), 130, "Interrupted"),
        ("typst.compile", KeyError("x"), 3, "a fault in Taishin"),
    ],
)
def test_a_run_that_cannot_finish_says_so_and_leaves_nothing(
    command, shed, monkeypatch, stage, error, status, words
):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(stage, fail)
    run = command("assess", shed)
    assert (run.exit_code, run.stdout, names()) == (status, "", [])
    assert words in run.stderr
    assert "Traceback" not in run.stderr


@pytest.mark.parametrize("code_page", ["cp1252", "cp932"])
def test_a_windows_code_page_does_not_end_the_run(shed, tmp_path, code_page):
    shutil.copy(shed, tmp_path / "Øst 校舎.ifc")
    run = subprocess.run(
        [sys.executable, "-m", "taishin", "assess", "Øst 校舎.ifc", "--lang", "ja"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONIOENCODING": code_page},
        capture_output=True,
        check=False,
    )
    assert run.returncode == 0, run.stderr
    assert "Øst 校舎.rated.ifc".encode(code_page, errors="replace") in run.stdout


def test_names_from_the_model_are_shown_and_never_obeyed(shed_result, capsys):
    name = "[/b] :smile: \x1b[2J\x9b\u202e"
    members = tuple(replace(member, name=name) for member in shed_result.members)
    findings = (Finding(code="soft_storey", severity="error", message=name),)
    source = replace(shed_result.source, file=name)
    summary.show(replace(shed_result, members=members, source=source, findings=findings), catalogue("en"))
    shown = capsys.readouterr().out
    assert shown.count("[/b] :smile:") == 4  # The title, the member of each limit, and the finding.
    assert not any(code in shown for code in ("\x1b[2J", "\x9b", "\u202e"))


def test_every_kind_of_finding_is_shown_and_errors_come_first(shed_result, capsys):
    errors = [
        Finding(code="soft_storey", severity="error", message=f"Storey {n} is soft.") for n in range(12)
    ]
    note = Finding(code="below_ground", severity="info")
    summary.show(replace(shed_result, findings=(note, *errors)), catalogue("en"))
    shown = capsys.readouterr().out
    in_order = ("Read the errors below", "Storey 2 is soft.", "9 more", "Storeys below ground are not rated")
    places = [shown.index(words) for words in in_order]
    assert places == sorted(places)


@pytest.mark.parametrize("terminal", [False, True])
def test_a_first_run_says_once_that_it_is_compiling(monkeypatch, terminal):
    class Screen(io.StringIO):
        def isatty(self):
            return terminal

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", screen := Screen())
    with shown_progress(catalogue("en")) as progress:
        for stage in ("reading", "compiling", "pushing", "compiling"):
            progress(stage, 0, 1)
    assert screen.getvalue().count("compiling the solver") == 1
    assert "Pushing the frame" in screen.getvalue()


def test_both_languages_have_the_terminals_words_with_the_same_fields():
    def fields(language):
        entries = catalogue(language).entries.items()
        return {
            key: {field for _, field, _, _ in Formatter().parse(text) if field}
            for key, text in entries
            if key.startswith("terminal.")
        }

    assert fields("en") == fields("ja") != {}
