import math

import ifc_kit as kit
import pytest
from pytest import approx

from taishin.analysis.shapes import Circle, Rectangle

XS, YS = [0, 6000, 12000], [0, 5000]


def bays(levels=(0, 3500), **more):
    """Each storey has 6 columns and 7 beams."""
    return kit.frame(XS, YS, levels, **more)


def without(elements, ifc_class, origin):
    """Less the one element of this class whose body starts at this point."""
    kept = [e for e in elements if e.ifc_class != ifc_class or tuple(e.bodies[0].origin) != origin]
    assert len(kept) == len(elements) - 1
    return kept


@pytest.mark.parametrize("cut", kit.CUTS)
def test_members_run_from_joint_to_joint_however_they_are_cut(read, cut):
    result = read(bays((0, 4000, 7500), cut=cut, columns=(700, 500)))
    building = result.building
    assert (result.heights, result.counts, result.findings) == ([4000, 3500], (12, 14, 0), {})
    assert {(j.x, j.y, j.z, j.level) for j in building.joints} == {
        (x, y, z, level) for x in XS for y in YS for level, z in enumerate((0, 4000, 7500))
    }
    assert {(c.shape, c.angle, c.axis) for c in building.columns} == {(Rectangle(500, 700), 0, None)}
    assert {(b.shape, b.rise, b.axis) for b in building.beams} == {(Rectangle(400, 700), 0, None)}


@pytest.mark.parametrize("form", kit.FORMS)
def test_round_columns_keep_their_diameter(read, form):
    result = read(bays(columns=450), form=form, unit="m")
    assert [column.shape for column in result.building.columns] == [Circle(450)] * 6


def test_a_turned_column_keeps_its_turn(read):
    elements = [kit.column(0, 0, 0, 3500, (800, 400), turn=30), *bays(cut="centres")[1:]]
    column = read(elements).building.columns[0]
    assert (column.shape, column.angle) == (Rectangle(400, 800), approx(math.radians(30), abs=1e-3))


def test_an_l_shaped_column_is_reported(read):
    profile = [(-300, -300), (500, -300), (500, 200), (200, 200), (200, 500), (-300, 500)]
    result = read([kit.Element("IfcColumn", [kit.upright(profile, 0, 3500)]), *bays()[1:]])
    assert result.findings["equivalent_section"].values["count"] == 1


@pytest.mark.parametrize("gap", [0, 150])
def test_a_beam_that_stops_at_the_faces_and_off_the_axis_is_joined(read, gap):
    elements = without(bays(), "IfcBeam", (300, 0, 3500))
    result = read([*elements, kit.beam((300 + gap, -100), (5700 - gap, -100), 3500, name="off")])
    (beam,) = [beam for beam in result.building.beams if beam.identity.name == "off"]
    assert (result.counts, len(result.building.joints)) == ((6, 7, 0), 12)
    assert beam.axis == ((0, -100), (6000, -100))


def test_a_beam_in_two_pieces_is_one_member_that_names_both(read):
    pieces = [kit.beam((300, 0), (3500, 0), 3500, name="a"), kit.beam((3500, 0), (5700, 0), 3500, name="b")]
    result = read([*without(bays(), "IfcBeam", (300, 0, 3500)), *pieces])
    assert result.counts == (6, 7, 0)
    assert [(b.identity.name, b.merged[0].name) for b in result.building.beams if b.merged] == [("a", "b")]


def test_columns_that_stop_under_the_beams_go_on_through_the_joint(read):
    columns = [kit.column(x, y, z, z + 2800) for z in (0, 3500) for x in XS for y in YS]
    result = read([*columns, *(e for e in bays((0, 3500, 7000), cut="whole") if e.ifc_class != "IfcColumn")])
    assert (result.heights, result.counts) == ([3500, 3500], (12, 14, 0))


def test_a_beam_trimmed_by_its_slab_has_its_full_depth(read):
    under = kit.frame(XS, YS, (0, 3350), beams=(400, 550), thickness=None)
    result = read([*under, kit.slab((-300, 12300, -300, 5300), 3500)])
    assert result.heights == [3500]
    assert {(beam.shape, beam.rise) for beam in result.building.beams} == {(Rectangle(400, 700), 0)}


