"""The methods of an embedding that treat its codomain as an extension of its domain."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Vector

from .._arguments import abbreviate, counted, one_of, quote
from ..evaluation.bases import Basis, Dependent, normal_basis, require_rows
from ..evaluation.evaluator import Evaluator
from ..evaluation.relative import RelativeField
from ..presentations import Presentation
from ..presentations.field_map import FieldMap
from ..presentations.flat import FlatField
from .basis import RelativeBasis


class RelativeMethods:
    _source: Presentation
    _target: Presentation
    _evaluator: Evaluator
    _map: FieldMap

    @cached_property
    def _relative(self) -> RelativeField:
        return RelativeField(self._evaluator, self._target.to_vector(self._target.generator()))

    @cached_property
    def _powers(self) -> RelativeBasis:
        relative, K = self._relative, self._target.parent
        if not self._generator_suffices():
            raise ValueError(
                f"the powers of {self._target.generator()} are no basis of {abbreviate(K)} over "
                f"{abbreviate(self._source.parent)}: pass to absolute_field first"
            )
        return RelativeBasis(self, self._map, Basis(self._evaluator, relative))

    def _generator_suffices(self) -> bool:
        """The top generator of a tower may lie in a smaller extension of the domain."""
        relative = self._relative
        return isinstance(self._target, FlatField) or len(relative.modulus) > relative.degree

    def basis(self, elements: str | Iterable[Any] | None = None) -> RelativeBasis:
        r"""
        Return a basis of the codomain over the domain.

        INPUT:

        - ``elements`` -- ``None`` for the powers of the generator of the codomain; ``"normal"`` for
          the conjugates `\theta, \theta^q, \dots` of an element, always the same one, where `q` is
          the order of the domain; or a list of elements, which must be a basis

        OUTPUT: a sequence with the methods ``dual``, ``coordinates``, ``from_coordinates`` and
        ``expand``

        EXAMPLES::

            sage: from sage_ffembed import FiniteFieldEmbedding
            sage: k.<a> = GF(3^2); K.<b> = GF(3^6)
            sage: phi = FiniteFieldEmbedding(k, K)
            sage: B = phi.basis("normal")
            sage: B.coordinates(b^9) == B.coordinates(b)[-1:] + B.coordinates(b)[:-1]
            True
            sage: phi.basis([1, b, phi(a)])
            Traceback (most recent call last):
            ...
            ValueError: the elements are no basis: they are linearly dependent over
            Finite Field in a of size 3^2
        """
        if elements is None:
            return self._powers
        phi, target = self._evaluator, self._target
        relative = self._relative if self._generator_suffices() else RelativeField(phi, phi.K.gen())
        if isinstance(elements, str):
            one_of(elements, "kind of basis", ["normal"])
            return RelativeBasis(self, self._map, normal_basis(phi, relative))
        if not isinstance(elements, (Iterable, Vector)):
            raise TypeError(f"a basis must be None, 'normal' or a list, not {quote(elements)}")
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
                f"{abbreviate(self._source.parent)}"
            ) from None
        return RelativeBasis(self, self._map, basis)

    def trace(self, y: Any) -> Any:
        r"""
        Return the trace of ``y`` from the codomain to the domain.

        EXAMPLES::

            sage: from sage_ffembed import FiniteFieldEmbedding
            sage: k.<a> = GF(5^2); K.<b> = GF(5^6)
            sage: phi = FiniteFieldEmbedding(k, K)
            sage: phi(phi.trace(b)) == b + b^25 + b^625
            True
        """
        return self._source.from_vector(self._relative.trace(self._target.element(y)))

    def norm(self, y: Any) -> Any:
        r"""
        Return the norm of ``y`` from the codomain to the domain.

        EXAMPLES::

            sage: from sage_ffembed import FiniteFieldEmbedding
            sage: k.<a> = GF(5^2); K.<b> = GF(5^6)
            sage: phi = FiniteFieldEmbedding(k, K)
            sage: phi(phi.norm(b)) == b^(1 + 25 + 625)
            True
        """
        return self._source.from_vector(self._relative.norm(self._target.element(y)))

    def minpoly(self, y: Any, var: str = "x") -> Any:
        r"""
        Return the minimal polynomial of ``y`` over the domain, in the variable ``var``.

        EXAMPLES::

            sage: from sage_ffembed import FiniteFieldEmbedding
            sage: k.<a> = GF(2^2); K.<b> = GF(2^4)
            sage: phi = FiniteFieldEmbedding(k, K, canonical=True)
            sage: phi.minpoly(b), phi.minpoly(phi(a))
            (x^2 + x + a, x + a)
        """
        rows = self._relative.minimal_polynomial(self._target.element(y))
        k, coefficients = self._source.parent, self._source.from_vectors(rows)
        return self._source.without_proof(lambda: PolynomialRing(k, var)(coefficients))

    def coordinates(self, y: Any) -> list[Any]:
        r"""
        Return the coordinates of ``y`` over the domain, on `1, Y, \dots, Y^{n/m - 1}`.

        Here `Y` is the generator of the codomain.

        EXAMPLES::

            sage: from sage_ffembed import FiniteFieldEmbedding
            sage: k.<a> = GF(5^2); K.<b> = GF(5^6)
            sage: phi = FiniteFieldEmbedding(k, K)
            sage: phi.coordinates(phi(a) * b^2 + 3)
            [3, 0, a]
        """
        return self._powers.coordinates(y)

    def from_coordinates(self, cs: Iterable[Any]) -> Any:
        r"""
        Return the element of the codomain with these :meth:`coordinates`.

        EXAMPLES::

            sage: from sage_ffembed import FiniteFieldEmbedding
            sage: k.<a> = GF(5^2); K.<b> = GF(5^6)
            sage: phi = FiniteFieldEmbedding(k, K)
            sage: phi.from_coordinates([3, 0, a]) == phi(a) * b^2 + 3
            True
        """
        return self._powers.from_coordinates(cs)
