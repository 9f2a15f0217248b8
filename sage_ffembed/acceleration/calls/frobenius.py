"""`x.frobenius(k)`, `x.pth_power(k)` and `x.pth_root()` in PARI's fields.

Sage asks the field for the k-th power of Frobenius, which it finds by way of all lower powers.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.structure.coerce_dict import MonoDict

from ..._startup import pari
from ...presentations import present
from ...seams.hooks import FROBENIUS_METHOD, known_frobenius_powers
from .. import payoff
from ..fields import EXTENSION_CLASSES, galois_field, is_integer, shape, working_in
from ..probing import Sample
from ..routing import DECLINED, Call

#: For each field, PARI's maps by their exponent. Sage keeps them too.
_known = MonoDict()


def _frobenius(usual: Any, K: Any, k: Any = 1) -> Any:
    if (found := shape(K)) is None or not is_integer(k):
        return DECLINED
    exponent, known = int(k) % found[1], K in _known and _known[K]
    if known and exponent in known:
        return lambda: known[exponent]
    reached = known_frobenius_powers(K)
    if exponent <= reached or not payoff.frobenius(*found, exponent - reached):
        return DECLINED
    return lambda: _power(K, exponent)


def _power(K: Any, exponent: int) -> Any:
    field = present(K)
    if not field.shows_pari:  # type: ignore[attr-defined]
        return DECLINED
    if K not in _known:
        _known[K] = {}
    chain, maps = galois_field(K), _known[K]
    image = working_in(field, lambda: field.from_vector(chain.frobenius_image(exponent)))
    chain.forget_tables()
    maps[exponent] = pari([K.gen().__pari__(), image.__pari__()])
    return maps[exponent]


def _probe(sample: Sample) -> Iterator[Any]:
    x = sample.field(6).gen() + 2
    yield x.pth_root(), x.frobenius(4), x.pth_power(9)


CALL = Call("x.frobenius(k)", EXTENSION_CLASSES[:1], FROBENIUS_METHOD, (_frobenius,), _probe)
