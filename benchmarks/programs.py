"""Whole programs, each in a fresh process, and what this package adds to Sage's start."""

import resource
import subprocess
import sys
from argparse import Namespace
from statistics import geometric_mean, median

from sage.version import version

from . import sage_programs
from .measuring import Table

_START = """
import runpy, time
runpy.run_path({!r})
before = time.process_time()
import sage_ffembed
sage_ffembed.accelerate()
print(before, time.process_time() - before)
"""


def _run(*arguments: str) -> tuple[float, str]:
    """The processor time of a whole process, and what it printed."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.check_output([sys.executable, *arguments], text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return sum(after[:2]) - sum(before[:2]), output


def _compare(name: str, rounds: int) -> list[float]:
    """The best of some rounds, taken in turns."""
    runs = [
        [_run(sage_programs.__file__, name, *option) for option in ((), ("accelerated",))]
        for _ in range(rounds)
    ]
    if len({digest for pair in runs for _, digest in pair}) > 1:
        raise ArithmeticError(f"acceleration changed the results of {name}")
    return [min(seconds for seconds, _ in side) for side in zip(*runs)]


def main(options: Namespace) -> None:
    """Whole programs in plain Sage, with the start of Sage and of this package counted."""
    script = _START.format(sage_programs.__file__)
    starts = [list(map(float, _run("-c", script)[1].split())) for _ in range(5)]
    sages, ours = map(median, zip(*starts))
    print(f"Sage {version} starts in {sages:.2f} s, and accelerate() adds {ours / sages:.1%}")
    table = Table(program=18, Sage=8, accelerated=11, ratio=6)
    # It takes many rounds to tell a loss of a few percent from the machine's drift.
    for group, rounds in (sage_programs.GAINING, 1), (sage_programs.LEVEL, 9):
        ratios = []
        for name in list(group)[:: 4 if options.quick else 1]:
            plain, fast = _compare(name, rounds)
            ratios.append(plain / fast)
            table.row(name, f"{plain:.1f} s", f"{fast:.1f} s", f"{ratios[-1]:.2f}")
        print(f"geometric mean {geometric_mean(ratios):.2f}, least {min(ratios):.2f}")
