"""The methods of an embedding that move many elements at once."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sage.structure.element import parent

from ..presentations.field_map import FieldMap
from ..presentations.strangers import admitted
from .moving import moved


class BulkMethods:
    _map: FieldMap

    def map_all(self, xs: Iterable[Any]) -> list[Any]:
        r"""
        Return the list of the images of ``xs``, found by one matrix product.

        EXAMPLES::

            sage: from sage_ffembed import FiniteFieldEmbedding
            sage: k.<a> = GF(7^20); K.<b> = GF(7^40)
            sage: phi = FiniteFieldEmbedding(k, K)
            sage: phi.map_all([a, a^2, 3]) == [phi(a), phi(a)^2, 3]
            True
        """
        k = self._map.source.parent
        return self._map.images([x if parent(x) is k else k(admitted(k, x)) for x in xs])

    def apply(self, obj: Any) -> Any:
        r"""
        Return ``obj`` with all its coefficients mapped into the codomain, in one batch.

        It takes elements; vectors and matrices; polynomials, Laurent polynomials, power and Laurent
        series, and fractions; ideals; linear codes; elliptic and hyperelliptic curves; points and
        isogenies of elliptic curves; and lists, tuples and the values of dictionaries of all these.
        The result lives in the parent that Sage would build over the codomain.

        EXAMPLES::

            sage: from sage_ffembed import FiniteFieldEmbedding
            sage: k.<a> = GF(2^2); K.<b> = GF(2^4); R.<x, y> = k[]
            sage: phi = FiniteFieldEmbedding(k, K)
            sage: phi.apply(matrix([[a, 1]]))
            [b^2 + b       1]
            sage: phi.apply({"ideal": R.ideal(x - a*y)})["ideal"].gens()
            [x + (b^2 + b)*y]
            sage: phi.apply(EllipticCurve([1, 0, 0, 0, a]).lift_x(0)).curve().a6()
            b^2 + b
        """
        return moved(self._map, obj, up=True)

    def descend(self, obj: Any) -> Any:
        r"""
        Return the object over the domain that :meth:`apply` sends to ``obj``.

        An ideal, a code or a fraction descends if it is defined over the image, whichever way it is
        written. Otherwise a ``ValueError`` names a coefficient outside the image.

        EXAMPLES::

            sage: from sage_ffembed import FiniteFieldEmbedding
            sage: k.<a> = GF(2^2); K.<b> = GF(2^4); R.<x> = K[]
            sage: phi = FiniteFieldEmbedding(k, K)
            sage: phi.descend((x - b) * (x - b^4))
            x^2 + x + a
            sage: phi.descend([x, x^2 + b*x])
            Traceback (most recent call last):
            ...
            ValueError: b, which is the coefficient of x in item 1, is not in the image of
            Finite Field in a of size 2^2
        """
        return moved(self._map, obj, up=False)
