"""Matrices in float32 digits for odd p of one word."""

from __future__ import annotations

from ... import kernel
from .interface import Array, LinearMap, Ring

#: With fewer entries, a matrix does not repay its conversion. 1.2x on composing in (2^61 - 1)^200.
_SMALLEST = 1000


def has_digits(p: int) -> bool:
    return p > 2 and not p >> 64


def prepared(ring: Ring, matrix: Array) -> LinearMap:
    """The map rows -> rows * matrix, for many rows at a time."""
    if matrix.size <= _SMALLEST or not has_digits(ring.p) or not isinstance(ring, kernel.Ring):
        return ring.linear_map(matrix)
    packed = kernel.FloatRows(ring, *matrix.shape)
    packed.write(0, matrix)
    return packed
