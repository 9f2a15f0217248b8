"""The constructor for cryptographic primes, beside PARI's `ffembed`."""

from argparse import Namespace
from functools import partial
from itertools import count
from random import Random
from typing import Any

import numpy as np
from sage.libs.pari import pari
from sage.structure.proof.proof import WithProof

from sage_ffembed.arithmetic import is_compiled, ring_of

from .embedding import pari_generator, time_ours, warm_up
from .measuring import Table, Timing, in_turns, ratio, summary, time_fresh, time_warm
from .shapes import P381, Shape, field_pair

_U, _Z = 4965661367192848881, 0x8508C00000000001
BN254 = 36 * _U**4 + 36 * _U**3 + 24 * _U**2 + 6 * _U + 1
P377 = (_Z - 1) ** 2 * (_Z**4 - _Z**2 + 1) // 3 + _Z

PAIRING = {"BN254": BN254, "BLS12-377": P377, "BLS12-381": P381}
#: Without IFMA, the last one lies beyond the kernel's limit.
LARGE = {
    "2^1024-105": (2**1024 - 105, [(2, 2), (2, 4), (3, 6), (12, 24)]),
    "2^1279-1": (2**1279 - 1, [(2, 2), (2, 4), (3, 6), (6, 12)]),
    "2^2048-1557": (2**2048 - 1557, [(2, 2), (2, 4), (3, 6)]),
    "2^4096-2549": (2**4096 - 2549, [(2, 2), (2, 4), (3, 6)]),
    "2^6144-5157": (2**6144 - 5157, [(2, 4)]),
    "2^8192-2439": (2**8192 - 2439, [(2, 4)]),
}
#: Primes of one size, whose p - 1 have 2, 2^3 and a large power of 2.
TWO_ADIC = [
    (2**376 + 115, 2**376 + 1513, P377),
    (2**2209 + 10947, 2**2209 + 6617, 3 * 2**2208 + 1),
]


def _pairs(shape: Shape, seed: int) -> list[tuple[Any, Any]]:
    with WithProof("arithmetic", False):
        return [field_pair(shape, (seed, i)) for i in range(1 if shape[0] >> 512 else 7)]


def _compare(table: Table, name: str, shape: Shape, options: Namespace) -> tuple[Timing, Timing]:
    pairs = _pairs(shape, options.seed)
    if options.no_peers:
        ours, peer = time_ours(pairs), Timing(None)
    else:
        by_pari = [partial(pari.ffembed, *map(pari_generator, pair)) for pair in pairs]
        pari_warm_up = warm_up(lambda k, K: pari.ffembed(*map(pari_generator, (k, K))))
        measurements = partial(time_ours, pairs), partial(time_fresh, by_pari, 10, pari_warm_up)
        ours, peer = (
            (run() for run in measurements) if shape[0] >> 2048 else in_turns(*measurements)
        )
    if ours.seconds is None:
        raise SystemExit(f"the package failed on {name} with degrees {shape[1:]}")
    peers = ("", "") if options.no_peers else (peer, ratio(peer, ours))
    table.row(name, *shape[1:], ours, *peers, "kernel" if is_compiled(shape[0]) else "GMP")
    return ours, peer


def _across_the_limit(options: Namespace) -> None:
    """A search at that size takes minutes, nearly all in X^p. That needs only an odd modulus."""
    bits = next(bits for bits in count(64, 64) if not is_compiled(1 << bits))
    print(f"\nOne squaring of X^p, at the kernel's limit of {bits} bits and beyond")
    table, rng = Table(n=3, kernel=9, GMP=9, step=0), Random(options.seed)
    for n in (2, 4) if options.quick else (2, 3, 4, 6, 12, 24):
        timings = []
        for size in (bits, bits + 1):
            ring = ring_of(1 << size - 1 | rng.getrandbits(size - 1) | 1)
            field = ring.quotient(np.concatenate([ring.random(rng, n), ring.array([1])]))
            # The difference leaves out the first squarings, whose coefficients are short.
            short, long = (time_warm(partial(field.power_of_x, 4**e // 3)) for e in (6, 16))
            timings.append(Timing((long - short) / 20))
        table.row(n, *timings, ratio(*timings[::-1]))


def main(options: Namespace) -> None:
    """Pairing primes, primes of up to 8192 bits, the kernel's limit, and powers of 2 in p - 1."""
    table, ratios = Table(p=12, m=3, n=3, ours=9, PARI=9, ratio=6, arithmetic=0), []
    for name, p in PAIRING.items():
        for degrees in [(2, 12), (12, 12), (12, 48)]:
            _compare(table, name, (p, *degrees), options)
    for name, (p, shapes) in list(LARGE.items())[: 2 if options.quick else None]:
        for degrees in shapes:
            ours, peer = _compare(table, name, (p, *degrees), options)
            if ours.seconds and (peer.seconds or 0) >= 0.01 and is_compiled(p):
                ratios.append(peer.seconds / ours.seconds)
    summary("PARI over ours, from 1024 bits to the kernel's limit, where it takes 10 ms", ratios)

    _across_the_limit(options)

    print("\nOurs, by the power of 2 in p - 1")
    table = Table(bits=5, m=3, n=3, **{"2^1": 9, "2^3": 9}, large=9, its_power=0)
    for primes in TWO_ADIC[: 1 if options.quick else None]:
        last = primes[-1] - 1
        for degrees in [(2, 2), (2, 4), (4, 4)] if last >> 512 else [(2, 12), (12, 12), (8, 8)]:
            runs = (partial(time_ours, _pairs((p, *degrees), options.seed)) for p in primes)
            power = f"2^{(last & -last).bit_length() - 1}"
            table.row(last.bit_length(), *degrees, *in_turns(*runs), power)
