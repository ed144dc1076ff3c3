from dataclasses import replace

from system_kit import damped, isolated, rated, with_cores

from taishin.analysis import Options, Rectangle, rate, regular_frame
from taishin.analysis.assessment import Finding
from taishin.cli import summary
from taishin.reports.catalogue import catalogue, in_words


def test_a_drift_is_given_with_its_own_storey(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")
    building = regular_frame([6000], [6000], [3500, 3500], Rectangle(600, 600), Rectangle(400, 700))
    result = rate(building, options=Options(directions=(0.0,), rank_unknowns=False))
    (case,), column = result.cases, next(n for n, own in enumerate(result.members) if own.name == "C1-X1Y1")
    damage = replace(case.limits.damage, member=column, storey=0, max_drift=1 / 300)
    storeys = tuple(
        replace(own, drift_at_damage=1 / n) for own, n in zip(case.storeys, (400, 300), strict=True)
    )
    case = replace(case, limits=replace(case.limits, damage=damage), storeys=storeys)
    summary.show(replace(result, cases=(case,)), catalogue("en"))
    shown = " ".join(capsys.readouterr().out.split())
    assert "Column C1-X1Y1 in 1F, pushed at 0°, largest drift 1/300 in 2F" in shown
    assert "Grades 1, 2 and 3 need 1, 1.25 and 1.5" in shown


def test_cores_isolators_and_dampers_each_get_a_line_and_a_tower_is_sent_on(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "100")
    result, figures = rated(isolated), {"displacement_mm": 321.0, "period_s": 3.87, "damping": 0.214}
    result = replace(
        result,
        isolation=replace(result.isolation, reached=True, **figures),
        cores=tuple(replace(own, reached=False, checks=()) for own in rated(with_cores, 45.0).cores),
        dampers=(replace(rated(damped).dampers[0], stroke_mm=12.0),),
        findings=(Finding(code="tall_building", severity="warning", values={"height_m": 89.0}),),
    )
    summary.show(in_words(result, "en"), catalogue("en"))
    shown = " ".join(capsys.readouterr().out.split())
    assert "move 321 mm of the 450 mm allowed, at a period of 3.87 s with 21.4 % damping" in shown
    assert "2 of 2 could not be checked" in shown
    assert "moves 12.0 mm of 20.0 mm" in shown
    assert "taishin history" in shown
