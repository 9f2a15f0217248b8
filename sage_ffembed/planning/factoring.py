"""What factoring and root finding over GF(p^m) cost, here and in Sage, in seconds on one thread.

A polynomial of degree d is taken to be random for factoring. For roots it is taken to split, which
is the case least in our favour.
"""

from __future__ import annotations

from math import log2

from .factoring_constants import MODELS


def kind_of_field(p: int, m: int) -> str:
    """Sage has a library, and the kernel a method, for each of these."""
    size = "binary" if p == 2 else "multiword" if p >> 63 else "word"
    return f"{size} {'prime' if m == 1 else 'extension'}"


def modelled_seconds(constants: tuple[float, ...], p: int, m: int, d: int) -> float:
    """The constants are microseconds for the call, for Sage's proof that p is prime, for each
    coefficient and for the main work; then the exponents of that work."""
    call, proof, coefficient, scale, in_d, in_m, in_bits = constants
    work = scale * d**in_d * m**in_m * log2(p) ** in_bits
    return float(1e-6 * (call + proof * (log2(p) / 128) ** 4 + coefficient * d + work))


def roots_seconds(p: int, m: int, d: int) -> float:
    return modelled_seconds(MODELS["roots"][kind_of_field(p, m)], p, m, d)


def factor_seconds(p: int, m: int, d: int) -> float:
    return modelled_seconds(MODELS["factor"][kind_of_field(p, m)], p, m, d)


def sage_roots_seconds(p: int, m: int, d: int) -> float:
    return modelled_seconds(MODELS["Sage's roots"][kind_of_field(p, m)], p, m, d)


def sage_factor_seconds(p: int, m: int, d: int) -> float:
    return modelled_seconds(MODELS["Sage's factor"][kind_of_field(p, m)], p, m, d)
