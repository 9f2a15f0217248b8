"""The memory of the inclusions that were handed out with new fields.

It is a graph of plain vectors, which keeps no Sage field alive. A node holds the nodes
below it, so a chain still composes after a field in its middle is gone. Where two chains disagree,
the older one counts, so a default never changes once the graph gives one.
"""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from itertools import count
from operator import attrgetter
from typing import Any, NamedTuple
from weakref import ref

from sage.structure.coerce_dict import MonoDict

from ..arithmetic import Array, Quotient
from ..evaluation.evaluator import Evaluator
from ..presentations import Presentation, present
from ..presentations.sage_maps import sage_coercion
from ..seams.coercions import registered_subfields


class Node:
    def __init__(self, field: Presentation) -> None:
        self.field, self.degree = ref(field.parent), field.degree
        self._ring, self._modulus = field.ring, field.quotient.modulus
        self.age = next(_clock)
        self.below: tuple[Edge, ...] = ()
        self.above = MonoDict()  # a weak set

    def quotient(self) -> Quotient:
        return self._ring.quotient(self._modulus)


class Edge(NamedTuple):
    age: int
    source: Node
    image: Any  # of X, or if `inverted` of the X of the target under the inverse
    inverted: bool = False
    is_cut: bool = False  # whether the source was made as a subfield of the target


Path = tuple[Edge, ...]  # from the top down
nodes = MonoDict()  # by Sage field, weakly
_clock = count()


def known_or_loose(field: Presentation) -> Node:
    return nodes[field.parent] if field.parent in nodes else Node(field)


def node_of(field: Presentation) -> Node:
    """A new node starts with the fields that Sage has put under it."""
    node = known_or_loose(field)
    if field.parent not in nodes:
        nodes[field.parent] = node
        for parent in field.storeys()[1:2] + registered_subfields(field.parent):
            below = extension_field(parent)
            if below and (coercion := sage_coercion(below, field)) is not None:
                connect(node_of(below), node, coercion.image)
    return node


def extension_field(parent: object) -> Presentation | None:
    try:
        field = present(parent)
    except (TypeError, ValueError):
        return None
    return field if field.degree > 1 else None


def connect(low: Node, high: Node, image: Array, is_cut: bool = False) -> None:
    age, image = next(_clock), image.copy()  # a view would hold its whole table
    _add_edge(high, Edge(age, low, image, is_cut=is_cut))
    if low.degree == high.degree:
        _add_edge(low, Edge(age, high, image, inverted=True))


def _add_edge(node: Node, edge: Edge) -> None:
    """Edges that lead to no living field go at the same time."""
    edge.source.above[node] = None
    node.below = (*(old for old in node.below if _leads_to_life(old.source, node)), edge)


def _leads_to_life(start: Node, avoided: Node) -> bool:
    return any(node.field() is not None for node, _ in at_or_below(start, avoided))


def at_or_below(
    top: Node,
    avoided: Node | None = None,
    edges: Callable[[Node], Iterable[Edge]] = attrgetter("below"),
) -> Iterator[tuple[Node, Path]]:
    """Each node, with the path to it that was complete first."""
    order, seen = count(), {avoided}
    pending: list[tuple[int, int, Node, Path]] = [(-1, next(order), top, ())]
    while pending:
        age, _, node, path = heapq.heappop(pending)
        if node not in seen:
            seen.add(node)
            yield node, path
            for edge in edges(node):
                heapq.heappush(
                    pending, (max(age, edge.age), next(order), edge.source, (*path, edge))
                )


def next_above(node: Node) -> list[Node]:
    """In an order that does not depend on addresses."""
    return sorted((above for above, _ in node.above.items()), key=attrgetter("age"))


def at_or_above(bottom: Node, step: Callable[[Node], list[Node]] = next_above) -> list[Node]:
    found, seen = [bottom], {bottom}
    for node in found:
        fresh = [above for above in dict.fromkeys(step(node)) if above not in seen]
        seen.update(fresh)
        found += fresh
    return found


def path_between(low: Node, high: Node) -> Path | None:
    return next((path for node, path in at_or_below(high) if node is low), None)


def chain(low: Node, high: Node) -> Evaluator | None:
    path = path_between(low, high)
    return None if path is None else along(high, path)


def along(top: Node, path: Path) -> Evaluator:
    K = middle = top.quotient()
    maps = []
    for edge in path:
        k = edge.source.quotient()
        maps.append(
            Evaluator(middle, k, edge.image).inverse()
            if edge.inverted
            else Evaluator(k, middle, edge.image)
        )
        middle = k
    return reduce(then, reversed(maps)) if maps else Evaluator(K, K, K.gen())


def then(first: Evaluator, second: Evaluator) -> Evaluator:
    return Evaluator(first.k, second.K, second(first.image))
