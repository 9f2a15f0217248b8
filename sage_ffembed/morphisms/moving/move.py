"""One move of an object: its coefficients are gathered, mapped together, and put back."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, TypeVar

from sage.structure.element import Element, parent

from ..._arguments import abbreviate
from ...presentations.field_map import FieldMap

#: Gives the moved object, once the batch has run.
Later = Callable[[], Any]
#: The name, for an error message, of the part with this index.
Label = Callable[[int], str]
_Function = TypeVar("_Function", bound=Callable[..., Any])


class Kinds:
    """Dispatch on the names of Sage's classes, some of which are slow to import or absent."""

    def __init__(self) -> None:
        self._functions: dict[str, Callable[..., Any]] = {}
        self.find: Callable[[type], Callable[..., Any] | None] = cache(self._find)

    def __call__(self, *names: str) -> Callable[[_Function], _Function]:
        def register(function: _Function) -> _Function:
            self._functions.update(dict.fromkeys(names, function))
            return function

        return register

    def _find(self, kind: type) -> Callable[..., Any] | None:
        known = (base for base in kind.__mro__ if base.__module__.startswith(("sage.", "builtins")))
        return next(filter(None, (self._functions.get(base.__name__) for base in known)), None)


#: (move, object) -> Later; and (move, ring) -> the same ring over the other field.
objects, rings = Kinds(), Kinds()


class Move:
    def __init__(self, found: FieldMap, up: bool) -> None:
        self._map, self.up = found, up
        self.origin, self.destination = (found.source.parent, found.target.parent)[
            :: 1 if up else -1
        ]
        self._values: list[Any] = []
        self._images: list[Any] = []
        self._starts: list[int] = []
        self._labels: list[tuple[Label, tuple[Callable[[], str], ...]]] = []
        self._context: tuple[Callable[[], str], ...] = ()

    def plan(self, obj: Any) -> Later:
        """Gather the coefficients of any object."""
        if (function := objects.find(type(obj))) is not None and parent(obj) is not self.origin:
            return function(self, obj)
        if not self._is_scalar(parent(obj)):
            kind = obj.parent() if isinstance(obj, Element) else type(obj).__name__
            raise TypeError(
                f"cannot move {abbreviate(obj, 60)}, of {abbreviate(kind)}: "
                f"it is no known kind of object over {abbreviate(self.origin)}"
            )
        later = self.entries(parent(obj), [obj], lambda _: "")
        return lambda: later()[0]

    def parts(self, parts: Sequence[Any], label: Label) -> Later:
        """A list of objects of any kinds."""
        if all(parent(part) is self.origin for part in parts):
            return self.entries(self.origin, parts, label)
        outer, laters = self._context, []
        for i, part in enumerate(parts):
            self._context = (partial(label, i), *outer)
            laters.append(self.plan(part))
        self._context = outer
        return lambda: [later() for later in laters]

    def part(self, part: Any, name: str) -> Later:
        later = self.parts([part], lambda _: name)
        return lambda: later()[0]

    def entries(self, ring: Any, values: Sequence[Any], label: Label) -> Later:
        """A list of elements of one ring."""
        if ring is not self.origin and rings.find(type(ring)):
            return self.parts(values, label)
        start, end = len(self._values), len(self._values) + len(values)
        self._values += values if ring is self.origin else map(self.origin, values)
        self._starts.append(start)
        self._labels.append((label, self._context))
        return lambda: self._images[start:end]

    def ring(self, ring: Any) -> Any:
        """The same ring, over the destination."""
        if ring is not self.origin and (function := rings.find(type(ring))) is not None:
            return function(self, ring)
        if not self._is_scalar(ring):
            raise TypeError(
                f"cannot move an object over {abbreviate(ring)}: "
                f"its coefficients must lie in {abbreviate(self.origin)}"
            )
        return self.destination

    def _is_scalar(self, ring: Any) -> bool:
        return ring is self.origin or bool(self.origin.has_coerce_map_from(ring))

    def fits(self, obj: Any) -> bool:
        """Whether an object can be moved as it is written."""
        if not self.up:
            trial = Move(self._map, self.up)
            trial.plan(obj)
            return trial._run()
        return True

    def _run(self) -> bool:
        self._images = (self._map.images if self.up else self._map.preimages)(self._values)
        return len(self._images) == len(self._values)

    def _failure(self) -> ValueError:
        index = len(self._images)
        group = bisect_right(self._starts, index) - 1
        label, context = self._labels[group]
        names = filter(None, [label(index - self._starts[group]), *(name() for name in context)])
        place = " in ".join(names)
        return ValueError(
            f"{abbreviate(self._values[index])}{place and f', which is {place},'} "
            f"is not in the image of {abbreviate(self.destination)}"
        )


def moved(found: FieldMap, obj: Any, up: bool) -> Any:
    def work() -> Any:
        move = Move(found, up)
        later = move.plan(obj)
        if not move._run():
            raise move._failure()
        return later()

    return found.source.without_proof(work)


@objects("list", "tuple")
def _sequence(move: Move, items: Any) -> Later:
    later = move.parts(list(items), "item {}".format)
    build = getattr(items, "_make", tuple if isinstance(items, tuple) else list)
    return lambda: build(later())


@objects("dict")
def _dictionary(move: Move, items: Any) -> Later:
    keys = list(items)
    later = move.parts(list(items.values()), lambda i: f"the value at {abbreviate(repr(keys[i]))}")
    return lambda: dict(zip(keys, later()))
