"""Pinch's algorithm: match roots of unity by trial and error."""

from __future__ import annotations

from itertools import accumulate
from math import gcd

from ..arithmetic.composition.power_table import PowerTable
from ..galois.composita import Compositum
from ..galois.power_basis import PowerBasis
from .protocol import FieldPair, Generators
from .rains.cyclotomic import root_of_unity


def pinch(pair: FieldPair, l: int) -> Generators:
    """p must have order r modulo the prime power l."""
    ring, p, r, K = pair.k.ring, pair.k.p, pair.k.degree, pair.K.quotient
    prime_field = ring.quotient(ring.monomial(1, 2))
    alpha, root = pair.each(
        lambda field, rng: root_of_unity(Compositum(field, prime_field), l, rng)
    )
    minimal_polynomial = PowerBasis.of(pair.k.quotient, alpha, r).quotient.modulus
    powers_of_p = list(accumulate([p] * r, lambda a, b: a * b % l))
    tried: set[int] = set()
    for exponent in range(1, l):
        if exponent not in tried and gcd(exponent, l) == 1:
            beta = K.power(root, exponent)
            if ring.is_zero(PowerTable(K, beta).compose(minimal_polynomial)):
                return alpha, beta
            tried.update(exponent * power % l for power in powers_of_p)
    raise ArithmeticError(f"no root of unity of order {l} matches")
