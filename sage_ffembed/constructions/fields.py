"""New fields that come with their embedding. None needs a Conway polynomial."""

from __future__ import annotations

from random import Random
from typing import Any

from sage.rings.polynomial.polynomial_element import Polynomial

from .. import _arguments
from .._arguments import abbreviate
from ..arithmetic import Quotient
from ..galois import subfields
from ..galois.field import Field
from ..morphisms.embedding import FiniteFieldEmbedding, as_morphism
from ..presentations import Presentation, present
from ..presentations.building import new_field
from ..presentations.field_map import FieldMap
from ..presentations.flat import FlatField
from ..presentations.towers import flatten
from .moduli import field_of_degree


def _sage_field(model: Presentation, quotient: Quotient, name: str | None) -> Presentation:
    return new_field(model.prime_field(), quotient.ring.integers(quotient.modulus), name)


def subfield(K: Any, d: int, name: str | None = None) -> tuple[Any, FiniteFieldEmbedding]:
    r"""
    Return a field ``L`` of degree ``d`` over the prime field, and an embedding of it into ``K``.

    ``name`` is the name of its generator.

    EXAMPLES::

        sage: from sage_ffembed import subfield
        sage: K.<b> = GF(101^300, modulus="adleman-lenstra")
        sage: L, phi = subfield(K, 20); L
        Finite Field in z20 of size 101^20
        sage: phi(L.gen())^(101^20) == phi(L.gen())
        True
    """
    target, d = present(K), _arguments.integer(d, "the degree", 1)
    if target.degree % d:
        raise ValueError(
            f"{abbreviate(K)} has no subfield of degree {abbreviate(d)}: "
            f"it does not divide {target.degree}"
        )
    if d == 1:
        return _with_map(
            new_field(target.prime_field(), [0, 1]), target, target.ring.zeros(target.degree)
        )
    if d == target.degree:
        itself = isinstance(target, FlatField) and name is None
        source = target if itself else _sage_field(target, target.quotient, name)
        return _with_map(source, target, target.quotient.gen())
    basis = subfields.subfield(Field(target.quotient), d, Random(0))
    return _with_map(_sage_field(target, basis.quotient, name), target, basis.table.element)


def _with_map(
    source: Presentation, target: Presentation, image: Any
) -> tuple[Any, FiniteFieldEmbedding]:
    return source.parent, as_morphism(FieldMap.sending_x_to(source, target, image), "construction")


def absolute_field(L: Any, name: str | None = None) -> tuple[Any, FiniteFieldEmbedding]:
    r"""
    Return a ``GF`` isomorphic to the tower ``L``, and an isomorphism from ``L`` to it.

    ``name`` is the name of its generator. If the top generator of ``L`` generates it over the prime
    field, its image is that generator.

    EXAMPLES::

        sage: from sage_ffembed import absolute_field
        sage: F.<i> = GF(7^2, modulus=[1, 0, 1])
        sage: R.<y> = F[]
        sage: L.<v> = R.quotient(y^3 - (i + 2))
        sage: K, phi = absolute_field(L, "w"); K.modulus()
        x^6 + 3*x^3 + 5
        sage: phi(v), phi(i)
        (w, w^3 + 5)
    """
    source = present(L)
    itself = isinstance(source, FlatField) and name is None and source.degree > 1
    target = source if itself else _sage_field(source, source.quotient, name)
    return target.parent, _with_map(source, target, source.quotient.gen())[1]


def extension(
    k: Any, h: Any, name: str | None = None, *, modulus: Any = None
) -> tuple[Any, FiniteFieldEmbedding, Any]:
    r"""
    Return an extension ``K`` of ``k`` as one ``GF``, the embedding of ``k``, and a root of ``h``.

    INPUT:

    - ``k`` -- a finite field

    - ``h`` -- an irreducible polynomial over ``k``; or the degree of ``K`` over ``k``, and then the
      root is the generator of ``K``

    - ``name`` -- the name of the generator of ``K``

    EXAMPLES::

        sage: from sage_ffembed import extension
        sage: k.<a> = GF(2^128)
        sage: K, phi, _ = extension(k, 4); K
        Finite Field in z512 of size 2^512
        sage: k.<a> = GF(5^3); R.<y> = k[]
        sage: K, phi, root = extension(k, y^2 - a)
        sage: root^2 == phi(a)
        True
    """
    source = present(k)
    if not isinstance(h, Polynomial):
        degree = _arguments.integer(h, "h, if it is not a polynomial,", 1)
        K = field_of_degree(source.prime_field(), degree * source.degree, name, modulus).parent
        return K, FiniteFieldEmbedding(k, K), K.gen()
    if not k.has_coerce_map_from(h.base_ring()):
        raise TypeError(f"{abbreviate(h)} is not a polynomial over {abbreviate(k)}")
    flattening = flatten(source, h.change_ring(k))
    target = _sage_field(source, flattening.quotient, name)
    _, phi = _with_map(source, target, flattening.from_base(source.quotient.gen()))
    return target.parent, phi, target.from_vector(flattening.root())
