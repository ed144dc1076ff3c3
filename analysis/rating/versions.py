"""Versions of one building that differ in what is assumed, and the pushing of many at once."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Literal

from taishin.analysis.assessment import Alternative, Limits
from taishin.analysis.building import Building
from taishin.analysis.criteria import Options, Site
from taishin.analysis.design.frame import Design, design_demands, design_frame
from taishin.analysis.design.rules import Demands, Rules, Variant
from taishin.analysis.errors import AnalysisError, TaishinError
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.hinges import HingedFrame
from taishin.analysis.progress import Progress
from taishin.analysis.rating.capacity import grade
from taishin.analysis.rating.cases import Pattern, Response
from taishin.analysis.rating.push import Loaded, push
from taishin.analysis.rating.regularity import check_regularity
from taishin.analysis.walls.panels import usual_slits

MOST_THREADS = 4


class Prepared:
    """A building with its frame, and the forces that any bars that it lacks are designed for."""

    def __init__(self, building: Building, site: Site, options: Options) -> None:
        self._site, self._options = site, options
        self.frame = Frame.of(building, options.slab_flanges)

    def patterns(self, kind: Literal["mode", "ai"]) -> list[Pattern]:
        modes = self.frame.elastic.modes
        return [Pattern.of(self.frame, modes, self._site, angle, kind) for angle in self._options.directions]

    def loaded(self, variant: Variant) -> tuple[Design, Loaded]:
        design = design_frame(*self._demands, Rules(self._options.year, variant))
        return design, self.under_gravity(design)

    def under_gravity(self, design: Design) -> Loaded:
        hinged = HingedFrame.of(self.frame, design.building, self._options.p_delta, design.lintels)
        return Loaded.of(hinged, self._site)

    @cached_property
    def _demands(self) -> tuple[Frame, list[Demands]]:
        """An engineer counts shear walls, and designs the frame as if secondary walls were only weight."""
        frame = self.frame
        if any(panel.role != "shear_wall" for panel in frame.walling.working):
            with suppress(TaishinError):  # It cannot stand without them.
                plain = Frame.of(frame.walling.source, self._options.slab_flanges, secondary_walls=False)
                frame = plain if plain.elastic else frame
        return frame, design_demands(frame, self._site, check_regularity(frame, self._site).fes)


def with_unknown_slits(frame: Frame, site: Site, options: Options) -> Prepared | None:
    """The building with slits in the walls of which nothing says whether they have any."""
    unknown = {panel.index: usual_slits(panel) for panel in frame.walling.working if panel.may_be_slit}
    source = frame.walling.source
    walls = tuple(
        replace(wall, slits=unknown.get(index, wall.slits)) for index, wall in enumerate(source.walls)
    )
    return Prepared(replace(source, walls=walls), site, options) if unknown else None


def push_all(
    batches: Sequence[tuple[Loaded, Sequence[Pattern]]],
    site: Site,
    options: Options,
    progress: Progress,
    whole: int = 0,
) -> list[list[Response]]:
    """Only the first `whole` batches go on past their safety limit. Kernels release the GIL, so threads
    share the work."""

    def respond(loaded: Loaded, pattern: Pattern, whole_curve: bool) -> Response:
        pushed = push(loaded, pattern.direction, pattern.forces, options, whole_curve)
        if len(pushed.steps) == 1 and pushed.events["member_safety"].cause == "push_ended":
            raise AnalysisError(
                f"The push at {pattern.direction_deg:g}° found no equilibrium at its first step."
            )
        return Response(loaded.hinged.frame, site, pattern, pushed, bool(loaded.walls.floor_areas))

    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_THREADS))
    try:
        jobs = [
            [pool.submit(respond, loaded, pattern, index < whole) for pattern in patterns]
            for index, (loaded, patterns) in enumerate(batches)
        ]
        waiting = [job for batch in jobs for job in batch]
        for done, job in enumerate(waiting):
            progress("pushing", done, len(waiting))
            job.result()
        progress("pushing", len(waiting), len(waiting))
    finally:
        pool.shutdown(cancel_futures=True)
    return [[job.result() for job in batch] for batch in jobs]


def least(directions: Sequence[Limits]) -> Alternative:
    damage, safety = (
        min(own.damage.multiplier for own in directions),
        min(own.safety.multiplier for own in directions),
    )
    function = min((own.function.multiplier for own in directions if own.function), default=None)
    return Alternative(grade=grade(damage, safety), damage=damage, function=function, safety=safety)
