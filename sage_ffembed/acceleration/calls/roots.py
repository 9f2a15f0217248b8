"""`f.roots()` and `f.roots(K)`, with which `f.any_root(K)` ends."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ...evaluation.evaluator import Evaluator
from ...presentations import Presentation, present
from ...presentations.sage_maps import sage_coercion
from ...presentations.towers import monic_rows
from ...seams.hooks import ROOTS_METHOD
from .. import descent, payoff
from ..fields import FIELD_CLASSES, FIELD_SOURCE, POLYNOMIAL_SOURCE, pair_shape, working_in
from ..routing import DECLINED, Call


def _replacement(always_factors: bool) -> Callable[..., Any]:
    """Without multiplicities, Sage 10 factors only a gcd with X^q - X, which changes the order."""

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
        source, target = present(k), present(K)
        found = working_in(target, lambda: _roots(f, source, target))
        if found is DECLINED:
            return DECLINED
        found.sort(key=lambda pair: (factors * pair[1], -pair[0]))
        return found if multiplicities else [root for root, _ in found]

    return roots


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


_MIRRORS = f"{FIELD_SOURCE}:{ROOTS_METHOD}", f"{POLYNOMIAL_SOURCE}:roots:{ROOTS_METHOD}"
VARIANTS = (
    Call(
        "f.roots(K)",
        FIELD_CLASSES,
        ROOTS_METHOD,
        _replacement(False),
        _MIRRORS,
        ("e97f9d6a edd3bff6",),
        _no_method,
    ),
    Call(
        "f.roots(K)",
        FIELD_CLASSES,
        ROOTS_METHOD,
        _replacement(True),
        _MIRRORS,
        ("- edd3bff6",),
        _no_method,
    ),
)
