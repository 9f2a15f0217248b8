"""The arithmetic of the compiled kernel: p = 2, and odd p up to its limit."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ... import kernel
from ...kernel import ntt, rns
from .division import HalfGcd, newton_reciprocal
from .fft_quotient import FftQuotient, layout_for
from .interface import Array, LinearMap, PrimeRing, Quotient
from .rns_quotient import RnsQuotient, rns_layout_for

#: BLAS is used while exact dot products can be at least this long. 4.7x on 100 by 100 modulo 101.
_SHORTEST_FLOAT_DOT = 64
#: Below this many entries, conversions and calls cost more than BLAS saves. 3x on 10 by 10.
_SMALLEST_FLOAT_MATRIX = 1000
#: Multiplications in one BLAS call, which cannot be interrupted.
_BLAS_CALL = 1 << 31


def float_dot_length(p: int) -> int:
    """Return how many products of centred residues add up exactly in float64, or 0 if so few do
    that BLAS is not used.
    """
    length = ((1 << 53) - 1) // (p // 2) ** 2 if p > 2 else 0
    return length if length >= _SHORTEST_FLOAT_DOT else 0


def float_product(a: Array, b: Array) -> Array:
    """Return a @ b through BLAS, ignoring the flags that Apple's raises even when it is exact."""
    with np.errstate(all="ignore"):
        return a @ b


def _quadratic_lengths(p: int) -> tuple[int, int]:
    """Return the longest reciprocal, and the largest fall in degree, for quadratic methods."""
    if p == 2:
        return 512, 5000  # the half-gcd gains 1.7x at 2^40000
    # For odd p, the half-gcd overtakes at three times these falls. Newton gains 2.7x at 101^1024.
    return (160, 1200) if p < kernel.SMALL_LIMIT else (160, 300) if p < 1 << 64 else (64, 190)


class CompiledRing(kernel.PrimeRing, PrimeRing):
    """F_p in the kernel, on this instruction set or by default on the fastest."""

    #: The range of terms that the last set of transform primes serves, and its weights.
    _primes: tuple[int, int, Any] = 0, 0, None
    _is_unproved = False

    def __init__(self, p: int, instructions: str | None = None) -> None:
        self._ntts: dict[tuple[int, int], kernel.Ntt] = {}
        self._systems: dict[rns.Base, kernel.Rns] = {}
        self._dot_length = float_dot_length(p)
        self.prefers_batches = self._dot_length > 0
        #: The quadratic methods serve up to this length of a reciprocal, or fall in degree.
        self.quadratic_reciprocal, self.quadratic_euclid = _quadratic_lengths(p)

    @cached_property
    def with_unproved_precision(self) -> PrimeRing:
        other = CompiledRing(self.p, self.instructions)
        other._ntts, other._systems, other._is_unproved = self._ntts, self._systems, True
        return other

    def ntt(self, least: int, terms: int) -> kernel.Ntt:
        """Return transforms of at least this size, for sums of at most `terms` products."""
        size, (fewest, most, weights) = ntt.ntt_size(least), self._primes
        if not fewest < terms <= most:
            count = ntt.prime_count(self.p, terms)
            fewest, most = ntt.capacity(self.p, count - 1), ntt.capacity(self.p, count)
            weights = self.array(ntt.crt_weights(self.p, count))
            self._primes = fewest, most, weights
        found = self._ntts.get((size, most))
        if found is None:
            found = ntt.new_ntt(self, size, most, weights)
            if size <= ntt.CACHED_SIZE:
                self._ntts[size, most] = found
        return found

    def rns(self, base: rns.Base) -> kernel.Rns:
        """Return the residue number system on these primes."""
        if base not in self._systems:
            self._systems[base] = rns.new_rns(self, base)
        return self._systems[base]

    def rns_for_sums(self, terms: int, length: int) -> kernel.Rns | None:
        """Return an exact residue number system for sums of so many products, or None.

        A new one is built only for quadratic work on vectors of a length that repays it.
        """
        for base, system in sorted(self._systems.items(), key=lambda item: item[0].size):
            if not base.unproved and system.terms >= terms:
                return system
        if length > 96 and rns_layout_for(self.p, rns.DOT_PRODUCT_DEGREE):
            return self.rns(rns.base_for(self.p, terms, kernel.lanes_of(self)))
        return None

    def array(self, values: Sequence[int]) -> Array:
        width = self.dtype.itemsize
        if width <= 8:
            return np.array(values, self.dtype)
        encoded = bytearray().join([value.to_bytes(width, "little") for value in values])
        return np.frombuffer(encoded, self.dtype)

    def integers(self, a: Array) -> list[int]:
        if self.dtype.itemsize <= 8:
            return a.tolist()
        return [int.from_bytes(encoded, "little") for encoded in a.tolist()]

    def reciprocal(self, f: Array, count: int) -> Array:
        if min(count, 2 * len(f)) <= self.quadratic_reciprocal:
            return super().reciprocal(f, count)
        return newton_reciprocal(self, f, count)

    def remainders(self, a: Array, b: Array, stop: int, wanted: int) -> tuple[Array, ...]:
        # The system gains 2.9x at 254 bits and length 150, and nothing at length 8.
        if (
            self.p >> 64
            and len(b) > 12
            and (system := self.rns_for_sums(kernel.EUCLID_TERMS, len(b)))
        ):
            return kernel.rns_remainders(system, a, b, stop, wanted)
        return super().remainders(a, b, stop, wanted)

    def euclid(self, a: Array, b: Array, stop: int, wanted: int = 4) -> tuple[Array, ...]:
        if min(len(a) - stop, 2 * len(b)) <= 2 * self.quadratic_euclid:
            return self.remainders(a, b, stop, wanted)
        return HalfGcd(self, self.remainders, self.quadratic_euclid)(a, b, stop, wanted)

    def linear_map(self, matrix: Array) -> LinearMap:
        if self._dot_length and matrix.size > _SMALLEST_FLOAT_MATRIX:
            return _FloatMatrix(self, matrix, self._dot_length)
        if self.p > 2:
            return kernel.IntegerMatrix(self, len(matrix), matrix.shape[1], matrix.T)
        if matrix.strides[0] == 1 and len(matrix) > 1:
            return kernel.BitColumns(self, matrix.T)
        packed = kernel.BitRows(self, *matrix.shape)
        packed.write(0, matrix)
        return packed

    def quotient(self, f: Array) -> Quotient:
        if layout := layout_for(self.p, len(f) - 1, self._is_unproved):
            return FftQuotient.of(self, f, layout)
        if system := rns_layout_for(self.p, len(f) - 1, kernel.lanes_of(self), self._is_unproved):
            return RnsQuotient.of(self, f, system)
        return (_LargePrimeField if len(f) == 2 and self.p >> 64 else CompiledQuotient)(self, f)


