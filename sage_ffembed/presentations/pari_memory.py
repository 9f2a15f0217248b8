"""Many elements of a PARI field at once, through the words that PARI keeps them in.

Any other way makes a Python integer of each coefficient, which costs several times the embedding.
Every access goes through a view of one block that PARI has sized. Each layout is first checked
against Sage's own conversion, and if a check fails the caller uses that instead.
"""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

from .._startup import pari
from ..arithmetic import Array, Ring
from ..basics.pari_bridge import closure, pari_generator

_WORD = 8
# For an odd p of one word, an element holds a word for its variable and then its coefficients.
_CONCATENATED = "(v, n) -> concat([Vecsmall(component(x, 1), n + 1) | x <- v])"
_DIGITS = "(v, n, bits) -> fromdigits(concat([Vec(x.pol, -n) | x <- v]), 2^bits)"


def _word_at(address: int) -> int:
    return ctypes.c_size_t.from_address(address).value


@cache
def _pointer_offset() -> int | None:
    """Where a `Gen` keeps its address: two that follow each other on the stack differ by a size."""
    make = closure("n -> vectorsmall(n)")
    for _ in range(2):  # cypari2 may move the stack to the heap in between
        first, second = make(10), make(20)
        for offset in range(2 * _WORD, type(first).__basicsize__, _WORD):
            if _word_at(id(first) + offset) - _word_at(id(second) + offset) == 21 * _WORD:
                return offset
    return None


def _block(gen: Any) -> tuple[int, Array]:
    """The address and the words of an object in one piece, valid until it moves or is freed."""
    size = int(gen.sizeword())
    address = _word_at(id(gen) + (_pointer_offset() or 0))
    return address, np.ctypeslib.as_array((ctypes.c_uint64 * size).from_address(address))


def _read_words(elements: Sequence[Any], degree: int) -> Array:
    words = closure(_CONCATENATED)(pari(list(elements)), degree)
    return _block(words)[1][1:].reshape(len(elements), degree + 1)[:, 1:].copy()


@cache
def _reads_words() -> bool:
    x = pari_generator(7, [2, 0, 0, 1])
    return (
        _pointer_offset() is not None
        and closure("x -> type(component(x, 1))")(x).sage() == "t_VECSMALL"
        and _read_words([3 * x + 5, x - x], 3).tolist() == [[5, 3, 0], [0, 0, 0]]
    )


def read_vectors(ring: Ring, elements: Sequence[Any], degree: int) -> Array:
    """The coefficients of PARI field elements, one row each, for a compiled ring."""
    if 2 < ring.p < 1 << 64 and _reads_words():
        return _read_words(elements, degree)
    width = max(_WORD, ring.dtype.itemsize)
    digits = closure(_DIGITS)(pari(list(elements)), degree, 8 * width)
    encoded = int(digits).to_bytes(width * len(elements) * degree, "little")
    rows = np.frombuffer(encoded, "<u8" if width == _WORD else ring.dtype)
    return np.array(rows.reshape(-1, degree)[::-1], ring.dtype, order="C")


class Stamp:
    """A private element whose coefficients are overwritten, and which Sage then copies."""

    def __init__(self, ring: Ring, degree: int, one_by_one: Callable[[Array], Any]) -> None:
        self._degree, self._limbs, self._one_by_one = (
            degree,
            ring.dtype.itemsize // _WORD,
            one_by_one,
        )
        full = np.repeat(ring.array([ring.p - 1]), degree)
        model = one_by_one(full)
        self._field, self._holder = model.parent(), closure("x -> [x + 0]")(model.__pari__())
        self._element = self._holder[0]  # which moves the holder to the heap, for good
        self._address, self._words = _block(self._holder)
        polynomial = self._follow(self._follow(1) + 2)
        if self._limbs == 1:
            self._places: Any = slice(polynomial, polynomial + degree + 2)
            self._header = self._words[polynomial : polynomial + 2].copy()
            found = self._words[self._places][2:]
        else:
            integers = [self._follow(polynomial + 2 + i) + 2 for i in range(degree)]
            self._places = (np.array(integers)[:, None] + np.arange(self._limbs)).reshape(-1)
            found = self._words[self._places]
        if found.tobytes() != full.tobytes():
            raise IndexError("PARI lays its elements out in another way")

    def _follow(self, place: int) -> int:
        """The place in the block that the word at this place points to."""
        target = (int(self._words[place]) - self._address) // _WORD
        if not 0 <= target < len(self._words):
            raise IndexError("a pointer leaves the block")
        return target

    def _fillings(self, vectors: Array) -> tuple[Array, Array]:
        """The words for each row, and the indices of the rows that would not be normalised."""
        if self._limbs > 1:
            words = np.ascontiguousarray(vectors).view(np.uint64)
            return words, np.flatnonzero(~words[:, self._limbs - 1 :: self._limbs].all(axis=1))
        words = np.empty((len(vectors), self._degree + 2), np.uint64)
        words[:, :2], words[:, 2:] = self._header, vectors
        short = np.flatnonzero(vectors[:, -1] == 0)
        # The length ends the first word. The word of the variable marks the end of the zeros.
        words[short, 1] = 1
        words[short, 0] -= (words[short, :0:-1] != 0).argmax(axis=1).astype(np.uint64)
        words[short, 1] = self._header[1]
        return words, short[:0]

    def elements(self, vectors: Array) -> list[Any]:
        K, copy, element = self._field, self._field.element_class, self._element
        (fillings, unfit), words, places = self._fillings(vectors), self._words, self._places
        if len(unfit):
            fillings = np.delete(fillings, unfit, axis=0)
        found = [copy(K, element) for words[places] in fillings]
        if not len(unfit):
            return found
        stamped, others = iter(found), set(unfit.tolist())
        return [
            self._one_by_one(v) if i in others else next(stamped) for i, v in enumerate(vectors)
        ]


def stamp_for(ring: Ring, degree: int, one_by_one: Callable[[Array], Any]) -> Stamp | None:
    """None where the words are not as expected."""
    if ring.p == 2 or ring.dtype.hasobject or _pointer_offset() is None:
        return None
    try:
        stamp = Stamp(ring, degree, one_by_one)
    except IndexError:
        return None
    samples = np.repeat(ring.array([ring.p - 2, ring.p // 2, 0]), degree).reshape(3, degree)
    samples[1, -1:] = ring.array([0])
    return stamp if stamp.elements(samples) == list(map(one_by_one, samples)) else None
