"""New Sage fields."""

from __future__ import annotations

from typing import Any

from ..basics.pari_bridge import require_pari
from ..seams.factory import ordinary_field, plain_prime_field, prime_field
from . import present
from .base import Presentation

__all__ = ["new_field", "prime_field"]


def new_field(prime: Any, modulus: Any, name: Any = None) -> Presentation:
    """The ordinary `GF` over a prime field, for an irreducible polynomial or list of integers."""
    require_pari("building a field")
    prime = plain_prime_field(prime)
    degree = len(modulus) - 1 if isinstance(modulus, list) else modulus.degree()
    if degree == 1:
        return present(prime)
    name = f"z{degree}" if name is None else name
    return present(ordinary_field(prime, modulus, name))
