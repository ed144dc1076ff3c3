"""`taishin inspect`: what was found in a model, with no analysis."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import get_args

from rich.console import Group, RenderableType

from taishin.analysis.assessment import Element, Source
from taishin.analysis.building import Building
from taishin.analysis.errors import InputError
from taishin.analysis.inspection import Inspection, inspect
from taishin.analysis.rating.structures import all_elements, of_all
from taishin.analysis.storeys import count_storeys
from taishin.cli.layout import findings_table, labelled_list, ruled_table, show_parts
from taishin.cli.terminal import plain
from taishin.job import Job
from taishin.reports import naming, numbers
from taishin.reports.catalogue import Catalogue, assumptions_in_words, elements_in_words, findings_in_words
from taishin.reports.figures.overlay import Body, overlay_png
from taishin.reports.shortening import shorten
from taishin.settings.starter import MaterialUse, starter_schedule, starter_settings

PICTURE = "inspect.png"
MOST_MATERIALS = 12


def starter_names(model: Path) -> tuple[str, str]:
    return f"{model.stem}.toml", f"{model.stem}.schedule.csv"


def show_inspection(job: Job, materials: Sequence[MaterialUse], say: Catalogue) -> bytes:
    """Returns its picture. Of a model that is refused it shows the materials, which are often the cause."""
    try:
        buildings = job.buildings
    except InputError:
        show_parts([_materials(materials, say)] if materials else [])
        raise
    with job.naming_the_model():
        inspections = list(map(inspect, buildings))
    elements = elements_in_words(all_elements([own.elements for own in inspections]), say)
    roles = {(element.guid, element.name): element.role for element in elements}
    bodies = [
        Body(roles[part.identity.guid, part.identity.name], part.solid.triangles)
        for part in job.contents.parts
    ]
    picture = overlay_png(inspections, bodies, say)
    show_parts(_parts(inspections, elements, materials, say))
    return picture


def starter_files(job: Job, materials: Sequence[MaterialUse], say: Catalogue) -> dict[str, bytes]:
    settings, schedule = starter_names(job.path)
    return {
        settings: starter_settings(job.path.name, schedule, materials, say.language),
        schedule: starter_schedule(job.buildings),
    }


def material_uses(job: Job) -> list[MaterialUse]:
    """Of the columns, beams, slabs and walls, commonest first."""
    parts = [
        part
        for part in job.contents.parts
        if part.kind in ("column", "beam", "slab", "wall") and part.makeup.label
    ]
    counts = Counter(
        (label, core) for label, core, _ in {(p.makeup.label, p.makeup.core, p.key) for p in parts}
    )
    return [
        MaterialUse(*pair, count)
        for pair, count in sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    ]


def _parts(
    inspections: Sequence[Inspection],
    elements: Sequence[Element],
    materials: Sequence[MaterialUse],
    say: Catalogue,
) -> Iterator[RenderableType]:
    for inspection in inspections:
        yield _storeys(inspection, say)
        if systems := list(_systems(inspection.building, say)):
            yield plain("\n".join(systems))
        yield _sources(inspection, say)
    yield _roles(elements, say)
    if materials:
        yield _materials(materials, say)
    buildings = [own.building for own in inspections]
    if findings := findings_in_words(of_all([(own.name, own.provenance.findings) for own in buildings]), say):
        yield Group(plain(say("report.findings.title"), "bold"), findings_table(findings, say, in_full=True))
    assumptions = assumptions_in_words(
        of_all([(own.name, own.provenance.assumptions) for own in buildings]), say
    )
    bullets = labelled_list()
    for assumption in assumptions:
        bullets.add_row("-", plain(assumption.message))
    yield Group(plain(say("report.first.assumed"), "bold"), bullets)


def _table(title: str, layout: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> Group:
    table = ruled_table()
    for side, heading in zip(layout, header, strict=True):
        table.add_column(plain(heading), justify="right" if side == "r" else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(plain, row))
    return Group(plain(title, "bold"), table)


def _storeys(inspection: Inspection, say: Catalogue) -> Group:
    building, storeys = inspection.building, inspection.storeys
    title = say(
        "inspect.building",
        name=building.name or (building.provenance.file.file if building.provenance.file else ""),
        storeys=count_storeys([storey.height for storey in building.storeys]),
        height=numbers.fixed(building.height / 1000, 1),
        weight=numbers.whole(sum(storey.weight_kn for storey in storeys)),
    )
    keys = ("storey", "height", "weight", "area", "pressure", "columns", "beams", "walls")
    rows = [
        [
            own.name,
            numbers.fixed(own.height_m, 2),
            numbers.whole(own.weight_kn),
            numbers.whole(own.floor_area_m2),
            numbers.fixed(own.weight_kn / own.floor_area_m2, 1) if own.floor_area_m2 else "-",
            *map(str, (own.columns, own.beams, own.walls)),
        ]
        for own in reversed(storeys)
    ]
    return _table(title, "lrrrrrrr", [say(f"inspect.column.{key}") for key in keys], rows)


def _systems(building: Building, say: Catalogue) -> Iterator[str]:
    """A line for each that it has."""
    columns, beams, walls = (
        sum(own.tendons is not None for own in kind)
        for kind in (building.columns, building.beams, building.walls)
    )
    if columns or beams or walls:
        yield say("inspect.prestressed", columns=columns, beams=beams, walls=walls)
    if building.isolation and (isolators := building.isolation.isolators):
        bearing = sum(own.bears for own in isolators)
        yield say("inspect.isolators", isolators=bearing, dampers=len(isolators) - bearing)
    elif building.isolation:
        yield say("inspect.isolated")
    if building.braces:
        yield say("retrofit.inspect.braces", count=len(building.braces))
    if marks := {own.mark for own in building.measures}:
        yield say("retrofit.inspect.measures", count=len(marks))
    if building.dampers:
        viscous = sum(own.kind == "viscous" for own in building.dampers)
        yield say("inspect.dampers", hysteretic=len(building.dampers) - viscous, viscous=viscous)


def _sources(inspection: Inspection, say: Catalogue) -> Group:
    sources = get_args(Source)
    rows = [
        [say(f"unknown.fact.{fact}"), *(str(counts[own] or "-") for own in sources)]
        for fact, counts in inspection.sources.items()
    ]
    return _table(say("inspect.sources"), "lrrrr", ["", *(say(f"source.{own}") for own in sources)], rows)


def _roles(elements: Sequence[Element], say: Catalogue) -> Group:
    rows = [
        [
            say(f"role.{first.role}"),
            str(len(others) + 1),
            first.reason or "",
            shorten(first.name or first.guid, 32),
        ]
        for first, *others in naming.by_role(elements)
    ]
    header = [
        *(say(f"report.column.{key}") for key in ("role", "count", "reason")),
        say("inspect.column.example"),
    ]
    return _table(say("inspect.roles"), "lrll", header, rows)


def _materials(materials: Sequence[MaterialUse], say: Catalogue) -> Group:
    rows = [
        [shorten(own.name, 60), str(own.elements), say(f"inspect.substance.{own.substance}")]
        for own in materials[:MOST_MATERIALS]
    ]
    header = [say("inspect.column.material"), say("report.column.count"), say("inspect.column.taken")]
    return _table(say("inspect.materials"), "lrl", header, rows)
