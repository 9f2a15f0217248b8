"""The rest of a user's job: building fields, mapping lists, and expanding matrices."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial
from typing import Any

from sage.matrix.constructor import matrix
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer

from sage_ffembed import FiniteFieldEmbedding, finite_field

from .measuring import Table, Timing, in_turns, ratio, summary, time_fresh
from .shapes import P20, P61, P255, field_pair, modulus, name_of

_GIVEN = [(P20, 1019), (P20, 2003), (2, 4423), (3, 2000), (P61, 509), (P255, 53), (P255, 120)]
_RANDOM = [(101, 300), (P20, 1019), (2, 1279), (2, 4423), (3, 500), (P61, 101), (P255, 24)]
_DEFAULT = [
    (2, 127), (2, 571), (2, 729), (2, 1155), (2, 4423), (3, 107), (3, 1000), (3, 2027), (101, 6),
    (101, 360), (P20, 509), (P20, 1155), (P61, 257), (P255, 12), (P255, 131),
    (2, 20011), (3, 20011),
]  # fmt: skip
_LISTS = [
    (2, 12, 24), (2, 128, 256), (2, 233, 932), (101, 4, 100), (101, 12, 12), (P20, 30, 60),
    (65537, 257, 257), (P61, 40, 40), (P255, 2, 12), (P255, 12, 48),
]  # fmt: skip
_EXPANSIONS = [
    (2, 1, 12), (2, 2, 12), (2, 6, 12), (2, 1, 128), (2, 8, 128), (2, 32, 128), (3, 1, 8),
    (3, 2, 8), (251, 1, 2), (101, 3, 12), (P61, 1, 6), (P255, 1, 6), (P255, 2, 6),
]  # fmt: skip


def _warm_up(p: int) -> None:
    """Sage's imports and its proof of p belong to no contender."""
    k, K = (finite_field(p, n, "warm", "random") for n in (17, 34))
    FiniteFieldEmbedding(k, K).basis().expand(matrix(K, 9, 9, K.gen()))
    finite_field(p, 2, "warm", GF(Integer(p) ** 2, "warm", modulus="random").modulus())


def _race(p: int, limit: float, *contenders: list[Callable[[], Any]]) -> list[Timing]:
    return in_turns(*(partial(time_fresh, c, limit, partial(_warm_up, p)) for c in contenders))


def _against_gf(title: str, shapes: list[tuple[int, int]], moduli: Any, limit: float) -> None:
    print(title)
    table, ratios = Table(p=9, n=5, ours=10, Sage=10, ratio=6), []
    for p, n in shapes:
        given = list(enumerate(moduli(p, n)))
        ours, peer = _race(
            p,
            limit,
            [partial(finite_field, p, n, f"a{i}", f) for i, f in given],
            [partial(GF, (p, n), f"a{i}", modulus=f) for i, f in given],
        )
        table.row(name_of(p), n, ours, peer, ratio(peer, ours))
        if peer.seconds and ours.seconds and peer.seconds >= 0.3:
            ratios.append(peer.seconds / ours.seconds)
    summary("where Sage takes 0.3 s", ratios)


def _default_moduli(options: Namespace) -> None:
    print("The default modulus, beside two isomorphisms of its degree plus 2 ms")
    table = Table(p=9, n=5, ours=10, bound=10, share=6)
    for p, n in _DEFAULT[: 9 if options.quick else None]:
        pairs = [field_pair((p, n, n), (options.seed, i)) for i in range(3 if n < 1000 else 1)]
        ours, isomorphism = _race(
            p,
            120,
            [partial(finite_field, p, n, f"a{i}") for i in range(3)],
            [partial(FiniteFieldEmbedding, *pair) for pair in pairs],
        )
        bound = Timing(2 * (isomorphism.seconds or 0) + 0.002)
        table.row(name_of(p), n, ours, bound, ratio(ours, bound))


def _elements(k: Any, count: int) -> list[Any]:
    """Sage's random elements are slow to draw."""
    some = [k.random_element() for _ in range(int(count**0.5) + 1)]
    return [x * y for x in some for y in some][:count]


def _lists(options: Namespace) -> None:
    print("map_all on 10,000 elements, beside a loop of calls")
    table = Table(p=9, m=4, n=4, ours=10, loop=10, ratio=6)
    for shape in _LISTS[: 5 if options.quick else None]:
        phi = FiniteFieldEmbedding(*field_pair(shape, options.seed))
        xs = _elements(phi.domain(), 10000)
        loop = partial(lambda phi, xs: [phi(x) for x in xs], phi, xs)
        ours, peer = _race(shape[0], 60, [partial(phi.map_all, xs)], [loop])
        table.row(name_of(shape[0]), *shape[1:], ours, peer, ratio(peer, ours))


def _expansions(options: Namespace) -> None:
    print("expand on a 100 x 1000 matrix, beside a loop of Sage's _vector_ on its entries")
    table = Table(p=9, m=4, n=4, ours=10, Sage=10, ratio=6)
    for shape in _EXPANSIONS[: 3 if options.quick else None]:
        phi = FiniteFieldEmbedding(*field_pair(shape, options.seed))
        entries = _elements(phi.codomain(), 100000)
        expand = partial(lambda phi, M: phi.basis().expand(M), phi, matrix(100, 1000, entries))
        loop = partial(lambda entries: [x._vector_() for x in entries], entries)
        ours, peer = _race(shape[0], 20, [expand], [loop])
        table.row(name_of(shape[0]), *shape[1:], ours, peer, ratio(peer, ours))


def _whole_job(limit: float) -> None:
    print("Two fields with random moduli, and an embedding")
    table = Table(p=9, m=4, n=4, ours=10, Sage=10, ratio=6)

    def ours(p: int, m: int, n: int) -> Any:
        return FiniteFieldEmbedding(*(finite_field(p, d, "w", "random") for d in (m, n)))

    def sage(p: int, m: int, n: int) -> Any:
        k, K = (GF((p, d), "w", modulus="random") for d in (m, n))
        return k.Hom(K).an_element()

    for shape in [
        (101, 100, 300),
        (P20, 107, 107),
        (P20, 1019, 1019),
        (2, 1279, 1279),
        (P255, 53, 53),
    ]:
        own, peer = _race(shape[0], limit, [partial(ours, *shape)] * 3, [partial(sage, *shape)])
        table.row(name_of(shape[0]), *shape[1:], own, peer, ratio(peer, own))


def main(options: Namespace) -> None:
    """Building fields with each modulus, map_all and expand, beside Sage's own ways."""
    set_random_seed(options.seed)
    limit, count = (2, 3) if options.quick else (10, None)
    _whole_job(limit / 2)
    _against_gf(
        "A given modulus",
        _GIVEN[:count],
        lambda p, n: [GF(p)["x"](modulus(p, n, (options.seed, i))) for i in range(2)],
        limit,
    )
    _against_gf("A random modulus", _RANDOM[:count], lambda *_: ["random"] * 5, limit)
    _default_moduli(options)
    _lists(options)
    _expansions(options)
