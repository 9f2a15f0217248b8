"""The tensor product of two quotients of F_p[X]."""

from __future__ import annotations

import numpy as np

from .interface import Algebra, Array, Quotient


class Tensor(Algebra):
    """k[Z]/h for h over F_p: the tensor product of k and `scalars` = F_p[Z]/h.

    An element is the flattened matrix of its coefficients in k.
    """

    def __init__(self, k: Quotient, scalars: Quotient) -> None:
        self.k, self.scalars, self.ring = k, scalars, k.ring
        self.degree, self.dimension = scalars.dimension, scalars.dimension * k.dimension
        self._reduction = self._powers_of_gen(2 * self.degree - 1)

    def rows(self, a: Array) -> Array:
        return a.reshape(self.degree, self.k.dimension)

    def mul(self, a: Array, b: Array) -> Array:
        if self.degree == 1:
            return self.k.mul(a, b)
        if a.ndim > 1:
            return np.stack([self.mul(row, b) for row in a])
        x = self._spread(a)
        product = self.ring.product(x, x if a is b else self._spread(b))
        return self.reduce(product.reshape(2 * self.degree - 1, -1))

    def _spread(self, a: Array) -> Array:
        """Kronecker's substitution."""
        n = self.k.dimension
        return self.ring.resize(self.rows(a), 2 * n - 1).reshape(-1)[
            : 2 * a.size - self.degree - n + 1
        ]

    def power(self, a: Array, exponent: int) -> Array:
        return self.k.power(a, exponent) if self.degree == 1 else super().power(a, exponent)

    def _powers_of_gen(self, count: int) -> Array:
        scalars = self.scalars
        return scalars.powers(scalars.one(), scalars.gen(), count).T.copy()

    def reduce(self, polynomial: Array) -> Array:
        ring, s, length = self.ring, self.degree, len(polynomial)
        powers = self._reduction if length < 2 * s else self._powers_of_gen(length)
        rows = ring.add(polynomial[:s], ring.matmul(powers[:, s:length], polynomial[s:]))
        return self.k.reduce(rows).reshape(-1)

    def map_scalars(self, a: Array, start: Array, ratio: Array) -> Array:
        """Apply the k-linear map that sends Z^i to the scalar start * ratio^i."""
        images = self.scalars.powers(start, ratio, self.degree)
        return self.ring.matmul(images.T, self.rows(a)).reshape(-1)

    def scale(self, a: Array, scalar: Array) -> Array:
        return self.map_scalars(a, scalar, self.scalars.gen())

    def scalar_part(self, a: Array) -> Array:
        """The value of an element that lies in `scalars`."""
        return self.rows(a)[:, 0]

    def dual(self, a: Array) -> Array:
        if a.ndim > 1:
            return np.stack([self.dual(row) for row in a])
        return self.k.dual(self.scalars.dual(self.rows(a).T).T).reshape(-1)
