"""Concrete that is left out of the frame is named where it may matter, and so is a missing column."""

import ifc_kit as kit
import pytest


def bays(xs=(0, 6000, 12000), levels=(0, 3500, 7000), **more):
    return kit.frame(xs, [0, 4000], levels, **more)


def named(result, code):
    elements = result.building.provenance.elements
    return sorted(own.name for own in elements if own.guid in result.findings[code].guids)


@pytest.mark.parametrize(
    "prop",
    [
        kit.beam((300, 0), (5000, 0), 1750, (200, 400), name="P"),
        kit.beam((300, 0), (2300, 0), 1750, (200, 400), name="P"),
        kit.slab((300, 2300, -300, 1200), 1750, name="P"),
    ],
    ids=["beam too long for a cantilever", "cantilever", "landing"],
)
def test_what_meets_a_column_between_floors_outside_the_frame_is_named(read, prop):
    result = read([*bays(), prop])
    assert result.counts[:2] == (12, 14) and named(result, "props_left_out") == ["P"]


def test_a_lintel_that_meets_no_column_is_not(read):
    assert not read([*bays(), kit.beam((1500, 0), (4500, 0), 2300, (200, 200))]).findings


def test_a_concrete_proxy_too_stout_for_a_column_or_a_wall_is_named(read):
    block = kit.Element("IfcBuildingElementProxy", [kit.box(2000, 3500, 0, 1500, 0, 2800)], "Object 1")
    assert named(read([*bays(), block]), "concrete_left_out") == ["Object 1"]


def test_a_column_that_nothing_holds_is_named(read):
    assert named(read([*bays(), kit.column(3000, -1500, 0, 3000, name="P")]), "concrete_left_out") == ["P"]


@pytest.mark.parametrize("cut", ["faces", "centres"])
def test_a_column_deleted_from_the_top_storey_is_noticed_though_its_beams_still_stand(read, cut):
    whole = bays(xs=(0, 4000, 8000), cut=cut)
    kept = [e for e in whole if e.ifc_class != "IfcColumn" or tuple(e.bodies[0].origin) != (4000, 0, 3500)]
    assert len(kept) == len(whole) - 1
    assert named(read(kept), "column_missing") == ["C"]


def test_a_setback_or_a_hall_under_whole_girders_lacks_no_column(read):
    low = kit.frame([0, 6000, 12000], [0, 4000], (0, 3500))
    assert "column_missing" not in read([*low, *kit.frame([0, 6000], [0, 4000], (3500, 7000))]).findings
    assert "column_missing" not in read([*low, *kit.frame([0, 12000], [0, 4000], (3500, 7000))]).findings
