"""The measures that a file holds, put into the building that was read from the rest of it.

Their places, and the thickness and openings of walls, are those of their shapes.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import shapely

from taishin.analysis.building import Building, Jacket, Opening, walls_in_order
from taishin.analysis.idealisation.plan import nearest_on
from taishin.analysis.materials.notation import parse_wall_bars
from taishin.analysis.retrofit.measures import Bracing, NewWall, braces_in, can_be_cut, slits_in, wall_in
from taishin.analysis.retrofit.survey import Survey
from taishin.analysis.steelwork import Neck, Steel, h_section_in
from taishin.analysis.walls.bays import NEAR, TOUCH
from taishin.analysis.walls.layout import Box
from taishin.ifc_mapping.geometry.plan import Line, centre_of, narrowest_box, to_mm
from taishin.ifc_mapping.geometry.solid import Solid
from taishin.ifc_mapping.geometry.struts import as_a_strut
from taishin.ifc_mapping.ledger import Ledger
from taishin.ifc_mapping.retrofit.braces import crossing
from taishin.ifc_mapping.retrofit.marked import Marked
from taishin.ifc_mapping.retrofit.places import own_axes
from taishin.ifc_mapping.walls.openings import find_openings
from taishin.ifc_mapping.walls.planes import seen_from

RANGES = {
    "fympa": (150.0, 1000.0),
    "fumpa": (200.0, 1200.0),
    "fcmpa": (5.0, 130.0),
    "neckflangemm": (20.0, 1000.0),
    "neckholemm": (0.0, 1000.0),
    "footclampbars": (1.0, 200.0),
    "headclampbars": (1.0, 200.0),
    "widthmm": (5.0, 200.0),
    "thicknessmm": (3.0, 25.0),
}
_ONLY_DRAWN = {"clamp": "clamp", "removal": "removed_infill"}
"""Kinds that the analysis has from other elements, each with its reason."""


def with_marked_measures(read: Sequence[tuple[Building, Ledger]], marked: Sequence[Marked]) -> list[Building]:
    """One that fits no structure is left out, with an error."""
    placers = [_Placer(building, ledger) for building, ledger in read]
    for own in marked:
        holder = next((placer for placer in placers if placer.takes(own)), None)
        for placer in placers:
            if own.kind in _ONLY_DRAWN:
                placer.ledger.assign(own.key, "ignored", _ONLY_DRAWN[own.kind])
            elif holder is None:
                placer.ledger.assign(own.key, "ignored", "measure_unread")
                placer.ledger.find("measure_unread", [own.key])
            elif placer is not holder:
                placer.ledger.assign(own.key, "ignored", "other_structure")
    return [placer.building for placer in placers]


class _Placer:
    def __init__(self, building: Building, ledger: Ledger) -> None:
        self._survey, self.ledger = Survey(building), ledger
        self._axes, own = own_axes(building.provenance.placement), self._survey.building
        self._columns, self._walls, self._braces = list(own.columns), list(own.walls), list(own.braces)
        self._walled: set[int] = set()

    @property
    def building(self) -> Building:
        walls = walls_in_order(self._walls)
        return replace(
            self._survey.building, columns=tuple(self._columns), walls=walls, braces=tuple(self._braces)
        )

    def takes(self, marked: Marked) -> bool:
        readers = {"wall": self._wall, "brace": self._brace, "slit": self._slit, "jacket": self._jacket}
        if marked.solid is None or marked.kind not in readers:
            return False
        with suppress(KeyError, ValueError):
            return readers[marked.kind](marked, marked.solid.moved(*self._axes))
        return False

    def _wall(self, marked: Marked, solid: Solid) -> bool:
        box, storey = narrowest_box(solid.hull), self._storey(solid)
        for bay in (
            own for own in self._survey.bays if own.storey == storey and own.index not in self._walled
        ):
            (x, y), (cos, sin), clear = bay.plane.origin, bay.plane.along, bay.clear
            if bay.concrete or math.dist(box.line.origin, bay.plane.at(clear.end / 2)) > NEAR:
                continue
            face, whole = (
                seen_from(solid, Line((x, y), math.atan2(sin, cos))).footprint,
                Box(0, clear.bottom, clear.end, clear.top),
            )
            floor = self._survey.building.elevations[storey]
            openings = tuple(
                Opening(
                    to_mm(own.left),
                    to_mm(own.bottom - floor),
                    to_mm(own.right - own.left),
                    to_mm(own.top - own.bottom),
                )
                for own in find_openings(face.intersection(shapely.box(*whole)), whole, [0.0] * 4)
            )
            bars = parse_wall_bars(str(marked.values["bars"]))
            wall = NewWall(
                bay.index,
                to_mm(box.width),
                openings,
                _number(marked, "fcmpa"),
                bars,
                _number(marked, "fympa"),
            )
            self._walls.append(wall_in(bay, wall, marked.identity, "model"))
            self._walled.add(bay.index)
            self.ledger.assign(marked.key, "weight_only", "wall")
            return True
        return False

    def _brace(self, marked: Marked, solid: Solid) -> bool:
        strut, section = as_a_strut(solid), h_section_in(str(marked.values["section"]))
        if not (strut and section and (place := crossing(self._survey, strut, 0.0))):
            return False
        neck = Neck(section, _number(marked, "neckflangemm"), _number(marked, "neckholemm"))
        if not neck.fits or any(
            (own.storey, own.axis) == (place.bay.storey, place.axis) for own in self._braces
        ):
            return False
        bracing = Bracing(
            place.bay.index, neck, steel=_steel(marked), retensioned=marked.values.get("retensioned") is True
        )
        foot, head = (round(_number(marked, f"{end}clampbars")) for end in ("foot", "head"))
        brace = next(braces_in(self._survey.building, place.bay, bracing, marked.identity))
        drawn = {"axis": place.axis, "meets_a_span": place.meets_a_span, "identity": marked.identity}
        self._braces.append(replace(brace, **drawn, clamp_bars=(foot, head), source="model"))  # type: ignore[arg-type]
        self.ledger.assign(marked.key, "brace")
        return True

    def _slit(self, marked: Marked, solid: Solid) -> bool:
        """Each element of a wall that is drawn in pieces has a cut of its own."""
        panels = [
            own for own in self._survey.panels if own.wall.storey == self._storey(solid) and can_be_cut(own)
        ]
        if not panels:
            return False
        gaps = nearest_on(
            np.array([own.wall.axis for own in panels], float), np.array([centre_of(solid.hull)])
        )[0][0]
        if gaps.min() > TOUCH + NEAR:
            return False
        panel = panels[int(gaps.argmin())]
        slits = replace(
            slits_in(panel, _number(marked, "widthmm")),
            source="model",
            evidence="opening",
            cut=marked.identity,
        )
        if not ((before := self._walls[panel.index].slits) and before.cut):
            self._walls[panel.index] = replace(panel.wall, slits=slits)
        self.ledger.assign(marked.key, "ignored", "slit")
        return True

    def _jacket(self, marked: Marked, solid: Solid) -> bool:
        building, middle = self._survey.building, solid.mid_height
        for index, column in enumerate(building.columns):
            foot, head = building.joints[column.start], building.joints[column.end]
            centre = np.mean(building.plan_axis(column), axis=0)
            if foot.z < middle < head.z and math.dist(centre, centre_of(solid.hull)) <= NEAR:
                jacket = Jacket(_number(marked, "thicknessmm"), _steel(marked), marked.identity)
                self._columns[index] = replace(column, jacket=jacket)
                self.ledger.assign(marked.key, "weight_only", "jacket")
                return True
        return False

    def _storey(self, solid: Solid) -> int:
        return int(np.searchsorted(self._survey.building.elevations, solid.mid_height)) - 1


def _number(marked: Marked, name: str) -> float:
    low, high = RANGES[name]
    if not low <= (value := float(str(marked.values[name]))) <= high:
        raise ValueError(name)
    return value


def _steel(marked: Marked) -> Steel:
    return Steel(str(marked.values.get("steel", "")), _number(marked, "fympa"), _number(marked, "fumpa"))
