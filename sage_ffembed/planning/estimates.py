"""Estimates that several algorithms share, in terms of `Costs`."""

from __future__ import annotations

from ..basics.integers import totient
from ..galois.cyclotomic import splits_by_values
from ..galois.doubling import radices
from ..galois.frobenius_costs import tables_kept
from .costs import Costs


def chain_length(n: int) -> int:
    """Return the length of the binary addition chain for n."""
    return n.bit_length() + n.bit_count() - 2


def join_count(n: int) -> int:
    """Return how many joins the chain `radices(n)` takes, as in `join_conjugates`."""
    return sum(max(1, radix - 1) for radix in radices(n))


def working_memory(c: Costs, n: int, rows: int = 1) -> float:
    """Return the bytes for one field: its Frobenius tables, and the work on `rows` elements."""
    return (
        (tables_kept(c.p, n) + 0.5) * c.table(n, rows + 1)
        + c.workspace(n)
        + c.tensor_memory(n, rows)
    )


def cyclotomic_factor(c: Costs, r: int, s: int) -> float:
    """Return the seconds to find one factor, of degree s, of the r-th cyclotomic polynomial."""
    degree, total = totient(r), 50 * c.call
    if 1 < s < degree and splits_by_values(c.p, degree):
        total += (
            c.power_basis(degree, degree // s)
            + 4 * c.bits * c.exact(degree // s)
            + c.euclid(degree)
        )
    elif 1 < s < degree:
        total += 2.5 * (1.8 * c.bits * c.exact(degree) + c.euclid(degree))
        total += (25 * (degree // s).bit_length() + r / 4) * c.call
    return total


def cyclotomic_root(c: Costs, r: int, s: int) -> float:
    """Return the seconds to find that factor, and an r-th root in the field that it defines."""
    root = c.floor_power(s, 1, s, 2 * r.bit_length()) + c.euclid(s) + 50 * c.call
    return cyclotomic_factor(c, r, s) + root
