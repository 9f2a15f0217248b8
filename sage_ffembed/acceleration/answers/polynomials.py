"""Roots and factors, in Sage's order."""

from __future__ import annotations

from typing import Any

from sage.structure.factorization import Factorization

from ...evaluation.evaluator import Evaluator
from ...galois.factoring import factor_groups
from ...presentations import Presentation, present
from ...presentations.polynomials import monic_rows
from ...presentations.sage_maps import sage_coercion
from ..routing import DECLINED
from . import descent
from .working import galois_field, working_in


def roots(f: Any, K: Any, factors: bool, multiplicities: Any) -> Any:
    source, target = present(f.base_ring()), present(K)
    found = working_in(target, lambda: _roots(f, source, target))
    if found is DECLINED:
        return DECLINED
    found.sort(key=lambda pair: (factors * pair[1], -pair[0]))
    return found if multiplicities else [root for root, _ in found]


def _roots(f: Any, source: Presentation, target: Presentation) -> Any:
    if (phi := _conversion(source, target)) is None:
        return DECLINED
    blocks = descent.roots(phi, monic_rows(source, f))
    return [(root, int(e)) for block, e in blocks for root in target.from_vectors(block)]


def _conversion(source: Presentation, target: Presentation) -> Evaluator | None:
    """The map by which Sage would move the coefficients, if that is an embedding."""
    k, K = source.quotient, target.quotient
    if source is target:
        return Evaluator(k, k, k.gen())
    if source.degree == 1:
        return Evaluator(k, K, k.ring.zeros(target.degree))
    if (phi := sage_coercion(source, target)) is None:
        return None
    converted = target.to_vector(target.parent(source.parent.gen()))
    return phi if k.ring.equal(converted, phi.image) else None


def factorization(f: Any) -> Any:
    base = present(f.base_ring())
    return working_in(base, lambda: _factorization(base, f))


def _factorization(base: Presentation, f: Any) -> Any:
    k, ring = base.quotient, f.parent()
    found = descent.factors(Evaluator(k, k, k.gen()), monic_rows(base, f))
    # This is Sage's order. Its polynomials would convert their coefficients for each comparison.
    keys = sorted((len(rows), e, base.from_vectors(rows)[::-1]) for rows, e in found)
    factors = [(ring(coefficients[::-1]), e) for _, e, coefficients in keys]
    return Factorization(factors, f.leading_coefficient(), sort=False, simplify=False)


def is_irreducible(f: Any) -> bool:
    base = present(k := f.base_ring())

    def has_one_factor() -> bool:
        _, degree, _ = next(factor_groups(galois_field(k), monic_rows(base, f)))
        return bool(degree == f.degree())

    return working_in(base, has_one_factor)
