"""`K.subfield(d)`. Sage's time goes into the family of all subfields, which K then keeps.

That family is the norms of one generator, with their minimal polynomials. It is put in its cache,
and Sage does the rest.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.rings.integer import Integer

from ...arithmetic import Array
from ...arithmetic.composition.power_table import PowerTable
from ...basics.integers import divisors, prime_divisors
from ...galois.field import Field
from ...galois.power_basis import PowerBasis
from ...galois.retry import attempts
from ...presentations import Presentation, present
from ...seams.factory import has_prefix
from ...seams.hooks import subfield_family
from .. import payoff
from ..fields import EXTENSION_CLASSES, is_integer, shape, working_in
from ..probing import Sample
from ..routing import DECLINED, Call


def _subfield(usual: Any, K: Any, degree: Any, name: Any = None, map: Any = False) -> Any:
    found = shape(K)
    if found is None or not is_integer(degree) or not 1 < degree < found[1] or found[1] % degree:
        return DECLINED
    if not payoff.subfields(*found) or has_prefix(K) or subfield_family(K).is_in_cache():
        return DECLINED

    def subfield() -> Any:
        field, ring = present(K), K.polynomial_ring("x")
        subfield_family(K).set_cache(working_in(field, lambda: _family(field, ring)))
        return usual(K, degree, name, map)

    return subfield


def _family(field: Presentation, ring: Any) -> dict[Any, tuple[Any, Any]]:
    """As Sage does, try the generator, and then elements from Sage's random state."""
    K, whole = field.parent, Field(field.quotient)
    tries = attempts("element whose norms generate all subfields", 10_000)
    elements = (K.random_element() if attempt else K.gen() for attempt in tries)
    norms = next(filter(None, (_norms(whole, field.to_vector(a)) for a in elements)))
    return {
        Integer(d): (field.from_vector(norm), ring(field.ring.integers(polynomial)))
        for d, (norm, polynomial) in norms.items()
    }


def _norms(whole: Field, a: Array) -> dict[int, tuple[Array, Array]] | None:
    """The norm of a to each subfield, and its minimal polynomial; None if one is no generator.

    Each norm is taken in the least subfield above it, where the work is small.
    """
    n, K = whole.degree, whole.quotient
    top = K if K.ring.equal(a, K.gen()) else PowerBasis.of(K, a, n).quotient
    if top.dimension < n:
        return None
    found = {n: (a, top.modulus)}
    fields = {n: whole if top is K else Field(top)}
    for d in reversed(divisors(n)[:-1]):
        above = fields[d * min(prime_divisors(n // d))]
        norm = above.norm(above.quotient.gen(), d)
        basis = PowerBasis.of(above.quotient, norm, d)
        if basis.degree < d:
            return None
        if above is not whole:
            norm = PowerTable(K, found[above.degree][0]).compose(norm)
        found[d], fields[d] = (norm, basis.quotient.modulus), above.restricted(basis)
    return found


def _probe(sample: Sample) -> Iterator[Any]:
    K = sample.field(6)
    yield K.subfield(2, sample.name("b"), map=True), K.subfield(3, sample.name("c"), map=True)
    yield sorted(subfield_family(K)().items())


CALL = Call("K.subfield(d)", EXTENSION_CLASSES, "subfield", (_subfield,), _probe)
