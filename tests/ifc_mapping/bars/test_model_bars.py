"""Bars that a model draws or lists. Each expected value is what the test itself draws."""

import math

import ifc_kit as kit
import ifcopenshell.guid
import numpy as np
import pytest
from ifc_kit.bars import BAR_FORMS, add_bars, hoop

from taishin.ifc_mapping.bars.centre_lines import CentreLines
from taishin.ifc_mapping.bars.sizes import size_of


def shed(**more):
    return kit.frame([0, 6000], [0, 5000], (0, 3500), **more)


def first_column(result):
    return result.building.columns[0]


def first_beam(result):
    joints = result.building.joints
    return next(b for b in result.building.beams if joints[b.start].y == joints[b.end].y == 0)


def cage(file, **how):
    """In the column at the origin, and in the beam along x from it."""
    places = [(x, y) for x in (-235, 0, 235) for y in (-235, -80, 80, 235) if abs(x) == 235 or abs(y) == 235]
    add_bars(file, [[(x, y, 0), (x, y, 3450)] for x, y in places], 25, "D25 SD345", **how)
    add_bars(
        file, [[(x + 30, y, -500), (x + 30, y, 900)] for x, y in places[:4]], 25, "D25 SD345 starter", **how
    )
    levels = [*range(50, 650, 100), *range(700, 2250, 150), *range(2300, 2800, 100)]
    add_bars(file, [hoop((-254, -254, z), (508, 0, 0), (0, 508, 0)) for z in levels], 13, "D13 SD295A", **how)
    add_bars(file, [[(-254, 100, z + 14), (254, 100, z + 14)] for z in levels], 13, "D13 SD295A", **how)
    along = [[(-200, y, z), (6200, y, z)] for y in (-139, 139) for z in (2861, 3439)]
    along += [[(-200, y, 3439), (1800, y, 3439)] for y in (-45, 45)] + [[(1500, 0, 2861), (4500, 0, 2861)]]
    add_bars(file, along, 22, "D22 SD390", **how)
    add_bars(file, [[(-200, y, 3150), (6200, y, 3150)] for y in (-145, 145)], 10, "D10 SD295A", **how)
    add_bars(
        file,
        [hoop((x, -155, 2845), (0, 310, 0), (0, 0, 610)) for x in range(350, 5700, 200)],
        10,
        "D10 SD295A",
        **how,
    )
    return file


@pytest.mark.parametrize("form", BAR_FORMS)
def test_drawn_bars_are_counted_without_their_laps_and_hoops_at_their_wider_pitch(read, form):
    result = read(cage(kit.build(shed(), unit="m", turn=20, origin=(4e6, 0, 900)), form=form, scale=1000))
    column, beam = first_column(result), first_beam(result)
    assert (str(column.bars), str(column.hoops)) == ("10-D25 (3x4)", "3x2-D13@150")
    assert (column.fy, column.hoop_fy, column.cover, column.bars.source) == (
        345,
        295,
        pytest.approx(40, abs=8),
        "model",
    )
    assert [tuple(map(str, beam.bars_at(end))) for end in (0, None, 1)] == [
        ("4-D22", "2-D22"),
        ("2-D22", "3-D22"),
        ("2-D22", "2-D22"),
    ]
    assert (str(beam.hoops), beam.fy) == ("2-D10@200", 390)
    assert sum(member.hoops is not None for member in result.building.members) == 2


def bars_of(result):
    column, beam = first_column(result), first_beam(result)
    return [
        str(own) for own in (column.bars, column.hoops, beam.hoops, *beam.bars_at(0), *beam.bars_at(None))
    ]


CAGE = ["10-D25 (3x4)", "3x2-D13@150", "2-D10@200", "4-D22", "2-D22", "2-D22", "3-D22"]


@pytest.mark.parametrize("form", ["polyline", "mesh"])
def test_bars_that_are_drawn_twice_count_once(read, form):
    assert bars_of(read(cage(cage(kit.build(shed())), form=form))) == CAGE


def test_bundled_bars_each_count(read):
    file = kit.build(shed())
    corners = [(x, y) for x in (-235, -210, 210, 235) for y in (-235, 235)]
    add_bars(file, [[(x, y, 0), (x, y, 3450)] for x, y in corners], 25, "D25")
    assert first_column(read(file)).bars.count == 8


def with_slab_mesh(file):
    lines = [[(-170, y, z), (6170, y, z)] for y in range(-100, 5200, 200) for z in (3465, 3385)]
    lines += [[(x, -170, z), (x, 5170, z)] for x in range(-100, 6200, 200) for z in (3455, 3395)]
    add_bars(file, lines, 10, "D10")
    return file


def test_the_mesh_of_a_slab_is_not_the_bars_of_its_beams(read):
    alone = read(with_slab_mesh(kit.build(shed())))
    assert ({beam.top for beam in alone.building.beams}, alone.findings) == ({None}, {})
    assert bars_of(read(with_slab_mesh(cage(kit.build(shed()))))) == CAGE


def test_the_mesh_of_a_wall_is_not_the_bars_of_its_columns(read):
    file = kit.build([*shed(), kit.wall((-300, 0), (6300, 0), 0, 3500)])
    add_bars(file, [[(x, y, 0), (x, y, 3450)] for x in range(-200, 6300, 200) for y in (-50, 50)], 10, "D10")
    assert first_column(read(file)).bars is None


def test_starter_bars_alone_are_no_reinforcement_and_are_reported(read):
    file = kit.build(shed())
    add_bars(file, [[(x, y, -500), (x, y, 900)] for x in (-235, 235) for y in (-235, 235)], 25)
    result = read(file)
    assert first_column(result).bars is None and result.findings["bars_incomplete"].values["count"] == 1


