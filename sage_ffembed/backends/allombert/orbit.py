"""The orbit variant, which never multiplies in k tensor F_p(zeta).

Let a_u be the conjugates of a random a, and theta_j the sum of a_u zeta^(j u). The product
theta_i theta_j is a scalar times theta_(i+j), and a linear form L on k finds that scalar from
the table L(a_u a_v). An addition chain for r then gives theta_1^r.
"""

from __future__ import annotations

from random import Random

from ...arithmetic import Array
from ...galois.cyclotomic import CyclotomicField
from ...galois.field import Field
from ...galois.retry import attempts


def _addition_chain(r: int) -> list[tuple[int, int]]:
    """Pairs (i, j), with j = i or j = 1, each starting from the sum of the one before."""
    chain, i = [], 1
    for bit in bin(r)[3:]:
        chain.append((i, i))
        i *= 2
        if bit == "1":
            chain.append((i, 1))
            i += 1
    return chain


def orbit_eigenvector(
    field: Field, cyclotomic: CyclotomicField, rng: Random
) -> tuple[Array, Array]:
    """The conjugates a_u, which are the coefficients of theta_1, and theta_1^r."""
    ring, k, scalars, r = field.ring, field.quotient, cyclotomic.quotient, field.degree
    chain = _addition_chain(r)
    for _ in attempts("element and form with non-zero resolvents"):
        conjugates = field.orbit(k.random(rng), r)
        pair_with = ring.linear_map(conjugates.T)
        form = k.sequence(k.random(rng), 2 * r - 1)  # L(X^i)
        values = pair_with(form[:r])
        # L(theta_(i+j)); the last product is a scalar, so there it is L(1).
        divisors = [cyclotomic.evaluate(values, i + j) for i, j in chain[:-1]]
        divisors.append(ring.resize(form[:1], scalars.dimension))
        if not any(map(ring.is_zero, [cyclotomic.evaluate(values, 1), *divisors])):
            break
    field.forget_tables()

    table = pair_with(ring.product(conjugates, form[::-1], r - 1, r)[:, ::-1])
    antidiagonals = ring.rotated_sum(table, 1)
    numerator = denominator = scalars.one()  # of theta_1^i / theta_i
    for (i, j), divisor in zip(chain, divisors):
        if i == j:
            numerator = scalars.mul(numerator, numerator)
            denominator = scalars.mul(denominator, denominator)
            product = cyclotomic.evaluate(antidiagonals, i)
        else:
            product = scalars.reduce(ring.rotated_sum(table, i))
        numerator, denominator = scalars.mul(numerator, product), scalars.mul(denominator, divisor)
    return conjugates, scalars.mul(numerator, scalars.inverse(denominator))
