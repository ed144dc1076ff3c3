import hashlib
import io
import re
import zipfile

import ifc_kit as kit
import pytest

from taishin.analysis.errors import InputError
from taishin.ifc_mapping.source import container, open_source

TEXT = kit.build([kit.column(0, 0, 0, 3000, name="NAME")]).to_string()


@pytest.fixture
def opened(tmp_path):
    def run(data, name="model.ifc"):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return open_source(tmp_path / name)

    return run


def zipped(entries):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in entries.items():
            archive.writestr(name, text)
    return buffer.getvalue()


def column_name(source):
    return source.file.by_type("IfcColumn")[0].Name


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"absent\.ifc does not exist"):
        open_source(tmp_path / "absent.ifc")
    with pytest.raises(InputError, match="is a folder"):
        open_source(tmp_path)


BAD_FILES = {
    "is empty": [b"", b" \r\n", bytes(100)],
    "is not an IFC file": [b"%PDF-1.7\n\xe2\xe3\xcf\xd3", bytes(range(256)), "<html></html>"],
    "is not well-formed XML": ['<?xml version="1.0"?><ST_BRIDGE version="2.0.1">'],
    "ifcXML": ['<?xml version="1.0"?><ifcXML>'],
    "Git LFS pointer": ["version https://git-lfs.github.com/spec/v1\noid sha256:00"],
    "names no schema": [re.sub(r"FILE_SCHEMA.*", "", TEXT)],
    "uses the schema IFC2X2_FINAL": [TEXT.replace("'IFC4'", "'IFC2X2_FINAL'")],
    "uses the schema AUTOMOTIVE_DESIGN": [TEXT.replace("'IFC4'", "'AUTOMOTIVE_DESIGN'")],
    "syntax error": [
        TEXT.replace("'NAME'", "'NAME"),
        TEXT.replace(");\n#5=", ")\n#5="),
        TEXT.replace(");\n#5=", ";\n#5="),
        TEXT.replace("IFCCOLUMN(", "IFCCOLUMM("),
    ],
    "two records are numbered #4": [TEXT.replace("\n#5=", "\n#4=")],
    "which is not in the file": [re.sub(r"#\d+=IFCPOLYLINE.*", "", TEXT)],
    "no .ifc file in it": [zipped({"notes.txt": "hello"})],
    "holds 2 IFC files": [zipped({"a.ifc": TEXT, "b.ifc": TEXT})],
    "damaged or cut-off zip": [zipped({"a.ifc": TEXT})[:-30]],
}


@pytest.mark.parametrize("cause", BAD_FILES)
def test_a_bad_file_is_refused_with_its_cause_and_a_way_out(opened, cause):
    for data in BAD_FILES[cause]:
        with pytest.raises(InputError, match=rf"^model\.ifc .*{cause}.*\n.+$"):
            opened(data)


def test_a_file_that_is_cut_off_anywhere_is_refused(opened):
    line_ends = [match.end() for match in re.finditer("\n", TEXT.rstrip())]
    for end in (*line_ends, *range(20, len(TEXT) - 5, 97)):
        with pytest.raises(InputError, match="is cut off"):
            opened(TEXT[:end])


@pytest.mark.parametrize("name", ["model.ifczip", "model.ifc"])
def test_a_zip_is_read_whatever_it_is_called_and_the_hash_is_of_the_zip(opened, name):
    data = zipped({"in/MODEL.IFC": TEXT, "__MACOSX/._MODEL.IFC": "junk"})
    source = opened(data, name)
    assert column_name(source) == "NAME"
    assert (source.info.file, source.info.sha256) == (name, hashlib.sha256(data).hexdigest())


def test_a_zip_that_unpacks_beyond_the_limit_is_refused(opened, monkeypatch):
    monkeypatch.setattr(container, "MAX_FILE_BYTES", 5000)
    with pytest.raises(InputError, match="unpacks to"):
        opened(zipped({"a.ifc": TEXT + " " * 5000}))
    with pytest.raises(InputError, match="and the limit is"):
        opened(TEXT + " " * 5000)


def test_more_elements_than_the_limit_are_refused_before_the_file_is_parsed(opened):
    with pytest.raises(InputError, match="has 200001 members, slabs and walls, and the limit is 200000"):
        opened("#1=IFCBEAM(" * 200_001)


@pytest.mark.parametrize(("declared", "schema"), [("IFC4_ADD2_TC1", "IFC4"), ("ifc4x3_add1", "IFC4X3")])
def test_each_edition_of_a_schema_is_read(opened, declared, schema):
    assert opened(TEXT.replace("'IFC4'", f"'{declared}'")).info.ifc_schema == schema


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("耐震スリット", "utf-8"),
        ("耐震スリット", "utf-8-sig"),
        ("耐震スリット", "utf-16"),
        ("ソ表の柱", "cp932"),  # the second bytes of ソ and 表 are backslashes
        ("ｺﾝｸﾘｰﾄ", "cp932"),
        ("Stütze Béton", "cp1252"),
        ("混凝土矩形柱", "gb2312"),
        ("Железобетон", "cp1251"),
    ],
)
def test_raw_names_are_decoded(opened, name, encoding):
    assert column_name(opened(TEXT.replace("NAME'", f"{name}'").encode(encoding))) == name


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("\\X2\\67F1\\X0\\", "柱"),
        ("\\X2\\67\r\nF1\\X\n0\\", "柱"),
        ("\\X\\92\\X\\8C", "柱"),  # its Shift-JIS bytes
        ("St\\X\\FCtze", "Stütze"),
        ("St\\S\\|tze", "Stütze"),
        ("it''s /* no comment */ ; #1=(", "it's /* no comment */ ; #1=("),
        ("C:\\models\\", "C:\\models\\"),
    ],
)
def test_escapes_are_followed_even_over_line_breaks(opened, written, name):
    assert column_name(opened(TEXT.replace("'NAME'", f"'{written}'"))) == name


def test_comments_and_lines_wrapped_anywhere_mean_nothing(opened):
    text = TEXT.replace("DATA;", "DATA; /* it's #1=(; */").replace("\n", "")
    wrapped = "\r\n".join(text[start : start + 7] for start in range(0, len(text), 7))
    assert len(list(opened(wrapped).file)) == TEXT.count("=IFC")


@pytest.mark.parametrize("steps", [1, 2])
def test_a_placement_that_refers_to_itself_is_refused(opened, steps):
    file = kit.build([kit.column(0, 0, 0, 3000)])
    placement = file.by_type("IfcColumn")[0].ObjectPlacement
    (placement if steps == 1 else placement.PlacementRelTo).PlacementRelTo = placement
    with pytest.raises(InputError, match=r"placement #\d+ refers to itself"):
        opened(file.to_string())


def test_a_mapped_shape_that_holds_itself_is_refused(opened):
    file = kit.build([kit.column(0, 0, 0, 3000)], form="mapped")
    (item,) = file.by_type("IfcMappedItem")
    item.MappingSource.MappedRepresentation.Items = [item]
    with pytest.raises(InputError, match=r"shape #\d+ refers to itself"):
        opened(file.to_string())
