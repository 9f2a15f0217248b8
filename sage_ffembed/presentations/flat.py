"""The fields that `GF` builds, each with the fastest conversion that its implementation allows."""

from __future__ import annotations

from abc import abstractmethod
from functools import cached_property
from typing import Any

import numpy as np
from sage.modules.free_module_element import FreeModuleElement_generic_dense
from sage.rings.finite_rings.finite_field_pari_ffelt import FiniteField_pari_ffelt
from sage.rings.integer import Integer

from .._compat import integer_reader, integer_writer
from ..arithmetic import Array, Quotient
from ..arithmetic.pari_bridge import pari_coefficients, pari_generator, require_pari
from .base import Presentation

PARI_FIELD = "a field of implementation 'pari_ffelt'"


class FlatField(Presentation):
    @abstractmethod
    def modulus(self) -> list[int]: ...

    @cached_property
    def quotient(self) -> Quotient:
        return self.ring.quotient(self.ring.array(self.modulus()))


class PrimeField(FlatField):
    def __init__(self, parent: Any) -> None:
        super().__init__(parent, 1)

    def modulus(self) -> list[int]:
        return [0, 1]

    def to_vector(self, x: Any) -> Array:
        return self.ring.array([int(x)])

    def from_vector(self, vector: Array) -> Any:
        return self.parent(self.ring.entry(vector, 0))


class ExtensionField(FlatField):
    """A field of degree above one. It can also be handed to PARI without a quotient."""

    @abstractmethod
    def pari_generator(self) -> Any: ...

    @abstractmethod
    def from_pari(self, element: Any, coefficients: list[int]) -> Any: ...


class PariField(ExtensionField):
    def pari_generator(self) -> Any:
        require_pari(PARI_FIELD)
        return self.parent.gen().__pari__()

    def from_pari(self, element: Any, coefficients: list[int]) -> Any:
        return self.parent.element_class(self.parent, element)

    def constant(self, residue: Any) -> Any:
        require_pari(PARI_FIELD)
        return self.parent.element_class(self.parent, Integer(residue))

    def modulus(self) -> list[int]:
        return pari_coefficients(self.pari_generator(), self.p, "mod")

    def to_vector(self, x: Any) -> Array:
        require_pari(PARI_FIELD)
        return self.ring.resize(
            self.ring.array(pari_coefficients(x.__pari__(), self.p)), self.degree
        )

    @cached_property
    def _space(self) -> Any:
        return self.parent.vector_space(map=False)

    def from_vector(self, vector: Array) -> Any:
        require_pari(PARI_FIELD)
        # Sage reads a vector entry by entry; plain integers spare it a residue class for each.
        entries = FreeModuleElement_generic_dense(
            self._space, self.ring.integers(vector), False, False
        )
        return self.parent.element_class(self.parent, entries)


class NumberedField(ExtensionField):
    """Givaro and NTL, which convert fastest through the integer sum of c_i p^i."""

    def __init__(self, parent: Any, degree: int) -> None:
        super().__init__(parent, degree)
        self.to_integer, self._write = integer_reader(parent), integer_writer(parent)

    def _digits(self, x: Any) -> list[int]:
        number, p = int(self.to_integer(x)), self.p
        if p == 2:
            return [number >> i & 1 for i in range(self.degree)]
        return [number // p**i % p for i in range(self.degree)]

    def _from_digits(self, digits: list[int]) -> Any:
        number = 0
        for digit in reversed(digits):
            number = number * self.p + digit
        return self._write(number)

    def constant(self, residue: Any) -> Any:
        return self._write(int(residue))

    def modulus(self) -> list[int]:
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


def present_flat(parent: Any) -> FlatField:
    degree = int(parent.degree())
    if degree == 1:
        return PrimeField(parent)
    return (PariField if isinstance(parent, FiniteField_pari_ffelt) else NumberedField)(
        parent, degree
    )