class _FloatMatrix:
    """The map rows -> rows * matrix, exactly, through BLAS."""

    def __init__(self, ring: CompiledRing, matrix: Array, dot_length: int) -> None:
        self._ring, self._dot_length = ring, dot_length
        transposed = matrix.flags.f_contiguous  # BLAS reads either order without a copy
        self._floats = ring.centre(matrix.T).T if transposed else ring.centre(matrix)

    def __call__(self, a: Array) -> Array:
        height, width = self._floats.shape
        if a.shape == (height,) and height <= self._dot_length:
            return self._ring.uncentre(float_product(self._ring.centre(a), self._floats))
        if a.shape[-1] != height:
            raise ValueError(f"expected rows of length {height}, not {a.shape[-1]}")
        if not a.size or not width:
            return self._ring.zeros(*a.shape[:-1], width)
        rows = a.reshape(-1, height)
        batch = max(1, min(_BLAS_CALL // height, 1 << 22) // width)
        if len(rows) <= batch:
            out = self._apply(rows)
        else:
            out = np.empty((len(rows), width), a.dtype)
            for first in range(0, len(rows), batch):
                out[first : first + batch] = self._apply(rows[first : first + batch])
        return out.reshape(*a.shape[:-1], width)

    def _apply(self, rows: Array) -> Array:
        ring, step, floats = self._ring, self._dot_length, self._ring.centre(rows)
        out = ring.uncentre(float_product(floats[:, :step], self._floats[:step]))
        for first in range(step, len(self._floats), step):
            part = float_product(
                floats[:, first : first + step], self._floats[first : first + step]
            )
            out = ring.add(out, ring.uncentre(part))
        return out


class CompiledQuotient(kernel.Modulus, Quotient):
    """F_p[X]/f by dot products, by transforms modulo large primes, or on bits for p = 2."""

    def __init__(self, ring: CompiledRing, f: Array) -> None:
        self.ring, self.modulus, self.dimension = ring, f, len(f) - 1


class _LargePrimeField(CompiledQuotient):
    """A quotient of degree 1. One residue would leave vectors empty, so GMP takes its powers."""

    def power(self, a: Array, exponent: int) -> Array:
        if a.shape != (1,) or exponent < 16:  # 6.6x at 255 bits
            return super().power(a, exponent)
        return self.ring.array([self.ring.residue_power(self.ring.entry(a, 0), exponent)])
