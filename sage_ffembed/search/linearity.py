"""The argument `over`."""

from __future__ import annotations

from typing import Any, NamedTuple

from sage.categories.map import Map

from .._arguments import abbreviate
from ..arithmetic import Array
from ..evaluation.evaluator import Evaluator
from ..presentations import Presentation, present
from ..presentations.sage_maps import common_base, evaluator_of, sage_coercion
from .inclusions import remembered_inclusion


class Linearity(NamedTuple):
    """The condition phi * i == j, for i and j from a base field."""

    inner: Array  # i(X)
    outer: Evaluator  # j

    @property
    def degree(self) -> int:
        return self.outer.k.dimension


def linearity(source: Presentation, target: Presentation, over: Any) -> Linearity | None:
    """The meaning of the argument `over`."""
    k, K = source.parent, target.parent
    if over is None:
        over = common_base(source, target)
        if over is None:
            return None
    if isinstance(over, (tuple, list)):
        if len(over) != 2 or not all(isinstance(f, Map) for f in over):
            raise TypeError("over must be a field F, or a pair of maps (F -> k, F -> K)")
        i, j = over
        if i.domain() is not j.domain() or i.codomain() is not k or j.codomain() is not K:
            raise ValueError("over=(i, j) needs i: F -> k and j: F -> K, with the same field F")
        base = present(i.domain())
    else:
        return _over_a_field(present(over), source, target)
    if base.degree == 1:
        return None
    return Linearity(evaluator_of(i, base, source).image, evaluator_of(j, base, target))


def _over_a_field(
    base: Presentation, source: Presentation, target: Presentation
) -> Linearity | None:
    def inclusion(field: Presentation) -> Evaluator:
        fits = field.p == base.p and field.degree % base.degree == 0
        found = fits and (sage_coercion(base, field) or remembered_inclusion(base, field))
        if not found:
            raise ValueError(
                f"Sage has no coercion from {abbreviate(base.parent)} "
                f"to {abbreviate(field.parent)}: give the two maps as over=(i, j)"
            )
        return found

    i, j = inclusion(source), inclusion(target)
    return Linearity(i.image, j) if base.degree > 1 else None
