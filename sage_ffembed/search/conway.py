"""The inclusions that Conway polynomials define."""

from __future__ import annotations

from functools import cache
from typing import Any

from ..arithmetic import Array
from ..basics.integers import primitive_root, totient
from ..evaluation.evaluator import Evaluator
from ..galois.field import Field
from ..presentations import Presentation
from ..presentations.flat import ExtensionField
from ..seams.factory import CONWAY_DEGREES, CONWAY_PRIMES, has_prefix

#: No binary polynomial in the table needs more.
_SLACK = 9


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
    if not isinstance(field, ExtensionField) or p >= CONWAY_PRIMES or n >= CONWAY_DEGREES:
        return False
    modulus = field.modulus()
    if p == 2:  # it is the least of about 2^phi(n) candidates, so it starts with a gap
        return not any(modulus[n - totient(n) + _SLACK : n])
    return (-1) ** n * modulus[0] % p == _least_primitive_root(p)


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
    is_unnamed = has_prefix(source.parent) and has_prefix(target.parent)
    if source.degree == 1 or not (is_unnamed or all(map(_may_be_conway, (source, target)))):
        return None
    if _table.cache_info().currsize and not are_conway(source, target):
        return None
    # Until the table is loaded, this is the cheaper test. Pseudo-Conway fields may fail it too.
    phi = Evaluator(source.quotient, target.quotient, norm_of_generator(target, source.degree))
    return phi if phi.is_embedding() and are_conway(source, target) else None
