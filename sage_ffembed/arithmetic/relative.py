"""Polynomials over k = F_p[X]/f, as matrices with one coefficient per row, and their quotients."""

from __future__ import annotations

from abc import abstractmethod

import numpy as np

from .interface import Algebra, Array, Quotient


def _unreduced_product(k: Quotient, a: Array, b: Array) -> Array:
    """Kronecker's substitution. The rows are not yet reduced modulo f."""
    ring, width, height = k.ring, 2 * k.dimension - 1, len(a) + len(b) - 1

    def flatten(rows: Array) -> Array:
        return ring.resize(rows, width).reshape(-1)[: len(rows) * width - k.dimension + 1]

    x = flatten(a)
    return ring.product(x, x if a is b else flatten(b)).reshape(height, width)


class Polynomials:
    """k[Z]. Division needs k to be a field, unless the divisor is monic."""

    def __init__(self, k: Quotient) -> None:
        self.k, self.ring = k, k.ring

    def from_scalars(self, coefficients: Array) -> Array:
        """A polynomial over F_p, seen over k."""
        return self.ring.resize(coefficients[:, None], self.k.dimension)

    def resize(self, a: Array, length: int) -> Array:
        return self.ring.resize(a.T, length).T

    def trim(self, a: Array) -> Array:
        return a[: -(-len(self.ring.trim(a.reshape(-1))) // self.k.dimension)]

    def product(self, a: Array, b: Array, start: int = 0, count: int | None = None) -> Array:
        if count == 0 or not len(a) or not len(b):
            return self.ring.zeros(count or 0, self.k.dimension)
        window = _unreduced_product(self.k, a, b)[start:][:count]
        return self.k.reduce(window if count is None else self.resize(window, count))

    def sub(self, a: Array, b: Array) -> Array:
        length = max(len(a), len(b))
        return self.trim(self.ring.sub(self.resize(a, length), self.resize(b, length)))

    def monic(self, a: Array) -> Array:
        return self.k.mul(a, self.k.inverse(a[-1]))

    def reciprocal(self, h: Array, count: int) -> Array:
        """The quotient with `count` coefficients of a power of Z by the monic h, by Newton."""
        series, reverse = h[-1:], h[::-1]
        while len(series) < count:
            known = len(series)
            gained = min(known, count - known)
            error = self.product(reverse[: known + gained], series, known, gained)
            series = np.concatenate([series, self.ring.neg(self.product(error, series, 0, gained))])
        return series[::-1]

    def divide(self, a: Array, b: Array) -> tuple[Array, Array]:
        """Quotient and trimmed remainder, by long division."""
        k, ring, degree = self.k, self.ring, len(b) - 1
        inverse, rest = k.inverse(b[-1]), a.copy()
        quotient = ring.zeros(max(0, len(a) - degree), k.dimension)
        for i in reversed(range(len(quotient))):
            quotient[i] = k.mul(rest[i + degree], inverse)
            rest[i : i + degree] = ring.sub(rest[i : i + degree], k.mul(b[:-1], quotient[i]))
        return quotient, self.trim(rest[:degree])

    def gcd(self, a: Array, b: Array) -> Array:
        a, b = self.trim(a), self.trim(b)
        while len(b):
            a, b = b, self.divide(a, b)[1]
        return self.monic(a)

    def recurrence(self, terms: Array) -> Array:
        """The minimal polynomial of a sequence, given twice as many terms as its degree."""
        old = self.from_scalars(self.ring.monomial(len(terms), len(terms) + 1))
        new, old_cofactor, cofactor = self.trim(terms[::-1]), old[:0], old[-1:]
        while 2 * len(new) > len(terms):
            quotient, remainder = self.divide(old, new)
            old, new = new, remainder
            step = self.product(quotient, cofactor)
            old_cofactor, cofactor = cofactor, self.sub(old_cofactor, step)
        return self.monic(cofactor)


class _Extension(Algebra):
    """k[Z]/h. An element is the flattened matrix of its coefficients."""

    def __init__(self, k: Quotient, degree: int) -> None:
        self.k, self.ring, self.degree = k, k.ring, degree
        self.dimension = degree * k.dimension

    def rows(self, a: Array) -> Array:
        return a.reshape(self.degree, self.k.dimension)

    def mul(self, a: Array, b: Array) -> Array:
        if self.degree == 1:
            return self.k.mul(a, b)
        if a.ndim > 1:
            return np.stack([self.mul(row, b) for row in a])
        x = self.rows(a)
        return self.reduce(_unreduced_product(self.k, x, x if a is b else self.rows(b)))

    def power(self, a: Array, exponent: int) -> Array:
        return self.k.power(a, exponent) if self.degree == 1 else super().power(a, exponent)

    @abstractmethod
    def reduce(self, polynomial: Array) -> Array:
        """The class of a polynomial, whose rows may have any length."""


class RelativeQuotient(_Extension):
    """k[Z]/h, for a monic h over k."""

    def __init__(self, k: Quotient, h: Array) -> None:
        super().__init__(k, len(h) - 1)
        self.modulus, self.polynomials = h, Polynomials(k)
        self._reciprocal = self.polynomials.reciprocal(h, len(h))

    def gen(self) -> Array:
        return self.reduce(self.polynomials.from_scalars(self.ring.monomial(1, 2)))

    def reduce(self, polynomial: Array) -> Array:
        s, over_k, rows = self.degree, self.polynomials, self.k.reduce(polynomial)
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
