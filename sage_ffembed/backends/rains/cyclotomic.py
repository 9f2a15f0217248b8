"""Rains' algorithm, in which a Gaussian period has the same minimal polynomial in every field.

This is Algorithm 5, in Section 4.2 of [BDDFS2019]_. Beyond the paper, the terms of the period come
from one table of powers, and only one term of each orbit is computed before the trace.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import reduce
from itertools import pairwise
from random import Random

from ...arithmetic import Array, PrimeRing
from ...arithmetic.composition.fixed_base import FixedBase
from ...basics.integers import prime_divisors, primitive_root
from ...galois.composita import Compositum, random_field
from ...galois.field import FrobeniusField
from ...galois.frobenius import inflation
from ...galois.powers import floor_power_of_x
from ...galois.resultants import character_of_short, random_short
from ...galois.retry import attempts
from ..protocol import FieldPair, Generators

#: After so many short elements that are all squares, random elements take over.
_SHORT_ATTEMPTS = 20


def rains(pair: FieldPair, l: int, s: int) -> Generators:
    """Return matching generators of two fields of degree r: the Gaussian periods for the prime l.

    The order of p modulo l must be r s, with s and (l - 1)/(r s) prime to r. The l-th roots of
    unity then lie in an extension of each field of degree s, the auxiliary degree.
    """
    ring, r = pair.k.ring, pair.k.degree
    auxiliary, exponents = random_field(ring, s, pair.rng), _period_exponents(ring.p, l, r, s)

    def period(field: FrobeniusField, rng: Random) -> Array:
        algebra = Compositum(field, auxiliary)
        root = root_of_unity(algebra, l, rng)
        return algebra.trace_to_k(_sum_of_powers(algebra, root, exponents))

    return pair.each(period)


def _period_exponents(p: int, l: int, r: int, s: int) -> list[int]:
    """Return the least r-th power modulo l in each orbit under p^r. The trace adds the others."""
    generator, orbit = pow(primitive_root(l), r, l), [pow(p, r * j, l) for j in range(s)]
    firsts = (pow(generator, i, l) for i in range((l - 1) // (r * s)))
    return sorted(min(first * other % l for other in orbit) for first in firsts)


def _sum_of_powers(algebra: Compositum, a: Array, exponents: list[int]) -> Array:
    """Return the sum of these powers of a, by Horner's rule. The exponents must rise from 1."""
    gaps, total = [high - low for low, high in pairwise(exponents)], a
    if gaps:
        powers = FixedBase(algebra, a, max(gaps) + 1, len(gaps))
        for gap in reversed(gaps):
            total = algebra.ring.add(a, reduce(algebra.mul, powers.factors(gap), total))
    return total


def root_of_unity(algebra: Compositum, order: int, rng: Random) -> Array:
    """Return some primitive root of unity of this order, which must be a prime power.

    The algebra must be a field that has such roots.
    """
    ring, (prime,) = algebra.ring, prime_divisors(order)
    candidates = _candidate_roots(algebra, order, rng)
    for _ in attempts(f"root of unity of order {order}"):
        root = next(candidates)
        if not ring.is_zero(root) and not ring.equal(
            algebra.power(root, order // prime), algebra.one()
        ):
            break
    return root


def _candidate_roots(algebra: Compositum, order: int, rng: Random) -> Iterator[Array]:
    """Yield elements to the power (q - 1)/order without end, for q the size of the algebra.

    The cheapest come first. An even order needs a base that is no square, which a short element
    shows before its power is taken.
    """
    k, is_even = algebra.k, order % 2 == 0
    if algebra.degree == 1 and k.ring.p > 2:  # For p = 2, the calls cost more than they save.
        # Modulo g(X^d), X may have a small order.
        if inflation(k.modulus) == 1 and (not is_even or character_of_short(k, k.gen()) < 0):
            yield floor_power_of_x(algebra.field, order)  # This gains 1.5x at 254 bits and r = 211.
        for _ in range(_SHORT_ATTEMPTS if is_even else 0):
            if character_of_short(k, base := random_short(k, rng)) < 0:
                yield algebra.floor_power(base, algebra.dimension, order)
    while True:
        yield algebra.floor_power(algebra.random(rng), algebra.dimension, order)


def period_sum(
    ring: PrimeRing,
    multiple: Callable[[Array, int], Array],
    point: Array,
    l: int,
    r: int,
    count: int,
    value: Callable[[Array], Array] = lambda point: point,
) -> Array:
    """Return the sum of `value` at `count` multiples of a point of prime order l.

    The multipliers are the first powers of a generator of the subgroup of index r modulo l.
    `multiple(point, n)` must return the n-th multiple in the group of the point.
    """
    multiplier, total = pow(primitive_root(l), r, l), value(point)
    for _ in range(count - 1):
        point = multiple(point, multiplier)
        total = ring.add(total, value(point))
    return total
