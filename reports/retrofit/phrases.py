"""What the PDF and the terminal both say of a retrofit."""

from collections.abc import Callable, Iterator
from typing import Literal

from taishin.analysis.assessment import Assessment
from taishin.analysis.retrofit.record import Plan, Retrofit
from taishin.reports.catalogue import Catalogue
from taishin.reports.numbers import multiplier, whole

COUNTED = {"wall": "wall_bays", "brace": "braced_bays", "slit": "slit_walls", "jacket": "jackets"}


def after(retrofit: Retrofit) -> Assessment:
    return retrofit.chosen.assessment if retrofit.chosen else retrofit.before


def holds_at_low_end(retrofit: Retrofit) -> bool | None:
    return retrofit.chosen.meets_at_low_end if retrofit.chosen else retrofit.before_meets_at_low_end


def tone(retrofit: Retrofit) -> Literal["plain", "caution", "bad"]:
    if retrofit.outcome == "out_of_reach" or not after(retrofit).rating.grade:
        return "bad"
    return "caution" if holds_at_low_end(retrofit) is False or _errors(after(retrofit)) else "plain"


def headline(retrofit: Retrofit, say: Catalogue) -> str:
    plan, grades = retrofit.chosen, (retrofit.before.rating.grade, after(retrofit).rating.grade)
    values = {
        "target": target(retrofit, say),
        "before": grades[0],
        "after": grades[1],
        "plan": plan and plan.name,
    }
    return say(f"retrofit.headline.{retrofit.outcome}", **values)


def target(retrofit: Retrofit, say: Catalogue) -> str:
    if (own := retrofit.target) is None:
        return ""
    key = "both" if own.grade and own.function else "grade" if own.grade else "function"
    return say(f"retrofit.target.{key}", grade=own.grade, function=f"{own.function or 0:.2f}")


def remarks(retrofit: Retrofit, say: Catalogue) -> Iterator[str]:
    rated, plan = after(retrofit), retrofit.chosen
    if plan and contents(plan, say):
        yield say(
            "retrofit.contents", plan=plan.name, measures=contents(plan, say), cost=money(plan.cost, retrofit)
        )
    for works in plan.works if plan and retrofit.outcome == "out_of_reach" else ():
        for obstacle in works.obstacles:
            yield say.within(works.name if rated.structures else None, obstacle.message)
    if (spread := rated.rating.range) and retrofit.outcome in ("met", "already_met"):
        yield say(
            f"retrofit.low_end.{'met' if holds_at_low_end(retrofit) else 'missed'}",
            grade=spread.grade[0],
            damage=multiplier(spread.damage[0]),
            safety=multiplier(spread.safety[0]),
        )
    elif spread:
        yield say("retrofit.low_end.provisional", low=spread.grade[0], high=spread.grade[1])
    if retrofit.target and retrofit.target.function and rated.rating.function is None:
        yield say("retrofit.no_function")
    if count := _errors(rated):
        yield say("retrofit.errors", count=count)


def contents(plan: Plan, say: Catalogue) -> str:
    counts = ((kind, getattr(plan.quantities, name)) for kind, name in COUNTED.items())
    return say("report.comma").join(
        say(f"retrofit.count.{kind}", count=count) for kind, count in counts if count
    )


def money(amount: float, retrofit: Retrofit) -> str:
    return f"{retrofit.costs.currency}\N{NO-BREAK SPACE}{rough(amount)}"


def rough(amount: float) -> str:
    """To three figures, which is more than the unit costs are good for."""
    return whole(float(f"{amount:.3g}"))


def comparison(retrofit: Retrofit, say: Catalogue) -> tuple[list[str], list[list[str]]]:
    """The header and the rows of a table with a column for the building as it is, and one for each plan."""
    plans, rated = retrofit.plans, [retrofit.before, *(own.assessment for own in retrofit.plans)]

    def of_all(title: str, text: Callable[[Assessment], str]) -> list[str]:
        return [say(title), *map(text, rated)]

    def of_plans(title: str, text: Callable[[Plan], str], **values: str) -> list[str]:
        return [say(title, **values), "", *map(text, plans)]

    rows = [of_all("retrofit.row.grade", lambda own: str(own.rating.grade))]
    for name in ("damage", "function", "safety"):
        values = [getattr(own.rating, name) for own in rated]
        if any(own is not None for own in values):
            rows.append([say(f"limit.{name}"), *("–" if own is None else multiplier(own) for own in values)])
    rows.append(of_all("terminal.strength_ratio", lambda own: multiplier(own.rating.strength_ratio)))
    if any(own.rating.range for own in rated):
        rows.append(
            of_all(
                "retrofit.row.low_grade",
                lambda own: str(own.rating.range.grade[0] if own.rating.range else own.rating.grade),
            )
        )
    rows.append(of_all("retrofit.row.errors", lambda own: str(_errors(own))))
    for kind, name in COUNTED.items():
        if any(counts := [getattr(own.quantities, name) for own in plans]):
            rows.append([say(f"retrofit.row.{kind}"), "", *(str(own or "–") for own in counts)])
    if plans:
        rows.append(of_plans("retrofit.row.gain", lambda own: f"{own.safety_gain:+.2f}"))
        rows.append(
            of_plans("retrofit.row.cost", lambda own: rough(own.cost), currency=retrofit.costs.currency)
        )
    return ["", say("retrofit.before"), *(say("retrofit.plan", name=own.name) for own in plans)], rows


def _errors(assessment: Assessment) -> int:
    return sum(own.severity == "error" for own in assessment.findings)
