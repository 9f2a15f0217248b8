"""`f.roots()` and `f.roots(K)`, with which `f.any_root(K)` ends."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...evaluation.evaluator import Evaluator
from ...presentations import Presentation, present
from ...presentations.polynomials import monic_rows
from ...presentations.sage_maps import sage_coercion
from ...seams.hooks import ROOTS_METHOD
from .. import descent, payoff
from ..fields import FIELD_CLASSES, pair_shape, working_in
from ..probing import Sample
from ..routing import DECLINED, Call, Offer


def _variant(always_factors: bool) -> Offer:
    """Without multiplicities, Sage from 10.8 factors only a gcd with X^q - X: another order."""

    def roots(
        usual: Any,
        k: Any,
        f: Any,
        ring: Any = None,
        multiplicities: Any = True,
        algorithm: Any = None,
        **unknown: Any,
    ) -> Any:
        K, factors = k if ring is None else ring, always_factors or bool(multiplicities)
        if algorithm is not None or unknown or not payoff.roots(pair_shape(k, K), f, not factors):
            return DECLINED
        return lambda: _sorted_roots(f, K, factors, multiplicities)

    return roots


def _sorted_roots(f: Any, K: Any, factors: bool, multiplicities: Any) -> Any:
    source, target = present(f.base_ring()), present(K)
    found = working_in(target, lambda: _roots(f, source, target))
    if found is DECLINED:
        return DECLINED
    found.sort(key=lambda pair: (factors * pair[1], -pair[0]))
    return found if multiplicities else [root for root, _ in found]


def _roots(f: Any, source: Presentation, target: Presentation) -> Any:
    if (phi := _conversion(source, target)) is None:
        return DECLINED
    blocks = descent.roots(phi, monic_rows(source, f))
    return [(root, int(e)) for block, e in blocks for root in target.from_vectors(block)]


def _conversion(source: Presentation, target: Presentation) -> Evaluator | None:
    """The map by which Sage would move the coefficients, if that is an embedding."""
    k, K = source.quotient, target.quotient
    if source is target:
        return Evaluator(k, k, k.gen())
    if source.degree == 1:
        return Evaluator(k, K, k.ring.zeros(target.degree))
    if (phi := sage_coercion(source, target)) is None:
        return None
    converted = target.to_vector(target.parent(source.parent.gen()))
    return phi if k.ring.equal(converted, phi.image) else None


def _no_method(*arguments: Any, **options: Any) -> Any:
    """Tell `roots` to go on as if the field had no method for it."""
    raise NotImplementedError


def _probe(sample: Sample) -> Iterator[Any]:
    K = sample.field(2)
    for k, ring in (K, None), (K.base_ring(), None), (K.base_ring(), K):
        f = sample.polynomial(k)
        yield f.roots(ring), f.roots(ring, multiplicities=False)


CALL = Call(
    "f.roots(K)", FIELD_CLASSES, ROOTS_METHOD, (_variant(False), _variant(True)), _probe, _no_method
)
