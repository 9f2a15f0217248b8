"""Roots in a large field of a polynomial over a small one."""

from __future__ import annotations

from random import Random
from typing import Any

from sage.categories.map import Map
from sage.rings.polynomial.polynomial_element import Polynomial

from .._arguments import abbreviate
from ..arithmetic import Array
from ..arithmetic.integers import divisors
from ..evaluation.conjugates import agreeing_exponent, integer_order
from ..evaluation.evaluator import Evaluator
from ..galois.factoring import irreducible_factors
from ..galois.field import Field
from ..galois.flattening import Flattening
from ..morphisms.embedding import FiniteFieldEmbedding, field_map
from ..presentations import present
from ..presentations.field_map import FieldMap
from ..presentations.towers import monic_rows
from ..search.execution import embed


def roots(f: Any, K: Any, embedding: Any = None) -> list[Any]:
    r"""
    Return the distinct roots in ``K`` of a polynomial over a subfield ``k``.

    It factors over ``k``, embeds the field of each factor, and takes conjugates. The roots come in
    increasing order of the integer `\sum c_i p^i` of their coordinates.

    INPUT:

    - ``f`` -- a non-zero polynomial in one variable, over a finite field ``k`` or the integers

    - ``K`` -- a finite field

    - ``embedding`` -- a morphism from ``k`` to ``K``; by default ``FiniteFieldEmbedding(k, K)``

    EXAMPLES::

        sage: from sage_ffembed import FiniteFieldEmbedding, roots
        sage: k.<a> = GF(5^2); K.<b> = GF(5^12); R.<y> = k[]
        sage: phi = FiniteFieldEmbedding(k, K)
        sage: found = roots((y^3 - a) * (y - 1)^2 * (y^4 - a), K, phi)
        sage: len(found), found[0], found[1]^3 == phi(a)
        (4, 1, True)
    """
    if not isinstance(f, Polynomial):
        raise TypeError(f"{abbreviate(f)} is not a polynomial in one variable")
    if f.base_ring().characteristic() == 0:
        f = f.change_ring(present(K).prime_field())
    if not f:
        raise ValueError("every element is a root of the zero polynomial")
    source, target, phi = coefficient_map(f.base_ring(), K, embedding)
    degrees = divisors(target.degree // source.degree)
    factors = irreducible_factors(Field(phi.k), monic_rows(source, f), degrees, Random(0))
    found = [root for h in factors for root in roots_of_irreducible(phi, h)]
    found.sort(key=lambda root: integer_order(phi.ring, target.coordinates(root)))
    return [target.from_vector(root) for root in found]


def coefficient_map(k: Any, K: Any, embedding: Any) -> FieldMap:
    """The meaning of an optional argument `embedding` from k to K."""
    if embedding is None:
        embedding = FiniteFieldEmbedding(k, K)
    if (
        not isinstance(embedding, Map)
        or embedding.domain() is not k
        or embedding.codomain() is not K
    ):
        raise ValueError(f"the embedding must be a map from {abbreviate(k)} to {abbreviate(K)}")
    return field_map(embedding)


def roots_of_irreducible(phi: Evaluator, h: Array) -> Array:
    """The roots in K of a monic irreducible h over k that splits there."""
    if len(h) == 2:
        return phi(phi.ring.neg(h[:1]))
    splitting = Flattening(phi.k, h, irreducible=True)
    psi, field = embed(splitting.quotient, phi.K), Field(splitting.quotient)
    exponent = agreeing_exponent(psi, splitting.from_base(phi.k.gen()), phi)
    return psi(
        field.orbit(field.frobenius(splitting.root(), exponent), len(h) - 1, phi.k.dimension)
    )
