"""The digits by which the elements of a field are numbered."""

from __future__ import annotations

from typing import NamedTuple

from ..arithmetic import Array
from ..evaluation.bases import Basis
from ..presentations import Presentation


class Numbering(NamedTuple):
    """On the field's own basis, or on one over a subfield `below`. Both methods take stacks."""

    field: Presentation
    relative: tuple[Presentation, Basis] | None = None

    def digits(self, vectors: Array) -> Array:
        if self.relative is None:
            return self.field.coordinates(vectors)
        below, basis = self.relative
        rows = basis.coordinates(vectors).reshape(-1, below.degree)
        return below.coordinates(rows).reshape(vectors.shape)

    def vectors(self, digits: Array) -> Array:
        if self.relative is None:
            return self.field.from_coordinates(digits)
        below, basis = self.relative
        rows = below.from_coordinates(digits.reshape(-1, below.degree))
        return basis.combinations(rows.reshape(len(digits), basis.degree, below.degree))
