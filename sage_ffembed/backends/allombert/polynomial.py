"""The variants that solve Hilbert 90 by polynomial arithmetic: Section 3.1.3 of [BDDFS2019]_.

Each takes the algebra k tensor F_p(zeta), where zeta has the minimal polynomial h of degree s.
It returns the resolvent of some a in k, the sum of sigma^i(a) zeta^(-i), up to a non-zero
scalar. That is a theta with sigma(theta) = zeta theta, but it may be zero.
"""

from __future__ import annotations

from math import isqrt
from random import Random

import numpy as np

from ...arithmetic import Array
from ...arithmetic.over_k.polynomials import Polynomials
from ...arithmetic.over_k.quotient import RelativeQuotient
from ...arithmetic.rings.packed_matrices import prepared
from ...galois.composita import Compositum
from ...galois.doubling import by_doubling
from ...galois.frobenius import inflation


def divide_and_conquer(algebra: Compositum, rng: Random) -> Array:
    """Return a random resolvent, by doubling the length of its sum.

    This is Proposition 8 of [BDDFS2019]_. Each doubling takes s compositions in k.
    """
    ring, scalars, r = algebra.ring, algebra.scalars, algebra.field.degree

    def join(left: Array, right: Array, length: int, _: int) -> Array:
        return ring.add(left, algebra.scale(right, scalars.power(scalars.gen(), r - length)))

    return by_doubling(
        ring.resize(algebra.k.random(rng), algebra.dimension), r, algebra.sigma, join
    )


def automorphism_stride(length: int) -> int:
    """Return the number of baby steps for a polynomial in sigma with `length` coefficients."""
    return -(-length // isqrt(length))


def automorphism_evaluation(algebra: Compositum, rng: Random) -> Array:
    """Return a resolvent as b(sigma) g(sigma) a, with g = (S^r - 1)/h and b = h/(S - zeta).

    This is Proposition 9 of [BDDFS2019]_. Beyond the paper, b(sigma) is applied by one product of a
    Hankel matrix with the first s conjugates, and a = X is tried before a random element.
    """
    k = algebra.k
    if inflation(k.modulus) == 1:  # With a modulus g(X^d), most resolvents of X are zero.
        theta = _resolvent(algebra, k.gen())
        if not algebra.ring.is_zero(theta):
            return theta
    return _resolvent(algebra, k.random(rng))


def _resolvent(algebra: Compositum, a: Array) -> Array:
    ring, field, h, s = algebra.ring, algebra.field, algebra.scalars.modulus, algebra.degree
    g = ring.reciprocal(h, field.degree - s + 1)
    # Kaltofen and Shoup's method applies g(sigma) by baby steps, one matrix product, and Horner's
    # rule in a power of sigma.
    stride = automorphism_stride(len(g))
    pieces = ring.resize(g, -(-len(g) // stride) * stride).reshape(-1, stride)
    is_x = ring.equal(a, field.frobenius_image(0))
    conjugates = field.orbit(a, stride + is_x)
    if is_x:  # The giant step needs no chain of its own, which gains 1.2x at 526139^503.
        field.set_frobenius_image(stride, conjugates[-1].copy())
    *lower, killed = prepared(ring, conjugates[:stride])(pieces)
    giant_step = field.automorphism(stride if lower else 0, len(lower))
    for piece in reversed(lower):
        killed = ring.add(giant_step(killed), piece)
    # The coefficient of zeta^i in b is the sum of h[i + 1 + j] S^j.
    hankel = ring.resize(h, 2 * s)[1 + np.add.outer(np.arange(s), np.arange(s))]
    return prepared(ring, field.orbit(killed, s))(hankel).reshape(-1)


def multipoint(algebra: Compositum, rng: Random) -> Array:
    """Return a random resolvent from all r conjugates of a, found by multipoint evaluation.

    This is von zur Gathen and Shoup's iterated Frobenius, as in Proposition 10 of [BDDFS2019]_.
    """
    k, r = algebra.k, algebra.field.degree
    over_k = Polynomials(k)
    images = np.stack([k.gen(), algebra.field.frobenius_image(1)])
    while len(images) < r:
        points = images[1 : r - len(images) + 1]
        images = np.concatenate([images, _evaluate(over_k, images[-1], points)])
    conjugates = _evaluate(over_k, k.random(rng), images)
    return algebra.reduce(conjugates[::-1])


def _evaluate(over_k: Polynomials, polynomial: Array, points: Array) -> Array:
    """Return the values of a polynomial over F_p at points of k, by a subproduct tree."""
    k = over_k.k
    levels = [[np.stack([k.ring.neg(point), k.one()]) for point in points]]
    while len(levels[-1]) > 1:
        below = levels[-1]
        products = [over_k.product(a, b) for a, b in zip(below[::2], below[1::2])]
        levels.append(products + below[2 * len(products) :])
    remainders = [over_k.from_scalars(polynomial)]
    for level in reversed(levels):
        nodes = [RelativeQuotient(k, h) for h in level]
        remainders = [node.rows(node.reduce(remainders[i // 2])) for i, node in enumerate(nodes)]
    return np.concatenate(remainders)
