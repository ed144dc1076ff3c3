"""Push laboratory columns or walls through the members and solver of buildings, beside their test results.

Run it as `python benchmarks/laboratory.py columns|walls FILE.csv [--figure FILE.png]`. Each specimen is
pushed twice: at mean strengths, to predict the test, and at those of a rating, which should fall short of it.
The last line is JSON, with `n`, `mean` and `cov` of measured over predicted peak force.

A row is left out only if it lacks a value that has no default, or if it states its axial load twice and the
two differ by over a factor of two. Each such row is listed, and so is each default that was used.
"""

import argparse
import json
import math
import re
import sys
import unicodedata
from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from taishin.analysis import Bars, Column, Concrete, Hoops, Rectangle, Wall, WallBars, WallEnds
from taishin.analysis.errors import AnalysisError, InputError
from taishin.analysis.idealisation.hinges import section_of
from taishin.analysis.members.strength import ARAKAWA_MEAN, ShearSection, column_moment
from taishin.analysis.rating.push import SAFETY_DRIFT
from taishin.analysis.reinforcement import BarSize
from taishin.analysis.rig import Cantilever, Outcome, push_cantilever
from taishin.analysis.sections.beam import Flange
from taishin.analysis.sections.wall import Fabric
from taishin.analysis.walls.strength import ShearWall
from taishin.settings.sheets import read_sheets

NEEDED = {
    "columns": ("width_mm", "depth_mm", "shear_span_mm", "fc_mpa", "fy_mpa", "bar_mm", "axial_kn", "peak_kn"),
    "walls": ("tw_mm", "lw_mm", "fc_mpa", "v_max_kn"),
}
MODES = ("flexure", "flexure-shear", "shear")
CAPACITY_SHARE = 0.8
"""Of the peak, still carried at the drift capacity."""
TOTALS = ("total", "totals", "grandtotal", "sum", "mean", "average", "合計", "平均")
BLANKS = ("", "na", "nan", "none", "null", "unknown")


class RowError(ValueError):
    """Why a row is left out."""


