"""Minimal polynomials, and coordinates on the powers of an element, by power projection."""

from __future__ import annotations

from functools import cached_property

from ..arithmetic import Algebra, Array, Quotient
from ..arithmetic.power_table import PowerTable


class PowerBasis:
    """The subfield F_p(a) of a field, as the quotient by the minimal polynomial P of a.

    Take the form L with L(1) = 1 that reads the last coordinate of a product with the last
    basis vector. The series of the L(y a^i) is a fraction N_y/P, and N_y/N_1 modulo P is a
    retraction onto F_p(a), linear over it. No trace is needed, so p may divide the index.
    """

    def __init__(self, table: PowerTable, quotient: Quotient) -> None:
        self.table, self.quotient = table, quotient
        self.degree, self.ring = quotient.dimension, quotient.ring

    @classmethod
    def of(cls, algebra: Algebra, a: Array, bound: int) -> PowerBasis:
        """Find the minimal polynomial of a, whose degree is at most `bound`."""
        ring, table = algebra.ring, PowerTable(algebra, a)
        table.expect(5 * bound)  # projections cost more than compositions, and one of each follows
        terms = table.project(_unit_form(algebra), 2 * bound)
        end = ring.monomial(2 * bound, 2 * bound + 1)
        _, _, previous, minimal = ring.euclid(end, terms[::-1], bound)
        basis = cls(table, ring.quotient(ring.monic(minimal)))
        # Consecutive cofactors have determinant 1 or -1, which gives 1/N_1 up to a constant.
        inverse = ring.resize(previous, basis.degree)
        constant = ring.entry(basis.quotient.mul(basis.numerator(terms), inverse), 0)
        basis.normaliser = ring.scale(inverse, pow(constant, -1, ring.p))
        return basis

    @cached_property
    def unit_form(self) -> Array:
        return _unit_form(self.table.algebra)

    @cached_property
    def normaliser(self) -> Array:
        """1/N_1."""
        terms = self.table.project(self.unit_form, self.degree)
        return self.quotient.inverse(self.numerator(terms))

    def numerator(self, terms: Array) -> Array:
        """P times the series that starts with these terms."""
        m = self.degree
        return self.ring.product(terms[..., m - 1 :: -1], self.quotient.modulus, m, m)

    def from_projections(self, terms: Array) -> Array:
        """The retraction of y, from the L(y a^i)."""
        return self.quotient.mul(self.numerator(terms), self.normaliser)

    def lift(self, coordinates: Array) -> Array:
        return self.table.compose(coordinates)

    def retract(self, y: Array) -> Array:
        """The coordinates of y, if it lies in F_p(a)."""
        form = self.table.algebra.mul(y, self.unit_form)
        return self.from_projections(self.table.project(form, self.degree))

    def is_root(self) -> bool:
        """Whether P(a) = 0."""
        return self.ring.is_zero(self.table.compose(self.quotient.modulus))


def _unit_form(algebra: Algebra) -> Array:
    return algebra.ring.monomial(algebra.dimension - 1, algebra.dimension)
