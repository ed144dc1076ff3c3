"""How a report names a direction, an element and the place where it stands."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeAlias, get_args

from taishin.analysis.assessment import (
    Assessment,
    Element,
    Limit,
    MemberResult,
    Role,
    StoreySummary,
    WallResult,
    Xy,
)
from taishin.analysis.history.record import History
from taishin.analysis.storeys import count_storeys
from taishin.analysis.system_results import IsolatorResult
from taishin.analysis.walls.slit_names import EDGES
from taishin.reports.catalogue import Catalogue
from taishin.reports.frames import PlaneFrame
from taishin.reports.numbers import fixed
from taishin.reports.shortening import STRUCTURE_WIDTH, shorten
from taishin.reports.systems import DEVICE_ROLES, Device, governing_device

Result: TypeAlias = MemberResult | WallResult

NAME_WIDTH = 56
STOREY_WIDTH = 22
MOST_NAMES = 3
_AXES = {0.0: "+X", 90.0: "+Y", 180.0: "−X", 270.0: "−Y"}
TITLE_WIDTH = 52


def direction(degrees: float) -> str:
    return _AXES.get(degrees % 360, f"{degrees:g}°")


def titled(structure: Assessment | History, whole: Assessment | History, words: str, say: Catalogue) -> str:
    """The words under the name of the structure, if the whole has several."""
    return say.within(shorten(structure.building.name, STRUCTURE_WIDTH), words) if whole.structures else words


def storey(assessment: Assessment | History, index: int, width: int = STOREY_WIDTH) -> str:
    return storey_name(assessment.building.storeys, index, width)


def storey_name(listed: Sequence[StoreySummary], index: int, width: int = STOREY_WIDTH) -> str:
    return shorten(listed[index].name, width) or f"#{index + 1}"


def storey_count(listed: Sequence[StoreySummary]) -> int:
    """The steps of a split level are listed as storeys, but nobody would count them."""
    return count_storeys([1000 * own.height_m for own in listed])


def storeys(assessment: Assessment | History, indices: Iterable[int], say: Catalogue) -> str:
    return storey_runs(assessment.building.storeys, indices, say)


def storey_runs(listed: Sequence[StoreySummary], indices: Iterable[int], say: Catalogue) -> str:
    """Unbroken runs of storeys, each by its ends: "1F to 3F, 5F"."""
    given = set(indices)
    firsts = sorted(index for index in given if index - 1 not in given)
    lasts = sorted(index for index in given if index + 1 not in given)
    return say("report.comma").join(
        storey_name(listed, first)
        if first == last
        else say("report.span", low=storey_name(listed, first), high=storey_name(listed, last))
        for first, last in zip(firsts, lasts, strict=True)
    )


def with_role(role: str, name: str) -> str:
    """Many programs name a column "Column.003", which needs no "Column" before it."""
    if re.match(rf"{re.escape(role)}(?![^\W\d_])", name, re.IGNORECASE):
        return name
    return f"{role} {name}".strip()


def member(result: Result, say: Catalogue) -> str:
    return with_role(say.role(result.role), shorten(result.name, NAME_WIDTH))


def size(member: MemberResult) -> str:
    if member.shape == "circle":
        return f"Ø{member.depth_mm:.0f}"
    return f"{member.width_mm:.0f} × {member.depth_mm:.0f}"


def some_names(names: Iterable[str], say: Catalogue) -> str:
    """The first few that differ."""
    unlike = [shorten(name, STOREY_WIDTH) for name in dict.fromkeys(names) if name]
    return say("report.comma").join(unlike[:MOST_NAMES] + ["…"] * (len(unlike) > MOST_NAMES))


def device(assessment: Assessment, limit: Limit, say: Catalogue) -> tuple[str, str]:
    """The name and the place of the isolator or damper that sets a limit. Both are empty if none does."""
    if (role := DEVICE_ROLES.get(limit.cause)) is None:
        return "", ""
    if (own := governing_device(assessment, limit)) is None:
        return say.role(role), say("report.place.layer") if role == "isolator" else ""
    return with_role(say.role(role), shorten(own.name, NAME_WIDTH)), device_place(assessment, own, say)


def device_place(assessment: Assessment, own: Device, say: Catalogue) -> str:
    if isinstance(own, IsolatorResult):
        return say("report.place.isolator", at=point(own.place_m))
    return between(assessment, own.storey, own.axis_m, say)


def between(assessment: Assessment, index: int, ends: tuple[Xy, Xy], say: Catalogue) -> str:
    """In a storey."""
    return say(
        "report.place.wall", storey=storey(assessment, index), start=point(ends[0]), end=point(ends[1])
    )


def frame_line(frame: PlaneFrame, say: Catalogue) -> str:
    (x, y), offset = frame.along, frame.offset
    if min(abs(x), abs(y)) > 0.02:
        return f"{point((-y * offset, x * offset))}{say('report.comma')}{math.degrees(math.atan2(y, x)):.0f}°"
    return f"Y = {fixed(x * offset, 1)} m" if abs(x) > abs(y) else f"X = {fixed(-y * offset, 1)} m"


def place(assessment: Assessment, pieces: Sequence[Result], say: Catalogue) -> str:
    """The storey and the plan position of a member, or of all the members that one element became."""
    where = storeys(assessment, (piece.storey for piece in pieces), say)
    ends = [end[:2] for piece in pieces for end in piece.axis_m]
    if pieces[0].role in ("column", "wall", "core"):
        return say("report.place.column", storey=where, at=point(ends[0]))
    start, end = _extremes(ends)
    key = "report.place.beam" if pieces[0].role in ("beam", "slab") else "report.place.wall"
    return say(key, storey=where, start=point(start), end=point(end))


def wall_line(walls: Sequence[WallResult], say: Catalogue) -> str:
    """From one end of the walls of a plane to the other."""
    start, end = _extremes([end for wall in walls for end in wall.axis_m])
    return say("report.span", low=point(start), high=point(end))


def _extremes(ends: Sequence[Xy]) -> tuple[Xy, Xy]:
    """Along the axis that the first two lie nearer to."""
    along = max((0, 1), key=lambda axis: abs(ends[1][axis] - ends[0][axis]))
    ordered = sorted(ends, key=lambda end: end[along])
    return ordered[0], ordered[-1]


def slits(wall: WallResult, say: Catalogue) -> str:
    gaps = zip(EDGES, wall.slits_mm, strict=True)
    listed = [f"{say(f'report.walls.edge.{edge}')} {width:g}" for edge, width in gaps if width]
    return say("report.comma").join(listed) or say("report.walls.no_slits")


def frame_axis(along: Xy, say: Catalogue) -> str:
    for name, share in zip("XY", along, strict=True):
        if share > 0.9999:
            return f"{name} (m)"
    return say("report.hinges.along")


def point(at: Xy) -> str:
    return f"({fixed(at[0], 1)},\N{NO-BREAK SPACE}{fixed(at[1], 1)})"


def by_role(elements: Iterable[Element]) -> list[list[Element]]:
    """Those with one role and one reason together, in the order of the roles."""
    groups = defaultdict[tuple[int, str], list[Element]](list)
    for element in elements:
        groups[get_args(Role).index(element.role), element.reason or ""].append(element)
    return [groups[key] for key in sorted(groups)]
