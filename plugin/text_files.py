"""Reads the text files that users edit, however their editor saved them."""

import codecs
import re
from pathlib import Path

from taishin.analysis.errors import InputError

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8"),
)
# Text in other code pages often decodes as Shift-JIS, but then mostly with these unassigned characters.
_NOT_JAPANESE = re.compile("[\x80\ue000-\uf8ff]")


def read_text(path: Path, kind: str) -> str:
    """The file's text, with plain line ends. `kind` says what it should be, as in "settings file"."""
    if path.is_dir():
        raise InputError(f"{path} is a folder.\nGive the path of the {kind} itself.")
    try:
        data = path.read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path} does not exist.\nCheck the path of the {kind}.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.\nCheck its permissions.") from None
    for encoding in _likely_encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding != "cp932" or not _NOT_JAPANESE.search(text):
            return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(f"{path} is not text in UTF-8, UTF-16 or Shift-JIS.\nSave the {kind} as UTF-8.")


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    for marks, encoding in _MARKS:
        if data.startswith(marks):
            return (encoding,)
    if 0 in data[:2]:  # The first character is ASCII, so a zero beside it is UTF-16 without a mark.
        return ("utf-16-be" if data[0] == 0 else "utf-16-le",)
    return ("utf-8", "cp932")
