"""An embedding on integers, and on lists, arrays and bytes of them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from operator import methodcaller
from typing import Any

import numpy as np
from sage.rings.integer import Integer
from sage.structure.element import Element
from sage.structure.sage_object import SageObject

from .._arguments import abbreviate, quote
from ..arithmetic import Array
from ..evaluation.evaluator import Evaluator
from ..evaluation.packed import PackedMap, Packing
from .numbering import Numbering

#: Digits in one block, which then stays in the cache.
_BLOCK = 1 << 18


class IntegerMap(SageObject):
    r"""
    What :meth:`FiniteFieldEmbedding.on_integers` returns.

    Call it on an integer, a list, a NumPy array or bytes, and it returns the same kind.

    - In bytes, an element takes the least whole number of them that holds its field.
    - An array keeps its shape, and gets the least unsigned type that fits the field, or ``object``.
    - A value outside the field is a ``ValueError`` that gives its position.

    EXAMPLES::

        sage: from sage_ffembed import FiniteFieldEmbedding, finite_field
        sage: import numpy
        sage: k, K = finite_field(2, 4, "a", 0x13), finite_field(2, 12, "b", 0x1009)
        sage: T = FiniteFieldEmbedding(k, K, canonical=True).on_integers(byteorder="big")
        sage: T(2), T([0, 1, 2]), T(bytes([1, 2])).hex()
        (8, [0, 1, 8], '00010008')
        sage: T(numpy.array([[1, 2]]))
        array([[1, 8]], dtype=uint16)
        sage: T([3, 16])
        Traceback (most recent call last):
        ...
        ValueError: 16, at position 1, is outside Finite Field in a of size 2^4
    """

    def __init__(
        self, phi: Evaluator, source: Numbering, target: Numbering, made: tuple[Any, ...]
    ) -> None:
        """`made` is the embedding, with the arguments of `on_integers`."""
        self._phi, self._source, self._target, self._made = phi, source, target, made
        self._forward = PackedMap(
            Packing(phi.ring, phi.k.dimension),
            Packing(phi.ring, phi.K.dimension),
            lambda digits: target.digits(phi(source.vectors(digits))),
        )

    @cached_property
    def _retraction(self) -> PackedMap:
        phi, source, target = self._phi, self._source, self._target

        def retract(digits: Array) -> Array:
            ys = target.vectors(digits)
            return source.digits(ys[:, :1] if phi.k.dimension == 1 else phi.basis.retract(ys))

        return PackedMap(self._forward.target, self._forward.source, retract)

    def __call__(self, data: Any) -> Any:
        return _Job(self._forward, None, self._source, self._target, self._made[-1]).run(data)

    def inverse_image(self, data: Any) -> Any:
        r"""
        Return the preimages, in the form of ``data``.

        EXAMPLES::

            sage: from sage_ffembed import FiniteFieldEmbedding
            sage: T = FiniteFieldEmbedding(GF(9, "a"), GF(81, "b")).on_integers()
            sage: T.inverse_image(T(b"\x05\x08"))
            b'\x05\x08'
            sage: T.inverse_image([1, 3])
            Traceback (most recent call last):
            ...
            ValueError: 3, at position 1, is outside the image of Finite Field in a of size 3^2
        """
        is_onto = self._phi.k.dimension == self._phi.K.dimension
        check = None if is_onto else self._forward
        return _Job(self._retraction, check, self._target, self._source, self._made[-1]).run(data)

    def __reduce__(self) -> tuple[Any, ...]:
        return methodcaller("on_integers", *self._made[1:]), self._made[:1]

    def _repr_(self) -> str:
        k, K = (abbreviate(side.field.parent) for side in (self._source, self._target))
        return f"Embedding of {k} into {K}, on integers"


class _Job:
    """One call. `back` is the map that must return each result to its origin."""

    def __init__(
        self,
        linear: PackedMap,
        back: PackedMap | None,
        origin: Numbering,
        destination: Numbering,
        byteorder: str | None,
    ) -> None:
        self._linear, self._back, self._byteorder = linear, back, byteorder
        self._reading, self._writing = linear.source, linear.target
        self._origin, self._destination = origin.field.parent, destination.field.parent
        self._place: Callable[[int], str] = ", at position {},".format

    def run(self, data: Any) -> Any:
        if isinstance(data, (bytes, bytearray, memoryview)):
            return self._bytes(data)
        if isinstance(data, np.ndarray):
            return self._array(np.asarray(data))
        if isinstance(data, (list, tuple, range)):
            found = self._numbers(self._integers(data)).tolist()
            found = list(map(Integer, found)) if data and type(data[0]) is Integer else found
            return tuple(found) if isinstance(data, tuple) else found
        self._place = lambda _: ""
        return self.run([data])[0]

    def _integers(self, values: Any) -> Array:
        is_plain = set(map(type, values)) <= {int}
        return np.fromiter(values if is_plain else self._converted(values), object, len(values))

    def _converted(self, values: Any) -> Iterator[int]:
        for i, value in enumerate(values):
            is_foreign = isinstance(value, Element) and not isinstance(value, Integer)
            if is_foreign or not hasattr(value, "__index__"):
                raise TypeError(
                    f"{quote(value)}{self._place(i)} is no integer: this map takes an integer, "
                    "or a list, a NumPy array or bytes of them"
                )
            yield int(operator.index(value))

    def _blocks(self, count: int) -> Iterator[slice]:
        size = max(16, _BLOCK // max(self._reading.length, self._writing.length))
        return (slice(first, first + size) for first in range(0, count, size))

    def _require(
        self, is_bad: Array, block: slice, values: Callable[[], Array], where: str
    ) -> None:
        if is_bad.any():
            i = int(is_bad.argmax())
            field = abbreviate(self._destination if where else self._origin)
            raise ValueError(
                f"{abbreviate(int(values()[i]))}{self._place(block.start + i)} "
                f"is outside {where}{field}"
            )

    def _mapped(self, packed: Array, block: slice) -> Array:
        found = self._linear(packed)
        if self._back is not None and not np.array_equal(again := self._back(found), packed):
            is_bad = (again != packed).any(axis=1)
            self._require(is_bad, block, lambda: self._reading.unpack(packed), "the image of ")
        return found

    def _numbers(self, numbers: Array) -> Array:
        out = np.empty(len(numbers), self._writing.dtype)
        for block in self._blocks(len(numbers)):
            out[block] = self._writing.unpack(
                self._mapped(self._packed(numbers[block], block), block)
            )
        return out

    def _packed(self, some: Array, block: slice) -> Array:
        reading = self._reading
        if reading.dtype.hasobject and reading.ring.p == 2:  # long integers are slow to compare
            with suppress(OverflowError):
                if not reading.exceeds(packed := reading.pack(some)).any():
                    return packed
        if int(some.min()) < 0 or int(some.max()) >= reading.size:
            exact = some.astype(object)
            self._require((exact < 0) | (exact >= reading.size), block, exact.copy, "")
        return reading.pack(some)

    def _array(self, data: Array) -> Array:
        if data.ndim != 1:
            self._place = lambda i: (
                f", at position {tuple(map(int, np.unravel_index(i, data.shape)))},"
            )
        flat = data.reshape(-1)
        if data.dtype.hasobject:
            flat = self._integers(flat.tolist())
        elif data.dtype.kind not in "biu" and data.size:
            raise TypeError(f"the array must hold integers, not {data.dtype}")
        return self._numbers(flat).reshape(data.shape)

    def _bytes(self, data: Any) -> Any:
        reading, width = self._reading, self._writing.width
        if self._byteorder is None and max(reading.width, width) > 1:
            raise ValueError(
                f"an element takes {max(reading.width, width)} bytes: "
                "give on_integers a byteorder, 'big' or 'little'"
            )
        flat = np.frombuffer(bytes(data) if isinstance(data, memoryview) else data, np.uint8)
        if len(flat) % reading.width:
            raise ValueError(
                f"{len(flat)} bytes are no whole number of elements of {reading.width} bytes"
            )
        if reading.width > 1:
            self._place = lambda i: f", at position {i} (byte {i * reading.width}),"
        order = slice(None, None, -1 if self._byteorder == "big" else 1)
        rows = flat.reshape(-1, reading.width)[:, order]
        out = bytearray(len(rows) * width)
        written = np.frombuffer(out, np.uint8).reshape(-1, width)[:, order]
        for block in self._blocks(len(rows)):
            some = rows[block]
            self._require(reading.exceeds(some), block, partial(reading.unpack, some), "")
            written[block] = self._mapped(some, block)
        return out if isinstance(data, bytearray) else bytes(out)
