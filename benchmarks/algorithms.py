"""The algorithms against each other, and the planner against the best of them."""

from argparse import Namespace
from collections.abc import Iterator
from functools import partial
from typing import Any

from sage.rings.integer import Integer

from sage_ffembed import Plan, plan
from sage_ffembed.backends.allombert import VARIANTS
from sage_ffembed.basics.integers import multiplicative_order
from sage_ffembed.planning.algorithms import ALGORITHMS

from . import plots
from .embedding import time_ours
from .measuring import Table, Timing, median_round, ratio, time_fresh
from .shapes import Shape, chosen, field_pair, fresh_pairs, name_of

#: The options that select each variant or algorithm, with fallbacks for the factors that it
#: cannot treat.
METHODS: dict[str, dict[str, Any]] = {variant: {"variant": variant} for variant in VARIANTS}
METHODS |= {
    name: {"algorithm": [name, "artin_schreier", "allombert"]}
    for name in ALGORITHMS
    if name != "allombert"
}


def runnable(shape: Shape, limit: float) -> Iterator[tuple[str, dict[str, Any], Plan]]:
    """Yield the name, the options and the plan of each method that applies to some factor.

    A method is left out if its estimate is three times `limit` seconds or more.
    """
    for name, options in METHODS.items():
        if name == "rains_elliptic" and shape[0] >> 64:
            continue  # Counting points alone would take longer than the limit.
        try:
            expected = plan(*shape, **options)
        except MemoryError:
            continue
        if expected.seconds < 3 * limit and any(
            name in (s.algorithm, s.parameters.get("variant")) for s in expected
        ):
            yield name, options, expected


def planner(options: Namespace) -> None:
    """The automatic choice beside the best named algorithm, and the cost of planning."""
    table = Table(p=9, m=4, n=4, automatic=9, best_named=10, by=23, ratio=5, planning=8)
    worst = share = 0.0
    for _, shape in chosen(options):
        pairs = fresh_pairs(shape, options.seed)
        automatic = time_ours(pairs)
        if automatic.seconds < 0.01:
            continue
        limit = 2 * automatic.seconds + 0.1
        named = sorted(
            (time_ours(pairs, limit, **how).seconds, name)
            for name, how, _ in runnable(shape, limit)
        )
        # The two fastest meet the automatic choice in turn, since the machine's speed drifts.
        runs = {name: partial(time_ours, pairs, limit, **METHODS[name]) for _, name in named[:2]}
        rounds = ((*median_round(partial(time_ours, pairs), runs[name]), name) for name in runs)
        automatic, best, name = max(rounds, key=lambda at: at[0].seconds / at[1].seconds)
        planning = (
            time_fresh([partial(plan, *shape)] * 9, 10, partial(plan, 103, 60, 60)).seconds
            / automatic.seconds
        )
        worst, share = max(worst, automatic.seconds / best.seconds), max(share, planning)
        table.row(
            name_of(shape[0]),
            *shape[1:],
            automatic,
            best,
            name,
            ratio(automatic, best),
            f"{planning:.1%}",
        )
    print(f"worst ratio {worst:.2f}; largest share of planning {share:.1%}")


def _prime_with_order(r: int, s: int) -> int:
    """Return the first prime above 2^19 that has order s modulo r."""
    return next(
        p
        for p in range(2**19 + 1, 2**21, 2)
        if p % r and multiplicative_order(p, r) == s and Integer(p).is_prime()
    )


def main(options: Namespace) -> None:
    """Every algorithm's time against the prime degree r, for three orders s of p modulo r."""
    degrees, limit = (
        ([13, 37, 61], 0.5) if options.quick else ([13, 37, 61, 109, 229, 421, 829, 1621, 3217], 2)
    )
    curves: dict[str, dict[str, list[tuple[int, float]]]] = {}
    table = Table(s=10, r=5, p=7, fastest_first=0)
    for label, order in {"1": lambda r: 1, "12": lambda r: 12, "r - 1": lambda r: r - 1}.items():
        for r in degrees:
            shape = _prime_with_order(r, order(r)), r, r
            pairs = [field_pair(shape, (options.seed, i)) for i in range(3)]
            timings: dict[str, Timing] = {
                name: time_ours(pairs, limit, **how) for name, how, _ in runnable(shape, limit)
            }
            finished = sorted(
                (t.seconds, name) for name, t in timings.items() if t.seconds and not t.timed_out
            )
            for seconds, name in finished:
                curves.setdefault(label, {}).setdefault(name, []).append((r, seconds))
            table.row(
                label, r, shape[0], ", ".join(f"{name} {timings[name]}" for _, name in finished[:4])
            )
    if options.plots:
        plots.algorithms(curves, VARIANTS, options.plots)
