"""Versions of one building that differ in what is assumed, and the pushing of many at once."""

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from taishin.analysis.assessment import Alternative, Limits
from taishin.analysis.building import Building, walls_in_order
from taishin.analysis.criteria import Options, Site
from taishin.analysis.design.frame import Design, design_demands, design_frame, with_concrete_of
from taishin.analysis.design.keeping import keeping
from taishin.analysis.design.retrofitted import with_measures_of, without_measures
from taishin.analysis.design.rules import Demands, Rules, Variant
from taishin.analysis.design.tendons import without_minor_tendons
from taishin.analysis.errors import AnalysisError, TaishinError
from taishin.analysis.idealisation.frame import Frame
from taishin.analysis.idealisation.hinges import HingedFrame
from taishin.analysis.idealisation.soundness import check_building
from taishin.analysis.idealisation.strips import with_slab_strips
from taishin.analysis.progress import Progress
from taishin.analysis.rating.capacity import grade
from taishin.analysis.rating.cases import Pattern, Response
from taishin.analysis.rating.push import Loaded, push
from taishin.analysis.rating.regularity import check_regularity
from taishin.analysis.rating.remarks import has_assumed_parts
from taishin.analysis.rating.sliding import Joints, worse_of
from taishin.analysis.threads import thread_count
from taishin.analysis.walls.panels import usual_slits


class Prepared:
    """A building with its frame, and the forces that any bars that it lacks are designed for."""

    def __init__(self, building: Building, site: Site, options: Options) -> None:
        self._site, self._options = site, options
        self.frame = Frame.of(building, options.slab_flanges, joint_panels=options.joint_panels)
        self.directions = options.directions_for(bool(self.frame.cores))

    def patterns(self, kind: Literal["mode", "ai"], directions: Sequence[float]) -> list[Pattern]:
        return [Pattern.of(self.frame, self.frame.elastic.modes, self._site, own, kind) for own in directions]

    def rated_patterns(self, directions: Sequence[float], either_way: bool = True) -> list[Pattern]:
        if self.frame.building.isolation:
            patterns = [Pattern.over_isolators(self.frame, self._site, angle) for angle in directions]
        else:
            patterns = self.patterns(self._options.pattern, directions)
        return [replace(own, either_way=either_way) for own in patterns]

    def loaded(self, variant: Variant) -> tuple[Design, Loaded]:
        design = self.design(variant)
        return design, self.under_gravity(design)

    def design(self, variant: Variant) -> Design:
        if self._before_retrofit:
            return with_measures_of(self.frame.walling.source, self._before_retrofit.design(variant))
        return design_frame(*self._demands, Rules(self._options.year, variant), self._site)

    def keeping(self, given: Building, designs: Mapping[Variant, Design]) -> Building:
        """The building that was made ready for this, with what these designs chose for each part."""
        ready = self.frame.walling.source
        listed = replace(
            given,
            beams=(*given.beams, *ready.beams[len(given.beams) :]),
            walls=walls_in_order(given.walls),
        )
        return keeping(listed, designs, float(self.frame.storeys.weights.sum()))

    def under_gravity(self, design: Design) -> Loaded:
        hinged = HingedFrame.of(
            self.frame, design.building, self._options.p_delta, design.lintels, self._options.confinement
        )
        return Loaded.of(hinged, self._site)

    @cached_property
    def _before_retrofit(self) -> "Prepared | None":
        source = self.frame.walling.source
        return Prepared(without_measures(source), self._site, self._options) if source.measures else None

    @cached_property
    def _demands(self) -> tuple[Frame, list[Demands]]:
        """An engineer counts shear walls, and designs the frame as if secondary walls were only weight."""
        frame = self.frame
        if has_assumed_parts(frame) and any(panel.role != "shear_wall" for panel in frame.walling.working):
            with suppress(TaishinError):  # It cannot stand without them.
                plain = Frame.of(
                    frame.walling.source, self._options.slab_flanges, False, self._options.joint_panels
                )
                frame = plain if plain.elastic else frame
        return frame, design_demands(frame, self._site, check_regularity(frame, self._site).fes)


