"""Gives a building the bars that its model holds. Those that are drawn win over those in properties."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from taishin.analysis.building import Beam, Building, Column, Identity, Wall
from taishin.analysis.detailing import Detailer, detailed_wall, without_impossible_bars
from taishin.analysis.idealisation.spans import Framing
from taishin.analysis.walls.finding import find_panels
from taishin.ifc_mapping.bars.cages import drawn_beam, drawn_column, drawn_wall
from taishin.ifc_mapping.bars.rods import Rod, Rods
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.ledger import Ledger

M = TypeVar("M", Column, Beam)


def reinforced(building: Building, parts: Sequence[Part], rods: Sequence[Rod], ledger: Ledger) -> Building:
    """`rods` are in the building's own coordinates."""
    by_identity: dict[Identity, Part] = {}
    for part in sorted(parts, key=lambda part: (not part.bar_notes.written, part.file)):
        by_identity.setdefault(part.identity, part)
    building = _with_properties(building, by_identity, ledger)
    # A size that is written may be a slip. Bars that are drawn are taken as they are.
    beams = tuple(map(without_impossible_bars, building.beams))
    for before, after in zip(building.beams, beams, strict=True):
        if before is not after:
            ledger.find("impossible_bars", [by_identity[before.identity]])
    building = replace(building, beams=beams)
    return _with_drawn_bars(building, Rods(rods), by_identity, ledger) if rods else building


def _with_properties(building: Building, parts: dict[Identity, Part], ledger: Ledger) -> Building:
    detailer = Detailer(building)

    def noted(member: Column | Beam | Wall) -> Part:
        """The first piece that says anything, with what only its doubles in other files say."""
        pieces = [parts[own] for own in member.identities]
        if garbled := [part for part in pieces if part.bar_notes.is_garbled]:
            ledger.find("bars_not_understood", garbled)
        first = max(pieces, key=lambda part: bool(part.bar_notes.written))
        written = dict(first.bar_notes.written)
        for other in (own for own in pieces if own.file != first.file):
            said = {key.split("_")[0] for key in written if not key.startswith("hoop_")} | set(written)
            written |= {
                key: value
                for key, value in other.bar_notes.written.items()
                if said.isdisjoint((key, key.split("_")[0]))
            }
        return replace(first, bar_notes=replace(first.bar_notes, written=written))

    def detailed(member: M) -> M:
        part = noted(member)
        return (
            detailer.member(member, part.bar_notes.written, "model", part.start)
            if part.bar_notes.written
            else member
        )

    def wall_detailed(wall: Wall) -> Wall:
        notes = noted(wall).bar_notes
        return detailed_wall(replace(wall, mesh=notes.mesh), notes.written, "model")

    return replace(
        building,
        columns=tuple(map(detailed, building.columns)),
        beams=tuple(beam if beam.in_slab else detailed(beam) for beam in building.beams),
        walls=tuple(wall if wall.masonry else wall_detailed(wall) for wall in building.walls),
    )


def _with_drawn_bars(building: Building, rods: Rods, parts: dict[Identity, Part], ledger: Ledger) -> Building:
    spans, first = Framing(building).spans(), len(building.columns)
    columns = [
        drawn_column(rods, column, span) for column, span in zip(building.columns, spans, strict=False)
    ]
    beams = [drawn_beam(rods, beam, span) for beam, span in zip(building.beams, spans[first:], strict=True)]
    walls = [(p.wall, False) if p.wall.masonry else drawn_wall(rods, p) for p in find_panels(building)]
    partly = [
        *(own.identity for own, has_some in columns if has_some and not (own.bars and own.hoops)),
        *(
            own.identity
            for own, has_some in beams
            if has_some and not (own.top and own.bottom and (own.hoops or own.in_slab))
        ),
        *(own.identity for own, has_some in walls if has_some and not own.bars),
    ]
    if partly:
        ledger.find("bars_incomplete", [parts[identity] for identity in partly])
    return replace(
        building,
        columns=tuple(own for own, _ in columns),
        beams=tuple(own for own, _ in beams),
        walls=tuple(own for own, _ in walls),
    )
