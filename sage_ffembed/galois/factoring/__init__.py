"""Factors of polynomials over a field k, after Kaltofen and Shoup.

A polynomial is monic, with one coefficient per row. PARI's factoring over extension fields can
crash for large p, and runs in the main thread only.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import takewhile
from random import Random

from ...arithmetic import Array
from ...arithmetic.over_k.polynomials import Polynomials
from ..field import Field
from .distinct_degree import of_all_degrees, of_degrees
from .equal_degree import equal_degree_factors, split
from .multiplicities import by_multiplicity, squarefree_parts
from .residues import Residues

__all__ = [
    "Group",
    "Residues",
    "by_multiplicity",
    "equal_degree_factors",
    "factor",
    "factor_degrees",
    "factor_groups",
    "irreducible_factors",
    "split",
]

#: The residues modulo a product of distinct factors, their one degree, and their one multiplicity.
Group = tuple[Residues, int, int]

#: For more degrees than this, baby and giant steps through all of them cost less.
#: Two degrees gain 5x in degree 500 over GF(1048573).
_FEW_DEGREES = 24


def factor_groups(k: Field, f: Array, degrees: Iterable[int] | None = None) -> Iterator[Group]:
    """The irreducible factors of f, in groups.

    `degrees` keeps only the factors of these degrees, which must increase and include all their
    divisors. Then the groups come in that order, each found when it is asked for.
    """
    over_k = Polynomials(k.quotient)
    if degrees is None:
        for part, multiplicity in squarefree_parts(k, over_k, f):
            for residues, degree in of_all_degrees(Residues(k, part, over_k)):
                yield residues, degree, multiplicity
        return
    wanted = list(takewhile(lambda degree: degree < len(f), degrees))
    if len(wanted) > _FEW_DEGREES:
        groups = (group for group in factor_groups(k, f) if group[1] in wanted)
        yield from sorted(groups, key=lambda group: group[1])
    else:
        yield from of_degrees(Residues(k, f, over_k), wanted)


def factor(k: Field, f: Array, rng: Random) -> Iterator[tuple[Array, int]]:
    """The monic irreducible factors of f, with their multiplicities."""
    for residues, degree, multiplicity in factor_groups(k, f):
        for h in equal_degree_factors(residues, degree, rng):
            yield h, multiplicity


def factor_degrees(k: Field, f: Array) -> list[int]:
    """The degrees of the distinct irreducible factors of f, in increasing order."""
    groups = factor_groups(k, f)
    return sorted(e for residues, e, _ in groups for _ in range(residues.degree // e))


def irreducible_factors(k: Field, f: Array, degrees: Iterable[int], rng: Random) -> Iterator[Array]:
    """The distinct monic irreducible factors of f that have one of these degrees.

    The degrees must increase, and include all their divisors.
    """
    for residues, degree, _ in factor_groups(k, f, degrees):
        yield from equal_degree_factors(residues, degree, rng)
