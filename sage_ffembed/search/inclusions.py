"""The inclusion that two fields have already, and what makes a new one the default."""

from __future__ import annotations

from functools import reduce

from ..arithmetic import Array
from ..evaluation.conjugates import agreeing_exponent, conjugate_image
from ..evaluation.evaluator import Evaluator
from ..presentations import Presentation, present
from ..presentations.field_map import FieldMap
from ..presentations.sage_maps import sage_coercion
from .conway import conway_inclusion
from .execution import image_of_x
from .memory import (
    Node,
    along,
    at_or_above,
    at_or_below,
    chain,
    connect,
    known_or_loose,
    node_of,
    nodes,
    path_between,
    then,
)
from .squares import Square, closing, squares

Default = tuple[Evaluator, str]  # a map that needs no search, and its origin


def standing_inclusion(source: Presentation, target: Presentation) -> Default | None:
    """The map that Sage or the memory has between these very fields."""
    if (found := sage_coercion(source, target)) is not None:
        return found, "coercion"
    found = remembered_inclusion(source, target)
    return None if found is None else (found, "remembered")


def obvious_inclusion(
    source: Presentation, target: Presentation, wanted: list[Square]
) -> Default | None:
    """A map that may still have to be turned, to close the squares."""
    if source.has_modulus_of(target):
        return Evaluator(source.quotient, target.quotient, target.quotient.gen()), "same modulus"
    if (found := conway_inclusion(source, target)) is not None:
        return found, "conway"
    for square in wanted:
        if square.degree == source.degree and (ends := square.ends()) is not None:
            k, K = source.quotient, target.quotient
            return Evaluator(k, K, image_of_x(k, K, *ends)), "remembered"
    return None


def remembered_inclusion(source: Presentation, target: Presentation) -> Evaluator | None:
    """A chain of remembered inclusions, with at most one link that Sage or Conway gives."""
    if source.parent not in nodes and target.parent not in nodes:
        return None
    low, high = known_or_loose(source), known_or_loose(target)
    if (found := chain(low, high)) is not None:
        return found
    tops = [node for node in at_or_above(low) if target.degree % node.degree == 0]
    for bottom, path in at_or_below(high):
        for top in tops:
            link = None if top is low and bottom is high else _given_link(top, bottom)
            if link is not None and (inner := chain(low, top)) is not None:
                return reduce(then, (inner, link, along(high, path)))
    return None


def remember(found: FieldMap, demand: tuple[Array, Evaluator] | None, is_cut: bool) -> int:
    """Make a conjugate of this map the default, and return the power of Frobenius that gives it.

    An inclusion that the two fields have stands. Otherwise the conjugate meets the demand, which
    is a `Linearity`, and then closes as many squares as it can.
    """
    source, target, phi = found
    if source.degree == 1:
        return 0
    standing = sage_coercion(source, target) or remembered_inclusion(source, target)
    low, high = node_of(source), node_of(target)
    if standing is not None:
        exponent = agreeing_exponent(phi, phi.k.gen(), standing)
    else:
        congruence = (agreeing_exponent(phi, *demand), demand[1].k.dimension) if demand else (0, 1)
        exponent = closing(phi, squares(source, target), congruence)[0]
    if path_between(low, high) is None:
        connect(low, high, conjugate_image(phi, exponent), is_cut)
    return exponent


def share_a_subfield(first: Presentation, second: Presentation) -> bool:
    """Whether one field is known to lie in both, by Sage or by the memory."""
    return (
        not dict(at_or_below(node_of(first))).keys().isdisjoint(dict(at_or_below(node_of(second))))
    )


def _given_link(low: Node, high: Node) -> Evaluator | None:
    k, K = low.field(), high.field()
    if k is None or K is None or high.degree % low.degree:
        return None
    source, target = present(k), present(K)
    return sage_coercion(source, target) or conway_inclusion(source, target)
