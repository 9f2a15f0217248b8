"""Trace-like expressions, in a number of steps logarithmic in their length."""

from __future__ import annotations

from collections.abc import Callable

from ..arithmetic import Algebra, Array

#: (a, e) -> the image of a under the e-th power of an automorphism
Shift = Callable[[Array, int], Array]


def fold(
    start: Array, count: int, shift: Shift, join: Callable[[Array, Array, int, int], Array]
) -> Array:
    """The value S(count), given S(1) and S(i + j) = join(S(i), shift(S(j), i), i, j)."""
    value, length = start, 1
    for bit in bin(count)[3:]:
        value = join(value, shift(value, length), length, length)
        length *= 2
        if bit == "1":
            value = join(start, shift(value, 1), 1, length)
            length += 1
    return value


def floor_power(algebra: Algebra, frobenius: Shift, a: Array, d: int, c: int) -> Array:
    """a to the power floor(p^d / c): the paper's mu_d."""
    p = algebra.ring.p

    def join(left: Array, right: Array, i: int, j: int) -> Array:
        rest_i, rest_j = pow(p, i, c), pow(p, j, c)
        left_exponent = (
            rest_j if p >= c or i >= c.bit_length() or p**i >= c else 0
        )  # else left is 1
        return algebra.mul(
            right, algebra.power_product(left, left_exponent, a, rest_i * rest_j // c)
        )

    return fold(algebra.power(a, p // c), d, frobenius, join)
