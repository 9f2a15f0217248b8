"""Modular composition and power projection, by Brent and Kung's baby and giant steps."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from math import isqrt

import numpy as np

from .digit_matrix import has_digits, repays_digits, zero_matrix
from .fourier import FourierQuotient, for_many_products, layout_for
from .interface import Algebra, Array, LinearMap
from .kernel import _kernel
from .kernel.floats import Layout
from .resources import limits

#: Rows that are in the making at one time: enough to repay a pass over the table.
STRIP = 96
#: Fewer baby steps do not repay preparing complex transforms.
_FEWEST_FAST_STEPS = 8
#: A table of this size holds all the powers that are asked for.
_SMALL_BYTES = 1 << 15
#: For p = 2, the degree from which reductions cost enough to be shared.
_LEAST_SHARING_BITS = 2500


def entry_memory(p: int) -> int:
    """Bytes for an entry of a plain matrix: the residue, and its copies for matrix products."""
    return 2 if p == 2 else 24 * -(-p.bit_length() // 64)


def most_rows(p: int, dimension: int) -> int:
    """The height that the memory limit allows a plain matrix."""
    return max(isqrt(dimension) + 1, limits.table_memory // (dimension * entry_memory(p)))


def step_memory(p: int) -> int:
    """Bytes that a table spends on an entry of a baby step."""
    return 4 * -(-p.bit_length() // 25) if has_digits(p) else entry_memory(p)


def most_steps(p: int, dimension: int) -> int:
    """The height that the memory limit allows a table."""
    return max(isqrt(dimension) // 4 + 2, limits.table_memory // (dimension * step_memory(p)))


def strip_rows(dimension: int, width: int) -> int:
    """`STRIP`, or less if memory is short, for residues of this many bytes."""
    return max(4, min(STRIP, limits.table_memory // (4 * dimension * width)))


def giant_share(p: int, degree: int) -> float:
    """The cost of a giant step of a composition in a field, in baby steps."""
    if p == 2:
        return 0.55 if degree >= _LEAST_SHARING_BITS else 1
    layout = layout_for(p, degree)
    return layout.shared_work(min(4, layout.shared)) / layout.fixed_work if layout else 1


def table_height(weight: float, length: int, most: int) -> int:
    """A height near the root of `weight`: the least with its number of giant steps."""
    giants = max(1, int(length / (weight**0.5 + 1) + 0.3), -(-length // most))
    return -(-length // giants)


def shared_giants(layout: Layout, giants: int) -> int:
    """How many of so many giant steps share a reduction. Each takes a fixed factor."""
    room = limits.table_memory // 4 // layout.factor_bytes
    return max(1, min(layout.shared, 1 + isqrt(giants // 6), room))


class _Steps:
    """One state of a table. It is replaced whole, so threads and interrupts see no half-state."""

    def __init__(self, algebra: Algebra, height: int, strips: Iterator[Array], giants: int) -> None:
        """The strips hold the baby steps, and a last one the giant step, of `giants` to come."""
        self.algebra, self.height, self._giants = algebra, height, giants
        self.strip = strip_rows(algebra.dimension, algebra.ring.dtype.itemsize)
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

    @cached_property
    def combine(self) -> LinearMap:
        return self.algebra.ring.linear_map(self._baby)

    @cached_property
    def _pair(self) -> LinearMap:
        return self.algebra.ring.linear_map(self.rows(0, self.height).T)

    def pair(self, forms: Array) -> Array:
        """The values of linear forms on the baby steps."""
        return self._pair(forms)

    @cached_property
    def horner(self) -> Callable[[Array], Array]:
        """Horner's rule at the giant step. It may overwrite the coefficients."""
        algebra, giant = self.algebra, self.giant
        if not isinstance(algebra, _kernel.Modulus):
            return lambda coefficients: algebra.horner(coefficients, giant)
        count = 1
        if isinstance(algebra, FourierQuotient):
            count = shared_giants(algebra.layout, self._giants)
        elif algebra.ring.p == 2 and algebra.dimension >= _LEAST_SHARING_BITS:
            count = 1 + isqrt(min(self._giants // 2, 200))
        return _kernel.FixedPowers(algebra, giant, count).horner


class _NoSteps(_Steps):
    """The state before any use, which most tables leave at once."""

    def __init__(self, algebra: Algebra, element: Array) -> None:
        self.algebra, self.height, self.giant, self._giants = algebra, 1, element, 0
        self.strip = STRIP

    @cached_property
    def _baby(self) -> Array:  # type: ignore[override]
        return self.algebra.one()[None]


class _PackedSteps(_Steps):
    """For an odd p of one word, the baby steps are kept only as digits in float32."""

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
        if self.height * n * entry_memory(ring.p) <= limits.table_memory // 4:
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
        self._settled = 0, 0  # the coefficients and the length for which the table last sufficed

    def expect(self, coefficients: int) -> None:
        """Announce this many coefficients, over the next calls."""
        self._expected = max(self._expected, self._seen + coefficients)

    def rows(self, count: int) -> Array:
        """The first `count` powers."""
        steps = self._steps
        if count <= steps.height:
            return steps.rows(0, count)
        rest = self._for_products(count).powers(steps.giant, self.element, count - steps.height)
        return np.concatenate([steps.rows(0, steps.height), rest])

    def _for_products(self, count: int) -> Algebra:
        return for_many_products(self.algebra) if count >= _FEWEST_FAST_STEPS else self.algebra

    def _strips(self, steps: _Steps, algebra: Algebra, height: int) -> Iterator[Array]:
        """The first `height` powers, a few rows at a time, and then the next one."""
        done, power = (steps.height, steps.giant) if steps.height > 1 else (0, algebra.one())
        rows = strip_rows(algebra.dimension, algebra.ring.dtype.itemsize)
        for first in range(0, done, rows):
            yield steps.rows(first, rows)
        for first in range(done, height, rows):
            strip = algebra.powers(power, self.element, min(rows, height - first) + 1)
            power = strip[-1].copy()
            yield strip[:-1]
        yield power

    def _is_small(self, length: int) -> bool:
        """Whether all these powers cost less than the calls for giant steps would."""
        width = self.element.itemsize
        size = length * self.algebra.dimension * width * (1 + width // 16)
        return size <= _SMALL_BYTES and isinstance(self.algebra, _kernel.Modulus)

    def _steps_for(self, count: int, length: int) -> _Steps:
        """The table for `count` polynomials or projections of this length."""
        self._seen += count * length
        steps, coefficients = self._steps, max(self._seen, self._expected)
        if steps.height >= length or (
            coefficients <= self._settled[0] and length == self._settled[1]
        ):
            return steps
        wanted = self._height
        if wanted is None and self._is_small(length):
            wanted = length
        elif wanted is None:
            p, n = self.algebra.ring.p, self.algebra.dimension
            share = giant_share(p, n) if isinstance(self.algebra, _kernel.Modulus) else 1
            wanted = table_height(share * coefficients, length, most_steps(p, n))
            if wanted < min(length, 1.4 * steps.height):
                wanted = 0
        if wanted > steps.height:
            algebra = self._for_products(wanted)
            packed = repays_digits(algebra.ring, wanted * algebra.dimension)
            self._steps = steps = (_PackedSteps if packed else _Steps)(
                algebra, wanted, self._strips(steps, algebra, wanted), coefficients // wanted
            )
        self._settled = coefficients + coefficients // 4, length
        return steps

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
