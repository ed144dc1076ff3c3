"""From the files that a user gives to the buildings in them.

A stage's libraries are imported when its turn comes, so that bad input is refused without waiting for them.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from taishin.analysis.assessment import Assumption
from taishin.analysis.building import Building
from taishin.analysis.criteria import Site
from taishin.analysis.errors import InputError
from taishin.settings import Settings, apply_settings, load_settings
from taishin.settings.reading import read_options
from taishin.settings.schedule import read_schedule
from taishin.settings.spectra import read_spectra

if TYPE_CHECKING:
    from taishin.analysis.retrofit.measures import Measure
    from taishin.analysis.retrofit.survey import Survey
    from taishin.ifc_mapping.reading import Contents


class Job:
    """A model with its settings and the files that those name. It is read by stages, each once."""

    def __init__(
        self, path: Path, given: str | PathLike[str] | Settings | None, origin: str = "Settings"
    ) -> None:
        """`origin` is what messages call settings that are not given as a file."""
        self.path = path
        if isinstance(given, dict):
            raise TypeError("Settings are a path or a Settings. Give a dict as taishin.Settings(**tables).")
        if given is None or isinstance(given, Settings):
            self.settings, self.origin = given or Settings(), origin
        else:
            self.settings, self.origin = load_settings(Path(given)), str(Path(given))
        schedules = [read_schedule(file) for file in self.settings.model.schedule]
        self._schedule = [rule for rules, _ in schedules for rule in rules]
        self._findings = [finding for _, findings in schedules for finding in findings]
        self._spectra = read_spectra(self.settings.spectra, self.origin)
        self._options = read_options(self.settings, self._schedule, self._findings)
        self._contents: Contents | None = None

    @property
    def site(self) -> Site:
        return replace(self.settings.as_site(), spectra=self._spectra and self._spectra[0])

    @property
    def contents(self) -> Contents:
        """Even of a model that cannot be rated."""
        self._contents = self._contents or self._read(refuse_early=False)
        return self._contents

    def _read(self, *, refuse_early: bool) -> Contents:
        from taishin.ifc_mapping.elements.mesh_process import start_early

        start_early()
        from taishin.ifc_mapping.source import open_source

        source, *linked = map(open_source, (self.path, *self.settings.model.linked))
        from taishin.ifc_mapping.reading import read_contents

        return read_contents(source, self._options, linked, refuse_early=refuse_early)

    @cached_property
    def buildings(self) -> list[Building]:
        """With any measures that the settings list."""
        if not self.settings.measures:
            return self.as_drawn
        from taishin.analysis.retrofit.measures import with_measures

        return [with_measures(survey, own) for survey, own in zip(self.surveys, self.listed, strict=True)]

    @cached_property
    def surveys(self) -> list[Survey]:
        from taishin.analysis.retrofit.survey import Survey
        from taishin.ifc_mapping.retrofit.doors import doors_in

        return [Survey(own, doors_in(self.contents, own.provenance.placement)) for own in self.as_drawn]

    @cached_property
    def listed(self) -> list[list[Measure]]:
        from taishin.settings.measures import listed_measures

        return listed_measures(self.surveys, self.settings.measures, self.origin)

    @cached_property
    def as_drawn(self) -> list[Building]:
        self._contents = contents = self._contents or self._read(refuse_early=True)
        from taishin.ifc_mapping.reading import read_buildings

        buildings = apply_settings(
            read_buildings(contents, self._options), self.settings, self.origin, self._schedule
        )
        assumed = (Assumption(code="rare_spectrum"),) if self._spectra and self._spectra[1] else ()
        return [
            replace(
                own,
                provenance=replace(
                    own.provenance,
                    findings=(*self._findings, *own.provenance.findings),
                    assumptions=(*own.provenance.assumptions, *assumed),
                ),
            )
            for own in buildings
        ]

    @contextmanager
    def naming_the_model(self) -> Iterator[None]:
        """The core refuses a building without knowing its file."""
        try:
            yield
        except InputError as error:
            raise InputError(
                f"{self.path.name}: {error}\nCheck the model there, and any settings that apply to it."
            ) from None
