"""Growth from degree 2,000 to degree 20,000."""

from argparse import Namespace
from math import log

from sage_ffembed import plan
from sage_ffembed.arithmetic.resources import format_size

from .embedding import time_ours
from .measuring import Table, in_child
from .shapes import P20, field_pair

#: Degrees near 2,000 and near 20,000.
_DEGREES = {"smooth": (2000, 20000), "squarefree": (2145, 19635), "prime": (2027, 20011)}


def main(options: Namespace) -> None:
    """Time and memory at degree 20,000, and the exponent of growth from degree 2,000."""
    table = Table(p=8, kind=10, n=6, time=9, peak_memory=11, estimate=19, exponent=8, plan=0)
    for p in (P20, 2):
        for kind, (small, large) in _DEGREES.items():
            first = None
            for n in (small,) if options.quick else (small, large):
                # A child stores the moduli, so that making them adds nothing to the peak memory.
                in_child(lambda _, shape=(p, n, n): field_pair(shape, options.seed), 3600)
                timing, chosen = (
                    time_ours([field_pair((p, n, n), options.seed)], 3600),
                    plan(p, n, n),
                )
                exponent = (
                    f"{log(timing.seconds / first.seconds) / log(n / small):.2f}" if first else ""
                )
                methods = dict.fromkeys(
                    step.parameters.get("variant", step.algorithm) for step in chosen
                )
                estimate = f"{chosen.seconds:.2g} s, {format_size(chosen.memory)}"
                table.row(
                    p,
                    kind,
                    n,
                    timing,
                    format_size(timing.peak_memory),
                    estimate,
                    exponent,
                    ", ".join(methods),
                )
                first = timing
