"""An embedding as the rooms pass it to each other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from ..arithmetic import Array
from ..evaluation.evaluator import Evaluator
from .base import Presentation
from .element_map import shortcut_for_many

#: Coefficients in one batch: few enough for the cache and for PARI's stack.
_BATCH = 1 << 16


def batches(elements: Sequence[Any], degree: int) -> Iterator[Sequence[Any]]:
    size = max(64, _BATCH // degree)
    return (elements[i : i + size] for i in range(0, len(elements), size))


class FieldMap(NamedTuple):
    """Two Sage fields, and a map between their vectors."""

    source: Presentation
    target: Presentation
    evaluator: Evaluator

    @classmethod
    def sending_x_to(
        cls, source: Presentation, target: Presentation, image: Array, method: str | None = None
    ) -> FieldMap:
        return cls(source, target, Evaluator(source.quotient, target.quotient, image, method))

    def images(self, xs: Sequence[Any]) -> list[Any]:
        """Those of elements of the source."""
        source, target, phi = self
        if (shortcut := shortcut_for_many(*self, len(xs))) is not None:
            return list(map(shortcut, xs))
        phi.basis.table.expect(len(xs) * source.degree)
        found: list[Any] = []
        for batch in batches(xs, target.degree):
            found += target.from_vectors(phi(source.to_vectors(batch)))
        return found

    def preimages(self, ys: Sequence[Any]) -> list[Any]:
        """Those of elements of the target, as far as the first that has none."""
        source, target, phi = self
        found: list[Any] = []
        for batch in batches(ys, target.degree):
            rows = target.to_vectors(batch)
            if (vectors := phi.preimage(rows)) is None:
                inside = takewhile(lambda x: x is not None, map(phi.preimage, rows))
                return found + list(map(source.from_vector, inside))  # type: ignore[arg-type]
            found += source.from_vectors(vectors)
        return found
