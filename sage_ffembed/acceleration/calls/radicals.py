"""Roots of elements, and roots of unity."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.structure.coerce_dict import MonoDict

from ...seams.elements import shows_pari
from ...seams.hooks import (
    ELEMENT_OF_ORDER_METHOD,
)
from .. import answers, payoff
from ..probing import Sample
from ..routing import DECLINED, Call
from ..shapes import EXTENSION_CLASSES, PARI_ELEMENT, shape


def _sqrt(usual: Any, x: Any, extend: Any = False, all: Any = False) -> Any:
    """PARI's choice between the roots is random, unless x has odd order. Then so has the root."""
    if extend or not payoff.square_root(shape(x.parent())) or not x.is_square():
        return DECLINED  # Sage tells a non-square at once
    return lambda: answers.elements.square_root(x, all)


def _probe_sqrt(sample: Sample) -> Iterator[Any]:
    for degree in 2, 3:
        x = sample.field(degree).gen() + 2
        yield (x**1024).sqrt(), (x**2048).sqrt(all=True), (x * x).sqrt() in (x, -x)


SQRT = Call("x.sqrt()", (PARI_ELEMENT,), "sqrt", (_sqrt,), _probe_sqrt)


#: For each field, PARI's roots of unity by their order. Sage's elements would keep it alive.
_known = MonoDict()


def _element_of_order(usual: Any, K: Any, factors: Any) -> Any:
    if not payoff.root_of_unity(shape(K)) or not shows_pari(K):
        return DECLINED

    def element() -> Any:
        if K not in _known:
            _known[K] = {}
        found, order = _known[K], tuple(factors)
        if order not in found:
            found[order] = usual(K, factors).__pari__()
        return K.element_class(K, found[order])

    return element


def _probe_zeta(sample: Sample) -> Iterator[Any]:
    k = sample.field(3)
    yield k.zeta(4), k.zeta(3), k.zeta(4), ((k.gen() + 2) ** 12).nth_root(12, all=True)


ZETA = Call(
    "K.zeta(n)", EXTENSION_CLASSES[:1], ELEMENT_OF_ORDER_METHOD, (_element_of_order,), _probe_zeta
)
