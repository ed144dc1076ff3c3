"""What a plan does to one structure: where its measures go, and what they change."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

from taishin.analysis.assessment import Assessment
from taishin.analysis.retrofit.record import PlannedMeasure, StructureWorks
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue
from taishin.reports.figures import capacity, marks
from taishin.reports.figures.marks import LIMITS, Mark
from taishin.reports.figures.measures import (
    BEFORE,
    MEASURES,
    curves_diagram,
    measures_elevation,
    measures_plan,
)
from taishin.reports.frames import Framing
from taishin.reports.numbers import fixed, multiplier, whole
from taishin.reports.pdf.blocks import Block, Cell, Pairs, Panel, Paragraph, Row, Section, Subheading, Table
from taishin.reports.pdf.cells import more
from taishin.reports.retrofit.phrases import rough
from taishin.reports.shortening import shorten

MOST_DRAWINGS, MOST_SUPPORTS = 12, 60
TELLING_CHANGE = 0.1
"""A support is listed if any of its forces grows by this share of the largest change."""


def layout_section(works: StructureWorks, rated: Assessment, say: Catalogue) -> Section | None:
    if not works.measures:
        return None
    walls = {own.guid: own for own in rated.walls}
    elevations = [[own] for own in islice(_elevations(works, rated, say), MOST_DRAWINGS)]
    rows: list[Row] = []
    for own in (own for own in works.measures if own.kind in ("wall", "brace")):
        notes = [say("retrofit.layout.replaces")] if own.host_guids else []
        if (wall := walls.get(own.guids[0])) and wall.openings_m:
            notes.append(say("retrofit.layout.opening", ratio=wall.opening_ratio))
        place = naming.between(rated, own.storey, own.axis_m, say)
        rows.append(
            [
                own.mark,
                say(f"retrofit.kind.{own.kind}"),
                place,
                Cell(own.size, under=say("report.comma").join(notes)),
                rough(own.cost),
            ]
        )
    rows += _grouped([own for own in works.measures if own.kind in ("slit", "jacket")], rated, say)
    blocks: list[Block] = [
        Paragraph(say("retrofit.layout.intro")),
        plans_of(works, rated, say),
        *([Pairs(elevations, together=2)] if elevations else []),
        Table(say("retrofit.layout.header").split("|"), "llLlr", rows),
    ]
    return Section("layout", say("retrofit.layout.title"), blocks)


def lowest_storey(works: StructureWorks, rated: Assessment, say: Catalogue) -> Pairs:
    """Its plan, beside the elevation of the first measure."""
    storey = min(own.storey for own in works.measures)
    plan = measures_plan(rated, storey, [own for own in works.measures if own.storey == storey])
    panels = [Panel(naming.storey(rated, storey), plan), *islice(_elevations(works, rated, say), 1)]
    return Pairs([[own] for own in panels], _key(works, say))


def _elevations(works: StructureWorks, rated: Assessment, say: Catalogue) -> Iterator[Panel]:
    axes = [own.axis_m for own in works.measures if own.kind != "jacket"]
    for line in Framing(rated.members, rated.walls).lines_of(axes):
        title = say("retrofit.layout.line", line=naming.frame_line(line, say))
        yield Panel(title, measures_elevation(rated, line))


def _key(works: StructureWorks, say: Catalogue) -> list[tuple[Mark, str]]:
    kinds = {own.kind for own in works.measures}
    return [(mark, say(f"retrofit.kind.{kind}")) for kind, mark in MEASURES.items() if kind in kinds]


def plans_of(works: StructureWorks, rated: Assessment, say: Catalogue) -> Pairs:
    """Storeys that are alike, but for the marks, share a drawing once there are many."""
    storeys = defaultdict[int, list[PlannedMeasure]](list)
    for own in works.measures:
        storeys[own.storey].append(own)
    alike = defaultdict[object, list[int]](list)
    for storey, listed in sorted(storeys.items()):
        alike[frozenset((one.kind, one.axis_m) for one in listed) if len(storeys) > 4 else storey].append(
            storey
        )
    panels = [
        [Panel(naming.storeys(rated, own, say), measures_plan(rated, own[0], storeys[own[0]]))]
        for own in list(alike.values())[:MOST_DRAWINGS]
    ]
    return Pairs(panels, _key(works, say))


def effect_section(works: StructureWorks, before: Assessment, after: Assessment, say: Catalogue) -> Section:
    panels: list[list[Block]] = []
    for old, new in zip(before.cases, after.cases, strict=False):
        values = (multiplier(own.limits.safety.multiplier) for own in (old, new))
        title = say(
            "retrofit.effect.push",
            direction=naming.direction(new.direction_deg),
            before=next(values),
            after=next(values),
        )
        cause = Paragraph(
            say("retrofit.effect.cause", cause=say(f"cause.{new.limits.safety.cause}")), "muted"
        )
        panels.append([Panel(title, curves_diagram(old, new, after.spectrum, say)), cause])
    key: list[tuple[Mark, str]] = [
        (BEFORE, say("retrofit.before")),
        (marks.CURVE, say("retrofit.after")),
        (capacity.VERY_RARE_DEMAND, say("retrofit.effect.demand")),
        *((LIMITS[name], say(f"limit.{name}")) for name in ("damage", "safety")),
    ]
    storeys: list[Row] = [
        [
            naming.storey(after, index),
            _change(*own.weight_above_kn, places=None),
            *(
                _change(old, new) if old or new else "–"
                for old, new in zip(own.before, own.after, strict=True)
            ),
            _change(*(max(one.building.storeys[index].eccentricity_ratio) for one in (before, after))),
            _change(*(min(one.building.storeys[index].stiffness_ratio) for one in (before, after))),
        ]
        for index, own in reversed(list(enumerate(works.storeys)))
    ]
    periods: list[Row] = [
        [axis, _change(old, new, places=3), fixed(ratio, 2)]
        for axis, old, new, ratio in zip(
            "XY", works.periods_before_s, works.periods_after_s, works.stiffness_ratio, strict=True
        )
    ]
    blocks: list[Block] = [
        Pairs(panels, key),
        Subheading(say("retrofit.effect.strength_title")),
        Paragraph(say("retrofit.effect.strength")),
        Table(say("retrofit.effect.strength_header").split("|"), "lRRRRR", storeys),
        Subheading(say("retrofit.effect.stiffness_title")),
        Table(say("retrofit.effect.stiffness_header").split("|"), "lRR", periods),
    ]
    return Section("effect", say("retrofit.effect.title"), blocks)


def foundations_section(
    works: StructureWorks, before: Assessment, after: Assessment, say: Catalogue
) -> Section:
    forces = ((own.compression_kn, own.uplift_kn, own.shear_kn) for own in works.supports)
    changes = [max(new - old for old, new in own) for own in forces]
    least = TELLING_CHANGE * max(changes, default=0.0)
    listed = [
        own
        for change, own in sorted(zip(changes, works.supports, strict=True), key=lambda pair: -pair[0])
        if change > least
    ]
    rows: list[Row] = [
        [
            naming.point(own.place_m),
            *(_added(*pair) for pair in (own.gravity_kn, own.compression_kn)),
            Cell(_added(*own.uplift_kn), "caution" if own.uplift_kn[1] > own.uplift_kn[0] else "plain"),
            _added(*own.shear_kn),
        ]
        for own in listed[:MOST_SUPPORTS]
    ]
    weights, shears = (
        [own.building.weight_kn for own in (before, after)],
        [max(case.limits.safety.base_shear_kn for case in own.cases) for own in (before, after)],
    )
    blocks: list[Block] = [
        Paragraph(say("retrofit.foundations.intro", weight=_added(*weights), shear=_added(*shears))),
        *([Table(say("retrofit.foundations.header").split("|"), "lRRRR", rows)] if rows else []),
        *more(len(works.supports) - len(rows), say),
    ]
    return Section("foundations", say("retrofit.foundations.title"), blocks)


def _grouped(measures: Sequence[PlannedMeasure], rated: Assessment, say: Catalogue) -> Iterator[Row]:
    groups = defaultdict[tuple[str, int, str], list[PlannedMeasure]](list)
    for own in measures:
        groups[own.kind, own.storey, own.size].append(own)
    names = {own.guid: own.name for own in rated.elements}
    for (kind, storey, size), alike in groups.items():
        hosts = say("report.comma").join(
            dict.fromkeys(names.get(guid, "") for own in alike for guid in own.host_guids[:1])
        )
        place = Cell(
            say("retrofit.layout.so_many", storey=naming.storey(rated, storey), count=len(alike)),
            under=shorten(hosts, 160),
        )
        marks = alike[0].mark + (f" … {alike[-1].mark}" if len(alike) > 1 else "")
        yield [marks, say(f"retrofit.kind.{kind}"), place, size, rough(sum(own.cost for own in alike))]


def _change(old: float, new: float, *, places: int | None = 2) -> str:
    return " → ".join(whole(own) if places is None else fixed(own, places) for own in (old, new))


def _added(old: float, new: float) -> str:
    return f"{_change(old, new, places=None)} ({round(new) - round(old):+,})"
