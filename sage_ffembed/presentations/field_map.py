"""An embedding as the rooms pass it to each other."""

from __future__ import annotations

from typing import NamedTuple

from ..arithmetic import Array
from ..evaluation.evaluator import Evaluator
from .base import Presentation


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
