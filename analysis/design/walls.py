"""The bars of a wall."""

from collections.abc import Callable
from dataclasses import replace

from taishin.analysis.building import Wall
from taishin.analysis.design.rules import Demands, Rules
from taishin.analysis.materials.bars import BAR_SIZES
from taishin.analysis.members.strength import MOST_HOOPS
from taishin.analysis.reinforcement import WallBars
from taishin.analysis.walls.strength import ShearWall

LEAST_WALL_BARS = 0.0025
DOUBLE_FROM = 180.0
"""The thickness from which a wall has two layers."""
USUAL_DOWELS = WallBars(BAR_SIZES["D10"], 400.0, 1, "assumed")


def design_wall(wall: Wall, rules: Rules, suffices: Callable[[Wall], bool]) -> tuple[Wall, bool]:
    """The wall with all that it lacked, and whether it has room for what it needs."""
    for bars in (wall.bars,) if wall.bars else _ladder(wall.thickness, wall.mesh, rules):
        fy = wall.fy or rules.usual_grade(bars.size)
        designed = replace(wall, bars=bars, fy=fy, dowels=wall.dowels or USUAL_DOWELS)
        if wall.bars or suffices(designed):
            return designed, True
    return designed, False


def carries(
    wall: ShearWall, is_bounded: bool, shear_span: float, reduction: float, demands: Demands, rules: Rules
) -> bool:
    """In shear, and in bending too where it has no columns to take that."""
    shear, moment = (
        rules.quake_scale * float((kind.ultimate if rules.checks_ultimate else kind.quake)[0].max())
        for kind in (demands.shear, demands.moment)
    )
    axial = max(float(demands.axial.gravity), 0.0)
    bars = wall.fabric.bars * wall.length * wall.fabric.fy
    # With its bars spread evenly, and a stress block at its toe.
    block = (axial + bars) / (0.85 * wall.fabric.fc * wall.area + 2 * bars)
    bending = (axial + bars) * wall.length / 2 * (1 - block)
    return reduction * wall.strength(shear_span / wall.length, axial) >= shear and (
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
