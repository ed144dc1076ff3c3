"""Compiling kernels with numba, and keeping them between runs."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

F = TypeVar("F", bound=Callable[..., Any])

# Sums may be reordered, which lets loops use vector instructions. NaN and infinity keep their meaning.
_FAST_MATH = {"reassoc", "contract", "arcp", "nsz"}


def kernel(function: F) -> F:
    """Compile a function of numbers and arrays. It counts no references, so it may not make arrays."""
    # numba drops a cached kernel when its own file changes, but not when a kernel that it calls does.
    function.__qualname__ += f"_{_digest_of_kernel_sources()}"
    options = {"cache": True, "nogil": True, "error_model": "numpy", "fastmath": _FAST_MATH, "_nrt": False}
    return cast(F, numba.njit(**options)(function))


@cache
def _digest_of_kernel_sources() -> str:
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    return hashlib.sha256(b"".join(text for text in sources if b"@kernel" in text)).hexdigest()[:8]


@contextmanager
def when_compiling(notify: Callable[[], None]) -> Iterator[None]:
    """Call `notify`, once, if a kernel has to be compiled within the block."""
    once = cache(notify)

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, started: object) -> None:
            once()

        def on_end(self, ended: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield
