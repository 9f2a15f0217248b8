"""Whether a call is worth rerouting, from estimates in seconds. No clock is read.

The estimates of Sage's time lean low, and each function answers for a tiny input in a microsecond
or two. A shape is the characteristic and the degrees, or None for rings that are not ours.
"""

from __future__ import annotations

import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from math import log2
from typing import Any

from sage.rings.integer import Integer
from sage.structure.proof.all import arithmetic as proofs_are_wanted

from ..basics.integers import divisors, prime_powers, valuation
from ..planning.factoring import (
    factor_seconds,
    roots_seconds,
    sage_factor_seconds,
    sage_roots_seconds,
)
from ..seams.factory import is_slow_to_prove

#: Our least job takes a thousandth of a second or two, and the first of a process four more.
_WORTHWHILE = 6e-3
#: Sage would not write out a sparse polynomial beyond this degree for some calls, and we would.
_LARGEST_SPARSE = 1 << 16

#: A probe and the import of NumPy take up to 0.3 s, and the estimates lean low.
_REPAID = 0.05
_KERNEL = f"{__name__.partition('.')[0]}.kernel"

_at_zero, _spent = False, defaultdict[str, float](float)


@contextmanager
def thresholds_at_zero() -> Iterator[None]:
    """Reroute all that can be, for the probes and the tests."""
    global _at_zero
    before, _at_zero = _at_zero, True
    try:
        yield
    finally:
        _at_zero = before


def _is_repaid(kind: str, sages: float) -> bool:
    """Whether calls of this kind have cost Sage enough for a probe, and for loading the kernel."""
    _spent[kind] += sages
    return _spent[kind] > _REPAID or (sages > _WORTHWHILE and _KERNEL in sys.modules)


def _pays(sages: float, ours: float = 0) -> bool:
    is_faster = sages > max(_WORTHWHILE, 1.5 * ours + _WORTHWHILE / 2)
    return _at_zero or (is_faster and _is_repaid("long", sages))


def _adds_up(kind: str, sages: float, least: float = 0) -> bool:
    """For calls that may be short but many."""
    return _at_zero or (sages >= least and _is_repaid(kind, sages))


def _product(p: int, n: int) -> float:
    """Sage's product in GF(p^n)."""
    return 1e-6 + n * (4e-9 if p == 2 else 1.5e-8 * log2(p))


def _proof(p: int) -> float:
    """Sage proves p prime again for each factorization, and for each new field."""
    return 2e-10 * p.bit_length() ** 3.4 if is_slow_to_prove(p) and proofs_are_wanted() else 0


def _factoring(p: int, m: int, d: int) -> float:
    if is_slow_to_prove(p) and m * d < 16:  # here the model sees little else than the proof
        return _proof(p) + 4e-9 * m * d * (m * d - 1) * p.bit_length() ** 1.5
    return sage_factor_seconds(p, m, d)


def _power_of_x(p: int, m: int, d: int) -> float:
    """X^q modulo a polynomial of degree d over GF(q)."""
    if m > 1:
        return 1.5e-6 * m * m * d * log2(p)
    return 3e-7 * d * log2(p) if p >> 12 else 0  # over a smaller field, our gain is lost again


def _irreducibility(p: int, n: int) -> float:
    if is_slow_to_prove(p):
        return _proof(p) + _factoring(p, 1, n)
    return n * n * (8e-9 if p == 2 else 5e-8 + 8e-9 * log2(p))


def images(shape: tuple[int, int, int] | None) -> bool:
    """One embedding, or all of them."""
    if shape is None or shape[1] == 1:
        return False
    p, m, n = shape
    each = 1.2e-5 if p == 2 else 3e-5 * max(1, p.bit_length() / 48) ** 2
    return _pays(1e-3 + each * m * n + _proof(p))


def root_test(shape: tuple[int, int, int] | None, k: Any) -> bool:
    if shape is None or shape[1] == 1:
        return False
    p, m, n = shape
    if not _pays(m * _product(p, n)):
        return False
    terms = int(k.modulus().number_of_terms())  # Sage skips the gaps
    return _at_zero or (terms * terms > 4 * m and _pays(terms * _product(p, n)))


def subfields(p: int, n: int) -> bool:
    degrees = divisors(n)
    return _pays(1.3 * sum(degrees) * log2(p) * _product(p, n), 3e-4 * len(degrees))


def is_small_order(order: Any) -> bool:
    """Whether `modulus_test` would refuse a field of this order, whatever its degree."""
    return type(order) is Integer and order.nbits() <= 64 and not _at_zero


def modulus_test(p: int, n: int, f: Any = None) -> bool:
    """Over GF(2), NTL is three times as fast on few terms, which a default modulus has."""
    if n < 2 or not _pays(dense := _irreducibility(p, n)):
        return False
    return p > 2 or _pays(dense / 3, 5e-6 * n) or (f is not None and f.number_of_terms() > 20)


def default_modulus(p: int, n: int) -> bool:
    """PARI's `ffinit` works over the integers, so its time depends little on p. Ours does."""
    least = 4000 if is_slow_to_prove(p) else 500
    return _at_zero or (n >= least and max(prime_powers(n)) >= least)


def random_modulus(p: int, m: int, n: int) -> bool:
    """Sage tests about n polynomials, except over GF(2), where it does as we do."""
    if m > 1:
        return _pays(n * (5e-5 * n + 2 * _power_of_x(p, m, n)), 3e-3)
    if p == 2:  # beyond its table, NTL searches for a field to start from
        return _at_zero or n > 2048
    return _pays(n * (2e-5 + _irreducibility(p, n)))


def frobenius(p: int, n: int, steps: int) -> bool:
    """Sage takes one composition for each step beyond the powers that it has."""
    return _pays((steps > 3) * steps * n**0.5 * _product(p, n))


