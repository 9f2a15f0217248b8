"""Roots of polynomials and of elements, splitting fields and division fields, beside Sage."""

from argparse import Namespace
from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import Any

from sage.schemes.elliptic_curves.constructor import EllipticCurve

from sage_ffembed import (
    FiniteFieldEmbedding,
    configure,
    division_field,
    nth_root,
    roots,
    splitting_field,
)

from .measuring import Table, ratio, summary, time_fresh, time_warm
from .polynomials import (
    random_curve,
    random_element,
    random_field,
    random_polynomial,
    split_polynomial,
)
from .shapes import P255, field, name_of

P20, P61, P127 = 1048573, 2**61 - 1, 2**127 - 1
TWO_ADIC = 3 * 2**189 + 1
#: A label, our call, and Sage's.
Case = tuple[str, Callable[[], Any], Callable[[], Any]]

_SPLIT = [
    *((P255, 2, 50), (P20, 2, 300), (101, 6, 200), (P61, 2, 200), (3, 40, 50), (P20, 30, 30)),
    *((2, 16, 200), (2, 163, 30), (P20, 1, 2000), (P61, 1, 1000), (P255, 1, 100)),
]
_RANDOM = [(P255, 2, 50), (P20, 2, 400), (101, 20, 80), (2, 8, 300), (2, 1, 8000), (3, 1, 3000)]
_TINY = [(2, 1), (2, 4), (2, 20), (3, 4), (5, 12), (101, 1), (P20, 1), (P20, 2), (P61, 1), (P61, 3)]
_RADICALS = [
    *((P20, 1019, 2), (P255, 80, 2), (P255, 24, 2), (3, 2000, 2), (P61, 150, 2), (2, 19937, 2)),
    *((TWO_ADIC, 24, 2), (P127, 48, 4), (TWO_ADIC, 24, 2**40), (P20, 600, 3), (P255, 30, 7)),
    *((101, 900, 505), (P20, 600, -11), (P61, 120, 2**200 + 1)),
]
_CURVES = [
    *((P127, 2, 7), (P255, 1, 7), (P20, 2, 11), (P61, 1, 13), (101, 1, 23), (P61, 1, 12)),
    *((2, 31, 7), (2, 13, 32), (3, 20, 9)),
]


def _name(p: int, m: int) -> str:
    return f"GF({'3*2^189+1' if p == TWO_ADIC else name_of(p)}, {m})"


def _polynomial_roots(seed: int, rng: Random) -> Iterator[Case]:
    for draw, shapes in ((split_polynomial, _SPLIT), (random_polynomial, _RANDOM)):
        for p, m, d in shapes:
            k = random_field(p, m, seed)
            f = draw(k, d, rng)
            label = f"{draw.__name__.split('_')[0]}, degree {d}, {_name(p, m)}"
            yield label, partial(roots, f, k, multiplicities=True), f.roots
    for p, m, n, d in [(P20, 1, 2, 400), (P20, 2, 12, 100), (101, 3, 180, 12)]:
        k, K = random_field(p, m, seed), random_field(p, n, seed, "b")
        phi, f = FiniteFieldEmbedding(k, K), random_polynomial(k, d, rng)
        label = f"degree {d}, {_name(p, m)} into degree {n}"
        yield label, partial(roots, f, K, phi), f.change_ring(phi).roots


def _radicals(seed: int, rng: Random) -> Iterator[Case]:
    for p, m, n in _RADICALS:
        # PARI's search for a first modulus would take longer than all the rest.
        trinomial = [int(i in (0, 881, m)) for i in range(m + 1)] if p == 2 else None
        k = field(p, trinomial, "a") if trinomial else random_field(p, m, seed)
        x = random_element(k, rng) ** n
        label = f"n = {n if abs(n) < 1000 else f'{n.bit_length()} bits'}, {_name(p, m)}"
        yield label, partial(nth_root, x, n), x.sqrt if n == 2 else partial(x.nth_root, n)


def _splitting_fields(seed: int, rng: Random) -> Iterator[Case]:
    for p, m, d in [(401, 13, 6), (2, 20, 8), (P61, 1, 14), (P255, 2, 7)]:
        f = random_polynomial(random_field(p, m, seed), d, rng)
        ours = partial(splitting_field, f, "w")
        yield f"degree {d}, {_name(p, m)}", ours, partial(f.splitting_field, "w", map=True)


def _division_fields(seed: int, rng: Random) -> Iterator[Case]:
    def case(label: str, E: Any, n: int) -> Case:
        return label, partial(division_field, E, n, "w"), lambda: E.division_field(n, "w", map=True)

    for p, m, n in _CURVES:
        yield case(f"n = {n}, {_name(p, m)}", random_curve(random_field(p, m, seed), rng), n)
    supersingular = EllipticCurve(field(P127, [1, 0, 1], "i"), [0, 6, 0, 1, 0])
    for n in (7, 16):
        yield case(f"n = {n}, supersingular, {_name(P127, 2)}", supersingular, n)


def _warm_up() -> None:
    """Loads the code, on fields that no case uses."""
    k = field(43, [1, 0, 1], "u")
    f = k["y"]([k.gen(), 1, 0, 1])
    splitting_field(f, "v"), f.splitting_field("v"), division_field(EllipticCurve(k, [1, 1]), 5)


def _compare(title: str, cases: Iterator[Case], slow: float, options: Namespace) -> None:
    """Against a target that holds wherever Sage takes `slow` seconds."""
    print(f"\n{title}")
    table, ratios = Table(task=48, ours=9, Sage=9, ratio=6), []
    for label, ours, theirs in cases:
        own = time_fresh([ours], 60, _warm_up)
        if options.no_peers:
            table.row(label, own)
            continue
        limit = 1 if options.quick else min(8, max(2, 12 * (own.seconds or 0)))
        peer = time_fresh([theirs], limit, _warm_up)
        table.row(label, own, peer, ratio(peer, own))
        if own.seconds and peer.seconds and peer.seconds >= slow:
            ratios.append(peer.seconds / own.seconds)
    summary(f"{title}, where Sage takes {slow} s", ratios)


def _tiny(options: Namespace, rng: Random) -> None:
    print("\nSmall polynomials: the milliseconds that roots takes beyond Sage's f.roots()")
    shapes = [(draw, d) for draw in (split_polynomial, random_polynomial) for d in (2, 5, 20, 80)]
    widths = {f"{draw.__name__.split('_')[0]}_{d}": 9 for draw, d in shapes}
    table, worst = Table(field=16, **widths), []
    for p, m in _TINY:
        k, delays = random_field(p, m, options.seed), []
        for draw, d in shapes:
            f = draw(k, d, rng)
            delays.append(1e3 * (time_warm(partial(roots, f, k), 0.02) - time_warm(f.roots, 0.02)))
        table.row(_name(p, m), *(f"{delay:+.2f}" for delay in delays))
        worst += delays
    print(f"at most {max(worst):+.2f} ms")


def main(options: Namespace) -> None:
    """Roots, n-th roots, splitting fields and division fields, beside Sage."""
    configure(threads=1)
    for title, cases, slow in [
        ("roots", _polynomial_roots, 0.3),
        ("nth_root", _radicals, 0.3),
        ("splitting_field", _splitting_fields, 0.3),
        ("division_field", _division_fields, 1),
    ]:
        _compare(title, cases(options.seed, Random(options.seed)), slow, options)
    if not options.no_peers:
        _tiny(options, Random(options.seed))
