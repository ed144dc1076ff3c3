import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from taishin.analysis.materials.grades import yield_stress_in
from taishin.analysis.materials.notation import parse_bars, parse_hoops

JIS_AREAS = {"D10": 71.33, "D13": 126.7, "D19": 286.5, "D25": 506.7, "D32": 794.2, "D51": 2027}
"""JIS G 3112."""

counts = st.integers(2, 99)
sizes = st.sampled_from(sorted(JIS_AREAS))
separators = st.sampled_from(["-", " - ", "", " ", "x", "×", "–", "−", "ー"])


def full_width(text):
    return "".join(chr(ord(c) + 0xFEE0) if "!" <= c <= "~" else "\u3000" if c == " " else c for c in text)


spellings = st.sampled_from([str, str.lower, full_width, " {} ".format])


@pytest.mark.parametrize(
    ("text", "count", "area"),
    [
        ("16-D25", 16, 506.7),
        ("１６－Ｄ２５", 16, 506.7),
        ("16d25", 16, 506.7),
        ("8Ø20", 8, 314.2),
        ("8 ø 20", 8, 314.2),
        ("8φ20", 8, 314.2),
        ("8⌀20", 8, 314.2),
        ("8T20", 8, 314.2),
        ("4-22φ", 4, 380.1),
        ("4Ø12.5", 4, 122.7),
        ("6#8", 6, 509.7),  # 0.79 in², ASTM A615
    ],
)
def test_main_bars_as_people_write_them(text, count, area):
    bars = parse_bars(text)
    assert (bars.count, bars.size.area, bars.source) == (count, pytest.approx(area, rel=1e-3), "settings")


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("2-D13@100", "2-D13@100"),
        ("D13@100", "2-D13@100"),
        ("4-D10-@150", "4-D10@150"),
        ("D10 @ 150 mm", "2-D10@150"),
        ("Ø8/150", "2-Ø8@150"),
        ("9φ@250", "2-Ø9@250"),
        ("13φ@250", "2-Ø13@250"),
        ("3#4@101.6", "3-#4@101.6"),
    ],
)
def test_hoops_as_people_write_them(text, written):
    assert str(parse_hoops(text)) == written


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (parse_bars, "D25", "a count"),
        (parse_bars, "0-D25", "zero"),
        (parse_bars, "-4-D25", "a count"),
        (parse_bars, "16-25", "a count"),
        (parse_bars, "422φ", "a count"),
        (parse_bars, "16-D24", "not a JIS size"),
        (parse_bars, "6#12", "not a US size"),
        (parse_bars, "8Ø200", "mm thick"),
        (parse_bars, "4-D25+", "a count and a size"),
        (parse_bars, "12-D25 (5x5)", "do not make faces"),
        (parse_bars, "4-D25@100", "a count and a size"),
        (parse_hoops, "2-D13", "the pitch"),
        (parse_hoops, "1-D13@100", "legs"),
        (parse_hoops, "0-D13@100", "legs"),
        (parse_hoops, "#4@6", "25 to 600 mm"),
        (parse_hoops, "D13@100/200", "the pitch"),
    ],
)
def test_doubtful_bars_are_refused_with_the_cause(parse, text, cause):
    with pytest.raises(ValueError, match=cause):
        parse(text)


@given(counts, separators, sizes, spellings)
def test_every_spelling_of_main_bars_gives_the_same_steel(count, separator, size, spell):
    assert parse_bars(spell(f"{count}{separator}{size}")).area == pytest.approx(count * JIS_AREAS[size])


@given(counts, separators, sizes, st.integers(25, 600), spellings)
def test_every_spelling_of_hoops_gives_the_same_steel(legs, separator, size, pitch, spell):
    hoops = parse_hoops(spell(f"{legs}{separator}{size}@{pitch}"))
    assert hoops.ratio(500) == pytest.approx(legs * JIS_AREAS[size] / (500 * pitch))


@given(counts, st.integers(4, 57), st.sampled_from("ØøφΦTH"))
def test_metric_bars_are_circles_and_read_back_as_printed(count, diameter, sign):
    bars = parse_bars(f"{count}{sign}{diameter}")
    assert bars.area == pytest.approx(count * math.pi * diameter**2 / 4)
    assert parse_bars(str(bars)) == bars


@settings(max_examples=500)
@given(st.lists(st.sampled_from([*"-@.#DØφ ٣²\n", "0", "4", "8", "25", "999"]), max_size=4).map("".join))
def test_any_text_is_real_bars_or_is_refused_with_advice(text):
    try:
        bars = parse_bars(text)
    except ValueError as error:
        assert any(hint in str(error) for hint in ("such as", "like Ø20", "zero", "mm thick"))
    else:
        assert bars.count > 0
        assert 4 <= bars.size.diameter <= 58


@pytest.mark.parametrize(
    ("text", "count", "area"),
    [
        ("4-D25+2-D22", 6, 4 * 506.7 + 2 * 387.1),
        ("4/2-D25", 6, 6 * 506.7),
        ("2Ø20 + 1Ø16", 3, 829.4),
        ("4-R9", 4, 254.5),
    ],
)
def test_layers_and_mixed_sizes_add_up_and_are_written_back_alike(text, count, area):
    bars = parse_bars(text)
    assert (bars.count, bars.area) == (count, pytest.approx(area, rel=1e-3))
    assert parse_bars(str(bars)) == bars


def test_a_column_may_have_more_bars_and_legs_one_way():
    assert parse_bars("12-D22 (5×3)").rows == (5, 3)
    hoops = parse_hoops("4x2-D13@100")
    assert [hoops.in_plane(plane).legs for plane in (0, 1)] == [4, 2]
    assert parse_hoops("□-D13@100") == parse_hoops("2-D13@100")


@pytest.mark.parametrize(
    ("name", "stress"),
    [
        ("SD345", 345),
        ("ＳＤ２９５Ａ", 295),
        ("SD30", 294),
        ("SBPD1275/1420", 1275),
        ("Rebar Bar:6.3 CA-50", 500),
        ("B500B", 500),
        ("HRB400", 400),
        ("ASTM A615 Grade 60", 414),
        ("Fe 415", 415),
        ("D25", None),
        ("B 300x600", None),
    ],
)
def test_a_grade_is_read_from_its_name(name, stress):
    assert yield_stress_in(name) == stress
