"""The costs of the powers of Frobenius, which the computation and the planner share.

The unit of cost is one product in the field by a fixed, prepared factor.
"""

from __future__ import annotations

from math import isqrt

from ..arithmetic.composition.table_sizes import most_steps, step_memory, table_products


def tables_kept(p: int, degree: int) -> int:
    """Return how many tables of powers a field keeps for its Frobenius.

    A step of `by_doubling` needs two. A third helps the next step, unless memory is short.
    """
    return 2 if most_steps(p, degree) < 4 * isqrt(degree) else 3


def frobenius_products(p: int) -> float:
    """Return the cost of raising one element to the power p."""
    if p == 2:
        return 0.55
    if p <= 5:
        return 1.15 * (p - 1)  # The kernel substitutes X^p for X, and reduces.
    return 1.6 * (p.bit_length() - 1) + 1.9 * min(p.bit_count() - 1, p.bit_length() // 5 + 4)


def table_overhead(p: int, degree: int) -> float:
    """Return the cost of the calls from Python that set up one table of powers."""
    return 120000 / (320 + degree if p == 2 else 400 + degree * (16 + p.bit_length()))


def prefers_powers(products: float, count: float, degree: int, overhead: float) -> bool:
    """Return whether `count` powers, costing `products` each, beat as many compositions."""
    return (products + overhead / 25) * count <= table_products(count, degree) + overhead


def baby_steps(p: int, count: int, degree: int) -> int:
    """Return how many of `count` conjugates to find one by one. The rest follow in batches.

    Batches are faster once a table of powers is too large for the processor's cache.
    """
    # Batches gain 1.3x at 1048573^503.
    return isqrt(count) + 1 if p > 2 and count * degree * step_memory(p) > 10**6 else count
