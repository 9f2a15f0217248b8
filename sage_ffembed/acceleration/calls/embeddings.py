"""`k.embeddings(K)`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .. import payoff
from ..fields import EXTENSION_CLASSES, pair_shape
from ..images import all_images, sage_morphism
from ..probing import Sample
from ..routing import DECLINED, Call


def _embeddings(usual: Any, k: Any, K: Any) -> Any:
    if not payoff.images(pair_shape(k, K)):
        return DECLINED
    return lambda: _coercion_first(k, K)


def _coercion_first(k: Any, K: Any) -> Any:
    coercion, images = K.coerce_map_from(k), all_images(k, K)
    if coercion is not None:
        first = coercion(k.gen())
        if first not in images:  # it is no homomorphism, and Sage will say so
            return DECLINED
        images.insert(0, images.pop(images.index(first)))
    return [sage_morphism(k, image) for image in images]


def _probe(sample: Sample) -> Iterator[Any]:
    k, K = sample.pair()
    yield (found := k.embeddings(K))
    above = sample.field(6, "c")
    above.register_coercion(k.hom([above(found[1](k.gen()).polynomial())]))
    yield k.embeddings(above)


CALL = Call("k.embeddings(K)", EXTENSION_CLASSES, "embeddings", (_embeddings,), _probe)
