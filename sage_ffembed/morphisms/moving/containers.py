"""Lists, tuples, dictionaries, sets and factorizations."""

from __future__ import annotations

from typing import Any

from sage.sets.set import Set
from sage.structure.element import Matrix, Vector
from sage.structure.factorization import Factorization

from ..._arguments import abbreviate
from .move import Later, Move, objects


@objects("list", "tuple")
def _sequence(move: Move, items: Any) -> Later:
    later = move.parts(list(items), "item {}".format)
    build = getattr(items, "_make", tuple if isinstance(items, tuple) else list)
    return lambda: build(later())


@objects("dict")
def _dictionary(move: Move, items: Any) -> Later:
    keys = list(items)
    later = move.parts(list(items.values()), lambda i: f"the value at {abbreviate(repr(keys[i]))}")
    return lambda: dict(zip(keys, later()))


@objects("set", "frozenset", "Set_object_enumerated")
def _set(move: Move, items: Any) -> Later:
    later = move.parts(list(items), lambda _: "a member")
    build = frozenset if isinstance(items, frozenset) else set if isinstance(items, set) else Set
    return lambda: build(list(map(_frozen, later())))


def _frozen(item: Any) -> Any:
    if isinstance(item, tuple):
        for part in item:
            _frozen(part)
    elif isinstance(item, (Matrix, Vector)):
        item.set_immutable()
    return item


@objects("Factorization")
def _factorization(move: Move, product: Any) -> Later:
    unit = move.part(product.unit(), "the unit")
    factors = move.parts([factor for factor, _ in product], "factor {}".format)
    exponents = [exponent for _, exponent in product]
    return lambda: Factorization(
        list(zip(factors(), exponents)), unit(), sort=False, simplify=False
    )
