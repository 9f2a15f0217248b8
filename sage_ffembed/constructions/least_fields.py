"""The least field that holds two others, or some elements."""

from __future__ import annotations

from collections.abc import Iterator
from math import gcd, lcm
from random import Random
from typing import Any

from sage.rings.algebraic_closure_finite_field import AlgebraicClosureFiniteField_generic
from sage.structure.element import Element, Matrix, Vector, get_coercion_model

from .._arguments import abbreviate
from ..arithmetic.rings.matrices import row_reduce
from ..basics.integers import prime_divisors
from ..evaluation.conjugates import agreeing_exponent
from ..evaluation.evaluator import Evaluator
from ..galois.field import Field
from ..galois.power_basis import PowerBasis
from ..morphisms.embedding import FiniteFieldEmbedding, field_map
from ..presentations import Presentation, present
from ..presentations.building import new_field
from ..presentations.flat import ExtensionField
from ..search.conway import are_conway, conway_inclusion, norm_of_generator
from ..search.inclusions import share_a_subfield, standing_inclusion
from ..search.linearity import Linearity, linearity
from .fields import subfield
from .handing_out import hand_out
from .moduli import field_of_degree

_OTHER_MODULI = 6


def compositum(
    k1: Any, k2: Any, name: str | None = None, *, over: Any = None, register_coercion: bool = False
) -> tuple[Any, FiniteFieldEmbedding, FiniteFieldEmbedding]:
    r"""
    Return the least field that holds ``k1`` and ``k2``, and their embeddings into it.

    The embeddings are remembered, as for :func:`extension`. They agree on the subfields that the
    two fields are known to share: storeys, remembered inclusions and Conway subfields.

    INPUT:

    - ``k1``, ``k2`` -- finite fields of one characteristic

    - ``name`` -- the name of the generator; without one, a ``GF`` that holds the other is returned

    - ``over`` -- maps ``(i, j)`` from a field to ``k1`` and ``k2``, to get
      ``phi1 * i == phi2 * j``; or that field, for its known inclusions. If they contradict an
      inclusion between ``k1`` and ``k2`` themselves, ``phi2`` cannot be the default.

    - ``register_coercion`` -- whether to make the embeddings coercions too

    EXAMPLES::

        sage: from sage_ffembed import compositum, extension
        sage: k.<a> = GF(101^2)
        sage: k1, i, _ = extension(k, 10, "u"); k2, j, _ = extension(k, 15, "v")
        sage: K, phi1, phi2 = compositum(k1, k2); K
        Finite Field in z60 of size 101^60
        sage: phi1 * i == phi2 * j
        True
    """
    first, second = present(k1), present(k2)
    if first.p != second.p:
        raise ValueError(
            f"no field holds {abbreviate(k1)} and {abbreviate(k2)}: the characteristics differ"
        )
    shared = linearity(first, second, over) or _conway_subfield(first, second)
    fields = _candidates(first, second, name)
    target = preferred = next(fields)
    while shared and _contradicts(first, second, target, shared):
        if (target := next(fields, preferred)) is preferred:
            break
    K, swapped = target.parent, _fixed(second, target) is not None
    if swapped and shared:  # the second map is fixed, so the first must adapt
        shared = Linearity(shared.outer.image, _from_base(shared, first, shared.inner))
    fixed, free = (k2, k1) if swapped else (k1, k2)
    phi = hand_out(FiniteFieldEmbedding(fixed, K), register_coercion)[0]
    psi = _agreeing(phi, FiniteFieldEmbedding(free, K), shared, register_coercion)
    return (K, psi, phi) if swapped else (K, phi, psi)


def _from_base(shared: Linearity, field: Presentation, image: Any) -> Evaluator:
    return Evaluator(shared.outer.k, field.quotient, image)


def _agreeing(
    phi: FiniteFieldEmbedding, psi: FiniteFieldEmbedding, shared: Linearity | None, register: bool
) -> FiniteFieldEmbedding:
    """The conjugate of psi to hand out beside phi."""
    if shared is None:
        return hand_out(psi, register)[0]
    _, target, beside = field_map(phi)
    demand = Linearity(shared.outer.image, _from_base(shared, target, beside(shared.inner)))
    psi = hand_out(psi, False, demand)[0]
    exponent = agreeing_exponent(field_map(psi).evaluator, *demand)
    psi = psi.conjugate(exponent) if exponent else psi
    if register:
        psi.register_as_coercion()
    return psi


