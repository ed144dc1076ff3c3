"""An ST-Bridge file as a tree in which the spellings of all its versions can be looked up alike."""

import codecs
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from taishin.analysis.arrays import Floats
from taishin.analysis.errors import InputError
from taishin.ifc_mapping.refusal import EXPORT_AGAIN

MAX_BYTES = 200 * 1024**2
"""Hundreds of times the file of a usual building. A tree takes ten times the room of its text."""
FARTHEST = 1e10
"""mm. A greater number is no length."""

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""")
_WIDER = {"shift_jis": "cp932", "gb2312": "gb18030", "gbk": "gb18030", "euc_kr": "cp949", "big5": "cp950"}
"""What Windows writes under these names."""
_MEMBERS = (
    "column",
    "post",
    "girder",
    "beam",
    "brace",
    "slab",
    "wall",
    "parapet",
    "footing",
    "stripfooting",
    "pile",
    "foundationcolumn",
)


@dataclass(frozen=True, eq=False)
class Node:
    """An element of the XML. Names are in lower case, without underscores or the prefix Stb."""

    kind: str
    attributes: dict[str, str]
    children: tuple["Node", ...]
    text: str
    file: str

    def word(self, *names: str) -> str:
        """The first of these attributes that says anything."""
        return next(filter(None, (self.attributes.get(name) for name in names)), "")

    def number(self, *names: str) -> float:
        """The first of these that is not zero, which is how version 1 leaves one out."""
        for name in names:
            try:
                value = float(self.attributes.get(name) or 0)
            except ValueError:
                value = math.nan
            if not abs(value) < FARTHEST:
                raise self.fault(f'its {name} is "{self.attributes[name][:40]}", which is no number')
            if value:
                return value
        return 0.0

    def within(self, pattern: str) -> list["Node"]:
        """Its descendants whose whole kind fits."""
        return [node for node in self._descendants() if re.fullmatch(pattern, node.kind)]

    def fault(self, cause: str) -> InputError:
        name = " ".join(filter(None, (self.kind, self.word("id"), self.word("name"))))
        return InputError(f"{self.file} is damaged at {name}: {cause}.\n{EXPORT_AGAIN}")

    def _descendants(self) -> Iterator["Node"]:
        for child in self.children:
            yield child
            yield from child._descendants()


class Document:
    def __init__(self, root: Node) -> None:
        self.root, self.version = root, root.word("version")
        self.common = next(iter(root.within("common")), root)
        self.model = next(iter(root.within("model")), root)
        groups = [group for members in self.model.within("members") for group in members.children]
        self.members = [member for group in groups for member in group.children if member.kind in _MEMBERS]
        self.storeys = sorted(self.model.within("story"), key=lambda storey: storey.number("height"))
        self.sections = [section for group in self.model.within("sections") for section in group.children]
        self.openings = [own for group in groups for own in group.children if own.kind.startswith("open")]
        self._points = {
            n.word("id"): np.array([n.number(axis) for axis in "xyz"]) for n in self.model.within("node")
        }
        self._sections = {(section.kind, section.word("id")): section for section in self.sections}

    @cached_property
    def grades(self) -> dict[str, str]:
        """For each size of bar, the grade that it has where its section does not say."""
        listed = self.common.within("reinforcementstrength")
        return {own.word("d").upper(): own.word("strength", "sd") for own in listed}

    def point(self, member: Node, key: str) -> Floats:
        if key not in self._points:
            raise member.fault(f"its node {key or '(none)'} is not in the file")
        return self._points[key]

    def section(self, member: Node, kind: str) -> Node:
        """Of reinforced concrete."""
        if (found := self._sections.get((f"sec{kind}rc", member.word("idsection")))) is None:
            raise member.fault(f"its section {member.word('idsection') or '(none)'} is not in the file")
        return found

    def storey_at(self, z: float) -> int:
        """The index of the nearest level."""
        return min(range(len(self.storeys)), key=lambda index: abs(self.storeys[index].number("height") - z))


def is_st_bridge(data: bytes) -> bool:
    return b"<ST_BRIDGE" in data[:8192].replace(b"\0", b"") and b"ISO-10303-21" not in data[:64]


def open_document(data: bytes, name: str) -> Document:
    if len(data) > MAX_BYTES:
        raise InputError(
            f"{name} is {len(data) / 1024**2:.0f} MiB, and the limit for ST-Bridge is "
            f"{MAX_BYTES // 1024**2} MiB.\n"
            "Export it without the results of analysis."
        )
    try:
        text = re.sub(r"^\s*<\?xml.*?\?>", "", _decode(data, name), count=1, flags=re.DOTALL)
        document = Document(_node(ElementTree.fromstring(text, forbid_dtd=True), name))
    except DefusedXmlException:
        raise InputError(
            f"{name} has a document type or entities, which ST-Bridge does not use and Taishin does not "
            "read.\n"
            f"{EXPORT_AGAIN}"
        ) from None
    except (ParseError, RecursionError) as error:
        raise InputError(f"{name} is cut off, or is not well-formed XML: {error}.\n{EXPORT_AGAIN}") from None
    if not re.match(r"[12]\.", document.version):
        raise InputError(
            f'{name} is ST-Bridge of version "{document.version[:20]}", which Taishin does not read.\n'
            "Export it as version 1 or 2."
        )
    return document


def _decode(data: bytes, name: str) -> str:
    for encoding in _likely_encodings(data):
        try:
            return data.decode(encoding).lstrip("\ufeff")
        except (UnicodeError, LookupError):
            continue
    raise InputError(
        f"{name} is not text in UTF-8, UTF-16, Shift-JIS or the encoding that it declares.\n{EXPORT_AGAIN}"
    )


def _likely_encodings(data: bytes) -> tuple[str, ...]:
    """Unicode goes by its bytes, since an editor that saves a file again leaves the declaration as it was."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return ("utf-32",)
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ("utf-16",)
    if 0 in data[:2]:
        return ("utf-16-be" if data[0] == 0 else "utf-16-le",)
    declared = "utf-8"
    if found := _DECLARED.match(data[:200]):
        with suppress(LookupError):
            declared = codecs.lookup(found[1].decode()).name
    # ISO 2022 shifts by escapes, and so passes for UTF-8.
    first = declared if declared.startswith("iso2022") and b"\x1b" in data else "utf-8"
    return first, "utf-8" if declared.startswith("utf") else _WIDER.get(declared, declared), "cp932", "euc_jp"


def _node(element: Element, file: str) -> Node:
    def plain(name: str) -> str:
        return name.rpartition("}")[2].replace("_", "").lower()

    return Node(
        plain(element.tag).removeprefix("stb"),
        {plain(name): value.strip() for name, value in element.attrib.items()},
        tuple(_node(child, file) for child in element),
        element.text or "",
        file,
    )
