"""The section on walls: what each is to the frame, how they crack, and how much the outside ones leak."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from taishin.analysis.assessment import Assessment, Leakage, WallResult
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue
from taishin.reports.figures.wall_elevation import CRACKS, FILLS, SLIT, WIDE_CRACK, wall_elevation
from taishin.reports.frames import Framing
from taishin.reports.numbers import drift, fixed, multiplier, whole
from taishin.reports.pdf.blocks import (
    Block,
    Cell,
    Key,
    Pairs,
    Panel,
    Paragraph,
    Row,
    Section,
    Subheading,
    Table,
)
from taishin.reports.pdf.cells import more, sourced, spread

MOST_PLANES = 4
LEAST_UPRIGHT_M = 25.0
"""A building over this, and higher than it is long, has its walls drawn two abreast."""
MOST_GROUPS = 30
MOST_LEAKS = 12
_KINDS = ("role", "count", "storeys", "thickness", "wall_bars", "fc", "opening", "slits", "contact")
_LEAKS = (
    "wall",
    "count",
    "floor_behind",
    "wall_drift",
    "limit_drift",
    "crack_width",
    "crack_area",
    "allowed_area",
    "airtightness",
)


def walls_section(assessment: Assessment, say: Catalogue) -> Section | None:
    if not assessment.walls:
        return None
    blocks: list[Block] = [Paragraph(say("report.walls.intro")), *_kinds(assessment, say)]
    if slit := assessment.rating.with_slits:
        blocks += [Subheading(say("report.walls.if_slit")), Paragraph(say("report.walls.if_slit_intro"))]
        rows: list[Row] = [
            [
                say(f"report.walls.{name}"),
                str(own.grade),
                *(multiplier(v) if v is not None else "–" for v in (own.damage, own.function, own.safety)),
            ]
            for name, own in (("as_drawn", assessment.rating), ("with_slits", slit))
        ]
        header = [
            "",
            say("report.first.grade"),
            *(say(f"limit.{name}") for name in ("damage", "function", "safety")),
        ]
        blocks.append(Table(header, "lRRRR", rows))
    return Section(
        "walls",
        say("report.walls.title"),
        [*blocks, *_elevations(assessment, say), *_leakage(assessment, say)],
    )


def _kinds(assessment: Assessment, say: Catalogue) -> list[Block]:
    groups = defaultdict(list)
    for wall in assessment.walls:
        bars = (wall.bars, wall.bars_source, wall.fc_mpa, wall.concrete_source)
        groups[wall.role, wall.thickness_mm, bars, wall.slits_mm, wall.slit_evidence].append(wall)
    kept = sorted(groups.values(), key=len, reverse=True)[:MOST_GROUPS]
    kept.sort(key=lambda group: (list(FILLS).index(group[0].role), group[0].storey))
    table = Table(
        [say(f"report.column.{key}") for key in _KINDS],
        "lrLrllrLr",
        [_kind(assessment, own, say) for own in kept],
    )
    return [table, *more(len(assessment.walls) - sum(map(len, kept)), say)]


def _kind(assessment: Assessment, group: Sequence[WallResult], say: Catalogue) -> Row:
    first, contacts = group[0], [wall.contact_drift for wall in group if wall.contact_drift]
    return [
        say(f"role.{first.role}"),
        whole(len(group)),
        naming.storeys(assessment, (wall.storey for wall in group), say),
        whole(first.thickness_mm),
        sourced(first.bars, first.bars_source, say),
        sourced(f"{first.fc_mpa:.3g}", first.concrete_source, say),
        spread((wall.opening_ratio for wall in group), lambda ratio: fixed(ratio, 2), say),
        Cell(
            naming.slits(first, say),
            "caution" if first.slit_source == "assumed" else "plain",
            say(f"report.walls.evidence.{first.slit_evidence}"),
        ),
        drift(min(contacts)) if contacts else "–",
    ]


def _elevations(assessment: Assessment, say: Catalogue) -> list[Block]:
    """The planes with most cracks, outside ones first, taking each direction in turn."""
    every = Framing(assessment.members).wall_planes(assessment.walls)
    # Of planes that look the same, as in a symmetric building, one is enough.
    alike = {
        tuple((w.role, w.outside, w.storey, w.openings_m, round(w.crack_area_cm2, -1)) for w in walls): (
            frame,
            walls,
        )
        for frame, walls in every[::-1]
    }
    planes = list(alike.values())[::-1]
    planes.sort(
        key=lambda plane: (
            not any(w.outside for w in plane[1]),
            -round(sum(w.crack_area_cm2 for w in plane[1]), -1),
        )
    )
    ways = [round(frame.along[0]) for frame, _ in planes]
    turns = sorted(range(len(planes)), key=lambda index: ways[:index].count(ways[index]))
    limit = say("limit.function" if assessment.rating.function is not None else "limit.safety").lower()
    key = [
        *(
            (mark, say(f"role.{role}"))
            for role, mark in FILLS.items()
            if any(w.role == role for w in assessment.walls)
        ),
        (SLIT, say("report.walls.slit")),
        *((mark, say(f"report.walls.{name}_crack", width=WIDE_CRACK)) for name, mark in CRACKS.items()),
    ]
    places = np.array([member.axis_m[0][:2] for member in assessment.members])
    upright = assessment.building.height_m > max(float(np.ptp(places, axis=0).max()), LEAST_UPRIGHT_M)
    panels = [
        Panel(
            say("report.walls.panel", place=naming.wall_line(walls, say)),
            wall_elevation(assessment, frame, walls, say, upright),
        )
        for frame, walls in (planes[index] for index in turns[:MOST_PLANES])
    ]
    intro = say("report.walls.cracks_intro", limit=limit, shown=len(panels), total=len(every))
    drawn: list[Block] = [Pairs([[own] for own in panels], key, 2)] if upright else [Key(key), *panels]
    return [Subheading(say("report.walls.cracks")), Paragraph(intro), *drawn]


def _leakage(assessment: Assessment, say: Catalogue) -> list[Block]:
    groups = defaultdict(list)
    for wall in assessment.walls:
        if own := wall.leakage:
            groups[
                -round(own.airtightness_cm2_m2, 2), wall.storey, wall.role, round(own.floor_area_m2)
            ].append((wall, own))
    if not (leaks := [group for _, group in sorted(groups.items(), key=lambda item: item[0])]):
        return []
    basis = assessment.basis
    intro = say("report.walls.leakage_intro", allowed=basis.airtightness_cm2_m2, flow=basis.flow_coefficient)
    rows = [_leak(assessment, *group[0], len(group), say) for group in leaks[:MOST_LEAKS]]
    blocks: list[Block] = [
        Subheading(say("report.walls.leakage")),
        Paragraph(intro),
        Table([say(f"report.column.{key}") for key in _LEAKS], "Lrrrrrrrr", rows),
    ]
    return [*blocks, *more(sum(map(len, leaks[MOST_LEAKS:])), say)]


def _leak(assessment: Assessment, wall: WallResult, leakage: Leakage, count: int, say: Catalogue) -> Row:
    is_over = round(leakage.airtightness_cm2_m2, 2) >= assessment.basis.airtightness_cm2_m2
    return [
        Cell(naming.member(wall, say), under=naming.place(assessment, [wall], say)),
        whole(count),
        fixed(leakage.floor_area_m2, 1),
        drift(wall.drift),
        drift(leakage.limit_drift) if leakage.limit_drift else "–",
        fixed(wall.crack_width_mm, 1),
        whole(wall.crack_area_cm2),
        whole(leakage.allowed_area_cm2),
        Cell(fixed(leakage.airtightness_cm2_m2, 2), "bad" if is_over else "plain"),
    ]
