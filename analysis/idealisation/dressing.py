"""The bars of a designed building, given to the beams that its walls have cut or added."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeAlias

from taishin.analysis.building import Beam, Building, Wall
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.reinforcement import Bars, Hoops
from taishin.analysis.walls.strength import TENSION_ZONE

Lintels: TypeAlias = Mapping[tuple[int, float], Beam]
"""Those that were designed as beams, by the index of their wall and their depth."""


def dressed(frame: Frame, designed: Building, lintels: Lintels) -> Building:
    beams = tuple(
        _piece_of(designed.beams[origin], piece)
        if isinstance(origin, int)
        else _lintel(piece, designed.walls[origin.index], lintels.get((origin.index, piece.shape.depth)))
        for piece, origin in zip(frame.building.beams, frame.walling.origins, strict=True)
    )
    return replace(
        frame.building,
        columns=designed.columns,
        beams=beams,
        slabs=designed.slabs,
        walls=designed.walls,
        isolation=designed.isolation,
        dampers=designed.dampers,
    )


def _piece_of(whole: Beam, piece: Beam) -> Beam:
    """Where a wall has cut a beam, the hinge has the bars of the span."""
    (top, bottom), (top_at_end, bottom_at_end) = (
        whole.bars_at(end if is_own else None)
        for end, is_own in enumerate((piece.start == whole.start, piece.end == whole.end))
    )
    return replace(
        whole,
        start=piece.start,
        end=piece.end,
        axis=piece.axis,
        haunches=piece.haunches,
        top=top,
        bottom=bottom,
        top_at_end=top_at_end,
        bottom_at_end=bottom_at_end,
    )


def _lintel(beam: Beam, wall: Wall, designed: Beam | None) -> Beam:
    """Unless it was designed, it has only its wall's mesh: as main bars near each face, and as stirrups."""
    if designed:
        return replace(designed, start=beam.start, end=beam.end, axis=beam.axis, concrete=wall.concrete)
    if not (bars := wall.bars):
        return beam
    level, fy = wall.level_bars or bars, wall.level_fy or wall.fy
    count = max(round(TENSION_ZONE * beam.shape.depth * level.layers / level.pitch), 1)
    main, hoops = (
        Bars(count, level.size, level.source),
        Hoops(bars.layers, bars.size, bars.pitch, bars.source),
    )
    return replace(beam, concrete=wall.concrete, top=main, bottom=main, hoops=hoops, fy=fy, hoop_fy=wall.fy)
