"""A wall that nothing keys slides on its construction joint."""

from dataclasses import replace

from pytest import approx
from walled_frames import along, box, frame, wall

from taishin.analysis import Options, Site
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.shear_walls import with_its_columns
from taishin.analysis.progress import silent
from taishin.analysis.rating.versions import Prepared, made_ready, push_all
from taishin.analysis.rig import Cantilever, push_cantilever
from taishin.analysis.walls import strength
from taishin.job import Job

MESH = 2 * 71.33 / 200 * 295
"""The yield force of D10@200 double, for each mm of wall."""


def clamping(building):
    own = Frame.of(building)
    return [
        with_its_columns(own, pier, pier.panel.wall, building.columns).clamping for pier in own.piers.values()
    ]


def test_a_squat_wall_slides_at_the_friction_of_its_bars_and_its_load():
    """Hirosawa's lower bound is 1 890 kN."""
    outcome = push_cantilever(Cantilever(wall(0, (0, 0), (6000, 0)), 1800, 100e3, p_delta=False), mean=False)
    assert outcome.peak == approx(0.7 * (6000 * MESH + 100e3), rel=0.002)


def test_columns_and_cross_walls_key_a_wall():
    assert clamping(frame(*along())) == [float("inf")] * 2
    assert clamping(box()) == [float("inf")] * 4
    alone = replace(frame(), walls=(wall(0, (1000, 3000), (5000, 3000)),))
    assert clamping(alone) == [approx(4000 * MESH)]


def test_sliding_never_makes_a_building_safer(shared_data, monkeypatch):
    """Here a long wall slides, and so spares the beam that couples it."""
    job = Job(shared_data / "models" / "rc4_wall_v13.stb", None)

    def safety(either_way):
        prepared = Prepared(made_ready(job.buildings[0], Options()), Site(), Options())
        batch = prepared.loaded("designed")[1], prepared.rated_patterns([0], either_way)
        return push_all([batch], Site(), Options(), silent)[0][0].limits(True).safety.multiplier

    rated, sliding = safety(True), safety(False)
    monkeypatch.setattr(strength, "JOINT_FRICTION", 1e6)
    assert rated == approx(safety(False)) and rated < 0.97 * sliding
