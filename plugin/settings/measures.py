"""The measures that the settings list, and the places that they forbid, in a surveyed building."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from taishin.analysis.building import Building, Opening
from taishin.analysis.errors import InputError
from taishin.analysis.materials.notation import parse_wall_bars
from taishin.analysis.retrofit.measures import Bracing, Cut, Measure, NewWall, Wrap, can_be_cut, centred
from taishin.analysis.retrofit.record import Kind
from taishin.analysis.retrofit.survey import FrameBay, Survey
from taishin.analysis.steelwork import Neck, h_section_in, steel_in
from taishin.settings.matching import matching
from taishin.settings.places import from_the_file, in_the_file
from taishin.settings.retrofit_tables import ForbiddenEntry, MeasureEntry, Placed
from taishin.settings.storeys import Levels, check_storeys

M = TypeVar("M", NewWall, Bracing, Cut, Wrap)

NEAR_A_COLUMN = 1000.0
"""A point that the settings give lies this near the joint that it means."""
_HOW = (
    "Give under the name of a beam, between_m the places of two columns in metres, in the model's own "
    "coordinates, or match a name. A bay's storey is the one that it stands in."
)


def listed_measures(
    surveys: Sequence[Survey], entries: Sequence[MeasureEntry], origin: str
) -> list[list[Measure]]:
    """For each structure. Later entries win, and a place that the model has strengthened is left alone."""
    found: list[dict[tuple[Kind, int], Measure]] = [{} for _ in surveys]
    for number, entry in enumerate(entries, 1):
        place = f"{origin}: [[measures]] entry {number}"
        for survey, indices, own in zip(
            surveys, _chosen(surveys, entry, [entry.kind], place), found, strict=True
        ):
            for kind, index in indices:
                if measure := _measure(survey, entry, index, place):
                    own[kind, index] = measure
    return [list(own.values()) for own in found]


def forbidden_places(
    surveys: Sequence[Survey], entries: Sequence[ForbiddenEntry], origin: str
) -> list[frozenset[tuple[Kind, int]]]:
    """For each structure: the kinds of measure, each with the index of a place that may not have it."""
    chosen = [
        _chosen(surveys, entry, entry.measures, f"{origin}: [[retrofit.forbidden]] entry {number}")
        for number, entry in enumerate(entries, 1)
    ]
    return [frozenset(place for own in chosen for place in own[index]) for index in range(len(surveys))]


def _chosen(
    surveys: Sequence[Survey], entry: Placed, kinds: Sequence[Kind], place: str
) -> list[list[tuple[Kind, int]]]:
    check_storeys([own.building for own in surveys], entry.storey, place)
    found = [[(kind, index) for kind in kinds for index in _places(own, entry, kind)] for own in surveys]
    if not any(found):
        where = f" in the storey {entry.storey!r}" if entry.storey else ""
        raise InputError(f"{place} names no bay, wall or column of the model{where}.\n{_HOW}")
    return found


def _places(survey: Survey, entry: Placed, kind: Kind) -> list[int]:
    """A bay stands for its walls and its columns, and a wall or a column for its bays."""
    building, storeys = survey.building, Levels(survey.building, standing=True)(entry.storey or "all")
    bays = [own for own in survey.bays if own.storey in storeys]
    walls = {own.index for own in survey.panels if own.wall.storey in storeys}
    columns = {index for index, own in enumerate(building.columns) if building.placed(own)[1] in storeys}
    if entry.under or entry.between_m:
        bays = list(_bays(survey, entry, bays))
        walls, columns = (
            {p.index for own in bays for p in own.panels},
            {c for own in bays for c in own.columns},
        )
    elif entry.match or entry.at_m:
        walls, columns = (
            own & named for own, named in zip((walls, columns), _named(building, entry), strict=True)
        )
        bays = [own for own in bays if columns & set(own.columns) or walls & {p.index for p in own.panels}]
    if kind == "slit":
        return sorted(
            index for index in walls if not building.walls[index].masonry and not building.walls[index].added
        )
    return sorted(columns) if kind == "jacket" else [own.index for own in bays]


def _bays(survey: Survey, entry: Placed, bays: Sequence[FrameBay]) -> Iterator[FrameBay]:
    if entry.under:
        found = matching(entry.under, {piece for own in survey.bays for piece in own.beams})
        yield from (own for own in bays if found.intersection(own.beams))
        return
    start, end = (from_the_file(survey.building, point) for point in entry.between_m or ())
    for storey in sorted({own.storey for own in bays}):
        yield from survey.along(storey, start, end, NEAR_A_COLUMN)


def _named(building: Building, entry: Placed) -> tuple[set[int], set[int]]:
    """The walls, and the columns."""
    if entry.at_m:
        points, heads = (
            [from_the_file(building, own) for own in entry.at_m],
            (building.joints[own.end] for own in building.columns),
        )
        return set(), {
            i
            for i, own in enumerate(heads)
            if any(math.dist((own.x, own.y), at) <= NEAR_A_COLUMN for at in points)
        }
    walls, columns = ([set(own.identities) for own in parts] for parts in (building.walls, building.columns))
    found = matching(entry.match or "*", set().union(*walls, *columns))
    return {i for i, own in enumerate(walls) if own & found}, {
        i for i, own in enumerate(columns) if own & found
    }


def _measure(survey: Survey, entry: MeasureEntry, index: int, place: str) -> Measure | None:
    building, steel = survey.building, steel_in(entry.steel or "")
    if entry.kind == "jacket":
        return (
            None
            if building.columns[index].jacket
            else _with(Wrap(index), thickness=entry.thickness_mm, steel=steel)
        )
    if entry.kind == "slit":
        panel = survey.panels[index]
        if not can_be_cut(panel) and not any(panel.slits.widths):
            raise InputError(
                f'{place}: the wall "{panel.wall.identity.name}" ({panel.wall.identity.guid}) cannot be '
                "slit: it meets no column, or has no beam to hang from, or carries the building.\n"
                "Narrow the entry."
            )
        return None if any(panel.slits.widths) else Cut(index, entry.slit_mm)
    bay = survey.bays[index]
    ends = " and ".join("({:g}, {:g})".format(*in_the_file(building, end)) for end in bay.ends)
    place = f"{place}: the bay between {ends} in storey {building.storeys[bay.storey].name}"
    return _wall(survey, bay, entry, place) if entry.kind == "wall" else _bracing(survey, bay, entry, place)


def _wall(survey: Survey, bay: FrameBay, entry: MeasureEntry, place: str) -> NewWall | None:
    if any(panel.wall.added for panel in bay.panels):
        return None
    if bay.concrete:
        raise InputError(
            f'{place} is not open: it has the concrete wall "{bay.concrete[0].wall.identity.name}".\n'
            "Choose another bay or storey, or brace this one."
        )
    if tuple(post and post.column for post in bay.clear.posts) != bay.columns:
        raise InputError(
            f"{place} has a beam that passes its columns by, so no wall can join them.\nChoose another."
        )
    openings: tuple[Opening, ...] = bay.doors
    if entry.opening_mm:
        (width, height), sill = entry.opening_mm, entry.sill_mm or 0.0
        room = bay.clear.top - survey.building.elevations[bay.storey]
        if width >= bay.clear.end or sill + height > room:
            raise InputError(
                f"{place} is {bay.clear.end:.0f} by {room:.0f} mm, too small for that opening.\nNarrow it."
            )
        openings = (centred(bay, width, height, sill),)
    bars = parse_wall_bars(entry.bars) if entry.bars else None
    return _with(
        NewWall(bay.index, openings=openings),
        thickness=entry.thickness_mm,
        fc=entry.fc_mpa,
        bars=bars,
        fy=entry.fy_mpa,
    )


def _bracing(survey: Survey, bay: FrameBay, entry: MeasureEntry, place: str) -> Bracing | None:
    if any(own.added and own.columns == bay.columns for own in survey.building.braces):
        return None
    if not bay.outwards:
        raise InputError(
            f"{place} is on no facade, so outside braces cannot be clamped to it.\nGive it a wall instead."
        )
    section = h_section_in(entry.section or "") or Bracing(0).neck.section
    usual = Neck.usual(section)
    neck = Neck(
        section,
        entry.neck_flange_mm or usual.flange_width,
        usual.hole if entry.neck_hole_mm is None else entry.neck_hole_mm,
    )
    if not neck.fits:
        raise InputError(f"{place}: the neck does not fit {section}.\nNarrow its flange or its hole.")
    return _with(
        Bracing(bay.index, neck),
        layout=entry.layout,
        steel=steel_in(entry.steel or ""),
        clamp_bars=entry.clamp_bars,
        retensioned=entry.retensioned,
    )


def _with(measure: M, **given: object) -> M:
    return replace(measure, **{key: value for key, value in given.items() if value is not None})  # type: ignore[arg-type]
