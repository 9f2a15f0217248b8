"""`x.sqrt()` in PARI's fields.

PARI's choice between the two roots is random, unless x has odd order. Then so has the root.
"""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from typing import Any

from ...galois.radicals import nth_roots, odd_order_sign
from ...presentations import present
from .. import payoff
from ..fields import PARI_ELEMENT, galois_field, shape, working_in
from ..probing import Sample
from ..routing import DECLINED, Call


def _sqrt(usual: Any, x: Any, extend: Any = False, all: Any = False) -> Any:
    if extend or not payoff.square_root(shape(x.parent())) or not x.is_square():
        return DECLINED  # Sage tells a non-square at once
    return lambda: _answer(x, all)


def _answer(x: Any, all: Any) -> Any:
    home, field = present(x.parent()), galois_field(x.parent())
    vector = home.to_vector(x)
    if field.ring.is_zero(vector[1:]):  # PARI may take a constant's root in the prime field
        return DECLINED

    def root() -> Any:
        found = nth_roots(field, vector, 2, Random(0), most=1)
        return home.from_vector(odd_order_sign(field, found[0])) if len(found) else None

    if (y := working_in(home, root)) is None or y * y != x:
        raise ArithmeticError("the modulus is reducible")
    return [y, -y] if all else y


def _probe(sample: Sample) -> Iterator[Any]:
    for degree in 2, 3:
        x = sample.field(degree).gen() + 2
        yield (x**1024).sqrt(), (x**2048).sqrt(all=True), (x * x).sqrt() in (x, -x)


CALL = Call("x.sqrt()", (PARI_ELEMENT,), "sqrt", (_sqrt,), _probe)
