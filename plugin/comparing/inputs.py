"""A revision as a user gives it: a model, a saved result, or an assessment in memory."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias

from taishin.analysis.assessment import Assessment
from taishin.analysis.errors import AnalysisError, InputError
from taishin.job import Job
from taishin.result import load_result
from taishin.settings import Settings
from taishin.settings.digests import digests_of

if TYPE_CHECKING:
    from taishin.analysis.revisions.sides import Side
    from taishin.reports.bcf import Shapes

Given: TypeAlias = str | PathLike[str] | Assessment


class Input:
    """It is opened at once, so that a wrong path is refused before the other revision is worked on."""

    def __init__(
        self, side: Literal["old", "new"], given: Given, settings: str | PathLike[str] | Settings | None
    ) -> None:
        self._side = side
        self.saved = given if isinstance(given, Assessment) else None
        path = None if isinstance(given, Assessment) else Path(given)
        if path and path.is_dir() and (path / "result.json").is_file():
            path /= "result.json"
        self.name = str(path or "given as an assessment")
        self.job = Job(path or Path(), settings)
        with self.named():
            if path and path.suffix.lower() == ".json":
                self.saved = load_result(path)
            elif path and not path.is_file():
                fault = "is a folder" if path.is_dir() else "does not exist"
                raise InputError(
                    f"{path} {fault}.\nGive a model, or the result.json that `taishin assess` wrote for one."
                )

    @property
    def digests(self) -> dict[str, str]:
        """Of the settings that it is read with."""
        return self.saved.settings_digests if self.saved else digests_of(self.job.settings)

    def read(self) -> Side:
        with self.named():
            buildings = [] if self.saved else self.job.buildings
            from taishin.analysis.revisions.sides import Side

            return Side.of_result(self.saved) if self.saved else Side(buildings)

    def shapes(self, rated: Assessment) -> Shapes:
        from taishin.reports.bcf import shapes_of

        return shapes_of(rated) if self.saved else self.job.contents.shapes()

    @contextmanager
    def named(self) -> Iterator[None]:
        """The two files often have one name, so a refusal says which revision it is of."""
        subject = f"The {self._side} revision, {self.name},"
        try:
            yield
        except InputError as error:
            raise InputError(f"{subject} was refused, so nothing was compared.\n{error}") from None
        except AnalysisError as error:
            raise AnalysisError(f"{subject} is the cause. {error}") from error
