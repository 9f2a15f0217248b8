"""Rains' algorithm: a Gaussian period has the same minimal polynomial in every field."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from random import Random

from ...arithmetic import Array, Ring
from ...arithmetic.fixed_base import FixedBase
from ...arithmetic.integers import prime_divisors, primitive_root
from ...galois.composita import Compositum, random_field
from ...galois.field import Field
from ...galois.retry import attempts
from ..protocol import FieldPair, Generators


def rains(pair: FieldPair, l: int, s: int) -> Generators:
    """p must have order r s modulo the prime l, with s and (l - 1)/(r s) prime to r."""
    ring, r = pair.k.ring, pair.k.degree
    auxiliary = random_field(ring, s, pair.rng)

    def period(field: Field, rng: Random) -> Array:
        algebra = Compositum(field, auxiliary)
        root, count = root_of_unity(algebra, l, rng), (l - 1) // (r * s)
        if count == 1:
            return algebra.trace_to_k(root)
        powers, multiplier = FixedBase(algebra, root, l, count), pow(primitive_root(l), r, l)
        terms = (powers.power(pow(multiplier, i, l)) for i in range(count))
        return algebra.trace_to_k(reduce(ring.add, terms))

    return pair.each(period)


def root_of_unity(algebra: Compositum, order: int, rng: Random) -> Array:
    """A primitive root of unity of a prime-power order, in a compositum that is a field."""
    ring, (prime,) = algebra.ring, prime_divisors(order)
    for _ in attempts(f"root of unity of order {order}"):
        root = algebra.floor_power(algebra.random(rng), algebra.dimension, order)
        if not ring.is_zero(root) and not ring.equal(
            algebra.power(root, order // prime), algebra.one()
        ):
            break
    return root


def period_sum(
    ring: Ring,
    multiple: Callable[[Array, int], Array],
    point: Array,
    l: int,
    r: int,
    count: int,
    value: Callable[[Array], Array] = lambda point: point,
) -> Array:
    """The sum of the values at `count` multiples of a point of order l.

    The multipliers are the first powers of a generator of the subgroup of index r modulo l.
    """
    multiplier, total = pow(primitive_root(l), r, l), value(point)
    for _ in range(count - 1):
        point = multiple(point, multiplier)
        total = ring.add(total, value(point))
    return total
