"""Using an embedding, and the building blocks under it."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial
from random import Random
from typing import Any

from sage.categories.homset import Hom
from sage.libs.pari import pari
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_ffembed import FiniteFieldEmbedding
from sage_ffembed.arithmetic import ring_of
from sage_ffembed.arithmetic.composition.power_table import PowerTable

from .embedding import pari_generator
from .measuring import Table, Timing, in_child, in_turns, ratio, time_fresh, time_warm
from .shapes import P20, P61, P255, Shape, field_pair, modulus, name_of

_SMALL = [
    (101, 1, 6),
    (2, 2, 4),
    (101, 2, 4),
    (7, 5, 5),
    (2, 8, 128),
    (P255, 2, 12),
    (P255, 12, 48),
]
_LARGE = [
    (101, 2, 100),
    (P20, 2, 100),
    (101, 4, 100),
    (101, 100, 100),
    (2, 10, 100),
    (2, 100, 100),
    (P61, 101, 101),
    (P255, 50, 100),
]
_LARGE += [(65537, 257, 257), (101, 211, 1055), (2, 233, 932), (P20, 503, 503)]


def _in_pari(x: Any, generator: Any) -> Any:
    coefficients = [int(c) for c in x.polynomial().list()]
    return pari(coefficients).Polrev().subst("x", generator) + 0 * generator


def _warm_in_child(prepare: Callable[[], Callable[[], Any]], limit: float) -> Timing:
    def work(report: Callable[[Any], None]) -> None:
        call = prepare()
        report(None)
        call()
        report(time_warm(call, 0.15))

    reports, timed_out = in_child(work, limit)
    return (
        Timing(reports[1])
        if len(reports) > 1
        else Timing(limit / 2 if timed_out else None, timed_out)
    )


def _compare(table: Table, shape: Shape, options: Namespace) -> None:
    k, K = field_pair(shape, options.seed)
    phi, rng = FiniteFieldEmbedding(k, K), Random(options.seed)
    x = sum(rng.randrange(shape[0]) * k.gen() ** i for i in range(shape[1] - 1)) + k.gen() ** (
        shape[1] - 1
    )
    theirs, y, a, b = (
        Hom(k, K)([phi(k.gen())], check=False),
        phi(x),
        pari_generator(k),
        pari_generator(K),
    )
    forward = pari([a, _in_pari(phi(k.gen()), b)])
    calls = {
        "image": (
            lambda: partial(phi, x),
            lambda: partial(pari.ffmap, forward, _in_pari(x, a)),
            lambda: partial(theirs, x),
        ),
        "preimage": (
            lambda: partial(phi.section(), y),
            lambda: partial(pari.ffmap, pari.ffinvmap(forward), _in_pari(y, b)),
            lambda: partial(theirs.section(), y),
        ),
    }
    for label, rivals in calls.items():
        own, peer, sage = in_turns(*(partial(_warm_in_child, call, 4) for call in rivals))
        table.row(
            name_of(shape[0]),
            *shape[1:],
            label,
            own,
            peer,
            ratio(peer, own),
            sage,
            ratio(sage, own),
        )


def main(options: Namespace) -> None:
    """One image and one preimage, once warm, beside PARI's ffmap and Sage's own morphism."""
    table = Table(p=9, m=4, n=4, call=8, ours=10, PARI=11, ratio=6, Sage=10, ratio_=6)
    for shape in options.shape or _SMALL + _LARGE[: 6 if options.quick else None]:
        _compare(table, tuple(shape), options)
    k, K = field_pair((65537, 257, 257), options.seed)
    xs = [k.random_element() for _ in range(100)] * 100
    batch = time_fresh([partial(FiniteFieldEmbedding(k, K).map_all, xs)], 60)
    print(f"map_all on 10,000 elements at p = 65537, m = n = 257: {batch}")


def blocks(options: Namespace) -> None:
    """Products and compositions modulo f at p = 1048573 and degree 2000, beside Sage's FLINT."""
    ring, rng, polynomials = ring_of(P20), Random(options.seed), GF(P20)["x"]
    quotient = ring.quotient(ring.array(modulus(P20, 2000, options.seed)))
    a, b = quotient.random(rng), quotient.random(rng)
    f, x, y = (polynomials(ring.integers(c)) for c in (quotient.modulus, a, b))
    compose = getattr(x, "compose_mod", None) or x.modular_composition
    table = Table(operation=20, ours=10, FLINT=10, ratio=6)
    for label, ours, theirs in [
        ("product modulo f", lambda: quotient.mul(a, b), lambda: x * y % f),
        ("modular composition", lambda: PowerTable(quotient, b).compose(a), lambda: compose(y, f)),
    ]:
        if polynomials(ring.integers(ours())) != theirs():
            raise SystemExit(f"the {label} is wrong")
        own, peer = in_turns(
            *(lambda call=call: Timing(time_warm(call, 1)) for call in (ours, theirs))
        )
        table.row(label, own, peer, ratio(peer, own))
