"""Timing the constructor of any checkout, in a process that imports it from there."""

import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from .measuring import Timing
from .shapes import Shape

_WORKER = """
import os, sys
sys.path.insert(0, os.getcwd())
import sage_ffembed
from benchmarks.embedding import fresh_pairs, time_ours
for line in sys.stdin:
    *shape, seed = map(int, line.split())
    print(time_ours(fresh_pairs(tuple(shape), seed)).seconds, flush=True)
"""


@contextmanager
def checkout(folder: str | Path) -> Iterator[Callable[[Shape, int], Timing]]:
    """The checkout's kernel must be built in place, for this Python."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(
        [sys.executable, "-c", _WORKER], cwd=folder, text=True, **pipes
    ) as worker:

        def measure(shape: Shape, seed: int) -> Timing:
            print(*shape, seed, file=worker.stdin, flush=True)
            if (answer := worker.stdout.readline().strip()) in ("", "None"):
                raise SystemExit(f"the checkout in {folder} failed on {shape}")
            return Timing(float(answer))

        yield measure
