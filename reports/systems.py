"""What the PDF and the terminal both say of cores, isolators and dampers."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from taishin.analysis.assessment import Assessment, Cause, Limit, Role
from taishin.analysis.measure_results import BraceResult
from taishin.analysis.system_results import CoreResult, DamperResult, IsolationResult, IsolatorResult
from taishin.reports.catalogue import Catalogue
from taishin.reports.numbers import fixed, percent, whole
from taishin.reports.shortening import STRUCTURE_WIDTH, shorten

Outcome: TypeAlias = Literal["pass", "fail", "unproven"]
Device: TypeAlias = IsolatorResult | DamperResult | BraceResult

DEVICE_ROLES: dict[Cause, Role] = {
    "isolator_displacement": "isolator",
    "damper_stroke": "damper",
    "brace_yield": "brace",
    "brace_failure": "brace",
}


class Remark(NamedTuple):
    title: str
    text: str
    is_grave: bool


def devices(assessment: Assessment) -> tuple[Device, ...]:
    """With the braces, which like them are no members."""
    return (
        *(assessment.isolation.isolators if assessment.isolation else ()),
        *assessment.dampers,
        *assessment.braces,
    )


def is_damped(assessment: Assessment) -> bool:
    return bool(assessment.isolation or assessment.dampers)


def governing_device(assessment: Assessment, limit: Limit) -> Device | None:
    """None also where it has no GlobalId to be known by."""
    if limit.cause not in DEVICE_ROLES or not limit.guid:
        return None
    return next((own for own in devices(assessment) if own.guid == limit.guid), None)


def outcome(holds: bool, reached: bool = True) -> Outcome:
    """To hold in less shaking than was asked for proves nothing."""
    return "fail" if not holds else "pass" if reached else "unproven"


def core_outcome(core: CoreResult) -> Outcome:
    return outcome(all(check.passed for check in core.checks), core.reached)


def layer_outcome(layer: IsolationResult) -> Outcome:
    return outcome(layer.reached or round(layer.displacement_mm) < round(layer.limit_mm), layer.reached)


def strength_basis(assessment: Assessment) -> Literal["ds", "isolated"]:
    """What the required shear stands on."""
    return "isolated" if assessment.isolation else "ds"


def stroke_use(damper: DamperResult) -> float:
    return damper.stroke_mm / damper.limit_mm if damper.limit_mm else 0.0


def system_remarks(assessment: Assessment, say: Catalogue) -> Iterator[Remark]:
    """Of several structures, the cores and dampers of all, and the layer of the worst that has one."""
    structures = assessment.each_structure
    for own in structures:
        if own.isolation:
            remark = _isolation(own.isolation, say)
            yield (
                remark._replace(text=say.within(shorten(own.building.name, STRUCTURE_WIDTH), remark.text))
                if assessment.structures
                else remark
            )
            break
    if cores := [core for own in structures for core in own.cores]:
        yield core_remark(cores, say)
    if dampers := [damper for own in structures for damper in own.dampers]:
        yield _dampers(dampers, say)


def core_remark(cores: Sequence[CoreResult], say: Catalogue) -> Remark:
    counts = Counter(map(core_outcome, cores))
    sentences = [
        say(f"system.cores.{name}", count=counts[name], total=len(cores))
        for name in ("fail", "unproven", "pass")
        if counts[name]
    ]
    return Remark(say("report.cores.title"), say("report.space").join(sentences), counts["pass"] < len(cores))


def _isolation(layer: IsolationResult, say: Catalogue) -> Remark:
    text = say(
        f"system.isolation.{layer_outcome(layer)}",
        moved=whole(layer.displacement_mm),
        limit=whole(layer.limit_mm),
        period=fixed(layer.period_s, 2),
        damping=percent(layer.damping),
    )
    basis = say("system.isolation.basis", period=fixed(layer.fixed_period_s, 2))
    return Remark(say("report.isolation.title"), say("report.space").join((text, basis)), not layer.reached)


def _dampers(dampers: Sequence[DamperResult], say: Catalogue) -> Remark:
    worst = max(dampers, key=lambda own: (stroke_use(own), own.stroke_mm))
    sentences = [
        say(
            "system.dampers.limited" if worst.limit_mm else "system.dampers.free",
            count=len(dampers),
            stroke=fixed(worst.stroke_mm, 1),
            limit=fixed(worst.limit_mm or 0.0, 1),
        )
    ]
    if unchecked := sum(not own.limit_mm for own in dampers):
        sentences.append(say("system.dampers.unchecked", count=unchecked))
    return Remark(say("report.dampers.title"), say("report.space").join(sentences), False)
