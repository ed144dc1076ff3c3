"""Schedules as people write them, on a frame of two bays and two storeys."""

import ifc_kit as kit
import openpyxl
import pytest
from stb_kit import st_bridge

from taishin import InputError, Settings
from taishin.job import Job

HEADINGS = ["mark", "storey", "bars", "hoops", "top", "bottom", "top_right", "fy (MPa)", "fc"]
ROWS = [
    ["C1", "", "8Ø20", "Ø10@100", "", "", "", "500", "27.5"],
    ["C1", "1F", "12Ø20", "", "", "", "", "", ""],
    ["G1", "", "", "3-D13@200", "4-D22", "3-D22", "6-D22", "SD345", "Fc30"],
    ["G1", "RF", "", "", "3-D22", "", "", "", ""],
]


@pytest.fixture
def read(tmp_path):
    def run(content, name="list.csv", column="C1", **tables):
        elements = kit.frame([0, 6000, 12000], [0, 5000], (0, 3500, 7000))
        for element in elements:
            element.name = {"IfcColumn": column, "IfcBeam": "Concrete beam:G1:402211"}.get(
                element.ifc_class, "S"
            )
        if content is not None:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        settings = Settings(model={"schedule": tmp_path / name}, **tables)
        return Job(
            kit.write(tmp_path / "a.ifc", elements, storeys=[("1F", 0), ("2F", 3500)]), settings
        ).buildings[0]

    return run


def table(rows, separator=","):
    return "\n".join(separator.join(row) for row in rows)


def on_level(building, members, level):
    return [member for member in members if building.placed(member)[1] == level]


def codes(building):
    return {finding.code: finding.values for finding in building.provenance.findings}


def test_rows_for_one_storey_win_over_those_for_all(read):
    building = read(table([HEADINGS, *ROWS]))
    for level, bars in enumerate(("12-Ø20", "8-Ø20")):
        assert {
            (str(c.bars), str(c.hoops), c.fy, c.concrete.fc, c.bars.source)
            for c in on_level(building, building.columns, level)
        } == {(bars, "2-Ø10@100", 500, 27.5, "schedule")}
    for level, tops in ((1, ("4-D22", "6-D22")), (2, ("3-D22", "3-D22"))):
        beams = on_level(building, building.beams, level)
        assert {
            (*(str(beam.bars_at(end)[0]) for end in (0, 1)), beam.fy, beam.concrete.fc) for beam in beams
        } == {(*tops, 345, 30)}
    assert codes(building) == {}


