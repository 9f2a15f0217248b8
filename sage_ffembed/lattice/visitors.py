"""The users' fields that a standard closure has placed. It keeps none of them alive."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import Any, NamedTuple
from weakref import ref

from sage.structure.coerce_dict import MonoDict

from ..evaluation.evaluator import Evaluator
from ..presentations import Presentation, present
from ..presentations.flat import FlatField
from ..seams.factory import has_prefix
from ..search.conway import are_conway
from ..search.relatives import cousins
from ..search.squares import relatives
from .identifications import Anchors
from .joining import Member


class Place(NamedTuple):
    anchors: Anchors
    isomorphism: Evaluator  # onto the standard field


class Visitors:
    def __init__(self) -> None:
        self._places = MonoDict()
        #: Conway fields are all related. One of each degree and kind speaks for the others.
        self._conway: dict[tuple[int, bool], ref[Any]] = {}
        #: Flattening a tower again would cost more than moving an element.
        self._recent: deque[Presentation] = deque(maxlen=2)

    def place_of(self, field: Presentation) -> Place | None:
        if not isinstance(field, FlatField) and field not in self._recent:
            self._recent.append(field)
        is_placed = field.parent in self._places
        return self._places[field.parent] if is_placed else None

    def member(self, k: Any) -> Member | None:
        return Member(present(k), self._places[k].anchors) if k in self._places else None

    def record(self, field: Presentation, place: Place) -> None:
        self._places[field.parent] = place
        key = field.degree, has_prefix(field.parent)
        if are_conway(field, field) and (key not in self._conway or self._conway[key]() is None):
            self._conway[key] = ref(field.parent)

    def related_to(self, field: Presentation) -> dict[int, Member]:
        """Those that may have a link to this field."""
        members = (self.member(k) for k in self._candidates(field) if k is not None)
        return {id(member.field.parent): member for member in members if member}

    def _candidates(self, field: Presentation) -> Iterator[Any]:
        yield from relatives(field)
        yield from cousins(field, self._places.__contains__)
        if are_conway(field, field):
            yield from (reference() for reference in self._conway.values())
