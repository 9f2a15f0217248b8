"""What the building blocks of the algorithms cost, in seconds on one thread and in bytes.

A composition g(a) modulo f is done by baby steps, which fill a table with the first powers of a,
and giant steps, which are Horner's rule in the next power. The height of a table is its number of
powers. A fixed factor is one whose transforms are kept for many products.
"""

from __future__ import annotations

import weakref
from collections.abc import Iterable
from math import isqrt, log2, prod
from typing import NamedTuple

from ..arithmetic.composition.fixed_base import (
    best_window,
    fixed_base_memory,
    fixed_base_products,
    stored_bytes,
)
from ..arithmetic.composition.table_sizes import (
    giant_share,
    most_steps,
    shared_giants,
    step_memory,
    strip_rows,
    table_height,
    table_products,
)
from ..arithmetic.rings.compiled import float_dot_length
from ..arithmetic.rings.fft_quotient import layout_for
from ..arithmetic.rings.float_quotient import Layout
from ..arithmetic.rings.packed_matrices import has_digits
from ..arithmetic.rings.rns_quotient import graeffe_bits, rns_layout_for
from ..arithmetic.rings.tensor import by_matrices, formula_products
from ..galois.doubling import radices
from ..galois.frobenius_costs import baby_steps, frobenius_products, prefers_powers, table_overhead
from ..kernel import matrix_digits, rns
from ..kernel.ntt import ntt_size
from . import constants


def arithmetic_kind(p: int) -> str:
    """Return the kind of arithmetic modulo p, which is the key of the constants in `constants.py`.

    It is "binary" for 2, and "float" where matrices are multiplied in floating point. Otherwise it
    is "word" if p has at most 64 bits, and "multiword" if it has more.
    """
    if p == 2:
        return "binary"
    return "float" if float_dot_length(p) else "multiword" if p >> 64 else "word"


class _FieldCosts(NamedTuple):
    fixed: float  # seconds for a baby step
    share: float  # the cost of a giant step, in baby steps
    most: int  # the greatest height of a table
    overhead: float  # the cost of setting a table up, in baby steps
    workspace: int
    layout: Layout | None


def _fft_terms(layout: Layout) -> float:
    if isinstance(layout, rns.Layout):
        return layout.fixed_work
    return layout.fixed_work * (layout.length * log2(layout.length) + 200)


class _ByDegree(dict[int, _FieldCosts]):
    def __init__(self, costs: Costs) -> None:
        self._costs = weakref.proxy(costs)

    def __missing__(self, n: int) -> _FieldCosts:
        return self.setdefault(n, self._costs.of_field(n))


