"""Modular composition and power projection, by Brent and Kung's baby and giant steps."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, Generic, TypeVar

import numpy as np

from ... import kernel
from ...basics.resources import limits
from ..rings.interface import Algebra, Array, LinearMap
from ..rings.packed_matrices import repays_digits, zero_matrix
from .table_sizes import STRIP, TableSizes, entry_memory, shared_products, table_height

_Value = TypeVar("_Value")


class _lazy(Generic[_Value]):
    """`cached_property` without the lock that, before Python 3.12, all instances share."""

    def __init__(self, make: Callable[[Any], _Value]) -> None:
        self._make = make

    def __get__(self, owner: Any, _: type | None = None) -> _Value:
        if owner is None:
            return self  # type: ignore[return-value]
        return vars(owner).setdefault(self._make.__name__, self._make(owner))


class _Steps:
    """One state of a table. It is replaced whole, so threads and interrupts see no half-state."""

    def __init__(
        self, algebra: Algebra, height: int, strip: int, strips: Iterator[Array], giants: int
    ) -> None:
        """The strips hold the baby steps, and a last one the giant step, of `giants` to come."""
        self.algebra, self.height, self.strip, self._giants = algebra, height, strip, giants
        self._store(strips)
        self.giant = next(strips)

    def _store(self, strips: Iterator[Array]) -> None:
        self._baby = next(strips)
        if (done := len(self._baby)) < self.height:
            first, self._baby = self._baby, self.algebra.ring.zeros(self.height, len(self._baby[0]))
            self._baby[:done] = first
        while done < self.height:
            strip = next(strips)
            self._baby[done : done + len(strip)] = strip
            done += len(strip)

    def rows(self, first: int, count: int) -> Array:
        return self._baby[first : first + count]

    @_lazy
    def combine(self) -> LinearMap:
        return self.algebra.ring.linear_map(self._baby)

    @_lazy
    def _pair(self) -> LinearMap:
        return self.algebra.ring.linear_map(self.rows(0, self.height).T)

    def pair(self, forms: Array) -> Array:
        """The values of linear forms on the baby steps."""
        return self._pair(forms)

    @_lazy
    def horner(self) -> Callable[[Array], Array]:
        """Horner's rule at the giant step. It may overwrite the coefficients."""
        algebra, giant = self.algebra, self.giant
        if not isinstance(algebra, kernel.Modulus):
            return lambda coefficients: algebra.horner(coefficients, giant)
        return kernel.FixedPowers(algebra, giant, shared_products(algebra, self._giants)).horner


class _NoSteps(_Steps):
    """The state before any use, which most tables leave at once."""

    def __init__(self, algebra: Algebra, element: Array) -> None:
        self.algebra, self.height, self.giant, self._giants = algebra, 1, element, 0
        self.strip = STRIP

    @_lazy
    def _baby(self) -> Array:
        return self.algebra.one()[None]


class _PackedSteps(_Steps):
    """For a p of one word, the baby steps are kept only as digits in float32, or as bits."""

    def _store(self, strips: Iterator[Array]) -> None:
        ring, done = self.algebra.ring, 0
        self.combine = self._matrix = zero_matrix(ring, self.height, self.algebra.dimension)
        while done < self.height:
            strip = next(strips)
            self._matrix.write(done, strip)
            done += len(strip)

    def rows(self, first: int, count: int) -> Array:
        return self._matrix.read(first, min(count, self.height - first))

    def pair(self, forms: Array) -> Array:
        ring, n = self.algebra.ring, self.algebra.dimension
        if ring.p == 2 or self.height * n * entry_memory(ring.p) <= limits.table_memory // 4:
            return self._pair(forms)
        values, half = ring.linear_map(forms.reshape(-1, n).T), self.strip // 2
        strips = [values(self.rows(i, half)) for i in range(0, self.height, half)]
        return np.concatenate(strips).T.reshape(*forms.shape[:-1], self.height)


