import math

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from shapely import affinity

from taishin.analysis.shapes import Circle, Rectangle
from taishin.ifc_mapping.geometry.plan import Box, Line, fold, main_angle, narrowest_box, to_mm
from taishin.ifc_mapping.geometry.sections import beam_section, column_section
from taishin.ifc_mapping.geometry.solid import Solid

SIZES = st.integers(150, 1500)
PLACES = st.tuples(st.floats(-1e5, 1e5), st.floats(-1e5, 1e5))
ANGLES = st.floats(-math.pi, math.pi)
QUADS = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]


def boxes(*extents):
    """Each is (x0, x1, y0, y1, z0, z1), and a shell of its own."""
    triangles = []
    for extent in extents:
        corners = np.array([(x, y, z) for x in extent[:2] for y in extent[2:4] for z in extent[4:]], float)
        triangles += [corners[list(three)] for a, b, c, d in QUADS for three in ((a, b, c), (a, c, d))]
    return Solid(np.array(triangles), np.repeat(np.arange(len(extents)), 12))


def placed(shape, angle, place):
    return affinity.translate(affinity.rotate(shape, angle, (0, 0), use_radians=True), *place)


@given(SIZES, SIZES, SIZES, ANGLES, ANGLES, st.randoms(use_true_random=False))
def test_a_box_keeps_its_volume_however_it_is_tilted_and_wound(a, b, c, tilt, turn, random):
    def rotation(angle):
        cos, sin = math.cos(angle), math.sin(angle)
        return np.array([(cos, sin, 0), (-sin, cos, 0), (0, 0, 1)])

    solid = boxes((0, a, 0, b, 0, c)).moved(rotation(turn) @ rotation(tilt)[[2, 0, 1]], np.zeros(3))
    wound = np.array([triangle[:: random.choice((1, -1))] for triangle in solid.triangles])
    assert Solid(wound, solid.shells).volume == approx(a * b * c, rel=0.01)


def test_shells_that_overlap_are_counted_once():
    assert boxes((0, 1000, 0, 1000, 0, 1000), (500, 1500, 500, 1500, 0, 1000)).volume == approx(1.75e9)


def test_a_shell_within_itself_is_a_hollow():
    tube = boxes((0, 400, 0, 400, 0, 1000), (20, 380, 20, 380, 0, 1000))
    assert Solid(tube.triangles, 0 * tube.shells).section(500).area == approx(400**2 - 360**2)


def test_a_slice_closes_over_a_hairline_crack():
    solid = boxes((0, 600, 0, 600, 0, 3000))
    solid.triangles[:2, :, 0] -= 0.5
    assert solid.section(1000).area == approx(600**2, rel=0.01)


@pytest.mark.parametrize(
    ("second", "count"),
    [((5000, 5600, 0, 600, 0, 3000), 2), ((600, 900, 0, 300, 0, 3000), 1), ((900, 990, 0, 90, 0, 90), 1)],
    ids=["clear of it", "touching it", "an offcut"],
)
def test_only_bodies_that_stand_clear_and_alone_come_apart(second, count):
    assert len(boxes((0, 600, 0, 600, 0, 3000), second).apart(50, 1000)) == count


@given(SIZES, st.integers(1600, 9000), ANGLES, PLACES)
def test_the_narrowest_box_of_a_rectangle_is_that_rectangle(width, length, angle, place):
    box = narrowest_box(placed(shapely.box(-length / 2, -width / 2, length / 2, width / 2), angle, place))
    assert (box.length, box.width, *box.line.origin) == approx((length, width, *place), abs=1e-3)
    assert math.sin(box.line.angle - angle) == approx(0, abs=1e-6)


def test_the_box_of_a_mitred_beam_follows_its_sides():
    box = narrowest_box(shapely.Polygon([(0, 0), (2000, 0), (2400, 400), (400, 400)]))
    assert (box.width, box.line.angle) == approx((400, 0))


@given(SIZES, SIZES, st.floats(-0.78, 0.78), PLACES)
def test_a_rectangular_column_gives_back_its_size_and_turn(width, depth, angle, place):
    section = column_section(placed(shapely.box(-depth / 2, -width / 2, depth / 2, width / 2), angle, place))
    assert (section.shape, section.exact) == (Rectangle(width, depth), True)
    assert (section.angle, *section.centre) == approx((angle, *place), abs=1e-3)


@given(SIZES, st.integers(3, 16), ANGLES, PLACES)
def test_a_faceted_circle_gives_back_its_diameter(diameter, quarter, angle, place):
    drawn = placed(shapely.Point(0, 0).buffer(diameter / 2, quad_segs=quarter), angle, place)
    assert column_section(drawn).shape == Circle(diameter)


def test_chamfers_leave_a_rectangle_and_an_l_keeps_its_outline():
    chamfered = shapely.box(20, 20, 580, 380).buffer(20, join_style="bevel")
    assert column_section(chamfered).shape == Rectangle(400, 600)
    section = column_section(shapely.box(0, 0, 800, 200).union(shapely.box(0, 0, 200, 800)))
    assert (section.shape.width, section.shape.depth, len(section.shape.corners)) == (800, 800, 6)
    assert section.shape.area == approx(800 * 200 + 600 * 200, rel=0.005)


def test_a_beam_is_its_web_unless_only_a_slab_has_notched_it():
    tee = beam_section(shapely.box(-150, 0, 150, 700).union(shapely.box(-600, 550, 600, 700)))
    assert (tee.shape, tee.exact) == (Rectangle(300, 700), False)
    notched = beam_section(shapely.box(0, 0, 400, 700).difference(shapely.box(200, 550, 400, 700)))
    assert (notched.shape, notched.exact) == (Rectangle(400, 700), True)


@given(st.floats(-0.78, 0.78), ANGLES)
def test_the_main_axis_is_that_of_most_length_and_the_one_nearer_x(angle, stray):
    lines = [(angle + quarter * math.pi / 2, 6000) for quarter in range(4)] + [(stray, 9000)]
    assert main_angle([Box(Line((0, 0), a), length, 400) for a, length in lines]) == approx(angle, abs=2e-4)


@given(ANGLES, PLACES, PLACES)
def test_station_and_offset_lead_back_to_the_point(angle, origin, point):
    line = Line(origin, angle)
    assert line.at(line.station(point), line.offset(point)) == approx(point, abs=1e-6)


@given(st.integers(-(10**5), 10**5), st.floats(-1e-3, 1e-3))
def test_noise_does_not_decide_which_way_a_half_or_a_diagonal_goes(whole, noise):
    assert to_mm(whole + 0.5 + noise) == whole + 1
    assert fold(-math.pi / 4 + noise / 1000, math.pi / 2) == approx(math.pi / 4, abs=1e-5)
