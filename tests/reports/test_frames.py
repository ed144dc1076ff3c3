import math
from dataclasses import replace

import numpy as np
import pytest

from taishin.analysis.assessment import Hinge
from taishin.reports.figures.solids import View, prism
from taishin.reports.frames import Framing


def pushed(assessment, degrees, governing, yielded=()):
    names, case = [member.name for member in assessment.members], assessment.cases[0]
    limit = replace(case.limits.safety, member=names.index(governing) if governing else None)
    hinges = tuple(Hinge(member=names.index(name), end=0, state="yielded", ductility=2) for name in yielded)
    return replace(case, direction_deg=degrees, limits=replace(case.limits, safety=limit), hinges=hinges)


def grid_lines(members, case):
    """Each chosen frame by the grid line that all its members lie on."""
    frames = Framing(members).frames_for(case)
    marks = [[{members[index].name[-4:-2], members[index].name[-2:]} for index in f.members] for f in frames]
    return ["".join(sorted(set.intersection(*frame))) for frame in marks]


def mapped(members, matrix):
    def moved(member):
        ends = np.array(member.axis_m)
        ends[:, :2] = ends[:, :2] @ np.transpose(matrix)
        run = ends[1] - ends[0]
        return replace(member, axis_m=ends.tolist(), angle_deg=math.degrees(math.atan2(run[1], run[0])))

    return [moved(member) for member in members]


def test_the_frame_of_the_governing_member_comes_first_and_then_the_most_harmed(assessment):
    case = pushed(assessment, 90, "C1-X1Y1", yielded=["GY1-X3Y1"])
    assert grid_lines(assessment.members, case) == ["X1", "X3"]


def test_a_governing_beam_across_the_push_is_still_shown(assessment):
    case = pushed(assessment, 0, "GY1-X2Y1", yielded=["GX1-X1Y2"])
    assert grid_lines(assessment.members, case) == ["X2", "Y2"]


@pytest.mark.parametrize(("matrix", "degrees"), [([[1, 0.5], [0, 1]], 90), ([[0.8, -0.6], [0.6, 0.8]], 127)])
def test_frames_are_found_in_a_skewed_or_turned_plan(assessment, matrix, degrees):
    case = pushed(assessment, degrees, "C2-X2Y2", yielded=["GY2-X1Y1"])
    assert grid_lines(mapped(assessment.members, matrix), case) == ["X2", "X1"]


def test_a_diagonal_push_may_show_both_families(assessment):
    case = pushed(assessment, 45, None, yielded=["GX1-X1Y1", "GX2-X1Y1", "GY1-X3Y1"])
    assert grid_lines(assessment.members, case) == ["Y1", "X3"]


def test_columns_without_beams_form_frames_along_the_push(assessment):
    columns = [member for member in assessment.members if member.role == "column"]
    assert grid_lines(columns, pushed(assessment, 0, "C1-X2Y2")) == ["Y2", "Y1"]


def test_members_are_drawn_at_their_real_size(assessment):
    named = {member.name: member for member in assessment.members}
    column = prism(replace(named["C1-X2Y1"], width_mm=400, depth_mm=900, angle_deg=90)).reshape(-1, 3)
    beam = prism(named["GX1-X1Y1"]).reshape(-1, 3)
    assert np.ptp(column, axis=0) == pytest.approx([0.4, 0.9, 4.0])
    assert beam.min(axis=0) == pytest.approx([0.3, -0.2, 3.3])
    assert beam.max(axis=0) == pytest.approx([5.7, 0.2, 4.0])


def test_a_box_shows_three_faces_and_its_top_is_the_brightest(assessment):
    for faces in View(-58).faces([prism(member) for member in assessment.members]):
        brightest, _ = max(faces, key=lambda face: face[1])
        assert len(faces) == 3
        assert brightest[:, 1].mean() == max(face[:, 1].mean() for face, _ in faces)
