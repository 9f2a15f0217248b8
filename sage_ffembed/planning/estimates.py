"""The time and memory of each method on two fields of degree r, in terms of `Costs`.

Memory is counted for both fields at once, so that the plan does not depend on the threads.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from math import isqrt

from ..arithmetic.integers import multiplicative_order, totient, valuation
from ..backends.allombert.polynomial import automorphism_stride
from . import constants
from .costs import Costs

#: (seconds, bytes)
Estimate = tuple[float, float]


def _chain(n: int) -> int:
    """The length of the binary addition chain."""
    return n.bit_length() + n.bit_count() - 2


def working_memory(c: Costs, n: int, rows: int = 1) -> float:
    """For one field: a few Frobenius tables, and the transforms of `rows` elements."""
    return 4 * c.table(n, rows + 1) + 100 * rows * n * c.width


def _cyclotomic(c: Costs, r: int, s: int) -> float:
    """One factor of the cyclotomic polynomial, and an r-th root."""
    degree, total = totient(r), 100 * c.call
    if 1 < s < degree:
        total += 2.5 * (c.first_frobenius(degree) + c.euclid(degree))
        total += 25 * c.call * (degree // s).bit_length()
    return total + c.floor_power(c.mul(s), s, 2 * r.bit_length()) + c.euclid(s)


def _allombert(c: Costs, r: int, s: int, hilbert_90: float, memory: float) -> Estimate:
    each = c.first_frobenius(r) + hilbert_90 + (_chain(r) + 1) * c.mul(r, s) + 20 * c.call
    return 2 * each + _cyclotomic(c, r, s), 2 * (memory + working_memory(c, r, s))


def divide_and_conquer(c: Costs, r: int, s: int) -> Estimate:
    joins = _chain(r) * (10 * c.call + s * r * (s * c.matrix + 3 * c.entry))
    return _allombert(c, r, s, c.fold(r, r, s) + joins, 0)


def automorphism_evaluation(c: Costs, r: int, s: int) -> Estimate:
    stride = automorphism_stride(r - s + 1)
    giants = (r - s) // stride
    seconds = c.orbit(r, stride) + c.fold(r, stride, 0) + c.orbit(r, s) + (r + s * s) * r * c.matrix
    seconds += c.frobenius(r, giants, stride, giants) if giants else 0
    return _allombert(c, r, s, seconds, c.table(r, stride) + c.table(r, giants + 1))


def orbit(c: Costs, r: int, s: int) -> Estimate:
    table = r * (r * r * c.matrix + 0.6 * c.fixed(r) + r * (5 + r.bit_count() / 2) * c.entry)
    scalars = _chain(r) * (4 * c.mul(s) + 2 * (r // s) * c.fixed(s) + 8 * c.call) + c.euclid(s)
    each = c.first_frobenius(r) + c.orbit(r, r) + table + scalars + 25 * c.call
    return 2 * each + _cyclotomic(c, r, s), 2 * (
        5 * r * r * c.width + c.table(r, r) + working_memory(c, r)
    )


def _elimination(c: Costs, n: int) -> float:
    return n * (n * n * c.matrix + 3 * n * n.bit_length() * c.entry + 20 * c.call)


def original(c: Costs, r: int, s: int) -> Estimate:
    return _allombert(c, r, s, _elimination(c, r * s), 5 * (r * s) ** 2 * c.width)


def revised(c: Costs, r: int, s: int) -> Estimate:
    seconds = (s + 2) * r * (c.fixed(r) + r * (c.vector + 2 * c.entry)) + _elimination(c, r)
    return _allombert(c, r, s, seconds, 7 * r * r * c.width)


def paterson_stockmeyer(c: Costs, r: int, s: int) -> Estimate:
    products = 2 * isqrt(s) + 1
    seconds = (
        r * c.fixed(r) + products * r**3 * c.matrix + s * c.first_frobenius(r) + _elimination(c, r)
    )
    return _allombert(c, r, s, seconds, (2 * products + 7) * r * r * c.width)


def multipoint(c: Costs, r: int, s: int) -> Estimate:
    seconds = r.bit_length() * 8 * (c.fixed(r * r) + r * c.fixed(r)) + 400 * r * c.call
    return _allombert(c, r, s, seconds, (60 + 4 * r.bit_length()) * r * r * c.width)


def _climb(c: Costs, r: int, v: int, storey: Callable[[int], float]) -> float:
    total = 0.0
    while r > 1:
        total += c.first_frobenius(r) + storey(r) + (c.subfield(r, r // v) if r > v else 0)
        r //= v
    return 2 * total


def artin_schreier(c: Costs, r: int) -> Estimate:
    def storey(n: int) -> float:
        return c.fold(n, n, 3) + _chain(n) * (c.mul(n) + 3 * c.call) + 20 * c.call

    return _climb(c, r, c.p, storey), 2 * (working_memory(c, r, 3) + c.table(r, 5))


def kummer_tower(c: Costs, r: int, v: int, s: int) -> Estimate:
    root = _cyclotomic(c, v, s)

    def storey(n: int) -> float:
        mul = c.mul(n, s)
        ratio = c.floor_power(mul, s, v.bit_length()) + c.fold(n, s, s)
        return ratio + c.fold(n, n, 2 * s, s) + (2 * _chain(n) + _chain(v) + 2) * mul + root

    seconds = _climb(c, r, v, storey) + 2 * c.compose(r, 1, r) + root
    return seconds, 2 * (working_memory(c, r, 2 * s) + c.table(r, 5))


def _auxiliary_field(c: Costs, s: int) -> float:
    return s * (c.first_frobenius(s) + 40 * c.call * s.bit_length())


def rains(c: Costs, r: int, l: int, s: int) -> Estimate:
    mul, bits = c.mul(r, s), l.bit_length()
    root = (
        c.fold(r, r * s, s)
        + c.floor_power(mul, r * s, bits)
        + (s > 1) * _chain(r * s) * 15 * c.call
    )
    each = c.first_frobenius(r) + root + 1.5 * bits * (l // (r * s) - 1) * mul + 20 * c.call
    return 2 * each + _auxiliary_field(c, s), 2 * working_memory(c, r, s)


def rains_conic(c: Costs, r: int, l: int, s: int) -> Estimate:
    mul = c.mul(r, s)
    ladder = r * s * (c.p * c.p).bit_length() / 2 + l.bit_length() * (l // (2 * r * s) - 2)
    test = c.fold(r, r * s, s) + c.floor_power(mul, r * s, 2)
    each = c.first_frobenius(r) + 2 * test + 2 * ladder * (mul + c.call)
    return 2 * each + _auxiliary_field(c, s), 2 * working_memory(c, r, s)


def rains_elliptic(c: Costs, r: int, l: int, automorphisms: int, **_: object) -> Estimate:
    ladder = r * c.bits + l.bit_length() * (l // (automorphisms * r))
    return 2 * (ladder * (16 * c.mul(r) + 16 * c.call) + 3 * c.fold(r, r, 1)), 2 * working_memory(
        c, r
    )


def lenstra(c: Costs, r: int, v: int) -> Estimate:
    s = multiplicative_order(c.p, v)
    height = valuation(pow(c.p, s * r, v**64) - 1 or v**64, v)
    products = 1.5 * (s * (r // v) * c.bits + (v + 2) * height * v.bit_length())
    return 2 * (products * c.mul(r, v - 1) + c.orbit(r, v)), 2 * working_memory(c, r, v)


def pinch(c: Costs, r: int, l: int) -> Estimate:
    root = c.first_frobenius(r) + c.fold(r, r, 1) + c.floor_power(c.mul(r), r, l.bit_length())
    trials = (totient(l) / r + 1) / 2 * (c.compose(r, 1, r) + r * c.call / 10)
    return 2 * root + c.power_basis(r, r) + trials, 2 * working_memory(c, r) + c.table(r, 5)


def root_finding(c: Costs, r: int) -> Estimate:
    products = _chain(r) * min(2 * r, r * c.bits / 4) + 3 * c.bits
    return 4 * products * c.mul(r, r) + 8 * r * r * c.fixed(r), 10 * r**3 * c.width


def pari_terms(p: int, m: int, n: int) -> list[float]:
    """The kinds of work in PARI's `ffembed`: Frobenius matrices, one Kummer step for all of the
    degree that is prime to p, and a linear system for each Artin-Schreier step."""
    bits, d = p.bit_length(), valuation(m, p)
    r = m // p**d
    s = multiplicative_order(p, r) if r > 1 else 0
    square, cube = n * n + m * m, n**3 + m**3
    kummer = [(s > 0) * cube, s * square, s * cube, s * bits, s**3 * bits, s * s * (n + m)]
    return [1, bits * square, cube, d * square, d * cube, *kummer]


def pari(kind: str, p: int, m: int, n: int) -> Estimate:
    return 1e-9 * sum(map(operator.mul, constants.PARI[kind], pari_terms(p, m, n))), 64 * n * n


METHODS: dict[str, Callable[..., Estimate]] = {
    method.__name__: method
    for method in (
        original, revised, paterson_stockmeyer, divide_and_conquer, automorphism_evaluation,
        multipoint, orbit, artin_schreier, kummer_tower, rains, rains_conic, rains_elliptic,
        lenstra, pinch, root_finding,
    )
}  # fmt: skip
