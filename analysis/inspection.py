"""What there is to know of a building before it is analysed."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from taishin.analysis.assessment import Element, Source
from taishin.analysis.building import Beam, Building, Column, Wall
from taishin.analysis.design.tendons import tendons_source
from taishin.analysis.idealisation.dampers import is_assumed
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.plan import slab_area
from taishin.analysis.idealisation.roles import elements_of
from taishin.analysis.idealisation.soundness import check_building
from taishin.analysis.rating.assumptions import bars_source, hoops_source


class StoreyCount(NamedTuple):
    name: str
    height_m: float
    weight_kn: float
    floor_area_m2: float
    columns: int
    beams: int
    walls: int
    """Of concrete, that work with the frame."""


@dataclass(frozen=True)
class Inspection:
    building: Building
    frame: Frame
    storeys: tuple[StoreyCount, ...]
    sources: dict[str, Counter[Source]]
    """For each kind of value, how many members have it from where."""
    elements: tuple[Element, ...]


def inspect(building: Building) -> Inspection:
    check_building(building)
    frame = Frame.of(building)
    working = frame.walling.working
    beams = Counter(max(building.placed(beam)[1] - 1, 0) for beam in building.beams)
    storeys = tuple(
        StoreyCount(
            storey.name,
            storey.height / 1000,
            float(frame.storeys.weights[index]) / 1000,
            sum(slab_area(slab) for slab in building.slabs if slab.level == index + 1) / 1e6,
            len(frame.storey_columns[index]),
            beams[index],
            sum(panel.wall.storey == index for panel in working),
        )
        for index, storey in enumerate(building.storeys)
    )
    walls = [panel.wall for panel in working]
    hooped = [own for own in building.members if not (isinstance(own, Beam) and own.in_slab)]
    sources: dict[str, Counter[Source]] = {
        "column_bars": Counter(map(bars_source, building.columns)),
        "beam_bars": Counter(map(bars_source, building.beams)),
        "hoops": Counter(map(hoops_source, hooped)),
        "wall_bars": Counter(wall.bars.source if wall.bars else "assumed" for wall in walls),
        "concrete": Counter(
            [*(own.concrete.source for own in building.members), *(own.concrete.source for own in walls)]
        ),
        "slits": Counter(
            p.wall.slits.source if p.wall.slits else "assumed"
            for p in working
            if p.wall.slits or p.may_be_slit
        ),
    }
    stressed: list[Column | Beam | Wall] = [*building.members, *walls]
    sources["tendons"] = Counter(tendons_source(own.tendons) for own in stressed if own.tendons)
    sources["devices"] = Counter(_device_sources(building))
    return Inspection(
        building,
        frame,
        storeys,
        {name: own for name, own in sources.items() if own},
        elements_of(frame, building),
    )


def _device_sources(building: Building) -> Iterator[Source]:
    for own in building.isolation.isolators if building.isolation else ():
        yield own.source if own.stiffness or own.viscosity else "assumed"
    yield from ("assumed" if is_assumed(own) else own.source for own in building.dampers)
