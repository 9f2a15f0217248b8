"""Discrete logarithms in cyclic groups of prime-power order."""

from __future__ import annotations

from math import isqrt

from ..arithmetic import Algebra, Array


def discrete_logarithm(algebra: Algebra, x: Array, base: Array, prime: int, exponent: int) -> int:
    """The logarithm of x to a base of order prime^exponent, by Pohlig and Hellman's method."""
    if exponent == 0:
        return 0
    if exponent == 1:
        return _in_prime_order(algebra, x, base, prime)
    power, low = algebra.power, exponent // 2
    low_order, high_order = prime**low, prime ** (exponent - low)
    digits = discrete_logarithm(algebra, power(x, high_order), power(base, high_order), prime, low)
    rest = algebra.mul(x, power(base, -digits % prime**exponent))
    high = discrete_logarithm(algebra, rest, power(base, low_order), prime, exponent - low)
    return digits + low_order * high


def _in_prime_order(algebra: Algebra, x: Array, base: Array, order: int) -> int:
    key, stride = algebra.ring.key, isqrt(order) + 1
    babies = {key(row): i for i, row in enumerate(algebra.powers(algebra.one(), base, stride))}
    for j, row in enumerate(algebra.powers(x, algebra.power(base, -stride % order), stride)):
        if key(row) in babies:
            return (babies[key(row)] + j * stride) % order
    raise ArithmeticError("the element is not a power of the base")
