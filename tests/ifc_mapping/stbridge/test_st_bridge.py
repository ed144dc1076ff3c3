import pytest
from reading_kit import read_building
from stb_kit import VERSIONS, st_bridge

from taishin.analysis import Rectangle
from taishin.analysis.errors import InputError


@pytest.fixture
def opened(tmp_path):
    def run(text, encoding="utf-8"):
        (tmp_path / "a.stb").write_bytes(text.encode(encoding))
        return read_building(tmp_path / "a.stb")

    return run


@pytest.mark.parametrize("version", VERSIONS)
def test_every_version_gives_the_building_that_it_lists(opened, version):
    building = opened(st_bridge(version))
    assert (building.name, [(s.name, s.height) for s in building.storeys]) == (
        "試験棟",
        [("1階", 3500), ("2階", 3500)],
    )
    assert building.provenance.file.ifc_schema == f"ST-Bridge {version}"
    assert {
        (c.shape, str(c.bars), str(c.hoops), c.fy, c.hoop_fy, c.concrete.fc) for c in building.columns
    } == {(Rectangle(500, 700), "12-D22 (5x3)", "2x4-D13@100", 345, 295, 27)}
    assert len(building.beams) == 8
    for beam in building.beams:
        assert [tuple(map(str, beam.bars_at(end))) for end in (0, None, 1)] == [
            ("6-D22", "3-D22"),
            ("3-D22", "4-D22"),
            ("4-D22", "3-D22"),
        ]
        assert (str(beam.hoops), beam.fy, beam.concrete.fc, beam.shape) == (
            "2-D10@200",
            345,
            24,
            Rectangle(400, 700),
        )
        # The haunch is 200 deeper at the node and 1500 long, and the column's face is 250 or 350 along it.
        assert beam.haunches[1] is None and 850 <= beam.haunches[0].depth <= 870
    (wall,) = building.walls
    # It is listed from x = 6000 back to 0, so its own left is our right.
    assert (str(wall.bars), str(wall.level_bars)) == ("D13@200 double", "D10@200 double")
    assert wall.slits.widths == (0, 30, 30, 0)
    assert [(o.start + wall.axis[0][0], o.sill, o.width, o.height) for o in wall.openings] == [
        (3000, 900, 1500, 1200)
    ]


def test_a_turned_column_takes_its_bars_round_with_it(opened):
    column = opened(st_bridge().replace("<StbColumn id", '<StbColumn rotate="90" id')).columns[0]
    assert (column.shape, str(column.bars), str(column.hoops)) == (
        Rectangle(700, 500),
        "12-D22 (3x5)",
        "4x2-D13@100",
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16", "utf-16-be", "utf-32"])
def test_it_reads_alike_in_any_encoding_whatever_it_declares(opened, encoding):
    text = st_bridge().replace("\n", "\r\n")
    plain, other = opened(text), opened(text, encoding)
    assert (other.name, other.members) == (plain.name, plain.members)


@pytest.mark.parametrize(
    ("declared", "saved", "name"),
    [
        ("GBK", "gbk", "教学楼"),
        ("GB2312", "gbk", "試験棟"),
        ("GBK", "utf-8", "教学楼"),
        ("EUC-KR", "euc_kr", "학교"),
        ("EUC-JP", "euc_jp", "本館"),
        ("ISO-2022-JP", "iso2022_jp", "試験棟"),
        ("Shift_JIS", "cp932", "①号棟"),
        ("Windows-31J", "cp932", "試験棟"),
        ("UTF-16", "cp932", "試験棟"),
        ("windows-1252", "cp1252", "École"),
    ],
)
def test_it_is_read_in_the_encoding_that_it_declares(opened, declared, saved, name):
    text = st_bridge(name=name).replace('encoding="utf-8"', f'encoding="{declared}"').replace("階", "F")
    assert opened(text, saved).name == name


def test_wires_for_main_bars_are_reported_and_left_to_be_assumed(opened):
    building = opened(st_bridge().replace('D_main="D22" D_stirrup', 'D_main="D6" D_stirrup'))
    assert {beam.top for beam in building.beams} == {None}
    assert [
        finding.severity for finding in building.provenance.findings if finding.code == "impossible_bars"
    ] == ["error"]


ENTITY = '<!DOCTYPE ST_BRIDGE [<!ENTITY a "aaaa">]>\n<ST_BRIDGE'


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("<ST_BRIDGE", ENTITY, "has a document type or entities"),
        ("</StbModel></ST_BRIDGE>", "", "is cut off"),
        ('version="2.0.2"', 'version="3.0"', 'version "3.0"'),
        ('id_node_top="10"', 'id_node_top="99"', "its node 99 is not in the file"),
        ('id_section="2"', 'id_section="7"', "its section 7 is not in the file"),
        ('width_X="700"', 'width_X="wide"', 'its widthx is "wide"'),
        ('X="6000"', 'X="nan"', "which is no number"),
        ('id_section="1" kind_structure="RC"', 'id_section="1" kind_structure="SRC"', r"Steel \(SRC\)"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(opened, old, new, cause):
    with pytest.raises(InputError, match=f"^a.stb .*{cause}"):
        opened(st_bridge().replace(old, new))
