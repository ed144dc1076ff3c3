"""The bytes of a model file, unpacked if it is a zip."""

import io
import zipfile
import zlib
from os.path import isfile
from pathlib import Path

from taishin.analysis.errors import InputError

MAX_FILE_BYTES = 1024**3
"""Packed or unpacked. It is several times the largest building models, and what a workstation can parse."""
TOO_LARGE = "Export the structure and the walls alone, or each building by itself."


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder.\nGive the path of an .ifc, .ifczip or .stb file.")
        if (size := path.stat().st_size) > MAX_FILE_BYTES:
            raise InputError(f"{path} is {_over_the_limit(size)}")
        if not path.is_file():
            raise InputError(f"{path} is not an ordinary file.\nSave the model as a file, and give its path.")
        return path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"{path} does not exist.\n{_what_was_meant(path)}") from None
    except OSError as error:
        raise InputError(
            f"{path} cannot be read: {error.strerror or error}.\n"
            "Check that you may read it and that no other program has locked it."
        ) from None


def _what_was_meant(path: Path) -> str:
    """Windows hides the ends of names."""
    if meant := next(filter(isfile, (f"{path}{end}" for end in (".ifc", ".ifczip", ".stb"))), None):
        return f"Did you mean {meant}?"
    return "Check the path and the spelling of the name."


def unpack(data: bytes, name: str) -> bytes:
    """The one model in a zip. Anything else comes back as it is, whatever its file is called."""
    if not data.startswith(b"PK"):
        return data
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            model = _only_model(archive, name)
            with archive.open(model) as stream:  # Never more than it declares, which has been checked.
                return stream.read(model.file_size + 1)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError) as error:
        raise InputError(
            f"{name} is a damaged or cut-off zip file ({error}).\nCopy or export it again."
        ) from None
    except RuntimeError:
        raise InputError(
            f"{name} is a zip file with a password or an unusual compression.\n"
            "Unpack it and give the .ifc file."
        ) from None


def _only_model(archive: zipfile.ZipFile, name: str) -> zipfile.ZipInfo:
    models = [
        entry
        for entry in archive.infolist()
        if entry.filename.lower().endswith(".ifc") and not entry.filename.startswith("__MACOSX/")
    ]
    if not models:
        raise InputError(f"{name} is a zip file with no .ifc file in it.\nExport the model as .ifc.")
    if len(models) > 1:
        raise InputError(
            f"{name} holds {len(models)} IFC files, such as {models[0].filename} and {models[1].filename}.\n"
            "Unpack it and give the one with the structure."
        )
    if models[0].file_size > MAX_FILE_BYTES:
        raise InputError(f"{name} unpacks to {_over_the_limit(models[0].file_size)}")
    return models[0]


def _over_the_limit(size: int) -> str:
    return f"{size / 1024**3:.1f} GiB, and the limit is {MAX_FILE_BYTES / 1024**3:g} GiB.\n{TOO_LARGE}"
