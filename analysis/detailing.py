"""Gives members and devices what is written down for them, be it in a model, a schedule or the settings.

All three use the same keys, which are those of the settings.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeAlias, TypeVar

import numpy as np

from taishin.analysis.assessment import Source
from taishin.analysis.building import Beam, Building, Column, Concrete, Damper, Isolator, Wall
from taishin.analysis.idealisation.plan import COLLINEAR
from taishin.analysis.materials.notation import parse_bars, parse_hoops, parse_wall_bars
from taishin.analysis.reinforcement import Bars, WallBars, WallEnds
from taishin.analysis.shapes import Point

M = TypeVar("M", Column, Beam)
Written: TypeAlias = Mapping[str, str | float]

THINNEST_MAIN_BAR = 12.0
LEAST_REAL_BARS = 0.001
"""Of a section, near one face. Bars that are both thinner and fewer are a fault of the file that has them."""
YIELD_TRAVEL = (0.05, 200.0)
"""mm. An isolator that yields sooner or later than this has a value in the wrong unit."""
NOMINAL_SPEED = 1000.0
"""mm/s, at which the force of a viscous damper is written."""
ISOLATOR_RANGES = {
    "stiffness_kn_mm": (0.01, 300.0),
    "post_yield_stiffness_kn_mm": (0.0, 50.0),
    "yield_kn": (1.0, 20_000.0),
    "viscosity_kn_s_m": (0.0, 50_000.0),
    "limit_mm": (50.0, 2000.0),
}
DAMPER_RANGES = {
    "stiffness_kn_mm": (1.0, 10_000.0),
    "yield_kn": (1.0, 20_000.0),
    "hardening": (0.0, 0.5),
    "coefficient_kn": (10.0, 200_000.0),
    "exponent": (0.1, 2.0),
    "stroke_mm": (5.0, 2000.0),
}
"""Wide enough for any real device, and narrow enough to catch a wrong unit."""

_NUMBERS = {"fy_mpa": "fy", "hoop_fy_mpa": "hoop_fy", "cover_mm": "cover", "hoop_pitch_mm": "hoop_pitch"}


class Detailer:
    """It knows which end of each beam of a building is which."""

    def __init__(self, building: Building) -> None:
        self._joints, self._columns = building.joints, {column.end: column for column in building.columns}
        self._onward: dict[int, list[np.ndarray]] = defaultdict(list)
        for beam in building.beams:
            self._onward[beam.start].append(self._direction(beam))
            self._onward[beam.end].append(-self._direction(beam))

    def member(self, member: M, written: Written, source: Source, start: Point | None = None) -> M:
        """`start` is a point nearer the end that the keys `top_start` and `bottom_start` mean."""
        changes: dict[str, Any] = {
            name: float(written[key]) for key, name in _NUMBERS.items() if key in written
        }
        if "fc_mpa" in written:
            changes["concrete"] = Concrete(float(written["fc_mpa"]), source)
        if hoops := written.get("hoops" if isinstance(member, Column) else "stirrups"):
            changes["hoops"] = replace(parse_hoops(str(hoops)), source=source)
        if isinstance(member, Beam):
            for face in ("top", "bottom"):
                changes |= self._face(member, face, written, source, start)
        elif "bars" in written:
            changes["bars"] = replace(parse_bars(str(written["bars"])), source=source)
        return replace(member, **changes)

    def strip(self, strip: Beam, top: WallBars | None, bottom: WallBars | None) -> Beam:
        """With its share of a slab's mesh. At the slab's edge, only the bars near the column hand it their
        moment: those within its depth of its sides (practice)."""

        def within(mesh: WallBars, end: int | None) -> Bars:
            width, joint = strip.shape.width, (strip.start, strip.end)[end or 0]
            if end is not None and not self._goes_on(strip, end) and (column := self._columns.get(joint)):
                width = min(width, 1.5 * (column.shape.width + column.shape.depth))
            return Bars(max(round(width / mesh.pitch), 1), mesh.size, mesh.source)

        if top:
            strip = replace(strip, top=within(top, 0), top_at_end=within(top, 1), top_in_span=None)
        if bottom:
            strip = replace(
                strip,
                bottom=within(bottom, 0),
                bottom_at_end=within(bottom, 1),
                bottom_in_span=within(bottom, None),
            )
        return strip

    def starts_at_its_left(self, beam: Beam) -> bool:
        """Left is towards lesser x, or lesser y for a beam nearer that axis."""
        x, y = self._direction(beam)
        return bool((x if abs(x) >= abs(y) - 1e-3 else y) > 0)

    def _face(
        self, beam: Beam, face: str, written: Written, source: Source, start: Point | None
    ) -> dict[str, Any]:
        """The most particular key wins. The end of a piece that stops within a span has the span's bars."""
        changes = {}
        for name, end in ((face, 0), (f"{face}_at_end", 1), (f"{face}_in_span", None)):
            places = ["span"] if end is None else self._names_of(beam, end, start)
            keys = (*(f"{face}_{place}" for place in places), face)
            if text := next((written[key] for key in keys if key in written), None):
                changes[name] = replace(parse_bars(str(text)), source=source)
            elif end is not None and changes.get(face) and getattr(beam, face):
                changes[name] = getattr(beam, name) or getattr(beam, face)
        return changes

    def _names_of(self, beam: Beam, end: int, start: Point | None) -> list[str]:
        joint, goes_on = (beam.start, beam.end)[end], self._goes_on(beam, end)
        if goes_on and joint not in self._columns:
            return ["span", "ends"]
        names = [
            "left" if self.starts_at_its_left(beam) == (end == 0) else "right",
            "inner" if goes_on else "outer",
        ]
        if start:
            here, there = (self._place(own) for own in (joint, beam.start + beam.end - joint))
            names.append("start" if math.dist(start, here) < math.dist(start, there) else "end")
        return [*names, "ends"]

    def _goes_on(self, beam: Beam, end: int) -> bool:
        inwards = (1 - 2 * end) * self._direction(beam)
        return any(other @ inwards < -COLLINEAR for other in self._onward[(beam.start, beam.end)[end]])

    def _direction(self, beam: Beam) -> np.ndarray:
        run = np.subtract(self._place(beam.end), self._place(beam.start))
        return np.asarray(run / max(math.hypot(*run), 1.0))

    def _place(self, joint: int) -> Point:
        return self._joints[joint].x, self._joints[joint].y