def made_ready(building: Building, options: Options) -> Building:
    """As the analysis takes it. Its concrete walls come first, so that results can count them alike."""
    check_building(building)
    building = with_concrete_of(options.year, with_slab_strips(without_minor_tendons(building)))
    return replace(building, walls=walls_in_order(building.walls))


def as_designed(building: Building, site: Site, options: Options) -> Building:
    """The building with its design fixed. However it is then edited, each part keeps the bars, concrete,
    tendons, ends, lintels and device values that were assumed for it, at both ends of the range too.

    They still count as assumed. A value that a part is given wins, and `kept=None` has it designed afresh.
    """
    prepared = Prepared(made_ready(building, options), site, options)
    return prepared.keeping(building, {variant: prepared.design(variant) for variant in get_args(Variant)})


def with_unknown_slits(frame: Frame, site: Site, options: Options) -> Prepared | None:
    """The building with slits in the walls of which nothing says whether they have any. If it could not
    stand so, only those between two columns have them; and if it still could not, it has none."""
    source, between_columns = frame.walling.source, [own for own in frame.may_be_slit if all(own.bay.posts)]
    for panels in filter(None, (frame.may_be_slit, between_columns)):
        slits = {panel.index: usual_slits(panel) for panel in panels}
        walls = tuple(
            replace(own, slits=slits.get(index, own.slits)) for index, own in enumerate(source.walls)
        )
        with suppress(TaishinError):
            if (slit := Prepared(replace(source, walls=walls), site, options)).frame.elastic:
                return slit
    return None


@contextmanager
def thread_pool(threads: int | None = None) -> Iterator[ThreadPoolExecutor]:
    """Kernels release the GIL, so threads share the work. What has not begun by the end is dropped."""
    pool = ThreadPoolExecutor(threads or thread_count())
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def push_all(
    batches: Sequence[tuple[Loaded, Sequence[Pattern]]],
    site: Site,
    options: Options,
    progress: Progress,
    whole: int = 0,
) -> list[list[Response]]:
    """Only the first `whole` batches go on past their safety limit."""

    def respond(loaded: Loaded, pattern: Pattern, whole_curve: bool) -> Response:
        pushed = push(
            loaded, pattern.direction, pattern.forces, options, whole_curve, pattern.kind == "isolated"
        )
        if len(pushed.steps) == 1 and pushed.events["member_safety"].cause == "push_ended":
            raise AnalysisError(
                f"The push at {pattern.direction_deg:g}° found no equilibrium at its first step."
            )
        return Response(loaded.hinged.frame, site, pattern, pushed, bool(loaded.walls.floor_areas))

    joints, caps = {loaded: Joints(loaded, site) for loaded, _ in batches}, options.drift_caps

    def at_worst(loaded: Loaded, pattern: Pattern, whole_curve: bool) -> Response:
        response = respond(loaded, pattern, whole_curve)
        if pattern.either_way and joints[loaded].may_have_slid(response, caps):
            return worse_of(response, respond(joints[loaded].holding, pattern, whole_curve), caps)
        return response

    with thread_pool() as pool:
        jobs = [
            [pool.submit(at_worst, loaded, pattern, index < whole) for pattern in patterns]
            for index, (loaded, patterns) in enumerate(batches)
        ]
        waiting = [job for batch in jobs for job in batch]
        for done, job in enumerate(waiting):
            progress("pushing", done, len(waiting))
            job.result()
        progress("pushing", len(waiting), len(waiting))
    return [[job.result() for job in batch] for batch in jobs]


def governing_directions(responses: Sequence[Response], drift_caps: bool) -> list[float]:
    """Those with the least multiplier for damage and for safety."""
    limits = [response.limits(drift_caps) for response in responses]
    places = {
        int(np.argmin([round(getattr(own, name).multiplier, 4) for own in limits]))
        for name in ("damage", "safety")
    }
    return [responses[index].pattern.direction_deg for index in sorted(places)]


def least(directions: Sequence[Limits]) -> Alternative:
    damage, safety = (
        min(own.damage.multiplier for own in directions),
        min(own.safety.multiplier for own in directions),
    )
    function = min((own.function.multiplier for own in directions if own.function), default=None)
    return Alternative(grade=grade(damage, safety), damage=damage, function=function, safety=safety)
