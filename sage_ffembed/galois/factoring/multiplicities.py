"""Repeated factors."""

from __future__ import annotations

from collections.abc import Iterator

from ...arithmetic import Array
from ...arithmetic.over_k.polynomials import Polynomials
from ..field import Field


def _remove_powers(over_k: Polynomials, f: Array, g: Array) -> tuple[Array, int]:
    """f/g^e for the greatest e, in O(log e) divisions."""
    rest, remainder = over_k.divide(f, g)
    if len(remainder):
        return f, 0
    if len(rest) < len(g):
        return rest, 1
    f, squares = _remove_powers(over_k, rest, over_k.product(g, g))
    rest, remainder = over_k.divide(f, g)
    return (f, 2 * squares + 1) if len(remainder) else (rest, 2 * squares + 2)


def by_multiplicity(
    over_k: Polynomials, f: Array, g: Array
) -> tuple[list[tuple[Array, int]], Array]:
    """Group the factors of a squarefree divisor g of f by their multiplicity in f; all monic.

    Returns the pairs (product, multiplicity), and what is left of f.
    """
    parts, multiplicity = [], 0
    while len(g) > 1:
        f, exponent = _remove_powers(over_k, f, g)
        multiplicity += exponent
        deeper = over_k.gcd(f, g)
        parts.append((over_k.quotient(g, deeper), multiplicity))
        g = deeper
    return parts, f


def squarefree_parts(k: Field, over_k: Polynomials, f: Array) -> Iterator[tuple[Array, int]]:
    """The monic f as a product of powers g^e, with g coprime, squarefree and monic."""
    scale = 1
    while len(f) > 1:
        repeated = over_k.gcd(f, over_k.derivative(f))
        if len(repeated) == 1:
            yield f, scale
            return
        parts, f = by_multiplicity(over_k, f, over_k.quotient(f, repeated))
        yield from ((g, scale * exponent) for g, exponent in parts)
        if len(f) > 1:  # a p-th power
            f, scale = k.frobenius(f[:: k.p], -1), scale * k.p
