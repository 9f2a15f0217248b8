"""The bases that a user names or lists."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.structure.element import Vector, parent

from .._arguments import abbreviate, counted, integer, quote
from ..evaluation.bases import Basis, Dependent, normal_basis, require_rows
from ..evaluation.relative import RelativeField
from ..galois.field import Field
from ..presentations.field_map import FieldMap
from ..search.gaussian import gaussian_type, least_period


class _OneElement(TypeError, ValueError):
    """Some elements iterate over their coefficients and some do not, so callers expect either."""


def given_basis(found: FieldMap, relative: RelativeField, elements: Any) -> Basis:
    source, target, phi = found
    if parent(elements) is target.parent:
        raise _OneElement(
            f"{abbreviate(elements)} is one element, and a basis is a list: for its conjugates, "
            "call basis('normal', element)"
        )
    if not isinstance(elements, (Iterable, Vector)):
        raise TypeError(
            f"a basis must be None, 'normal', 'gaussian' or a list, not {quote(elements)}"
        )
    elements, wrong = counted(elements, relative.degree)
    if wrong:
        raise ValueError(
            f"the elements are no basis: there are {wrong}, "
            f"and the relative degree is {relative.degree}"
        )
    require_rows(phi.K, relative.degree, 1)
    rows = target.to_vectors([target.coerce(y) for y in elements])
    basis = Basis(phi, relative, rows)
    try:
        basis.coordinates(rows[:1])
    except Dependent:
        raise ValueError(
            "the elements are no basis: they are linearly dependent over "
            f"{abbreviate(source.parent)}"
        ) from None
    return basis


def _normal(found: FieldMap, relative: RelativeField, element: Any) -> Basis:
    source, target, phi = found
    try:
        return normal_basis(phi, relative, None if element is None else target.element(element))
    except Dependent:
        raise ValueError(
            f"{abbreviate(element)} is not normal: its conjugates are linearly dependent over "
            f"{abbreviate(source.parent)}"
        ) from None


def _gaussian(found: FieldMap, relative: RelativeField, t: Any) -> Basis:
    phi, m, d = found.evaluator, found.source.degree, relative.degree
    t = gaussian_type(phi.ring.p, m, d, None if t is None else integer(t, "the type", 1))
    require_rows(phi.K, d, 2)
    return Basis(phi, relative, Field(phi.K).orbit(least_period(phi.K, d, t), d, m)[::-1].copy())


NAMED_BASES = {"normal": _normal, "gaussian": _gaussian}
