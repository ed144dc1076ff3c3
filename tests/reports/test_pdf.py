from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from io import BytesIO

import matplotlib
import pytest
from pypdf import PdfReader

from taishin.analysis.assessment import Assumption, Element, Finding, SourceFile
from taishin.reports import naming
from taishin.reports.catalogue import catalogue, in_words
from taishin.reports.numbers import drift, multiplier, whole
from taishin.reports.pdf import render_pdf
from taishin.reports.pdf.members import members_section
from taishin.reports.pdf.pushes import MOST_DIRECTIONS, shown_cases

pytestmark = pytest.mark.filterwarnings("error")

MARKUP = '#panic("x") *a* _b_ $x^$ <c> @d \\ ] // `e`'


def renamed(assessment, name, storey):
    building = assessment.building
    storeys = tuple(replace(own, name=storey) for own in building.storeys)
    return replace(
        assessment,
        source=SourceFile(f"{name}.ifc", "0123456789abcdef" * 4, "IFC4"),
        building=replace(building, name=name, storeys=storeys),
        members=tuple(replace(member, name=name) for member in assessment.members),
        elements=tuple(Element(member.guid, "IfcColumn", name, "column") for member in assessment.members),
    )


def test_page_1_gives_the_whole_verdict(assessment, english):
    rating, first, say = assessment.rating, english.pages[0], catalogue("en")
    assert f"Grade {rating.grade} Provisional" in first
    assert f"Strength ratio {multiplier(rating.strength_ratio)}" in first
    for name in ("damage", "safety"):
        case, limit = assessment.governing(name)
        low, high = map(multiplier, getattr(rating.range, name))
        assert f"{multiplier(limit.multiplier)} range {low} to {high}" in first
        assert f"Push {naming.direction(case.direction_deg)}: {say(f'cause.{limit.cause}')}" in first
        assert limit.guid in first
    for assumption in in_words(assessment, "en").assumptions:
        assert assumption.message in first
    for words in (
        "not assessed",
        "The demand is Japanese",
        "does not replace a licensed engineer’s calculation",
    ):
        assert words in first


def test_the_sections_come_in_order_from_page_2(english):
    titles = [entry.title for entry in english.reader.outline if not isinstance(entry, list)]
    assert [title.split(maxsplit=1)[1] for title in titles] == [
        "What would narrow the range",
        "Capacity against demand",
        "Storey shear against drift",
        "Hinges at the safety limit",
        "Storeys",
        "Members",
        "Elements of the model",
        "Findings",
        "Assumptions",
        "Method",
    ]
    assert english.reader.get_destination_page_number(english.reader.outline[0]) == 1


def test_the_storey_table_holds_the_figures_of_the_result(assessment, english):
    for case in assessment.cases:
        for summary, storey in zip(assessment.building.storeys, case.storeys, strict=True):
            drifts = drift(storey.drift_at_damage) + drift(storey.drift_at_safety)
            shears = whole(storey.ultimate_shear_kn) + whole(storey.required_shear_kn)
            factors = f"{storey.ds:.2f} {storey.fes:.2f} {multiplier(storey.strength_ratio)}"
            assert summary.name + drifts + shears + factors in english.text


def test_the_limit_of_the_members_is_shown_where_a_drift_cap_came_first(assessment, read_back):
    case = assessment.cases[0]
    capped = replace(case.limits.safety, cause="storey_drift", max_drift=1 / 75)
    beyond = replace(capped, cause="bar_buckling", multiplier=7.777)
    case = replace(
        case, limits=replace(case.limits, safety=capped), member_limits=replace(case.limits, safety=beyond)
    )
    report = read_back(replace(assessment, cases=(case,)))
    assert "storey drift reaches its cap of 1/75" in report.pages[0]
    assert "7.77" not in report.pages[0]
    assert "without cap 7.77" in report.pages[1]


def test_the_method_keeps_its_three_sources_apart(english):
    method = english.pages[-1].words
    order = ("Yoon’sthesis", "OsakaUniversity", "FromJapanesepractice", "Arakawa", "ownchoices", "Sezen")
    places = [method.index(words) for words in order]
    assert places == sorted(places)
    assert "does not prove that a building is illegal, nor one over 1 that it is legal" in english.pages[-1]