class PowerTable:
    """The powers of one element. The table grows as its use repays that.

    With t baby steps, c coefficients cost t + c/t products in all, so t follows the square
    root of the coefficients seen or expected. `height` fixes t instead.
    """

    def __init__(self, algebra: Algebra, element: Array, height: int | None = None) -> None:
        self.algebra, self.element, self._height = algebra, element, height
        self._steps: _Steps = _NoSteps(algebra, element)
        self._seen = self._expected = 0

    def expect(self, coefficients: int) -> None:
        """Announce this many coefficients, over the next calls."""
        self._expected = max(self._expected, self._seen + coefficients)

    def rows(self, count: int) -> Array:
        """The first `count` powers."""
        steps = self._steps
        if count <= steps.height:
            return steps.rows(0, count)
        rest = self.algebra.powers(steps.giant, self.element, count - steps.height)
        return np.concatenate([steps.rows(0, steps.height), rest])

    def _strips(self, steps: _Steps, algebra: Algebra, height: int, rows: int) -> Iterator[Array]:
        """The first `height` powers, a few rows at a time, and then the next one."""
        done, power = (steps.height, steps.giant) if steps.height > 1 else (0, algebra.one())
        for first in range(0, done, rows):
            yield steps.rows(first, rows)
        for first in range(done, height, rows):
            strip = algebra.powers(power, self.element, min(rows, height - first) + 1)
            power = strip[-1].copy()
            yield strip[:-1]
        yield power

    def _steps_for(self, count: int, length: int) -> _Steps:
        """The table for `count` polynomials or projections of this length."""
        self._seen += count * length
        steps, coefficients = self._steps, max(self._seen, self._expected)
        if steps.height >= length:
            return steps
        wanted, sizes = self._height, TableSizes.of(self.algebra)
        if wanted is None:
            wanted = table_height(sizes.share * coefficients, length, sizes.most)
            if steps.height > 1 and wanted < min(length, 1.4 * steps.height):
                wanted = 0
        if wanted > steps.height:
            algebra = self.algebra
            packed = repays_digits(algebra.ring, wanted * algebra.dimension)
            strips = self._strips(steps, algebra, wanted, sizes.strip)
            self._steps = steps = (_PackedSteps if packed else _Steps)(
                algebra, wanted, sizes.strip, strips, coefficients // wanted
            )
        return steps

    def composer(self, count: int, length: int) -> LinearMap:
        """`compose`, for about `count` polynomials of exactly this length."""
        self.expect(count * length)
        steps = self._steps_for(0, length)
        return steps.combine if steps.height == length else self.compose

    def compose(self, polynomials: Array) -> Array:
        """The values at the element of polynomials over F_p."""
        if polynomials.shape[-1] == (steps := self._steps).height:
            return steps.combine(polynomials)
        *stack, length = polynomials.shape
        ring, steps = self.algebra.ring, self._steps_for(polynomials.size // length, length)
        if length <= steps.height:
            return steps.combine(ring.resize(polynomials, steps.height))
        giants = -(-length // steps.height)
        pieces = ring.resize(polynomials, giants * steps.height).reshape(*stack, giants, -1)
        if pieces.size <= steps.strip * steps.height:
            return steps.horner(steps.combine(pieces))
        pieces, batch = pieces.reshape(-1, giants, steps.height), max(1, steps.strip // giants)
        values = [_in_strips(steps, pieces[i : i + batch]) for i in range(0, len(pieces), batch)]
        return np.concatenate(values).reshape(*stack, -1)

    def project(self, forms: Array, count: int) -> Array:
        """The last coordinates of form * element^i, for i < count."""
        stack, n = forms.shape[:-1], self.algebra.dimension
        steps = self._steps_for(forms.size // n, count)
        giants = -(-count // steps.height)
        if giants <= 1:
            return steps.pair(steps.algebra.dual(forms))[..., :count]
        values = [
            part for form in forms.reshape(-1, n) for part in _projections(steps, form, giants)
        ]
        return np.concatenate(values).reshape(*stack, -1)[..., :count]


def _in_strips(steps: _Steps, pieces: Array) -> Array:
    """Horner's rule from the top, where each strip starts from the value of the one above."""
    value = None
    for first in reversed(range(0, pieces.shape[1] - 1, steps.strip - 1)):
        coefficients = steps.combine(pieces[:, first : first + steps.strip])
        if value is not None:
            coefficients[:, -1] = value
        value = steps.horner(coefficients)
    assert value is not None
    return value


def _projections(steps: _Steps, form: Array, giants: int) -> Iterator[Array]:
    algebra = steps.algebra
    for first in range(0, giants, steps.strip):
        forms = algebra.powers(form, steps.giant, min(steps.strip + 1, giants - first))
        form = forms[-1].copy()
        yield steps.pair(algebra.dual(forms[: steps.strip]))
