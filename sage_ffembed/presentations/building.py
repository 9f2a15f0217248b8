"""New Sage fields."""

from __future__ import annotations

from typing import Any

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
