"""The powers of Frobenius in one field, along addition chains."""

from __future__ import annotations

from ..arithmetic import Array, LinearMap, Quotient
from ..arithmetic.composition.power_table import PowerTable
from .doubling import last_radix
from .frobenius_costs import frobenius_products, prefers_powers, table_overhead, tables_kept


class FrobeniusPowers:
    """It keeps the images of X that it has found, and the tables of the last few.

    sigma applies as a composition with sigma(X), or as a power where that is cheaper.
    """

    def __init__(self, quotient: Quotient) -> None:
        self._quotient, self._p, self._degree = quotient, quotient.ring.p, quotient.dimension
        self._pth_power = frobenius_products(self._p)
        self._overhead = table_overhead(self._p, self._degree)
        self._images = {0: quotient.gen()}
        if self._degree == 2:  # the other root of f, which for a large p saves most of the work
            self._images[1] = quotient.ring.neg(quotient.modulus[1:])
        self._tables: dict[int, PowerTable] = {}

    def image(self, exponent: int) -> Array:
        """sigma^exponent(X)."""
        exponent %= self._degree
        images = self._images
        if exponent in images:
            return images[exponent]
        if exponent == 1:
            images[1] = self._quotient.power_of_x(self._p)
            return images[1]
        # The last step of an addition chain, on a table that exists if there is one.
        known = (e for e in reversed(self._tables) if (exponent - e) % self._degree in images)
        last = next(known, None)
        last = last or next((e for e in images if e and exponent - e in images), None)
        last = last or self._shortcut(exponent)  # 1.3x from (2^61 - 1)^240 to degree 480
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

    def _shortcut(self, exponent: int) -> int | None:
        """The last step of a way through the tables that exist, if a new chain would cost more."""
        if len(self._tables) < 2:
            return None
        rest, steps = exponent - max(e for e in self._images if e < exponent), 0
        for step in sorted(self._tables, reverse=True):
            steps, rest = steps + rest // step, rest % step
            if not rest:
                return step if steps <= 3 * exponent.bit_length() // 2 else None
        return None

    def automorphism(self, exponent: int, count: int) -> LinearMap:
        """sigma^exponent, prepared for this many elements."""
        n, quotient = self._degree, self._quotient
        exponent %= n
        if not exponent:
            return lambda a: a
        table = self._tables.pop(exponent, None)
        if table is None:
            uses = 3 * count if exponent == 1 else count  # each increment of a chain needs sigma
            if prefers_powers(exponent * self._pth_power, uses, n, self._overhead):
                return quotient.powering(self._p**exponent)
            table = PowerTable(quotient, self.image(exponent))
        self._tables[exponent] = table
        if len(self._tables) > 2 and len(self._tables) > tables_kept(self._p, n):
            del self._tables[next(iter(self._tables))]
        return table.composer(count, n)

    def know(self, exponent: int, image: Array) -> None:
        self._images[exponent] = image

    def forget_tables(self) -> None:
        self._tables.clear()
