"""What `verbose=True` prints."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from time import perf_counter

from .plan import format_time

_HEARTBEAT_SECONDS = 5.0


def stage(verbose: bool, label: str, estimate: float = 0) -> AbstractContextManager[None]:
    return _reported(label, estimate) if verbose else nullcontext()


@contextmanager
def _reported(label: str, estimate: float) -> Iterator[None]:
    """Print the stage's time when it ends, and a line every few seconds until then."""
    start, done = perf_counter(), threading.Event()
    expected = f" of about {format_time(estimate)}" if estimate else ""

    def heartbeat() -> None:
        while not done.wait(_HEARTBEAT_SECONDS):
            print(f"{label}: {format_time(perf_counter() - start)}{expected} so far", flush=True)

    try:
        threading.Thread(target=heartbeat, daemon=True).start()
        yield
    finally:
        done.set()
    print(f"{label}: {format_time(perf_counter() - start)}", flush=True)
