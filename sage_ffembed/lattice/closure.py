"""The algebraic closure on a lattice."""

from __future__ import annotations

from math import lcm
from random import Random
from typing import Any
from uuid import uuid4
from weakref import WeakValueDictionary

from sage.categories.fields import Fields
from sage.categories.homset import Hom
from sage.misc.fast_methods import WithEqualityById
from sage.rings.algebraic_closure_finite_field import AlgebraicClosureFiniteField_generic
from sage.rings.morphism import RingHomomorphism_im_gens
from sage.structure.element import parent

from ..arithmetic.relative import Polynomials
from ..constructions.roots import roots_of_irreducible
from ..galois.factoring import irreducible_factors
from ..galois.field import Field
from ..morphisms.embedding import FiniteFieldEmbedding, field_map
from ..presentations import storage
from ..presentations.towers import monic_rows

#: By token. A pickle finds its closure here again, so that its elements mix with the live ones.
_closures: WeakValueDictionary[str, LatticeClosure] = WeakValueDictionary()


class LatticeClosure(WithEqualityById, AlgebraicClosureFiniteField_generic):
    """See `FiniteFieldLattice.algebraic_closure`. The methods override Sage's."""

    def __init__(self, lattice: Any, token: str | None = None) -> None:
        self._lattice, self._token = lattice, token or uuid4().hex
        AlgebraicClosureFiniteField_generic.__init__(
            self, lattice.field(1), "z", Fields().Infinite()
        )
        _closures[self._token] = self

    def _subfield(self, n: int) -> Any:
        return self._lattice.field(n)

    def _get_polynomial(self, n: int) -> Any:
        return self._subfield(n).modulus()

    def _get_im_gen(self, m: int, n: int) -> Any:
        return self.inclusion(m, n).im_gens()[0]

    def inclusion(self, m: int, n: int) -> FiniteFieldEmbedding:
        r"""
        Return the embedding of the subfield of degree ``m`` into that of degree ``n``.

        EXAMPLES::

            sage: from sage_ffembed import FiniteFieldLattice
            sage: F = FiniteFieldLattice(3).algebraic_closure()
            sage: F.inclusion(4, 8) * F.inclusion(2, 4) == F.inclusion(2, 8)
            True
        """
        if m < 1 or n % m:
            raise ValueError(f"subfield of degree {m} not contained in subfield of degree {n}")
        return self._lattice.embedding(self._subfield(m), self._subfield(n))

    def subfield(self, n: int) -> tuple[Any, Any]:
        r"""
        Return the subfield of degree ``n``, and its inclusion.

        EXAMPLES::

            sage: from sage_ffembed import FiniteFieldLattice
            sage: F = FiniteFieldLattice(3).algebraic_closure()
            sage: k, include = F.subfield(5)
            sage: include(k.gen()) == F.gen(5)
            True
        """
        field = self._subfield(n)
        return field, _Inclusion(Hom(field, self), [self.gen(n)], False)

    def _element_constructor_(self, x: Any) -> Any:
        field = parent(x)
        if field in self._lattice:
            degree = self._lattice._state.members[id(field)].field.degree
            if field is not self._subfield(degree):
                x = self._lattice.embedding(field, self._subfield(degree))(x)
        return super()._element_constructor_(x)

    def _coerce_map_from_(self, other: Any) -> Any:
        # Sage's version would build a subfield for any finite field that it is asked about.
        return other in self._lattice or self.base_ring().has_coerce_map_from(other)

    def _roots_univariate_polynomial(
        self, p: Any, ring: Any = None, multiplicities: Any = None, algorithm: Any = None
    ) -> list[Any]:
        if ring is not None and ring is not self:
            raise NotImplementedError(f"roots in {ring}, of a polynomial over an algebraic closure")
        if not p:
            raise ArithmeticError("roots of 0 are not defined")
        level = lcm(*(int(c._level) for c in p.list()))
        base = field_map(self.inclusion(level, level)).source
        f = monic_rows(
            base, base.parent["x"]([self.inclusion(c._level, level)(c._value) for c in p.list()])
        )
        divide, found = Polynomials(base.quotient).divide, []
        for h in irreducible_factors(Field(base.quotient), f, range(1, len(f)), Random(0)):
            multiplicity, (rest, remainder) = 0, divide(f, h)
            while not len(remainder):
                multiplicity, (rest, remainder) = multiplicity + 1, divide(rest, h)
            _, target, phi = field_map(self.inclusion(level, level * (len(h) - 1)))
            for root in roots_of_irreducible(phi, h):
                found.append((self(target.from_vector(root)), multiplicity))
        return found if multiplicities else [root for root, _ in found]

    def __copy__(self) -> LatticeClosure:
        return self

    def __deepcopy__(self, memo: Any) -> LatticeClosure:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return _load_closure, (storage.FORMAT, self._token, self._lattice)


class _Inclusion(RingHomomorphism_im_gens):
    """Sage's own would evaluate a polynomial in the closure. Pickles name this class."""

    def _call_(self, x: Any) -> Any:
        return self.codomain()(x)


def _load_closure(version: int, token: str, lattice: Any) -> LatticeClosure:
    """Pickles name this function, so it must stay where it is."""
    storage.require_format(version)
    live = _closures.get(token)
    if live is not None and live._lattice._extends(lattice):
        return live
    lattice._closure = LatticeClosure(lattice, token if live is None else None)
    return lattice._closure
