"""The whole constructor, beside PARI's `ffembed` and Sage's own morphism."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from sage.categories.homset import Hom
from sage.libs.pari import pari
from sage.rings.finite_rings.hom_finite_field import FiniteFieldHomomorphism_generic

from sage_ffembed import FiniteFieldEmbedding, configure, plan
from sage_ffembed.basics.resources import format_size
from sage_ffembed.evaluation.evaluator import Evaluator
from sage_ffembed.kernel import fft, rns
from sage_ffembed.presentations import present

from . import plots
from .checkouts import checkout
from .measuring import Table, Timing, in_turns, median_round, ratio, summary, time_fresh, time_warm
from .shapes import Shape, chosen, field_pair, fresh_pairs, multiword_shapes, name_of, random_shapes


class Row(NamedTuple):
    family: str
    shape: Shape
    ours: Timing
    pari: Timing
    sage: Timing
    proof: float  # seconds


class Limits(NamedTuple):
    """The seconds after which each peer is stopped. With 0, Sage does not run."""

    pari: float
    sage: float


def pari_generator(k: Any) -> Any:
    """Return the generator of PARI's own field with the modulus of k."""
    return pari.ffgen(
        pari([int(c) for c in k.modulus()]).Polrev() * pari.Mod(1, k.characteristic())
    )


def sage_embedding(k: Any, K: Any) -> Any:
    return FiniteFieldHomomorphism_generic(Hom(k, K))


def warm_up(embed: Callable[[Any, Any], Any]) -> Callable[[], None]:
    """Run the code once on small fields of other shapes, as any earlier call would."""
    shapes = [(5, 2, 4), (2, 3, 21), (103, 4, 8), (103, 10, 20), (2**61 - 31, 3, 6)]
    pairs = [field_pair(shape, "warm-up") for shape in shapes]
    return lambda: [embed(*pair) for pair in pairs] and None


def _both_paths(k: Any, K: Any) -> None:
    FiniteFieldEmbedding(k, K)
    FiniteFieldEmbedding(k, K, "allombert")


def _cold_embedding(k: Any, K: Any, **options: Any) -> None:
    fft.forget()
    rns.forget()
    FiniteFieldEmbedding(k, K, **options)


def time_ours(pairs: list[tuple[Any, Any]], limit: float = 600, **options: Any) -> Timing:
    """Return the median time of the constructor on these pairs, with no cache carried over."""
    calls = [partial(_cold_embedding, *pair, **options) for pair in pairs]
    return time_fresh(calls, limit, warm_up(_both_paths))


def _time_proof(k: Any, K: Any) -> float:
    """The check that an image is a root of the modulus. No search can take less."""
    source, target = present(k).quotient, present(K).quotient
    image = target.random(Random(0))
    return time_warm(lambda: Evaluator(source, target, image).is_embedding(), 0.05)


def _measure(family: str, shape: Shape, options: Namespace, limits: Limits) -> Row:
    pairs, absent = fresh_pairs(shape, options.seed), Timing(None)
    proof = _time_proof(*pairs[0])
    if options.no_peers:
        return Row(family, shape, time_ours(pairs), absent, absent, proof)
    by_pari = [partial(pari.ffembed, *map(pari_generator, pair)) for pair in pairs]
    by_sage = [partial(sage_embedding, *pair) for pair in pairs]
    pari_warm_up = warm_up(lambda k, K: pari.ffembed(*map(pari_generator, (k, K))))
    ours, peer = in_turns(
        partial(time_ours, pairs),
        partial(time_fresh, by_pari, 5 if options.quick else limits.pari, pari_warm_up),
    )
    if not limits.sage:
        return Row(family, shape, ours, peer, absent, proof)
    sage = time_fresh(by_sage, 1 if options.quick else limits.sage, warm_up(sage_embedding))
    return Row(family, shape, ours, peer, sage, proof)


def main(options: Namespace) -> None:
    """The constructor on fresh fields, beside PARI and Sage."""
    if options.against:
        return _compare_checkouts(chosen(options), options)
    rows = _compare(chosen(options), options, Limits(90, 5))
    if options.plots and any(row.pari.seconds is not None for row in rows):
        plots.against_peers(rows, options.plots)