def plain(text):
    """In lower case, with only its letters and digits, and no accents."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", text).casefold())


class Row:
    """The cells of one specimen. It notes each default that stands in for one."""

    def __init__(self, cells, decimal):
        self._cells, self._decimal, self.defaults = cells, decimal, set()

    def text(self, key):
        return " ".join(self._cells.get(plain(key), "").split())

    def number(self, key):
        """None if the cell is blank or holds no number."""
        text = unicodedata.normalize("NFKC", self.text(key)).replace("−", "-")
        text = re.sub(r"(?i)[\s'’]|(?:mpa|kn|mm|%)$", "", text)
        if re.fullmatch(r"\(.*\)", text):
            text = f"-{text[1:-1]}"
        grouping = ",.".replace(self._decimal, "")
        if re.fullmatch(
            rf"[-+]?[1-9]\d{{0,2}}(\{grouping}\d{{2,3}})*\{grouping}\d{{3}}(\{self._decimal}\d*)?", text
        ):
            text = text.replace(grouping, "")
        try:
            value = float(text.replace(",", "."))
        except ValueError:
            return None
        return value if math.isfinite(value) else None

    def size(self, key):
        """None unless it is above 0. Compilations write 0 for what they do not know."""
        value = self.number(key)
        return value if value and value > 0 else None

    def need(self, key, may_be_zero=False):
        if (value := self.number(key) if may_be_zero else self.size(key)) is None:
            raise RowError(f"{key} is {self.text(key) or 'blank'}")
        return value

    def size_or(self, key, default):
        if (value := self.size(key)) is None:
            self.defaults.add(key)
        return value or default

    @property
    def name(self):
        return f"{self.text('reference')} {self.text('specimen')}".strip()


def read_rows(path, kind):
    """Each with its number in the file."""
    needed = {plain(key): key for key in NEEDED[kind]}

    def keys_of(cells):
        return needed.keys() & set(map(plain, cells))

    lines = next((sheet.rows for sheet in read_sheets(path, "table", keys_of)), [[]])
    top = max(range(len(lines)), key=lambda index: len(keys_of(lines[index])))
    if lacking := [key for own, key in needed.items() if own not in keys_of(lines[top])]:
        raise InputError(f"{path} has no column {', '.join(lacking)}.\nIs it a table of {kind}?")
    body = [(at, cells) for at, cells in enumerate(lines, 1) if at > top + 1 and not keys_of(cells)]
    body = [(at, cells) for at, cells in body if not any(plain(cell) in TOTALS for cell in cells)]
    # A mark before exactly three digits could group thousands. The others say which mark is the decimal one.
    marks = (re.fullmatch(r"[-+\d\s.,']*\d([.,])(\d{1,2}|\d{4,})", cell) for _, own in body for cell in own)
    votes, keys = Counter(mark[1] for mark in marks if mark), list(map(plain, lines[top]))
    decimal = "," if votes[","] > votes["."] else "."
    rows = ((at, Row(dict(zip(keys, cells, strict=False)), decimal)) for at, cells in body)
    return [(at, row) for at, row in rows if any(row.text(key) for key in needed.values())]


@dataclass(frozen=True)
class Trial:
    """A specimen and what was measured on it, in N and mm."""

    specimen: Cantilever
    peak: float
    by_formulas: float
    """Its peak by the simple formulas of the code."""
    traits: dict
    mode: str | None
    yield_drift: float | None
    capacity: float | None
    reached_it: bool
    doubt: str = ""
    """Why its row cannot be trusted."""


def mode_in(text):
    word = plain(re.sub(r"[.,]0+$", "", text))
    coded = {"1": "shear", "2": "flexure-shear", "3": "flexure", "both": "flexure-shear"}
    bends, shears = "flex" in word, "shear" in word
    named = "flexure-shear" if bends and shears else "flexure" if bends else "shear" if shears else None
    return coded.get(word, named)


def feels_p_delta(row, default):
    """Whether the recorded force has lost what the axial load takes as the specimen leans.

    An effective force is the base moment over the length, so it has not. Nor has that of a rig whose axial
    ram turns with the specimen, and pulls back against the push.
    """
    word = plain(row.text("p_delta"))
    return default if word in BLANKS else not ("feff" in word or "decreas" in word)


def bar_area(diameter):
    return BarSize.round(diameter).area


def column_trial(row):
    shape = Rectangle(row.need("width_mm"), row.need("depth_mm"))
    span, fc, fy = row.need("shear_span_mm"), row.need("fc_mpa"), row.need("fy_mpa")
    axial, inner = 1000 * row.need("axial_kn", may_be_zero=True), None
    if None not in (counts := [row.number(f"inner_bars_per_{face}_face") for face in ("side", "end")]):
        inner = tuple(max(round(count), 0) + 2 for count in counts)
    else:
        row.defaults.add("inner_bars")
    count = row.size_or("bars", 2 * sum(inner) - 4) if inner else row.need("bars")
    # A diamond hoop counts as 1.4 legs, and holds one more bar on each face.
    legs, hoop = row.size_or("hoop_legs", 2), BarSize.round(row.size_or("hoop_mm", 0.0))
    hoop = replace(hoop, area=hoop.area * legs / max(round(legs), 1))
    column = Column(
        start=0,
        end=1,
        shape=shape,
        concrete=Concrete(fc),
        bars=Bars(max(round(count), 2), BarSize.round(row.need("bar_mm")), rows=inner),
        hoops=Hoops(max(round(legs), 1), hoop, row.size_or("hoop_pitch_mm", span)),
        fy=fy,
        hoop_fy=row.size_or("hoop_fy_mpa", fy),
        cover=row.size_or("cover_mm", 0.07 * min(shape.width, shape.depth)),
    )
    web = section_of(column, Flange()).webs[0]
    moment = column_moment(web.tension_area, column.bars.area, fy, shape.width, shape.depth, fc, axial)
    in_shear = ShearSection.of(web, fc, column.hoops, column.hoop_fy)
    shear = float(in_shear.strength(span / web.effective_depth, axial / shape.area, ARAKAWA_MEAN))
    yield_drift, capacity = (row.size(key) for key in ("yield_drift_pct", "drift_at_80_pct"))
    is_lower_bound = row.size("drift_is_lower_bound") or plain(row.text("drift_is_lower_bound"))[:1] in (
        "t",
        "y",
    )
    return Trial(
        Cantilever(column, span, axial, feels_p_delta(row, default=True)),
        1000 * abs(row.need("peak_kn")),
        min(moment / span, shear),
        {
            "axial ratio": axial / shape.area / fc,
            "fc, MPa": fc,
            "span over depth": span / shape.depth,
            "hoops, MPa": column.hoops.ratio(shape.width) * column.hoop_fy,
        },
        mode_in(row.text("failure_mode")),
        yield_drift and yield_drift / 100,
        capacity and capacity / 100,
        not is_lower_bound,
    )


def wall_mesh(row, way, thickness):
    """By its ratio, or else by its bars in two layers. None if the row gives neither."""
    diameter, pitch, percent = (
        row.size(f"web_{way}_bar_mm"),
        row.size(f"web_{way}_s_mm"),
        row.number(f"web_{way}_rho_pct"),
    )
    if diameter and pitch and not percent:
        return WallBars(BarSize.round(diameter), pitch)
    if percent is None:
        return None
    per_length = max(percent, 1e-4) / 100 * thickness
    diameter, pitch = diameter or 8.0, pitch or 1.5 * thickness
    return WallBars(BarSize("", diameter, per_length * pitch / 2), pitch)


def wall_ends(row, thickness, length, web_fy, level):
    """By their bars, or else by their ratio. Without hoops, the level bars hold them."""
    fy = row.size_or("be_fy_mpa", web_fy)
    groups = [
        (count, diameter, grade)
        for mark, grade in (("", fy), ("2", row.size("be_fy2_mpa") or fy))
        if (count := row.size(f"be_bar{mark}_count")) and (diameter := row.size(f"be_bar{mark}_mm"))
    ]
    zone = min(row.size_or("be_length_mm", max(thickness, 0.1 * length)), length / 2)
    is_given = (row.size(f"be_bar{mark}_count") or row.size(f"be_bar{mark}_mm") for mark in ("", "2"))
    if len(groups) < max(sum(map(bool, is_given)), 1) and (percent := row.size("be_rho_pct")):
        diameter, area = (
            row.size("be_bar_mm") or 12.0,
            percent / 100 * zone * (row.size("be_width_mm") or thickness),
        )
        groups = [(area / bar_area(diameter), diameter, fy)]
    if not groups:
        row.defaults.add("be_bar_count")
        return None
    counts, diameters, grades = np.transpose(groups)
    areas, count = counts * list(map(bar_area, diameters)), max(round(counts.sum()), 1)
    pitch = row.size("hoop_s_mm") or level.pitch
    hoop = BarSize.round(row.size("hoop_mm") or 0.0)
    if not hoop.area:
        hoop = replace(hoop, area=(row.size("hoop_rho_pct") or 0.0) / 100 * thickness * pitch / 2)
    return WallEnds(
        zone,
        Bars(count, BarSize("", float(diameters.max()), float(areas.sum()) / count)),
        Hoops(2, hoop, pitch if hoop.area else min(pitch, level.pitch)),
        float(np.average(grades, weights=areas)),
        row.size("hoop_fy_mpa") or web_fy,
    )


def wall_load(row, squash):
    """Its axial force, and the ratio that the row gives beside it, if that could be one.

    A force of 0 beside a ratio is one that was not known, and the ratio says which way the force acts.
    """
    force, ratio = row.number("axial_kn"), row.number("axial_ratio")
    if force and ratio and abs(ratio) >= 1:
        ratio = None
    if ratio and not force:
        return ratio * squash, ratio
    if ratio is None:
        return 1000 * row.need("axial_kn", may_be_zero=True), None
    return 1000 * (math.copysign(force, ratio) if ratio else force or 0.0), ratio


def wall_trial(row):
    thickness, length, fc = row.need("tw_mm"), row.need("lw_mm"), row.need("fc_mpa")
    axial, ratio = wall_load(row, squash := thickness * length * fc)
    if (row.size("be_width_mm") or 0.0) > 1.1 * thickness:
        row.defaults.add("be_width_mm, which is taken as tw_mm")
    is_double = row.number("curvature") == 2 or plain(row.text("curvature")) == "double"
    span = length * (row.size("shear_span_ratio") or row.need("hw_mm") / (1 + is_double) / length)
    upright, level = wall_mesh(row, "v", thickness), wall_mesh(row, "h", thickness)
    grades = [grade for key in ("web_v", "web_h", "be") if (grade := row.size(f"{key}_fy_mpa"))]
    if not (grades and (upright or level)):
        raise RowError("it gives no web bars, or no yield stress")
    row.defaults |= {f"web_{way}_rho_pct" for way, own in (("v", upright), ("h", level)) if not own}
    upright, level, fy = upright or level, level or upright, row.size_or("web_v_fy_mpa", grades[0])
    wall = Wall(
        storey=0,
        axis=((0.0, 0.0), (length, 0.0)),
        thickness=thickness,
        concrete=Concrete(fc),
        bars=upright,
        fy=fy,
        level_bars=level,
        level_fy=row.size_or("web_h_fy_mpa", fy),
        ends=wall_ends(row, thickness, length, fy, level),
    )
    peak, height, at_yield = (
        abs(row.need("v_max_kn", may_be_zero=True)) or row.need("v_max_kn"),
        row.size("hw_mm") or span * (1 + is_double),
        row.size("d_yield_mm"),
    )
    # The envelope runs straight from its peak to its last point.
    at_peak, last, left = row.size("d_at_vmax_mm"), row.size("d_max_mm"), row.number("v_last_kn")
    if reached_it := bool(at_peak and last and left is not None and left <= CAPACITY_SHARE * peak):
        last = float(np.interp(CAPACITY_SHARE * peak, (left, peak), (last, at_peak)))
    low, high = sorted((axial / squash, ratio or axial / squash))
    return Trial(
        Cantilever(wall, span, axial, feels_p_delta(row, default=False)),
        1000 * peak,
        wall_by_formulas(wall, length, span, axial),
        {
            "axial ratio": axial / squash,
            "fc, MPa": fc,
            "span over length": span / length,
            "level bars, MPa": level.area_per_length / thickness * wall.level_fy,
        },
        mode_in(row.text("failure_mode")),
        at_yield and at_yield / height,
        last and last / height,
        reached_it,
        f"axial_kn gives a ratio of {axial / squash:.2f}, and axial_ratio is {ratio:g}"
        if high > max(2 * low, low + 0.05)
        else "",
    )


def wall_by_formulas(wall, length, span, axial):
    """By Hirosawa's mean, or by Mu = (at·fy + aw·fy/2 + N/2)·lw with lw between the centres of the ends."""
    ends, mesh = wall.ends, wall.bars.area_per_length
    zone, area, force = (ends.length, ends.bars.area, ends.bars.area * ends.fy) if ends else (0.0, 0.0, 0.0)
    moment = (force + mesh * (length - 2 * zone) * wall.fy / 2 + axial / 2) * (
        length - (zone or 0.1 * length)
    )
    panel = ShearWall.bare(
        Fabric(wall.thickness, wall.concrete.fc, wall.level_bars.area_per_length, fy=wall.level_fy), length
    )
    panel = replace(panel, tension_bars=max(area, mesh * length / 4))
    return min(moment / span, panel.strength(max(span / length, 1.0), axial, mean=True))


