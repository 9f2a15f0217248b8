"""Working on two fields at once."""

from __future__ import annotations

import _thread
import gc
from collections.abc import Callable
from typing import Any, TypeVar

from .kernel import _kernel
from .pari_bridge import in_main_thread
from .resources import limits

_Result = TypeVar("_Result")


class _Abandoned(BaseException):
    """Unwinds a worker whose result is no longer wanted."""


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
            _kernel.watch(stop_if_abandoned)
            outcome["value"] = second()
        except BaseException as error:
            outcome["error"] = error
        finally:
            _kernel.watch(None)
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
            _kernel.checkpoint()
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
