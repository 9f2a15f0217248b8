"""`k.extension(d)` with its coercion, and `GF(p).extension(f)`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.proof.all import arithmetic as proofs_are_wanted

from ...presentations import present
from ...seams.coercions import registered_subfields
from ...seams.factory import PROOF, has_prefix, key_of
from .. import payoff
from ..fields import FIELD_CLASSES, is_integer, shape
from ..images import first_image, sage_morphism
from ..probing import Sample
from ..routing import DECLINED, Call
from .irreducibility import is_irreducible

#: The options of `GF` that a caller may add.
_OPTIONS = frozenset(["impl", "implementation", "proof", "prefix"])


def _extension(
    usual: Any,
    k: Any,
    modulus: Any = None,
    name: Any = None,
    names: Any = None,
    map: Any = False,
    embedding: Any = None,
    **options: Any,
) -> Any:
    if (found := shape(k)) is None or embedding is not None or not _OPTIONS.issuperset(options):
        return DECLINED
    by = _by_polynomial if found[1] == 1 else _by_degree
    build = by(k, *found, modulus, {"name": names if name is None else name, **options})
    return (lambda: _with_map(k, build())) if map and build is not DECLINED else build


def _with_map(k: Any, K: Any) -> Any:
    return K if K is DECLINED else (K, K.coerce_map_from(k))


def _by_degree(k: Any, p: int, m: int, d: Any, options: dict[str, Any]) -> Any:
    if not is_integer(d) or d < 1 or not payoff.images((p, m, m * int(d))):
        return DECLINED
    # Conway's inclusions are a power of the generator, and the versions differ on when they apply.
    if (has_prefix(k) and options["name"] is None) or k.is_conway():
        return DECLINED
    return lambda: _above(k, (p, m * d), options)


def _above(k: Any, order: tuple[int, Any], options: dict[str, Any]) -> Any:
    build = partial(GF, order, **options)
    has_same_prime = options.get("proof", proofs_are_wanted()) == key_of(k.base_ring())[PROOF]
    K = present(k).without_proof(build) if has_same_prime else build()
    is_known = K is k or (has_prefix(k) and has_prefix(K))
    if not is_known and not any(k is below for below in registered_subfields(K)):
        inclusion = sage_morphism(k, first_image(k, K))
        with suppress(AssertionError):  # Sage has found another map between them
            K.register_coercion(inclusion)
    return K


def _by_polynomial(k: Any, p: int, m: int, f: Any, options: dict[str, Any]) -> Any:
    if not isinstance(f, Polynomial) or f.base_ring() is not k:
        return DECLINED
    if not payoff.modulus_test(p, int(f.degree()), f):
        return DECLINED
    return lambda: GF((p, f.degree()), modulus=f, **options) if is_irreducible(f) else DECLINED


def _probe(sample: Sample) -> Iterator[Any]:
    k = sample.field(3)
    yield k.extension(2, sample.name("b"), map=True)
    yield (K := k.extension(1, names=sample.name("c"))), K.coerce_map_from(k)
    yield k.base_ring().extension(k.modulus(), sample.name("d"), map=True)


CALL = Call("k.extension(d)", FIELD_CLASSES, "extension", (_extension,), _probe)
