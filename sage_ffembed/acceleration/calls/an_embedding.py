"""`k.an_embedding(K)`."""

from __future__ import annotations

from typing import Any

from .. import payoff
from ..fields import EXTENSION_CLASSES, FIELD_SOURCE, pair_shape
from ..routing import DECLINED, Call


def _an_embedding(usual: Any, k: Any, K: Any) -> Any:
    """Sage takes the coercion, or else asks the homset, whose own hook does the work."""
    if not payoff.images(pair_shape(k, K)) or K.has_coerce_map_from(k):
        return DECLINED
    return k.Hom(K).an_element()


CALL = Call(
    "k.an_embedding(K)",
    EXTENSION_CLASSES,
    "an_embedding",
    _an_embedding,
    mirrors=(f"{FIELD_SOURCE}:an_embedding", "categories/fields.py:an_embedding"),
    tested=("ebe89a7f 537cca21",),
)
