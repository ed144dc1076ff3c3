"""Puts the settings into a building, and records what they left to be assumed or could not be used for."""

from collections.abc import Iterator
from dataclasses import replace

from taishin.analysis.assessment import Assumption, Finding
from taishin.analysis.building import Building, Concrete, Identity
from taishin.settings.matching import matching
from taishin.settings.members import apply_entries
from taishin.settings.tables import KPA, Settings


def apply_settings(building: Building, settings: Settings, origin: str = "Settings") -> Building:
    """Raises `InputError`, naming `origin`, if bars do not fit the members that they were given to."""
    if settings.concrete.fc_mpa is not None:
        building = _with_concrete(building, Concrete(settings.concrete.fc_mpa, "settings"))
    secondary = [beam.identity for beam in building.secondary_beams]
    columns = apply_entries(building.columns, settings.columns, "columns", origin)
    beams = apply_entries(building.beams, settings.beams, "beams", origin, secondary)
    prestressed = columns.prestressed | beams.prestressed
    loads, before = settings.as_floor_loads(), building.provenance
    findings = (*columns.findings, *beams.findings, *_gaps(building, settings, prestressed))
    return replace(
        building,
        columns=columns.members,
        beams=beams.members,
        slabs=tuple(replace(slab, loads=loads) for slab in building.slabs),
        provenance=replace(
            before,
            elements=tuple(
                replace(element, prestressed=True) if element.guid in prestressed else element
                for element in before.elements
            ),
            findings=(*before.findings, *findings),
            assumptions=(*before.assumptions, *_assumptions(settings)),
        ),
    )


def _with_concrete(building: Building, concrete: Concrete) -> Building:
    return replace(
        building,
        columns=tuple(replace(column, concrete=concrete) for column in building.columns),
        beams=tuple(replace(beam, concrete=concrete) for beam in building.beams),
    )


def _gaps(building: Building, settings: Settings, prestressed: frozenset[str]) -> Iterator[Finding]:
    """Where the rating covers less than the settings would lead a reader to think."""
    if prestressed:
        guids = tuple(sorted(prestressed))
        yield Finding(code="tendons_not_applied", severity="error", guids=guids, values={"count": len(guids)})
    if settings.walls:
        elements = building.provenance.elements
        walls = [Identity(one.guid, one.name) for one in elements if one.ifc_class.startswith("IfcWall")]
        meant = {wall.guid for entry in settings.walls for wall in matching(entry.match, walls)}
        yield Finding(code="wall_settings_not_applied", severity="warning", guids=tuple(sorted(meant)))
    if settings.site.airtightness is not None:
        yield Finding(code="airtightness_not_applied", severity="info")
    directions = settings.analysis.directions
    if len({direction % 180 for direction in directions}) == 1:
        listed = ", ".join(f"{direction:g}°" for direction in directions)
        yield Finding(code="one_axis_pushed", severity="warning", values={"directions": listed})


def _assumptions(settings: Settings) -> Iterator[Assumption]:
    site, loads, given = settings.as_site(), settings.as_floor_loads(), settings.loads
    if settings.site.zone is None:
        yield Assumption(code="zone", values={"zone": site.zone})
    if settings.site.soil is None:
        yield Assumption(code="soil", values={"soil": site.soil})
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
