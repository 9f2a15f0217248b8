"""Many powers of one element."""

from __future__ import annotations

from functools import reduce

from .interface import Algebra, Array
from .resources import limits


def fixed_base_products(bits: int, uses: int, window: int) -> float:
    """The products for the tables, which are the cheaper kind, and for the powers."""
    windows = -(-bits // window)
    return windows * (0.6 * 2**window + 0.6) + uses * (windows * (1 - 0.5**window) - 1)


def best_window(bits: int, uses: int, element_bytes: int) -> int:
    """Near the least of `fixed_base_products`: the narrowest that needs no more tables."""
    widest = max(1, uses.bit_length() - (uses > 7))
    while widest > 1 and fixed_base_memory(bits, widest, element_bytes) > limits.table_memory:
        widest -= 1
    return -(-bits // -(-bits // widest)) if bits else 1


def fixed_base_memory(bits: int, window: int, element_bytes: int) -> int:
    return (-(-bits // window) << window) * element_bytes


class FixedBase:
    """The powers of an element with exponents below `bound`, from a table for each few bits."""

    def __init__(self, algebra: Algebra, a: Array, bound: int, uses: int) -> None:
        bits = (bound - 1).bit_length()
        self._algebra, self._window = algebra, best_window(bits, uses, a.nbytes)
        self._tables: list[Array] = []
        for done in range(0, bits, self._window):
            table = algebra.powers(a, a, min(1 << self._window, (bound - 1) >> done))
            self._tables.append(table)
            a = table[-1]

    def factors(self, exponent: int) -> list[Array]:
        """Elements whose product is this power."""
        window, found = self._window, []
        for table in self._tables:
            exponent, digit = divmod(exponent, 1 << window)
            if digit:
                found.append(table[digit - 1])
        return found

    def power(self, exponent: int) -> Array:
        return reduce(self._algebra.mul, self.factors(exponent) or [self._algebra.one()])
