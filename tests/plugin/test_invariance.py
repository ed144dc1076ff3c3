"""One building gives one answer, to 2 %, however its file is written."""

from dataclasses import replace
from itertools import product

import ifc_kit as kit
import pytest
import shapely
from pytest import approx
from reading_kit import read_building

import taishin
from taishin.analysis.building import Identity

FAR = (512_345_678, 4_123_456_789, 87_650)
PLACES = [(0, (0, 0, 0)), (27.3, FAR), (-38, FAR), (0.4, (-70_000, 900, -5000))]
COLUMNS = {(0, 0): (700, 450), (10500, 5000): 550}


def irregular(cut):
    """Unequal bays, a round and an oblong column, a setback, a joist, a balcony, and a wall with a window."""

    def size(x, y):
        return COLUMNS.get((x, y), (500, 500))

    lower = kit.frame([0, 6000, 10500], [0, 5000], [0, 4000], cut, size, (350, 650))
    upper = kit.frame([0, 6000], [0, 5000], [4000, 7200], cut, size, (300, 550), thickness=130)
    elements = [*lower, *upper]
    if cut == "whole":
        elements = [e for e in elements if e.ifc_class != "IfcColumn" or e.bodies[0].origin[0] > 6000]
        elements += [kit.column(x, y, 0, 7200, size(x, y)) for x in (0, 6000) for y in (0, 5000)]
    stop = 175 if cut == "faces" else 0
    return [
        *elements,
        kit.beam((2500, stop), (2500, 5000 - stop), 4000, (250, 450)),
        kit.slab([(0, -1400), (3000, -1400), (4000, 0), (0, 0)], 4000),
        kit.wall((0, 5000), (6000, 5000), 4000, 7200, 150, [(1500, 900, 1800, 1200)], material="Brick"),
    ]


def variants():
    """Every form with every cut and every schema; units, places and orders take turns."""
    for n, (form, cut) in enumerate(product(kit.FORMS, kit.CUTS)):
        turn, origin = PLACES[(n + 1) % 4]
        schema, unit = kit.SCHEMAS[(n + n // 3) % 3], list(kit.UNITS)[(n + n // 6 + n // 3 + 2) % 3]
        options = {"form": form, "schema": schema, "unit": unit, "turn": turn, "origin": origin, "shuffle": n}
        yield pytest.param(cut, options, id=f"{form}-{cut}-{schema}-{unit}-{turn}")


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return kit.write(tmp_path_factory.mktemp("plain") / "plain.ifc", irregular("faces"))


@pytest.fixture(scope="module")
def plain_building(plain):
    return read_building(plain)


@pytest.fixture(scope="module")
def plain_result(plain):
    return taishin.assess(plain)


def frame_of(building):
    def anonymous(parts, **more):
        return [replace(part, identity=Identity(), **more) for part in parts]

    return (
        [storey.height for storey in building.storeys],
        building.joints,
        anonymous(building.members, merged=()),
        anonymous(building.secondary_beams),
        [(finding.code, finding.values) for finding in building.provenance.findings],
    )


def loads_of(building):
    """The size and the centre of each slab and of the other weight on each level."""
    figures = []
    for slab in building.slabs:
        shape = shapely.Polygon(slab.outline, slab.holes)
        figures += [slab.level, slab.thickness, shape.area, shape.centroid.x, shape.centroid.y]
    for level in (1, 2):
        lumps = [weight for weight in building.weights if weight.sways_with == level]
        figures += [
            sum(w.force * arm(w) for w in lumps) for arm in (lambda w: 1, lambda w: w.x, lambda w: w.y)
        ]
    return figures


def answers(result):
    rating = result.rating
    figures = [result.building.weight_kn, *result.periods_s[:3], rating.strength_ratio]
    figures += [rating.damage, rating.safety, *rating.range.damage, *rating.range.safety]
    for case in result.cases:
        figures += [case.max_base_shear_kn, case.limits.damage.multiplier, case.limits.safety.multiplier]
    return figures


def test_the_plain_file_is_read_as_it_was_drawn(plain_building):
    assert [storey.height for storey in plain_building.storeys] == [4000, 3200]
    members = plain_building.columns, plain_building.beams, plain_building.secondary_beams
    assert list(map(len, members)) == [10, 11, 1]


@pytest.mark.parametrize(("cut", "options"), list(variants()))
def test_every_way_of_writing_it_gives_the_same_building(tmp_path, plain_building, cut, options):
    building = read_building(kit.write(tmp_path / "other.ifc", irregular(cut), **options))
    assert frame_of(building) == frame_of(plain_building)
    assert loads_of(building) == approx(loads_of(plain_building), rel=0.002)


@pytest.mark.parametrize(("cut", "options"), [list(variants())[n] for n in (4, 6, 17)])
def test_every_way_of_writing_it_gives_the_same_rating(tmp_path, plain_result, cut, options):
    result = taishin.assess(kit.write(tmp_path / "other.ifc", irregular(cut), **options))
    assert answers(result) == approx(answers(plain_result), rel=0.02)
    assert result.rating.grade == plain_result.rating.grade


@pytest.mark.parametrize("turn", [45, 117])
def test_a_turn_that_swaps_its_axes_gives_the_same_rating(tmp_path, plain_result, turn):
    result = taishin.assess(kit.write(tmp_path / "turned.ifc", irregular("faces"), turn=turn, origin=FAR))
    assert answers(result)[:11] == approx(answers(plain_result)[:11], rel=0.02)
    assert sorted(answers(result)) == approx(sorted(answers(plain_result)), rel=0.02)
