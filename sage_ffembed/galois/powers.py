"""Powers with exponents about as large as q, in which Frobenius does most of the work."""

from __future__ import annotations

from functools import reduce

import numpy as np

from ..arithmetic import Array, LinearMap
from ..arithmetic.composition.fixed_base import FixedBase
from ..arithmetic.composition.table_sizes import table_products
from . import doubling
from .field import FrobeniusField


def long_power(field: FrobeniusField, a: Array, exponent: int) -> Array:
    """Return a^exponent. For a large p and a long exponent, Frobenius replaces most squarings."""
    bits = field.p.bit_length()
    if bits < 40 or exponent.bit_length() < 6 * bits:  # Frobenius gains 1.5x in (2^61 - 1)^30.
        return field.quotient.power(a, exponent)
    return doubling.galois_power(field.quotient, field.shift(), a, exponent)


def floor_power(field: FrobeniusField, a: Array, divisor: int, degree: int | None = None) -> Array:
    """Return a to the power floor(p^degree / divisor). The default degree is that of the field.

    It uses `doubling.floor_power` where that costs less than a plain power.
    """
    degree = degree or field.degree
    exponent = field.p**degree // divisor
    steps = degree.bit_length() + degree.bit_count() - 2
    step = 1.5 * divisor.bit_length() + table_products(1, field.degree) + 8
    if exponent.bit_length() <= steps * step + 2 * field.p.bit_length():
        return long_power(field, a, exponent)
    return doubling.floor_power(field.quotient, field.shift(), a, degree, divisor)


def floor_power_of_x(field: FrobeniusField, c: int) -> Array:
    """Return X to the power floor(p^n / c), for n the degree, which must be at least 2.

    This is the recursion of `doubling.floor_power`, with about half the compositions. Let mu_i be X
    to the power floor(p^i / c), and let r_i be the remainder. Then mu_(i+j) is sigma^i(mu_j) times
    mu_i^(r_j) times X^floor(r_i r_j / c). The image of X under sigma^i is mu_i^c X^(r_i), so it
    takes no composition, and X^p takes no long power of its own.
    """
    k, p, n, chain = field.quotient, field.p, field.degree, doubling.radices(field.degree)
    overflow = FixedBase(k, field.ring.neg(k.modulus[:-1]), c // n + 1, sum(chain))  # X^n

    def times_powers(a: Array, powers: FixedBase, exponent: int, exponent_of_x: int) -> Array:
        high, low = divmod(exponent_of_x, n)
        shifted = k.reduce(np.concatenate([field.ring.zeros(low), a]))
        return reduce(k.mul, powers.factors(exponent) + overflow.factors(high), shifted)

    def prepare(mu: Array, i: int, uses: int) -> tuple[FixedBase, LinearMap]:
        powers = FixedBase(k, mu, c + 1, uses + 1)
        field.set_frobenius_image(i, times_powers(k.one(), powers, c, pow(p, i, c)))
        return powers, field.automorphism(i, uses)

    value, j = k.power_of_x(p // c), 1
    first = prepare(value, 1, chain[0] - 1 + chain.count(1))
    for radix in chain:
        i = 1 if radix == 1 else j
        powers, sigma = first if i == 1 else prepare(value, i, radix - 1)
        for _ in range(max(1, radix - 1)):
            r_i, r_j = pow(p, i, c), pow(p, j, c)
            value, j = times_powers(sigma(value), powers, r_j, r_i * r_j // c), i + j
    return value


def inverse_power(field: FrobeniusField, a: Array, n: int, index: int) -> Array:
    """Return a^u, where u n = 1 modulo (q - 1)/index. That modulus must be prime to n."""
    size, c = field.p**field.degree, n * index
    order = (size - 1) // index
    if n == 1:
        return a
    u = pow(n, -1, order)
    if u.bit_length() < 4 * c.bit_length():
        return long_power(field, a, u)
    # The exponent u = (1 + j order)/n is j times floor(q/c), plus a remainder below n.
    j = (u * n - 1) // order
    return field.quotient.power_product(floor_power(field, a, c), j, a, u - j * (size // c))


def fractional_power(field: FrobeniusField, a: Array, exponent: int, divisor: int) -> Array:
    """Return a^exponent, for a non-zero a.

    It is fast if the exponent is close to a multiple of q/divisor.
    """
    size = field.p**field.degree
    multiple = (exponent * divisor + size // 2) // size
    rest = exponent - multiple * (size // divisor)
    if exponent.bit_length() < 4 * max(divisor, abs(rest)).bit_length():
        return long_power(field, a, exponent)
    base = a if rest >= 0 else field.quotient.inverse(a)
    return field.quotient.power_product(floor_power(field, a, divisor), multiple, base, abs(rest))
