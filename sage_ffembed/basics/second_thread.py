"""Working on two fields at once."""

from __future__ import annotations

import _thread
import ctypes
import gc
from collections.abc import Callable
from functools import cache
from importlib import import_module
from itertools import product
from typing import Any, TypeVar

from .. import kernel
from .pari_bridge import in_main_thread
from .resources import limits

_Result = TypeVar("_Result")


class _Abandoned(BaseException):
    """Unwinds a worker whose result is no longer wanted."""


@cache
def _blas_threads() -> tuple[Callable[[], int], Callable[[int], object]]:
    """Reading and setting the thread count of NumPy's OpenBLAS; for another BLAS, no-ops."""
    library = ctypes.CDLL(import_module("numpy.linalg._umath_linalg").__file__)
    for prefix, suffix in product(("scipy_openblas", "openblas"), ("64_", "")):
        get, set_ = (f"{prefix}_{verb}_num_threads{suffix}" for verb in ("get", "set"))
        if hasattr(library, get):
            return getattr(library, get), getattr(library, set_)
    return lambda: 1, lambda count: None


def with_one_blas_thread(work: Callable[[], _Result]) -> _Result:
    """OpenBLAS's threads spin long after each product, on the core that our second thread needs."""
    get_threads, set_threads = _blas_threads()
    before = get_threads()
    if before == 1 or not in_main_thread():
        return work()
    try:
        set_threads(1)
        return work()
    finally:
        set_threads(before)


def second_thread_is_available() -> bool:
    """A caller in another thread already shares the cores out."""
    return limits.threads > 1 and in_main_thread()


def in_parallel(
    first: Callable[[], _Result], second: Callable[[], _Result]
) -> tuple[_Result, _Result]:
    """Run `second` in a thread of its own, which must not touch Sage.

    Each call has a new thread, so there is no pool for `fork` to break. If `first` fails or is
    interrupted, the thread stops at its next checkpoint.
    """
    outcome: dict[str, Any] = {}
    running = _thread.allocate_lock()

    def stop_if_abandoned() -> None:
        if "abandoned" in outcome:
            raise _Abandoned

    def work() -> None:
        try:
            kernel.watch(stop_if_abandoned)
            outcome["value"] = second()
        except BaseException as error:
            outcome["error"] = error
        finally:
            kernel.watch(None)
            outcome["finished"] = True
            running.release()

    collecting = gc.isenabled()
    running.acquire()
    try:
        # A collection in the worker could free PARI objects there, which corrupts PARI's heap.
        gc.disable()
        # `threading` takes locks in Python code, which an interrupt could leave held.
        _thread.start_new_thread(work, ())
        value = first()
        while not running.acquire(timeout=0.05):  # wakes for a signal that the worker received
            kernel.checkpoint()
        if "error" in outcome:
            raise outcome["error"]
        return value, outcome["value"]
    finally:
        try:
            outcome["abandoned"] = True
            if "finished" not in outcome:
                running.acquire(timeout=0.4)  # bounded: an interrupt may have come before the start
            outcome.pop("error", None)
        finally:
            if collecting:
                gc.enable()
