"""Towers, closures and roots, beside what a user of Sage alone would type."""

from argparse import Namespace
from collections.abc import Callable, Iterator
from random import Random
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF

from sage_ffembed import FiniteFieldEmbedding, FiniteFieldLattice, absolute_field, extension, roots

from .embedding import warm_up
from .measuring import Table, ratio, time_fresh
from .shapes import P255, P381, field, field_pair


def _irreducible(k: Any, degree: int, rng: Random) -> Any:
    """The minimal polynomial over k of a random generator of an extension."""
    K, phi, _ = extension(k, degree)
    while True:
        h = phi.minpoly(K([rng.randrange(k.characteristic()) for _ in range(K.degree())]), "y")
        if h.degree() == degree:
            return h


def _cases(seed: int) -> Iterator[tuple[str, Callable[[], Any], Callable[[], Any]]]:
    rng, Fp2 = Random(seed), field(P381, [1, 0, 1], "u")
    cubic = Fp2["y"].gen() ** 3 - (Fp2.gen() + 1)
    Fp6 = Fp2.extension(cubic, "v")
    quadratic = Fp6["z"].gen() ** 2 - Fp6.gen()
    yield "flatten BLS12-381 F_p6", lambda: absolute_field(Fp6), lambda: Fp6._isomorphic_ring()
    yield (
        "F_p12 on that F_p6",
        lambda: extension(Fp6, quadratic),
        lambda: Fp6.extension(quadratic, "w"),
    )

    k = field(2, [int(i in (0, 1, 2, 7, 128)) for i in range(129)], "g")
    L = k.extension(_irreducible(k, 4, rng), "t")
    yield "flatten degree 4 over GF(2^128)", lambda: absolute_field(L), lambda: L._isomorphic_ring()

    for label, p, n in [("101", 101, 210), ("2^255-19", P255, 12)]:
        yield (
            f"closure of GF({label}), gen({n})",
            lambda p=p, n=n: FiniteFieldLattice(p).algebraic_closure().gen(n),
            lambda p=p, n=n: GF(p).algebraic_closure().gen(n),
        )

    small, K = field_pair((29, 3, 180), seed)
    phi, f = FiniteFieldEmbedding(small, K), _irreducible(small, 60, rng)
    yield "60 roots in GF(29^180)", lambda: roots(f, K, phi), lambda: f.change_ring(phi).roots()


def main(options: Namespace) -> None:
    """Towers, algebraic closures and roots, beside Sage."""
    table, limit = Table(task=34, ours=9, Sage=9, ratio=6), 1 if options.quick else 20
    for label, ours, theirs in _cases(options.seed):
        own = time_fresh([ours], 60, warm_up(FiniteFieldEmbedding))
        peer = None if options.no_peers else time_fresh([theirs], limit)
        table.row(label, own, *([peer, ratio(peer, own)] if peer else []))
