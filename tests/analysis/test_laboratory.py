"""The benchmark of laboratory tests: its reading of tables, and its figures on the public compilations."""

import json

import laboratory
import pytest
from pytest import approx

COLUMNS = """\
specimen,failure_mode,p_delta,axial_kn,width_mm,depth_mm,shear_span_mm,fc_mpa,fy_mpa,hoop_fy_mpa,bar_mm,bars,\
cover_mm,hoop_legs,hoop_mm,hoop_pitch_mm,peak_kn
Größe 1,flexure,feff provided,960.5,400,400,2000,30.5,345,295,22.2,4,40,2,9.5,100,118.5
Größe 2,shear,shear provided,0,400,400,400,30.5,345,295,22.2,12,40,2,9.5,100,450
"""
WALLS = """\
specimen,tw_mm,lw_mm,hw_mm,curvature,axial_kn,axial_ratio,fc_mpa,web_v_rho_pct,web_v_fy_mpa,v_max_kn
by force,100,1000,2000,1,300,,30,0.5,400,110
by ratio,100,1000,2000,1,,0.1,30,0.5,400,110
twice as high in double curvature,100,1000,4000,2,300,0.1,30,0.5,400,110
at odds with itself,100,1000,2000,1,300,0.3,30,0.5,400,110
"""


@pytest.fixture
def run(tmp_path, capsys):
    def run(kind, table, *more, encoding="utf-8"):
        if isinstance(table, str):
            (tmp_path / "table.csv").write_text(table, encoding=encoding)
            table = tmp_path / "table.csv"
        laboratory.main([kind, str(table), *more])
        *report, last = capsys.readouterr().out.splitlines()
        return json.loads(last), "\n".join(report)

    return run


@pytest.mark.parametrize(
    ("table", "encoding"),
    [
        (COLUMNS + "Total,,,960.5,800,800,2400,61,690,590,44.4,16,80,4,19,200,568.5", "utf-8"),
        (COLUMNS.upper(), "utf-8-sig"),
        (COLUMNS.replace(",", ";").replace(".", ","), "cp1252"),
        ("Tests of 2020\n\n" + COLUMNS.replace(",", "\t").replace("2000", "2,000"), "utf-16"),
    ],
)
def test_a_table_gives_the_same_however_it_was_saved(run, table, encoding):
    assert run("columns", table, encoding=encoding)[0] == run("columns", COLUMNS)[0]


def test_odd_rows_are_listed_and_stop_nothing(run):
    odd = [
        "no concrete,,,0,400,400,2000,n/a,345,295,22,4,40,2,9.5,100,50",
        "crushed,,,99000,400,400,2000,30,345,295,22,4,40,2,9.5,100,50",
        "cut short,,,0,400",
        "no hoops,,,0,400,400,2000,30,345,,22,4,,,,,50",
    ]
    figures, report = run("columns", COLUMNS + "\n".join(odd))
    assert (figures["n"], figures["left_out"], figures["failed"]) == (3, 2, 1)
    assert "Left out: no concrete: fc_mpa is n/a" in report and "Could not be pushed: crushed" in report
    assert "Default for hoop_mm: 1 rows" in report


def test_a_wall_may_be_given_in_several_ways_but_not_in_two_that_differ(run, tmp_path):
    figures, report = run("walls", WALLS, "--figure", str(tmp_path / "walls.png"))
    assert (figures["n"], figures["cov"], figures["with_doubtful_rows"]["n"]) == (3, 0, 4)
    # A stress block 170 mm deep gives 500 kN·(1 − 0.17)·0.5 m over a span of 2 m.
    assert figures["mean"] == approx(110 / 104, rel=0.04)
    assert "Left out: at odds with itself" in report
    assert (tmp_path / "walls.png").read_bytes().startswith(b"\x89PNG")


def test_a_table_of_another_kind_is_refused(run, capsys):
    with pytest.raises(SystemExit, match="2"):
        run("walls", COLUMNS)
    assert "has no column tw_mm, lw_mm, v_max_kn" in capsys.readouterr().err


def test_the_columns_of_the_peer_database(run, shared_data):
    figures, _ = run("columns", shared_data / "laboratory" / "columns.csv")
    assert (figures["n"], figures["failed"]) == (184, 0)
    assert 0.95 <= figures["mean"] <= 1.2 and figures["cov"] <= 0.2 and figures["flexural"]["cov"] <= 0.15
    assert figures["code_formulas"]["cov"] == approx(0.26, abs=0.01)
    assert figures["failure_mode_right"]["share"] >= 0.8
    assert figures["safety_limit_short"]["share"] >= 0.9


def test_the_walls_of_tahaei_yaghoubi(run, shared_data):
    figures, _ = run("walls", shared_data / "laboratory" / "walls.csv")
    assert (figures["n"], figures["left_out"], figures["failed"]) == (96, 1, 0)
    assert 0.95 <= figures["mean"] <= 1.2 and figures["cov"] <= min(0.18, figures["code_formulas"]["cov"])


def test_zeros_for_what_was_not_known_and_either_sign_leave_a_wall_as_it_is(run):
    """Two layers of 8 mm bars at 201 mm are 0.5 % of 100 mm, and 300 kN is a ratio of 0.1."""
    rows = [
        "specimen,tw_mm,lw_mm,hw_mm,axial_kn,axial_ratio,fc_mpa,web_v_rho_pct,web_v_bar_mm,web_v_s_mm,"
        "web_v_fy_mpa,v_max_kn",
        "plain,100,1000,2000,300,0.1,30,0.5,8,201,400,110",
        "no force,100,1000,2000,0,0.1,30,0.5,8,201,400,110",
        "ratio in per cent,100,1000,2000,300,10,30,0.5,8,201,400,110",
        "negative,100,1000,2000,-300,0.1,30,0.5,8,201,400,-110",
        "no bar ratio,100,1000,2000,300,0.1,30,0,8,201,400,110",
    ]
    figures, _ = run("walls", "\n".join(rows))
    assert figures["n"] == 5 and figures["cov"] < 0.001