def test_a_wall_has_the_bars_of_each_way(read):
    file = kit.build([*shed(), kit.wall((300, 0), (5700, 0), 0, 2800)])
    add_bars(file, [[(x, y, 0), (x, y, 3000)] for x in range(400, 5700, 150) for y in (-50, 50)], 12, "B500B")
    add_bars(
        file, [[(300, y, z), (5700, y, z)] for z in range(100, 2800, 250) for y in (-62, 62)], 10, "B500B"
    )
    (wall,) = read(file).building.walls
    assert (str(wall.bars), str(wall.level_bars), wall.fy) == ("Ø12@150 double", "Ø10@250 double", 500)


def test_a_round_hoop_of_arcs_keeps_its_radius():
    new = kit.build([]).create_entity
    circle = new("IfcCircle", new("IfcAxis2Placement3D", new("IfcCartesianPoint", (0.0, 0.0, 70.0))), 250.0)
    half = new(
        "IfcTrimmedCurve",
        circle,
        [new("IfcParameterValue", 270.0)],
        [new("IfcParameterValue", 90.0)],
        True,
        "PARAMETER",
    )
    points = new("IfcCartesianPointList3D", [(0.0, -250.0, 70.0), (250.0, 0.0, 70.0), (0.0, 250.0, 70.0)])
    for curve in (half, new("IfcIndexedPolyCurve", points, [new("IfcArcIndex", (1, 2, 3))])):
        body = new("IfcShapeRepresentation", Items=[new("IfcSweptDiskSolid", curve, 5.0)])
        ((segments, diameter),) = CentreLines(math.radians(1)).of(body, np.eye(4))
        assert np.hypot(segments[..., 0], segments[..., 1]) == pytest.approx(250)
        assert (segments[..., 0].min(), diameter) == (pytest.approx(0, abs=1e-6), 10)
        assert np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1).sum() == pytest.approx(
            250 * math.pi, rel=0.01
        )


@pytest.mark.parametrize(
    ("diameter", "name", "size"),
    [
        (28, "D25", "D25"),
        (25, "SD345", "D25"),
        (25, "B500B", "Ø25"),
        (None, "Rebar Bar:6.3 CA-50 : Shape 22:472600: 12", "Ø6.3"),
        (12, "D25 was copied", "Ø12"),
        (15.9, "#5 Grade 60", "#5"),
    ],
)
def test_a_size_in_the_name_counts_where_the_shape_agrees(diameter, name, size):
    assert size_of(diameter, name).name == size


def test_the_standard_sets_give_cover_grade_and_pitch(read):
    def length(mm):
        return "IfcPositiveLengthMeasure", mm / 1000

    general = {
        "ConcreteCoverAtLinks": length(30),
        "ReinforcementStrengthClass": "B500B",
        "ConstructionMethod": "Precast",
    }
    sets = {
        "Pset_ConcreteElementGeneral": general,
        "Pset_ReinforcementBarPitchOfColumn": {"HoopBarPitch": length(250)},
    }
    wall_sets = {
        "Pset_ReinforcementBarPitchOfWall": {
            "VerticalBarPitch": length(200),
            "HorizontalBarPitch": length(300),
            "BarAllocationType": "SINGLE",
        }
    }
    result = read(
        [*shed(properties=sets), kit.wall((300, 0), (5700, 0), 0, 2800, properties=wall_sets)], unit="m"
    )
    column = first_column(result)
    assert (column.cover, column.fy, column.hoop_pitch, column.hoops) == (30, 500, 250, None)
    assert result.building.walls[0].mesh == (300, 1) and "precast" in result.findings


def test_reinforcement_definitions_give_bars_and_hoops(read):
    file = kit.build(shed())
    new = file.create_entity

    def stretch(role, count, diameter):
        bars = new("IfcReinforcementBarProperties", 1.0, "B500B", None, None, diameter, count)
        return new("IfcSectionReinforcementProperties", 0.0, 3000.0, None, role, None, [bars])

    stretches = [stretch("MAIN", 12, 20.0), stretch("MAIN", 8, 20.0), stretch("LIGATURE", 20, 8.0)]
    definition = new(
        "IfcReinforcementDefinitionProperties",
        ifcopenshell.guid.new(),
        ReinforcementSectionDefinitions=stretches,
    )
    new(
        "IfcRelDefinesByProperties",
        ifcopenshell.guid.new(),
        RelatedObjects=file.by_type("IfcColumn"),
        RelatingPropertyDefinition=definition,
    )
    column = first_column(read(file))
    assert (str(column.bars), str(column.hoops), column.fy, column.hoop_fy) == ("8-Ø20", "2-Ø8@150", 500, 500)


def test_our_own_set_takes_bars_as_they_are_written_and_reports_what_it_cannot_read(read):
    elements = shed()
    elements[0].properties = {"Taishin_Bars": {"Bars": "１６－Ｄ２５", "Hoops": "plenty"}}
    elements[4].properties = {
        "Taishin_Bars": {"Top": "3-D22", "TopStart": "5-D22", "Bottom": "3-D22", "FyMpa": "SD390"}
    }
    result = read(elements)
    assert (str(first_column(result).bars), first_column(result).hoops) == ("16-D25", None)
    assert [str(first_beam(result).bars_at(end)[0]) for end in (0, 1)] == ["5-D22", "3-D22"]
    assert result.findings["bars_not_understood"].values["count"] == 1