@dataclass(frozen=True)
class Result:
    name: str
    trial: Trial
    mean: Outcome
    rated: Outcome | None
    """None if a rating finds that it cannot stand."""

    @property
    def ratio(self):
        return self.trial.peak / self.mean.peak

    @property
    def safety_drift(self):
        return self.rated.drift[-1] if self.rated else 0.0


def pushed(name, trial):
    mean = push_cantilever(trial.specimen)
    if not mean.peak > 0:
        raise AnalysisError("It reaches a limit under its axial force alone.")
    try:
        rated = push_cantilever(trial.specimen, mean=False)
    except AnalysisError:
        rated = None
    return Result(name, trial, mean, rated if rated and rated.peak > 0 else None)


def run(kind, rows):
    """The results, with those of doubtful rows; the rows left out; and those that could not be pushed."""
    results, left_out, failed = [], [], []
    for number, row in rows:
        name = row.name or f"row {number}"
        try:
            trial = (column_trial if kind == "columns" else wall_trial)(row)
            results.append(pushed(name, trial))
            left_out += [f"{name}: {trial.doubt}"] if trial.doubt else []
        except RowError as error:
            left_out.append(f"{name}: {error}")
        except Exception as error:  # Whatever is odd about one row, the others still count.
            failed.append(f"{name}: {error or type(error).__name__}")
    return results, left_out, failed


