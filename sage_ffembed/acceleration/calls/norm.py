"""`x.norm()` in PARI's fields. Sage reads it off the characteristic polynomial."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...seams.elements import shows_pari
from .. import payoff
from ..fields import PARI_ELEMENT, shape
from ..probing import Sample
from ..routing import DECLINED, Call


def _norm(usual: Any, x: Any) -> Any:
    K = x.parent()
    if not payoff.norm(shape(K)) or not shows_pari(K):
        return DECLINED
    return lambda: K.polynomial_ring().base_ring()(int(x.__pari__().norm().lift()))


def _probe(sample: Sample) -> Iterator[Any]:
    for k in sample.pair():
        yield (k.gen() + 2).norm(), k(0).norm(), k(-1).norm()


CALL = Call("x.norm()", (PARI_ELEMENT,), "norm", (_norm,), _probe)
