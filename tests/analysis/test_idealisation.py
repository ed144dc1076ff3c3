import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from taishin.analysis import Beam, Circle, Joint, Rectangle, SecondaryBeam, Slab, Weight, rate, regular_frame
from taishin.analysis.errors import InputError
from taishin.analysis.idealisation import plan
from taishin.analysis.idealisation.flanges import effective_width
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.takedown import STATIONS
from taishin.analysis.idealisation.weighing import FRAME, SEISMIC
from taishin.analysis.solver.elastic import Elastic

ONE_BAY = regular_frame([8000], [4000], [3500], Rectangle(600, 600), Rectangle(400, 700))
BARE = replace(ONE_BAY, slabs=())
LONG_BEAMS = [i for i, member in enumerate(ONE_BAY.members) if member.identity.name.startswith("GX")]


def gravity_forces(building):
    frame = Frame.of(building)
    return Elastic(frame.model(frame.elastic_lines(SEISMIC), SEISMIC)).gravity_forces()


def test_the_five_storey_frame_weighs_its_hand_sum():
    frame = Frame.of(
        regular_frame(
            [6000] * 6, [8500, 6000, 8500], [4300] + [4000] * 4, Rectangle(750, 750), Rectangle(550, 850)
        )
    )
    slab = 36.55 * 23.55 * (24 * 0.15 + 1.5 + 0.6)
    beams = 24 * 0.55 * 0.70 * (24 * 5.25 + 14 * 7.75 + 7 * 5.25)
    columns = 24 * 28 * 0.75**2 * np.array([4.0, 3.85, 3.85, 3.85, 1.85])
    assert frame.storeys.weights / 1000 == pytest.approx(slab + beams + columns, rel=1e-3)
    assert frame.floors[0].centre == pytest.approx((18_000, 11_500, 4300))


def test_faces_and_rigid_zones_by_hand():
    spans = Frame.of(ONE_BAY).spans
    assert (spans[0].faces[0], spans[0].rigid_zones[0]) == ((0, 700), (0, 550))
    beam = spans[LONG_BEAMS[0]]
    assert (beam.faces[0], beam.rigid_zones[0], beam.shear_spans) == ((300, 300), (125, 125), (3700, 3700))


def test_a_column_has_its_own_face_in_each_plane():
    shallow = [
        replace(b, shape=Rectangle(300, 450)) if b.identity.name.startswith("GY") else b for b in BARE.beams
    ]
    assert Frame.of(replace(BARE, beams=tuple(shallow))).spans[0].faces == ((0, 700), (0, 450))


def test_flanges_follow_the_aij_standard():
    assert (effective_width(6000, 4000), effective_width(6000, 2000)) == pytest.approx((600, 600))
    assert effective_width(10_000, 1000) == pytest.approx(440)
    # An edge beam has one flange, with a = 3 600 under half its span.
    assert Frame.of(ONE_BAY).flanges[LONG_BEAMS[0]] == (828, 150)
    assert not any(flange.area for flange in Frame.of(ONE_BAY, slab_flanges=False).flanges)


def test_a_bay_sheds_its_load_at_45_degrees():
    loads = Frame.of(ONE_BAY).takedown.on_spans[LONG_BEAMS[0]].sum(axis=0)
    area, own = 12 + 0.2 * 8.2, 24 * 0.4 * 0.55 * 7.4
    assert loads[[SEISMIC, FRAME]] / 1000 == pytest.approx([5.7 * area + own, 6.4 * area + own], rel=0.015)


def test_a_secondary_beam_hands_its_load_to_the_girders():
    joist = SecondaryBeam(level=1, axis=((2000, 200), (2000, 3800)), shape=Rectangle(250, 500))
    loaded = replace(BARE, secondary_beams=(joist,), weights=(Weight(2000, 2000, 50e3, 1, 1),))
    added = (Frame.of(loaded).takedown.on_spans - Frame.of(BARE).takedown.on_spans)[LONG_BEAMS, :, SEISMIC]
    assert added[:, STATIONS == 0.25] == pytest.approx((50e3 + 10.8e3) / 2)
    assert added.sum() == pytest.approx(50e3 + 10.8e3)


