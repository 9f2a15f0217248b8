"""Frobenius, and the norm, trace and polynomials of an element over its prime field."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.structure.coerce_dict import MonoDict

from ...seams.elements import shows_pari
from ...seams.hooks import (
    FROBENIUS_METHOD,
    known_frobenius_powers,
)
from .. import answers, payoff
from ..probing import Sample
from ..routing import DECLINED, Call
from ..shapes import EXTENSION_CLASSES, PARI_ELEMENT, is_integer, shape

#: For each field, PARI's maps by their exponent. Sage keeps them too.
_known = MonoDict()


def _frobenius(usual: Any, K: Any, k: Any = 1) -> Any:
    """Sage asks the field for a power of Frobenius, and finds it by way of all lower powers."""
    if (found := shape(K)) is None or not is_integer(k) or not shows_pari(K):
        return DECLINED
    exponent, known = int(k) % found[1], K in _known and _known[K]
    if known and exponent in known:
        return lambda: known[exponent]
    reached = known_frobenius_powers(K)
    if exponent <= reached or not payoff.frobenius(*found, exponent - reached):
        return DECLINED
    return lambda: _keep(K, exponent)


def _keep(K: Any, exponent: int) -> Any:
    if K not in _known:
        _known[K] = {}
    return _known[K].setdefault(exponent, answers.elements.frobenius_in_pari(K, exponent))


def _probe_frobenius(sample: Sample) -> Iterator[Any]:
    x = sample.field(6).gen() + 2
    yield x.pth_root(), x.frobenius(4), x.pth_power(9)


FROBENIUS = Call(
    "x.frobenius(k)", EXTENSION_CLASSES[:1], FROBENIUS_METHOD, (_frobenius,), _probe_frobenius
)


def _norm(usual: Any, x: Any) -> Any:
    K = x.parent()
    if not payoff.norm(shape(K)) or not shows_pari(K):
        return DECLINED
    return lambda: K.polynomial_ring().base_ring()(int(x.__pari__().norm().lift()))


def _probe_norm(sample: Sample) -> Iterator[Any]:
    for k in sample.pair():
        yield (k.gen() + 2).norm(), k(0).norm(), k(-1).norm()


NORM = Call("x.norm()", (PARI_ELEMENT,), "norm", (_norm,), _probe_norm)