def detailed_wall(wall: Wall, written: Written, source: Source) -> Wall:
    ends = _read(
        written,
        end_length_mm=("length", float),
        end_bars=("bars", lambda text: replace(parse_bars(text), source=source)),
        end_hoops=("hoops", lambda text: replace(parse_hoops(text), source=source)),
        end_fy_mpa=("fy", float),
        end_hoop_fy_mpa=("hoop_fy", float),
        end_cover_mm=("cover", float),
    )
    changes = _read(
        written,
        bars=("bars", lambda text: replace(parse_wall_bars(text), source=source)),
        level_bars=("level_bars", lambda text: replace(parse_wall_bars(text), source=source)),
        dowels=("dowels", lambda text: replace(parse_wall_bars(text), source=source)),
        fc_mpa=("concrete", lambda fc: Concrete(fc, source)),
        fy_mpa=("fy", float),
        core=("core", bool),
    )
    if "bars" in changes and wall.level_bars and wall.level_bars.source != source:
        changes.setdefault("level_bars", None)  # A mesh by itself is the same each way.
    before = wall.ends or WallEnds()
    if before.length == 0 and ends.keys() & {"bars", "hoops"}:
        before = replace(before, length=None)
    return replace(wall, ends=replace(before, **ends) if ends else wall.ends, **changes)


def detailed_isolator(isolator: Isolator, written: Written, source: Source) -> Isolator:
    changes = _read(
        written,
        stiffness_kn_mm=("stiffness", _kilo),
        post_yield_stiffness_kn_mm=("post_yield_stiffness", _kilo),
        yield_kn=("yield_force", _kilo),
        viscosity_kn_s_m=("viscosity", float),
        limit_mm=("limit", float),
        bears=("bears", bool),
    )
    has_values = bool(changes.keys() - {"limit", "bears"})
    return replace(isolator, source=source if has_values else isolator.source, **changes)


def isolator_fault(isolator: Isolator) -> str | None:
    """Why its values make no loop, if they do not."""
    first, after, force = isolator.stiffness, isolator.post_yield_stiffness, isolator.yield_force
    if first is None:
        return None if (after, force) == (None, None) else "has no stiffness before yield"
    if force is None:
        return None if after in (None, first) else "has a stiffness after yield, but no yield force"
    if after is not None and after >= first:
        return "is no softer after yield than before"
    return (
        None
        if YIELD_TRAVEL[0] <= force / first <= YIELD_TRAVEL[1]
        else f"would yield at {force / first:.3g} mm"
    )


def detailed_damper(damper: Damper, written: Written, source: Source) -> Damper:
    """A new exponent keeps the force at 1 m/s. A new kind drops the force of the old one."""
    changes = _read(
        written,
        kind=("kind", str),
        stiffness_kn_mm=("stiffness", _kilo),
        yield_kn=("yield_force", _kilo),
        hardening=("hardening", float),
        exponent=("exponent", float),
        stroke_mm=("stroke", float),
    )
    force = _kilo(written["coefficient_kn"]) if "coefficient_kn" in written else nominal_force(damper)
    has_force = bool(written.keys() & {"yield_kn", "coefficient_kn"})
    damper = replace(damper, source=source if has_force else damper.source, **changes)
    if damper.kind == "hysteretic":
        return replace(damper, coefficient=None)
    return replace(damper, yield_force=None, coefficient=force and force / NOMINAL_SPEED**damper.exponent)


def nominal_force(damper: Damper) -> float | None:
    """Of a viscous one, at 1 m/s."""
    return damper.coefficient and damper.coefficient * math.pow(NOMINAL_SPEED, damper.exponent)


def _read(written: Written, **readers: tuple[str, Callable[[Any], Any]]) -> dict[str, Any]:
    """Each reader is by key, and has the name of its field."""
    return {name: read(written[key]) for key, (name, read) in readers.items() if key in written}


def _kilo(value: str | float) -> float:
    return 1000 * float(value)


def without_impossible_bars(member: M) -> M:
    """A beam of the frame with a few wires for its main bars would not stand. Those are left to be
    assumed."""
    if not isinstance(member, Beam) or member.in_slab:
        return member
    groups = [bars for end in (0, 1) for bars in member.bars_at(end) if bars and bars.source != "settings"]
    least = LEAST_REAL_BARS * member.shape.area
    if not any(bars.size.diameter < THINNEST_MAIN_BAR and bars.area < least for bars in groups):
        return member
    return replace(
        member,
        top=None,
        bottom=None,
        top_at_end=None,
        bottom_at_end=None,
        top_in_span=None,
        bottom_in_span=None,
        fy=None,
    )
