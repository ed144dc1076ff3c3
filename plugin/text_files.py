"""Reads the text files that users edit, however their editor saved them."""

import codecs
import re
from pathlib import Path

from taishin.analysis.errors import InputError

MAX_BYTES = 256 * 1024**2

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
    return decode(read_data(path, kind), path, kind)


def read_data(path: Path, kind: str) -> bytes:
    if path.is_dir():
        raise InputError(f"{path} is a folder.\nGive the path of the {kind} itself.")
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path} does not exist.\nCheck the path of the {kind}.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.\nCheck its permissions.") from None
    if len(data) > MAX_BYTES:
        raise InputError(
            f"{path} is over {MAX_BYTES // 1024**2} MiB, the limit for a {kind}.\nCheck the path."
        )
    return data


def decode(data: bytes, path: Path, kind: str, *, may_be_western: bool = False) -> str:
    """Spreadsheet programs in Europe and the Americas save text as Windows-1252."""
    for encoding in _likely_encodings(data, may_be_western):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding != "cp932" or not _NOT_JAPANESE.search(text):
            return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(f"{path} is not text in UTF-8, UTF-16 or Shift-JIS.\nSave the {kind} as UTF-8.")


def _likely_encodings(data: bytes, may_be_western: bool) -> tuple[str, ...]:
    for marks, encoding in _MARKS:
        if data.startswith(marks):
            return (encoding,)
    if 0 in data[:2]:  # The first character is ASCII, so a zero beside it is UTF-16 without a mark.
        return ("utf-16-be" if data[0] == 0 else "utf-16-le",)
    # Kana and the common kanji start with a byte under 0xA0. Accents and Ø are above it, and stand alone.
    high = re.findall(rb"[\x80-\xff]", data) if may_be_western else []
    is_western = 4 * sum(byte < b"\xa0" for byte in high) < len(high) and not re.search(
        rb"[\x80-\xff]{3}", data
    )
    return ("utf-8", "cp1252" if is_western else "cp932")
