"""Hand sums on one bay of 6 by 5 m: columns 600 square, beams 400 by 700 and slabs 150 thick, at 24 kN/m³."""

import ifc_kit as kit
import pytest
import shapely
from pytest import approx

SLAB_M2 = 6.4 * 5.4 + 4 * (0.6**2 - 0.5**2)  # to the outer faces of the beams, and over the columns
ROOF_KN = (
    SLAB_M2 * (0.15 * 24 + 1.5 + 0.6)  # with finishes and live load
    + 2 * (5.4 + 4.4) * 0.4 * 0.55 * 24
    + 4 * 0.36 * (1.75 - 0.15) * 24
)


def shed(levels=(0, 3500), **more):
    return kit.frame([0, 6000], [0, 5000], levels, **more)


def infill(top=2800, **more):
    return kit.wall((300, 0), (5700, 0), 0, top, **more)


def wall_kn(area_m2):
    return approx(area_m2 * 0.18 * 24, rel=0.001)


@pytest.mark.parametrize(
    "edge", [-200, 0, 200], ids=["to the inner faces", "to the centres", "over the beams"]
)
def test_a_floor_weighs_its_hand_sum_wherever_its_slab_ends(read, edge):
    result = read([*shed(thickness=None), kit.slab((-edge, 6000 + edge, -edge, 5000 + edge), 3500)])
    assert result.floor_weights_kn() == approx([ROOF_KN], rel=0.002)


def test_a_frame_without_slabs_gets_assumed_floors(read):
    result = read(shed(thickness=None))
    assert [(slab.thickness, slab.source) for slab in result.building.slabs] == [(150, "assumed")]
    assert result.assumptions["assumed_slabs"].values == {"thickness_mm": 150, "storeys": "1F"}
    assert result.floor_weights_kn() == approx([ROOF_KN], rel=0.002)


def test_a_balcony_alone_is_not_the_floor(read):
    result = read([*shed(thickness=None), kit.slab((0, 6000, -1700, -200), 3500, 120)])
    assert sorted((s.thickness, s.source) for s in result.building.slabs) == [
        (120, "model"),
        (150, "assumed"),
    ]


def test_bays_that_a_drawn_floor_leaves_open_are_reported(read):
    elements = kit.frame([0, 6000, 12000], [0, 5000], [0, 3500], thickness=None)
    assert "open_bays" in read([*elements, kit.slab((0, 6000, 0, 5000), 3500)]).findings


def test_an_opening_is_a_hole_in_its_slab(read):
    floor = kit.slab((0, 6000, 0, 5000), 3500, openings=[kit.box(2000, 4000, 2000, 3000, 3000, 4000)])
    (slab,) = read([*shed(thickness=None), floor]).building.slabs
    assert [shapely.Polygon(hole).bounds for hole in slab.holes] == [(2000, 2000, 4000, 3000)]


def test_only_the_concrete_of_a_layered_floor_is_slab(read):
    floor = kit.slab((0, 6000, 0, 5000), 3500, 200, material=[("Screed", 50), ("Concrete", 150)])
    result = read([*shed(thickness=None), floor])
    assert [slab.thickness for slab in result.building.slabs] == [150]
    assert result.lumps_kn == approx(30 * 0.05 * 20, rel=0.001)


@pytest.mark.parametrize(
    ("material", "kn_m3", "finding"),
    [
        ("Concrete", 24, None),
        ("Brick", 18, "masonry_as_weight"),
        ("CMU", 14, "masonry_as_weight"),
    ],
)
def test_a_wall_is_weight_and_its_upper_part_sways_with_the_floor_above(read, material, kn_m3, finding):
    result = read([*shed(), infill(material=material)])
    assert (result.fates("W"), list(result.findings)) == (
        [("weight_only", "wall")],
        [finding] if finding else [],
    )
    assert {weight.bears_on for weight in result.building.weights} == {0}
    assert result.floor_weights_kn() == approx([ROOF_KN + 5.4 * (2.8 - 1.75) * 0.18 * kn_m3], rel=0.002)


