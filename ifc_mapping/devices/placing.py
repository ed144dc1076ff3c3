"""The isolators and dampers of a building, from the parts that are drawn as such."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from taishin.analysis.building import Building, Damper, Isolator
from taishin.analysis.detailing import detailed_damper, detailed_isolator, isolator_fault
from taishin.analysis.idealisation.soundness import STEEPEST_DAMPER
from taishin.analysis.shapes import Point
from taishin.ifc_mapping import tolerances as tol
from taishin.ifc_mapping.devices.layer import Layer
from taishin.ifc_mapping.devices.notes import DeviceNotes
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.geometry.plan import centre_of, narrowest_box, point_to_mm
from taishin.ifc_mapping.geometry.solid import Solid
from taishin.ifc_mapping.geometry.struts import as_a_strut
from taishin.ifc_mapping.ledger import Ledger

_SLENDER = 2.5
"""A damper that is this many times as long as it is broad works along its length."""
_FLAT_IN_PLAN = 1.2
"""Any other works along its longer side in plan, if that is longer by this much."""
_ACROSS_A_STOREY = (0.5, 1.5)
"""Of its height. A damper that rises less needs something to brace it; one that rises more spans two."""


def distinct(parts: Sequence[Part], ledger: Ledger) -> list[Part]:
    """One part for each device, however many bodies it is drawn with, and however often."""
    bodies: dict[int, list[Part]] = {}
    for part in sorted(parts, key=lambda part: (part.file, not _has_values(part), part.identity.guid)):
        bodies.setdefault(part.key, []).append(part)
    kept: list[Part] = []
    for first, *others in bodies.values():
        solids = [own.solid for own in (first, *others)]
        triangles, shells = ([own.triangles for own in solids], [own.shells for own in solids])
        part = (
            replace(first, solid=Solid(np.concatenate(triangles), np.concatenate(shells)))
            if others
            else first
        )
        if twin := next((own for own in kept if _coincide(own, part)), None):
            ledger.double(part, twin)
        else:
            kept.append(part)
    return kept


def isolators_of(layer: Layer, devices: Sequence[Part], base: float, ledger: Ledger) -> tuple[Isolator, ...]:
    """Its bearings, and the dampers among them."""
    found = []
    among = [
        own
        for own in devices
        if own.kind == "damper" and layer.bottom - tol.MIN_STOREY < own.solid.mid_height < base
    ]
    for part in (*layer.bearings, *among):
        notes, bears = _notes(part), part.kind == "isolator"
        plain = Isolator(
            place=point_to_mm(centre_of(part.solid.hull)), bears=bears, source="model", identity=part.identity
        )
        isolator = detailed_isolator(plain, notes.as_isolator, "model")
        if notes.is_garbled or isolator_fault(isolator):
            ledger.find("device_not_understood", [part])
        found.append(replace(plain, limit=isolator.limit) if isolator_fault(isolator) else isolator)
        ledger.assign(part, "isolator" if bears else "damper")
    return tuple(sorted(found, key=lambda own: (not own.bears, own.place[::-1])))


def dampers_of(
    building: Building, devices: Sequence[Part], base: float, ledger: Ledger
) -> tuple[Damper, ...]:
    """Call this once the isolated layer has taken its own."""
    waiting = [part for part in devices if part.kind == "damper" and ledger.role(part) is None]
    found = [own for part in waiting for own in _damper(building, part, base, ledger)]
    return tuple(sorted(found, key=lambda own: (own.storey, own.axis, own.slope)))


def set_aside(devices: Sequence[Part], ledger: Ledger) -> None:
    """Those that have no role yet. The mount of a machine needs no finding."""
    for part in (part for part in devices if ledger.role(part) is None):
        ledger.assign(part, "ignored", f"idle_{part.kind}")
        if part.kind == "damper":
            ledger.find("dampers_unused", [part])
        elif _notes(part).is_seismic or narrowest_box(part.solid.hull).width >= tol.MIN_ISOLATOR[0]:
            ledger.find("bearings_unused", [part])


def _damper(building: Building, part: Part, base: float, ledger: Ledger) -> Iterator[Damper]:
    solid, notes = part.solid, _notes(part)
    storey = bisect(building.elevations, solid.mid_height - base) - 1
    if not 0 <= storey < len(building.storeys) or (line := _line_of(solid)) is None:
        return
    rise = solid.height / building.storeys[storey].height
    if rise > _ACROSS_A_STOREY[1] or not all(
        _floor(building, level).dwithin(solid.hull.centroid, tol.OVERHANG / 2)
        for level in (storey, storey + 1)
    ):
        return
    if rise < _ACROSS_A_STOREY[0]:
        ledger.assume("damper_bracing", [part])
    if "kind" not in notes.as_damper:
        ledger.assume("damper_kind", [part])
    if notes.is_garbled or notes.as_isolator:
        ledger.find("device_not_understood", [part])
    ledger.assign(part, "damper")
    plain = Damper(
        storey=storey, axis=line[0], slope=line[1], kind="hysteretic", source="model", identity=part.identity
    )
    yield detailed_damper(plain, notes.as_damper, "model")


def _line_of(solid: Solid) -> tuple[tuple[Point, Point], float] | None:
    """In plan, with its slope. A stud or a panel works level, in its own plane."""
    if (strut := as_a_strut(solid)) is None:
        return None
    if strut.extents[2] >= _SLENDER * strut.extents[1] and (slope := strut.slope) <= STEEPEST_DAMPER:
        ends = [(x, y) for x, y, _ in strut.ends.tolist()]
    elif (box := narrowest_box(solid.hull)).length >= _FLAT_IN_PLAN * box.width:
        ends, slope = [box.line.at(side * box.length / 2) for side in (-1, 1)], 0.0
    else:
        return None
    start, end = sorted(point_to_mm((x, y)) for x, y in ends)
    return (start, end), round(slope, 6)


def _floor(building: Building, level: int) -> BaseGeometry:
    joints = [(own.x, own.y) for own in building.joints if own.level == level]
    walls = [end for own in building.walls if level in (own.storey, own.storey + 1) for end in own.axis]
    return shapely.MultiPoint([*joints, *walls]).convex_hull


def _coincide(one: Part, other: Part) -> bool:
    """The two braces of an X fill one box, and are not one."""
    if one.kind != other.kind:
        return False
    a, b = one.solid, other.solid
    if one.kind == "isolator":
        gap = max(a.bottom - b.top, b.bottom - a.top)
        return gap <= tol.TOUCH and float(np.abs(a.low + a.high - b.low - b.high)[:2].max()) <= 2 * tol.TOUCH
    if max(np.abs(a.low - b.low).max(), np.abs(a.high - b.high).max()) > tol.TOUCH:
        return False
    z = 0.9 * a.bottom + 0.1 * a.top
    return bool(a.section(z).intersects(b.section(z)))


def _has_values(part: Part) -> bool:
    return bool(_notes(part).as_isolator or _notes(part).as_damper.keys() - {"kind"})


def _notes(part: Part) -> DeviceNotes:
    assert part.device is not None
    return part.device
