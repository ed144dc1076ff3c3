import ifc_kit as kit
import ifcopenshell
from hypothesis import given
from hypothesis import strategies as st

from taishin.ifc_mapping.source.decoding import to_plain_step
from taishin.ifc_mapping.step_strings import escape

TEXT = kit.build([kit.column(0, 0, 0, 3000, name="NAME")]).to_string()
NAMES = st.text(st.characters(exclude_categories=("Cs", "Cc")), min_size=1, max_size=20)


def name_read_from(written):
    file = ifcopenshell.file.from_string(to_plain_step(TEXT.replace("'NAME'", f"'{written}'").encode()))
    return file.by_type("IfcColumn")[0].Name


@given(NAMES)
def test_any_name_in_raw_utf8_reaches_the_parser_unchanged(name):
    assert name_read_from(name.replace("\\", "\\\\").replace("'", "''")) == name


@given(NAMES)
def test_any_escaped_name_reaches_the_parser_unchanged(name):
    assert escape(name).isascii()
    assert name_read_from(escape(name)) == name


@given(st.binary(max_size=200) | st.text("'\\XS02P4/*;,)éソ\n", max_size=30).map(str.encode))
def test_any_bytes_decode_to_one_line(data):
    assert "\n" not in to_plain_step(data)
