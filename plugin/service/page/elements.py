"""One element's values, each with its source."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from taishin.analysis.assessment import Assessment, MemberResult, WallResult
from taishin.analysis.measure_results import BraceResult
from taishin.analysis.record import Source
from taishin.analysis.system_results import IsolatorResult
from taishin.reports import naming
from taishin.reports.catalogue import Catalogue
from taishin.reports.numbers import drift, fixed, three_figures, whole
from taishin.reports.systems import Device, devices
from taishin.service.store.projects import NotFoundError


class Fact(NamedTuple):
    key: str
    """Of its label."""
    value: str
    source: Source | None = None


def facts_of(result: Assessment, guid: str, say: Catalogue) -> dict[str, Any]:
    if not (element := next((own for own in result.elements if own.guid == guid), None)):
        raise NotFoundError(say("web.element.unknown"))
    general = [
        Fact("report.column.role", say.role(element.role)),
        Fact("web.element.ifc_class", element.ifc_class),
    ]
    general += [Fact("report.column.reason", element.reason)] if element.reason else []
    general += [Fact("report.basis.file", element.file)] if element.file else []
    parts = [("", [*general, Fact("report.column.guid", guid)])]
    for structure in result.each_structure:
        pieces: list[naming.Result] = [*structure.walls, *structure.members]
        for own in (own for own in pieces if guid in (own.guid, *own.merged_guids)):
            title = f"{say.role(own.role)} {naming.place(structure, [own], say)}"
            parts.append((title, list(_wall(own, say) if isinstance(own, WallResult) else _member(own, say))))
        for device in (own for own in devices(structure) if own.guid == guid):
            title = f"{say.role(element.role)} {naming.device_place(structure, device, say)}"
            parts.append((title, list(_device(device))))
    named = (say(f"finding.{own.code}.title") for own in result.findings if guid in own.guids)
    return {
        "name": element.name or element.ifc_class,
        "findings": list(dict.fromkeys(named)),
        "parts": [
            {"title": title, "facts": [_in_words(own, say) for own in facts if own.value]}
            for title, facts in parts
        ],
    }


def _in_words(fact: Fact, say: Catalogue) -> dict[str, str]:
    said = {"source": fact.source, "source_label": say(f"source.{fact.source}")} if fact.source else {}
    return {"label": say(fact.key), "value": fact.value, **said}


def _member(member: MemberResult, say: Catalogue) -> Iterator[Fact]:
    if member.mark not in (member.name, member.guid):
        yield Fact("web.element.mark", member.mark)
    yield Fact("report.column.size", naming.size(member), None if member.role == "slab" else "model")
    yield Fact("web.element.concrete", f"{member.fc_mpa:g} MPa", member.concrete_source)
    yield Fact("report.column.bars", member.bars, member.bars_source)
    if member.role in ("column", "beam"):
        yield Fact("report.column.hoops", member.hoops, member.hoops_source)
    yield Fact("web.element.steel", f"{member.fy_mpa:g} MPa")
    if tendons := member.tendons:
        yield Fact("web.element.prestress", f"{whole(tendons.prestress_kn)} kN", tendons.source)
    if member.role not in ("beam", "slab"):
        yield Fact("report.column.axial", fixed(member.axial_ratio, 2))
    yield Fact("web.element.state", say(f"state.{member.state}"))
    yield Fact("web.element.ductility", fixed(member.ductility, 2))
    for limit in ("damage", "safety"):
        use, cause = getattr(member, f"{limit}_use"), say(f"cause.{getattr(member, f'{limit}_cause')}")
        nearness = (
            say("web.element.use", use=fixed(use, 2), cause=cause) if use else say("web.element.no_limit")
        )
        yield Fact(f"web.element.{limit}_use", nearness)


def _wall(wall: WallResult, say: Catalogue) -> Iterator[Fact]:
    yield Fact("report.column.thickness", f"{wall.thickness_mm:.0f}", "model")
    yield Fact("web.element.concrete", f"{wall.fc_mpa:g} MPa", wall.concrete_source)
    yield Fact("report.column.wall_bars", wall.bars, wall.bars_source)
    yield Fact(
        "report.column.slits",
        naming.slits(wall, say),
        wall.slit_source,
    )
    if wall.openings_m:
        yield Fact("web.element.opening_ratio", fixed(wall.opening_ratio, 2), "model")
    if wall.contact_drift is not None:
        yield Fact("web.element.contact", drift(wall.contact_drift))
    yield Fact("report.column.wall_drift", drift(wall.drift))
    yield Fact("web.element.crack", f"{fixed(wall.crack_width_mm, 2)} mm")
    if wall.leakage:
        yield Fact("report.basis.airtightness", fixed(wall.leakage.airtightness_cm2_m2, 2))


def _device(device: Device) -> Iterator[Fact]:
    if isinstance(device, BraceResult):
        yield Fact("web.element.section", f"{device.section}, {device.steel}", device.source)
        for name in ("tension", "compression", "force"):
            yield Fact(f"web.element.{name}", f"{three_figures(getattr(device, f'{name}_kn'))} kN")
        return
    yield Fact("web.element.stiffness", f"{three_figures(device.stiffness_kn_mm)} kN/mm", device.source)
    if device.yield_kn is not None:
        yield Fact("web.element.yield_force", f"{three_figures(device.yield_kn)} kN", device.source)
    if device.limit_mm is not None:
        yield Fact("web.element.travel_limit", f"{three_figures(device.limit_mm)} mm")
    moved = device.displacement_mm if isinstance(device, IsolatorResult) else device.stroke_mm
    yield Fact("web.element.travel", f"{three_figures(moved)} mm")
