"""Fields of a given degree, with each kind of modulus."""

from __future__ import annotations

from collections.abc import Callable
from math import isqrt
from random import Random
from typing import Any

from sage.misc.prandom import getrandbits
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.category_object import normalize_names
from sage.structure.element import Expression

from .. import _arguments
from .._arguments import abbreviate
from ..arithmetic import Array, Ring, ring_of
from ..arithmetic.composition.table_sizes import entry_memory
from ..basics.pari_bridge import require_pari
from ..basics.resources import limits
from ..basics.second_thread import with_one_blas_thread
from ..galois.field import Field
from ..galois.power_basis import PowerBasis
from ..galois.retry import attempts
from ..presentations import Presentation
from ..presentations.building import new_field, prime_field
from ..seams.factory import ordinary_field, plain_prime_field
from ..search.progress import stage
from .adleman_lenstra import adleman_lenstra
from .sparse import sparse_modulus
from .standard.fields import standard_modulus


def _random_modulus(ring: Ring, n: int) -> Array:
    """Every irreducible polynomial is the minimal one of equally many elements."""
    field, rng = ring.quotient(adleman_lenstra(ring, n)), Random(getrandbits(256))
    bases = (PowerBasis.of(field, field.random(rng), n) for _ in attempts("generator"))
    return next(basis for basis in bases if basis.degree == n).quotient.modulus


#: The polynomial of degree n > 1 for each value of `modulus` that names a kind.
_KINDS: dict[str | None, Callable[[Ring, int], Array]] = {
    None: adleman_lenstra,
    "random": _random_modulus,
    "sparse": sparse_modulus,
    "standard": standard_modulus,
}


def require_buildable(p: int, n: int, what: str = "the field") -> None:
    """Refuse a field in which not even one composition would fit."""
    _arguments.field_degree(n, what)
    limits.require(3 * isqrt(n) * n * entry_memory(p), f"{what}, of degree {n},")


def field_of_degree(
    prime: Any, n: int, name: Any = None, modulus: Any = None, verbose: bool = False
) -> Presentation:
    """A `GF` over this prime field, for any value of the public argument `modulus`."""
    require_pari("building a field")
    p = int(prime.order())
    if name is not None:
        normalize_names(1, name)  # a bad name should not have to wait for the search
    if modulus is not None and not isinstance(modulus, str):
        tested = _tested(prime, n, modulus)
        is_ready = isinstance(modulus, Polynomial) and modulus.base_ring() is prime
        return new_field(prime, modulus if is_ready else tested, name)
    if modulus is not None:
        _arguments.one_of(modulus, "modulus", [kind for kind in _KINDS if kind])
    if n == 1:
        return new_field(prime, [0, 1])
    require_buildable(p, n)
    ring = ring_of(p)
    with stage(verbose, f"modulus of degree {n}"):
        found = with_one_blas_thread(lambda: _KINDS[modulus](ring, n))
    return new_field(prime, ring.integers(found), name)


def _tested(prime: Any, n: int, modulus: Any) -> list[int]:
    """The monic multiple of the user's modulus, which must be irreducible of degree n."""
    ring = ring_of(int(prime.order()))
    terms = {e: c for e, c in _terms(prime, modulus).items() if c}
    if (degree := max(terms, default=-1)) != n:
        raise ValueError(
            f"the modulus has degree {abbreviate(degree)} over {abbreviate(prime)}, "
            f"not {abbreviate(n)}"
        )
    require_buildable(ring.p, n)
    f = ring.monic(ring.array([terms.get(e, 0) for e in range(n + 1)]))
    if not with_one_blas_thread(Field(ring.quotient(f)).is_field):
        raise ValueError(f"the modulus {abbreviate(modulus)} is reducible over {abbreviate(prime)}")
    return ring.integers(f)


def _terms(prime: Any, modulus: Any) -> dict[int, int]:
    p = int(prime.order())
    if not isinstance(modulus, (Polynomial, list, tuple)):
        try:
            modulus = _as_polynomial(prime, modulus)
        except _arguments.BeyondLimit:
            raise
        except (TypeError, ValueError):
            raise TypeError(
                "the modulus must be None, the name of a kind, a polynomial or a list of "
                f"coefficients, not {_arguments.quote(modulus)}"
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


def _as_polynomial(prime: Any, modulus: Any) -> Any:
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


def finite_field(
    p: Any, n: int, name: str | None = None, modulus: Any = None, *, verbose: bool = False
) -> Any:
    r"""
    Return a field with `p^n` elements: the very object that ``GF`` gives for its name and modulus.

    INPUT:

    - ``p`` -- a prime, or its field, such as ``GF(p, proof=False)``

    - ``n`` -- the degree

    - ``name`` -- the name of the generator; by default ``z`` and the degree

    - ``modulus`` -- one of

      - ``None``: the polynomial of PARI's ``ffinit``, the same in every process
      - ``"random"``: uniform among the monic irreducible ones, from Sage's random state
      - ``"sparse"``: a binomial or trinomial if a short search finds one, or else few terms
      - ``"standard"``: that of Frank Lübeck's standard field, as in GAP's package StandardFF
      - a polynomial or a list of coefficients, constant term first, which is tested

    - ``verbose`` -- whether to report on a long search

    EXAMPLES::

        sage: from sage_ffembed import finite_field
        sage: K = finite_field(101, 300, "b", "random"); K
        Finite Field in b of size 101^300
        sage: finite_field(101, 250, modulus="sparse").modulus()
        x^250 + 99
        sage: finite_field(7, 2, "i", [1, 0, 1]) is GF(49, "i", modulus=[1, 0, 1])
        True
        sage: finite_field(5, 2, "i", [1, 0, 1])
        Traceback (most recent call last):
        ...
        ValueError: the modulus [1, 0, 1] is reducible over Finite Field of size 5
    """
    require_pari("building a field")
    n, prime = _arguments.integer(n, "the degree", 1), _prime_field_of(p, modulus)
    if n == 1 and modulus is not None and not isinstance(modulus, str):
        return ordinary_field(prime, _tested(prime, 1, modulus), None)
    return field_of_degree(prime, n, name, modulus, verbose).parent


def _prime_field_of(p: Any, modulus: Any) -> Any:
    """The user's own, if an argument shows it."""
    if isinstance(p, FiniteField) and p.degree() == 1:
        return plain_prime_field(p)
    p = _arguments.prime(p, "p")
    base = modulus.base_ring() if isinstance(modulus, Polynomial) else None
    is_given = isinstance(base, FiniteField) and base.order() == p
    return plain_prime_field(base) if is_given else prime_field(p)