def test_a_wall_that_runs_through_the_frame_weighs_each_overlap_once(read):
    result = read([*shed((0, 3500, 7000)), kit.wall((0, 0), (6000, 0), 0, 7000)])
    assert result.lumps_kn == wall_kn(2 * 5.4 * 2.8)
    assert {(w.bears_on, w.sways_with) for w in result.building.weights} == {(0, 0), (0, 1), (1, 1), (1, 2)}


@pytest.mark.parametrize("form", kit.FORMS)
@pytest.mark.parametrize(
    ("openings", "cut_m2"),
    [
        ([(1000, 900, 1500, 1200)], 1.8),
        ([(4900, -500, 1500, 2500)], 0.5 * 2),
        ([(7000, 900, 1500, 1200)], 0),
        ([(1000, 900, 1000, 1000), (2000, 900, 1000, 1000), (3000, 1900, 500, 500)], 2.25),
    ],
    ids=["within", "partly outside", "wholly outside", "touching"],
)
def test_openings_are_taken_out_of_a_wall(read, form, openings, cut_m2):
    assert read([*shed(), infill(openings=openings)], form=form).lumps_kn == wall_kn(5.4 * 2.8 - cut_m2)


@pytest.mark.parametrize("openings", [[], [(2000, 0, 1000, 2000)]])
def test_an_opening_that_is_already_cut_counts_once(read, openings):
    wall = infill(openings=openings)
    wall.bodies = [
        kit.box(x0, x1, -90, 90, z, 2800)
        for x0, x1, z in ((300, 2300, 0), (2300, 3300, 2000), (3300, 5700, 0))
    ]
    assert read([*shed(), wall], form="brep").lumps_kn == wall_kn(5.4 * 2.8 - 2)


def test_a_wall_drawn_as_layer_parts_weighs_them_less_its_openings(read):
    wall = infill(openings=[(1000, 900, 1000, 1000)], material=None)
    wall.bodies = []
    wall.parts = [
        kit.Element("IfcBuildingElementPart", [kit.box(300, 5700, y0, y1, 0, 2800)], material=material)
        for y0, y1, material in ((-90, 90, "Concrete"), (90, 115, "Plaster"))
    ]
    result = read([*shed(), wall])
    assert result.fates("W") == [("weight_only", "wall")]
    assert result.lumps_kn == approx((5.4 * 2.8 - 1) * (0.18 * 24 + 0.025 * 20), rel=0.001)


def test_a_wall_drawn_twice_and_one_in_the_garden_add_nothing(read):
    result = read([*shed(), infill(), infill(), kit.wall((0, 20000), (6000, 20000), 0, 2500)])
    assert result.fates("W") == [("ignored", "duplicate"), ("ignored", "outside"), ("weight_only", "wall")]
    assert result.lumps_kn == wall_kn(5.4 * 2.8)


def pitched(material):
    """200 thick, 5 m wide and 6.5 m up the slope: 32.5 m² and 6.5 m³."""
    return kit.Element(
        "IfcRoof", [kit.bar((0, 2500, 3750), (6000, 2500, 6250), 5000, 200)], material=material
    )


def test_an_unnamed_sloping_roof_is_light_and_a_finding_gives_its_weight_as_concrete(read):
    result = read([*shed(thickness=None), pitched(None)])
    assert result.building.slabs == () and "no_floor_plate" in result.findings
    assert result.lumps_kn == approx(32.5, rel=0.04)  # its edges count as surface too
    values = result.findings["roof_weight_uncertain"].values
    assert (values["assumed_kn"], values["concrete_kn"]) == (approx(result.lumps_kn, abs=1), 156)


def test_a_sloping_concrete_roof_has_its_full_weight(read):
    result = read([*shed(thickness=None), pitched("Concrete")])
    assert result.lumps_kn == approx(156, rel=0.005) and "roof_weight_uncertain" not in result.findings