def _degree(f: Any) -> int:
    d = int(f.degree())
    return 0 if d > _LARGEST_SPARSE and f.parent().is_sparse() else d


def roots(shape: tuple[int, int, int] | None, f: Any, by_power: bool) -> bool:
    """Sage factors f over the larger field; or, `by_power`, only its gcd with X^q - X."""
    if shape is None or (d := _degree(f)) < 2:
        return False
    p, _, n = shape
    if by_power:
        return _pays(_power_of_x(p, n, d) + _proof(p))
    if not _pays(factoring := _factoring(p, n, d)):
        return False
    # Over a small prime field, Sage is the faster if f splits, and far the slower if not.
    ours = roots_seconds(p, n, d)
    return _at_zero or n > 1 or ours < max(sage_roots_seconds(p, n, d), factoring / 5)


def factor(shape: tuple[int, int] | None, f: Any) -> bool:
    if shape is None or (d := _degree(f)) < 1:
        return False
    sages = _factoring(*shape, d)
    return _pays(sages) and _pays(sages, factor_seconds(*shape, d))


def is_long(f: Any) -> bool:
    """Whether to consult a model at all, for a call that may take Sage only microseconds."""
    return _at_zero or f.degree() > 100


def irreducibility(shape: tuple[int, int] | None, f: Any) -> bool:
    """Even for a reducible f, NTL takes a power of X."""
    return shape is not None and (d := _degree(f)) > 1 and _pays(_power_of_x(*shape, d))


def prime_irreducibility(shape: tuple[int, int] | None, f: Any) -> bool:
    """NTL soon gives up on a reducible binary f. For a large p, Sage factors f in full."""
    if shape is None or (d := _degree(f)) < 2 or shape[1] > 1:
        return False
    return _pays(_irreducibility(shape[0], d) / (5 if shape[0] == 2 else 1))


def square_root(shape: tuple[int, int] | None) -> bool:
    """Ours takes 0.6 to 2 ms, and gains nothing for p below 32 at any degree."""
    if shape is None or shape[0] == 2:
        return False
    return _at_zero or (shape[0] > 32 and _adds_up("sqrt", _tonelli(*shape), 3e-3))


@lru_cache(maxsize=64)
def _tonelli(p: int, n: int) -> float:
    """PARI takes a power, and a logarithm in the subgroup whose order is a power of 2."""
    bits, twos = p.bit_length(), valuation(p - 1 if n % 2 else (p * p - 1) * n // 2, 2)
    product = n * (2e-7 if bits < 64 else 5e-7 * (bits / 128) ** 0.5)
    return float(product * (n * bits + twos * twos / 4))


def binary_square_root(shape: tuple[int, int] | None) -> bool:
    """NTL squares n times. 25x at 2^571."""
    return shape is not None and _adds_up("sqrt", 2e-9 * shape[1] ** 2, 3e-5)


def _long_power(p: int, n: int) -> float:
    return 1.2 * n * log2(p) * _product(p, n)


def nth_root(shape: tuple[int, int] | None) -> bool:
    """Sage takes three to six long powers. Ours takes 0.3 ms at least."""
    return shape is not None and _adds_up("nth_root", 3 * _long_power(*shape), 1.5e-3)


def root_of_unity(shape: tuple[int, int] | None) -> bool:
    """Sage's search takes 0.2 ms or more in any of PARI's fields."""
    return shape is not None and _adds_up("zeta", 2e-4 + 2 * _long_power(*shape))


def long_powers(shape: tuple[int, int] | None) -> bool:
    return shape is not None and _pays(2 * _long_power(*shape))


def norm(shape: tuple[int, int] | None) -> bool:
    """A resultant, or a power in a tiny field, gains 6 to 300 times."""
    return shape is not None and _adds_up("norm", 1e-4 + shape[1] * _product(*shape))


def trace(shape: tuple[int, int] | None) -> bool:
    """Givaro's elements would go through PARI."""
    return shape is not None and _adds_up("trace", 1e-4)


def minimal_polynomial(shape: tuple[int, int] | None) -> bool:
    """4x from degree 48, and level at degree 12."""
    return shape is not None and _adds_up("minpoly", 5 * shape[1] ** 0.5 * _product(*shape), 4e-4)


def characteristic_polynomial(shape: tuple[int, int] | None) -> bool:
    """100x at 101^200."""
    return shape is not None and _adds_up("charpoly", 2 * shape[1] * _product(*shape), 4e-4)


def value(shape: tuple[int, int] | None, f: Any) -> bool:
    """Sage takes a product for each term of f."""
    if shape is None or (degree := _degree(f)) > _LARGEST_SPARSE:
        return False
    step = 2e-6 + _product(*shape)
    if not _at_zero and degree * step < 2e-4:
        return False
    terms = int(f.number_of_terms())
    return _at_zero or (terms * terms > 16 * degree and _adds_up("value", terms * step, 2e-4))


def preimage(shape: tuple[int, int, int] | None) -> bool:
    """Sage finds all roots of the element's minimal polynomial."""
    return shape is not None and _adds_up("preimage", 3e-4 + _factoring(*shape[:2], shape[1]))


def coordinates(shape: tuple[int, int] | None, steps: int = 1) -> bool:
    """Sage takes 50 microseconds or more for each of so many steps, and we less than half."""
    return (
        shape is not None and shape[1] > 1 and _adds_up("vector", steps * (5e-5 + 2e-6 * shape[1]))
    )


def division_field(p: int, m: int, n: int) -> bool:
    """Sage takes a root in a field of about degree m n, which for n > 4 is always slower."""
    return _at_zero or n > 4 or m > 1 or p > 100
