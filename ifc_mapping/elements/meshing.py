"""Placed meshes of chosen elements, in mm, in the file's world coordinates.

The geometry library can crash or hang on a bad shape, so it runs in a child process, which is kept for the
next file.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, Self

import ifcopenshell

from taishin.ifc_mapping.elements.units import declared_length
from taishin.ifc_mapping.geometry.solid import Solid
from taishin.ifc_mapping.refusal import Refusal

COMMAND = (sys.executable, "-P", "-m", "taishin.ifc_mapping.elements.mesh_worker")
PATIENCE = 120.0
"""Seconds without a reply, after which the library has hung."""
MOST_CRASHES = 8


class _WorkerLostError(Exception):
    pass


class _Worker:
    def __init__(self) -> None:
        self.owner = os.getpid()
        paths = os.pathsep.join(filter(None, sys.path))
        self._process = subprocess.Popen(
            COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": paths},
        )
        self._replies: SimpleQueue[Any] = SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def is_usable(self) -> bool:
        return self.owner == os.getpid() and self._process.poll() is None

    def ask(self, request: str | list[int]) -> Iterator[Any]:
        assert self._process.stdin is not None
        try:
            pickle.dump(request, self._process.stdin)
            self._process.stdin.flush()
            while (reply := self._replies.get(timeout=PATIENCE)) is not None:
                if reply is _WorkerLostError:
                    raise _WorkerLostError
                yield reply
        except (OSError, Empty):
            raise _WorkerLostError from None

    def stop(self) -> None:
        if self.owner == os.getpid():
            self._process.kill()
            self._process.wait()
            with suppress(OSError):
                assert self._process.stdin is not None
                self._process.stdin.close()

    def _listen(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as stream, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self._replies.put(pickle.load(stream))
        self._replies.put(_WorkerLostError)


_idle: SimpleQueue[_Worker] = SimpleQueue()


@atexit.register
def stop_workers() -> None:
    while not _idle.empty():
        _idle.get().stop()


class Mesher:
    """Meshes the elements of one file, within a `with` block."""

    def __init__(self, file: ifcopenshell.file, mm_per_unit: float) -> None:
        self._file = file
        # The library gives metres, and takes a file without a unit to be in metres.
        self._scale = 1000 * mm_per_unit / (declared_length(file) or 1000)
        self._worker: _Worker | None = None
        self.crashed: list[int] = []
        """The elements on which the library crashed or hung."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, trace: object) -> None:
        if self._worker is not None:
            with suppress(_WorkerLostError):
                if error is None:
                    list(self._worker.ask(""))
                    _idle.put(self._worker)
                    return
            self._worker.stop()

    def __call__(self, ids: Sequence[int]) -> dict[int, Solid]:
        """By record number. An element that cannot be meshed is absent."""
        solids: dict[int, Solid] = {}
        if ids and not self._survives(list(ids), solids):
            for key in [key for key in ids if key not in solids]:
                if not self._survives([key], solids):
                    self.crashed.append(key)
                if len(self.crashed) >= MOST_CRASHES:
                    listed = ", ".join(f"#{own}" for own in self.crashed)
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
        except _WorkerLostError:
            worker.stop()
            self._worker = None
        return self._worker is not None

    def _start(self) -> _Worker:
        with suppress(Empty):
            while self._worker is None:
                self._worker = own if (own := _idle.get_nowait()).is_usable else None
        self._worker = self._worker or _Worker()
        try:
            list(self._worker.ask(self._file.to_string()))
        except _WorkerLostError:
            raise Refusal(
                "crashes the geometry library as it is opened, or that library cannot be started.",
                "Check that there is memory free, and export the model again.",
            ) from None
        return self._worker
