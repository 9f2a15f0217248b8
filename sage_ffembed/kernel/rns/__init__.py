"""The primes of a residue number system, and the bounds that keep it exact.

The names are those of rns/rns.h. There are k primes m_i in M, and P = k p.

Sizes of integers. The reduction of a product x is (x + q p)/M, where q is the sum of the
c_i M/m_i for centred c_i, and so at most k M/2 in size. For x a sum of T products of values, the
result is therefore at most T P^2/M + k p/2, which is at most P once M >= 2 T k p. Its residues
modulo M' determine it, and also a sum of two such values, once M' > 4 P.

On random input, the sizes add up as squares. Then q p/M has the deviation p sqrt(k/12), and
M^2 >= T k p^2 keeps that of x/M below a third of it. A system of unproved precision counts on that,
as in fft/__init__.py.

Sizes of sums. Every sum in doubles stays below 2^53 - 2^24, so it is exact. One below 2^51, such as
a c_i, is centred exactly. A larger one may leave a residue of size m/2 + 2, but then the bound on
the primes is 2^23 or 2^24, and m is at least 3 less. So a residue is at most h, half that bound.
A change of base adds a product of size h^2 for each prime, and one more. A conversion adds the
products of a residue and a digit for each prime or digit, and a multiple of the modulus that is at
most as large again.
"""

from __future__ import annotations

from functools import lru_cache
from math import ceil, floor, log2, sqrt
from typing import NamedTuple

from .. import _kernel, fft

#: The primes lie below this, so that `FF_RNS_TERMS` + 1 products of residues make an exact sum.
_LARGEST = 1 << 24
#: With smaller primes than this, the transforms modulo primes near 2^50 are as fast.
_SMALLEST = 1 << 15
#: Up to these degrees, dot products are faster than transforms of proved or unproved precision.
DOT_PRODUCT_DEGREE, _UNPROVED_DOT_PRODUCT_DEGREE = 120, 90
#: Graeffe's method has short factors, so its dot products are faster up to this degree, and beyond
#: where their primes are fewer than those of the transforms. 1.4x at 254 bits in degree 100.
_GRAEFFE_DEGREE = 156
#: The terms of an exact sum, with primes of one bit less.
_LONGEST_SUM = 500
#: The most products that share a reduction. More would gain little, and leave the cache.
_SHARED, _SHARED_DOT_PRODUCTS = (8, 4, 2), 4


class Base(NamedTuple):
    """The `size` largest primes below `bound`, of which the first `split` make up M."""

    bound: int
    size: int
    split: int
    unproved: bool


class Layout(NamedTuple):
    """The system and the method for one modulus."""

    base: Base
    length: int  # that of the transforms, or the degree
    parts: int  # as in fft/fft.h, or 0 for dot products
    shared: int  # how many products may share a reduction
    graeffe: Base | None  # the system in which powers of X take dot products, if they are faster

    @property
    def terms(self) -> int:
        """The T that the modulus needs."""
        return _terms(self.length, self.parts, self.shared)

    @property
    def factor_bytes(self) -> int:
        """The bytes of a fixed factor."""
        return 16 * self.base.size * self.length

    @property
    def fixed_work(self) -> float:
        """The cost of a product by a fixed factor, in multiplications of two doubles."""
        return self.shared_work(1)

    def shared_work(self, count: int) -> float:
        """Return the cost of each of `count` such products that share a reduction."""
        halves = 2 + (3 if self.parts else 1) / count
        return _work(self.base, self.length, self.parts, halves, 2 / count)

    def graeffe_work(self, degree: int) -> float:
        """Return the cost of each bit of a long power of X."""
        if self.graeffe:
            return _work(self.graeffe, degree, 0, 1.3, 2)
        return _work(self.base, self.length, self.parts, 6.5, 2)

    def graeffe_bytes(self, degree: int) -> int:
        """Return the bytes for each bit of a long power of X."""
        return 4 * (degree + 1) * (self.graeffe or self.base).size


