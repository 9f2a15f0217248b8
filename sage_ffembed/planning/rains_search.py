"""The search for the prime l of Pinch's and Rains' algorithms."""

from __future__ import annotations

from collections.abc import Iterator
from math import gcd

from ..basics.integers import is_prime, prime_divisors


def primes_above(r: int, bound: int) -> Iterator[int]:
    """The primes u r + 1 with u at most `bound` and prime to r."""
    return (u * r + 1 for u in range(1, bound + 1) if gcd(u, r) == 1 and is_prime(u * r + 1))


def gaussian_primes(q: int, r: int, bound: int) -> Iterator[tuple[int, int]]:
    """The pairs (l, s) where q has order r s modulo l, from `primes_above`.

    Then s is prime to r, so the auxiliary field comes from a polynomial over F_p, and the
    period over the subgroup of index r is normal of degree r.
    """
    if q == 2 and r % 8 == 0:
        return  # 2 is a square modulo every such l
    for l in primes_above(r, bound):
        if q % l and all(pow(q, (l - 1) // v, l) != 1 for v in prime_divisors(r)):
            yield l, _order_dividing(pow(q, r, l), (l - 1) // r, l)


def _order_dividing(a: int, multiple: int, modulus: int) -> int:
    for prime in prime_divisors(multiple):
        while multiple % prime == 0 and pow(a, multiple // prime, modulus) == 1:
            multiple //= prime
    return multiple


def pinch_modulus(p: int, r: int, bound: int) -> int | None:
    """A prime power l, at most bound * r + 1, modulo which p has the prime-power order r."""
    (v,) = prime_divisors(r)
    powers = (r * v**e for e in range(1, bound.bit_length()) if v**e <= bound)
    primes = (l for l in range(r + 1, bound * r + 2, r) if pow(p, r, l) == 1 and is_prime(l))
    return next(
        (l for group in (powers, primes) for l in group if pow(p, r, l) == 1 != pow(p, r // v, l)),
        None,
    )
