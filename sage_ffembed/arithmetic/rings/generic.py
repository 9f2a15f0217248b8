"""Arithmetic on GMP's integers, for a p beyond the compiled kernel.

At that size the time is all in GMP. Polynomials are multiplied by Kronecker's substitution, and
sums of products are reduced once.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from gmpy2 import mpz, pack, unpack

from .division import HalfGcd, Remainders, newton_reciprocal
from .interface import Array, LinearMap, PrimeRing, Quotient

#: Up to this degree a table of the powers of X reduces faster than two more products.
#: 1.7x at 4 and 1.3x at 12, for 8192 bits.
_TABLE_DEGREE = 16
_QUADRATIC_EUCLID = 32


def _each_row(a: Array, length: int, function: Callable[[Array], Array]) -> Array:
    """Apply a function row by row, so that signals get through, and pad its results with zeros."""
    out = np.zeros((*a.shape[:-1], length), object)
    for index in np.ndindex(*a.shape[:-1]):
        row = function(a[index])
        out[index][: len(row)] = row
    return out


class GenericRing(PrimeRing):
    """F_p for any p, in arrays of GMP's integers."""

    def __init__(self, p: int) -> None:
        self.p, self.dtype, self._prime = p, np.dtype(object), mpz(p)

    def array(self, values: Sequence[int]) -> Array:
        return np.array([mpz(value) for value in values], object)

    def integers(self, a: Array) -> list[int]:
        return [int(value) for value in a]

    def key(self, a: Array) -> Any:
        return tuple(a.flat)

    def residues(self, integers: Array) -> Array:
        return np.remainder(integers, np.array(self._prime, object))

    def add(self, a: Array, b: Array) -> Array:
        return self.residues(a + b)

    def sub(self, a: Array, b: Array) -> Array:
        return self.residues(a - b)

    def scale(self, a: Array, factor: int) -> Array:
        return self.residues(a * np.array(mpz(factor), object))

    def trim(self, a: Array) -> Array:
        return a[: max(np.flatnonzero(a), default=-1) + 1]

    def rotated_sum(self, table: Array, step: int) -> Array:
        rotated = (np.roll(row, u * step) for u, row in enumerate(table))
        return self.residues(sum(rotated, self.zeros(table.shape[-1])))

    def at_powers(self, a: Array, exponents: Sequence[int], order: int) -> Array:
        out = self.zeros(len(exponents), order)
        for row, exponent in zip(out, exponents):
            np.add.at(row, np.arange(len(a)) * (exponent % order) % order, a)
        return self.residues(out)

    def integer_product(self, a: Array, b: Array) -> Array:
        """Return the product over Z of two non-empty vectors. Its last zeros may be missing."""
        gap = 2 * self.p.bit_length() + min(len(a), len(b)).bit_length()
        x = pack(a.tolist(), gap)
        return np.array(unpack(x * (x if a is b else pack(b.tolist(), gap)), gap), object)

    def product(self, a: Array, b: Array, start: int = 0, count: int | None = None) -> Array:
        whole = a.shape[-1] + len(b) - 1 if a.shape[-1] and len(b) else 0
        count = max(0, whole - start) if count is None else count
        if whole <= start:
            return self.zeros(*a.shape[:-1], count)

        def window(row: Array) -> Array:
            return self.residues(self.integer_product(b if a is b else row, b)[start:][:count])

        return _each_row(a, count, window)

    def reciprocal(self, f: Array, count: int) -> Array:
        return newton_reciprocal(self, f, count) if count > 1 else self.array([1])

    def euclid(self, a: Array, b: Array, stop: int, wanted: int = 4) -> Remainders:
        return HalfGcd(self, self._quadratic_euclid, _QUADRATIC_EUCLID)(a, b, stop, wanted)

    def _quadratic_euclid(self, a: Array, b: Array, stop: int, _: int) -> Remainders:
        a, b = self.trim(a), self.trim(b)
        capacity = len(a) + 1
        old = np.stack([self.resize(a, capacity), self.zeros(capacity), self.monomial(0, capacity)])
        new = np.stack([self.resize(b, capacity), self.monomial(0, capacity), self.zeros(capacity)])
        while (length := len(self.trim(new[0]))) > stop:
            inverse = self.array([self.residue_power(new[0, length - 1], -1)])
            for shift in reversed(range(len(self.trim(old[0])) - length + 1)):
                factor = self.residues(self.residues(old[0, shift + length - 1 :][:1]) * inverse)
                old[:, shift:] -= new[:, : capacity - shift] * factor
            old, new = new, self.residues(old)
        return tuple(self.trim(row) for pair in zip(old, new) for row in pair)

    def linear_map(self, matrix: Array) -> LinearMap:
        return lambda a: _each_row(a, matrix.shape[1], lambda row: self.residues(row @ matrix))

    def quotient(self, f: Array) -> Quotient:
        return GenericQuotient(self, f)


class GenericQuotient(Quotient):
    """F_p[X]/f over a `GenericRing`."""

    ring: GenericRing

    def __init__(self, ring: GenericRing, f: Array) -> None:
        self.ring, self.modulus, self.dimension = ring, f, len(f) - 1
        self.reciprocal = ring.reciprocal(f, len(f))

    @cached_property
    def _table(self) -> Array:
        """The rows X^(n + j) mod f."""
        ring, n = self.ring, self.dimension
        table = ring.zeros(n, n)
        table[0] = ring.neg(self.modulus[:n])
        for j in range(1, n):
            table[j, 1:] = table[j - 1, :-1]
            table[j] = ring.add(table[j], table[0] * table[j - 1, -1:])
        return table

    def _remainder(self, integers: Array) -> Array:
        """Reduce a polynomial over the integers, from the top down."""
        ring, n = self.ring, self.dimension
        while len(integers) > n:
            cut = max(0, len(integers) - 2 * n)
            low, high = integers[cut : cut + n], ring.residues(integers[cut + n :])
            if n <= _TABLE_DEGREE:
                low = low + high @ self._table[: len(high)]
            else:
                quotient = ring.product(high, self.reciprocal, n, len(high))
                low = low - ring.resize(ring.integer_product(quotient, self.modulus), n)
            integers = np.concatenate([integers[:cut], low])
        return ring.resize(ring.residues(integers), n)

    def reduce(self, a: Array) -> Array:
        return _each_row(a, self.dimension, self._remainder)

    def mul(self, a: Array, b: Array) -> Array:
        if a.ndim > 1:
            return _each_row(a, self.dimension, lambda row: self.mul(row, b))
        return self._remainder(self.ring.integer_product(a, b))

    def power(self, a: Array, exponent: int) -> Array:
        if a.shape == (1,):
            return self.ring.array([self.ring.residue_power(a[0], exponent)])
        return super().power(a, exponent)

    def power_of_x(self, exponent: int) -> Array:
        out = self.one()
        for bit in bin(exponent)[2:]:
            square = self.ring.integer_product(out, out)
            out = self._remainder(np.concatenate([self.ring.zeros(int(bit)), square]))
        return out