def random(options: Namespace) -> None:
    """The constructor beside PARI, on shapes that are drawn from the seed."""
    shapes = [("random", shape) for shape in random_shapes(options.seed)]
    if options.against:
        return _compare_checkouts(shapes, options)
    _compare(shapes[:: 4 if options.quick else 1], options, Limits(30, 0))


def multiword(options: Namespace) -> None:
    """As `random`, for p of 65 to 1024 bits and degrees 12 to 1000."""
    shapes = [("multiword", shape) for shape in multiword_shapes(options.seed)]
    shapes = shapes[: 8 if options.quick else None]
    if options.against:
        return _compare_checkouts(shapes, options)
    rows = _compare(shapes, options, Limits(3, 0))
    slow = [row for row in rows if not row.pari.timed_out and (row.pari.seconds or 0) >= 0.02]
    summary("  where it takes 20 ms to 3 s", (r.pari.seconds / r.ours.seconds for r in slow))


def _compare_checkouts(shapes: list[tuple[str, Shape]], options: Namespace) -> None:
    table, gains = Table(p=9, m=4, n=4, this=9, other=9, ratio=6), []
    with checkout(Path(__file__).parent.parent) as this, checkout(options.against) as other:
        for _, shape in shapes:
            ours, theirs = median_round(*(partial(at, shape, options.seed) for at in (this, other)))
            gains.append(theirs.seconds / ours.seconds)
            table.row(name_of(shape[0]), *shape[1:], ours, theirs, ratio(theirs, ours))
    summary("the other checkout over this one", gains)


def _compare(shapes: list[tuple[str, Shape]], options: Namespace, limits: Limits) -> list[Row]:
    table = Table(
        family=14, p=9, m=4, n=4, ours=9, over_proof=10, PARI=9, ratio=6, Sage=9, ratio_=6,
        peak_memory=11, plan=0,
    )  # fmt: skip
    rows = []
    for family, shape in shapes:
        rows.append(row := _measure(family, shape, options, limits))
        peers = [row.pari, ratio(row.pari, row.ours), row.sage, ratio(row.sage, row.ours)]
        peers[2:] = peers[2:] if limits.sage else ["", ""]
        methods = dict.fromkeys(
            step.parameters.get("variant", step.algorithm) for step in plan(*shape)
        )
        table.row(
            family, name_of(shape[0]), *shape[1:], row.ours,
            f"{(row.ours.seconds or 0) / row.proof:.0f}",
            *([""] * 4 if options.no_peers else peers),
            format_size(row.ours.peak_memory), ", ".join(methods),
        )  # fmt: skip
    if any(row.ours.seconds is None for row in rows):
        raise SystemExit("the package failed on a shape")
    summary("ours over its proof", (row.ours.seconds / row.proof for row in rows))
    compared = [row for row in rows if row.pari.seconds is not None]
    large = [row for row in compared if row.pari.seconds >= 0.1]
    small = [row for row in compared if row.pari.seconds < 0.1]
    summary(
        "PARI over ours, where PARI takes 0.1 s or more",
        (r.pari.seconds / r.ours.seconds for r in large),
    )
    summary(
        "  of those, odd p < 2^64",
        (r.pari.seconds / r.ours.seconds for r in large if 2 < r.shape[0] < 2**64),
    )
    summary(
        "Sage over ours, on the rest",
        (r.sage.seconds / r.ours.seconds for r in small if r.sage.seconds),
    )
    if small:
        excess = max(r.ours.seconds - r.pari.seconds for r in small)
        print(f"  most time over PARI's there: {excess * 1000:.2f} ms")
    return rows


def _with_threads(count: int, pairs: list[tuple[Any, Any]]) -> Timing:
    before = configure(threads=count)
    timing = time_ours(pairs)
    configure(**before)
    return timing


def threads(options: Namespace) -> None:
    """The gain from the second core."""
    table, gains = Table(p=9, m=4, n=4, one_thread=10, two_threads=11, gain=4), []
    for _, shape in chosen(options):
        if plan(*shape).seconds > 0.05:
            pairs = fresh_pairs(shape, options.seed)
            one, two = in_turns(*(partial(_with_threads, count, pairs) for count in (1, 2)))
            gains.append(one.seconds / two.seconds)
            table.row(name_of(shape[0]), *shape[1:], one, two, ratio(one, two))
    summary("one thread over two", gains)
