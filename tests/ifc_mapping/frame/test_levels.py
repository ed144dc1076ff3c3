import ifc_kit as kit
import pytest

XS, YS = [0, 6000], [0, 5000]


def tower(levels, **more):
    return kit.frame(XS, YS, levels, **more)


def names(result):
    return [storey.name for storey in result.building.storeys]


def test_storey_entities_give_names_even_to_elements_filed_wrongly(read):
    elements = tower([0, 4000, 7500])
    for element in elements:
        element.storey = 2
    result = read(elements, storeys=[("Ground", 0), ("Upper", 4050), ("Roof", 7550)])
    assert (result.heights, names(result)) == ([4000, 3500], ["Ground", "Upper"])


@pytest.mark.parametrize(
    "storeys", [[], [("All", 0)], [("A", 0), ("B", 0), ("C", 0)], [("A", 0), ("B", 2000)]]
)
def test_levels_come_from_geometry(read, storeys):
    assert read(tower([0, 4000, 7500]), storeys=storeys).heights == [4000, 3500]


def test_a_sunken_slab_belongs_to_its_floor(read):
    slabs = [kit.slab((0, 4000, 0, 5000), 3500), kit.slab((4000, 6000, 0, 5000), 3200)]
    result = read([*tower([0, 3500], thickness=None), *slabs])
    assert (result.heights, result.fates("S")) == ([3500], [("slab", None)] * 2)


def test_ground_beams_are_the_base_and_what_is_under_them_is_foundation(read):
    pads = [kit.Element("IfcFooting", [kit.box(x - 900, x + 900, -900, 900, -2000, -1500)], "F") for x in XS]
    result = read([*tower([-1500, 0, 3500]), *pads])
    assert (result.heights, result.counts) == ([3500], (4, 4, 0))
    assert result.fates("F") == [("foundation", None)] * 2
    assert result.fates("G").count(("foundation", "below_base")) == 4


def test_a_column_on_a_higher_pad_drawn_as_a_slab_is_fixed_there(read):
    pad = kit.slab((5200, 6800, 4200, 5800), 1500, 500, name="F", predefined="BASESLAB")
    elements = tower([0, 4500])
    elements[3] = kit.column(6000, 5000, 1500, 4500)
    result = read([*elements, pad])
    assert sorted(joint.z for joint in result.building.joints if joint.level == 0) == [0, 0, 0, 1500]


@pytest.mark.parametrize(
    ("storeys", "zero"),
    [
        (["B1", "1F", "2F"], 3000),
        (["B1F", "1F", "2F"], 0),
        (["地下1階", "1階", "2階"], 0),
        (["Underground", "A", "B"], 0),
        (["Parking", "Ground floor", "First floor"], 3000),
    ],
)
def test_a_basement_is_the_fixed_base(read, storeys, zero):
    levels = [z - zero for z in (0, 3000, 7000, 10500)]
    result = read(tower(levels), storeys=list(zip(storeys, levels, strict=False)))
    assert (result.heights, names(result)) == ([4000, 3500], storeys[1:])
    assert result.findings["below_ground"].values == {"depth_m": 3}


@pytest.mark.parametrize("storeys", [["Tower B 1F", "Tower B 2F", "Tower B 3F"], ["B1", "B2", "B3"]])
def test_the_storeys_of_a_block_b_are_no_basements(read, storeys):
    levels = [0, 3000, 7000, 10500]
    assert read(tower(levels), storeys=list(zip(storeys, levels, strict=False))).heights == [3000, 4000, 3500]


@pytest.mark.parametrize("origin", [(0, 0, 0), (0, 0, 250_000)])
def test_a_storey_below_zero_is_rated_unless_walls_close_it_in(read, origin):
    elements = tower([-3000, 0, 4000])
    result = read(elements, origin=origin)
    assert result.heights == [3000, 4000] and "base_uncertain" in result.findings
    corners = [(0, 0), (6000, 0), (6000, 5000), (0, 5000)]
    walls = [kit.wall(corners[i - 1], corners[i], -3000, 0, 250) for i in range(4)]
    assert read([*elements, *walls], origin=origin).heights == [4000]


def test_bare_beams_drawn_about_their_axes_put_the_floor_at_those_axes(read):
    beams = tower([0, 4350], cut="centres", thickness=None)[4:]
    result = read([*tower([0, 4000])[:4], *beams])
    assert (result.heights, {beam.rise for beam in result.building.beams}) == ([4000], {350})
