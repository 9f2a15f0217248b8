"""Calls into PARI."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np
from cypari2.handle_error import PariError
from sage.misc.randstate import seed

from .._compat import pari
from .interface import Array, Ring


def in_main_thread() -> bool:
    """Sage sets PARI up for the main thread only; from any other, a call crashes."""
    return threading.get_ident() == threading.main_thread().ident


def require_pari(what: str) -> None:
    if not in_main_thread():
        raise RuntimeError(
            f"{what} needs PARI, which Sage can run in the main thread only: "
            "use processes instead of threads"
        )


@cache
def closure(code: str) -> Any:
    return pari(code)


@contextmanager
def fixed_random_state() -> Iterator[None]:
    """Make Sage's and PARI's random choices reproducible inside, and unseen outside."""
    state = pari.getrand()
    try:
        with seed(0):
            pari.setrand(1)
            yield
    finally:
        pari.setrand(state)


def pari_generator(p: int, modulus: list[int]) -> Any:
    return closure("(p, f) -> ffgen(Polrev(f) * Mod(1, p))")(p, modulus)


def pari_coefficients(element: Any, p: int, member: str = "pol") -> list[int]:
    """The coefficients of a PARI field element, or with member="mod" of its modulus."""
    if p >> 63:
        return [int(c) for c in closure(f"x -> Vecrev(x.{member})")(element)]
    return closure(f"x -> Vecsmall(Vecrev(x.{member}))")(element).python_list_small()


def pari_vectors(ring: Ring, elements: Sequence[Any], degree: int) -> Array:
    """The coefficients of many PARI field elements, one row each, for a compiled ring.

    They cross as the digits of one integer, since each crossing costs more than a coefficient.
    """
    width, count = max(8, ring.dtype.itemsize), len(elements)
    by_words = 2 < ring.p < 1 << 63 and _reads_words()
    digits = closure(_WORDS if by_words else _DIGITS)(pari(list(elements)), degree, 8 * width)
    encoded = int(digits).to_bytes(width * count * (degree + by_words), "little")
    rows = np.frombuffer(encoded, "<u8" if width == 8 else ring.dtype).reshape(count, -1)
    return np.array(rows[::-1, -2::-1] if by_words else rows[::-1], ring.dtype, order="C")


_DIGITS = "(v, n, bits) -> fromdigits(concat([Vec(x.pol, -n) | x <- v]), 2^bits)"
# Twice as fast. An element with a word-size p holds a header word, and then its coefficients.
_WORDS = "(v, n, bits) -> fromdigits(concat([Vecsmall(component(x, 1), n + 1) | x <- v]), 2^bits)"


@cache
def _reads_words() -> bool:
    """Whether this PARI lays out its elements, and takes digits, as `_WORDS` expects."""
    x = pari_generator(7, [2, 0, 0, 1])
    try:
        digits = int(closure(_WORDS)([3 * x + 5], 3, 64))
    except PariError:
        return False
    return digits % (1 << 192) == (5 << 128) + (3 << 64)
