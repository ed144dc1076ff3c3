"""Parsing, with a check for each way in which the parser would lose part of a model in silence."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import ifcopenshell
from ifcopenshell import entity_instance

from taishin.analysis.assessment import SourceFile
from taishin.analysis.errors import InputError
from taishin.ifc_mapping.refusal import EXPORT_AGAIN
from taishin.ifc_mapping.source.container import TOO_LARGE, read_bytes, unpack
from taishin.ifc_mapping.source.decoding import to_plain_step
from taishin.ifc_mapping.stbridge.document import is_st_bridge, open_document
from taishin.ifc_mapping.stbridge.drawing import as_ifc

_START, _END = "ISO-10303-21", "END-ISO-10303-21"
_SCHEMA = re.compile(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'", re.IGNORECASE)
_PARSER_SCHEMAS = {
    "IFC2X3": "IFC2X3",
    "IFC2X3_TC1": "IFC2X3",
    "IFC2X3_FINAL": "IFC2X3",
    "IFC4": "IFC4",
    "IFC4_ADD1": "IFC4",
    "IFC4_ADD2": "IFC4",
    "IFC4_ADD2_TC1": "IFC4",
    "IFC4X3": "IFC4X3_ADD2",
    "IFC4X3_TC1": "IFC4X3_ADD2",
    "IFC4X3_ADD1": "IFC4X3_ADD2",
    "IFC4X3_ADD2": "IFC4X3_ADD2",
}
_RECORD_START = re.compile(r"#(\d+)\s*=")
_MISSING_REFERENCE = re.compile(r"Instance reference #(\d+) used by instance #(\d+)")
# A reference that is missing from one of these changes a shape or loses an element.
_SHAPE_CLASSES = (
    "IfcGeometricRepresentationItem",
    "IfcTopologicalRepresentationItem",
    "IfcMappedItem",
    "IfcRepresentationMap",
    "IfcProfileDef",
    "IfcObjectPlacement",
    "IfcShapeRepresentation",
    "IfcProductDefinitionShape",
    "IfcRelContainedInSpatialStructure",
    "IfcUnitAssignment",
)

MAX_ELEMENTS = 200_000
"""Of the structure and fabric, in one file. A tower of 33 storeys has under a twentieth of this."""
_ELEMENT = re.compile(
    rb"= ?IFC(?:COLUMN|BEAM|MEMBER|SLAB|WALL|PLATE|COVERING|BUILDINGELEMENTPROXY)(?:STANDARDCASE)?\("
)
_MISTAKEN = {
    ".rvt": "Revit's own.\nIn Revit, choose File > Export > IFC.",
    ".pln": "Archicad's own.\nIn Archicad, choose File > Save As, and IFC as the type.",
    ".toml": "a settings file.\nGive the model, and this as its settings.",
}
"""What people give in place of a model."""


@dataclass(frozen=True)
class SourceModel:
    """A parsed file. Its entities are valid only while `file` is held."""

    file: ifcopenshell.file
    info: SourceFile


def open_source(path: Path) -> SourceModel:
    """Open an IFC or ST-Bridge file, or raise `InputError` with the cause and the way out."""
    name = path.name
    data = read_bytes(path)
    digest, content, kind = hashlib.sha256(data).hexdigest(), unpack(data, name), None
    if is_st_bridge(content):
        document = open_document(content, name)
        _refuse_too_many(len(document.members), name)
        content, kind = as_ifc(document), f"ST-Bridge {document.version}"
    _refuse_too_many(sum(1 for _ in _ELEMENT.finditer(content)), name)
    text = _whole_exchange_file(content, name)
    file = _parse(_with_parser_schema(text, name), name)
    _refuse_cycles(file, name)
    return SourceModel(file, SourceFile(name, digest, kind or file.schema))


def text_of_open_file(file: ifcopenshell.file, name: str) -> str:
    """Of a model that another program has parsed. What its parser dropped shows only in the parser's log,
    which is of all files and is emptied by whoever reads it. So damage is refused while that still tells."""
    if losses := _MISSING_REFERENCE.findall(ifcopenshell.get_log()):
        numbers = {entity.id() for entity in file}
        for missing, user in losses:
            if int(user) in numbers and int(missing) not in numbers:
                _refuse_lost_shape(file.by_id(int(user)), missing, name)
    return str(file.to_string())


def _refuse_too_many(count: int, name: str) -> None:
    if count > MAX_ELEMENTS:
        raise InputError(
            f"{name} has {count} members, slabs and walls, and the limit is {MAX_ELEMENTS}.\n{TOO_LARGE}"
        )


def _whole_exchange_file(data: bytes, name: str) -> str:
    head = to_plain_step(data[:65536])
    if not head.strip("\0"):
        raise InputError(f"{name} is empty.\n{EXPORT_AGAIN}")
    if not head.upper().startswith(_START):
        raise InputError(f"{name} {_what_it_is(head, name)}")
    text = to_plain_step(data)
    end = text.rfind(_END)
    if end < 0:
        raise InputError(
            f"{name} is cut off: it ends without {_END}, so part of the model is missing.\n"
            "Copy or export it again."
        )
    return text[:end] + _END + ";"


def _what_it_is(head: str, name: str) -> str:
    export = "Export the model as IFC2X3, IFC4 or IFC4X3, in an .ifc or .ifczip file."
    if head.startswith("<") and "ifcxml" in head.lower():
        return f"is ifcXML, which Taishin does not read.\n{export}"
    if head.startswith("version https://git-lfs"):
        return "is a Git LFS pointer, not the model itself.\nFetch the model with `git lfs pull`."
    if kind := _MISTAKEN.get(Path(name).suffix.lower()):
        return f"is not an IFC file, but {kind}"
    return f"is not an IFC file: it does not begin with {_START}.\n{export}"


def _with_parser_schema(text: str, name: str) -> str:
    """The parser knows each published schema by one name only."""
    declared = _SCHEMA.search(text)
    if declared is None:
        raise InputError(f"{name} has a broken header: it names no schema.\n{EXPORT_AGAIN}")
    schema = _PARSER_SCHEMAS.get(declared[1].strip().upper())
    if schema is None:
        if re.search(r"= ?IFCBRIDGE\(", text):
            raise InputError(
                f"{name} is a bridge, in the schema {declared[1]}, which Taishin does not read.\n"
                "Taishin rates buildings only."
            )
        raise InputError(
            f"{name} uses the schema {declared[1]}, which Taishin does not read.\n"
            "Export it as IFC2X3, IFC4 or IFC4X3."
        )
    return text[: declared.start(1)] + schema + text[declared.end(1) :]


def _parse(text: str, name: str) -> ifcopenshell.file:
    _refuse_broken_records(text, name)
    ifcopenshell.get_log()  # Reading the log empties it of what earlier files left.
    try:
        file = ifcopenshell.file.from_string(text)
    except (RuntimeError, ifcopenshell.Error):
        file = None
    log = ifcopenshell.get_log()
    for line in log.splitlines():
        if missing := _MISSING_REFERENCE.search(line):
            if file is not None and file.good():
                _refuse_lost_shape(file.by_id(int(missing[2])), missing[1], name)
        elif "Overwriting instance" in line or (line.startswith("[error]") and _loses_a_record(line)):
            raise InputError(f"{name} has a syntax error{_describe(line, text)}.\n{EXPORT_AGAIN}")
    if file is None or not file.good():
        cause = _describe(log.splitlines()[0], text) if log.strip() else ""
        raise InputError(f"{name} has a syntax error{cause}.\n{EXPORT_AGAIN}")
    return file


def _loses_a_record(complaint: str) -> bool:
    return "Entity with name" in complaint or "token" in complaint


def _refuse_broken_records(text: str, name: str) -> None:
    """The parser runs on past a lost quote, bracket or semicolon, and swallows the records after it."""
    for record in re.sub(r"'[^']*'", "", text).split(";"):
        stray = "'" in record or record.count("=") > 1 or not record.isascii()
        if stray or record.count("(") != record.count(")"):
            start = _RECORD_START.search(record)
            raise InputError(
                f"{name} has a syntax error in {f'record #{start[1]}' if start else 'its header'}: "
                f"a quote, bracket or semicolon is missing or out of place.\n{EXPORT_AGAIN}"
            )


def _describe(complaint: str, text: str) -> str:
    """A line of the parser's log, with the record's number in place of its offset."""
    message = re.sub(r"^(\[[^]]*\] *)+", "", complaint)
    if twice := re.match(r"Overwriting instance with name (#\d+)", message):
        return f": two records are numbered {twice[1]}"
    offset = re.search(r" at offset (\d+)", message)
    if offset is None:
        return f": {message}"
    records = _RECORD_START.findall(text, 0, int(offset[1]) + 1)
    place = f" in record #{records[-1]}" if records else ""
    return f"{place}: {message.replace(offset[0], '').replace('invalid valid token', 'is not valid')}"


def _refuse_lost_shape(user: entity_instance, missing: str, name: str) -> None:
    if any(user.is_a(ifc_class) for ifc_class in _SHAPE_CLASSES):
        raise InputError(
            f"{name} is damaged: record #{user.id()} ({user.is_a()}) refers to #{missing}, "
            f"which is not in the file.\n{EXPORT_AGAIN}"
        )


def _refuse_cycles(file: ifcopenshell.file, name: str) -> None:
    """A placement or shape that depends on itself would crash the geometry library."""
    cleared: set[int] = set()
    for ifc_class in ("IfcObjectPlacement", "IfcMappedItem", "IfcBooleanResult"):
        for root in file.by_type(ifc_class):
            trail = {root.id(): _dependencies(root)}
            while trail:
                last = next(reversed(trail))
                following = next(trail[last], None)
                if following is None:
                    cleared.add(last)
                    del trail[last]
                elif following.id() in trail:
                    kind = "placement" if following.is_a("IfcObjectPlacement") else "shape"
                    raise InputError(
                        f"{name} is damaged: the {kind} #{following.id()} refers to itself in a cycle.\n"
                        f"{EXPORT_AGAIN}"
                    )
                elif following.id() not in cleared:
                    trail[following.id()] = _dependencies(following)


def _dependencies(entity: entity_instance) -> Iterator[entity_instance]:
    if entity.is_a("IfcMappedItem"):
        found = getattr(getattr(entity.MappingSource, "MappedRepresentation", None), "Items", None) or ()
    elif entity.is_a("IfcBooleanResult"):
        found = (entity.FirstOperand, entity.SecondOperand)
    elif entity.is_a("IfcGridPlacement"):
        axes = getattr(entity.PlacementLocation, "IntersectingAxes", ())
        grids = [grid for axis in axes for grid in (*axis.PartOfU, *axis.PartOfV, *axis.PartOfW)]
        found = (getattr(entity, "PlacementRelTo", None), *(grid.ObjectPlacement for grid in grids))
    else:
        found = (getattr(entity, "PlacementRelTo", None),)
    return (item for item in found if isinstance(item, entity_instance))
