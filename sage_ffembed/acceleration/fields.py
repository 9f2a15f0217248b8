"""Sage's fields as the replacements see them."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import Any, TypeVar

from sage.rings.integer import Integer
from sage.structure.coerce_dict import MonoDict

from ..basics.second_thread import with_one_blas_thread
from ..galois.field import Field
from ..presentations import Presentation, present
from ..seams.factory import DEGREE, IMPLEMENTATION, P, key_of

_Result = TypeVar("_Result")

PRIME_CLASS = "sage.rings.finite_rings.finite_field_prime_modn:FiniteField_prime_modn"
EXTENSION_CLASSES = tuple(
    f"sage.rings.finite_rings.finite_field_{kind}:FiniteField_{kind}"
    for kind in ("pari_ffelt", "ntl_gf2e", "givaro")
)
FIELD_CLASSES = (*EXTENSION_CLASSES, PRIME_CLASS)


PARI_ELEMENT = "sage.rings.finite_rings.element_pari_ffelt:FiniteFieldElement_pari_ffelt"

_galois_fields, _in_use = MonoDict(), deque[Field](maxlen=4)


def galois_field(K: Any) -> Field:
    """It keeps its powers of Frobenius for as long as K lives, and its tables while in use."""
    if K not in _galois_fields:
        _galois_fields[K] = Field(present(K).quotient)
    field = _galois_fields[K]
    if field not in _in_use:
        if len(_in_use) == _in_use.maxlen:
            _in_use[0].forget_tables()
        _in_use.append(field)
    return field


def shape(field: Any) -> tuple[int, int] | None:
    """The characteristic and degree of an ordinary `GF`, and None for any other ring."""
    key = key_of(field)
    if not key or (key[DEGREE] == 1 and key[IMPLEMENTATION] != "modn"):
        return None
    return int(key[P]), int(key[DEGREE])


def pair_shape(k: Any, K: Any) -> tuple[int, int, int] | None:
    """p and the two degrees, for ordinary fields of which the first embeds in the second."""
    small = shape(k)
    large = small if K is k else shape(K)
    if small is None or large is None or small[0] != large[0] or large[1] % small[1]:
        return None
    return *small, large[1]


def is_integer(value: Any) -> bool:
    return type(value) is int or type(value) is Integer


def working_in(field: Presentation, work: Callable[[], _Result]) -> _Result:
    """Run our arithmetic. Sage 9.5 would prove p prime again for many an element meanwhile."""
    return field.without_proof(lambda: with_one_blas_thread(work))
