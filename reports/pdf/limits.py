"""A limit in words, the same on page 1 and in the table of limits."""

from taishin.analysis.assessment import Limit
from taishin.reports.catalogue import Catalogue
from taishin.reports.numbers import drift, multiplier


def multiplier_of(limit: Limit, say: Catalogue) -> str:
    value = multiplier(limit.multiplier)
    return say("report.at_least", value=value) if limit.lower_bound else value


def cause_of(limit: Limit, say: Catalogue) -> str:
    cause = say(f"cause.{limit.cause}")
    if limit.lower_bound:
        return say("report.cause.lower_bound", cause=cause)
    if limit.by_gravity and limit.cause != "gravity_collapse":
        return say("report.cause.by_gravity", cause=cause)
    if limit.cause == "storey_drift":
        return say("report.cause.drift", cause=cause, drift=drift(limit.max_drift))
    return cause
