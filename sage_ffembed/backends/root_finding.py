"""A root of f in K by equal-degree splitting, a baseline."""

from __future__ import annotations

from ..arithmetic.over_k.polynomials import Polynomials
from ..galois.factoring import split
from .protocol import FieldPair, Generators


def root_finding(pair: FieldPair) -> Generators:
    k, K = pair.k.quotient, pair.K
    factor = Polynomials(K.quotient).from_scalars(k.modulus)
    while len(factor) > 2:
        factor = split(K, factor, 1, pair.rng)[0]
    return k.gen(), K.ring.neg(factor[0])
