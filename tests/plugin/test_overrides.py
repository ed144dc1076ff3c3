"""Settings that change how a model is read, loaded or shaken."""

import io
import math

import ifc_kit as kit
import pytest
from pypdf import PdfReader
from pytest import approx

import taishin
from taishin import InputError, Settings
from taishin.analysis.code.spectrum import very_rare_demand
from taishin.analysis.idealisation.frame import Frame
from taishin.job import Job
from taishin.reports.pdf import render_pdf

XS, YS = [0, 6000, 12000], [0, 5000]
STOREYS = [("1F", 0), ("2F", 3500), ("3F", 7000)]


def bays(levels=(0, 3500, 7000), **more):
    return kit.frame(XS, YS, levels, **more)


@pytest.fixture
def read(tmp_path):
    def run(elements, /, **tables):
        return Job(kit.write(tmp_path / "a.ifc", elements, storeys=STOREYS), Settings(**tables)).buildings[0]

    return run


def weights_kn(building):
    return Frame.of(building).storeys.weights / 1000


def roles(building, name):
    return {(own.role, own.reason_code) for own in building.provenance.elements if own.name == name}


@pytest.mark.parametrize("model", [{"base_level_m": 3.4}, {"base_storey": "２f"}])
def test_the_base_can_be_given(read, model):
    building = read(bays(), model=model)
    assert ([storey.name for storey in building.storeys], building.provenance.placement.origin_m[2]) == (
        ["2F"],
        3.5,
    )


def test_a_basement_can_be_rated_after_all(tmp_path):
    path = kit.write(tmp_path / "a.ifc", bays((-3500, 0, 3500)), storeys=[("B1", -3500), ("1F", 0)])
    assert [
        len(Job(path, Settings(model=own)).buildings[0].storeys) for own in ({}, {"base_level_m": -3.5})
    ] == [1, 2]


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        ({"base_storey": "GL"}, 'no storey called "GL". It has "1F"'),
        ({"base_level_m": 7}, "no storey that starts 7.00 m"),
    ],
)
def test_a_base_that_the_model_lacks_is_refused(read, model, cause):
    with pytest.raises(InputError, match=cause):
        read(bays(), model=model)


def test_roles_can_be_given(read):
    elements = bays()
    elements[0].ifc_class, elements[0].name, elements[0].material = "IfcBuildingElementProxy", "Thing", None
    elements[12].name = "Joist"
    extra = [kit.column(3000, 2500, 0, 3350, name="Post"), kit.wall((300, 0), (5700, 0), 0, 2800, name="Old")]
    given = {
        "Thing": "column",
        "Joist": "secondary_beam",
        "Post": "weight_only",
        "Old": "ignored",
        "None": "beam",
    }
    building = read(
        [*elements, *extra], elements=[{"match": name, "role": role} for name, role in given.items()]
    )
    assert [roles(building, name) for name in list(given)[:4]] == [
        {("column", None)},
        {("secondary_beam", None)},
        {("weight_only", "settings")},
        {("ignored", "settings")},
    ]
    assert sum(weight.force for weight in building.weights) == approx(0.36 * 3.35 * 24_000, rel=0.01)
    assert [own.values for own in building.provenance.findings if own.code == "setting_unmatched"] == [
        {"table": "elements", "match": "None"}
    ]


def test_materials_can_be_given_by_their_name_or_by_element(read):
    walls = [
        kit.wall((x + 300, 0), (x + 5700, 0), 0, 2800, name=f"W{x}", material="Concrete?") for x in XS[:2]
    ]
    tables = {
        "materials": [{"match": "Concrete?", "substance": "block"}],
        "elements": [{"match": "W0", "material": "concrete"}],
    }
    assert [(wall.identity.name, wall.masonry) for wall in read([*bays(), *walls], **tables).walls] == [
        ("W0", False),
        ("W6000", True),
    ]
    with pytest.raises(InputError, match="columns are steel"):
        read(bays(material="Iron"), materials=[{"match": "iron", "substance": "steel"}])


def test_loads_can_be_given_for_a_storey_or_a_slab(read):
    elements = [element for element in bays() if element.ifc_class != "IfcSlab"]
    elements += [kit.slab((x, x + 6000, 0, 5000), z, name=f"S{x}-{z}") for x in XS[:2] for z in (3500, 7000)]
    plain = read(elements)
    loaded = read(
        elements, slabs=[{"storey": "RF", "use": "roof", "snow_kpa": 2}, {"match": "S0-3500", "plant_kpa": 5}]
    )
    areas = [12.4 * 5.4, 6.2 * 5.4]  # The slabs run over their beams.
    expected = [5 * areas[1], (0.4 + 0.35 * 2 - 0.6) * areas[0]]
    assert weights_kn(loaded) - weights_kn(plain) == approx(expected, rel=0.04)


def architects_model():
    """The same frame in plaster and through both storeys, with walls that the engineer's model lacks."""
    columns = [kit.column(x, y, 0, 7000, (640, 640), material=None, name="AC") for x in XS for y in YS]
    slabs = [kit.slab((0, 12000, 0, 5000), z, material=None, name="AS") for z in (3500, 7000)]
    window = [(2000, 900, 1500, 1200)]
    walls = [kit.wall((300, 0), (5700, 0), 0, 6300, 220, window, "AW", material=None)]
    return [
        *columns,
        *slabs,
        *walls,
        kit.wall((300, 5000), (5700, 5000), 0, 2800, material="Brick", name="AB"),
    ]


