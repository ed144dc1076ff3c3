"""The bars of walls."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from taishin.analysis.building import Column, Concrete, Wall
from taishin.analysis.design.cores import end_ratio, least_end_ratio, limb_demands, with_ends
from taishin.analysis.design.keeping import with_kept
from taishin.analysis.design.rules import LONG_TERM_MARGIN, Demands, Rules
from taishin.analysis.design.tendons import wall_tendons
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.piers import opening_reduction
from taishin.analysis.idealisation.shear_walls import wall_actions, with_its_columns
from taishin.analysis.idealisation.walling import Pier
from taishin.analysis.materials.bars import BAR_SIZES
from taishin.analysis.members.strength import MOST_HOOPS
from taishin.analysis.reinforcement import WallBars
from taishin.analysis.walls.strength import ShearWall

LEAST_WALL_BARS = 0.0025
MOST_CORE_AXIAL_RATIO = 0.15
"""Under gravity (ours). Sakai's tower has 0.12."""
DOUBLE_FROM = 180.0
"""The thickness from which a wall has two layers."""
USUAL_DOWELS = WallBars(BAR_SIZES["D10"], 400.0, 1, "assumed")


def design_walls(
    frame: Frame, columns: Sequence[Column], demands: Sequence[Demands], rules: Rules
) -> list[tuple[Wall, bool]]:
    """Each with all that it lacked, and whether it has room for what it needs. `columns` have their bars."""
    actions, bearing = wall_actions(frame), defaultdict[int, list[tuple[Pier, bool, Demands]]](list)
    for index, pier in frame.piers.items():
        if pier.bears:
            bearing[pier.panel.index].append((pier, None not in pier.columns, demands[index]))
    for index, core in frame.cores.items():
        for limb, own in zip(core.limbs, limb_demands(core, demands[index]), strict=True):
            bearing[limb.pier.panel.index].append((limb.pier, True, own))

    def check_of(index: int) -> Callable[[Wall], bool]:
        return lambda wall: all(
            carries(
                with_its_columns(frame, pier, wall, columns),
                is_bounded or bool(wall.ends and wall.ends.length != 0),
                actions[pier].shear_span,
                opening_reduction(pier),
                own,
                rules,
            )
            for pier, is_bounded, own in bearing[index]
        )

    meshed = [
        design_wall(with_kept(wall, rules.variant), rules, check_of(index))
        for index, wall in enumerate(_strong_enough(frame, demands, rules))
    ]
    walls = [replace(wall, tendons=wall_tendons(wall, math.dist(*wall.axis), rules)) for wall, _ in meshed]
    fits = [own for _, own in meshed]
    ratios = {index: least_end_ratio(rules) for index, wall in enumerate(walls) if wall.ends}
    for member, core in frame.cores.items():
        ratio, is_enough = end_ratio(core, walls, demands[member], rules)
        for index in (limb.pier.panel.index for limb in core.limbs):
            ratios[index], fits[index] = max(ratios.get(index, 0.0), ratio), fits[index] and is_enough
    for index, ratio in ratios.items():
        walls[index] = with_ends(walls[index], ratio, rules)
    return list(zip(walls, fits, strict=True))


def _strong_enough(frame: Frame, demands: Sequence[Demands], rules: Rules) -> list[Wall]:
    """Where their concrete is unknown, a storey's walls have one that suits its cores' mean stress."""
    walls, usual = list(frame.walling.source.walls), Concrete(rules.usual_concrete)
    for uprights in frame.storey_uprights if rules.variant != "minimum" else ():
        if cores := [index for index in uprights if index in frame.cores]:
            limbs = [limb for index in cores for limb in frame.cores[index].limbs]
            stress = sum(float(demands[i].axial.gravity) for i in cores) / sum(limb.area for limb in limbs)
            concrete = Concrete(rules.concrete_for(stress / MOST_CORE_AXIAL_RATIO, frame.building.height))
            piers = (pier for index in uprights for pier in frame.wall_members.get(index, ()))
            for panel in (pier.panel for pier in piers if pier.panel.wall.concrete == usual):
                walls[panel.index] = replace(panel.wall, concrete=concrete)
    return walls


def design_wall(wall: Wall, rules: Rules, suffices: Callable[[Wall], bool]) -> tuple[Wall, bool]:
    """The wall with all that it lacked, and whether it has room for what it needs."""
    for bars in (wall.bars,) if wall.bars else _ladder(wall.thickness, wall.mesh, rules):
        fy = wall.fy or min(rules.usual_grade(own.size) for own in (bars, wall.level_bars or bars))
        designed = replace(wall, bars=bars, fy=fy, dowels=wall.dowels or USUAL_DOWELS)
        if wall.bars or suffices(designed):
            return designed, True
    return designed, False


def carries(
    wall: ShearWall, is_bounded: bool, shear_span: float, reduction: float, demands: Demands, rules: Rules
) -> bool:
    """In shear, and in bending too where it has no columns to take that."""
    shear, moment = (
        max(
            rules.quake_scale * float((kind.ultimate if rules.checks_ultimate else kind.quake)[0].max()),
            float((rules.quake_scale * kind.quake + LONG_TERM_MARGIN * np.abs(kind.gravity))[0].max()),
        )
        for kind in (demands.shear, demands.moment)
    )
    axial = max(float(demands.axial.gravity), 0.0)
    bars = wall.fabric.bars * wall.length * wall.fabric.fy
    # With its bars spread evenly, and a stress block at its toe.
    block = (axial + bars) / (0.85 * wall.fabric.fc * wall.area + 2 * bars)
    bending = (axial + bars) * wall.length / 2 * (1 - block)
    return reduction * wall.peak(shear_span / wall.length, axial) >= shear and (
        is_bounded or bending >= moment
    )


def _ladder(thickness: float, mesh: tuple[float, int] | None, rules: Rules) -> list[WallBars]:
    layers = 2 if thickness >= DOUBLE_FROM else 1
    usual: list[tuple[str, float]] = [
        ("D10", 300),
        ("D10", 250),
        ("D10", 200),
        ("D10", 150),
        ("D13", 200),
        ("D13", 150),
        ("D13", 100),
    ]
    usual += [("D16", 125), ("D16", 100), ("D19", 100), ("D22", 100), ("D25", 100)]
    if mesh:
        usual, layers = [(size, mesh[0]) for size in dict(usual)], mesh[1] or layers
    ladder = [WallBars(rules.size(size), float(pitch), layers, "assumed") for size, pitch in usual]
    enough = [
        bars for bars in ladder if bars.area_per_length >= LEAST_WALL_BARS * rules.minimum_scale * thickness
    ]
    return (
        [bars for bars in enough if bars.area_per_length <= MOST_HOOPS * thickness]
        or enough[:1]
        or ladder[-1:]
    )
