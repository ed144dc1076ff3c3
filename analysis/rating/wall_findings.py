"""What there is to point out about walls, and what had to be assumed of them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from taishin.analysis.assessment import Alternative, Assumption, Finding, Severity, Value
from taishin.analysis.building import Building, Concrete
from taishin.analysis.criteria import Options
from taishin.analysis.design.cores import has_assumed_ends
from taishin.analysis.design.tendons import tendons_source
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.rating.cases import Response
from taishin.analysis.rating.findings import guids_of
from taishin.analysis.walls.bays import shared_length
from taishin.analysis.walls.panels import Panel

CARRIED = 0.5
"""A wall goes on downwards if this share of its length has a wall under it."""
LEANS_ON_CONTACT = 0.9
"""Of the safety multiplier. If less is reached before slit walls hit, the reader should know."""


def wall_findings(frame: Frame, with_slits: Alternative | None, options: Options) -> Iterator[Finding]:
    walling = frame.walling
    working = set(walling.working)
    idle = [panel for panel in walling.panels if panel.role != "infill" and panel not in working]
    yield from _finding(
        "walls_not_analysed", "warning", [*idle, *(p for p in walling.adrift if p in working)]
    )
    in_storeys = defaultdict[int, list[Panel]](list)
    for panel in filter(_spans_its_storey, walling.panels):
        in_storeys[panel.wall.storey].append(panel)
    stopping = [panel for panel in walling.panels if _stops(panel, in_storeys[panel.wall.storey - 1])]
    for role in ("shear_wall", "secondary_wall"):
        own = [panel for panel in stopping if panel.role == role]
        names = ", ".join(
            frame.building.storeys[index].name for index in sorted({p.wall.storey for p in own})
        )
        yield from _finding(
            "discontinuous_wall", "error" if role == "shear_wall" else "warning", own, storeys=names
        )
    if narrow := [panel for panel in walling.working if panel.first_contact < options.narrow_slit]:
        soonest = min(panel.first_contact for panel in narrow)
        yield from _finding(
            "narrow_slit", "error", narrow, contact=1 / soonest, wanted=1 / options.narrow_slit
        )
    if with_slits:
        values = {"damage": with_slits.damage, "safety": with_slits.safety}
        floored = {name: math.floor(100 * value) / 100 for name, value in values.items()}
        yield from _finding("slits_unknown", "warning", frame.may_be_slit, grade=with_slits.grade, **floored)


def contact_findings(frame: Frame, responses: Sequence[Response], options: Options) -> Iterator[Finding]:
    """The method credits a slit wall's strength once it hits, which can carry much of the rating."""
    rated = min(response.limits(options.drift_caps).safety.multiplier for response in responses)
    before = min(response.safety_without_contact(options.drift_caps) for response in responses)
    if before < LEANS_ON_CONTACT * rated:
        drifts = np.max([r.push.limit("safety", options.drift_caps).wall_drifts for r in responses], axis=0)
        hitting = [p for p in frame.walling.working if p.swings_free and drifts[p.index] >= p.first_contact]
        yield from _finding("safety_after_contact", "warning", hitting, safety=math.floor(100 * before) / 100)


def has_assumed_walls(frame: Frame) -> bool:
    """Whether the bars, the tendons or the concrete of a wall that works were assumed."""
    walls = [panel.wall for panel in frame.walling.working]
    return bool(_with_assumed_ends(frame)) or any(
        not wall.bars
        or "assumed"
        in (wall.bars.source, wall.concrete.source, wall.tendons and tendons_source(wall.tendons))
        for wall in walls
    )


def _with_assumed_ends(frame: Frame) -> list[Panel]:
    in_cores = frame.walls_in_cores
    return [panel for panel in frame.walling.working if has_assumed_ends(panel.wall, panel.index in in_cores)]


def wall_assumptions(frame: Frame, designed: Building) -> Iterator[Assumption]:
    working = frame.walling.working

    def assume(code: str, panels: Sequence[Panel], **values: Value) -> Iterator[Assumption]:
        if panels:
            yield Assumption(
                code=code,
                guids=wall_guids(panels),
                values={"count": len(panels), "total": len(working), **values},
            )

    def listed(texts: Iterable[object]) -> str:
        return " / ".join(sorted(set(map(str, texts))))

    yield from assume("no_slits", frame.may_be_slit)
    bare = [panel for panel in working if panel.wall.bars is None]
    yield from assume("wall_bars", bare, bars=listed(designed.walls[panel.index].bars for panel in bare))
    yield from assume("wall_ends", _with_assumed_ends(frame))
    for fc in sorted({designed.walls[panel.index].concrete.fc for panel in working}):
        unknown = [panel for panel in working if designed.walls[panel.index].concrete == Concrete(fc)]
        yield from assume("wall_concrete", unknown, fc=fc)
    plain = [panel for panel in working if panel.wall.fy is None]
    yield from assume(
        "wall_steel", plain, grades=listed(f"{designed.walls[panel.index].fy:g}" for panel in plain)
    )
    slit = [panel for panel in working if panel.role == "slit_wall" and panel.wall.dowels is None]
    slit = [panel for panel in slit if panel.wall.has_dowels]
    yield from assume(
        "dowels", slit, bars=listed(str(designed.walls[p.index].dowels).split()[0] for p in slit)
    )


def wall_guids(panels: Iterable[Panel]) -> tuple[str, ...]:
    return guids_of(piece for panel in panels for piece in panel.wall.identities)


def _stops(panel: Panel, below: Sequence[Panel]) -> bool:
    """Whether it stiffens its storey from floor to floor, and nothing like it does so in the one below."""
    if not panel.wall.storey or not _spans_its_storey(panel):
        return False
    axes = np.reshape(
        [(other.plane.at(0), other.plane.at(other.layout.length)) for other in below], (-1, 2, 2)
    )
    widths, length = np.array([other.wall.thickness for other in below]), panel.layout.length
    return bool(
        shared_length(axes, widths, panel.plane, 0, length, panel.wall.thickness).sum() < CARRIED * length
    )


def _spans_its_storey(panel: Panel) -> bool:
    return panel.role in ("shear_wall", "secondary_wall") and bool(panel.layout.piers)


def _finding(code: str, severity: Severity, panels: Sequence[Panel], **values: Value) -> Iterator[Finding]:
    if panels:
        yield Finding(
            code=code, severity=severity, guids=wall_guids(panels), values={"count": len(panels), **values}
        )
