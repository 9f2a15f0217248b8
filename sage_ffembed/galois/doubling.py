"""Sums and products of many conjugates, in a number of steps logarithmic in their count.

This is the recursion of von zur Gathen and Shoup, as in Proposition 2 of [BDDFS2019]_.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

from ..arithmetic import Algebra, Array
from ..arithmetic.composition.fixed_base import FixedBase

#: A function that takes a and e to the image of a under the e-th power of a fixed automorphism.
Shift = Callable[[Array, int], Array]


def by_doubling(
    start: Array, count: int, shift: Shift, join: Callable[[Array, Array, int, int], Array]
) -> Array:
    """Return S(count), where S(1) = start and S(i + j) = join(S(i), shift(S(j), i), i, j)."""
    value, length = start, 1
    for bit in bin(count)[3:]:
        value = join(value, shift(value, length), length, length)
        length *= 2
        if bit == "1":
            value = join(start, shift(value, 1), 1, length)
            length += 1
    return value


def last_radix(count: int) -> int:
    """Return the factor in the last step of a cheap addition chain to `count`.

    The result 1 means that the last step adds one. The total cost of u compositions with one table
    of powers grows as the square root of u, so factors of 3 to 5 are cheaper than doublings.
    """
    if count < 8:
        return count
    return 5 if count % 5 == 0 else 4 if count % 4 == 0 else 3 if count % 3 == 0 else 2 - count % 2


def radices(count: int) -> list[int]:
    """Return all the steps of the chain from 1 to `count`, each as `last_radix` gives it."""
    steps = []
    while count > 1:
        steps.append(radix := last_radix(count))
        count = count // radix if radix > 1 else count - 1
    return steps[::-1]


def floor_power(
    algebra: Algebra, frobenius: Shift, a: Array, d: int, c: int, unit: int = 1
) -> Array:
    """Return a to the power floor(p^d / c), which is mu_d in Proposition 2 of [BDDFS2019]_.

    `frobenius(a, e)` must return a^(p^e). The recursion passes through mu_unit, so `unit` must
    divide d. It helps if sigma^unit is cheap.
    """
    p = algebra.ring.p
    first = algebra.power(a, p // c)
    if d == 1:
        return first
    powers_of_a = FixedBase(algebra, a, c, d.bit_length() + d.bit_count() - 2)
    # Each step of the chain that adds one needs a power of mu_1.
    increments = (unit if unit > 1 else d).bit_count() - 1 if p >= c else 0
    powers_of_first = FixedBase(algebra, first, c, increments + 1) if increments > 1 else None

    def join(left: Array, right: Array, i: int, j: int) -> Array:
        rest_i, rest_j = pow(p, i, c), pow(p, j, c)
        factors = powers_of_a.factors(rest_i * rest_j // c)
        if i == 1 and powers_of_first:
            factors += powers_of_first.factors(rest_j)
        elif p >= c or i >= c.bit_length() or p**i >= c:  # Otherwise `left` is 1.
            factors.append(algebra.power(left, rest_j))
        return reduce(algebra.mul, factors, right)

    return by_doubling(
        by_doubling(first, unit, frobenius, join),
        d // unit,
        lambda x, i: frobenius(x, i * unit),
        lambda left, right, i, j: join(left, right, i * unit, j * unit),
    )


def galois_power(algebra: Algebra, frobenius: Shift, a: Array, exponent: int) -> Array:
    """Return a^exponent, where `frobenius(a, e)` must return a^(p^e).

    This is Horner's rule on the digits of the exponent, in a base that is a power of p.
    """
    p, digits = algebra.ring.p, []
    step = max(1, 16 // p.bit_length())
    while exponent:
        exponent, digit = divmod(exponent, p**step)
        digits.append(digit)
    powers, value = FixedBase(algebra, a, p**step, len(digits)), algebra.one()
    for digit in reversed(digits):
        value = reduce(algebra.mul, powers.factors(digit), frobenius(value, step))
    return value
