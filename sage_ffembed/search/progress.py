"""What `verbose=True` prints."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from time import perf_counter

from ..kernel import watch
from ..planning.plan import format_time

_HEARTBEAT_SECONDS = 5.0


def stage(verbose: bool, label: str, estimate: float = 0) -> AbstractContextManager[None]:
    return _reported(label, estimate) if verbose else nullcontext()


@contextmanager
def _reported(label: str, estimate: float) -> Iterator[None]:
    """Print the stage's time when it ends, and a line every few seconds until then."""
    start = last_line = perf_counter()
    expected = f" of about {format_time(estimate)}" if estimate else ""

    def heartbeat() -> None:
        nonlocal last_line
        if perf_counter() - last_line > _HEARTBEAT_SECONDS:
            last_line = perf_counter()
            print(f"{label}: {format_time(last_line - start)}{expected} so far", flush=True)

    try:
        watch(heartbeat)
        yield
    finally:
        watch(None)
    print(f"{label}: {format_time(perf_counter() - start)}", flush=True)
