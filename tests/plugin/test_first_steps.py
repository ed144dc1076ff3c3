"""What a new user sees, and the slips that they make."""

import re
import shutil
from pathlib import Path

import pytest
from rich.cells import cell_len

from taishin import InputError
from taishin.cli.arguments.shared import as_argument
from taishin.cli.layout import show_parts
from taishin.cli.terminal import plain
from taishin.comparing.inputs import Input
from taishin.output_folder import check_writable
from taishin.result import result_json


def test_the_help_cuts_no_command_short(command, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    assert "..." not in command("--help").stdout.partition("Commands:")[2]


@pytest.mark.parametrize(
    "arguments",
    [
        ["assess"],
        ["history"],
        ["inspect"],
        ["retrofit", "--target-grade", 1],
        ["export", "--to", "opensees", "-o", "a.py"],
        ["compare", "old.ifc"],
    ],
)
def test_settings_of_the_models_name_are_not_passed_over_in_silence(command, arguments):
    assert "not used" not in command(*arguments, "a b.ifc").stderr
    Path("a b.toml").touch()
    assert 'a b.toml is not used. To use it, add: -c "a b.toml"' in command(*arguments, "a b.ifc").stderr
    assert "not used" not in command(*arguments, "a b.ifc", "-c", "a b.toml").stderr


@pytest.mark.parametrize(
    ("name", "typed"),
    [("校舎-1.ifc", "校舎-1.ifc"), ("校舎(改).ifc", '"校舎(改).ifc"'), ("A&B.ifc", '"A&B.ifc"')],
)
def test_a_suggested_command_can_be_pasted(name, typed):
    assert as_argument(Path(name)) == typed


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["shed"], "Did you mean shed.ifc?"),
        (["shed.rvt"], "File > Export > IFC"),
        (["shed.toml"], "but a settings file"),
        (["shed.ifc", "-c", "shed.csv"], 'schedule = "shed.csv"'),
    ],
)
def test_the_wrong_file_is_named_for_what_it_is(command, shed, arguments, words):
    shutil.copy(shed, "shed.ifc")
    for name in ("shed.rvt", "shed.toml", "shed.csv"):
        Path(name).write_text("# something", encoding="utf-8")
    run = command("assess", *arguments)
    assert (run.exit_code, words in run.stderr) == (2, True)


def test_the_refusal_of_a_folder_names_no_flag_since_plug_ins_show_it_too(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="another folder for the outputs"):
        check_writable(tmp_path / "file", ["report.pdf"])


def test_a_refusal_is_introduced_in_japanese(command):
    run = command("assess", "none.ifc", "--lang", "ja")
    assert re.search(r"受け付けられませんでした.*\nnone\.ifc does not exist", run.stderr)


def test_a_folder_of_outputs_stands_for_its_result(tmp_path, shed_result):
    (tmp_path / "result.json").write_bytes(result_json(shed_result))
    assert Input("old", tmp_path, None).saved.rating == shed_result.rating


@pytest.mark.parametrize("width", range(20, 60, 3))
def test_japanese_fills_its_lines_loses_nothing_and_starts_none_with_a_stop(width, capsys, monkeypatch):
    words = "屋根 4 個は重い材料であることを示す情報がないため、描かれた厚さによらず、瓦葺き程度としました。"
    monkeypatch.setenv("COLUMNS", str(width))
    show_parts([plain(words)])
    lines = capsys.readouterr().out.strip().splitlines()
    assert "".join(lines).replace(" ", "") == words.replace(" ", "")
    assert all(width - 4 <= cell_len(own) <= width for own in lines[:-1])
    assert not any(own.startswith(("、", "。")) for own in lines)
