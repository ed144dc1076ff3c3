import errno
import os
from pathlib import Path

import pytest

from taishin import InputError
from taishin.output_folder import check_writable, write_all

NEW = {"a": b"new a", "b": b"new b", "c": b"new c"}


def tree(folder):
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes()
        for path in folder.rglob("*")
    }


def fail_once(monkeypatch, owner, name, call, error, after=False):
    """The disk fills, or the user presses Ctrl-C, at this call of a function."""
    real, calls = getattr(owner, name), []

    def failing(*arguments):
        calls.append(arguments)
        if len(calls) != call or after:
            real(*arguments)
        if len(calls) == call:
            raise error

    monkeypatch.setattr(owner, name, failing)


@pytest.fixture
def used_folder(tmp_path):
    for name in ("a", "c", "notes"):
        (tmp_path / name).write_bytes(b"earlier")
    return tmp_path


def test_new_files_replace_their_namesakes_and_nothing_else(used_folder):
    write_all(used_folder, NEW)
    assert tree(used_folder) == NEW | {"notes": b"earlier"}


@pytest.mark.parametrize("call", [1, 2, 3])
@pytest.mark.parametrize(("owner", "name"), [(os, "fsync"), (Path, "replace")])
@pytest.mark.parametrize("subfolder", [".", "new/deeper"])
@pytest.mark.parametrize(
    ("error", "after", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), False, InputError),
        (KeyboardInterrupt(), False, KeyboardInterrupt),
        (KeyboardInterrupt(), True, KeyboardInterrupt),
    ],
)
def test_a_failure_at_any_point_leaves_all_as_it_was(
    used_folder, monkeypatch, subfolder, owner, name, call, error, after, raised
):
    before = tree(used_folder)
    fail_once(monkeypatch, owner, name, call, error, after)
    with pytest.raises(raised):
        write_all(used_folder / subfolder, NEW)
    assert tree(used_folder) == before


def test_checking_a_folder_makes_nothing(tmp_path):
    check_writable(tmp_path / "new" / "deeper", NEW)
    assert tree(tmp_path) == {}


@pytest.mark.parametrize(
    ("folder", "name", "cause"),
    [
        ("a", "x", "is not a folder"),
        ("a/deeper", "x", "is not a folder"),
        (".", "taken", "a folder has that name"),
        (".", "notes", "one of the input files"),
        ("new", "x" * 300, "Cannot write to"),
    ],
)
def test_a_folder_that_cannot_take_the_files_is_refused_beforehand(used_folder, folder, name, cause):
    (used_folder / "taken").mkdir()
    before = tree(used_folder)
    with pytest.raises(InputError, match=cause):
        check_writable(used_folder / folder, [name], inputs=[used_folder / "notes"])
    assert tree(used_folder) == before
