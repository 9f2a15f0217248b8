"""Gaussian normal bases. That of type t in degree d needs the prime l = d t + 1."""

from __future__ import annotations

from itertools import count
from math import gcd

from .. import _arguments
from ..arithmetic import Array, Quotient
from ..basics.integers import is_prime, prime_divisors, primitive_root
from ..evaluation.bases import require_rows
from ..evaluation.conjugates import integer_orders
from ..galois.field import Field
from ..galois.power_basis import PowerBasis
from .execution import embed


def _has_type(p: int, d: int, t: int) -> bool:
    """Whether p generates the units modulo l, up to d-th powers."""
    l = d * t + 1
    return l != p and is_prime(l) and all(pow(p, d * t // v, l) != 1 for v in prime_divisors(d))


def gaussian_type(p: int, m: int, d: int, t: int | None) -> int:
    """The given type or the least, in degree d over GF(p^m). Wassermann found when there is one."""
    step = 8 if p == 2 else 2 * p if p % 4 == 1 else 4 * p
    if gcd(m, d) > 1 or d % step == 0:
        cause = f"{d} is not prime to {m}" if gcd(m, d) > 1 else f"{step} divides {d}"
        raise ValueError(
            f"degree {d} over GF({_arguments.abbreviate(p)}^{m}) has no Gaussian normal basis "
            f"of any type, since {cause}"
        )
    if t is not None and _has_type(
        p, d, _arguments.field_degree(d * t, "the type's cyclotomic field") // d
    ):
        return t
    least = next(t for t in count(1) if _has_type(p, d, t))
    if t is not None:
        raise ValueError(
            f"there is no Gaussian normal basis of type {t} in degree {d}: "
            f"the least type is {least}"
        )
    return least


def least_period(K: Quotient, d: int, t: int) -> Array:
    """Of the d periods in K, the one with the least integer."""
    ring, l = K.ring, d * t + 1
    if d == 1:
        return K.constant(-1)
    # The cyclotomic polynomial may be reducible, but the period generates a field all the same.
    cyclotomic = ring.quotient(ring.array([1] * l))
    require_rows(cyclotomic, int(d**0.5))
    terms, generator = ring.zeros(l), pow(primitive_root(l), d, l)
    terms[[pow(generator, i, l) for i in range(t)]] = ring.array([1])
    periods = PowerBasis.of(cyclotomic, cyclotomic.reduce(terms), d).quotient
    conjugates = Field(K).orbit(embed(periods, K).image, d)
    keys = integer_orders(ring, conjugates)
    return conjugates[keys.index(min(keys))]
