"""`k.embeddings(K)`."""

from __future__ import annotations

from typing import Any

from .. import payoff
from ..fields import EXTENSION_CLASSES, FIELD_SOURCE, pair_shape
from ..images import all_images, sage_morphism
from ..routing import DECLINED, Call


def _embeddings(usual: Any, k: Any, K: Any) -> Any:
    if not payoff.images(pair_shape(k, K)):
        return DECLINED
    coercion, images = K.coerce_map_from(k), all_images(k, K)
    if coercion is not None:
        first = coercion(k.gen())
        if first not in images:  # it is no homomorphism, and Sage will say so
            return DECLINED
        images.insert(0, images.pop(images.index(first)))
    return [sage_morphism(k, image) for image in images]


CALL = Call(
    "k.embeddings(K)",
    EXTENSION_CLASSES,
    "embeddings",
    _embeddings,
    mirrors=(f"{FIELD_SOURCE}:embeddings",),
    tested=("f0985c8b",),
)
