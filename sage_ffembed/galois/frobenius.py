"""The powers of Frobenius in one field, computed along addition chains.

As in Section 2.1 of [BDDFS2019]_, sigma^e(a) is the modular composition of a with sigma^e(X).
"""

from __future__ import annotations

from math import gcd

import numpy as np

from ..arithmetic import Array, LinearMap, Quotient
from ..arithmetic.composition.power_table import PowerTable
from .doubling import last_radix
from .frobenius_costs import frobenius_products, prefers_powers, table_overhead, tables_kept


class FrobeniusPowers:
    """The powers of sigma on `quotient`, each applied as a composition or, if cheaper, as a power.

    It caches every image of X that it finds, and the tables of powers of the last few that it used.
    """

    def __init__(self, quotient: Quotient) -> None:
        self._quotient, self._p, self._degree = quotient, quotient.ring.p, quotient.dimension
        self._pth_power = frobenius_products(self._p)
        self._overhead = table_overhead(self._p, self._degree)
        self._images = {0: quotient.gen()}
        # X^p is the other root of f. For a large p, this saves most of the work.
        if self._degree == 2:
            self._images[1] = quotient.ring.neg(quotient.modulus[1:])
        self._tables: dict[int, PowerTable] = {}

    def image(self, exponent: int) -> Array:
        """Return sigma^exponent(X), for any integer exponent."""
        exponent %= self._degree
        images = self._images
        if exponent in images:
            return images[exponent]
        if exponent == 1:
            images[1] = _first_image(self._quotient)
            return images[1]
        # Choose the last step of an addition chain, if possible one whose table exists.
        known = (e for e in reversed(self._tables) if (exponent - e) % self._degree in images)
        last = next(known, None)
        last = last or next((e for e in images if e and exponent - e in images), None)
        radix = 1 if last else last_radix(exponent)
        if radix == 1:
            before = self.image(exponent - (last or 1))
            images[exponent] = self.automorphism(last or 1, 1)(before)
            return images[exponent]
        step = exponent // radix
        image, sigma = self.image(step), self.automorphism(step, radix - 1)
        for multiple in range(2 * step, exponent + 1, step):
            images[multiple] = image = sigma(image)
        return image

    def automorphism(self, exponent: int, count: int) -> LinearMap:
        """Return sigma^exponent as a function on elements or stacks, sized for `count` uses."""
        n, quotient = self._degree, self._quotient
        exponent %= n
        if not exponent:
            return lambda a: a
        table = self._tables.pop(exponent, None)
        if table is None:
            # Every step of a chain that adds one uses sigma again.
            uses = 3 * count if exponent == 1 else count
            if prefers_powers(exponent * self._pth_power, uses, n, self._overhead):
                return quotient.powering(self._p**exponent)
            table = PowerTable(quotient, self.image(exponent))
        self._tables[exponent] = table
        if len(self._tables) > 2 and len(self._tables) > tables_kept(self._p, n):
            del self._tables[next(iter(self._tables))]
        return table.composer(count, n)

    def set_image(self, exponent: int, image: Array) -> None:
        """Store sigma^exponent(X), which the caller has found in a cheaper way."""
        self._images[exponent] = image

    def forget_tables(self) -> None:
        """Free the tables of powers. The images of X stay."""
        self._tables.clear()


def inflation(f: Array) -> int:
    """Return the greatest d such that the polynomial f, of positive degree, has the form g(X^d)."""
    return gcd(*np.flatnonzero(f).tolist())


def _first_image(quotient: Quotient) -> Array:
    """Return X^p. For a large p and a modulus g(X^d), the long power is taken modulo g.

    Binomials, and the usual moduli of fields for pairings, have that form. This gains 1.06x on an
    isomorphism in degree 12 from the usual modulus for the curve BN254 to a dense one.
    """
    ring, p, f = quotient.ring, quotient.ring.p, quotient.modulus
    d = inflation(f) if p >> 64 else 1
    if d == 1:
        return quotient.power_of_x(p)
    image, inner, (high, low) = ring.zeros(len(f) - 1), ring.quotient(f[::d]), divmod(p, d)
    image[low::d] = inner.power(inner.gen(), high) if d == len(image) else inner.power_of_x(high)
    return image
