"""What the remembered inclusions say about fields that need not lie in each other."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import gcd
from random import Random
from typing import Any

from ..arithmetic import Array
from ..galois.field import Field
from ..galois.subfields import subfield
from ..presentations import Presentation, present
from .memory import Node, along, at_or_above, at_or_below, nodes


def remembered_pairs(field: Presentation) -> list[tuple[Presentation, Presentation]]:
    """The domain and codomain of each inclusion that starts or ends at this field."""
    if field.parent not in nodes:
        return []
    node = nodes[field.parent]
    below = [present(k) for k in _next_living(node)]
    above = [
        present(K)
        for top in at_or_above(node)[1:]
        if (K := top.field()) is not None and any(k is field.parent for k in _next_living(top))
    ]
    return [(k, field) for k in below] + [(field, K) for K in above]


def was_cut_from(small: Presentation, large: Presentation) -> bool:
    """Whether `small` was made as a subfield of `large`."""
    edges = nodes[large.parent].below if large.parent in nodes else ()
    return any(edge.is_cut and edge.source.field() is small.parent for edge in edges)


def _next_living(node: Node) -> Iterator[object]:
    for edge in node.below:
        if not edge.inverted:
            k = edge.source.field()
            yield from _next_living(edge.source) if k is None else [k]


def cousins(field: Presentation, is_wanted: Callable[[Any], bool]) -> list[Any]:
    """Wanted fields that share a remembered subfield or overfield: one of each degree for each."""
    if field.parent not in nodes:
        return []
    node, found = nodes[field.parent], {}
    families = [at_or_above(bottom) for bottom, _ in at_or_below(node)]
    families += [[below for below, _ in at_or_below(top)] for top in at_or_above(node)]
    for i, family in enumerate(families):
        for cousin in family:
            if (
                (i, cousin.degree) not in found
                and (k := cousin.field()) is not None
                and is_wanted(k)
            ):
                found[i, cousin.degree] = k
    return list(found.values())


def shared_generators(first: Presentation, second: Presentation) -> list[tuple[int, Array, Array]]:
    """Subfields that a field above both, or fields below both, make the two share.

    Each comes as its degree, and one generator in either field.
    """
    if first.parent not in nodes or second.parent not in nodes:
        return []
    a, b = nodes[first.parent], nodes[second.parent]
    above_b, degree = set(at_or_above(b)), gcd(a.degree, b.degree)
    for top in at_or_above(a):
        if top in above_b:
            paths = dict(at_or_below(top))
            x = subfield(Field(first.quotient), degree, Random(0)).table.element
            y = along(top, paths[b]).preimage(along(top, paths[a])(x))
            return [] if y is None else [(degree, x, y)]
    under_b = dict(at_or_below(b))
    return [
        (node.degree, along(a, path).image, along(b, under_b[node]).image)
        for node, path in at_or_below(a)
        if node in under_b
    ]
