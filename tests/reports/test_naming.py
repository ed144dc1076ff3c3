from dataclasses import replace

import pytest

from taishin.reports import naming
from taishin.reports.catalogue import catalogue
from taishin.reports.fonts import printable
from taishin.reports.shortening import shorten

SAY = catalogue("en")


@pytest.mark.parametrize(
    ("degrees", "name"), [(0, "+X"), (90, "+Y"), (180, "−X"), (-90, "−Y"), (22.5, "22.5°")]
)
def test_directions_are_named_by_their_axis(degrees, name):
    assert naming.direction(degrees) == name


def test_members_are_placed_by_storey_and_plan_position(assessment):
    named = {member.name: member for member in assessment.members}
    assert naming.place(assessment, [named["C2-X2Y2"]], SAY) == "in 2F, at (6.0,\xa07.0)"
    assert naming.place(assessment, [named["GY1-X3Y1"]], SAY) == "over 1F, (12.0,\xa00.0) to (12.0,\xa07.0)"


def test_an_element_cut_into_members_is_placed_whole(assessment):
    named = {member.name: member for member in assessment.members}
    column, beam = [named["C1-X1Y1"], named["C2-X1Y1"]], [named["GX1-X2Y1"], named["GX1-X1Y1"]]
    assert naming.place(assessment, column, SAY) == "in 1F to 2F, at (0.0,\xa00.0)"
    assert naming.place(assessment, beam, SAY) == "over 1F, (0.0,\xa00.0) to (12.0,\xa00.0)"


def test_a_list_of_storeys_does_not_bridge_its_gaps(assessment):
    storeys = tuple(replace(assessment.building.storeys[0], name=f"{n}F") for n in range(1, 7))
    tall = replace(assessment, building=replace(assessment.building, storeys=storeys))
    assert naming.storeys(tall, [4, 0, 1, 2, 1], SAY) == "1F to 3F, 5F"


def test_a_long_name_keeps_its_start_and_its_id():
    name = "M_Concrete-Rectangular-Column:450 x 600mm:318204"
    assert shorten(name, 24) == "M_Concrete-Rec…m:318204"
    assert shorten(name, 48) == name
    assert shorten("柱" * 20, 12) == "柱柱柱…柱柱"


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("Fundação Колонна 柱", "Fundação Колонна 柱"),
        ("Fundac\u0327a\u0303o", "Fundação"),
        ("结构标高", "結構標高"),
        ("기둥 \ud800", "□□ □"),
        ("two\nlines\x00", "two lines"),
    ],
)
def test_names_are_printed_as_well_as_the_fonts_allow(name, shown):
    assert printable(name) == shown


def test_the_steps_of_a_split_level_are_not_counted_as_storeys(assessment):
    """Floors at 3.5 and 4.7 m, and roofs at 7.0 and 8.2 m."""
    listed = [replace(assessment.building.storeys[0], height_m=own) for own in (3.5, 1.2, 2.3, 1.2)]
    assert naming.storey_count(listed) == 2


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("C1", "Column C1"),
        ("Column.003", "Column.003"),
        ("column 9", "column 9"),
        ("Columna", "Column Columna"),
    ],
)
def test_a_name_that_starts_with_its_role_does_not_get_it_twice(name, shown):
    assert naming.with_role("Column", name) == shown
