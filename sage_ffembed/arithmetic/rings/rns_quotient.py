"""Quotients over a p of several words, whose products run in a residue number system."""

from __future__ import annotations

from typing import Any

import numpy as np

from ... import kernel
from ...basics.resources import limits
from ...kernel import fft, rns
from .float_quotient import FloatQuotient
from .interface import Array, Quotient

#: A reduction takes quadratic time. Above this size, the kernel takes p only where it has IFMA.
_MOST_BITS = 6144
#: In degree 2, the reductions cost as much as the products save.
_LEAST_DEGREE = 3
#: Up to so many bits of an exponent, squarings are as fast as Graeffe's method.
_SHORTEST_GRAEFFE = 32


class RnsQuotient(kernel.RnsModulus, FloatQuotient):
    """F_p[X]/f, with the methods of kernel/rns/modulus.h."""

    layout: rns.Layout

    def __init__(
        self, ring: Any, f: Array, system: kernel.Rns, layout: rns.Layout, *tables: Any
    ) -> None:
        self.ring, self.modulus, self.dimension, self.layout = ring, f, len(f) - 1, layout
        self._tables = tables
        #: The height of the highest table of powers whose sums the system can hold.
        self.most_steps = system.terms * layout.base.split

    @classmethod
    def of(cls, ring: Any, f: Array, layout: rns.Layout) -> RnsQuotient:
        """Return the quotient by f over a `CompiledRing`, with this layout."""
        reciprocal = ring.reciprocal(f, 2 * layout.length - len(f) + 2)
        if layout.parts:
            roots, rows = (
                fft.fft_roots(layout.length, layout.parts),
                _transformed_rows(ring, f, reciprocal, layout.length),
            )
        else:
            roots, rows = None, np.array([ring.neg(f), reciprocal])
        return cls(ring, f, ring.rns(layout.base), layout, roots, reciprocal, rows)

    def power_of_x(self, exponent: int) -> Array:  # type: ignore[override]
        """Graeffe's method takes as many leading bits as there is memory for."""
        ring: Any = self.ring
        layout = self.layout
        bits = min(exponent.bit_length(), graeffe_bits(layout, self.dimension))
        if bits <= _SHORTEST_GRAEFFE:
            return super().power_of_x(exponent)
        rest, system = exponent.bit_length() - bits, layout.graeffe and ring.rns(layout.graeffe)
        start = kernel.graeffe_power(self, exponent >> rest, system)
        return super().power_of_x(exponent, start, rest) if rest else start

    def with_unproved_precision(self) -> Quotient:
        ring: Any = self.ring
        layout = rns.rns_layout(ring.p, self.dimension, kernel.lanes_of(ring), True)
        if layout is None or layout == self.layout:
            return self
        if not self.layout.parts:
            return RnsQuotient.of(ring.with_unproved_precision, self.modulus, layout)
        return RnsQuotient(
            ring.with_unproved_precision, self.modulus, ring.rns(layout.base), layout, *self._tables
        )


def graeffe_bits(layout: rns.Layout, degree: int) -> int:
    """Return how many bits of a power of X the memory limit allows Graeffe's method."""
    return limits.table_memory // 2 // layout.graeffe_bytes(degree)


def _transformed_rows(ring: Any, f: Array, reciprocal: Array, length: int) -> Array:
    """Return W modulo B and A, -f modulo B, f modulo A, and X^n modulo f.

    The names are those of kernel/rns/transforms.c.
    """
    # W is the quotient by f of B^2 = X^(2N) + 2 X^N + 1.
    w, shifted = ring.resize(reciprocal, 2 * length), ring.resize(reciprocal[length:], 2 * length)
    wide = np.stack([ring.add(w, ring.add(shifted, shifted)), ring.resize(f, 2 * length)])
    rows, half = ring.zeros(5, length + 1), length // 2
    rows[0, :length] = ring.sub(wide[0, :length], wide[0, length:])
    rows[2, :length] = ring.sub(wide[1, length:], wide[1, :length])
    # For Y = X^(N/2), A is Y^2 + Y + 1, so that Y^2 is -1 - Y and Y^3 is 1.
    ones, ys, squares, cubes = wide.reshape(2, 4, half).transpose(1, 0, 2)
    rows[1:4:2, :half] = ring.sub(ring.add(ones, cubes), squares)
    rows[1:4:2, half:length] = ring.sub(ys, squares)
    rows[4, : len(f) - 1] = ring.neg(f[:-1])
    return rows


def rns_layout_for(
    p: int, degree: int, lanes: int = 4, unproved: bool = False
) -> rns.Layout | None:
    """Return the layout for this degree, or None unless a residue number system is the fastest."""
    if not 64 < p.bit_length() <= _MOST_BITS or degree < _LEAST_DEGREE:
        return None
    return rns.rns_layout(p, degree, lanes, unproved)
