"""The subfields and overfields that two fields share, with which a default map must commute.

They are found in the memory of inclusions and among Sage's coercions. Nothing is recorded.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import product
from math import gcd
from operator import attrgetter
from typing import Any, NamedTuple

from sage.rings.finite_rings.finite_field_base import FiniteField

from ..arithmetic import Array
from ..basics.integers import merge_congruences
from ..evaluation.evaluator import Evaluator
from ..galois.field import Field
from ..presentations import Presentation, present
from ..presentations.sage_maps import sage_coercion
from ..seams.coercions import registered_overfields, registered_subfields
from ..seams.factory import has_prefix
from . import memory
from .conway import norm_of_generator
from .memory import Edge, Node, Path

#: Sage does not date its coercions. Those that the memory has not met count as the newest.
_UNDATED = 1 << 62


class Square(NamedTuple):
    """A subfield of the source, and where it must go."""

    age: int
    degree: int
    #: A generator, and its image; or None, if a coercion on the way is no embedding.
    ends: Callable[[], tuple[Array, Array] | None]


def squares(source: Presentation, target: Presentation) -> list[Square]:
    """The oldest first."""
    if not _has_relatives(source) or not _has_relatives(target):
        return []
    return sorted(_Survey(source, target).squares(), key=attrgetter("age"))


def relatives(field: Presentation) -> list[Any]:
    """The living fields that are known to lie below or above this one."""
    if not _has_relatives(field):
        return []
    found = (node.field() for node in _Survey(field, field).line())
    return [k for k in found if k is not None and k is not field.parent]


def closing(
    phi: Evaluator, wanted: Sequence[Square], congruence: tuple[int, int]
) -> tuple[int, int]:
    """Narrow down the powers of Frobenius to those with which phi closes the squares, in order."""
    for square in wanted:
        if congruence[1] % square.degree and (ends := square.ends()) is not None:
            arrived = phi.preimage(ends[1])
            exponent = (
                None if arrived is None else Field(phi.k).frobenius_logarithm(ends[0], arrived)
            )
            if exponent is not None:
                congruence = merge_congruences(congruence, (exponent, square.degree)) or congruence
    return congruence


def _subfields(field: Presentation) -> list[Any]:
    return field.storeys()[1:2] + registered_subfields(field.parent)


def _embedded_in(parent: Any) -> list[Any]:
    embedding = parent.coerce_embedding() if isinstance(parent, FiniteField) else None
    return [] if embedding is None else [embedding.codomain()]


def _has_relatives(field: Presentation) -> bool:
    k = field.parent
    is_known = k in memory.nodes or has_prefix(k)
    return is_known or bool(_subfields(field) or _embedded_in(k) or registered_overfields(k))


class _Survey:
    """The memory's graph around two fields, and Sage's coercions as edges without an image."""

    def __init__(self, source: Presentation, target: Presentation) -> None:
        self._fields: dict[Node, Presentation] = {}
        self._nodes: dict[int, Node] = {}
        self._edges = cache(self._edges_below)
        self._low, self._high = self._node_of(source), self._node_of(target)

    def _node_of(self, field: Presentation) -> Node:
        if id(field.parent) not in self._nodes:
            node = self._nodes[id(field.parent)] = memory.known_or_loose(field)
            self._fields[node] = field
        return self._nodes[id(field.parent)]

    def _nodes_of(self, parents: list[Any]) -> list[Node]:
        return [self._node_of(field) for field in map(memory.extension_field, parents) if field]

    def _edges_below(self, node: Node) -> list[Edge]:
        if (K := node.field()) is None:
            return list(node.below)
        met = [field.parent for field in self._fields.values()]
        embedded = [k for k in met if any(above is K for above in _embedded_in(k))]
        coerced = self._nodes_of(_subfields(present(K)) + embedded)
        return [*node.below, *(Edge(_UNDATED + i, low, None) for i, low in enumerate(coerced))]

    def _next_above(self, node: Node) -> list[Node]:
        k = node.field()
        coerced = [] if k is None else _embedded_in(k) + registered_overfields(k)
        return memory.next_above(node) + self._nodes_of(coerced)

    def _under(self, top: Node) -> dict[Node, Path]:
        return dict(memory.at_or_below(top, edges=self._edges))

    def _along(self, top: Node, path: Path) -> Evaluator | None:
        edges, upper = [], top
        for edge in path:
            if edge.image is None:
                found = sage_coercion(present(edge.source.field()), present(upper.field()))
                if found is None:
                    return None
                edge = edge._replace(image=found.image)
            edges.append(edge)
            upper = edge.source
        return memory.along(top, tuple(edges))

    def line(self) -> list[Node]:
        above = memory.at_or_above(self._low, self._next_above)
        return [*self._under(self._low), *above]

    def squares(self) -> Iterator[Square]:
        low, high = self._low, self._high
        over_low, over_high = (memory.at_or_above(end, self._next_above) for end in (low, high))
        inner = self._under(low)
        for top in over_high:
            outer = self._under(top)
            for bottom in (node for node in outer if node in inner and high in outer):
                paths = inner[bottom], outer[bottom], outer[high]
                yield Square(_age(*paths), bottom.degree, partial(self._ends, top, *paths))
        unnamed = self._unnamed(low, over_low), self._unnamed(high, over_high)
        for (a, to_a), (b, to_b) in product(*unnamed):
            if a is not b and (degree := gcd(a.degree, b.degree, low.degree)) > 1:
                ends = partial(self._norms, degree, (low, a, to_a), (high, b, to_b))
                yield Square(_age(to_a, to_b), degree, ends)

    def _ends(self, top: Node, inner: Path, outer: Path, beside: Path) -> Any:
        i, j, up = self._along(self._low, inner), self._along(top, outer), self._along(top, beside)
        return None if i is None or j is None or up is None else (i.image, up.preimage(j.image))

    def _unnamed(self, end: Node, over: list[Node]) -> list[tuple[Node, Path]]:
        """Sage's unnamed fields below and above. They all meet in one algebraic closure."""
        tops = (top for top in over if top is not end and has_prefix(top.field()))
        below = [pair for pair in self._under(end).items() if has_prefix(pair[0].field())]
        return below + [(top, paths[end]) for top in tops if end in (paths := self._under(top))]

    def _norms(self, degree: int, *sides: tuple[Node, Node, Path]) -> Any:
        ends = []
        for end, unnamed, path in sides:
            norm = norm_of_generator(present(unnamed.field()), degree)
            is_above = bool(path) and path[-1].source is end
            if (phi := self._along(unnamed if is_above else end, path)) is None:
                return None
            ends.append(phi.preimage(norm) if is_above else phi(norm))
        return tuple(ends)


def _age(*paths: Path) -> int:
    """A square exists from when its last side does."""
    return max((edge.age for path in paths for edge in path), default=-1)
