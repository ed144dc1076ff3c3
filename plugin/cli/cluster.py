"""`--scheduler`, for the commands that have it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from taishin.cli.terminal import tell
from taishin.reports.catalogue import Catalogue

if TYPE_CHECKING:
    from taishin.cluster import Cluster


@contextmanager
def connected(address: str | None, say: Catalogue) -> Iterator[Cluster | None]:
    if address is None:
        yield None
        return
    from taishin.cluster import Cluster
    from taishin.cluster.edition import edition

    with Cluster(address) as cluster:
        if unfit := cluster.unfit:
            editions = ", ".join(sorted(set(unfit.values())))
            words = say("portfolio.terminal.unfit", count=len(unfit), editions=editions, edition=edition())
            tell(words, "yellow", stderr=True)
        yield cluster
