"""The moduli of `GF`: testing a given one, and finding a default or a random one.

Sage 9.5 tests a modulus as it makes the key of the field, and Sage 10 as it builds the field.
`R.irreducible_element(n)` finds the moduli.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from sage.rings.finite_rings import conway_polynomials
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring import PolynomialRing_dense_mod_p

from ...basics.integers import prime_powers
from ...internals.factory import (
    CONWAY_PRIMES,
    MODULUS,
    PROOF,
    TESTS_MODULUS,
    TESTS_P,
    P,
    is_slow_to_prove,
    key_of,
)
from .. import implementations
from ..payoff import is_forced, is_worthwhile, power_of_x_seconds, product_seconds, proof_seconds
from ..probing import Sample
from ..routing import DECLINED, Call, skipping
from ..shapes import is_integer, shape
from .irreducibility import is_slow_to_test, is_slow_to_test_as_modulus

_NAME = "GF(q, name, modulus=f)"
_FACTORY = ("sage.rings.finite_rings.finite_field_constructor:FiniteFieldFactory",)


def _create_object(original: Any, factory: Any, version: Any, key: Any, **options: Any) -> Any:
    """Dispatch the building of a field on Sage 10, to test its modulus here.

    The test that p is prime is skipped too, if Sage has done it for the base ring of the modulus.
    """
    if len(key) <= TESTS_MODULUS or not key[TESTS_MODULUS]:
        return DECLINED
    prime = key[MODULUS].base_ring()
    if shape(prime) != (key[P], 1) or not is_slow_to_test_as_modulus(key[MODULUS], int(key[P])):
        return DECLINED
    of_prime = key_of(prime)
    is_proved = of_prime[TESTS_P:][:1] == (True,) and (of_prime[PROOF] or not key[PROOF])
    tests = key[TESTS_P] and not is_proved, False
    build = partial(original, factory, version, (*key[:TESTS_P], *tests), **options)
    return lambda: build() if implementations.moduli.is_modulus(key[MODULUS]) else DECLINED


def _create_key(
    original: Any,
    factory: Any,
    order: Any,
    name: Any = None,
    modulus: Any = None,
    *rest: Any,
    **options: Any,
) -> Any:
    """Dispatch the making of a key on Sage 9.5, to test the modulus here.

    The original gets p and n apart, so that it also omits its slow test whether p^n is a prime.
    """
    found = None if rest else _power(order)
    if found is None or not is_slow_to_test(int(found[0]), int(found[1])):
        return DECLINED
    is_named = name is not None or options.get("names") is not None
    is_tested = options.pop("check_irreducible", True) and is_named and not isinstance(modulus, str)
    make = partial(original, factory, found, name, modulus, check_irreducible=False, **options)
    return (lambda: _tested(*make())) if is_tested else make


def _tested(key: Any, extra: Any) -> Any:
    # The modulus is None if the implementation is that of prime fields, which Sage refuses later.
    if key[MODULUS] is not None and not implementations.moduli.is_modulus(key[MODULUS]):
        raise ValueError("finite field modulus must be irreducible but it is not")
    return key, extra


def _is_small_order(arguments: tuple[Any, ...], options: dict[str, Any]) -> bool:
    """Return whether this is `GF(q)` for a q of one word, which Sage 9.5 calls very often."""
    if len(arguments) != 1 or options or is_forced():
        return False
    return type(arguments[0]) is Integer and arguments[0].nbits() <= 64


def _power(order: Any) -> Any:
    if type(order) is tuple:
        return order if len(order) == 2 and all(map(is_integer, order)) and order[0] > 1 else None
    return Integer(order).perfect_power() if is_integer(order) and order > 1 else None


def _probe_given(sample: Sample) -> Iterator[Any]:
    order, name = (sample.p, 3), sample.name("b")
    f = sample.field(3).modulus()
    yield (K := GF(order, name, modulus=f.list())), K is GF(K.order(), name, modulus=2 * f)
    yield key_of(K), K.construction()[0](K.base_ring()) is K
    with suppress(ValueError):
        yield GF(order, name, modulus=[0, 1, 0, 1])


if len(key_of(GF(2))) > TESTS_MODULUS:
    GIVEN = Call(_NAME, _FACTORY, "create_object", (_create_object,), _probe_given)
else:
    GIVEN = Call(
        _NAME,
        _FACTORY,
        "create_key_and_extra_args",
        (_create_key,),
        _probe_given,
        descriptor=skipping(_is_small_order),
    )


def _is_slow_in_ffinit(p: int, n: int) -> bool:
    """Return whether to reroute the modulus that PARI's `ffinit` would find.

    That works over the integers, so its time depends little on p, whereas ours grows with p.
    """
    least = 4000 if is_slow_to_prove(p) else 500
    return is_forced() or (n >= least and max(prime_powers(n)) >= least)


def _is_slow_to_draw(p: int, m: int, n: int) -> bool:
    """Return whether to reroute the search for a random modulus of degree n over GF(p^m).

    Sage tests about n polynomials, or with luck a few. Over GF(2), it uses the same method as we.
    """
    if p**m == 2:  # Beyond its table, NTL searches for a field to start from.
        return is_forced() or n > 2048
    test = power_of_x_seconds(p, m, n) if m > 1 else n * product_seconds(p, n) + proof_seconds(p)
    return is_worthwhile(n * test / 3)


def _irreducible_element(original: Any, ring: Any, n: Any, algorithm: Any = None) -> Any:
    if (found := shape(ring.base_ring())) is None or not is_integer(n) or n < 2:
        return DECLINED
    (p, m), n = found, int(n)
    knows_kinds = isinstance(ring, PolynomialRing_dense_mod_p)
    if algorithm is None and not knows_kinds:
        algorithm = "random"
    elif algorithm is None and p > 2 and _is_slow_in_ffinit(p, n):
        is_listed = conway_polynomials.exists_conway_polynomial(p, n)
        algorithm = "conway" if is_listed else "adleman-lenstra"
    if algorithm == "random" and _is_slow_to_draw(p, m, n):
        find = implementations.moduli.random_modulus
    elif algorithm == "adleman-lenstra" and knows_kinds and _is_slow_in_ffinit(p, n):
        find = implementations.moduli.ffinit_modulus
    else:
        return DECLINED
    return lambda: implementations.moduli.polynomial(ring, n, find)


def _probe_found(sample: Sample) -> Iterator[Any]:
    k = sample.field(2)
    ring = k.base_ring()["x"]
    yield ring.irreducible_element(6), ring.irreducible_element(4, "adleman-lenstra")
    for f in ring.irreducible_element(3, "random"), k["x"].irreducible_element(2):
        yield type(f), f.parent(), f.degree(), f.is_monic(), f.is_irreducible()


FOUND = Call(
    "R.irreducible_element(n)",
    tuple(
        f"sage.rings.polynomial.polynomial_ring:PolynomialRing_dense_{kind}"
        for kind in ("mod_p", "finite_field")
    ),
    "irreducible_element",
    (_irreducible_element,),
    _probe_found,
)


def _exists_conway(original: Any, p: Any, n: Any) -> Any:
    """Dispatch to False for a p beyond the Conway table, which Sage would first parse whole.

    A probe would parse it too, so there is none. A test checks the bound instead.
    """
    return (lambda: False) if is_integer(p) and is_integer(n) and p >= CONWAY_PRIMES else DECLINED


CONWAY = Call(
    "the Conway table, for a large p",
    ("sage.rings.finite_rings.conway_polynomials:",),
    "exists_conway_polynomial",
    (_exists_conway,),
    None,
)
