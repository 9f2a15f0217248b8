"""Resultants in which one polynomial is short."""

from __future__ import annotations

from ..arithmetic import Array, Quotient


def without_top_zeros(f: list[int]) -> list[int]:
    while f and not f[-1]:
        f = f[:-1]
    return f


def resultant(f: list[int], g: list[int], p: int) -> int:
    """The product of the values of g at the roots of the monic f, by Euclid's algorithm."""
    norm = 1
    while len(f) > 1:
        if not (g := without_top_zeros(g)):
            return 0
        m, n, inverse = len(f) - 1, len(g) - 1, pow(g[-1], -1, p)
        norm = norm * (-1) ** (m * n) * pow(g[-1], m, p) % p
        f, g = [c * inverse % p for c in g], f
        while len(g) > n:
            top, start = g[-1], len(g) - 1 - n
            g = g[:start] + [(a - top * b) % p for a, b in zip(g[start:-1], f)]
    return norm


def norm_of_short(field: Quotient, a: Array) -> int:
    """The norm to F_p of an element of low degree, at the cost of one pass over the modulus."""
    ring, n, a = field.ring, field.dimension, field.ring.trim(a)
    norm = ring.residue_power(ring.entry(a, -1), n) if len(a) else 0
    if len(a) > 1:
        short = ring.quotient(ring.monic(a))
        rest = ring.integers(short.reduce(field.modulus))
        norm *= (-1) ** (n * short.dimension) * resultant(
            ring.integers(short.modulus), rest, ring.p
        )
    return norm % ring.p
