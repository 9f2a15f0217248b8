"""`f.is_irreducible()` over an extension field, where Sage asks NTL."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .. import answers, payoff
from ..probing import Sample
from ..routing import DECLINED, Call
from ..shapes import shape


def _is_irreducible(usual: Any, f: Any, *arguments: Any, **options: Any) -> Any:
    k = f.base_ring()
    if arguments or options or not payoff.irreducibility(shape(k), f):
        return DECLINED
    return lambda: answers.polynomials.is_irreducible(f)


def _probe(sample: Sample) -> Iterator[Any]:
    k = sample.field(2)
    f = k["x"](sample.field(3).modulus())
    yield f.is_irreducible(), (2 * f).is_irreducible(), (f * f).is_irreducible()
    yield sample.polynomial(k).is_irreducible()


OVER_EXTENSIONS = Call(
    "f.is_irreducible()",
    ("sage.rings.polynomial.polynomial_zz_pex:Polynomial_ZZ_pEX",),
    "is_irreducible",
    (_is_irreducible,),
    _probe,
)
