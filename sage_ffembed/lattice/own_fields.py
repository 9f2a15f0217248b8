"""Embeddings among the fields that lattices build for themselves.

`GF` gives every lattice the same object for such a field, and Sage has room for one coercion
between two of them. So all lattices take the same embeddings there, which are read off one chain
for each prime.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from math import gcd

from ..arithmetic import Array, Quotient, ring_of
from ..arithmetic.composition.power_table import PowerTable
from ..basics.integers import prime_divisors, valuation
from ..constructions.adleman_lenstra import adleman_lenstra
from ..presentations import Presentation
from ..search.execution import embed
from .joining import Demand, Member
from .links import Link, Rank

Modulus = tuple[int, ...]


def _modulus(quotient: Quotient) -> Modulus:
    return tuple(quotient.ring.integers(quotient.modulus))


@lru_cache(maxsize=256)
def _chain_in(p: int, modulus: Modulus, v: int) -> list[Array]:
    """The images in a field of the generators of the own fields of degrees v, v^2, ..."""
    ring, degree = ring_of(p), len(modulus) - 1
    field, top = ring.quotient(ring.array(modulus)), v ** valuation(degree, v)
    chain = []
    if degree > v:
        below = _own_modulus(p, top if top < degree else top // v)
        table = PowerTable(field, embed(ring.quotient(ring.array(below)), field).image)
        chain = [table.compose(x) for x in _chain_in(p, below, v)]
    return chain if top < degree else [*chain, field.gen()]


@lru_cache(maxsize=256)
def _own_modulus(p: int, degree: int) -> Modulus:
    return tuple(ring_of(p).integers(adleman_lenstra(ring_of(p), degree)))


def _is_own(field: Presentation) -> bool:
    is_named_so = field.parent.variable_name() == f"z{field.degree}"
    return is_named_so and _modulus(field.quotient) == _own_modulus(field.p, field.degree)


def own_demands(flat: Iterable[Member], field: Presentation) -> list[Demand]:
    """For each prime, a link to the own field that has the most in common with the new one."""
    related = (member for member in flat if gcd(member.field.degree, field.degree) > 1)
    own, demands = [member for member in related if _is_own(member.field)], []
    for v in prime_divisors(field.degree) if own else ():
        old = max(own, key=lambda member: valuation(member.field.degree, v))
        if height := valuation(gcd(old.field.degree, field.degree), v):
            a, b = (
                _chain_in(field.p, _modulus(f.quotient), v)[height - 1] for f in (old.field, field)
            )
            demands.append((Link(v**height, a, b, Rank.HABIT), old))
    return demands
