"""Puts the settings into a building, and records what they left to be assumed or could not be used for."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from taishin.analysis.assessment import Assumption, Finding
from taishin.analysis.building import Building, Concrete, Wall
from taishin.settings.members import apply_entries
from taishin.settings.tables import KPA, Settings
from taishin.settings.walls import apply_wall_entries


def apply_settings(building: Building, settings: Settings, origin: str = "Settings") -> Building:
    """Raises `InputError`, naming `origin`, if bars do not fit the members that they were given to."""
    if settings.concrete.fc_mpa is not None:
        building = _with_concrete(building, Concrete(settings.concrete.fc_mpa, "settings"))
    secondary = [beam.identity for beam in building.secondary_beams]
    columns = apply_entries(building.columns, settings.columns, "columns", origin)
    beams = apply_entries(building.beams, settings.beams, "beams", origin, secondary)
    walls = apply_wall_entries(building, settings.walls, origin)
    prestressed = columns.prestressed | beams.prestressed
    loads, before = settings.as_floor_loads(), building.provenance
    findings = (*columns.findings, *beams.findings, *walls.findings, *_gaps(settings, prestressed))
    return replace(
        building,
        columns=columns.members,
        beams=beams.members,
        walls=walls.walls,
        slabs=tuple(replace(slab, loads=loads) for slab in building.slabs),
        provenance=replace(
            before,
            elements=tuple(
                replace(element, prestressed=True) if element.guid in prestressed else element
                for element in before.elements
            ),
            findings=(*before.findings, *findings),
            assumptions=(
                *_still_assumed(before.assumptions, walls.walls),
                *walls.assumptions,
                *_assumptions(settings, walls.walls),
            ),
        ),
    )


def _with_concrete(building: Building, concrete: Concrete) -> Building:
    return replace(
        building,
        columns=tuple(replace(column, concrete=concrete) for column in building.columns),
        beams=tuple(replace(beam, concrete=concrete) for beam in building.beams),
        walls=tuple(replace(wall, concrete=concrete) for wall in building.walls),
    )


def _gaps(settings: Settings, prestressed: frozenset[str]) -> Iterator[Finding]:
    """Where the rating covers less than the settings would lead a reader to think."""
    if prestressed:
        guids = tuple(sorted(prestressed))
        yield Finding(code="tendons_not_applied", severity="error", guids=guids, values={"count": len(guids)})
    directions = settings.analysis.directions
    if len({direction % 180 for direction in directions}) == 1:
        listed = ", ".join(f"{direction:g}°" for direction in directions)
        yield Finding(code="one_axis_pushed", severity="warning", values={"directions": listed})


def _still_assumed(assumptions: Sequence[Assumption], walls: Sequence[Wall]) -> Iterator[Assumption]:
    """The reader's, but for the widths of slits that the settings have since given."""
    read = {wall.identity.guid for wall in walls if wall.slits and wall.slits.source != "settings"}
    return (own for own in assumptions if own.code != "slit_width" or not read.isdisjoint(own.guids))


def _assumptions(settings: Settings, walls: Sequence[Wall]) -> Iterator[Assumption]:
    site, loads, given = settings.as_site(), settings.as_floor_loads(), settings.loads
    if settings.site.zone is None:
        yield Assumption(code="zone", values={"zone": site.zone})
    if settings.site.soil is None:
        yield Assumption(code="soil", values={"soil": site.soil})
    if not (settings.site.airtightness or settings.site.prefecture) and any(
        w.outside and not w.masonry for w in walls
    ):
        yield Assumption(code="airtightness", values={"allowed": site.airtightness})
    if settings.building.year is None:
        yield Assumption(code="year", values={"year": settings.as_options().year})
    if given.live_kpa is None or given.frame_live_kpa is None:
        if settings.building.use is None:
            yield Assumption(code="use")
        yield Assumption(
            code="live_loads", values={"seismic_kpa": _kpa(loads.seismic_live), "frame_kpa": _kpa(loads.live)}
        )
    if given.finishes_kpa is None:
        yield Assumption(code="finishes", values={"finishes_kpa": _kpa(loads.finishes)})


def _kpa(load: float) -> float:
    return round(load / KPA, 6)