class Costs:
    """The cost model over F_p. Most methods are named after the operation that they price.

    In them, n is the degree of the field k, and s is that of an auxiliary field: with s > 1, the
    operation is in their tensor product.
    """

    def __init__(self, p: int) -> None:
        self.p, self.bits, self.kind = p, p.bit_length(), arithmetic_kind(p)
        self.limbs = limbs = -(-self.bits // 64)
        units = constants.UNITS[self.kind]
        self._units = {name: nanoseconds * 1e-9 for name, nanoseconds in units.items()}
        self.matrix = self._units["matrix"] * limbs * limbs  # one product in a matrix product
        self.vector = self._units["vector"] * limbs * limbs  # one product in y += c x
        self.entry = self._units["entry"] * limbs  # copying or converting one entry
        self.table_work: float = prod(matrix_digits(p, 200)) if has_digits(p) else 1
        if limbs > 1:  # Without a residue number system, a product of two words counts for five.
            system = rns_layout_for(p, rns.DOT_PRODUCT_DEGREE)
            self.table_work = system.base.size if system else 5 * limbs * limbs
        if has_digits(p) and p < 800:  # Several rows share a double, but their sums are separate.
            self.table_work = 0.15 + 0.85 / (52 // (2 * self.bits + 6))
        self.step = self._units["step"] * self.table_work  # one product with a table's entry
        self.call = constants.CALL * 1e-9
        self.width = 1 if p == 2 else 8 * limbs
        self.pth_power, self._step_memory = frobenius_products(p), step_memory(p)
        self._product_bits = 2 * log2(p) - (1 if self.bits <= 50 else -1)
        self._fields = _ByDegree(self)
        self._tables: dict[tuple[int, float, int | None], int] = {}

    def product_terms(self, n: int) -> tuple[float, float]:
        """Return the work in exact transforms and in conversions of a product by a fixed factor."""
        if self.p == 2:
            return (n / 64 + 1) ** 1.7, n + 100
        size, primes = ntt_size(2 * n), int(self._product_bits + log2(n)) // 50 + 1
        return primes * (size * log2(size) + 200), primes * n * self.limbs if primes > 1 else 0

    def schoolbook_terms(self, n: int) -> float:
        """Return the work of a schoolbook product modulo f."""
        return n * (2 * n + 12) * self.limbs**2

    def _layout(self, n: int) -> Layout | None:
        return (rns_layout_for if self.limbs > 1 else layout_for)(self.p, n, unproved=True)

    def fft_terms(self, n: int) -> float | None:
        """Return the work of a product of unproved precision, or None if degree n has none."""
        layout = self._layout(n)
        return layout and _fft_terms(layout)

    def exact(self, n: int) -> float:
        """Return the seconds of a product by a fixed factor, without complex transforms."""
        transforms, conversions = self.product_terms(n)
        seconds = transforms * self._units["product"] + conversions * self._units["conversion"]
        if self.p == 2:
            return seconds
        return min(seconds, self.schoolbook_terms(n) * self._units["schoolbook"])

    def of_field(self, n: int) -> _FieldCosts:
        """Compute the costs that depend only on the degree n. The other methods cache them."""
        p, layout = self.p, self._layout(n)
        fixed = _fft_terms(layout) * self._units["fft"] if layout else self.exact(n)
        strips = 2.5 * min(strip_rows(n, self.width), 2 * isqrt(n))
        factors = (16 if self.limbs > 1 else 5) * layout.factor_bytes if layout else 0
        workspace = int(strips + 60) * n * self.width + factors
        if isinstance(layout, rns.Layout):
            workspace += min(self.bits, graeffe_bits(layout, n)) * layout.graeffe_bytes(n)
        share, most = giant_share(p, n, layout), most_steps(p, n)
        return _FieldCosts(fixed, share, most, table_overhead(p, n), workspace, layout)

    def fixed(self, n: int) -> float:
        """Return the seconds of a product by a fixed factor, which is the unit of most costs."""
        return self._fields[n].fixed

    def mul(self, n: int, s: int = 1) -> float:
        """Return the seconds of a product, called from Python."""
        one = (1 if self.p == 2 else 2.1) * self._fields[n].fixed
        if s == 1:
            return one + self.call
        if count := formula_products(self.p, s, n):
            if by_matrices(self.p, s, n):
                return count * (one + n * (2 * s * self.step + 3 * self.entry) + 4 * self.call)
            return count * (one + (1.5 * s if count < 2 * s else 4) * n * self.vector) + self.call
        kronecker = (0.35 if self.p == 2 else 0.8) * self.exact(2 * s * n - s - n)
        reduction = 2 * n * s * (s * self.matrix + 4 * self.entry) + s * self.fixed(n)
        return kronecker + reduction + 12 * self.call

    def euclid(self, n: int) -> float:
        """Return the seconds of Euclid's algorithm in degree n: a gcd or an inverse."""
        row = n / 16 if self.p == 2 else 2 * n
        quadratic = n * (row + (self.bits if self.limbs == 1 and self.bits > 50 else 50))
        seconds = quadratic * self.vector + 2 * self.call
        return seconds if n < 500 else min(seconds, 8 * log2(n) * self.exact(n) + n * self.call)

    def table(self, n: int, count: float, length: int | None = None) -> int:
        """Return the bytes of the table for `count` compositions, with its fixed factors."""
        key = n, count, length
        if key not in self._tables:
            field, length = self._fields[n], length or n
            height = table_height(field.share * count * length, length, field.most)
            giants, layout = int(count * length / height), field.layout
            factors = shared_giants(layout, giants) * layout.factor_bytes if layout else 0
            self._tables[key] = height * n * self._step_memory + factors
        return self._tables[key]

    def workspace(self, n: int) -> int:
        """Return the bytes of a modulus with its transforms, and of the rows being worked on."""
        return self._fields[n].workspace

    def compose(self, n: int, count: float, length: int, calls: int = 1) -> float:
        """Return the seconds of `count` compositions with `length` terms, in `calls` batches."""
        (fixed, share, most, _, _, _), coefficients = self._fields[n], count * length
        height = min((share * coefficients) ** 0.5 + 1, length, most)
        giants = coefficients / height if height < length else 0
        # Each batch reads the whole table, at the speed of memory.
        traffic = (height + giants + count + calls * height / 8) * n * self.entry
        products = height + share * giants + (2 if share == 1 else 6)
        python = (14 + 1.5 * calls) * self.call
        return products * fixed + coefficients * n * self.step + traffic + python

    def frobenius(self, n: int, count: int, exponent: int, calls: int = 1) -> float:
        """Return the seconds to raise `count` elements to the power p^exponent."""
        products, field = exponent * self.pth_power, self._fields[n]
        if prefers_powers(products, count, n, field.overhead):
            return count * products * field.fixed + 1.5 * calls * self.call
        return self.compose(n, count, n, calls)

    def doubling(self, n: int, length: int, rows: int, step: int = 1) -> float:
        """Return the seconds of the Frobenius powers in `by_doubling`, on `rows` elements and X."""
        doublings, increments = length.bit_length() - 1, length.bit_count() - 1
        table = table_products(rows + 1, n) + self._fields[n].overhead
        # Up to this length, p-th powers are cheaper than a composition.
        powered = table / ((rows + 1) * step * self.pth_power)
        cheap = min(doublings, int(powered).bit_length())
        total = ((1 << cheap) - 1) * step * self.pth_power * (rows + 1) * self.fixed(
            n
        ) + 4 * cheap * self.call
        if doublings > cheap:
            total += (doublings - cheap) * self.compose(n, rows + 1, n, 2 if rows else 1)
        if increments:
            total += self.frobenius(n, increments * (rows + 1), step, 2 * increments)
        return total

    def join_conjugates(self, n: int, length: int, rows: int, step: int = 1) -> float:
        """Return the seconds of the Frobenius powers in `FrobeniusField.join_conjugates`.

        They act on `rows` elements. With no rows, this is the cost of one image of X.
        """
        chain, exponent, total = radices(length), step, 0.0
        for done, radix in enumerate(chain, 1):
            if radix > 1:
                uses = rows + (done < len(chain) or not rows)
                calls = (radix - 1) * (2 if uses > 2 else uses)
                total += self.frobenius(n, (radix - 1) * uses, exponent, calls)
            exponent = exponent * radix if radix > 1 else exponent + step
        if increments := chain.count(1):
            total += self.frobenius(n, increments * (rows + 1), step, 2 * increments)
        return total

    def orbit(self, n: int, count: int) -> float:
        """Return the seconds for the first `count` conjugates of an element."""
        height = baby_steps(self.p, count, n)
        total = self.frobenius(n, height - 1, 1, height - 1) if height > 1 else 0
        if height < count:
            total += self.join_conjugates(n, height, 0) + self.frobenius(
                n, count - height, height, count // height
            )
        return total

    def power_basis(self, n: int, degree: int) -> float:
        """Return the seconds of a minimal polynomial, and of a composition or projection after."""
        return self.compose(n, 4, degree, 3) + 2 * self.euclid(degree) + 60 * self.call

    def subfield(self, n: int, degree: int, is_first: bool = True) -> float:
        """Return the seconds to find a generator of a subfield, with its minimal polynomial.

        After the first subfield, the chain to the image of X under sigma^degree partly exists.
        """
        image = (1 if is_first else 0.6) * self.join_conjugates(n, degree, 0)
        trace = 1.15 * self.join_conjugates(n, n // degree, 0, degree)  # that of X
        return image + trace + self.power_basis(n, degree)

    def descent(self, n: int, degrees: Iterable[int]) -> float:
        """Return the seconds to find the subfields of these degrees, in a field not used before."""
        subfields = (self.subfield(n, d, not i) for i, d in enumerate(sorted(degrees)))
        return self.first_frobenius(n) + sum(subfields)

    def first_frobenius(self, n: int) -> float:
        """Return the seconds to compute X^p. In degree 2 it is the other root of the modulus."""
        return self.power_of_x(n) if n > 2 else 0

    def power_of_x(self, n: int) -> float:
        """Return the seconds of a power of X whose exponent is about as large as p."""
        if isinstance(layout := self._fields[n].layout, rns.Layout):
            return self.bits * layout.graeffe_work(n) * self._units["fft"]
        return max(0, self.bits - n.bit_length() + 1) * (self.mul(n) - self.call)

    def fixed_base(self, n: int, s: int, bits: int, uses: int) -> float:
        """Return the seconds for `uses` powers of one element, with exponents of `bits` bits."""
        window = best_window(bits, uses, stored_bytes(self.p, n * s, self.width))
        return (fixed_base_products(bits, uses, window) + uses) * self.mul(n, s)

    def fixed_base_memory(self, n: int, s: int, bits: int, uses: int) -> int:
        """Return the bytes of the table of powers behind `fixed_base`."""
        size = stored_bytes(self.p, n * s, self.width)
        return fixed_base_memory(bits, best_window(bits, uses, size), size)

    def tensor_memory(self, n: int, s: int) -> int:
        """Return the bytes of a few elements of a tensor product, and of the work on a product."""
        return (16 if formula_products(self.p, s, n) else 60) * s * n * self.width

    def floor_power(self, n: int, s: int, length: int, divisor_bits: int) -> float:
        """Return the seconds of the products in a power with exponent floor(p^length / divisor)."""
        doublings, increments = length.bit_length() - 1, length.bit_count() - 1
        # The first power is one call into the kernel, or for one large residue into GMP.
        one = self.mul(n, s) - self.call
        first = 1.3 * max(0, self.bits - divisor_bits) * one / (6 if n * s == 1 < self.limbs else 1)
        products = doublings * 1.4 * divisor_bits
        if self.bits >= divisor_bits:
            products += increments * 0.7 * divisor_bits
        steps = doublings + increments
        powers = self.fixed_base(n, s, divisor_bits, steps) if steps else 0
        return first + products * self.mul(n, s) + powers
