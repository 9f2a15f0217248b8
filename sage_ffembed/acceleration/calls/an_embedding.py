"""`k.an_embedding(K)`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .. import payoff
from ..fields import EXTENSION_CLASSES, pair_shape
from ..probing import Sample
from ..routing import DECLINED, Call


def _an_embedding(usual: Any, k: Any, K: Any) -> Any:
    """Sage takes the coercion, or else asks the homset, whose own hook does the work."""
    if not payoff.images(pair_shape(k, K)) or K.has_coerce_map_from(k):
        return DECLINED
    return k.Hom(K).an_element


def _probe(sample: Sample) -> Iterator[Any]:
    k, K = sample.pair()
    yield k.an_embedding(K), K.has_coerce_map_from(k)


CALL = Call("k.an_embedding(K)", EXTENSION_CLASSES, "an_embedding", (_an_embedding,), _probe)
