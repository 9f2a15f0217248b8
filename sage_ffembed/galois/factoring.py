"""Factors of polynomials over a field k, after Kaltofen and Shoup.

PARI's factoring over extension fields can crash for large p, and runs in the main thread only.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from random import Random

from ..arithmetic import Array
from ..arithmetic.relative import Polynomials, RelativeQuotient
from .doubling import fold
from .field import Field
from .retry import attempts


class _Residues:
    """k[Z]/h with the p-th power map."""

    def __init__(self, k: Field, h: Array) -> None:
        self.k, self.algebra = k, RelativeQuotient(k.quotient, h)
        self._images = {1: self.algebra.power(self.algebra.gen(), k.p)}

    def image(self, exponent: int) -> Array:
        """Z^(p^exponent)."""
        images = self._images
        if exponent not in images:
            known = (e for e in images if exponent - e in images)
            last = next(known, 1 if exponent % 2 else exponent // 2)
            images[exponent] = self.frobenius(self.image(exponent - last), last)
        return images[exponent]

    def frobenius(self, a: Array, exponent: int) -> Array:
        algebra = self.algebra
        if 1.5 * exponent * self.k.p.bit_length() < algebra.degree:
            return algebra.power(a, self.k.p**exponent)
        coefficients = self.k.frobenius(algebra.rows(a), exponent)
        return algebra.horner(
            algebra.ring.resize(coefficients, algebra.dimension), self.image(exponent)
        )


def split(k: Field, h: Array, degree: int, rng: Random) -> tuple[Array, Array]:
    """Two factors, the smaller first, of a product of distinct irreducibles of one degree."""
    residues = _Residues(k, h)
    algebra, ring, over_k = residues.algebra, k.ring, residues.algebra.polynomials
    for _ in attempts("factor of the polynomial"):
        # The trace to F_p at every root.
        splitter = fold(
            algebra.random(rng),
            k.degree * degree,
            residues.frobenius,
            lambda x, y, *_: ring.add(x, y),
        )
        if k.p > 2:
            splitter = ring.sub(algebra.power(splitter, k.p // 2), algebra.one())
        part = over_k.gcd(h, algebra.rows(splitter))
        if 1 < len(part) < len(h):
            break
    rest = over_k.divide(h, part)[0]
    return (part, rest) if len(part) <= len(rest) else (rest, part)


def irreducible_factors(k: Field, f: Array, degrees: Iterable[int], rng: Random) -> Iterator[Array]:
    """The distinct monic irreducible factors of a monic f that have one of these degrees.

    The degrees must increase, and include all their divisors.
    """
    if len(f) < 2:
        return
    residues, over_k = _Residues(k, f), Polynomials(k.quotient)
    algebra = residues.algebra
    for degree in degrees:
        if degree >= len(f):
            return
        moved = algebra.ring.sub(residues.image(k.degree * degree), algebra.gen())
        common = over_k.gcd(f, algebra.rows(moved))
        pending = [common] if len(common) > 1 else []
        while len(common) > 1:
            f = over_k.divide(f, common)[0]
            common = over_k.gcd(f, common)
        while pending:
            h = pending.pop()
            if len(h) == degree + 1:
                yield h
            else:
                pending += split(k, h, degree, rng)
