"""A comparison as BCF: a topic for each change that is to blame, and for the new findings."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from taishin.analysis.arrays import Floats
from taishin.analysis.assessment import Assessment
from taishin.analysis.revisions.record import Change, Comparison
from taishin.reports.bcf import Shapes, Topic, finding_topics, render_bcf
from taishin.reports.bcf.scene import in_the_world
from taishin.reports.catalogue import Catalogue
from taishin.reports.comparison import digest
from taishin.reports.shortening import shorten

TITLE_WIDTH = 120
GHOST_WIDTH, GHOST_DEPTH = 0.3, 0.5
"""m. What was removed is drawn this thick where it stood, and a beam or slab this deep."""
GHOST_GAP = 0.02
"""Under the floor above, so that it does not show through."""


def comparison_bcf(comparison: Comparison, new: Assessment, shapes: Shapes, say: Catalogue) -> bytes:
    """`shapes` are those of the new model."""
    topics, ghosts = [], dict[str, Floats]()
    for culprit, words in zip(
        comparison.blame.ranking if comparison.blame else (), digest.culprits(comparison, say), strict=True
    ):
        changes = [comparison.changes[index] for index in culprit.changes]
        # An exporter may have given the id of a removed element to another, which must not be selected.
        guids = {
            own: f"removed {own.guid}" if own.kind == "removed" and own.guid in shapes else own.guid
            for own in changes
        }
        ghosts |= {guids[own]: _ghost(own, new) for own in changes if own.kind == "removed" and own.lines_m}
        share = [] if culprit.share is None else [say("compare.blame.share", share=words.share)]
        topics.append(
            Topic(
                key=(
                    "blame",
                    *(f"{own.kind} {own.subject} {own.storeys} {own.lines_m[:1]}" for own in changes),
                ),
                title=say("compare.blame.topic", change=shorten(words.changes[0], TITLE_WIDTH)),
                text="\n".join([*words.changes, *share, *words.undone, digest.files(comparison, say)]),
                guids=tuple(guid for own, guid in guids.items() if guid and own.lines_m),
                severity="error",
                labels=("blame",),
            )
        )
    fresh = [own.finding for own in comparison.new_findings if own.finding.severity != "info"]
    return render_bcf(new, [*topics, *finding_topics(new, say, fresh)], {**ghosts, **shapes})


def _ghost(change: Change, new: Assessment) -> Floats:
    """Triangles in the file's coordinates, for a camera to look at."""
    building = next((own for own in new.structures if own.building.name == change.structure), new).building
    tops = np.cumsum([own.height_m for own in building.storeys])
    stands = change.subject not in ("beam", "secondary_beam", "slab")
    spans = [
        (top - (own.height_m if stands else GHOST_DEPTH), top - GHOST_GAP)
        for own, top in zip(building.storeys, tops.tolist(), strict=True)
        if own.name in change.storeys
    ]
    triangles = [own for line in change.lines_m for span in spans for own in _box(np.array(line), span)]
    return in_the_world(np.reshape(triangles, (-1, 3, 3)), building.placement)


def _box(line: Floats, heights: Sequence[float]) -> Iterator[list[tuple[float, ...]]]:
    length = math.dist(*line)
    x, y = (line[1] - line[0]) / length * GHOST_WIDTH / 2 if length else (GHOST_WIDTH / 2, 0.0)
    ring = line[[0, 1, 1, 0]] + np.array([(y - x, -x - y), (x + y, y - x), (x - y, x + y), (-x - y, x - y)])
    low, high = ([(*point, z) for point in ring.tolist()] for z in heights)
    for face in (low, high, *([low[i - 1], low[i], high[i], high[i - 1]] for i in range(4))):
        yield from (face[:3], [face[0], *face[2:]])
