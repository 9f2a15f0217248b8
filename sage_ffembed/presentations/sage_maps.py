"""Maps that Sage has between fields, as maps on vectors."""

from __future__ import annotations

from typing import Any

from .._arguments import abbreviate
from ..evaluation.evaluator import Evaluator
from .base import Presentation
from .flat import FlatField


def sage_coercion(source: Presentation, target: Presentation) -> Evaluator | None:
    """Sage's coercion between the two fields, if it has one that is an embedding."""
    k, K = source.parent, target.parent
    if isinstance(source, FlatField) and isinstance(target, FlatField) and k is not K:
        # Sage's search takes longer than a small embedding, so rule it out where that is plain.
        conway = hasattr(k, "_prefix") and hasattr(K, "_prefix")
        registered = K._introspect_coerce()["_coerce_from_list"]
        linked = k.coerce_embedding() is not None or any(
            _is_large(f.domain(), source.p) for f in registered
        )
        if source.degree > 1 and not conway and not linked:
            return None
    try:
        coercion = K.coerce_map_from(k)
        return None if coercion is None else evaluator_of(coercion, source, target)
    except (TypeError, ValueError):
        # Between unrelated towers Sage's search can fail, or find a map that is no homomorphism.
        return None


def _is_large(domain: Any, p: int) -> bool:
    return bool(getattr(domain, "characteristic", int)() == p and domain.cardinality() != p)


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
