"""Timing in a child process, and printing tables."""

import gc
import os
import pickle
import resource
import select
import signal
import sys
from collections.abc import Callable, Iterable, Sequence
from statistics import geometric_mean, median
from time import perf_counter
from typing import Any, NamedTuple

from sage_ffembed.arithmetic import ring_of
from sage_ffembed.backends.allombert.jacobi import find_relation
from sage_ffembed.basics import integers
from sage_ffembed.compatibility import defaults
from sage_ffembed.planning.plan import format_time


class Timing(NamedTuple):
    """One measured time. If the call `timed_out`, the seconds are its limit."""

    seconds: float | None  # None after a crash
    timed_out: bool = False
    peak_memory: int = 0  # of the whole process

    def __str__(self) -> str:
        return "crash" if self.seconds is None else ">" * self.timed_out + format_time(self.seconds)


def in_child(work: Callable[[Callable[[Any], None]], None], limit: float) -> tuple[list[Any], bool]:
    """What `work` reports from a forked child, and whether it fell silent for `limit` seconds."""
    reading, writing = os.pipe()
    sys.stdout.flush()
    child = os.fork()
    if not child:
        try:
            work(lambda value: os.write(writing, pickle.dumps(value).ljust(512)))
        except BaseException as error:
            print(f"    [{type(error).__name__}: {str(error)[:100]}]", file=sys.stderr, flush=True)
        finally:
            os._exit(0)
    os.close(writing)
    reports = []
    try:
        while ready := select.select([reading], [], [], limit if reports else None)[0]:
            if not (message := os.read(reading, 512)):
                break
            reports.append(pickle.loads(message))
    finally:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        os.close(reading)
    return reports, not ready


def forget() -> None:
    """Drop all that the package remembers about a characteristic, a degree or a pair of fields."""
    defaults.forget()
    ring_of.cache_clear()
    integers.factor.cache_clear()
    find_relation.cache_clear()


def time_fresh(
    calls: Sequence[Callable[[], Any]], limit: float, warm_up: Callable[[], Any] = int
) -> Timing:
    """The median time of calls that run once each in a child, until a second is spent."""

    def work(report: Callable[[Any], None]) -> None:
        warm_up()
        gc.disable()  # a collection of all Sage's objects would land on some call at random
        report(None)
        spent = 0.0
        for call in calls:
            forget()
            start = perf_counter()
            call()
            seconds = perf_counter() - start
            report((seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024))
            if (spent := spent + seconds) > 1:
                break

    reports, timed_out = in_child(work, limit)
    if len(reports) < 2:
        return Timing(limit, True) if timed_out else Timing(None)
    return Timing(median(seconds for seconds, _ in reports[1:]), False, reports[-1][1])


def time_warm(call: Callable[[], Any], seconds: float = 0.3) -> float:
    """The median time of a call that is repeated for a while, and at least once."""
    times, end = [], perf_counter() + seconds
    while not times or (perf_counter() < end and len(times) < 5000):
        start = perf_counter()
        call()
        times.append(perf_counter() - start)
    return median(times)


def in_turns(*measurements: Callable[[], Timing], slow: float = 1) -> list[Timing]:
    """The best of three rounds, since a shared machine's speed drifts. Slow ones run once."""
    best = [measure() for measure in measurements]
    for _ in range(2 if all(timing.seconds and timing.seconds < slow for timing in best) else 0):
        best = [min(timing, measure()) for timing, measure in zip(best, measurements)]
    return best


def median_round(first: Callable[[], Timing], second: Callable[[], Timing]) -> list[Timing]:
    """Of seven rounds, the one with the median ratio, which the machine's drift hardly moves."""
    rounds = [[first(), second()] for _ in range(7)]
    return sorted(rounds, key=lambda pair: pair[1].seconds / pair[0].seconds)[3]


def ratio(peer: Timing, ours: Timing) -> str:
    """Return the peer's time over ours, as a cell of a table."""
    if peer.seconds is None or ours.seconds is None:
        return "-"
    value = peer.seconds / ours.seconds
    return ">" * peer.timed_out + f"{value:.{0 if value >= 10 else 2}f}"


def summary(label: str, ratios: Iterable[float]) -> None:
    """Print the geometric mean and the least of some ratios, if there are any."""
    if ratios := list(ratios):
        print(
            f"{label}: {len(ratios)} shapes, "
            f"geometric mean {geometric_mean(ratios):.2f}, least {min(ratios):.2f}"
        )


class Table:
    """Prints each row as it comes."""

    def __init__(self, **widths: int) -> None:
        self._widths = list(widths.values())
        self.row(*(title.replace("_", " ") for title in widths))

    def row(self, *cells: object) -> None:
        print(
            "  ".join(str(cell).ljust(width) for cell, width in zip(cells, self._widths)).rstrip(),
            flush=True,
        )
