"""Starting, asking and stopping the child processes of `mesh_worker.py`. Each is kept for the next file."""

import atexit
import os
import pickle
import re
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

COMMAND = (sys.executable, "-P", "-m", "taishin.ifc_mapping.elements.mesh_worker")
PATIENCE = 120.0
"""Seconds without a reply, after which the library has hung."""

_PYTHON_EXITS = (0, 1, 2)
"""With one of these, Python ended the process by itself. A crash gives a signal or a system's own code."""
_KILLED = -9
_ERROR = re.compile(r"[\w.]*(Error|Exception)\b")
_LINES_KEPT = 40
_LONGEST_CAUSE = 300
_LAST_BREATH = 5.0
"""Seconds for a worker that has stopped answering to finish exiting."""


class WorkerLostError(Exception):
    pass


class Worker:
    def __init__(self) -> None:
        self.owner = os.getpid()
        paths = os.pathsep.join(filter(None, sys.path))
        self._process = subprocess.Popen(
            COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": paths},
        )
        self._last_words: deque[bytes] = deque(maxlen=_LINES_KEPT)
        self._overhearing = threading.Thread(target=self._overhear, daemon=True)
        self._overhearing.start()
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
                if reply is WorkerLostError:
                    raise WorkerLostError
                yield reply
        except (OSError, Empty):
            raise WorkerLostError from None

    def post_mortem(self) -> str | None:
        """Stop a worker that was lost. Gives the cause, unless it crashed or hung, as the library does."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_LAST_BREATH)
        status = self._process.poll()
        self.stop()
        self._overhearing.join(_LAST_BREATH)
        if status == _KILLED:
            return "it was killed, as happens when memory runs out"
        if status not in _PYTHON_EXITS:
            return None
        lines = [line for own in self._last_words if (line := own.decode(errors="replace").strip())]
        errors = [line for line in lines if _ERROR.match(line)] or lines
        return errors[-1][:_LONGEST_CAUSE].rstrip(".") if errors else f"it exited with status {status}"

    def stop(self) -> None:
        if self.owner == os.getpid():
            self._process.kill()
            self._process.wait()
            with suppress(OSError):
                assert self._process.stdin is not None
                self._process.stdin.close()

    def _overhear(self) -> None:
        assert self._process.stderr is not None
        with self._process.stderr as stream, suppress(OSError):
            for line in stream:
                self._last_words.append(line)

    def _listen(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as stream, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self._replies.put(pickle.load(stream))
        self._replies.put(WorkerLostError)


_idle: SimpleQueue[Worker] = SimpleQueue()


def take_worker() -> Worker:
    """One that is idle, or else a new one. Raises `OSError` if none can be started."""
    with suppress(Empty):
        while True:
            if (worker := _idle.get_nowait()).is_usable:
                return worker
    return Worker()


def keep_worker(worker: Worker) -> None:
    _idle.put(worker)


def start_early() -> None:
    """A worker loads its libraries while the caller loads its own. A failure shows when it is needed."""
    with suppress(OSError):
        keep_worker(take_worker())


@atexit.register
def stop_workers() -> None:
    while not _idle.empty():
        _idle.get().stop()
