"""Every finite field of Sage as one quotient F_p[X]/f, with the conversions of its elements."""

from __future__ import annotations

from typing import Any

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.ring_extension import RingExtension_generic
from sage.rings.ring_extension_conversion import backend_parent

from .._arguments import abbreviate
from .base import Presentation
from .flat import PrimeField, present_flat
from .towers import Tower, Wrapped

__all__ = ["Presentation", "field_pair", "present", "require_embeddable"]


def present(parent: Any) -> Presentation:
    """Nothing is cached, so that no field is kept alive: an embedding holds its own two."""
    if isinstance(parent, FiniteField):
        return present_flat(parent)
    if isinstance(parent, IntegerModRing_generic):
        if not parent.order().is_pseudoprime():
            raise ValueError(f"{abbreviate(parent)} is not a field: its order is not prime")
        return PrimeField(parent)
    try:
        if isinstance(parent, PolynomialQuotientRing_generic):
            return Tower(parent, present(parent.base_ring()))
        if isinstance(parent, RingExtension_generic):
            return Wrapped(parent, present(backend_parent(parent)))
    except TypeError as error:
        raise TypeError(f"{abbreviate(parent)} is not a finite field: {error}") from None
    raise TypeError(f"{abbreviate(parent)} is not a finite field")


def require_embeddable(source: Presentation, target: Presentation) -> None:
    if source.p != target.p:
        cause = f"the characteristics {source.p} and {target.p} differ"
    elif target.degree % source.degree:
        cause = f"the degree {source.degree} does not divide the degree {target.degree}"
    else:
        return
    raise ValueError(
        f"no embedding of {abbreviate(source.parent)} into {abbreviate(target.parent)}: {cause}"
    )


def field_pair(k: Any, K: Any) -> tuple[Presentation, Presentation]:
    source = present(k)
    target = source if K is k else present(K)
    require_embeddable(source, target)
    return source, target