def test_assumed_sections_come_before_given_ones(assessment):
    given = {"bars_source": "settings", "hoops_source": "settings", "concrete_source": "model"}
    members = tuple(replace(m, **given) if m.role == "column" else m for m in assessment.members)
    rows = members_section(replace(assessment, members=members), catalogue("en")).blocks[2].rows
    assert (rows[0][0], rows[-1][0]) == ("Beam", "Column")
    assert rows[0][4].text.endswith("(assumed)")
    assert rows[-1][4].text.endswith("(settings)")
    assert sum(int(row[2]) for row in rows) == len(members)


def test_a_result_saved_in_english_is_reported_in_japanese(assessment, read_back):
    finding = Finding(code="tall_building", severity="warning", values={"height_m": 61.0})
    saved = in_words(replace(assessment, findings=(finding,)), "en")
    report = read_back(saved, "ja")
    assert "建築士による構造計算に代わるものではありません" in report.pages[0]
    assert in_words(saved, "ja").findings[0].message in report.text
    assert saved.findings[0].message not in report.text
    assert report.reader.root_object["/Lang"] == "ja"


@pytest.mark.parametrize(
    ("name", "storey"),
    [(MARKUP, "$\\x$ <&#"), ("市営住宅 Fundação Колонна", "１階 Этаж")],
    ids=["markup", "scripts"],
)
def test_names_are_printed_as_they_are(assessment, read_back, capfd, name, storey):
    report = read_back(renamed(assessment, name, storey))
    assert name in report.pages[0]
    assert any("Push +X, frame A" in page and storey in page for page in report.pages)
    assert "fonts lack" not in report.text
    assert capfd.readouterr() == ("", "")


def test_characters_that_the_fonts_lack_are_owned_up_to(assessment, read_back, capfd):
    report = read_back(renamed(assessment, "结构 기둥", "标高 1"))
    assert "結構 □□" in report.pages[0]
    assert "fonts lack" in report.text
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("language", ["en", "ja"])
def test_page_1_stays_one_page_and_the_report_short_however_much_there_is(assessment, read_back, language):
    guids = tuple(member.guid for member in assessment.members)
    values = {"storey": "W" * 300, "axis": "X", "ratio": 0.3, "count": 9, "percent": 50, "force_kn": 1}
    codes = (
        "soft_storey",
        "eccentricity",
        "short_column",
        "overloaded",
        "shear_failure",
        "joint_shear",
        "uplift",
    )
    crowded = replace(
        renamed(assessment, "W" * 500, "階" * 100),
        findings=tuple(
            Finding(code=code, severity="error", guids=guids, values=values) for code in codes * 40
        ),
        assumptions=(Assumption(code="fixed_base"),) * 300,
    )
    report, say = read_back(crowded, language), catalogue(language)
    assert report.reader.get_destination_page_number(report.reader.outline[0]) == 1
    assert len(report.pages) <= 22
    for code in codes:
        assert say(f"finding.{code}.title") in report.pages[0]
    assert say("report.first.more_assumed", count=300) in report.pages[0]
    assert say("report.first.screening") in report.pages[0]


def test_of_many_directions_those_that_set_the_rating_are_kept(assessment):
    def case(index):
        first = assessment.cases[0]
        damage, safety = (replace(first.limits.damage, multiplier=value) for value in (40 - index, 1 + index))
        return replace(
            first, direction_deg=15 * index, limits=replace(first.limits, damage=damage, safety=safety)
        )

    shown = shown_cases(replace(assessment, cases=tuple(map(case, range(24)))))
    assert [case.direction_deg for case in shown] == [*range(0, 15 * (MOST_DIRECTIONS - 1), 15), 345]


def test_the_bytes_depend_on_no_setting_or_thread_and_no_setting_is_changed(assessment, english):
    with matplotlib.rc_context({"font.size": 30, "text.usetex": True, "lines.linewidth": 9}):
        before = dict(dict.items(matplotlib.rcParams))
        with ThreadPoolExecutor(2) as pool:
            assert list(pool.map(render_pdf, [assessment] * 2)) == [english.bytes] * 2
        assert dict(dict.items(matplotlib.rcParams)) == before
    assert "/CreationDate" not in english.reader.metadata


def test_a_flag_is_set_in_the_font_whose_hyphens_stand_apart(assessment):
    fonts = {}

    def note(text, _matrix, _text_matrix, font, _size):
        fonts[text.strip()] = font and font["/BaseFont"]

    page = PdfReader(BytesIO(render_pdf(renamed(assessment, "Add --plan B", "1F")))).pages[0]
    page.extract_text(visitor_text=note)
    assert "DejaVuSansMono" in fonts["--plan"]
