"""Quotients of k[Z]."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ... import kernel
from ..rings.interface import Algebra, Array, Quotient
from .kronecker import GenericKronecker
from .polynomials import Polynomials


class RelativeQuotient(Algebra):
    """k[Z]/h, for a monic h over k. An element is the flattened matrix of its coefficients.

    `polynomials` is k[Z], for a caller that has it.
    """

    def __init__(self, k: Quotient, h: Array, polynomials: Polynomials | None = None) -> None:
        self.k, self.ring, self.modulus = k, k.ring, h
        self.degree, self.dimension = len(h) - 1, (len(h) - 1) * k.dimension
        self.polynomials = polynomials or Polynomials(k)

    @cached_property
    def _reciprocal(self) -> Array:
        return self.polynomials.reciprocal(self.modulus, self.degree + 1)

    @cached_property
    def _compiled(self) -> Quotient | kernel.RelativeModulus | None:
        rows = self.polynomials.kronecker
        if self.degree == 1:
            return self.k
        if isinstance(rows, GenericKronecker):
            return None
        return kernel.RelativeModulus(rows, self.modulus, self._reciprocal)

    def rows(self, a: Array) -> Array:
        return a.reshape(self.degree, self.k.dimension)

    def gen(self) -> Array:
        return self.reduce(self.polynomials.from_scalars(self.ring.monomial(1, 2)))

    def mul(self, a: Array, b: Array) -> Array:
        if self._compiled is not None:
            return self._compiled.mul(a, b)
        if a.ndim > 1:
            return np.stack([self.mul(row, b) for row in a])
        return self.reduce(self.polynomials.product(self.rows(a), self.rows(b)))

    def power(self, a: Array, exponent: int) -> Array:
        if self.degree == 1:
            return self.k.power(a, exponent)
        if a.ndim > 1 or exponent.bit_count() < 12:
            return super().power(a, exponent)
        # Four bits at a time: 1.4x on factoring over (2^255 - 19)^2
        table, digits = self.powers(self.one(), a, 16), f"{exponent:x}"
        out = table[int(digits[0], 16)]
        for digit in digits[1:]:
            for _ in range(4):
                out = self.mul(out, out)
            if digit != "0":
                out = self.mul(out, table[int(digit, 16)])
        return out

    def reduce(self, polynomial: Array) -> Array:
        """The class of a polynomial, whose rows may have any length."""
        s, over_k, rows = self.degree, self.polynomials, polynomial
        if rows.shape[1] != self.k.dimension:
            rows = self.k.reduce(rows)
        while len(rows) > s:
            cut = max(0, len(rows) - 2 * s)
            low, high = rows[cut : cut + s], rows[cut + s :]
            quotient = over_k.product(high, self._reciprocal, s, len(high))
            low = self.ring.sub(low, over_k.product(quotient, self.modulus, 0, s))
            rows = np.concatenate([rows[:cut], low])
        return over_k.resize(rows, s).reshape(-1)

    def dual(self, a: Array) -> Array:
        if a.ndim > 1:
            return np.stack([self.dual(row) for row in a])
        series = self.polynomials.product(self.rows(a), self._reciprocal, self.degree, self.degree)
        return self.k.dual(series[::-1]).reshape(-1)
