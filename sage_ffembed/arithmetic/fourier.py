"""Quotients whose products go through complex transforms, for work that repays preparing them."""

from __future__ import annotations

from typing import TypeVar, cast

from .interface import Algebra, Array, Quotient
from .kernel import _kernel, floats

_Algebra = TypeVar("_Algebra", bound=Algebra)

#: Below this degree, the preparation costs more than a search gains.
_LEAST_DEGREE = 24


class FourierQuotient(_kernel.FourierModulus, Quotient):
    """F_p[X]/f, for an odd p < 2^64. The constants are those of modulus_fourier.h."""

    layout: floats.Layout

    @classmethod
    def of(cls, quotient: Quotient, layout: floats.Layout, lanes: int) -> FourierQuotient:
        ring, f, n, length = quotient.ring, quotient.modulus, quotient.dimension, layout.length
        self = cls(ring, f)  # type: ignore[call-arg]
        self.ring, self.modulus, self.dimension, self.layout = ring, f, n, layout
        # W is the quotient by f of B^2 = X^(2N) + 2 X^N + 1.
        reciprocal = ring.reciprocal(f, 2 * length - n + 1)
        w = ring.add(reciprocal, ring.resize(ring.scale(reciprocal[length:], 2), len(reciprocal)))
        w = ring.resize(w, 2 * length)
        constants = ring.zeros(6, length)
        constants[0] = ring.sub(w[:length], w[length:])
        constants[1, :n] = ring.sub(self.one(), ring.product(w[:n], f[:n], 0, n))
        constants[2], constants[3] = self._modulo_a(w), self._modulo_a(ring.resize(f, 2 * length))
        constants[4, 0], constants[5, :n] = ring.p - 1, ring.neg(f[:n])
        digits = layout.moving, layout.fixed, layout.left, layout.right
        self.use_fourier(lanes, layout.parts, *floats.fourier_roots(layout), digits, constants)
        return self

    def _modulo_a(self, a: Array) -> Array:
        """For Y = X^(N/2), Y^3 is 1 and Y^2 is -1 - Y."""
        quarters = a.reshape(4, -1)
        out = self.ring.sub(quarters[:2], quarters[[2, 2]])
        out[0] = self.ring.add(out[0], quarters[3])
        return out.reshape(-1)


def layout_for(p: int, degree: int) -> floats.Layout | None:
    """The complex transforms for this field, if they are the fastest."""
    if p == 2 or p >> 64 or degree < _LEAST_DEGREE:
        return None
    return floats.fourier_layout(p, degree)


def for_many_products(algebra: _Algebra) -> _Algebra:
    """The same algebra, with the fastest products. A quotient is prepared only once."""
    if not isinstance(algebra, _kernel.Modulus) or isinstance(algebra, FourierQuotient):
        return algebra
    quotient = cast(Quotient, algebra)
    known = vars(quotient)
    if "_fourier" not in known:
        layout, lanes = (
            layout_for(quotient.ring.p, quotient.dimension),
            floats.lanes_of(quotient.ring),
        )
        known["_fourier"] = layout and FourierQuotient.of(quotient, layout, lanes)
    return known["_fourier"] or algebra
