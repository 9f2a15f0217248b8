"""Modular composition and power projection, by Brent and Kung's baby and giant steps."""

from __future__ import annotations

from functools import cached_property
from math import isqrt

import numpy as np

from .interface import Algebra, Array, LinearMap
from .resources import limits


def entry_memory(p: int) -> int:
    """Bytes that a table spends on an entry: the residue, and its copies for matrix products."""
    return 2 if p == 2 else 24 * -(-p.bit_length() // 64)


def most_rows(p: int, dimension: int) -> int:
    """The height that the memory limit allows a table."""
    return max(isqrt(dimension) + 1, limits.table_memory // (dimension * entry_memory(p)))


class _Steps:
    """One state of a table. It is replaced whole, so threads and interrupts see no half-state."""

    def __init__(self, algebra: Algebra, powers: Array) -> None:
        self._ring, self.baby, self.giant = algebra.ring, powers[:-1], powers[-1]

    @cached_property
    def combine(self) -> LinearMap:
        return self._ring.linear_map(self.baby)

    @cached_property
    def pair(self) -> LinearMap:
        return self._ring.linear_map(self.baby.T)


class PowerTable:
    """The powers of one element. The table grows as its use repays that.

    With t baby steps, c coefficients cost t + c/t products in all, so t follows the square
    root of the coefficients seen or expected. `height` fixes t instead.
    """

    def __init__(self, algebra: Algebra, element: Array, height: int | None = None) -> None:
        self.algebra, self.element, self._height = algebra, element, height
        self._steps = _Steps(algebra, np.stack([algebra.one(), element]))
        self._seen = self._expected = 0

    def expect(self, coefficients: int) -> None:
        """Announce this many coefficients, over the next calls."""
        self._expected = max(self._expected, self._seen + coefficients)

    def rows(self, count: int) -> Array:
        """The first `count` powers."""
        baby = self._steps.baby
        if count <= len(baby):
            return baby[:count]
        rest = self.algebra.powers(self._steps.giant, self.element, count - len(baby))
        return np.concatenate([baby, rest])

    def _steps_for(self, count: int, length: int) -> _Steps:
        """The table for `count` polynomials or projections of this length."""
        self._seen += count * length
        steps, algebra = self._steps, self.algebra
        height = len(steps.baby)
        if height >= length:
            return steps
        wanted = self._height
        if wanted is None:
            wanted = isqrt(max(self._seen, self._expected)) + 1
            wanted = min(wanted, most_rows(algebra.ring.p, algebra.dimension))
            wanted = -(-length // -(-length // wanted))  # the least with as few giant steps
            if wanted < min(length, 1.4 * height):
                return steps
        if wanted > height:
            if height == 1:
                powers = algebra.powers(algebra.one(), self.element, wanted + 1)
            else:
                powers = self.rows(wanted + 1)
            self._steps = steps = _Steps(algebra, powers)
        return steps

    def compose(self, polynomials: Array) -> Array:
        """The values at the element of polynomials over F_p."""
        if polynomials.shape[-1] == len((steps := self._steps).baby):
            return steps.combine(polynomials)
        *stack, length = polynomials.shape
        ring, steps = self.algebra.ring, self._steps_for(polynomials.size // length, length)
        height = len(steps.baby)
        if length <= height:
            return steps.combine(ring.resize(polynomials, height))
        giants = -(-length // height)
        pieces = ring.resize(polynomials, giants * height).reshape(*stack, giants, height)
        return self.algebra.horner(steps.combine(pieces), steps.giant)

    def project(self, forms: Array, count: int) -> Array:
        """The last coordinates of form * element^i, for i < count."""
        algebra, stack = self.algebra, forms.shape[:-1]
        steps = self._steps_for(forms.size // algebra.dimension, count)
        giants = -(-count // len(steps.baby))
        if giants > 1:
            rows = forms.reshape(-1, algebra.dimension)
            forms = np.stack([algebra.powers(form, steps.giant, giants) for form in rows])
        return steps.pair(algebra.dual(forms)).reshape(*stack, -1)[..., :count]
