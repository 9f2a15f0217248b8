"""What the powers of Frobenius cost, in products by a fixed factor. The planner reads these too."""

from __future__ import annotations

from math import isqrt

from ..arithmetic.composition.table_sizes import most_steps, step_memory, table_products


def tables_kept(p: int, degree: int) -> int:
    """A doubling needs two. A third helps the next one, unless memory is short."""
    return 3 if most_steps(p, degree) > 4 * isqrt(degree) else 2


def frobenius_products(p: int) -> float:
    """The cost of a p-th power, in products by a fixed factor."""
    if p == 2:
        return 0.55
    if p <= 5:
        return 1.15 * (p - 1)  # the kernel spreads the coefficients, and reduces
    return 1.6 * (p.bit_length() - 1) + 1.9 * min(p.bit_count() - 1, p.bit_length() // 5 + 4)


def table_overhead(p: int, degree: int) -> float:
    """What the calls from Python cost to set up a table, in products by a fixed factor."""
    return 120000 / (320 + degree if p == 2 else 400 + degree * (16 + p.bit_length()))


def prefers_powers(products: float, count: float, degree: int, overhead: float) -> bool:
    """Whether `count` powers of so many products each cost less than as many compositions."""
    return (products + overhead / 25) * count <= table_products(count, degree) + overhead


def baby_steps(p: int, count: int, degree: int) -> int:
    """How many of `count` conjugates are found one by one, before the rest follow in batches.

    Batches pay once a table of powers is too large for the cache.
    """
    # 1.3x at 1048573^503.
    return isqrt(count) + 1 if p > 2 and count * degree * step_memory(p) > 10**6 else count
