"""The inclusions that Conway polynomials define."""

from __future__ import annotations

from functools import cache
from typing import Any

from ..arithmetic import Array
from ..basics.integers import primitive_root
from ..evaluation.evaluator import Evaluator
from ..galois.field import Field
from ..presentations import Presentation
from ..presentations.flat import ExtensionField
from ..seams.factory import has_prefix

#: Lübeck's table ends below these. It takes a tenth of a second to load, so most fields avoid it.
_PRIMES, _DEGREES = 110_000, 410


@cache
def _table() -> Any:
    try:
        from sage.databases.conway import ConwayPolynomials

        return ConwayPolynomials()
    except (ImportError, RuntimeError):  # a modular Sage may come without it
        return None


_least_primitive_root = cache(primitive_root)


def _may_be_conway(field: Presentation) -> bool:
    p, n = field.p, field.degree
    if not isinstance(field, ExtensionField) or p >= _PRIMES or n >= _DEGREES:
        return False
    return (-1) ** n * field.modulus()[0] % p == _least_primitive_root(p)


def _is_conway(field: Any) -> bool:
    p, n, table = field.p, field.degree, _table()
    if table is None or not table.has_polynomial(p, n):
        return False
    return list(map(int, table.polynomial(p, n))) == field.modulus()


def are_conway(first: Presentation, second: Presentation) -> bool:
    """Whether the norms of the two generators to any common subfield correspond."""
    if has_prefix(first.parent) and has_prefix(second.parent):
        return True
    return all(map(_may_be_conway, (first, second))) and all(map(_is_conway, (first, second)))


def norm_of_generator(field: Presentation, degree: int) -> Array:
    return Field(field.quotient).norm(field.quotient.gen(), degree)


def conway_inclusion(source: Presentation, target: Presentation) -> Evaluator | None:
    """The map that sends one generator to the norm of the other, if both moduli are Conway's."""
    if source.degree == 1 or not are_conway(source, target):
        return None
    phi = Evaluator(source.quotient, target.quotient, norm_of_generator(target, source.degree))
    return phi if phi.is_embedding() else None  # pseudo-Conway fields of two origins may differ
