"""Gives a building the tendons that its model holds. Those that are drawn win over properties and names."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from taishin.analysis.building import Beam, Building, Column, Identity, Wall
from taishin.analysis.design.tendons import USUAL_GRADE
from taishin.analysis.idealisation.plan import slab_thickness
from taishin.analysis.idealisation.spans import Framing, Span
from taishin.analysis.reinforcement import Tendons
from taishin.analysis.walls.finding import find_panels
from taishin.analysis.walls.panels import Panel
from taishin.ifc_mapping.elements.parts import Part
from taishin.ifc_mapping.geometry.plan import PlanIndex, to_mm
from taishin.ifc_mapping.ledger import Ledger
from taishin.ifc_mapping.tendons.cables import USUAL_BAR_GRADE, Cable
from taishin.ifc_mapping.tendons.cuts import Crossing, Cuts, Cutter
from taishin.ifc_mapping.tendons.steels import EFFECTIVE_SHARE

_BALANCED = 0.02
"""Of a beam's depth. Tendons on both sides of its middle, whose centroid is this near it, are half near each
face."""
_SAME_AMOUNT = 0.95
_VALUES: dict[str, dict[str, float]] = {
    "tendon_losses": {"percent": round(100 * EFFECTIVE_SHARE)},
    "tendon_bar_grade": {"fy": USUAL_BAR_GRADE},
}


def prestressed(
    building: Building, parts: Sequence[Part], cables: Sequence[Cable], base: float, ledger: Ledger
) -> Building:
    """`cables` are in the building's own coordinates. `base` is its height among the parts."""
    if not cables and not any(part.prestressing.is_said for part in parts):
        return building
    stressing = _Stressing(building, parts, cables, ledger)
    spans, first = Framing(building).spans(), len(building.columns)
    building = replace(
        building,
        columns=tuple(map(stressing.column, building.columns, spans)),
        beams=tuple(map(stressing.beam, building.beams, spans[first:])),
        walls=tuple(map(stressing.wall, find_panels(building))),
    )
    _review(parts, [own for own in cables if own not in stressing.used], base, ledger)
    return building


class _Stressing:
    def __init__(
        self, building: Building, parts: Sequence[Part], cables: Sequence[Cable], ledger: Ledger
    ) -> None:
        self._building, self._ledger = building, ledger
        self._cutter = Cutter([own for own in cables if len(own.segments)])
        self._parts: dict[Identity, list[Part]] = defaultdict(list)
        for part in parts:
            self._parts[part.identity].append(part)
        self._shapeless: dict[str, list[Cable]] = defaultdict(list)
        for cable in (own for own in cables if own.host and not len(own.segments)):
            self._shapeless[cable.host].append(cable)
        self._in_walls: dict[int, set[Cable]] = defaultdict(set)
        self.used: set[Cable] = set()

    def column(self, column: Column, span: Span) -> Column:
        return replace(column, tendons=self._tendons(column, self._cutter.column(column, span)))

    def beam(self, beam: Beam, span: Span) -> Beam:
        if beam.in_slab:
            return beam
        cuts = self._without_those_of_the_slab(beam, span, self._cutter.beam(beam, span))
        tendons = self._tendons(beam, cuts)
        if tendons and all(cuts.ends):
            tendons = replace(tendons, depths=_depths(beam, cuts))
            if not self._cutter.reaches_its_columns(beam, span):
                self._ledger.find("tendons_stop_at_faces", self._pieces(beam))
        return replace(beam, tendons=tendons)

    def wall(self, panel: Panel) -> Wall:
        """A tendon in a corner is the first wall's."""
        if (wall := panel.wall).masonry:
            return wall
        cuts, taken = self._cutter.wall(panel), self._in_walls[wall.storey]
        tendons = self._tendons(wall, _without(cuts, taken))
        taken |= cuts.doubles
        return replace(wall, tendons=tendons)

    def _without_those_of_the_slab(self, beam: Beam, span: Span, cuts: Cuts) -> Cuts:
        """A slab's tendons may run along the top of a beam. If all there are such, it has none of its own."""
        depths = [-float(own.point[1]) for cut in (*cuts.ends, cuts.middle) for own in cut]
        if not depths or (level := self._building.joints[beam.start].level) is None:
            return cuts
        slab = float(
            slab_thickness(self._building, level, span.ends[:, :2].mean(axis=0, keepdims=True)).max()
        )
        is_hosted = any(own.host == beam.identity.guid for own in cuts.doubles)
        return (
            _without(cuts, cuts.doubles) if max(depths) < slab < beam.shape.depth and not is_hosted else cuts
        )

    def _tendons(self, member: Column | Beam | Wall, cuts: Cuts) -> Tendons | None:
        """Those of the end that has less."""
        pieces = self._pieces(member)
        self.used |= cuts.doubles
        amounts = [_amount(own) for own in (*cuts.ends, cuts.middle)]
        if min(amounts[:2]) < _SAME_AMOUNT * max(amounts):
            self._ledger.find("tendons_partial", pieces)
        cables = [own.cable for own in cuts.ends[amounts[1] < amounts[0]]]
        if not any(amounts):
            cables = self._shapeless.get(member.identity.guid, [])
            self.used.update(cables, *(self._shapeless.get(own.guid, []) for own in member.merged))
        if cables:
            return self._together(cables, pieces)
        is_said = any(part.prestressing.is_said for part in pieces)
        return Tendons(source="assumed") if is_said and not any(amounts) else None

    def _together(self, cables: Sequence[Cable], pieces: Sequence[Part]) -> Tendons:
        """A value that any of them lacks is not known."""
        area, force = _total([own.area for own in cables]), _total([own.force for own in cables])
        grades = [own.fy or USUAL_GRADE for own in cables]
        fy = round(float(np.average(grades, weights=[own.area or 1.0 for own in cables])), 1)
        guesses = {code for own in cables for code in own.guesses}
        stress = next(filter(None, (part.prestressing.initial_stress for part in pieces)), None)
        if force is None and area and stress and stress <= fy:
            force = round(EFFECTIVE_SHARE * stress * area, 1)
            guesses.add("tendon_losses")
        for code in sorted(guesses):
            self._ledger.assume(code, pieces, **_VALUES.get(code, {}))
        if any(own.is_garbled for own in cables):
            self._ledger.find("tendon_values_ignored", pieces)
        if area is None:
            self._ledger.find("tendon_area_unknown", pieces)
        is_graded = all(own.fy for own in cables) or fy < USUAL_GRADE
        return Tendons(area, fy if is_graded else None, force, source="model" if area or force else "assumed")

    def _pieces(self, member: Column | Beam | Wall) -> list[Part]:
        return [part for own in member.identities for part in self._parts[own]]


