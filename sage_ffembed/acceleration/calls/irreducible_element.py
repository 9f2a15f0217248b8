"""`R.irreducible_element(n)`, which gives `GF` its default and its random moduli."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from random import Random
from typing import Any

from sage.misc.prandom import getrandbits
from sage.rings.finite_rings.conway_polynomials import exists_conway_polynomial
from sage.rings.polynomial.polynomial_ring import PolynomialRing_dense_mod_p

from ...arithmetic import Array, Quotient
from ...constructions.adleman_lenstra import adleman_lenstra
from ...constructions.moduli import require_buildable
from ...evaluation.evaluator import Evaluator
from ...evaluation.relative import RelativeField
from ...galois.retry import attempts
from ...presentations import present
from ...search.execution import embed
from .. import payoff
from ..fields import is_integer, shape, working_in
from ..probing import Sample
from ..routing import DECLINED, Call


def _irreducible_element(usual: Any, ring: Any, n: Any, algorithm: Any = None) -> Any:
    if (found := shape(ring.base_ring())) is None or not is_integer(n) or n < 2:
        return DECLINED
    (p, m), n = found, int(n)
    knows_kinds = isinstance(ring, PolynomialRing_dense_mod_p)
    if algorithm is None and not knows_kinds:
        algorithm = "random"
    elif algorithm is None and p > 2 and payoff.default_modulus(p, n):
        algorithm = "conway" if exists_conway_polynomial(p, n) else "adleman-lenstra"
    if algorithm == "random" and payoff.random_modulus(p, m, n):
        find = _random
    elif algorithm == "adleman-lenstra" and knows_kinds and payoff.default_modulus(p, n):
        find = _of_ffinit
    else:
        return DECLINED
    return lambda: _polynomial(ring, n, find)


def _polynomial(ring: Any, n: int, find: Callable[[Quotient, int], Array]) -> Any:
    base = present(ring.base_ring())
    require_buildable(base.ring.p, base.degree * n)
    f = working_in(base, lambda: ring(base.from_vectors(find(base.quotient, n))))
    if isinstance(ring, PolynomialRing_dense_mod_p):
        f.is_irreducible.set_cache(True)  # which spares `GF` its test
    return f


def _of_ffinit(k: Quotient, n: int) -> Array:
    return adleman_lenstra(k.ring, n)[:, None]


def _random(k: Quotient, n: int) -> Array:
    """Every irreducible polynomial is the minimal one of equally many elements."""
    ring, rng = k.ring, Random(getrandbits(256))
    K = ring.quotient(adleman_lenstra(ring, k.dimension * n))
    phi = embed(k, K) if k.dimension > 1 else Evaluator(k, K, ring.zeros(n))
    extension = RelativeField(phi, K.gen())
    found = (extension.minimal_polynomial(K.random(rng)) for _ in attempts("generator"))
    return next(f for f in found if len(f) > n)


def _probe(sample: Sample) -> Iterator[Any]:
    k = sample.field(2)
    ring = k.base_ring()["x"]
    yield ring.irreducible_element(6), ring.irreducible_element(4, "adleman-lenstra")
    for f in ring.irreducible_element(3, "random"), k["x"].irreducible_element(2):
        yield type(f), f.parent(), f.degree(), f.is_monic(), f.is_irreducible()


CALL = Call(
    "R.irreducible_element(n)",
    tuple(
        f"sage.rings.polynomial.polynomial_ring:PolynomialRing_dense_{kind}"
        for kind in ("mod_p", "finite_field")
    ),
    "irreducible_element",
    (_irreducible_element,),
    _probe,
)
