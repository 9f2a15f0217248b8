"""Elliptic periods over F_p, for p > 3, in a number of compositions logarithmic in the degree r.

Algorithm 6 of [BDDFS2019]_ finds a point of order l by multiplying by a cofactor of r log p bits.
This module goes beyond the paper, and applies an endomorphism instead.

Let Frobenius pi have the trace t, and the eigenvalues e and t - e modulo l. Let e_i be e^i
modulo l. Then T_i = (pi^i - e_i)(pi - t + e)/l lies in Z[pi], and T_r maps the points with
pi^r = e_r into the eigenspace of e. With Q = pi - t + e, it is found by doubling the index:

    T_(i+j) = pi^i T_j + e_j T_i + Q (e_i e_j - e_(i+j))/l.

No square root is taken. A point (x, sqrt(d)) is rational on the twist by d, where pi^i is
(x, y) -> (sigma^i(x)/w_i^2, sigma^i(y)/w_i^3), with w_i = d^((p^i - 1)/2).
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from random import Random

import numpy as np

from ...arithmetic import Array
from ...basics.integers import primitive_root
from ...galois.doubling import by_doubling
from ...galois.field import FrobeniusField
from ...galois.resultants import character_of_short, random_short
from ...galois.retry import attempts
from .jacobian import JacobianCurve, Point, signed_digits


def period_by_doubling(
    field: FrobeniusField,
    curve: Sequence[int],
    trace: int,
    l: int,
    eigenvalue: int,
    automorphisms: int,
    rng: Random,
) -> Array:
    """Return the elliptic period in `field` of y^2 = x^3 + a x + b, for `curve` = (a, b).

    The curve has this trace of Frobenius and this number of automorphisms. `eigenvalue` is what the
    function of that name in `elliptic.py` returns for them and for the prime l.
    """
    ring, k, r, (a, b) = field.ring, field.quotient, field.degree, curve
    side = _centred(pow(eigenvalue, r, l), l)
    for _ in attempts(f"point of order {l}"):
        x = random_short(k, rng)
        d = ring.add(k.mul(x, ring.add(k.mul(x, x), k.constant(a))), k.constant(b))
        if character_of_short(k, d) == side:
            square = k.mul(d, d)
            twist, start = JacobianCurve(k, ring.scale(square, a)), (k.mul(d, x), square)
            if len(point := _project(field, twist, d, start, trace, l, eigenvalue)):
                break
    step, count = pow(primitive_root(l), r, l), (l - 1) // (automorphisms * r)
    multipliers = [_centred(pow(step, i, l), l) for i in range(count)]
    return _sum_of_abscissas(twist, d, point, multipliers, automorphisms // 2)


def _centred(residue: int, l: int) -> int:
    return (residue + l // 2) % l - l // 2


def _project(
    field: FrobeniusField,
    twist: JacobianCurve,
    d: Array,
    point: Point,
    trace: int,
    l: int,
    eigenvalue: int,
) -> Point:
    """Return the image of the point under T_r. The doubling carries w_i and T_i(point) as rows."""
    k, p, e = field.quotient, field.p, _centred(eigenvalue, l)
    w = k.power(d, p // 2)
    moved = *field.frobenius(np.array(point)), w
    by_q = twist.affine(twist.add(moved, twist.combination((e - trace, point))))
    first = twist.affine(twist.combination(((e * (trace - e) - p) // l, point)))

    def join(left: Array, right: Array, i: int, j: int) -> Array:
        e_i, e_j, e_sum = (_centred(pow(e, power, l), l) for power in (i, j, i + j))
        total = twist.combination((e_j, tuple(left[1:])), ((e_i * e_j - e_sum) // l, by_q))
        if len(right) > 1:
            total = twist.add(total, (*right[1:], left[0]))
        return np.array([k.mul(left[0], right[0]), *twist.affine(total)])

    return tuple(by_doubling(np.array([w, *first]), field.degree, field.shift(), join)[1:])


def _sum_of_abscissas(
    twist: JacobianCurve, d: Array, point: Point, multipliers: list[int], exponent: int
) -> Array:
    """Return the sum of x^exponent over these multiples, with x taken on the untwisted curve.

    The terms are added as fractions, so that one inversion is enough.
    """
    k, doubles = twist.k, [point]
    for _ in range(max(map(abs, multipliers)).bit_length()):
        doubles.append(twist.double(doubles[-1]))
    above, below = k.ring.zeros(k.dimension), k.one()
    for multiplier in multipliers:
        terms = (twist.signed(sign, doubles[i]) for i, sign in signed_digits(multiplier).items())
        x, _, *z = reduce(twist.add, terms)
        top, bottom = k.power(x, exponent), k.power(z[0], 2 * exponent) if z else k.one()
        above, below = k.ring.add(k.mul(above, bottom), k.mul(below, top)), k.mul(below, bottom)
    return k.mul(above, k.inverse(k.mul(below, k.power(d, exponent))))
