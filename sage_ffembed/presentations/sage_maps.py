"""Maps that Sage has between fields, as maps on vectors."""

from __future__ import annotations

from typing import Any

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

from .._arguments import abbreviate
from ..evaluation.evaluator import Evaluator
from .base import Presentation


def sage_coercion(source: Presentation, target: Presentation) -> Evaluator | None:
    """Sage's coercion between the two fields, if it has one that is an embedding."""
    k, K = source.parent, target.parent
    if source.degree > 1 and not may_coerce(k, K):
        return None
    try:
        coercion = K.coerce_map_from(k)
        return None if coercion is None else evaluator_of(coercion, source, target)
    except (TypeError, ValueError, NotImplementedError):
        # Between unrelated towers Sage's search can fail, or find a map that is no homomorphism.
        return None


def may_coerce(k: Any, K: Any) -> bool:
    """Rule a coercion out where that is plain.

    Sage's search takes longer than a small embedding, and it remembers a failure.
    """
    if not isinstance(k, FiniteField) or k.coerce_embedding() is not None:
        return True
    pending, seen = [K], {id(K)}
    while pending:
        field = pending.pop()
        if field is k or not isinstance(field, FiniteField):
            return True
        if has_prefix(k) and has_prefix(field) and field.degree() % k.degree() == 0:
            return True
        for below in registered_subfields(field):
            if id(below) not in seen:
                seen.add(id(below))
                pending.append(below)
    return False


def has_prefix(field: Any) -> bool:
    """Whether it is one of Sage's unnamed fields, which all coerce where they can."""
    return hasattr(field, "_prefix")


def registered_subfields(K: Any) -> list[Any]:
    """The domains, other than the integers and their quotients, of the coercions given to K."""
    domains = (f.domain() for f in K._introspect_coerce()["_coerce_from_list"])
    return [
        domain
        for domain in domains
        if isinstance(domain, Parent)
        and domain is not ZZ
        and not isinstance(domain, IntegerModRing_generic)
    ]


def evaluator_of(morphism: Any, source: Presentation, target: Presentation) -> Evaluator:
    """A proved embedding from a Sage map, which must be a ring homomorphism."""
    image = target.element(morphism(source.primitive_element()))
    phi = Evaluator(source.quotient, target.quotient, image)
    if not phi.is_embedding():
        raise ValueError(f"this map is not an embedding of fields: {abbreviate(morphism, 400)}")
    return phi


def common_base(source: Presentation, target: Presentation) -> Any:
    """The highest field, other than F_p, that both are built on; or None."""
    above = target.storeys()[source.parent is target.parent :]
    return next(
        (field for field in source.storeys() if any(field is other for other in above)), None
    )
