"""The fields that `GF` builds, each with the fastest conversions that its implementation allows."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import islice
from typing import Any

import numpy as np
from sage.modules.free_module_element import FreeModuleElement_generic_dense
from sage.rings.finite_rings.finite_field_pari_ffelt import FiniteField_pari_ffelt
from sage.rings.integer import Integer

from .._host import uninterrupted
from ..arithmetic import Array, Quotient
from ..basics.pari_bridge import gp_function, pari_coefficients, pari_generator, require_pari
from ..internals.elements import generator_in_pari, integer_reader, integer_writer, shows_pari
from ..internals.factory import is_slow_to_prove, plain_prime_field
from .base import Presentation

#: How an error names the fields that work in the main thread only.
PARI_FIELD = "a field of implementation 'pari_ffelt'"
#: This GP function writes the coefficients of many elements as the digits of one integer, which
#: passes from PARI to Python in one conversion.
_AS_DIGITS = "(v, n, bits) -> fromdigits(concat([Vec(x.pol, -n) | x <- v]), 2^bits)"
#: Converting this many coefficients takes a few milliseconds, during which an interrupt waits.
_COEFFICIENTS_AT_ONCE = 1 << 14


class FlatField(Presentation):
    """A field that Sage itself holds as F_p[X]/f, so that vectors and coordinates are the same."""

    @abstractmethod
    def _read_modulus(self) -> list[int]: ...

    @cached_property
    def _modulus(self) -> list[int]:
        """It is kept apart from `quotient`, which a tiny field that PARI embeds never needs."""
        return self._read_modulus()

    def modulus(self) -> list[int]:
        return list(self._modulus)

    @cached_property
    def quotient(self) -> Quotient:
        return self.ring.quotient(self.ring.array(self._modulus))

    @cached_property
    def _prime_field(self) -> Any:
        return plain_prime_field(self.parent if self.degree == 1 else self.parent.base_ring())

    def prime_field(self) -> Any:
        return self._prime_field


class PrimeField(FlatField):
    """A field of order p, from `GF` or `Zmod`. Its modulus is X, whichever one Sage has."""

    def __init__(self, parent: Any) -> None:
        super().__init__(parent, 1)

    def _read_modulus(self) -> list[int]:
        return [0, 1]

    def to_vector(self, x: Any) -> Array:
        return self.ring.array([int(x)])

    def from_vector(self, vector: Array) -> Any:
        return self.parent(self.ring.entry(vector, 0))

    def to_vectors(self, xs: Sequence[Any]) -> Array:
        return self.ring.array(list(map(int, xs))).reshape(-1, 1)

    def from_vectors(self, vectors: Array) -> list[Any]:
        if self.p < len(vectors):
            return _once_each(self.parent, vectors[:, 0].astype(np.intp))
        return list(map(self.parent, self.ring.integers(vectors[:, 0])))


class ExtensionField(FlatField):
    """A `GF` of degree above 1. It can also be passed to PARI, without building its quotient."""

    @abstractmethod
    def pari_generator(self) -> Any:
        """Return X as an element of a finite field of PARI's with the same modulus."""

    @abstractmethod
    def from_pari(self, element: Any, coefficients: list[int]) -> Any:
        """Return the element of `parent` for an element of the field of `pari_generator()`.

        The caller also gives its coefficients, and each subclass uses the form that is faster.
        """


