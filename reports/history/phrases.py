"""What the terminal and the PDF both say of a history, so that they show the same words and digits."""

import math
from collections.abc import Iterator

from taishin.analysis.history.record import Check, Criterion, History, Run
from taishin.reports import numbers
from taishin.reports.catalogue import Catalogue
from taishin.reports.history.outcome import SHORTFALLS, all_runs, has_failed, structures_of, verdict_of

_DRIFTS = ("storey_drift", "resultant_drift")


def drift(value: float) -> str:
    """Rounded up, so that 1/99.7 never reads as the 1/100 that it missed."""
    if not 1e-5 <= value <= 1:
        return numbers.drift(value)
    places = int(value > 0.1)
    return f"1/{math.floor(10**places / value + 1e-9) / 10**places:.{places}f}"


def figure(criterion: Criterion, value: float) -> str:
    return drift(value) if criterion in _DRIFTS else numbers.demand_ratio(value)


def peak(run: Run, criterion: Criterion, value: float, at_least: str = "≥\N{NO-BREAK SPACE}") -> str:
    """That of a run that did not finish is a lower bound, and one that never began has none."""
    if run.fell_at_once:
        return "–"
    return at_least * (run.outcome != "finished") + figure(criterion, value)


def leaning(run: Run) -> float:
    """The largest storey drift that it was seen to reach."""
    return max(own.drift for own in run.storeys)


def motion(run: Run, say: Catalogue) -> str:
    name = run.motion if run.across is None else say("history.pair", along=run.motion, across=run.across)
    return name if run.scale == 1 else say("history.scaled", motion=name, scale=f"{run.scale:.3g}")


def period(history: History, say: Catalogue) -> str:
    return say(f"history.spectra.{'fixed' if history.isolated else 'first'}", period=history.periods_s[0])


def angle(run: Run) -> str:
    return f"{run.direction_deg:g}°"


def run_in_full(number: int, run: Run, name: str, say: Catalogue) -> str:
    level = say(f"history.level.{run.level}")
    return say("history.run", number=number, motion=name, direction=angle(run), level=level)


def result(run: Run, say: Catalogue) -> str:
    key = run.outcome if run.outcome != "finished" else "pass" if run.passed else "fail"
    return say(f"history.result.{key}")


def what_governs(run: Run, say: Catalogue) -> str:
    if run.fell_at_once:
        return say("history.check.fell_at_once")
    check = run.governing
    return say(
        f"history.check.{check.criterion}",
        value=figure(check.criterion, check.value),
        limit=figure(check.criterion, check.limit),
        cause=say(f"cause.{check.cause}") if check.cause else "",
    )


def place(structure: History, history: History, run: Run, say: Catalogue) -> tuple[str, str]:
    """Of the check that governs: in words, and as a GlobalId. Only the whole `history` lists the elements."""
    if run.fell_at_once:
        return "", ""
    if run.governing.criterion != "resultant_drift":
        return _element(structure, history, run.governing, say), run.governing.guid or ""
    most = next(check for check in run.checks if check.criterion == "storey_drift")
    return say("history.leans", element=_element(structure, history, most, say)), most.guid or ""


def _element(structure: History, history: History, check: Check, say: Catalogue) -> str:
    role = next((own.role for own in history.elements if own.guid == check.guid), None)
    name = f"{say.role(role) if role else ''} {check.name or check.guid or ''}".strip()
    storey = "" if check.storey is None else structure.building.storeys[check.storey].name
    if not (name and storey):
        return name or storey
    key = "terminal.member_over" if role in ("beam", "slab") else "terminal.member_in"
    return say(key, member=name, storey=storey)


def headline(history: History, say: Catalogue) -> str:
    runs, outcome = all_runs(history), str(verdict_of(history))
    failed, collapsed = sum(map(has_failed, runs)), sum(run.outcome == "collapse" for run in runs)
    if any(finding.code == "gravity_collapse" for finding in history.findings):
        outcome = "gravity"
    elif outcome == "fail":
        outcome = "collapse" if collapsed else "fail" if failed else "core"
    words = say(f"history.headline.{outcome}", count=collapsed or failed, total=len(runs))
    return say(
        "report.headline.provisional" if history.provisional else "report.headline.plain", outcome=words
    )


def remarks(history: History, say: Catalogue) -> Iterator[str]:
    """What must be read with the headline."""
    runs = all_runs(history)
    yield say("history.remark.tally", passed=sum(run.passed for run in runs), total=len(runs))
    if count := sum(run.outcome == "unfinished" for run in runs):
        yield say("history.remark.unfinished", count=count)
    if count := sum(not core.passed for own in structures_of(history) for core in own.cores):
        yield say("history.remark.cores", count=count)
    if history.structures:
        yield say("report.verdict.structures", count=len(history.structures))
    if history.provisional:
        yield say("history.remark.provisional")
    if history.passed and any(
        own.severity == "error" and own.code not in SHORTFALLS for own in history.findings
    ):
        yield say("history.remark.errors")