def test_a_beam_between_two_girders_is_secondary(read):
    result = read([*bays(), kit.beam((3000, 200), (3000, 4800), 3500, (300, 500), name="B")])
    (joist,) = result.building.secondary_beams
    assert (result.counts, result.fates("B")) == ((6, 7, 1), [("secondary_beam", None)])
    assert (joist.axis, joist.shape, joist.cantilever) == (
        ((3000, 200), (3000, 4800)),
        Rectangle(300, 500),
        False,
    )


def test_a_cantilever_is_held_at_its_root(read):
    (arm,) = read([*bays(), kit.beam((-2000, 0), (-300, 0), 3500)]).building.secondary_beams
    assert (arm.axis, arm.cantilever) == (((-300, 0), (-2000, 0)), True)


def test_a_column_that_stands_on_a_beam_divides_it(read):
    elements = without(bays((0, 3500, 7000), cut="centres"), "IfcColumn", (6000, 0, 0))
    result = read(elements)
    joints = result.building.joints
    assert result.counts == (11, 14, 0) and "unsupported" not in result.findings
    assert sorted(j.z for j in joints if (j.x, j.y) == (6000, 0)) == [3500, 7000]


def test_a_landing_beam_divides_its_columns_and_is_no_floor(read):
    result = read([*bays(), kit.beam((300, 0), (5700, 0), 1750, (300, 500))])
    assert (result.heights, result.counts) == ([3500], (8, 8, 0))
    assert [joint.level for joint in result.building.joints if joint.z == 1750] == [None, None]
    assert "between_floors" in result.findings


def test_a_member_exported_cut_and_uncut_is_one_and_a_finding_names_both(read):
    twice = [
        kit.beam((0, 0), (6000, 0), 3500),
        kit.column(0, 0, 0, 3500),
        kit.slab((0, 12000, 0, 5000), 3500),
    ]
    result, once = read([*bays(), *twice]), read(bays())
    assert result.counts == (6, 7, 0)
    assert len(result.findings["duplicate"].guids) == 6
    assert result.floor_weights_kn() == approx(once.floor_weights_kn())


def test_a_finish_drawn_as_a_column_does_not_thicken_the_one_in_it(read):
    result = read([*bays(), kit.column(0, 0, 0, 3500, (700, 700), material="Paint")])
    assert {column.shape for column in result.building.columns} == {Rectangle(600, 600)}


def test_a_member_with_no_path_to_the_ground_is_left_out_with_a_finding(read):
    result = read(
        [
            *bays(),
            kit.beam((2000, 2500), (4000, 2500), 1800, name="B"),
            kit.column(3000, 2500, 5000, 6500, (300, 300), name="P"),
        ]
    )
    assert result.counts == (6, 7, 0)
    assert result.fates("B") == result.fates("P") == [("ignored", "unsupported")]
    assert result.findings["unsupported"].severity == "error"


def test_a_brace_and_a_steel_post_are_weight_and_are_reported(read):
    brace = kit.Element("IfcMember", [kit.bar((300, 0, 400), (5700, 0, 2800), 300, 300)], "V")
    result = read([*bays(), brace, kit.column(3000, 2500, 0, 3350, (100, 100), name="P", material="Steel")])
    assert result.counts == (6, 7, 0)
    assert result.fates("V") == result.fates("P") == [("weight_only", "not_in_frame")]
    assert {"not_in_frame", "other_material"} == set(result.findings)


def test_columns_that_rise_a_storey_above_the_frame_are_reported(read):
    result = read([*bays(), *(kit.column(x, y, 3500, 6500) for x in XS for y in YS)])
    assert result.heights == [3500]
    assert result.findings["unrated_storey"].values["count"] == 6
    assert result.lumps_kn == approx(6 * 0.36 * 3 * 24, rel=0.001)


def test_frames_that_run_one_way_are_reported(read):
    elements = [e for e in bays(thickness=None) if e.ifc_class != "IfcBeam" or e.bodies[0].axes[2][0] == 1]
    assert "one_way_frame" in read(elements).findings


def test_the_site_is_recorded_so_that_results_can_be_put_back(read):
    placement = read(bays(), turn=25, origin=(5e8, 4e9, 120_000)).building.provenance.placement
    assert (*placement.origin_m, placement.angle_deg) == approx((5e5, 4e6, 120, 25), abs=1e-3)
