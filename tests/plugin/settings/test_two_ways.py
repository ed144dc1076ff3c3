"""Walls whose vertical and horizontal bars differ."""

import ifc_kit as kit
import pytest
from pytest import approx
from walled_frames import D10, D13, along, frame

from taishin import InputError, Settings
from taishin.analysis import WallBars
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.hinges import HingedFrame
from taishin.job import Job

HEAVY, LIGHT = "D13@150 double", "D10@250 double"


@pytest.fixture
def meshes(tmp_path):
    def run(schedule=None, *walls):
        elements = [*kit.frame([0, 6000], [0, 5000], (0, 3500)), kit.wall((300, 0), (5700, 0), 0, 2800)]
        (tmp_path / "list.csv").write_text(schedule or "", encoding="utf-8")
        settings = Settings(model={"schedule": tmp_path / "list.csv"} if schedule else {}, walls=walls)
        (wall,) = Job(kit.write(tmp_path / "a.ifc", elements), settings).buildings[0].walls
        return str(wall.bars), str(wall.level_bars or wall.bars)

    return run


@pytest.mark.parametrize("headings", ["符号,縦筋,横筋", "Mark,Vertical bars,Horizontal bars"])
def test_a_schedule_gives_each_way_and_a_mesh_in_the_settings_replaces_both(meshes, headings):
    schedule = f"{headings}\nW,{HEAVY},{LIGHT}"
    assert meshes(schedule) == (HEAVY, LIGHT)
    assert meshes(schedule, {"bars": "D13@200"}) == ("D13@200 single",) * 2


def test_entries_of_the_settings_give_them_key_by_key(meshes):
    assert meshes(None, {"level_bars": LIGHT}, {"match": "W", "bars": HEAVY}) == (HEAVY, LIGHT)
    with pytest.raises(InputError, match="nothing gives it vertical ones"):
        meshes(None, {"level_bars": LIGHT})


def test_no_part_of_a_secondary_wall_is_stronger_in_shear_than_its_lesser_way():
    def parts(**bars):
        building = frame(*along((700, 900, 1800, 1300), (3500, 900, 1800, 1300), **bars))
        hinged = HingedFrame.of(Frame.of(building), building)
        wings = [wing.fabric.bars for own in hinged.sections[:4] for wing in own.wings]
        return wings, [max(force for _, force in own) for own in hinged.shear_backbones.values()]

    wings, mullions = parts(bars=WallBars(D13, 100), level_bars=WallBars(D10, 250))
    assert wings == [approx(2 * 71.33 / 250)] * 4
    assert len(mullions) == 2 and mullions == approx(parts(bars=WallBars(D10, 250))[1])
