"""`f.is_irreducible()`, and the search for one factor with which `f.any_root()` starts."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import isqrt
from typing import Any

from sage.rings.polynomial.polynomial_element import Polynomial

from ...internals.factory import is_slow_to_prove
from ...internals.hooks import DISTINCT_DEGREE_METHOD, EQUAL_DEGREE_METHOD
from .. import implementations
from ..payoff import factoring_seconds, is_worthwhile, power_of_x_seconds, product_seconds
from ..probing import Sample
from ..routing import DECLINED, Call
from ..shapes import is_huge_and_sparse, shape
from ..shortcuts import has_small_factor, is_binomial, seems_degenerate

_NTL, _FLINT, _LARGE_PRIME, _ANY = (
    f"sage.rings.polynomial.polynomial_{place}"
    for place in (
        "zz_pex:Polynomial_ZZ_pEX",
        "zmod_flint:Polynomial_zmod_flint",
        "modn_dense_ntl:Polynomial_dense_mod_p",
        "element:Polynomial",
    )
)


def is_slow_to_test(p: int, n: int, has_shortcut: Callable[[], bool] = bool) -> bool:
    """Return whether to reroute the irreducibility test of a polynomial of degree n over GF(p).

    For a p of several words, Sage factors it. For a smaller p, Sage stops at the first factor, so
    the threshold is higher, and `has_shortcut` returns whether it will find one soon.
    """
    if n < 2:
        return False
    if is_slow_to_prove(p):
        return is_worthwhile(factoring_seconds(p, 1, n))
    return is_worthwhile(n * product_seconds(p, n) / 5, has_shortcut)


def is_slow_to_test_as_modulus(f: Any, p: int) -> bool:
    """Return whether to reroute the test of f over GF(p), from which a field is to be built.

    Such an f is meant to be irreducible, and sparse moduli and those of `ffinit` can seem
    degenerate. So it is left to Sage only if it does have a small or a repeated factor.
    """
    n = int(f.degree())

    def has_repeated_factor() -> bool:
        return p > 2 and _is_soon_refuted(f, p, n) and f.gcd(f.derivative()).degree() > 0

    return is_slow_to_test(p, n, lambda: has_small_factor(f) or has_repeated_factor())


def _is_soon_refuted(f: Any, p: int, n: int) -> bool:
    """Return whether NTL or FLINT is likely to find a factor of f before we have converted it."""
    return has_small_factor(f) if p == 2 else seems_degenerate(f, most_roots=isqrt(2 * n))


def _is_slow_to_raise_x(f: Any, least_order: int = 0) -> bool:
    """Return whether to reroute a search for one factor, which Sage starts with X^q modulo f."""
    if (found := shape(f.base_ring())) is None or is_huge_and_sparse(f) or f.degree() < 2:
        return False
    seconds = power_of_x_seconds(*found, int(f.degree()))
    return is_worthwhile(seconds, lambda: found[0] ** found[1] < least_order or is_binomial(f))


def is_slow_to_find_root(f: Any) -> bool:
    """Return whether to reroute a search for roots of f, which Sage starts with X^q modulo f.

    Over a small field, Sage has a root before we have converted f.
    """
    return _is_slow_to_raise_x(f, 1 << 11)


def _is_irreducible(original: Any, f: Any, *arguments: Any, **options: Any) -> Any:
    if arguments or options or not _is_slow_to_raise_x(f):
        return DECLINED
    return lambda: implementations.polynomials.is_irreducible(f)


def _probe(sample: Sample) -> Iterator[Any]:
    k = sample.field(2)
    f = k["x"](sample.field(3).modulus())
    yield f.is_irreducible(), (2 * f).is_irreducible(), (f * f).is_irreducible()
    yield sample.polynomial(k).is_irreducible()


OVER_EXTENSIONS = Call(
    "f.is_irreducible()",
    (_NTL,),
    "is_irreducible",
    (_is_irreducible,),
    _probe,
)


def _over_prime_field(original: Any, f: Any) -> Any:
    """Dispatch the test over GF(p). NTL's class for GF(2) has no hook.

    There, most polynomials have a small factor, which NTL finds in microseconds.
    """
    if (found := shape(f.base_ring())) is None or found[1] > 1:
        return DECLINED
    p, n = found[0], int(f.degree())
    if not is_slow_to_test(p, n, lambda: _is_soon_refuted(f, p, n)):
        return DECLINED
    return lambda: implementations.polynomials.is_irreducible(f)


def _probe_prime_field(sample: Sample) -> Iterator[Any]:
    modulus = sample.field(3).modulus()
    f = modulus.parent()(modulus.list())
    yield (-f).is_irreducible(), (f * f).is_irreducible(), (f * (f + 1)).is_irreducible()


OVER_PRIME_FIELDS = Call(
    "f.is_irreducible() over GF(p)",
    (_FLINT, _LARGE_PRIME),
    "is_irreducible",
    (_over_prime_field,),
    _probe_prime_field,
)


def _distinct_degrees(original: Any, f: Any) -> Any:
    if not is_slow_to_find_root(f):
        return DECLINED
    return lambda: implementations.polynomials.distinct_degrees(f)


def _equal_degree(original: Any, f: Any, degree: Any) -> Any:
    if not is_slow_to_find_root(f) or not 0 < degree < f.degree():
        return DECLINED
    return lambda: implementations.polynomials.any_factor(f, int(degree))


def _any_root(
    original: Any, f: Any, ring: Any = None, degree: Any = None, assume_squarefree: Any = False
) -> Any:
    """Dispatch `any_root` on Sage 9.5, where it calls itself on each squarefree part."""
    if ring is not None or degree is not None or not assume_squarefree:
        return DECLINED
    if not is_slow_to_find_root(f):
        return DECLINED
    return lambda: implementations.polynomials.any_root(f)


def _probe_distinct_degrees(sample: Sample) -> Iterator[Any]:
    k = sample.field(2)
    for ring in k, k.base_ring():
        for f in sample.polynomial(ring).radical(), ring["x"]([0, 1, 1]):
            yield list(getattr(3 * f, DISTINCT_DEGREE_METHOD)())


def _probe_any_root(sample: Sample) -> Iterator[Any]:
    """Probe only the multiplicity of the root, since Sage chooses at random among those."""
    x = sample.field(2)["x"].gen()
    f = (x - 1) * (x - 2) * (x - 3) ** 2 * (x - 4) ** 2
    yield (root := f.any_root()).parent(), root in (1, 2), root in (3, 4)


if hasattr(Polynomial, EQUAL_DEGREE_METHOD):
    ANY_ROOT = Call("f.any_root()", (_ANY,), EQUAL_DEGREE_METHOD, (_equal_degree,), _probe_any_root)
else:
    ANY_ROOT = Call("f.any_root()", (_ANY,), "any_root", (_any_root,), _probe_any_root)
ANY_FACTOR = Call(
    "f.any_irreducible_factor()",
    (_ANY,),
    DISTINCT_DEGREE_METHOD,
    (_distinct_degrees,),
    _probe_distinct_degrees,
)