CLEAN = table([HEADINGS, *ROWS])
SAVED = {
    "byte-order mark and CRLF": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16 with tabs": table([HEADINGS, *ROWS], "\t").encode("utf-16"),
    "Shift-JIS": CLEAN.replace("Ø", "φ")
    .replace("mark", "符号")
    .replace("4-D22", "４－Ｄ２２")
    .encode("cp932"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "semicolons and decimal commas": table([HEADINGS, *ROWS], ";").replace("27.5", "27,5"),
    "quoted decimal commas": CLEAN.replace("27.5", '"27,5"'),
    "title and empty rows": "sep=,\nSchedule of members, rev. 3\n\n"
    + CLEAN.replace("\n", "\n,,,,\n\n")
    + "\nEnd\n",
    "upper case": CLEAN.upper(),
    "lower case": CLEAN.lower(),
    "spaces and dashes": table([HEADINGS, *([cell or "-" for cell in row] for row in ROWS)], " , "),
    "columns in another order": table([row[::-1] for row in (HEADINGS, *ROWS)]),
}


@pytest.mark.parametrize("how", SAVED)
def test_however_it_was_saved_it_gives_the_same_members(read, how):
    assert read(SAVED[how]).members == read(CLEAN).members


def test_a_workbook_with_a_sheet_for_each_kind_gives_them_too(read, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Cover sheet"])
    for rows in (ROWS[:2], ROWS[2:]):
        sheet = book.create_sheet()
        for row in (["Title"], [], HEADINGS, *rows):
            sheet.append([float(cell) if cell in ("500", "27.5") else cell or None for cell in row])
    book.save(tmp_path / "list.xlsx")
    assert read(None, "list.xlsx").members == read(CLEAN).members


def test_a_japanese_list_with_merged_cells_and_positions(read):
    building = read(
        "柱リスト\n符号,階,位置,主筋,帯筋\nC1,1〜2,柱頭,12-D22,□-D13@100\n,,柱脚,16-D22,同上\n"
        "大梁リスト\n符号,位置,上端筋,下端筋,あばら筋\n"
        "2G1,外端,4/2-D22,3-D22,D10@100\n,中央,3-D22,4-D22,D10@200\n,内端,4-D22,〃,D10@100\n"
    )
    assert {(str(column.bars), str(column.hoops)) for column in building.columns} == {("12-D22", "2-D13@100")}
    west = on_level(building, building.beams, 1)[0]
    assert [tuple(map(str, west.bars_at(end))) for end in (0, None, 1)] == [
        ("6-D22", "3-D22"),
        ("3-D22", "4-D22"),
        ("4-D22", "4-D22"),
    ]
    assert str(west.hoops) == "2-D10@200"
    assert {beam.top for beam in on_level(building, building.beams, 2)} == {None}


def test_the_settings_win_over_the_schedule_key_by_key(read):
    building = read(CLEAN, columns=[{"storey": 2, "bars": "4-D25"}], beams=[{"top": "5-D25"}])
    upper = on_level(building, building.columns, 1)[0]
    assert (str(upper.bars), upper.bars.source, upper.hoops.source) == ("4-D25", "settings", "schedule")
    assert {str(beam.bars_at(end)[0]) for beam in building.beams for end in (0, 1, None)} == {"5-D25"}


def test_what_was_not_used_is_reported(read):
    found = codes(read("mark,storey,size,bars,hopes\nC1,,900x900,8-D22,D10@100\nC9,,,8-D22,\nC1,7F,,8-D22,"))
    assert found["schedule_unmatched"] == {"count": 2, "marks": "C9, C1"}
    assert found["schedule_columns_unread"]["columns"] == "hopes"
    assert found["schedule_size_differs"]["count"] == 12


def test_st_bridge_is_the_schedule_of_an_ifc_model(read):
    building = read(st_bridge(), "list.stb", column="Column:C1:77123")
    assert {(str(c.bars), c.concrete.fc, c.bars.source) for c in building.columns} == {
        ("12-D22 (5x3)", 27, "schedule")
    }
    assert {tuple(str(beam.bars_at(end)[0]) for end in (0, 1)) for beam in building.beams} == {
        ("6-D22", "4-D22")
    }


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "does not exist"),
        ("", "has no row of headings"),
        ("C1,8-D22", "has no row of headings"),
        ("mark,bars\nC1,8-D24", 'row 2, bars = "8-D24": D24 is not a JIS size'),
        ("mark,bars,fc\nC1,8-D22,240", "fc_mpa = .*from 5 to 130"),
        ("mark,bars\nC1,8-D22\n\nC1,12-D22", "row 4 gives C1 another value for bars than row 2"),
        ("mark,bars\n,8-D22", "row 2 has bars but no mark"),
        ("mark,bars\nC1,80-D32", "row 2, bars = 80-D32 does not fit"),
        ("mark,kind,bars\nG1,beam,8-D22", "beams have no such thing"),
        ("mark,position,top\nG1,north,3-D22", 'position "north" is not known'),
        (b"PK\x03\x04 cut off", "is not a whole .xlsx file"),
        (b"\xd0\xcf\x11\xe0", "is an old Excel file"),
    ],
)
def test_a_bad_schedule_is_refused_with_its_row_and_cause(read, content, cause):
    with pytest.raises(InputError, match=f"list.csv.*{cause}"):
        read(content)