def test_a_cantilever_bends_the_joint_that_it_grows_from():
    balcony = SecondaryBeam(
        level=1, axis=((8300, 0), (10_300, 0)), shape=Rectangle(300, 500), cantilever=True
    )
    takedown = Frame.of(replace(BARE, secondary_beams=(balcony,))).takedown
    assert takedown.moments[BARE.columns[1].end, :, SEISMIC] == pytest.approx([7200 * 1300, 0], abs=1)


def test_a_girder_cut_at_a_joint_is_the_same_girder():
    whole = ONE_BAY.members[LONG_BEAMS[0]]
    middle = len(ONE_BAY.joints)
    beams = (
        replace(whole, end=middle),
        replace(whole, start=middle),
        *(b for b in ONE_BAY.beams if b != whole),
    )
    cut = replace(ONE_BAY, joints=(*ONE_BAY.joints, Joint(3000, 0, 3500, 1)), beams=beams)
    frame = Frame.of(cut)
    assert (frame.spans[4].shear_spans[0], frame.flanges[4]) == (3700, (828, 150))
    assert gravity_forces(cut).moment[0] == pytest.approx(gravity_forces(ONE_BAY).moment[0], rel=0.01)


@given(st.floats(0, 2 * math.pi), st.lists(st.floats(3000, 9000), min_size=1, max_size=2))
def test_all_weight_reaches_the_ground_however_the_plan_is_turned(angle, spans):
    def turned(x, y):
        return x * math.cos(angle) - y * math.sin(angle), x * math.sin(angle) + y * math.cos(angle)

    square = regular_frame(spans, [5000], [3000], Circle(500), Rectangle(300, 600))
    building = replace(
        square,
        joints=tuple(Joint(*turned(j.x, j.y), j.z, j.level) for j in square.joints),
        slabs=tuple(replace(s, outline=tuple(turned(*p) for p in s.outline)) for s in square.slabs),
    )
    on_base = gravity_forces(building).axial[: len(square.columns)].sum()
    weight = Frame.of(building).storeys.weights.sum()
    assert (on_base, Frame.of(square).storeys.weights.sum()) == pytest.approx((weight, weight), rel=0.01)


@given(st.lists(st.floats(1000, 9000), min_size=3, max_size=12), st.integers(0, 1000))
def test_area_and_cover_of_a_slab_agree_with_shapely(radii, seed):
    angles = np.linspace(0, 2 * np.pi, len(radii), endpoint=False)
    outline = tuple(zip(radii * np.cos(angles), radii * np.sin(angles), strict=True))
    hole = ((-200, -200), (300, -200), (0, 300))
    slab, polygon = (
        Slab(level=1, outline=outline, holes=(hole,), thickness=150),
        shapely.Polygon(outline, [hole]),
    )
    points = np.random.default_rng(seed).normal(0, 2000, (200, 2))
    assert plan.slab_area(slab) == pytest.approx(polygon.area)
    assert np.array_equal(plan.covers(slab, points), shapely.contains_xy(polygon, *points.T))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"storeys": ()}, "at least one storey"),
        ({"columns": ()}, "has no columns"),
        ({"beams": (Beam(start=4, end=99, shape=Rectangle(300, 600)),)}, "does not have"),
        ({"beams": (Beam(start=4, end=4, shape=Rectangle(300, 600)),)}, "no length"),
        ({"beams": (Beam(start=4, end=5, shape=Rectangle(0, 600)),)}, "size"),
        ({"joints": tuple(replace(joint, level=joint.level or None) for joint in ONE_BAY.joints)}, "ground"),
    ],
)
def test_a_building_that_cannot_be_modelled_is_refused_with_the_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        rate(replace(ONE_BAY, **change))
