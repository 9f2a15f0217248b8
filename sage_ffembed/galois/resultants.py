"""Resultants in which one polynomial has low degree."""

from __future__ import annotations

from collections.abc import Callable
from random import Random

from gmpy2 import jacobi

from ..arithmetic import Array, PrimeRing, Quotient

#: An element with so few terms has a norm that is a cheap resultant.
_SHORT_TERMS = 8


def _trimmed(f: list[int]) -> list[int]:
    while f and not f[-1]:
        f = f[:-1]
    return f


def _resultant(f: list[int], g: list[int], p: int) -> int:
    """Return the product of the values of g at the roots of the monic f, by Euclid's algorithm."""
    norm = 1
    while len(f) > 1:
        if not (g := _trimmed(g)):
            return 0
        m, n, inverse = len(f) - 1, len(g) - 1, pow(g[-1], -1, p)
        norm = norm * (-1) ** (m * n) * pow(g[-1], m, p) % p
        f, g = [c * inverse % p for c in g], f
        while len(g) > n:
            top, start = g[-1], len(g) - 1 - n
            g = g[:start] + [(a - top * b) % p for a, b in zip(g[start:-1], f)]
    return norm


def product_at_roots(
    ring: PrimeRing, g: Array, n: int, reduce_f: Callable[[Quotient], Array]
) -> int:
    """Return the product of the values of g at the roots of a monic f of degree n.

    g must have low degree and no leading zeros. f is given by `reduce_f`, which takes a quotient of
    low degree and returns the class of f in it.
    """
    norm = ring.residue_power(ring.entry(g, -1), n) if len(g) else 0
    if len(g) > 1:
        short = ring.quotient(ring.monic(g))
        rest = _resultant(ring.integers(short.modulus), ring.integers(reduce_f(short)), ring.p)
        norm *= (-1) ** (n * short.dimension) * rest
    return norm % ring.p


def norm_of_short(field: Quotient, a: Array) -> int:
    """Return the norm to F_p of an element of low degree, in one pass over the modulus."""
    ring, f = field.ring, field.modulus
    return product_at_roots(ring, ring.trim(a), field.dimension, lambda short: short.reduce(f))


def random_short(field: Quotient, rng: Random) -> Array:
    """Return a random element of low degree."""
    n = field.dimension
    return field.ring.resize(field.ring.random(rng, min(n, _SHORT_TERMS)), n)


def character_of_short(field: Quotient, a: Array) -> int:
    """Return the quadratic character, 1, -1 or 0, of an element of low degree, for an odd p."""
    return int(jacobi(norm_of_short(field, a), field.ring.p))
