"""`f.is_irreducible()` over an extension field, where Sage asks NTL."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...galois.factoring import factor_groups
from ...presentations import present
from ...presentations.polynomials import monic_rows
from .. import payoff
from ..fields import galois_field, shape, working_in
from ..probing import Sample
from ..routing import DECLINED, Call


def _is_irreducible(usual: Any, f: Any, *arguments: Any, **options: Any) -> Any:
    k = f.base_ring()
    if arguments or options or not payoff.irreducibility(shape(k), f):
        return DECLINED

    def has_one_factor() -> bool:
        _, degree, _ = next(factor_groups(galois_field(k), monic_rows(present(k), f)))
        return bool(degree == f.degree())

    return lambda: working_in(present(k), has_one_factor)


def _probe(sample: Sample) -> Iterator[Any]:
    k = sample.field(2)
    f = k["x"](sample.field(3).modulus())
    yield f.is_irreducible(), (2 * f).is_irreducible(), (f * f).is_irreducible()
    yield sample.polynomial(k).is_irreducible()


CALL = Call(
    "f.is_irreducible()",
    ("sage.rings.polynomial.polynomial_zz_pex:Polynomial_ZZ_pEX",),
    "is_irreducible",
    (_is_irreducible,),
    _probe,
)
