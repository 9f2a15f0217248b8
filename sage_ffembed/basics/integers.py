"""Number theory on small integers, such as degrees.

It avoids PARI, which Sage would call, because that runs in the main thread only.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import gcd, prod

import gmpy2


def is_prime(n: int) -> bool:
    """GMP's test, which is exact below 2^64."""
    return bool(gmpy2.is_prime(n))


@lru_cache(maxsize=1024)
def factor(n: int) -> tuple[tuple[int, int], ...]:
    """The pairs (prime, exponent) of n, by trial division."""
    factors, prime = [], 2
    while prime * prime <= n:
        if n % prime == 0:
            exponent = valuation(n, prime)
            factors.append((prime, exponent))
            n //= prime**exponent
        prime += 1 if prime == 2 else 2
    return (*factors, (n, 1)) if n > 1 else tuple(factors)


def prime_divisors(n: int) -> list[int]:
    return [prime for prime, _ in factor(n)]


def prime_powers(n: int) -> list[int]:
    return [prime**exponent for prime, exponent in factor(n)]


def divisors(n: int) -> list[int]:
    found = [1]
    for prime, exponent in factor(n):
        found = [d * prime**e for d in found for e in range(exponent + 1)]
    return sorted(found)


def valuation(n: int, prime: int) -> int:
    return int(gmpy2.remove(int(n), int(prime))[1])


def totient(n: int) -> int:
    return prod((prime - 1) * prime ** (exponent - 1) for prime, exponent in factor(n))


def multiplicative_order(a: int, n: int) -> int:
    """The order of a modulo n, for a prime to n."""
    a, order = a % n, totient(n)
    for prime, _ in factor(order):
        while order % prime == 0 and pow(a, order // prime, n) == 1:
            order //= prime
    return order


def primitive_root(prime: int) -> int:
    return next(g for g in range(1, prime) if multiplicative_order(g, prime) == prime - 1)


def merge_congruences(first: tuple[int, int], second: tuple[int, int]) -> tuple[int, int] | None:
    """The pair (residue, modulus) that means both, or None if they conflict."""
    (a, m), (b, n) = first, second
    common = gcd(m, n)
    if (b - a) % common:
        return None
    steps = (b - a) // common * pow(m // common, -1, n // common)
    return (a + m * steps) % (m * n // common), m * n // common


def digits(number: int, base: int, count: int) -> list[int]:
    """The lowest first. Halving keeps long numbers from costing a long division for each digit."""
    if count <= 16:
        return [number // base**i % base for i in range(count)]
    high, low = divmod(number, base ** (count // 2))
    return digits(low, base, count // 2) + digits(high, base, count - count // 2)


def from_digits(values: Sequence[int], base: int) -> int:
    if len(values) <= 16:
        return sum(value * base**i for i, value in enumerate(values))
    half = len(values) // 2
    return from_digits(values[:half], base) + from_digits(values[half:], base) * base**half
