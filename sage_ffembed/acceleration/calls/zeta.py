"""`K.zeta(n)`, which `x.nth_root(n)` asks for again and again. Sage always finds the same."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.structure.coerce_dict import MonoDict

from ...seams.elements import shows_pari
from ...seams.hooks import ELEMENT_OF_ORDER_METHOD
from .. import payoff
from ..fields import EXTENSION_CLASSES, shape
from ..probing import Sample
from ..routing import DECLINED, Call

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


def _probe(sample: Sample) -> Iterator[Any]:
    k = sample.field(3)
    yield k.zeta(4), k.zeta(3), k.zeta(4), ((k.gen() + 2) ** 12).nth_root(12, all=True)


CALL = Call(
    "K.zeta(n)", EXTENSION_CLASSES[:1], ELEMENT_OF_ORDER_METHOD, (_element_of_order,), _probe
)
