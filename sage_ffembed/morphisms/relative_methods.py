"""The methods of an embedding that treat its codomain as an extension of its domain."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from .._arguments import abbreviate
from ..evaluation.evaluator import Evaluator
from ..evaluation.relative import RelativeField
from ..presentations import Presentation


class RelativeMethods:
    _source: Presentation
    _target: Presentation
    _evaluator: Evaluator

    @cached_property
    def _relative(self) -> RelativeField:
        return RelativeField(self._evaluator, self._target.to_vector(self._target.generator()))

    def _with_basis(self) -> RelativeField:
        relative, K = self._relative, self._target.parent
        if len(relative.modulus) <= relative.degree:
            raise ValueError(
                f"the powers of {self._target.generator()} are no basis of {abbreviate(K)} over "
                f"{abbreviate(self._source.parent)}: pass to absolute_field first"
            )
        return relative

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
        return PolynomialRing(self._source.parent, var)(
            [self._source.from_vector(row) for row in rows]
        )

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
        rows = self._with_basis().coordinates(self._target.element(y))
        return [self._source.from_vector(row) for row in rows]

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
        rows, relative = [self._source.element(c) for c in cs], self._with_basis()
        if len(rows) != relative.degree:
            raise ValueError(f"expected {relative.degree} coordinates, not {len(rows)}")
        return self._target.from_vector(relative.from_coordinates(np.stack(rows)))
