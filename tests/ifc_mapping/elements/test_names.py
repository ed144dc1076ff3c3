import pytest
from hypothesis import given
from hypothesis import strategies as st

from taishin.ifc_mapping.elements.strength import strength_in_name
from taishin.ifc_mapping.elements.substances import material_substance, normalise, substance_in

NAMES = {
    "concrete": ["Stahlbeton", "Hormigón", "ｺﾝｸﾘｰﾄ", "コン\ufeffクリート", "混凝土", "RC造", "C30/37", "C30"],
    "block": ["Concrete Masonry Units", "Bloco de concreto", "コンクリートブロック", "CB150", "CB壁"],
    "aerated": ["Porenbeton", "ALC"],
    "masonry": ["Brick, common", "Kalksandstein"],
    "steel": ["STEEL/C245", "S355", "SS400", "Aço"],
    "timber": ["Glulam GL24h", "Douglas Fir", "Spruce", "Vurenhout", "杉"],
    "insulation": ["Isolatie", "Isolant", "Aislante", "Rock wool"],
    "finish": ["Concrete - Sand/Cement Screed", "Paint"],
    "unknown": ["", "Default", "CB-1", "Column, Block A", "Beam without haunch", "Pilar isolado"],
}


@pytest.mark.parametrize("substance", NAMES)
def test_a_name_gives_its_substance(substance):
    assert {name: material_substance(name) for name in NAMES[substance]} == dict.fromkeys(
        NAMES[substance], substance
    )


def test_an_element_called_c30_is_only_a_mark():
    assert substance_in("C30") == "unknown"


@pytest.mark.parametrize(
    ("name", "mpa"),
    [
        ("Fc24", 24),
        ("Ｆｃ２７", 27),
        ("C30/37", 30),
        ("concrete_C35-45", 35),
        ("Concrete 4,000 psi", 27.6),  # 1 psi is 6.895 kPa
        ("Concrete 5 ksi", 34.5),
        ("Fc210", 20.6),  # kgf/cm²
        ("混凝土 C30", 24),  # of a cube
        ("Concreto C30", 30),
        ("HA-25", 25),
        ("Beton 32,5 MPa", 32.5),
        ("Concrete 300x600", None),
        ("C 30/60", None),
        ("Steel 345 MPa", None),
    ],
)
def test_a_name_gives_its_cylinder_strength(name, mpa):
    assert strength_in_name(name) == mpa


@pytest.mark.parametrize(
    ("name", "mpa"), [("C30", None), ("C40/50", None), ("Column C30/37", 30), ("400x400 C40/50", 40)]
)
def test_the_mark_or_size_in_a_type_name_is_no_strength(name, mpa):
    assert strength_in_name(name, marks_possible=True) == mpa


@given(st.text() | st.text("cfk0123456789/-., mpsi"))
def test_any_name_gives_a_possible_strength_or_none(name):
    strength = strength_in_name(name)
    assert strength is None or 9 <= strength <= 150


@given(st.sampled_from([name for names in NAMES.values() for name in names]), st.integers(0, 8))
def test_case_and_invisible_marks_do_not_change_a_name(name, at):
    assert normalise(name[:at].upper() + "\u200b" + name[at:]) == normalise(name)
