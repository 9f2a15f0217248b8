"""Matrices in float32 digits for odd p of one word, and in bits for p = 2."""

from __future__ import annotations

from typing import cast

from ... import kernel
from .interface import Array, LinearMap, Ring

#: With fewer entries, a matrix does not repay its conversion. 1.2x on composing in (2^61 - 1)^200.
_SMALLEST = 1000


def has_digits(p: int) -> bool:
    return p > 2 and not p >> 64


def repays_digits(ring: Ring, entries: int) -> bool:
    return entries > _SMALLEST and not ring.p >> 64 and isinstance(ring, kernel.Ring)


def zero_matrix(ring: Ring, height: int, width: int) -> kernel.Matrix:
    if ring.p == 2:
        return kernel.BitRows(cast(kernel.Ring, ring), height, width)
    return kernel.FloatRows(cast(kernel.Ring, ring), height, width)


def prepared(ring: Ring, matrix: Array) -> LinearMap:
    """The map rows -> rows * matrix, for many rows at a time."""
    if ring.p == 2 or not repays_digits(ring, matrix.size):
        return ring.linear_map(matrix)
    packed = zero_matrix(ring, *matrix.shape)
    packed.write(0, matrix)
    return packed
