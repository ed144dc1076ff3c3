"""Placed meshes of chosen elements, in mm, in the file's world coordinates.

The geometry library can crash or hang on a bad shape, so it runs in a child process.
"""

from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import Self

import ifcopenshell

from taishin.ifc_mapping.elements.mesh_process import Worker, WorkerLostError, keep_worker, take_worker
from taishin.ifc_mapping.elements.units import declared_length
from taishin.ifc_mapping.geometry.solid import Solid
from taishin.ifc_mapping.refusal import Refusal

MOST_CRASHES = 8


class Mesher:
    """Meshes the elements of one file, within a `with` block."""

    def __init__(self, file: ifcopenshell.file, mm_per_unit: float, without: Collection[int] = ()) -> None:
        """`without` are records to pass over, which nothing refers to."""
        self._file, self._without = file, {f"#{own}" for own in without}
        # The library gives metres, and takes a file without a unit to be in metres.
        self._scale = 1000 * mm_per_unit / (declared_length(file) or 1000)
        self._worker: Worker | None = None
        self._cause: str | None = None
        self.lost: dict[int, str | None] = {}
        """The elements that ended the process, each with the cause, or None if the library crashed or
        hung."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, trace: object) -> None:
        if self._worker is not None:
            with suppress(WorkerLostError):
                if error is None:
                    list(self._worker.ask(""))
                    keep_worker(self._worker)
                    return
            self._worker.stop()

    def __call__(self, ids: Sequence[int]) -> dict[int, Solid]:
        """By record number. An element that cannot be meshed is absent."""
        solids: dict[int, Solid] = {}
        if ids and not self._survives(list(ids), solids):
            for key in [key for key in ids if key not in solids]:
                if not self._survives([key], solids):
                    self.lost[key] = self._cause
                if len(self.lost) >= MOST_CRASHES:
                    if cause := next(filter(None, self.lost.values()), None):
                        raise _failure(cause)
                    listed = ", ".join(f"#{own}" for own in self.lost)
                    raise Refusal(
                        f"crashes the geometry library, at the elements {listed} and perhaps more.",
                        "Export it again with simpler shapes, such as tessellated ones.",
                    )
        return solids

    def _survives(self, ids: list[int], solids: dict[int, Solid]) -> bool:
        worker = self._worker or self._start()
        try:
            for key, triangles, shells in worker.ask(ids):
                solids[key] = Solid(self._scale * triangles, shells)
        except WorkerLostError:
            self._cause, self._worker = worker.post_mortem(), None
        return self._worker is not None

    def _text(self) -> str:
        text = str(self._file.to_string())
        if not self._without:
            return text
        return "\n".join(line for line in text.split("\n") if line.partition("=")[0] not in self._without)

    def _start(self) -> Worker:
        try:
            self._worker = take_worker()
        except OSError as error:
            raise _failure(f"it could not be started: {error}") from None
        try:
            list(self._worker.ask(self._text()))
        except WorkerLostError:
            cause, self._worker = self._worker.post_mortem(), None
            if cause:
                raise _failure(cause) from None
            raise Refusal(
                "crashes the geometry library as it is opened.",
                "Check that there is memory free, and export the model again.",
            ) from None
        return self._worker


def _failure(cause: str) -> Refusal:
    return Refusal(
        f"could not be read, because the process that builds its shapes failed: {cause}.",
        "The model may well be sound. Check that Taishin is fully installed, and that there is memory free.",
    )
