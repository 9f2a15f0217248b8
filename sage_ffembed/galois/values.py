"""The values of a residue t whose value at every root of the modulus lies in F_p.

They are kept as the roots of the minimal polynomial of t, which is called `values`. That polynomial
is split by the method of Cantor and Zassenhaus.
"""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

import numpy as np

from ..arithmetic import Array, PrimeRing
from ..arithmetic.composition.power_table import PowerTable
from ..kernel import FEW_ROOTS, few_roots
from .power_basis import recurrence
from .retry import attempts
from .square_roots import residue_root


def halve_values(ring: PrimeRing, values: Array, rng: Random) -> tuple[Array, Array]:
    """Return two proper factors whose product is `values`, the smaller first.

    p must be odd, and `values` a product of at least two distinct monic linear factors over F_p.
    """
    p = ring.p
    if len(values) == 3:  # One square root gains 8x at 254 bits.
        c, b, _ = ring.integers(values)
        negated = (b + residue_root(ring, (b * b - 4 * c) % p, rng)) * (p + 1) // 2 % p
        if negated * (b - negated) % p == c:  # Only invalid input fails this.
            return ring.array([negated, 1]), ring.array([(b - negated) % p, 1])
    quotient = ring.quotient(values)
    for _ in attempts("factor of the polynomial"):
        shifted = ring.resize(ring.array([rng.randrange(p), 1]), quotient.dimension)
        splitter = ring.sub(quotient.power(shifted, p // 2), quotient.one())
        part = ring.gcd(values, splitter)
        if 1 < len(part) < len(values):
            break
    rest = ring.floor_divide(values, part)
    return (part, rest) if len(part) <= len(rest) else (rest, part)


def linear_factors(ring: PrimeRing, values: Array, rng: Random) -> Iterator[Array]:
    """Yield the factors of `values`, a product of distinct monic linear factors, for odd p."""
    pending = [values]
    while pending:
        if len(values := pending.pop()) == 2:
            yield values
        # The kernel's search gains 2.6x on 200 roots.
        elif len(values) <= FEW_ROOTS + 1 and ring.dtype == np.uint64:
            negated = ring.neg(few_roots(ring, values, rng.getrandbits(64)))
            yield from np.stack([negated, np.ones_like(negated)], axis=1)
        else:
            pending += halve_values(ring, values, rng)[::-1]


def values_of(table: PowerTable, count: int, rng: Random) -> Array:
    """Return the minimal polynomial of the table's element, or with bad luck a divisor of it.

    `count` is a bound on the number of its distinct values.
    """
    ring, bound = table.algebra.ring, min(count, table.algebra.ring.p)
    return recurrence(ring, table.project(table.algebra.random(rng), 2 * bound))