def _work(base: Base, length: int, parts: int, halves: float, reductions: float) -> float:
    """Return the cost of so many transforms or halves of a product, and so many reductions."""
    half = 2.4 * log2(length) + 6 if parts else 0.55 * length + 8
    return base.size * length * (halves * half + reductions * (base.size + 22) / 2)


def _terms(length: int, parts: int, shared: int) -> int:
    """Return the T for a sum of `shared` products.

    Horner's rule adds two values before one of the products, and the multiple of f is one product
    more. Modulo A, a coefficient is at most sqrt(3) times as large: see fft/__init__.py.
    """
    return (shared + 2) * (ceil(1.74 * length) if parts else length + 1)


def least_prime(bound: int, count: int) -> int:
    """Return a lower bound on the `count` largest primes below a bound of `rns_layout`.

    A test checks it for every such bound.
    """
    return bound - 18 * count - 400


def base_for(p: int, terms: int, lanes: int, bound: int = _LARGEST, unproved: bool = False) -> Base:
    """Return the fewest primes below the bound, in whole vectors, that give T >= `terms`."""
    if p.bit_length() > 2500:  # A change of base may have more than `FF_RNS_TERMS` terms.
        bound = min(bound, _LARGEST // 2)
    # The margin covers the rounding errors here, and in the quotient by M'.
    bits = log2(p) + 0.01
    size = ceil((2 * bits + log2(32 if unproved else 32 * terms)) / log2(bound) / lanes) * lanes
    while True:
        each = log2(least_prime(bound, size))
        most = size - ceil((bits + log2(4 * (size // 2 + 1))) / each)
        # A vector with primes of both kinds is computed twice.
        for split in (most - most % lanes, most, most - 1):
            if (
                split >= 2
                and split * each
                >= bits + log2(sqrt(terms * split) if unproved else 2 * terms * split)
                and (size - split) * each >= bits + log2(4 * split)
            ):
                return Base(bound, size, split, unproved)
        size += lanes


@lru_cache(maxsize=16)
def _dot_product_base(p: int, lanes: int, is_long: bool) -> Base:
    """Return the one system for all moduli with dot products, or that for the longest sums."""
    if is_long:
        return base_for(p, _LONGEST_SUM, lanes, _LARGEST // 2)
    return base_for(p, _terms(DOT_PRODUCT_DEGREE, 0, _SHARED_DOT_PRODUCTS), lanes)


@lru_cache(maxsize=256)
def rns_layout(p: int, degree: int, lanes: int, unproved: bool = False) -> Layout | None:
    """Return the cheapest layout in this degree, or None if the primes would be too small."""
    small = _dot_product_base(p, lanes, degree > DOT_PRODUCT_DEGREE)
    if degree <= (_UNPROVED_DOT_PRODUCT_DEGREE if unproved else DOT_PRODUCT_DEGREE):
        return Layout(small, degree, 0, _SHARED_DOT_PRODUCTS, small)
    length, parts = fft.fft_size(degree, 8)
    error, layouts = fft.likely_error if unproved else fft.rounding_error, []
    for shared in _SHARED:
        # The error grows with the square of the primes. Few different bounds make few systems.
        bits = 0.5 * log2(2 / error(length, parts, shared + 1, 1))
        bound = min(int(2 ** (floor(8 * bits) / 8)), _LARGEST // 2)
        if bound >= max(_SMALLEST, 16 * p.bit_length()):
            base = base_for(p, _terms(length, parts, shared), lanes, bound, unproved)
            most = min(_GRAEFFE_DEGREE * (base.size / small.size) ** 2, _LONGEST_SUM - 1)
            layouts.append(Layout(base, length, parts, shared, small if degree <= most else None))
    return min(layouts, key=lambda layout: layout.base.size, default=None)


def new_rns(ring: _kernel.PrimeRing, base: Base) -> _kernel.Rns:
    """Return the system on these primes, which come from `base_for`."""
    terms = max(base.size - base.split + 2, ring.p.bit_length() // 20)
    return _kernel.Rns(ring, base, min(30, floor(52 - log2(base.bound * terms))))


def forget() -> None:
    """Drop every table, as a benchmark must between its calls."""
    rns_layout.cache_clear()
    _dot_product_base.cache_clear()
