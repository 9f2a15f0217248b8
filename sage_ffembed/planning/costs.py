"""What the building blocks cost, in seconds on one thread and in bytes."""

from __future__ import annotations

from math import isqrt, log2

from ..arithmetic.compiled import float_dot_length
from ..arithmetic.kernel import schoolbook_degree
from ..arithmetic.kernel.transforms import transform_size
from ..arithmetic.power_table import entry_memory, most_rows
from ..galois.field import baby_steps, frobenius_products
from ..galois.subfields import subfield_candidates
from . import constants


def arithmetic_kind(p: int) -> str:
    if p == 2:
        return "binary"
    return "float" if float_dot_length(p) else "multiword" if p >> 64 else "word"


class Costs:
    """The costs over F_p. Each method is named after the operation, and n is the field's degree."""

    def __init__(self, p: int) -> None:
        self.p, self.bits, self.kind = p, p.bit_length(), arithmetic_kind(p)
        self.limbs = limbs = -(-self.bits // 64)
        units = constants.UNITS[self.kind]
        self._product, self._conversion = units["product"] * 1e-9, units["conversion"] * 1e-9
        self.matrix = units["matrix"] * limbs * limbs * 1e-9  # one product in a matrix product
        self.vector = units["vector"] * limbs * limbs * 1e-9  # one product in y += c x
        self.entry = units["entry"] * limbs * 1e-9  # copying or converting one entry
        self.call = constants.CALL * 1e-9
        self.width = 1 if p == 2 else 8 * limbs
        self.pth_power = frobenius_products(p)
        self._product_bits = 2 * log2(p) - (1 if self.bits <= 50 else -1)
        self._schoolbook_degree = schoolbook_degree(p)
        self._integer_product = 1e-9 if self.kind == "float" else self.matrix
        self._fixed: dict[int, float] = {}

    def product_terms(self, n: int) -> tuple[float, float]:
        """The work in transforms, and in conversions, of a product by a fixed factor."""
        if self.p == 2:
            return (n / 64 + 1) ** 1.7, n + 100
        size, primes = transform_size(2 * n), int(self._product_bits + log2(n)) // 50 + 1
        return primes * (size * log2(size) + 200), primes * n * self.limbs if primes > 1 else 0

    def fixed(self, n: int) -> float:
        """A product by a fixed factor, inside the kernel: the unit of most costs."""
        if n <= self._schoolbook_degree:
            return n * (2 * n + 12) * self._integer_product
        if n not in self._fixed:
            transforms, conversions = self.product_terms(n)
            self._fixed[n] = transforms * self._product + conversions * self._conversion
        return self._fixed[n]

    def mul(self, n: int, s: int = 1) -> float:
        """A product in the field, or in its tensor product with a field of degree s."""
        if s == 1:
            return (1 if self.p == 2 else 1.8) * self.fixed(n) + self.call
        kronecker = (0.35 if self.p == 2 else 0.8) * self.fixed(2 * s * n - s - n)
        reduction = 2 * n * s * (s * self.matrix + 4 * self.entry) + s * self.fixed(n)
        return kronecker + reduction + 12 * self.call

    def euclid(self, n: int) -> float:
        return n * (2 * n + (self.bits if self.bits > 50 else 50)) * self.vector + 2 * self.call

    def table(self, n: int, count: float) -> int:
        """Bytes of the table for `count` compositions."""
        return min(isqrt(int(count * n)) + 1, n, most_rows(self.p, n)) * n * entry_memory(self.p)

    def compose(self, n: int, count: float, length: int, calls: int = 1) -> float:
        """`count` compositions with polynomials of this length, in `calls` batches."""
        coefficients = count * length
        height = min(coefficients**0.5 + 1, length, most_rows(self.p, n) if n > 500 else n)
        rows = height + (coefficients / height if height < length else 0)
        # Each batch reads the whole table, at the speed of memory.
        traffic = (rows + count + calls * height / 8) * n * self.entry
        return (
            rows * self.fixed(n)
            + coefficients * n * self.matrix
            + traffic
            + (6 + 6 * calls) * self.call
        )

    def frobenius(self, n: int, count: int, exponent: int, calls: int = 1) -> float:
        products = exponent * self.pth_power * count
        if products * products <= 4 * count * n:
            return products * self.fixed(n) + 2 * calls * self.call
        return self.compose(n, count, n, calls)

    def fold(self, n: int, length: int, rows: int, step: int = 1) -> float:
        """The Frobenius powers of a doubling recursion on `rows` elements and on X."""
        doublings, increments = length.bit_length() - 1, length.bit_count() - 1
        powered = 2 * (n / (rows + 1)) ** 0.5 / (step * self.pth_power)  # up to this length
        cheap = min(doublings, int(powered).bit_length())
        total = ((1 << cheap) - 1) * step * self.pth_power * (rows + 1) * self.fixed(
            n
        ) + 4 * cheap * self.call
        if doublings > cheap:
            total += (doublings - cheap) * self.compose(n, rows + 1, n, 2 if rows else 1)
        if increments:
            total += self.frobenius(n, increments * (rows + 1), step, 2 * increments)
        return total

    def orbit(self, n: int, count: int) -> float:
        height = baby_steps(self.p, count, n)
        total = self.frobenius(n, height - 1, 1, height - 1) if height > 1 else 0
        if height < count:
            total += self.fold(n, height, 0) + self.frobenius(
                n, count - height, height, count // height
            )
        return total

    def power_basis(self, n: int, degree: int) -> float:
        """A minimal polynomial, and a composition or a projection after it."""
        return self.compose(n, 4, degree, 3) + 2 * self.euclid(degree) + 60 * self.call

    def subfield(self, n: int, degree: int) -> float:
        trace = self.fold(n, n // degree, subfield_candidates(self.p, degree), degree)
        return self.fold(n, degree, 0) + trace + self.power_basis(n, degree)

    def first_frobenius(self, n: int) -> float:
        return 1.6 * (self.bits - 1) * self.fixed(n) if n > 2 else 0

    def floor_power(self, mul: float, length: int, divisor_bits: int) -> float:
        """The products, each costing `mul`, of a power floor(p^length / divisor)."""
        steps = (
            length.bit_length()
            - 1
            + (length.bit_count() - 1) * (1 if self.bits >= divisor_bits else 0.2)
        )
        return (1.5 * max(0, self.bits - divisor_bits) + steps * (1.7 * divisor_bits + 1)) * mul
