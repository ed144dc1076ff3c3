"""The capacity curves, as `chart.js` draws them."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from taishin.analysis.assessment import Assessment, Case, Spectrum
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue
from taishin.reports.figures.capacity import MOST_HEADROOM, MOST_ROOM, own_function_demand
from taishin.reports.verdict import cause_of, multiplier_of

CM = 100.0


def push_title(result: Assessment, structure: Assessment, case: Case, say: Catalogue) -> str:
    title = say("report.push", direction=naming.direction(case.direction_deg))
    return say.within(structure.building.name if result.structures else None, title)


def capacity_charts(result: Assessment, say: Catalogue) -> list[dict[str, Any]]:
    return [
        {
            "title": push_title(result, structure, case, say),
            "limits": {
                name: multiplier_of(getattr(case.limits, name), say) for name in structure.limit_names
            },
            "chart": capacity_chart(structure, case, say),
        }
        for structure in result.each_structure
        for case in structure.cases
    ]


def capacity_chart(structure: Assessment, case: Case, say: Catalogue) -> dict[str, Any]:
    curve = _points(zip(case.curve.sd_m, case.curve.sa_ms2, strict=True))
    spectrum, limits = structure.spectrum, case.limits
    lines = [
        {"style": "rare", "points": _demand(spectrum, spectrum.sa_ms2, limits.damage.fh)},
        {"style": "very-rare", "points": _demand(spectrum, spectrum.very_rare_ms2, limits.safety.fh)},
    ]
    if function := own_function_demand(case):
        lines.append({"style": "function demand", "points": _demand(spectrum, spectrum.sa_ms2, function.fh)})
    reach, marks = max(case.curve.sd_m), []
    right, top = reach, max(case.curve.sa_ms2)
    for name in structure.limit_names:
        limit = getattr(limits, name)
        title = f"{say(f'limit.{name}')} {multiplier_of(limit, say)}: {cause_of(limit, say)}"
        marks.append({"style": name, "at": _points([(limit.sd_m, limit.sa_ms2)])[0], "title": title})
        if limit.multiplier > 0:  # The line of its period goes on to the demand that it was measured against.
            sd, sa = (max(1.0, 1 / limit.multiplier) * own for own in (limit.sd_m, limit.sa_ms2))
            lines.append({"style": "secant", "points": _points([(0, 0), (sd, sa)])})
            right, top = max(right, min(sd, MOST_ROOM * reach)), max(top, sa)
    plateau = min(limits.safety.fh * max(spectrum.very_rare_ms2), MOST_HEADROOM * top or math.inf)
    return {
        "x": {"label": say("report.capacity.sd"), "max": 1.06 * CM * (right or 0.3)},
        "y": {"label": say("report.capacity.sa"), "max": 1.08 * max(*case.curve.sa_ms2, plateau)},
        "lines": [*lines, {"style": "capacity", "points": curve}],
        "marks": marks,
        "remark": say("report.capacity.no_curve") if len(curve) == 1 else "",
    }


def _demand(spectrum: Spectrum, values: Sequence[float], fh: float) -> list[list[float]]:
    pairs = zip(spectrum.period_s, values, strict=True)
    return _points((fh * sa * (period / math.tau) ** 2, fh * sa) for period, sa in pairs)


def _points(pairs: Iterable[tuple[float, float]]) -> list[list[float]]:
    return [[round(CM * sd, 4), round(sa, 4)] for sd, sa in pairs]
