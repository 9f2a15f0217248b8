"""Seeded fields, elements and polynomials."""

from random import Random
from typing import Any

from sage.misc.misc_c import prod

from sage_ffembed.arithmetic import ring_of
from sage_ffembed.galois import composita
from sage_ffembed.presentations.building import new_field, prime_field


def random_field(p: int, m: int, rng: Random) -> Any:
    ring = ring_of(p)
    modulus = ring.integers(composita.random_field(ring, m, rng).modulus)
    return new_field(prime_field(p), modulus, "a").parent


def random_element(k: Any, rng: Random) -> Any:
    residues = [rng.randrange(k.characteristic()) for _ in range(k.degree())]
    return k(residues if k.degree() > 1 else residues[0])


def random_polynomial(k: Any, degree: int, rng: Random) -> Any:
    return k["y"]([random_element(k, rng) for _ in range(degree)] + [1])


def split_polynomial(k: Any, degree: int, rng: Random) -> Any:
    return prod([random_polynomial(k, 1, rng) for _ in range(degree)])