def spread(values):
    values = np.fromiter(values, float)
    mean = round(float(values.mean()), 4) if len(values) else None
    cov = round(float(values.std(ddof=1) / values.mean()), 4) if len(values) > 1 else None
    median = round(float(np.median(values)), 4) if len(values) else None
    return {"n": len(values), "mean": mean, "cov": cov, "median": median}


def share(verdicts):
    verdicts = list(verdicts)
    return {"n": len(verdicts), "share": round(sum(verdicts) / len(verdicts), 4) if verdicts else None}


def summary(every):
    """Each ratio is of the measured value to the predicted one."""
    results = [own for own in every if not own.trial.doubt]
    known = [own for own in results if own.trial.mode]
    yielded = [own for own in results if own.trial.yield_drift and own.trial.mode != "shear"]
    ended = [own for own in results if own.trial.capacity and own.trial.reached_it]
    stood = [own for own in results if own.rated]
    return spread(own.ratio for own in results) | {
        "flexural": spread(own.ratio for own in known if own.trial.mode == "flexure"),
        "others": spread(own.ratio for own in known if own.trial.mode != "flexure"),
        "with_doubtful_rows": spread(own.ratio for own in every),
        "code_formulas": spread(
            own.trial.peak / own.trial.by_formulas for own in results if own.trial.by_formulas > 0
        ),
        "failure_mode_right": share(
            (own.trial.mode == "flexure") == (own.mean.mode == "flexure") for own in known
        ),
        "shear_foreseen": share(own.mean.mode != "flexure" for own in known if own.trial.mode != "flexure"),
        "rated_shear_foreseen": share(
            own.rated.mode != "flexure" for own in stood if own.trial.mode in MODES[1:]
        ),
        "yield_drift": spread(own.trial.yield_drift / own.mean.yield_drift for own in yielded),
        "drift_capacity": spread(own.trial.capacity / own.mean.drift[-1] for own in ended),
        "rated_peak": spread(own.trial.peak / own.rated.peak for own in stood),
        "rated_peak_short": share(own.rated.peak <= own.trial.peak for own in stood),
        "rated_yield_drift": spread(
            own.trial.yield_drift / own.rated.yield_drift for own in yielded if own.rated
        ),
        "rated_drift_capacity": spread(own.trial.capacity / own.safety_drift for own in ended if own.rated),
        "safety_limit_short": share(own.safety_drift < own.trial.capacity for own in ended),
        "short_with_drift_cap": share(
            min(own.safety_drift, SAFETY_DRIFT) < own.trial.capacity for own in ended
        ),
    }