def _conway_subfield(first: Presentation, second: Presentation) -> Linearity | None:
    degree = gcd(first.degree, second.degree)
    if degree == 1 or not are_conway(first, second) or share_a_subfield(first, second):
        return None
    inner = norm_of_generator(first, degree)
    base = PowerBasis.of(first.quotient, inner, degree).quotient
    outer = Evaluator(base, second.quotient, norm_of_generator(second, degree))
    return Linearity(inner, outer) if outer.is_embedding() else None


def _candidates(first: Presentation, second: Presentation, name: Any) -> Iterator[Presentation]:
    """Fields of the right degree, since Sage may hand back one whose inclusions do not suit."""
    n, prime, rng = lcm(first.degree, second.degree), first.prime_field(), Random(0)
    for field in (first, second) if name is None else ():
        if isinstance(field, ExtensionField) and field.degree == n:
            yield field
    usual = field_of_degree(prime, n, name)
    yield usual
    for _ in range(_OTHER_MODULI):
        other = PowerBasis.of(usual.quotient, usual.quotient.random(rng), n).quotient
        if other.dimension == n:
            yield new_field(prime, other.ring.integers(other.modulus), name)


def _fixed(source: Presentation, target: Presentation) -> Evaluator | None:
    standing = standing_inclusion(source, target)
    return standing[0] if standing else conway_inclusion(source, target)


def _contradicts(
    first: Presentation, second: Presentation, target: Presentation, shared: Linearity
) -> bool:
    one, other = _fixed(first, target), _fixed(second, target)
    if one is None or other is None:
        return False
    return not target.ring.equal(one(shared.inner), other(shared.outer.image))


def minimal_field(
    xs: Any, name: str | None = None, *, register_coercion: bool = False
) -> tuple[Any, FiniteFieldEmbedding]:
    r"""
    Return the least subfield that holds an element, or all of a list, and its embedding.

    A vector or a matrix stands for its entries. The result is that of :func:`subfield`; for
    elements of an algebraic closure, it is that of the closure's ``subfield``.

    EXAMPLES::

        sage: from sage_ffembed import minimal_field
        sage: K.<b> = GF(2^12)
        sage: k, phi = minimal_field([b^1365, b^585]); k
        Finite Field in z6 of size 2^6
        sage: phi.inverse_image(b^1365).minpoly()
        x^2 + x + 1
    """
    K, elements = _in_one_field(xs)
    if isinstance(K, AlgebraicClosureFiniteField_generic):
        return _in_closure(K, elements, name)
    field = present(K)
    rows, galois = field.to_vectors(elements), Field(field.quotient)
    if len(rows) > field.degree:
        rows = row_reduce(field.ring, rows)[0]
    degree = field.degree if len(rows) else 1
    for v in prime_divisors(degree):
        while degree % v == 0 and field.ring.equal(galois.frobenius(rows, degree // v), rows):
            degree //= v
    return subfield(field.parent, degree, name, register_coercion=register_coercion)


def _in_closure(closure: Any, elements: list[Any], name: str | None) -> tuple[Any, Any]:
    k, include = closure.subfield(lcm(*(x.minpoly().degree() for x in elements)))
    if name is None or k.degree() == 1:
        return k, include
    named = new_field(k.base_ring(), k.modulus(), name).parent
    if closure.has_coerce_map_from(named):
        return named, FiniteFieldEmbedding(named, closure)
    return named, named.hom([include(k.gen())], check=False)


def _in_one_field(xs: Any) -> tuple[Any, list[Any]]:
    if isinstance(xs, (Matrix, Vector)):
        return xs.base_ring(), list(xs.dict().values()) if xs.is_sparse() else xs.list()
    elements = [xs] if isinstance(xs, Element) or not hasattr(xs, "__iter__") else list(xs)
    if not elements:
        raise ValueError("the list is empty, so it names no field")
    K = get_coercion_model().common_parent(*elements)
    is_closure = isinstance(K, AlgebraicClosureFiniteField_generic)
    return K, list(map(K if is_closure else present(K).coerce, elements))