def test_what_two_linked_files_both_hold_counts_once(read, tmp_path):
    def shear_walls(*openings):
        return [
            kit.wall((300, 0), (5700, 0), 0, 2800, openings=openings),
            kit.wall((300, 0), (5700, 0), 3500, 6300),
        ]

    linked = kit.write(tmp_path / "architect.ifc", architects_model(), unit="m", schema="IFC2X3", shuffle=4)
    joined = read([*bays(), *shear_walls()], model={"linked": [linked]})
    whole = read([*bays(), *shear_walls((2000, 900, 1500, 1200)), architects_model()[-1]])
    assert [(w.axis, w.thickness, w.openings, w.masonry) for w in joined.walls] == [
        (w.axis, w.thickness, w.openings, w.masonry) for w in whole.walls
    ]
    assert {column.shape.width for column in joined.columns} == {600}
    assert weights_kn(joined) == approx(weights_kn(whole), rel=0.01)
    assert {own.code for own in joined.provenance.findings} == {"in_two_files", "masonry_as_weight"}
    assert {own.file for own in joined.provenance.elements if own.name == "AB"} == {"architect.ifc"}


def on_the_map(file, east, angle):
    context, crs = (
        file.by_type("IfcGeometricRepresentationContext")[0],
        file.create_entity("IfcProjectedCRS", "EPSG:6677"),
    )
    file.create_entity("IfcMapConversion", context, crs, east, 0.0, 0.0, math.cos(angle), math.sin(angle))
    return file.to_string()


def test_linked_files_meet_through_their_map_conversions_or_are_refused(tmp_path):
    wall = [kit.wall((300, 0), (5700, 0), 0, 2800)]
    (tmp_path / "a.ifc").write_text(on_the_map(kit.build(bays()), 90_000.0, 0.0), encoding="ascii")
    (tmp_path / "b.ifc").write_text(
        on_the_map(kit.build(wall, turn=-90, origin=(0, -90_000, 0), shuffle=1), 0.0, math.pi / 2),
        encoding="ascii",
    )
    (tmp_path / "a.toml").write_text('[model]\nlinked = ["b.ifc"]', encoding="utf-8")
    assert [own.axis for own in Job(tmp_path / "a.ifc", tmp_path / "a.toml").buildings[0].walls] == [
        ((300, 0), (5700, 0))
    ]
    kit.write(tmp_path / "b.ifc", wall, origin=(112_000, 0, 0))
    with pytest.raises(InputError, match=r"b\.ifc lies 100 m away from a\.ifc"):
        taishin.assess(tmp_path / "a.ifc", tmp_path / "a.toml")


FLAT = {"unit": "g", "period_s": [0, 4], "very_rare": [0.5, 0.5], "rare": [0.25, 0.25]}


def test_own_spectra_are_the_demand(shed):
    result = taishin.assess(
        shed, Settings(spectra=FLAT | {"name": "Site study"}, analysis={"directions": [0, 90]})
    )
    (_, damage), (_, safety) = result.governing("damage"), result.governing("safety")
    assert damage.multiplier == approx(damage.sa_ms2 / (0.25 * 9.80665))
    assert safety.multiplier == approx(safety.sa_ms2 / (0.5 * 9.80665 * safety.fh))
    assert result.basis.spectra == "Site study" and not {"zone", "soil"} & {
        own.code for own in result.assumptions
    }
    page = " ".join(PdfReader(io.BytesIO(render_pdf(result))).pages[0].extract_text().split())
    assert "The demand is your own (Site study)" in page and "demand is Japanese" not in page


def test_spectra_from_a_file_with_no_rare_one_say_so(shed, tmp_path):
    (tmp_path / "s.csv").write_text(
        "Site 4\nPeriod (s);Very rare (gal)\n0;400\n0,5;1000\n\n2;250\n", encoding="utf-16"
    )
    job = Job(shed, Settings(spectra={"unit": "gal", "file": tmp_path / "s.csv"}))
    assert (job.site.spectra.very_rare, job.site.spectra.rare) == (
        approx((4, 10, 2.5)),
        approx((0.8, 2, 0.5)),
    )
    assert very_rare_demand(0.25, job.site) == approx(7) and very_rare_demand(4, job.site) == approx(1.25)
    assert "rare_spectrum" in {own.code for own in job.buildings[0].provenance.assumptions}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"rare": [0.1]}, "different lengths"),
        ({"period_s": [0, 1]}, "must cover 0.2 to 2 s"),
        ({"period_s": [4, 0]}, "do not rise"),
        ({"rare": [0.6, 0.6]}, "above the very rare"),
        ({"very_rare": [500, 500]}, "its unit seems to be wrong"),
    ],
)
def test_bad_spectra_are_refused(shed, change, cause):
    with pytest.raises(InputError, match=cause):
        taishin.assess(shed, Settings(spectra=FLAT | change))
