"""`k.extension(d)` with its coercion, `GF(p).extension(f)`, and `K.subfield(d)`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_element import Polynomial

from ...internals.factory import is_pseudo_conway
from ...internals.hooks import subfield_family
from .. import implementations
from ..payoff import is_worthwhile, power_seconds, proof_seconds
from ..probing import Sample
from ..routing import DECLINED, Call
from ..shapes import EXTENSION_CLASSES, FIELD_CLASSES, is_integer, shape
from .embeddings import is_slow_to_embed
from .irreducibility import is_slow_to_test_as_modulus

#: The options of `GF` that a caller may add.
_OPTIONS = frozenset(["impl", "implementation", "proof", "prefix"])


def _extension(
    original: Any,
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
    if not is_integer(d) or d < 1 or not is_slow_to_embed((p, m, m * int(d))):
        return DECLINED
    # Sage embeds a Conway field by a power of the generator, and its versions differ on when.
    if (is_pseudo_conway(k) and options["name"] is None) or k.is_conway():
        return DECLINED
    return lambda: implementations.fields.extension(k, (p, m * d), options)


def _by_polynomial(k: Any, p: int, m: int, f: Any, options: dict[str, Any]) -> Any:
    if not isinstance(f, Polynomial) or f.base_ring() is not k:
        return DECLINED
    if not is_slow_to_test_as_modulus(f, p):
        return DECLINED
    return lambda: (
        GF((p, f.degree()), modulus=f, **options)
        if implementations.moduli.is_modulus(f)
        else DECLINED
    )


def _probe_extension(sample: Sample) -> Iterator[Any]:
    k = sample.field(3)
    yield k.extension(2, sample.name("b"), map=True)
    yield (K := k.extension(1, names=sample.name("c"))), K.coerce_map_from(k)
    yield k.base_ring().extension(k.modulus(), sample.name("d"), map=True)


EXTENSION = Call("k.extension(d)", FIELD_CLASSES, "extension", (_extension,), _probe_extension)


def _subfield(original: Any, K: Any, degree: Any, name: Any = None, map: Any = False) -> Any:
    """Dispatch `K.subfield`, whose time goes into a cached family of all subfields.

    The implementation fills that cache, and the original does the rest.
    """
    found = shape(K)
    if found is None or not is_integer(degree) or not 1 < degree < found[1] or found[1] % degree:
        return DECLINED
    # Sage takes each norm as a power. We need each subfield's Frobenius, so the threshold is
    # higher.
    if not is_worthwhile(power_seconds(*found) / 3 + proof_seconds(found[0])):
        return DECLINED
    if is_pseudo_conway(K) or subfield_family(K).is_in_cache():
        return DECLINED

    def subfield() -> Any:
        subfield_family(K).set_cache(implementations.fields.subfield_family(K))
        return original(K, degree, name, map)

    return subfield


def _probe_subfield(sample: Sample) -> Iterator[Any]:
    K = sample.field(6)
    yield K.subfield(2, sample.name("b"), map=True), K.subfield(3, sample.name("c"), map=True)
    yield sorted(subfield_family(K)().items())


SUBFIELD = Call("K.subfield(d)", EXTENSION_CLASSES, "subfield", (_subfield,), _probe_subfield)
