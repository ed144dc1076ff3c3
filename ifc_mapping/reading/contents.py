"""All that the reader needs of a model and of the files linked to it, in the rated file's coordinates."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import ifcopenshell
import numpy as np

from taishin.analysis.arrays import Floats
from taishin.ifc_mapping.bars.rods import Rod, read_rods
from taishin.ifc_mapping.elements.classing import reclassed
from taishin.ifc_mapping.elements.collecting import Collector
from taishin.ifc_mapping.elements.evidence import with_evidence
from taishin.ifc_mapping.elements.meshing import Mesher
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.elements.storeys import StoreyMark, project_zero, storey_marks
from taishin.ifc_mapping.elements.units import MM_PER_UNIT, declared_length, in_si
from taishin.ifc_mapping.geometry.plan import axes_turned_by
from taishin.ifc_mapping.ledger import Ledger
from taishin.ifc_mapping.options import LengthUnit, ReadOptions
from taishin.ifc_mapping.reading import refusals
from taishin.ifc_mapping.reading.linking import check_place
from taishin.ifc_mapping.refusal import Refusal
from taishin.ifc_mapping.retrofit.marked import Marked, MarkedElements
from taishin.ifc_mapping.source import SourceModel
from taishin.ifc_mapping.tendons.cables import Cable, read_cables


@dataclass(frozen=True)
class Contents:
    source: SourceModel
    linked: Sequence[SourceModel]
    parts: Sequence[Part]
    rods: Sequence[Rod]
    cables: Sequence[Cable]
    marks: Sequence[StoreyMark]
    zero: float
    """The height of the project's zero."""
    ledger: Ledger
    units: Sequence[float]
    moves: Sequence[tuple[Floats, Floats]]
    """For each file: the mm in its unit, and what takes its coordinates to those of the rated one."""
    measures: Sequence[Marked] = ()

    @property
    def mm_per_unit(self) -> float:
        """Of the rated file, as it was read."""
        return self.units[0]

    def shapes(self) -> dict[str, Floats]:
        """The triangles of each element that was meshed, by GlobalId, in metres."""
        found = defaultdict(list)
        for part in self.parts:
            found[part.identity.guid].append(part.solid.triangles)
        for marked in self.measures:
            found[marked.identity.guid] += [marked.solid.triangles] if marked.solid else []
        return {guid: np.concatenate(own) / 1000 for guid, own in found.items() if own}


def read_contents(
    source: SourceModel,
    options: ReadOptions,
    linked: Sequence[SourceModel] = (),
    *,
    refuse_early: bool = False,
) -> Contents:
    """With `refuse_early`, a model whose materials alone rule it out is refused without being meshed."""
    sources, ledger = [source, *linked], Ledger()
    units = [_unit(own, options.length_unit if own is source else None) for own in sources]
    collectors = [Collector(own.file, unit, options) for own, unit in zip(sources, units, strict=True)]
    overrides = options.overrides([identity for collector in collectors for identity in collector.identities])
    if refuse_early and source.file.by_type("IfcBuilding"):
        try:
            refusals.check_names(own for collector in collectors for own in collector.uprights(overrides))
        except Refusal as refusal:
            raise refusal.about(source.info.file) from None
    marks = storey_marks(source.file, collectors[0].properties, units[0])
    zero = project_zero(source.file, marks, units[0])
    moves = [
        (np.eye(3), np.zeros(3)),
        *(_onto(source, units[0], *own) for own in zip(linked, units[1:], strict=True)),
    ]
    parts, rods, cables, measures = list[Part](), list[Rod](), list[Cable](), list[Marked]()
    for number, (own, unit, collector) in enumerate(zip(sources, units, collectors, strict=True)):
        marked = MarkedElements(own.file)
        try:
            with Mesher(own.file, unit, marked.cuts) as mesh:
                found = collector.parts(mesh, overrides, ledger, None if own is source else own.info.file)
                measures += [
                    replace(one, solid=one.solid and one.solid.moved(*moves[number]))
                    for one in marked.read(mesh, ledger)
                ]
                drawn, unread = read_rods(own.file, collector.properties, unit, mesh)
                tendons = read_cables(own.file, collector.properties, unit, mesh)
            found.sort(key=lambda part: (part.identity.guid, part.key))
            if own is not source:
                move = moves[number]
                found, drawn = (
                    [part.moved(*move) for part in found],
                    [replace(rod.moved(*move), file=number) for rod in drawn],
                )
                tendons = [cable.moved(*move) for cable in tendons]
                check_place(found, parts, source.info.file)
        except Refusal as refusal:
            raise refusal.about(own.info.file) from None
        if unread:
            ledger.find("bars_unread", count=unread)
        parts, rods, cables = parts + found, rods + drawn, cables + tendons
    for pattern in set.intersection(*(collector.makeups.unmatched for collector in collectors)):
        ledger.find("unmatched_material", pattern=pattern)
    parts = [member for part in parts for member in reclassed(part, zero)]
    parts = with_evidence(parts, options.is_concrete_wall, ledger)
    return Contents(source, linked, parts, rods, cables, marks, zero, ledger, units, moves, measures)


def _unit(source: SourceModel, given: LengthUnit | None) -> float:
    if unit := MM_PER_UNIT[given] if given else declared_length(source.file):
        return unit
    try:
        if not source.file.by_type("IfcElement"):
            refusals.check_parts(source.file, [])
        raise Refusal("states no unit of length.", refusals.SET_THE_UNIT)
    except Refusal as refusal:
        raise refusal.about(source.info.file) from None


def _onto(source: SourceModel, unit: float, linked: SourceModel, linked_unit: float) -> tuple[Floats, Floats]:
    """The move that takes a linked file's coordinates to the rated one's, if both say where they lie on a
    map."""
    own, other = _on_the_map(source.file, unit), _on_the_map(linked.file, linked_unit)
    if own is None or other is None:
        return np.eye(3), np.zeros(3)
    return own[0].T @ other[0], other[0].T @ (own[1] - other[1])


def _on_the_map(file: ifcopenshell.file, mm_per_unit: float) -> tuple[Floats, Floats] | None:
    for conversion in file.by_type("IfcMapConversion") if file.schema != "IFC2X3" else ():
        unit = getattr(conversion.TargetCRS, "MapUnit", None)
        place = [conversion.Eastings or 0.0, conversion.Northings or 0.0, conversion.OrthogonalHeight or 0.0]
        east, north = conversion.XAxisAbscissa, conversion.XAxisOrdinate or 0.0
        angle = math.atan2(north, 1.0 if east is None else east)
        return axes_turned_by(angle).T, np.array(place) * (1000 * in_si(unit) if unit else mm_per_unit)
    return None
