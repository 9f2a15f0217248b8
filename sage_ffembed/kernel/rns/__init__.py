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
        size, length = self.base.size, self.length
        # These are one transform or half of a product, and a reduction, for each residue.
        one = 2.4 * log2(length) + 6 if self.parts else 0.55 * length + 8
        reductions = (size + 22) / 2
        return size * length * (2 * one + ((3 if self.parts else 1) * one + 2 * reductions) / count)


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
def dot_product_base(p: int, lanes: int) -> Base:
    """Return the one system that serves every degree with dot products."""
    return base_for(p, _terms(DOT_PRODUCT_DEGREE, 0, _SHARED_DOT_PRODUCTS), lanes)


@lru_cache(maxsize=256)
def rns_layout(p: int, degree: int, lanes: int, unproved: bool = False) -> Layout | None:
    """Return the cheapest layout in this degree, or None if the primes would be too small."""
    if degree <= (_UNPROVED_DOT_PRODUCT_DEGREE if unproved else DOT_PRODUCT_DEGREE):
        return Layout(dot_product_base(p, lanes), degree, 0, _SHARED_DOT_PRODUCTS)
    length, parts = fft.fft_size(degree, 8)
    error, layouts = fft.likely_error if unproved else fft.rounding_error, []
    for shared in _SHARED:
        # The error grows with the square of the primes. Few different bounds make few systems.
        bits = 0.5 * log2(2 / error(length, parts, shared + 1, 1))
        bound = min(int(2 ** (floor(8 * bits) / 8)), _LARGEST // 2)
        if bound >= max(_SMALLEST, 16 * p.bit_length()):
            base = base_for(p, _terms(length, parts, shared), lanes, bound, unproved)
            layouts.append(Layout(base, length, parts, shared))
    return min(layouts, key=lambda layout: layout.base.size, default=None)


def new_rns(ring: _kernel.PrimeRing, base: Base) -> _kernel.Rns:
    """Return the system on these primes, which come from `base_for`."""
    terms = max(base.size - base.split + 2, ring.p.bit_length() // 20)
    return _kernel.Rns(ring, base, min(30, floor(52 - log2(base.bound * terms))))


def forget() -> None:
    """Drop every table, as a benchmark must between its calls."""
    rns_layout.cache_clear()
    dot_product_base.cache_clear()