def print_specimens(results):
    def percent(drift):
        return f"{100 * drift:6.2f}" if drift else f"{'':6}"

    print(f"{'':36} {'peak, kN':^27} {'failure mode':^27} {'yield, %':^13} {'capacity, %':^21}")
    print(
        f"{'specimen':36}   test   mean  ratio rating {'test':13} "
        f"{'mean':13}   test   mean   test    mean rating"
    )
    for own in results:
        trial, rated = own.trial, own.rated.peak if own.rated else 0.0
        print(
            f"{own.name[-36:]:36} {trial.peak / 1e3:6.0f} {own.mean.peak / 1e3:6.0f} {own.ratio:6.2f} "
            f"{rated / 1e3:6.0f} {trial.mode or '':13} {own.mean.mode:13} "
            f"{percent(trial.yield_drift)} {percent(own.mean.yield_drift)} "
            f"{percent(trial.capacity)}{'+' if trial.capacity and not trial.reached_it else ' '} "
            f"{percent(own.mean.drift[-1])} {percent(own.safety_drift)}"
        )
    print("+ The test ended before the specimen had lost a fifth of its strength.")


def print_residuals(results):
    """A ratio that drifts with one of these points to a mechanism that is missing."""
    print("\nMeasured over predicted peak, in each third of the specimens by")
    for trait in results[0].trial.traits:
        ranked = sorted((own.trial.traits[trait], own.ratio) for own in results)
        thirds = (ranked[a:b] for a, b in pairwise(len(ranked) * n // 3 for n in range(4)) if b > a)
        cells = (f"to {own[-1][0]:6.2f}: {np.mean(own, axis=0)[1]:.2f}" for own in thirds)
        print(f"  {trait:18}{'   '.join(cells)}")


def draw(kind, results, path):
    from matplotlib.figure import Figure
    from matplotlib.ticker import NullFormatter

    figure = Figure(figsize=(10, 3.7), layout="constrained")
    peaks, residuals, drifts = figure.subplots(1, 3)
    styles = zip((*MODES, None), ("#1f4468", "#d08700", "#b3261e", "#9aa5b1"), "os^x", strict=True)
    for mode, colour, marker in styles:
        if own := [result for result in results if result.trial.mode == mode]:
            style = {"color": colour, "marker": marker, "s": 14, "alpha": 0.7, "linewidths": 0.5}
            forces = np.array([(one.mean.peak, one.trial.peak) for one in own]).T / 1e3
            peaks.scatter(*forces, label=f"failed in {mode}" if mode else "mode not given", **style)
            residuals.scatter(
                [one.trial.traits["axial ratio"] for one in own], [one.ratio for one in own], **style
            )
            ended = [
                (one.safety_drift, one.trial.capacity)
                for one in own
                if one.trial.capacity and one.trial.reached_it
            ]
            drifts.scatter(*(100 * np.reshape(ended, (-1, 2)).T), **style)
    line = {"color": "#9aa5b1", "linewidth": 0.8, "zorder": 0}
    peaks.set(xscale="log", yscale="log", xlabel="Predicted peak, kN", ylabel="Measured peak, kN")
    residuals.set(xlabel="Axial ratio", ylabel="Measured over predicted peak", ylim=(0, 2))
    drifts.set(xlabel="Safety limit of a rating, % drift", ylabel="Measured drift capacity, %")
    for axes in (peaks, drifts):
        low, high = min(*axes.get_xlim(), *axes.get_ylim()), max(*axes.get_xlim(), *axes.get_ylim())
        axes.plot((low, high), (low, high), **line)
        axes.set(xlim=(low * (axes is peaks), high), ylim=(low * (axes is peaks), high))
    for axis in (peaks.xaxis, peaks.yaxis):
        axis.set(major_formatter="{x:g}", minor_formatter=NullFormatter())
    residuals.axhline(1, **line)
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
    figure.suptitle(f"{len(results)} {kind}")
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    figure.savefig(path, dpi=90, metadata={"Software": None})


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("kind", choices=NEEDED, type=str.lower)
    parser.add_argument("file", type=Path)
    parser.add_argument("--figure", type=Path, help="draw measured against predicted values in this PNG file")
    given = parser.parse_args(arguments)
    try:
        rows = read_rows(given.file, given.kind)
    except InputError as error:
        parser.exit(2, f"{error}\n")
    every, left_out, failed = run(given.kind, rows)
    results = [own for own in every if not own.trial.doubt]
    if results:
        print_specimens(results)
        print_residuals(results)
    for key, count in sorted(Counter(key for _, row in rows for key in row.defaults).items()):
        print(f"Default for {key}: {count} rows")
    for title, lines in (("Left out", left_out), ("Could not be pushed", failed)):
        for line in lines:
            print(f"{title}: {line}")
    if not results:
        parser.exit(2, f"{given.file} has no row that can be pushed.\n")
    figures = summary(every)
    print("\nRatios are of measured to predicted values.")
    for name, own in {"peak": spread(own.ratio for own in results), **figures}.items():
        if isinstance(own, dict):
            print(f"  {name:22}{'  '.join(f'{key} {value}' for key, value in own.items())}")
    if given.figure:
        try:
            draw(given.kind, results, given.figure)
        except (OSError, ValueError) as error:
            parser.exit(2, f"{given.figure} cannot be written: {error}\n")
    print(json.dumps(figures | {"left_out": len(left_out), "failed": len(failed)}))


if __name__ == "__main__":
    sys.stdout.reconfigure(errors="replace")
    main()