def _without(cuts: Cuts, cables: set[Cable]) -> Cuts:
    first, last, middle = (
        [own for own in cut if own.cable not in cables] for cut in (*cuts.ends, cuts.middle)
    )
    return Cuts((first, last), middle, cuts.doubles - cables)


def _amount(cut: Sequence[Crossing]) -> float:
    return sum(own.cable.area or 1.0 for own in cut)


def _total(values: Sequence[float | None]) -> float | None:
    return None if None in values else round(sum(filter(None, values)), 1)


def _depths(beam: Beam, cuts: Cuts) -> tuple[float, float] | None:
    found, is_balanced = [], True
    for end, cut in enumerate(cuts.ends):
        whole, depths = beam.depth_at(end), [-float(own.point[1]) for own in cut]
        centroid = float(np.average(depths, weights=[own.cable.area or 1.0 for own in cut]))
        found.append(min(max(to_mm(centroid), 1.0), whole - 1))
        is_balanced &= abs(centroid / whole - 0.5) <= _BALANCED and max(depths) - min(depths) > whole / 3
    return None if is_balanced else (found[0], found[1])


def _review(parts: Sequence[Part], left: Sequence[Cable], base: float, ledger: Ledger) -> None:
    """All prestress that the frame has not taken. That of the foundation does not matter to it."""
    hosts = [part for part in parts if part.prestressing.is_said and _is_beside_the_frame(part, ledger)]
    index, stray = PlanIndex((part, part.solid.hull) for part in parts), 0
    for cable in left:
        if len(cable.segments):
            around = parts_round(cable, index, base)
        else:
            around = [part for part in parts if part.identity.guid == cable.host]
        beside = [part for part in around if _is_beside_the_frame(part, ledger)]
        hosts += beside
        stray += not beside and not any(ledger.role(part) == "foundation" for part in around)
    if hosts:
        ledger.find("tendons_not_counted", hosts)
    if stray:
        ledger.find("tendons_stray", count=stray)


def parts_round(cable: Cable, parts: PlanIndex[Part], lift: float = 0.0) -> list[Part]:
    """Those in which the middle of its longest segment lies, once it is raised by `lift`."""
    longest = np.linalg.norm(cable.segments[:, 1] - cable.segments[:, 0], axis=1).argmax()
    x, y, z = cable.segments[longest].mean(axis=0).tolist()
    return [own for own in parts.near(shapely.Point(x, y)) if own.solid.bottom <= z + lift <= own.solid.top]


def _is_beside_the_frame(part: Part, ledger: Ledger) -> bool:
    return ledger.role(part) in ("slab", "secondary_beam", "weight_only") and not ledger.is_a_weighed_wall(
        part
    )
