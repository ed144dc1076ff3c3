"""Bytes as exporters and editors write them, to the plain ASCII that ISO 10303-21 asks for.

The parser reads raw UTF-8 names as empty, trips over Shift-JIS, and cannot follow a string over a line
break. So every string is decoded here and written again with the standard's own escapes.
"""

import codecs
import re

from taishin.ifc_mapping.step_strings import escape

_STRING_OR_COMMENT = re.compile(
    r"'(?:[^'\\]++|''|\\\\|\\S\\''(?![,)])|\\S\\.|\\X\\|\\X[024]\\|\\P[A-I]\\|\\)*+'|/\*.*?\*/", re.DOTALL
)
_TOKEN = re.compile(
    r"\\X2\\(?P<utf16>(?:[0-9A-Fa-f]{4})*)\\X0\\"
    r"|\\X4\\(?P<utf32>(?:[0-9A-Fa-f]{8})*)\\X0\\"
    r"|\\X\\(?P<byte>[0-9A-Fa-f]{2})"
    r"|\\S\\(?P<upper>''|[ -~])"
    r"|\\P(?P<page>[A-I])\\"
    r"|(?P<plain>''|\\\\|.)",
    re.DOTALL,
)
# ISO 8859 has only control codes at these bytes, so an escape of one betrays another encoding.
_ESCAPED_CONTROL = re.compile(r"\\X\\[89][0-9A-Fa-f]")
_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"I\0S\0", "utf-16-le"),
    (b"\0I\0S", "utf-16-be"),
)


def to_plain_step(data: bytes) -> str:
    """The same exchange file on one line, without comments, and with its strings in standard escapes."""
    text = _decode(data)
    foreign_escapes = _ESCAPED_CONTROL.search(text) is not None

    def rewrite(match: re.Match[str]) -> str:
        token = match[0]
        if token.startswith("/*"):
            return ""
        if "\\" not in token and token.isascii() and token.isprintable():
            return token
        return f"'{escape(_unescape(token[1:-1], foreign_escapes))}'"

    return _STRING_OR_COMMENT.sub(rewrite, text).strip()


def _decode(data: bytes) -> str:
    for mark, codec in _MARKED_ENCODINGS:
        if data.startswith(mark):
            return data.decode(codec, "replace").replace("\r", "").replace("\n", "").lstrip("\ufeff")
    data = data.removeprefix(codecs.BOM_UTF8).translate(None, b"\r\n")
    return _first_decoding(data, "utf-8") or _legacy_text(data)


def _legacy_text(data: bytes) -> str:
    """Text in an unmarked code page, which is told by where its bytes above 127 lie."""
    runs = re.findall(rb"[\x80-\xff]+", data)
    high = b"".join(runs)
    if 4 * sum(byte < 0xA0 for byte in high) >= len(high):  # the lead bytes of kana and common kanji
        pages = ("cp932", "gbk", "cp1252")
    elif 10 * sum(len(run) > 2 for run in runs) <= len(runs):  # accents among ASCII letters
        pages = ("cp1252", "cp1250", "cp932")
    elif max(high) < 0xE0:  # half-width katakana
        pages = ("cp932", "gb2312", "cp1251")
    else:
        pages = ("gb2312", "cp1251", "cp932")
    return _first_decoding(data, *pages) or data.decode("latin-1")


def _first_decoding(data: bytes, *encodings: str) -> str | None:
    for encoding in encodings:
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    return None


def _unescape(body: str, foreign_escapes: bool) -> str:
    """What a string says. With `foreign_escapes`, its byte escapes may spell UTF-8 or Shift-JIS."""
    parts: list[str] = []
    pending = bytearray()
    page = "latin-1"

    def flush() -> None:
        guesses = ("utf-8", "cp932", "cp1252") if foreign_escapes and page == "latin-1" else ()
        parts.append(_first_decoding(bytes(pending), *guesses, page) or pending.decode("latin-1"))
        pending.clear()

    for token in _TOKEN.finditer(body):
        kind = token.lastgroup or "plain"
        value = token[kind]
        if kind == "byte":
            pending.append(int(value, 16))
        elif kind == "upper":
            pending.append(ord(value[0]) + 0x80)
        elif kind == "plain" and value.isascii():
            pending.append(ord(value[0]))
        else:
            flush()
            if kind == "page":
                page = f"iso8859-{ord(value) - ord('A') + 1}"
            elif kind == "plain":
                parts.append(value)
            else:
                parts.append(bytes.fromhex(value).decode(f"utf-{kind[3:]}-be", "replace"))
    flush()
    return "".join(parts)
