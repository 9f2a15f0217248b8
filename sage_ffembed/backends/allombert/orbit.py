"""The orbit variant, which never multiplies in k tensor F_p(zeta).

Let a_u be the conjugates of a random a, and theta_j the sum of a_u zeta^(j u). Such resolvents are
those of Section 3.1.3 of [BDDFS2019]_; what follows is not in the paper. The product
theta_i theta_j is a scalar times theta_(i+j), and a linear form L on k finds that scalar from
the table of the L(a_u a_v). An addition chain for r then gives theta_1^r.
"""

from __future__ import annotations

from random import Random

import numpy as np

from ...arithmetic import Array, LinearMap, PrimeRing
from ...arithmetic.composition.table_sizes import STRIP
from ...arithmetic.rings.packed_matrices import prepared
from ...galois.cyclotomic import CyclotomicField
from ...galois.field import FrobeniusField
from ...galois.retry import attempts


def _addition_chain(r: int) -> list[tuple[int, int]]:
    """Return the pairs (i, j) of the binary chain: i is the last pair's sum, and j is i or 1."""
    chain, i = [], 1
    for bit in bin(r)[3:]:
        chain.append((i, i))
        i *= 2
        if bit == "1":
            chain.append((i, 1))
            i += 1
    return chain


def product_forms(ring: PrimeRing, elements: Array, form: Array) -> LinearMap:
    """Return the map that sends x in k to the values L(x a), for a among `elements`.

    `form` gives the linear form L by its values at X^i, for i < 2 n - 1, where k has degree n.
    """
    n = elements.shape[-1]
    return prepared(ring, ring.product(elements, form[::-1], n - 1, n).T[::-1])


def _table_of_products(ring: PrimeRing, elements: Array, form: Array) -> Array:
    """Return the table of the L(a_u a_v). It is symmetric, so only its lower half is computed."""
    if len(elements) <= STRIP:
        return product_forms(ring, elements, form)(elements)
    table = ring.zeros(len(elements), len(elements))
    for first in range(0, len(elements), STRIP):
        last = first + STRIP
        strip = product_forms(ring, elements[first:last], form)(elements[first:])
        table[first:, first:last], table[first:last, first:] = strip, strip.T
    return table


def orbit_eigenvector(
    field: FrobeniusField, cyclotomic: CyclotomicField, rng: Random
) -> tuple[Array, Array, Array]:
    """Return the coefficients of an eigenvector theta_1, and two scalars whose ratio is theta_1^r.

    The coefficients are those of the first r powers of zeta, and so are the conjugates a_u.
    """
    ring, k, scalars, r = field.ring, field.quotient, cyclotomic.quotient, field.degree
    # For a = X, theta_1^2 is the discriminant. This gains 1.2x in degree 2 at 1024 bits.
    if r == 2:
        c, b, _ = ring.integers(k.modulus)
        conjugates = np.array([k.gen(), field.frobenius_image(1)])
        return conjugates, scalars.constant(b * b - 4 * c), scalars.one()
    chain = _addition_chain(r)
    for _ in attempts("element and form with non-zero resolvents"):
        conjugates = field.orbit(k.random(rng), r)
        form = k.sequence(k.random(rng), 2 * r - 1)  # L(X^i)
        values = ring.matmul(conjugates, form[:r, None])[:, 0]
        # These are L(theta_1) and the L(theta_(i+j)). The last product is a scalar, and takes L(1).
        first, *divisors = cyclotomic.values(values, [i for i, _ in chain])
        divisors.append(ring.resize(form[:1], scalars.dimension))
        if not any(map(ring.is_zero, [first, *divisors])):
            break
    field.forget_tables()

    table = _table_of_products(ring, conjugates, form)
    squares = iter(cyclotomic.values(ring.rotated_sum(table, 1), [i for i, j in chain if i == j]))
    numerator = denominator = scalars.one()  # Their ratio is theta_1^i / theta_i.
    for (i, j), divisor in zip(chain, divisors):
        if i == j:
            numerator = scalars.mul(numerator, numerator)
            denominator = scalars.mul(denominator, denominator)
            product = next(squares)
        else:
            product = scalars.reduce(ring.rotated_sum(table, i))
        numerator, denominator = scalars.mul(numerator, product), scalars.mul(denominator, divisor)
    return conjugates, numerator, denominator
