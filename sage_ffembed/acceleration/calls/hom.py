"""The test in `k.hom([y])` that y is a root of the modulus. Sage uses Horner's rule."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ...evaluation.evaluator import Evaluator
from ...presentations import present
from .. import payoff
from ..fields import EXTENSION_CLASSES, pair_shape, working_in
from ..probing import Sample
from ..routing import DECLINED, Call


def _is_valid(usual: Any, k: Any, codomain: Any, im_gens: Any, base_map: Any = None) -> Any:
    if base_map is not None or not payoff.root_test(pair_shape(k, codomain), k):
        return DECLINED
    if len(im_gens) != 1 or type(im_gens[0]) is not type(codomain.gen()):
        return DECLINED
    if im_gens[0].parent() is not codomain or not codomain.has_coerce_map_from(k.base_ring()):
        return DECLINED
    return lambda: _is_root(k, im_gens[0])


def _is_root(k: Any, image: Any) -> bool:
    source, target = present(k), present(image.parent())
    phi = Evaluator(source.quotient, target.quotient, target.to_vector(image))
    return bool(working_in(target, phi.is_embedding))


def _probe(sample: Sample) -> Iterator[Any]:
    k = sample.field(3)
    yield k.hom([k.gen() ** sample.p])
    with suppress(TypeError, ValueError):
        yield k.hom([k.gen() + 1])


CALL = Call("k.hom([y])", EXTENSION_CLASSES, "_is_valid_homomorphism_", (_is_valid,), _probe)
