"""The inclusions that were handed out with new fields, and the chains of them.

The memory is a graph of plain vectors, which keeps no Sage field alive. A node holds the nodes
below it, so a chain still composes after a field in its middle is gone. Where two chains disagree,
the older one counts, so a default never changes once the graph gives one.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from functools import reduce
from itertools import count
from typing import NamedTuple
from weakref import ref

from sage.structure.coerce_dict import MonoDict

from ..arithmetic import Array, Quotient
from ..basics.integers import merge_congruences
from ..evaluation.conjugates import agreeing_exponent, conjugate_image
from ..evaluation.evaluator import Evaluator
from ..presentations import Presentation, present
from ..presentations.field_map import FieldMap
from ..presentations.sage_maps import sage_coercion
from ..seams.coercions import registered_subfields
from .conway import conway_inclusion


class _Node:
    def __init__(self, field: Presentation) -> None:
        self.field, self.degree = ref(field.parent), field.degree
        self._ring, self._modulus = field.ring, field.quotient.modulus
        self.age = next(_clock)
        self.below: tuple[_Edge, ...] = ()
        self.above = MonoDict()  # a weak set

    def quotient(self) -> Quotient:
        return self._ring.quotient(self._modulus)


class _Edge(NamedTuple):
    age: int
    source: _Node
    image: Array  # of X, or if `inverted` of the X of the target under the inverse
    inverted: bool = False
    is_cut: bool = False  # whether the source was made as a subfield of the target


_Path = tuple[_Edge, ...]  # from the top down
_nodes = MonoDict()  # by Sage field, weakly
_clock = count()


def default_inclusion(source: Presentation, target: Presentation) -> tuple[Evaluator, str] | None:
    """The map that needs no search, if there is one, and its origin."""
    for origin, find in (
        ("coercion", sage_coercion),
        ("remembered", remembered_inclusion),
        ("conway", conway_inclusion),
    ):
        if (found := find(source, target)) is not None:
            return found, origin
    return None


def remembered_inclusion(source: Presentation, target: Presentation) -> Evaluator | None:
    """A chain of remembered inclusions, with at most one link that Sage or Conway gives."""
    if source.parent not in _nodes and target.parent not in _nodes:
        return None
    low, high = _known_or_loose(source), _known_or_loose(target)
    if (found := _chain(low, high)) is not None:
        return found
    tops = [node for node in _at_or_above(low) if target.degree % node.degree == 0]
    for bottom, path in _at_or_below(high):
        for top in tops:
            link = None if top is low and bottom is high else _given_link(top, bottom)
            if link is not None and (inner := _chain(low, top)) is not None:
                return reduce(_then, (inner, link, _along(high, path)))
    return None


def remember(found: FieldMap, demand: tuple[Array, Evaluator] | None, is_cut: bool) -> int:
    """Make a conjugate of this map the default, and return the power of Frobenius that gives it.

    An inclusion that the two fields have stands. Otherwise the conjugate meets the demand, which
    is a `Linearity`, and then as far as possible closes every square with the chains that exist.
    """
    source, target, phi = found
    if source.degree == 1:
        return 0
    standing = sage_coercion(source, target) or remembered_inclusion(source, target)
    low, high = _node(source), _node(target)
    if standing is not None:
        exponent = agreeing_exponent(phi, phi.k.gen(), standing)
    else:
        congruence = (agreeing_exponent(phi, *demand), demand[1].k.dimension) if demand else (0, 1)
        for wanted in _squares(low, high, phi):
            congruence = merge_congruences(congruence, wanted) or congruence
        exponent = congruence[0]
    if _path(low, high) is None:
        _connect(low, high, conjugate_image(phi, exponent), is_cut)
    return exponent


def share_a_subfield(first: Presentation, second: Presentation) -> bool:
    """Whether one field is known to lie in both, by Sage or by the memory."""
    return not dict(_at_or_below(_node(first))).keys().isdisjoint(dict(_at_or_below(_node(second))))


def _squares(low: _Node, high: _Node, phi: Evaluator) -> Iterator[tuple[int, int]]:
    """For each chain that would run beside phi, the exponents that make phi agree with it."""
    under = dict(_at_or_below(low))
    for top in _at_or_above(high):
        paths = dict(_at_or_below(top))
        for bottom, path in paths.items():
            if bottom in under and high in paths:
                around = _then(phi, _along(top, paths[high]))
                inner = _along(low, under[bottom]).image
                yield agreeing_exponent(around, inner, _along(top, path)), bottom.degree


def _known_or_loose(field: Presentation) -> _Node:
    return _nodes[field.parent] if field.parent in _nodes else _Node(field)


def _node(field: Presentation) -> _Node:
    """A new node starts with the fields that Sage has put under it."""
    node = _known_or_loose(field)
    if field.parent not in _nodes:
        _nodes[field.parent] = node
        for parent in field.storeys()[1:2] + registered_subfields(field.parent):
            below = _finite_field(parent)
            if below and (coercion := sage_coercion(below, field)) is not None:
                _connect(_node(below), node, coercion.image)
    return node


def _finite_field(parent: object) -> Presentation | None:
    try:
        field = present(parent)
    except (TypeError, ValueError):
        return None
    return field if field.degree > 1 else None


def _connect(low: _Node, high: _Node, image: Array, is_cut: bool = False) -> None:
    age, image = next(_clock), image.copy()  # a view would hold its whole table
    _add_edge(high, _Edge(age, low, image, is_cut=is_cut))
    if low.degree == high.degree:
        _add_edge(low, _Edge(age, high, image, inverted=True))


def _add_edge(node: _Node, edge: _Edge) -> None:
    """Edges that lead to no living field go at the same time."""
    edge.source.above[node] = None
    node.below = (*(old for old in node.below if _leads_to_life(old.source, node)), edge)


def _leads_to_life(start: _Node, avoided: _Node) -> bool:
    return any(node.field() is not None for node, _ in _at_or_below(start, avoided))


def _at_or_below(top: _Node, avoided: _Node | None = None) -> Iterator[tuple[_Node, _Path]]:
    """Each node, with the path to it that was complete first."""
    order, seen = count(), {avoided}
    pending: list[tuple[int, int, _Node, _Path]] = [(-1, next(order), top, ())]
    while pending:
        age, _, node, path = heapq.heappop(pending)
        if node not in seen:
            seen.add(node)
            yield node, path
            for edge in node.below:
                heapq.heappush(
                    pending, (max(age, edge.age), next(order), edge.source, (*path, edge))
                )


def _at_or_above(bottom: _Node) -> list[_Node]:
    """In an order that does not depend on addresses."""
    found, seen = [bottom], {bottom}
    for node in found:
        fresh = sorted(
            {above for above, _ in node.above.items()} - seen, key=lambda above: above.age
        )
        seen.update(fresh)
        found += fresh
    return found


def _path(low: _Node, high: _Node) -> _Path | None:
    return next((path for node, path in _at_or_below(high) if node is low), None)


def _chain(low: _Node, high: _Node) -> Evaluator | None:
    path = _path(low, high)
    return None if path is None else _along(high, path)


def _along(top: _Node, path: _Path) -> Evaluator:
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
    return reduce(_then, reversed(maps)) if maps else Evaluator(K, K, K.gen())


def _then(first: Evaluator, second: Evaluator) -> Evaluator:
    return Evaluator(first.k, second.K, second(first.image))


def _given_link(low: _Node, high: _Node) -> Evaluator | None:
    k, K = low.field(), high.field()
    if k is None or K is None or high.degree % low.degree:
        return None
    source, target = present(k), present(K)
    return sage_coercion(source, target) or conway_inclusion(source, target)
