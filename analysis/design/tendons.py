"""The tendons that a prestressed member lacks."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

from taishin.analysis.assessment import Source
from taishin.analysis.building import Beam, Building, Column, Wall
from taishin.analysis.criteria import Options
from taishin.analysis.design.rules import Rules
from taishin.analysis.members.prestressed import MOST_STEEL_INDEX
from taishin.analysis.reinforcement import Tendons

M = TypeVar("M", Column, Beam)

USUAL_GRADE = 1580.0
USUAL_STRESS = 0.7
"""Of that, once the losses are over (practice)."""
USUAL_CONCRETE = 36.0
"""Of a prestressed member (practice)."""
MEAN_PRESTRESS = (2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 6.0, 7.0, 8.0, 10.0)
"""Pe/A, from the least that is usual up."""
WALL_PRESTRESS = {"minimum": 1.0, "designed": 2.0, "generous": 3.0}
"""The same of a wall (ours)."""
LEAST_TENDON_SHARE = 1 / 3
"""Of the yield force of tendons and known bars together. With less, a member works as reinforced concrete."""


def tendons_source(tendons: Tendons) -> Source:
    return tendons.source if tendons.area or tendons.force else "assumed"


def completed(tendons: Tendons, mean_prestress: float, section: float) -> Tendons:
    """Of area and force, either follows from the other. With neither, a `section` has this prestress."""
    fy = tendons.fy or USUAL_GRADE
    area = tendons.area or (tendons.force or mean_prestress * section) / (USUAL_STRESS * fy)
    force = USUAL_STRESS * fy * area if tendons.force is None else tendons.force
    return replace(tendons, area=area, fy=fy, force=force, source=tendons_source(tendons))


def tendon_ladder(member: Column | Beam, rules: Rules) -> Iterator[Tendons]:
    """From the lightest up, as far as they would still yield before the concrete crushes."""
    assert member.tendons is not None
    most = MOST_STEEL_INDEX * USUAL_STRESS * member.concrete.fc / 2
    least = MEAN_PRESTRESS[0] * rules.minimum_scale
    steps = [own for own in MEAN_PRESTRESS if least <= own <= most] or [least]
    for prestress in steps if tendons_source(member.tendons) == "assumed" else steps[:1]:
        yield completed(member.tendons, prestress, member.shape.area)


def wall_tendons(wall: Wall, length: float, rules: Rules) -> Tendons | None:
    return wall.tendons and completed(wall.tendons, WALL_PRESTRESS[rules.variant], wall.thickness * length)


def without_minor_tendons(building: Building) -> Building:
    """The formulas for prestressed members count no bars, so they do not suit one that has mostly bars."""

    def counted(member: M) -> M:
        return replace(member, tendons=None) if has_minor_tendons(member) else member

    return replace(
        building, columns=tuple(map(counted, building.columns)), beams=tuple(map(counted, building.beams))
    )


def has_minor_tendons(member: Column | Beam) -> bool:
    if member.tendons is None or tendons_source(member.tendons) == "assumed":
        return False
    groups = (member.bars,) if isinstance(member, Column) else (member.top, member.bottom)
    bars = sum(own.area * (member.fy or Rules(Options.year).usual_grade(own.size)) for own in groups if own)
    tendons = completed(member.tendons, 0.0, 0.0)
    pull = (tendons.area or 0.0) * (tendons.fy or 0.0)
    return pull < LEAST_TENDON_SHARE * (pull + bars)