class PariField(ExtensionField):
    """A `GF` of implementation "pari_ffelt".

    Its conversions raise a RuntimeError outside the main thread, where PARI would crash.
    """

    def __init__(self, parent: Any, degree: int) -> None:
        super().__init__(parent, degree)
        self.shows_pari = shows_pari(parent)

    def pari_generator(self) -> Any:
        require_pari(PARI_FIELD)
        return generator_in_pari(self.parent)

    def from_pari(self, element: Any, coefficients: list[int]) -> Any:
        return self.parent.element_class(self.parent, element)

    def constant(self, residue: Any) -> Any:
        require_pari(PARI_FIELD)
        return self.parent.element_class(self.parent, Integer(residue))

    def _read_modulus(self) -> list[int]:
        return pari_coefficients(self.pari_generator(), self.p, "mod")

    def to_vector(self, x: Any) -> Array:
        require_pari(PARI_FIELD)
        if self.shows_pari:
            coefficients = pari_coefficients(x.__pari__(), self.p)
        else:
            coefficients = list(map(int, self.without_proof(x.polynomial).list()))
        return self.ring.resize(self.ring.array(coefficients), self.degree)

    def to_vectors(self, xs: Sequence[Any]) -> Array:
        require_pari(PARI_FIELD)
        if not self.shows_pari or len(xs) < 3 or self.ring.dtype.hasobject:
            return super().to_vectors(xs)
        dtype, width = self.ring.dtype, max(8, self.ring.dtype.itemsize)
        digits = int(gp_function(_AS_DIGITS)([x.__pari__() for x in xs], self.degree, 8 * width))
        encoded = digits.to_bytes(width * len(xs) * self.degree, "little")
        rows = np.frombuffer(encoded, "<u8" if width == 8 else dtype)
        return np.array(rows.reshape(-1, self.degree)[::-1], dtype, order="C")

    @cached_property
    def _space(self) -> Any:
        return self.without_proof(lambda: self.parent.vector_space(map=False))

    def _element(self, coefficients: list[int]) -> Any:
        """Return the element with these coefficients. Call this only through `uninterrupted`.

        Sage allocates Python objects here, and an interrupt during that would corrupt the heap.
        """
        # Sage reads a vector entry by entry. With plain integers, it builds no residue for each.
        entries = FreeModuleElement_generic_dense(self._space, coefficients, False, False)
        return self.parent.element_class(self.parent, entries)

    def from_vector(self, vector: Array) -> Any:
        require_pari(PARI_FIELD)
        if is_slow_to_prove(self.p):
            return self.from_vectors(vector[None])[0]
        return uninterrupted(self._element, self.ring.integers(vector))

    def from_vectors(self, vectors: Array) -> list[Any]:
        require_pari(PARI_FIELD)
        # `without_proof` is needed because Sage 9.5 asks for GF(p) for every element.
        elements, found = map(self._element, map(self.ring.integers, vectors)), list[Any]()
        while len(found) < len(vectors):
            some = islice(elements, 1 + _COEFFICIENTS_AT_ONCE // self.degree)
            found += self.without_proof(partial(uninterrupted, list, some))
        return found


class NumberedField(ExtensionField):
    """A `GF` of Givaro's or NTL's. Its elements convert fastest through the integer sum c_i p^i."""

    def __init__(self, parent: Any, degree: int) -> None:
        super().__init__(parent, degree)
        self.to_integer, self._write = integer_reader(parent), integer_writer(parent)

    def _digits(self, x: Any) -> list[int]:
        if self.p == 2:
            return self.to_vector(x).tolist()
        number, p = int(self.to_integer(x)), self.p
        return [number // p**i % p for i in range(self.degree)]

    def _from_digits(self, digits: list[int]) -> Any:
        number = 0
        for digit in reversed(digits):
            number = number * self.p + digit
        return self._write(number)

    def constant(self, residue: Any) -> Any:
        return self._write(int(residue))

    def _read_modulus(self) -> list[int]:
        return [*self._digits(-(self.parent.gen() ** self.degree)), 1]

    def pari_generator(self) -> Any:
        return pari_generator(self.p, self.modulus())

    def from_pari(self, element: Any, coefficients: list[int]) -> Any:
        return self._from_digits(coefficients)

    def to_vector(self, x: Any) -> Array:
        if self.p > 2:
            return self.ring.array(self._digits(x))
        packed = int(self.to_integer(x)).to_bytes((self.degree + 7) // 8, "little")
        return np.unpackbits(np.frombuffer(packed, np.uint8), count=self.degree, bitorder="little")

    def from_vector(self, vector: Array) -> Any:
        if self.p > 2:
            return self._from_digits(vector.tolist())
        return self._write(
            int.from_bytes(np.packbits(vector, bitorder="little").tobytes(), "little")
        )

    def to_vectors(self, xs: Sequence[Any]) -> Array:
        numbers, p, n = map(int, map(self.to_integer, xs)), self.p, self.degree
        if p > 2:
            digits = np.fromiter(numbers, np.uint32, len(xs))[:, None] // self._place_values
            return (digits % np.uint32(p)).astype(self.ring.dtype)
        width = 8 if n <= 64 else (n + 7) // 8
        if n <= 64:
            packed = np.fromiter(numbers, "<u8", len(xs)).tobytes()
        else:
            packed = b"".join([number.to_bytes(width, "little") for number in numbers])
        rows = np.frombuffer(packed, np.uint8).reshape(-1, width)
        return np.unpackbits(rows, axis=1, count=n, bitorder="little")

    @cached_property
    def _place_values(self) -> Array:
        return np.array([self.p**i for i in range(self.degree)], np.uint32)

    def from_vectors(self, vectors: Array) -> list[Any]:
        if self.p > 2 or self.degree <= 16:
            return _once_each(self._write, (vectors @ self._place_values).astype(np.intp))
        rows = np.ascontiguousarray(np.packbits(vectors, axis=1, bitorder="little"))
        packed = rows.view(f"V{rows.shape[1]}")[:, 0].tolist()
        return [self._write(int.from_bytes(row, "little")) for row in packed]


def _once_each(build: Callable[[int], Any], numbers: Array) -> list[Any]:
    """Return `build(n)` for each small integer n. In a long list, equal ones share one call."""
    # Sharing gains 1.25x on 3000 elements of 2^8.
    if len(numbers) < 64 or len(numbers) <= numbers.max():
        return list(map(build, numbers.tolist()))
    used = np.flatnonzero(np.bincount(numbers)).tolist()
    return list(map(dict(zip(used, map(build, used))).__getitem__, numbers.tolist()))


def present_flat(parent: Any) -> FlatField:
    """Return a new presentation of an instance of Sage's `FiniteField`."""
    degree = int(parent.degree())
    if degree == 1:
        return PrimeField(parent)
    return (PariField if isinstance(parent, FiniteField_pari_ffelt) else NumberedField)(
        parent, degree
    )
