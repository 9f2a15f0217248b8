"""The test of f in `GF(q, name, modulus=f)`. Sage 10 makes it later than Sage 9.5 does."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial, wraps
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_element import Polynomial

from ...galois.field import Field
from ...presentations import present
from ...seams.factory import DEGREE, MODULUS, PROOF, TESTS_MODULUS, TESTS_P, P, key_of
from .. import payoff
from ..fields import is_integer, shape, working_in
from ..probing import Sample
from ..routing import DECLINED, Call

_NAME = "GF(q, name, modulus=f)"
_OWNERS = ("sage.rings.finite_rings.finite_field_constructor:FiniteFieldFactory",)


def is_irreducible(f: Any) -> bool:
    """For a polynomial of positive degree over a prime field. It is kept as Sage would keep it."""
    if not f.is_irreducible.is_in_cache():
        prime = present(f.base_ring())
        quotient = prime.ring.quotient(prime.ring.monic(prime.to_vectors(f.list())[:, 0]))
        f.is_irreducible.set_cache(bool(working_in(prime, Field(quotient).is_field)))
    return bool(f.is_irreducible())


def _create_object(usual: Any, factory: Any, version: Any, key: Any, **options: Any) -> Any:
    """Sage also proves p prime here, though it has just done so for the ring of the modulus."""
    if len(key) <= TESTS_MODULUS or not key[TESTS_MODULUS]:
        return DECLINED
    if not payoff.modulus_test(int(key[P]), int(key[DEGREE]), key[MODULUS]):
        return DECLINED
    prime = key[MODULUS].base_ring()
    if shape(prime) != (key[P], 1):
        return DECLINED
    of_prime = key_of(prime)
    is_proved = of_prime[TESTS_P:][:1] == (True,) and (of_prime[PROOF] or not key[PROOF])
    tests = key[TESTS_P] and not is_proved, False
    build = partial(usual, factory, version, (*key[:TESTS_P], *tests), **options)
    return lambda: build() if is_irreducible(key[MODULUS]) else DECLINED


def _create_key(
    usual: Any,
    factory: Any,
    order: Any,
    name: Any = None,
    modulus: Any = None,
    *rest: Any,
    **options: Any,
) -> Any:
    """Given p and n apart, this Sage also omits its slow test whether p^n itself is a prime."""
    found = None if rest else _power(order)
    given = modulus if isinstance(modulus, Polynomial) else None
    if found is None or not payoff.modulus_test(int(found[0]), int(found[1]), given):
        return DECLINED
    is_named = name is not None or options.get("names") is not None
    is_tested = options.pop("check_irreducible", True) and is_named and not isinstance(modulus, str)
    make = partial(usual, factory, found, name, modulus, check_irreducible=False, **options)
    return (lambda: _tested(*make())) if is_tested else make


def _tested(key: Any, extra: Any) -> Any:
    # The modulus is None if the implementation is that of prime fields, which Sage refuses later.
    if key[MODULUS] is not None and not is_irreducible(key[MODULUS]):
        raise ValueError("finite field modulus must be irreducible but it is not")
    return key, extra


def _past_small_orders(hook: Any) -> Any:
    """Sage 9.5 calls `GF(p)` for many a single element, where even counting would be felt."""
    usual, is_small = hook.__wrapped__, payoff.is_small_order

    @wraps(usual)
    def create_key(factory: Any, *arguments: Any, **options: Any) -> Any:
        if len(arguments) == 1 and not options and is_small(arguments[0]):
            return usual(factory, arguments[0])
        return hook(factory, *arguments, **options)

    return create_key


def _power(order: Any) -> Any:
    if type(order) is tuple:
        return order if len(order) == 2 and all(map(is_integer, order)) and order[0] > 1 else None
    return Integer(order).perfect_power() if is_integer(order) and order > 1 else None


def _probe(sample: Sample) -> Iterator[Any]:
    order, name = (sample.p, 3), sample.name("b")
    f = sample.field(3).modulus()
    yield (K := GF(order, name, modulus=f.list())), K is GF(K.order(), name, modulus=2 * f)
    yield key_of(K), K.construction()[0](K.base_ring()) is K
    with suppress(ValueError):
        yield GF(order, name, modulus=[0, 1, 0, 1])


if len(key_of(GF(2))) > TESTS_MODULUS:
    CALL = Call(_NAME, _OWNERS, "create_object", (_create_object,), _probe)
else:
    CALL = Call(
        _NAME,
        _OWNERS,
        "create_key_and_extra_args",
        (_create_key,),
        _probe,
        descriptor=_past_small_orders,
    )
