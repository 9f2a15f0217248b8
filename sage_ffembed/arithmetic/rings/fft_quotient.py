"""Quotients whose products go through complex transforms, for work that repays preparing them."""

from __future__ import annotations

from typing import Any, TypeVar, cast

from ... import kernel
from ...basics.resources import limits
from ...kernel import fft
from .interface import Algebra, Array, LinearMap, Quotient, Ring

_Algebra = TypeVar("_Algebra", bound=Algebra)

#: Below this degree, the preparation costs more than a search gains. 1.25x on composing in 101^30.
_LEAST_DEGREE = 24


class FftQuotient(kernel.FftModulus, Quotient):
    """F_p[X]/f, for an odd p < 2^64. The constants are those of fft/modulus.h."""

    layout: fft.Layout

    def __init__(self, ring: Ring, f: Array, *_: Any) -> None:
        self.ring, self.modulus, self.dimension = ring, f, len(f) - 1

    @classmethod
    def of(cls, quotient: Quotient, layout: fft.Layout) -> FftQuotient:
        ring, f, n, length = quotient.ring, quotient.modulus, quotient.dimension, layout.length
        # W is the quotient by f of B^2 = X^(2N) + 2 X^N + 1.
        reciprocal = ring.reciprocal(f, 2 * length - n + 1)
        w = ring.add(reciprocal, ring.resize(ring.scale(reciprocal[length:], 2), len(reciprocal)))
        w = ring.resize(w, 2 * length)
        constants = ring.zeros(6, length)
        constants[0] = ring.sub(w[:length], w[length:])
        constants[1, :n] = ring.sub(quotient.one(), ring.product(w[:n], f[:n], 0, n))
        _reduce_modulo_a(ring, w, constants[2])
        _reduce_modulo_a(ring, ring.resize(f, 2 * length), constants[3])
        constants[4, 0], constants[5, :n] = ring.p - 1, ring.neg(f[:n])
        digits = layout.moving, layout.fixed, layout.left, layout.right
        self = cls(ring, f, layout.parts, *fft.fft_roots(layout), digits, constants)
        self.layout = layout
        return self

    def vanishing_at(self, roots: Array) -> LinearMap:
        if self.layout.shared < 2 or len(roots) * self.layout.factor_bytes > limits.table_memory:
            return super().vanishing_at(roots)
        others = kernel.FixedSums(self, self.ring.neg(roots[1:]))
        return lambda y: others.times(self.ring.sub(y, roots[0]), y)


def _reduce_modulo_a(ring: Ring, a: Array, out: Array) -> None:
    """For Y = X^(N/2), Y^3 is 1 and Y^2 is -1 - Y."""
    half = len(out) // 2
    square = a[2 * half : 3 * half]
    out[:half] = ring.sub(ring.add(a[:half], a[3 * half :]), square)
    out[half:] = ring.sub(a[half : 2 * half], square)


def layout_for(p: int, degree: int) -> fft.Layout | None:
    """The complex transforms for this field, if they are the fastest."""
    if p == 2 or p >> 64 or degree < _LEAST_DEGREE:
        return None
    return fft.fft_layout(p, degree)


def for_many_products(algebra: _Algebra) -> _Algebra:
    """The same algebra, with the fastest products. A quotient is prepared only once."""
    if not isinstance(algebra, kernel.Modulus) or isinstance(algebra, kernel.FftModulus):
        return algebra
    quotient = cast(Quotient, algebra)
    known = vars(quotient)
    if "_fft" not in known:
        layout = layout_for(quotient.ring.p, quotient.dimension)
        known["_fft"] = layout and FftQuotient.of(quotient, layout)
    return known["_fft"] or algebra
