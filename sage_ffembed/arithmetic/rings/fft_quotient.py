"""Quotients whose products go through complex transforms."""

from __future__ import annotations

from ... import kernel
from ...basics.resources import limits
from ...kernel import fft
from .interface import Array, LinearMap, Quotient, Ring

#: Below this degree, the preparation costs more than a search gains. 1.25x on composing in 101^30.
_LEAST_DEGREE = 24


class FftQuotient(kernel.FftModulus, Quotient):
    """F_p[X]/f, for an odd p < 2^64."""

    def __init__(
        self, ring: Ring, f: Array, layout: fft.Layout, roots: tuple[Array, Array]
    ) -> None:
        self.ring, self.modulus, self.dimension, self.layout = ring, f, len(f) - 1, layout

    def sequence(self, a: Array, count: int) -> Array:
        overflow, rows = self.ring.neg(self.modulus[:-1]), -(-count // self.dimension)
        return self.dual(self.powers(a, overflow, rows)).reshape(-1)[:count]

    def vanishing_at(self, roots: Array) -> LinearMap:
        if self.layout.shared < 2 or len(roots) * self.layout.factor_bytes > limits.table_memory:
            return super().vanishing_at(roots)
        others = kernel.FixedSums(self, self.ring.neg(roots[1:]))
        return lambda y: others.times(self.ring.sub(y, roots[0]), y)


def layout_for(p: int, degree: int) -> fft.Layout | None:
    """The complex transforms for this field, if they are the fastest."""
    if p == 2 or p >> 64 or degree < _LEAST_DEGREE:
        return None
    return fft.fft_layout(p, degree)
