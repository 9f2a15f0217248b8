"""A modulus in any form that a user may hold it in."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from gmpy2 import mpz
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Expression, Vector

from .. import _arguments
from .._arguments import abbreviate
from ..arithmetic import ring_of
from ..basics.integers import digits
from ..basics.second_thread import with_one_blas_thread
from ..galois.field import Field
from ..presentations.building import require_buildable
from .foreign import as_polynomial, is_foreign, is_number

_NUMBER = re.compile(r"\s*(0x[0-9a-f]+|0b[01]+|[1-9][0-9]*)\s*", re.IGNORECASE)


def tested_modulus(prime: Any, n: int, modulus: Any) -> list[int]:
    """The monic multiple of the user's modulus, which must be irreducible of degree n."""
    ring = ring_of(int(prime.order()))
    if isinstance(modulus, str) and _NUMBER.fullmatch(modulus):
        modulus = int(mpz(modulus.strip().lower(), 0))
    if is_number(modulus) and not isinstance(modulus, bool):
        terms, modulus = _from_integer(ring.p, n, int(modulus))
    else:
        terms = {e: c for e, c in _terms(prime, modulus).items() if c}
    if not terms:
        raise ValueError(
            f"the modulus is zero over {abbreviate(prime)}, and needs degree {abbreviate(n)}"
        )
    if (degree := max(terms)) != n:
        raise ValueError(
            f"the modulus has degree {abbreviate(degree)} over {abbreviate(prime)}, "
            f"not {abbreviate(n)}"
        )
    require_buildable(ring.p, n)
    f = ring.monic(ring.array([terms.get(e, 0) for e in range(n + 1)]))
    if not with_one_blas_thread(Field(ring.quotient(f)).is_field):
        raise ValueError(f"the modulus {abbreviate(modulus)} is reducible over {abbreviate(prime)}")
    return ring.integers(f)


def _from_integer(p: int, n: int, number: int) -> tuple[dict[int, int], str]:
    """The terms, and the integer as its owner would write it."""

    def shown(value: int) -> str:
        return abbreviate(f"0x{value:X}" if p == 2 else value)

    if number < 0:
        raise ValueError(f"a modulus that is an integer must be positive, not {abbreviate(number)}")
    require_buildable(p, n)
    if number < p**n:
        raise ValueError(
            f"the leading term of the modulus {shown(number)} is missing: "
            f"with x^{n} it is {shown(number + p**n)}"
        )
    if number >= p ** (n + 1):
        raise ValueError(
            f"the modulus {shown(number)} has a degree above {n}: "
            f"its digits in base {abbreviate(p)} are the coefficients"
        )
    return {e: c for e, c in enumerate(digits(number, p, n + 1)) if c}, shown(number)


def _listed(prime: Any, array: Any) -> list[Any]:
    """An array of galois knows its field."""
    if array.ndim != 1 or array.dtype.kind not in "biuO":
        raise TypeError(
            "a modulus that is an array must be one row of integers, "
            f"not {array.dtype} of shape {array.shape}"
        )
    if (order := getattr(type(array), "order", prime.order())) != prime.order():
        raise TypeError(
            f"the modulus is over a field of order {order}, not over {abbreviate(prime)}"
        )
    return list(array.tolist())


def _terms(prime: Any, modulus: Any) -> dict[int, int]:
    p = int(prime.order())
    if isinstance(modulus, (np.ndarray, Vector)):
        modulus = modulus.list() if isinstance(modulus, Vector) else _listed(prime, modulus)
    elif is_foreign(modulus):
        modulus = as_polynomial(modulus, prime)
    if not isinstance(modulus, (Polynomial, list, tuple)):
        try:
            modulus = _by_sage(prime, modulus)
        except _arguments.BeyondLimit:
            raise
        except (TypeError, ValueError):
            raise TypeError(
                "the modulus must be None, the name of a kind, a polynomial, an integer or a list "
                f"of coefficients, not {_arguments.quote(modulus)}"
            ) from None
    is_sparse = isinstance(modulus, Polynomial) and modulus.parent().is_sparse()
    terms = modulus.dict() if is_sparse else dict(enumerate(list(modulus)))
    if isinstance(modulus, Polynomial) and modulus.base_ring() is prime:
        return {int(e): int(c) for e, c in terms.items()}
    for ring in {c.parent() for c in terms.values() if hasattr(c, "parent")}:
        if ring.characteristic() % p:  # Sage would lift them to the integers, and reduce those
            raise TypeError(f"the modulus is over {abbreviate(ring)}, not over {abbreviate(prime)}")
    try:
        return {int(e): c % p if type(c) is int else int(prime(c)) for e, c in terms.items()}
    except (TypeError, ValueError, ZeroDivisionError) as error:
        raise TypeError(
            f"a coefficient of the modulus is not in {abbreviate(prime)}: {error}"
        ) from None


def _by_sage(prime: Any, modulus: Any) -> Any:
    """From a symbolic expression, a dictionary, PARI's polynomial, or one in several variables."""
    ring = prime["x"]
    if isinstance(modulus, dict):
        return PolynomialRing(prime, "x", sparse=True)(modulus)
    if isinstance(modulus, MPolynomial):
        degree = modulus.degree()
    elif isinstance(modulus, Expression) and len(modulus.variables()) == 1:
        degree = modulus.degree(modulus.variables()[0])
    else:
        return ring(modulus)
    _arguments.at_most(int(degree), _arguments.MOST_DEGREE, "the degree of the modulus")
    return ring(modulus)
