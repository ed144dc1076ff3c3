"""Puts a set of files into a folder: all of them, or none and no trace."""

import os
import shutil
import tempfile
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from taishin.analysis.errors import InputError

_SCRATCH_PREFIX = ".taishin-"
_ELSEWHERE = "Choose another folder for the outputs."
"""It names no flag, since the plug-ins have none."""


def check_writable(folder: Path, names: Collection[str], inputs: Iterable[Path | None] = ()) -> None:
    """Refuses, before any work is done, a folder that could not take these files. It leaves nothing."""
    try:
        missing = _missing_folders(folder)
        nearest = missing[-1].parent if missing else folder
        if not nearest.is_dir():
            raise InputError(f"Cannot write to {folder}: {nearest} is not a folder.\n{_ELSEWHERE}")
        sources = [path for path in inputs if path and path.exists()]
        with tempfile.TemporaryDirectory(prefix=_SCRATCH_PREFIX, dir=nearest) as trial:
            for name in (*(path.name for path in missing), *names):
                (Path(trial) / name).touch()  # The file system may refuse the name itself.
        for name in names:
            _check_replaceable(folder / name, sources)
    except OSError as error:
        raise _refusal(folder, error) from error


def first_edited(folder: Path, files: Mapping[str, bytes]) -> Path | None:
    """One that is there already with other content, or that cannot be read. Line ends do not count."""
    for name, content in files.items():
        path = folder / name
        try:
            if path.exists() and path.read_bytes().splitlines() != content.splitlines():
                return path
        except OSError:
            return path
    return None


def write_all(folder: Path, files: Mapping[str, bytes]) -> None:
    """Writes the files in full beside their places, then swaps them in. Any failure undoes it all."""
    try:
        missing = _missing_folders(folder)
        try:
            folder.mkdir(parents=True, exist_ok=True)
            _replace_files(folder, files)
        except BaseException:
            for made in missing:
                with suppress(OSError):
                    made.rmdir()
            raise
    except OSError as error:
        raise _refusal(folder, error) from error


def _check_replaceable(target: Path, inputs: Iterable[Path]) -> None:
    if target.is_dir():
        raise InputError(f"Cannot write {target}: a folder has that name.\n{_ELSEWHERE}")
    if not target.is_file():
        return
    if any(target.samefile(path) for path in inputs):
        raise InputError(f"Cannot write {target}: that is one of the input files.\n{_ELSEWHERE}")
    try:
        target.open("r+b").close()  # On Windows, a viewer that shows the last report locks it.
    except OSError as error:
        raise InputError(
            f"Cannot write {target}: {error.strerror}.\n"
            "Close the program that has it open, or choose another folder for the outputs."
        ) from error


def _replace_files(folder: Path, files: Mapping[str, bytes]) -> None:
    # Not mkdtemp: on Windows, files would keep that folder's private permissions once moved out.
    scratch = folder / f"{_SCRATCH_PREFIX}{os.urandom(6).hex()}"
    new, earlier = scratch / "new", scratch / "earlier"
    swapping: list[str] = []
    try:
        new.mkdir(parents=True)
        earlier.mkdir()
        for name, content in files.items():
            _write_to_disk(new / name, content)
            if os.path.lexists(folder / name):
                shutil.copy2(folder / name, earlier / name, follow_symlinks=False)
        for name in files:
            swapping.append(name)
            (new / name).replace(folder / name)
    except BaseException:
        # Should this fail too, the scratch folder stays, with the earlier files in it.
        for name in swapping:
            if not (new / name).exists():
                _put_back(earlier / name, folder / name)
        shutil.rmtree(scratch, ignore_errors=True)
        raise
    shutil.rmtree(scratch, ignore_errors=True)


def _put_back(earlier: Path, target: Path) -> None:
    if os.path.lexists(earlier):
        earlier.replace(target)
    else:
        target.unlink()


def _write_to_disk(path: Path, content: bytes) -> None:
    with path.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _missing_folders(folder: Path) -> list[Path]:
    """The folder and those of its parents that do not exist yet, deepest first."""
    return [path for path in (folder, *folder.parents) if not os.path.lexists(path)]


def _refusal(folder: Path, error: OSError) -> InputError:
    return InputError(
        f"Cannot write to {folder}: {error.strerror or error}.\n"
        "Close any of its files that another program has open, or choose another folder for the outputs."
    )
