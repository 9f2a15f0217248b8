"""A finite field with its Frobenius automorphism."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import reduce
from math import isqrt

from ..arithmetic import Array, LinearMap, Quotient
from ..arithmetic.composition.power_table import PowerTable
from ..arithmetic.composition.table_sizes import most_steps, step_memory
from ..arithmetic.rings.fft_quotient import for_many_products
from ..basics.integers import prime_divisors
from .doubling import Shift, last_radix, radices
from .power_basis import PowerBasis

Join = Callable[[Array, Array], Array]


def tables_kept(p: int, degree: int) -> int:
    """A doubling needs two. More help the next one, unless memory is short."""
    if degree * isqrt(degree) * step_memory(p) < 1 << 19 and most_steps(p, degree) >= degree:
        return 12
    return 3 if most_steps(p, degree) > 4 * isqrt(degree) else 2


def frobenius_products(p: int) -> float:
    """The cost of a p-th power, in products by a fixed factor."""
    if p == 2:
        return 0.55
    if p <= 5:
        return 1.15 * (p - 1)  # the kernel spreads the coefficients, and reduces
    return 1.6 * (p.bit_length() - 1) + 1.9 * min(p.bit_count() - 1, p.bit_length() // 5 + 4)


def table_overhead(p: int, degree: int) -> float:
    """What the calls from Python cost to set up a table, in products by a fixed factor."""
    return 120000 / (320 + degree if p == 2 else 400 + degree * (16 + p.bit_length()))


def prefers_powers(products: float, count: float, degree: int, overhead: float) -> bool:
    """Whether `count` powers of so many products each cost less than as many compositions."""
    return (products + overhead / 25) * count <= 2 * (count * degree) ** 0.5 + overhead


def baby_steps(p: int, count: int, degree: int) -> int:
    """How many of `count` conjugates are found one by one, before the rest follow in batches.

    Batches pay once a table of powers is too large for the cache.
    """
    return isqrt(count) + 1 if p > 2 and count * degree * step_memory(p) > 10**6 else count


class Field:
    """F_p[X]/f, with one chain of Frobenius powers for all the work in it.

    sigma is the p-th power map. It applies as a composition with sigma(X), or as a power where
    that is cheaper. A Field is for one job in one thread.
    """

    def __init__(self, quotient: Quotient) -> None:
        self.quotient, self.ring = for_many_products(quotient), quotient.ring
        self.p, self.degree = quotient.ring.p, quotient.dimension
        self._pth_power = frobenius_products(self.p)
        self._overhead = table_overhead(self.p, self.degree)
        self._images = {0: quotient.gen()}
        if self.degree == 2:  # the other root of f, which for a large p saves most of the work
            self._images[1] = self.ring.neg(quotient.modulus[1:])
        self._routes: dict[int, int] = {}  # the last step of a known way to an image
        self._tables: dict[int, PowerTable] = {}

    def frobenius_image(self, exponent: int) -> Array:
        """sigma^exponent(X)."""
        exponent %= self.degree
        images = self._images
        if exponent in images:
            return images[exponent]
        if exponent == 1:
            images[1] = self.quotient.power_of_x(self.p)
            return images[1]
        # The last step of an addition chain, on a table that exists if there is one.
        known = (e for e in reversed(self._tables) if (exponent - e) % self.degree in images)
        last = next(known, None) or self._routes.pop(exponent, None)
        last = last or next((e for e in images if e and exponent - e in images), None)
        last = last or self._shortcut(exponent)
        radix = 1 if last else last_radix(exponent)
        if radix == 1:
            images[exponent] = self.frobenius(
                self.frobenius_image(exponent - (last or 1)), last or 1
            )
            return images[exponent]
        step = exponent // radix
        image, sigma = self.frobenius_image(step), self.automorphism(step, radix - 1)
        for multiple in range(2 * step, exponent + 1, step):
            images[multiple] = image = sigma(image)
        return image

    def _shortcut(self, exponent: int) -> int | None:
        """The last step of a way through the tables that exist, if a new chain would cost more."""
        if len(self._tables) < 2:
            return None
        rest, steps = exponent - max(e for e in self._images if e < exponent), 0
        for step in sorted(self._tables, reverse=True):
            steps, rest = steps + rest // step, rest % step
            if not rest:
                return step if steps <= 3 * exponent.bit_length() // 2 else None
        return None

    def frobenius(self, a: Array, exponent: int = 1, upcoming: int = 0) -> Array:
        """sigma^exponent(a), where `upcoming` more elements will need the same power."""
        return self.automorphism(exponent, a.size // self.degree + upcoming)(a)

    def automorphism(self, exponent: int, count: int) -> LinearMap:
        """sigma^exponent, prepared for this many elements."""
        n, quotient = self.degree, self.quotient
        exponent %= n
        if not exponent:
            return lambda a: a
        self._route(exponent, 2, 1)
        table = self._tables.pop(exponent, None)
        if table is None:
            uses = 3 * count if exponent == 1 else count  # each increment of a chain needs sigma
            if prefers_powers(exponent * self._pth_power, uses, n, self._overhead):
                power = self.p**exponent
                return lambda a: quotient.power(a, power)
            table = PowerTable(quotient, self.frobenius_image(exponent))
        self._tables[exponent] = table
        if len(self._tables) > 2 and len(self._tables) > tables_kept(self.p, n):
            del self._tables[next(iter(self._tables))]
        return table.composer(count, n)

    def _route(self, exponent: int, radix: int, step: int) -> None:
        """Note that a chain may go on to these multiples of an exponent, and one step further."""
        routes, n = self._routes, self.degree
        for multiple in range(2, radix + 1):
            routes.setdefault(multiple * exponent % n, exponent % n)
        routes.setdefault((radix * exponent + step) % n, step % n)

    def restricted(self, basis: PowerBasis) -> Field:
        """A subfield. For a large p, restricting sigma is cheaper than another X^p."""
        below, n = Field(basis.quotient), self.degree
        cheaper = self.p >> 64 and self.p.bit_length() * below.degree > 4 * n * isqrt(n)
        if cheaper and below.degree > 2:
            below._images[1] = basis.retract(self.frobenius(basis.lift(below.quotient.gen())))
        return below

    def forget_tables(self) -> None:
        self._tables.clear()

    def shift(self, step: int = 1) -> Shift:
        """Powers of sigma^step, for `fold`. Each table also serves the next image of X."""

        def apply(a: Array, length: int) -> Array:
            self._route(step * length, 2, step)
            return self.frobenius(a, step * length, upcoming=1)

        return apply

    def fold(self, a: Array, count: int, step: int, join: Join) -> Array:
        """The first `count` conjugates of a under sigma^step, under a cheap, associative join."""
        return self._fold_on(a, a, step, radices(count), step, join)

    def _fold_on(
        self, a: Array, value: Array, exponent: int, chain: list[int], step: int, join: Join
    ) -> Array:
        """The rest of a fold, whose `value` joins the conjugates below sigma^exponent."""
        rows = a.size // self.degree
        for done, radix in enumerate(chain, 1):
            uses = rows + (done < len(chain))  # and the next image of X
            if radix == 1:
                later = chain[done:].count(1)
                value = join(a, self.automorphism(step, uses + later * (rows + 1))(value))
                exponent += step
                continue
            self._route(exponent, radix, step)
            sigma, first = self.automorphism(exponent, (radix - 1) * uses), value
            for _ in range(radix - 1):
                value = join(first, sigma(value))
            exponent *= radix
        return value

    def trace(self, a: Array, degree: int) -> Array:
        """The trace to the subfield of this degree."""
        return self.fold(a, self.degree // degree, degree, self.ring.add)

    def trace_of_x(self, degree: int) -> Array:
        """As `trace`. Its first terms are images of X, which the rest of the chain needs anyway."""
        first, *rest = radices(self.degree // degree) or [1]
        if first > 2:
            self.automorphism(degree, first - 2 + bool(rest))
        self._route(degree, first, degree)
        value = reduce(self.ring.add, [self.frobenius_image(i * degree) for i in range(first)])
        return self._fold_on(self._images[0], value, first * degree, rest, degree, self.ring.add)

    def norm(self, a: Array, degree: int) -> Array:
        return self.fold(a, self.degree // degree, degree, self.quotient.mul)

    def basis_traces(self) -> Array:
        """The traces to F_p of the powers of X."""
        return self.quotient.dual(self.ring.derivative(self.quotient.modulus))

    def _one_by_one(self, a: Array, count: int, step: int) -> Array:
        conjugates = self.ring.zeros(count, self.degree)
        conjugates[:1] = a
        if count > 1:
            sigma = self.automorphism(step, count - 1)
            for i in range(1, count):
                conjugates[i] = a = sigma(a)
        return conjugates

    def orbit_blocks(self, a: Array, count: int, step: int = 1) -> Iterator[Array]:
        """The conjugates sigma^(step i)(a) for i < count, a few rows at a time."""
        height = baby_steps(self.p, count, self.degree)
        block = self._one_by_one(a, height, step)
        yield block
        for done in range(height, count, height):
            block = block[: count - done]
            block = self.frobenius(block, step * height, count - done - len(block))
            yield block

    def orbit(self, a: Array, count: int, step: int = 1) -> Array:
        if baby_steps(self.p, count, self.degree) == count:
            return self._one_by_one(a, count, step)
        conjugates, done = self.ring.zeros(count, self.degree), 0
        for block in self.orbit_blocks(a, count, step):
            conjugates[done : done + len(block)] = block
            done += len(block)
        return conjugates

    def frobenius_logarithm(self, a: Array, b: Array) -> int | None:
        """An e with sigma^e(a) = b, by baby and giant steps, or None."""
        n, key = self.degree, self.ring.key
        stride = isqrt(n - 1) + 1
        babies = {key(row): i for i, row in enumerate(self.orbit(a, stride))}
        for j, row in enumerate(self.orbit(b, stride, stride)):
            if key(row) in babies:
                return (babies[key(row)] - j * stride) % n
        return None

    def generates(self, a: Array) -> bool:
        """Whether a lies in no proper subfield."""
        conjugates = (self.frobenius(a, self.degree // v) for v in prime_divisors(self.degree))
        return not any(self.ring.equal(conjugate, a) for conjugate in conjugates)

    def is_field(self) -> bool:
        """Rabin's test of the modulus. Above degree 2, the chain of powers is valid for any."""
        ring, n, x = self.ring, self.degree, self._images[0]
        if n == 1:
            return True
        if n == 2:
            power = self.quotient.power_of_x(self.p)
            return ring.equal(power, self._images[1]) and not ring.equal(power, x)
        if not ring.equal(self.frobenius(self.frobenius_image(n // 2), n - n // 2), x):
            return False
        moved = (ring.sub(self.frobenius_image(n // v), x) for v in prime_divisors(n))
        return all(len(ring.gcd(self.quotient.modulus, a)) == 1 for a in moved)
