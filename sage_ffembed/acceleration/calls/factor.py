"""`f.factor()`. Sage asks the base ring for a method, which its own finite fields do not have."""

from __future__ import annotations

from collections.abc import Iterator
from types import MethodType
from typing import Any

from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.factorization import Factorization

from ...evaluation.evaluator import Evaluator
from ...presentations import Presentation, present
from ...presentations.polynomials import monic_rows
from ...seams.hooks import FACTOR_METHOD
from .. import descent, payoff
from ..fields import FIELD_CLASSES, shape, working_in
from ..probing import Sample
from ..routing import DECLINED, Call, is_on


class _Hideable:
    """A method that can be absent. Once Sage has seen it, there is no way to decline the call."""

    hidden = False

    def __init__(self, function: Any) -> None:
        self._function = function

    def __get__(self, field: Any, owner: Any = None) -> Any:
        if field is None:
            return self._function
        if _Hideable.hidden or not is_on():
            raise AttributeError(FACTOR_METHOD)
        return MethodType(self._function, field)


def _without_method(field: Any, f: Any, **options: Any) -> Any:
    """Factor f by Sage's own code."""
    try:
        _Hideable.hidden = True
        return Polynomial.factor(f, **options)
    finally:
        _Hideable.hidden = False


def _factor(usual: Any, k: Any, f: Any, **unknown: Any) -> Any:
    if unknown or not payoff.factor(shape(k), f):
        return DECLINED
    return lambda: working_in(present(k), lambda: _factorization(present(k), f))


def _factorization(base: Presentation, f: Any) -> Any:
    k, ring = base.quotient, f.parent()
    found = descent.factors(Evaluator(k, k, k.gen()), monic_rows(base, f))
    # This is Sage's order. Its polynomials would convert their coefficients for each comparison.
    keys = sorted((len(rows), e, base.from_vectors(rows)[::-1]) for rows, e in found)
    factors = [(ring(coefficients[::-1]), e) for _, e, coefficients in keys]
    return Factorization(factors, f.leading_coefficient(), sort=False, simplify=False)


def _probe(sample: Sample) -> Iterator[Any]:
    k = sample.field(2)
    yield sample.polynomial(k).factor()
    yield Polynomial.factor(sample.polynomial(k.base_ring()))


CALL = Call(
    "f.factor()",
    FIELD_CLASSES,
    FACTOR_METHOD,
    (_factor,),
    _probe,
    default=_without_method,
    descriptor=_Hideable,
)


def _in_flint(usual: Any, f: Any) -> Any:
    """FLINT's class has a method of its own, which never asks the field."""
    return _factor(usual, f.base_ring(), f) if payoff.is_long(f) else DECLINED


def _probe_flint(sample: Sample) -> Iterator[Any]:
    yield sample.polynomial(sample.field(2).base_ring()).factor()


IN_FLINT = Call(
    "f.factor() over GF(p)",
    ("sage.rings.polynomial.polynomial_zmod_flint:Polynomial_zmod_flint",),
    "factor",
    (_in_flint,),
    _probe_flint,
)
