"""New Sage fields."""

from __future__ import annotations

from typing import Any

from .._compat import pari
from ..arithmetic.pari_bridge import require_pari
from . import present
from .base import Presentation
from .factory import ordinary_field, plain_prime_field, prime_field

__all__ = ["new_field", "prime_field"]


def new_field(prime: Any, modulus: list[int], name: Any = None) -> Presentation:
    """The ordinary `GF` over a prime field, with a modulus that is known to be irreducible."""
    require_pari("building a field")
    prime, degree = plain_prime_field(prime), len(modulus) - 1
    if degree == 1:
        return present(prime)
    name = f"z{degree}" if name is None else name
    return present(ordinary_field(prime, prime["x"](modulus), name))


def field_of_degree(prime: Any, degree: int, name: str | None = None) -> Presentation:
    """A `GF` with Adleman and Lenstra's modulus, which PARI finds without factoring."""
    require_pari("building a field")
    modulus = pari.ffinit(prime.order(), degree).lift().Vecrev()
    return new_field(prime, [int(c) for c in modulus], name)
