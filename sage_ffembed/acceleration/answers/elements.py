"""Roots and conjugates of single elements."""

from __future__ import annotations

from random import Random
from typing import Any

from ..._startup import pari
from ...galois.radicals import nth_roots, odd_order_sign
from ...presentations import present
from ..routing import DECLINED
from .working import galois_field, working_in


def square_root(x: Any, all: Any) -> Any:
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


def frobenius_in_pari(K: Any, exponent: int) -> Any:
    field, chain = present(K), galois_field(K)
    image = working_in(field, lambda: field.from_vector(chain.frobenius_image(exponent)))
    chain.forget_tables()
    return pari([K.gen().__pari__(), image.__pari__()])
