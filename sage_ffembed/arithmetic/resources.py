"""The memory limit and the second thread."""

from __future__ import annotations

import _thread
import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from .kernel import _kernel

_First = TypeVar("_First")
_Second = TypeVar("_Second")

_UNITS = "KMGT"


def parse_size(text: str) -> int:
    """Bytes, from a text such as "500M" or "1.5 GiB"."""
    match = re.fullmatch(r"\s*(\d+(?:\.\d+)?)\s*(?:([KMGT])I?)?B?\s*", text.upper())
    if not match:
        raise ValueError(f"cannot read {text!r} as a size: write it like '500M' or '4 GiB'")
    return int(float(match[1]) * 1024 ** (_UNITS.index(match[2]) + 1 if match[2] else 0))


def format_size(size: float) -> str:
    exponent = min(max(1, (int(size).bit_length() - 1) // 10), len(_UNITS))
    value = size / 1024**exponent
    return f"{value:.{1 if value < 10 else 0}f} {_UNITS[exponent - 1]}iB"


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass
class Limits:
    memory: int = 4 << 30
    threads: int = min(2, _cores())

    @property
    def table_memory(self) -> int:
        """The share of one table of powers; a few are alive for each of the two fields."""
        return self.memory // 16

    def require(self, memory: float, job: str) -> None:
        if memory > self.memory:
            raise MemoryError(
                f"{job} needs an estimated {format_size(memory)}, and the memory limit is "
                f"{format_size(self.memory)}: raise it with configure(memory_limit=...)"
            )


limits = Limits()


def in_parallel(first: Callable[[], _First], second: Callable[[], _Second]) -> tuple[_First, _Second]:
    """Run `second` in a thread of its own, which must not touch Sage.

    Each call has a new thread, so there is no pool for `fork` to break. If `first` fails or is
    interrupted, the thread stops at its next call of the kernel.
    """
    outcome: dict[str, Any] = {}
    abandoned: list[bool] = []
    running = _thread.allocate_lock()

    def work() -> None:
        try:
            _kernel.stop_when(abandoned)
            outcome["value"] = second()
        except BaseException as error:
            outcome["error"] = error
        finally:
            running.release()
            _kernel.stop_when(None)

    running.acquire()
    try:
        # `threading` takes locks in Python code, which an interrupt could leave held.
        _thread.start_new_thread(work, ())
        value = first()
        while not running.acquire(timeout=0.05):  # wakes for a signal that the worker received
            pass
    finally:
        abandoned.append(True)
    if "error" in outcome:
        raise outcome.pop("error")
    return value, outcome["value"]
