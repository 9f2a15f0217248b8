"""Number theory on small integers, such as degrees.

It is plain Python because PARI, which Sage would call, runs in the main thread only.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import gcd, prod

from gmpy2 import remove

_WITNESSES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)


def is_prime(n: int) -> bool:
    """The strong test to the first twelve prime bases, which is exact below 2^78."""
    if n < 41 * 41 or gcd(n, 7420738134810) > 1:  # the product of the witnesses
        return n in _WITNESSES or (n > 1 and gcd(n, 7420738134810) == 1)
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    for base in _WITNESSES[:2] if n < 1373653 else _WITNESSES:
        x = pow(base, n >> twos, n)
        if x != 1 and all(pow(x, 1 << i, n) != n - 1 for i in range(twos)):
            return False
    return True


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
    return int(remove(int(n), int(prime))[1])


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
