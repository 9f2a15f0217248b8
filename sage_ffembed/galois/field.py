"""A finite field with its Frobenius automorphism.

Powers of Frobenius and traces are computed as in Proposition 2 of [BDDFS2019]_.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import reduce
from math import isqrt

from ..arithmetic import Array, Quotient
from ..basics.integers import prime_divisors
from ..kernel import RowMap
from .doubling import Shift, radices
from .frobenius import FrobeniusPowers
from .frobenius_costs import baby_steps
from .power_basis import PowerBasis

Join = Callable[[Array, Array], Array]


class FrobeniusField:
    """The field `quotient` = F_p[X]/f, with the powers of its Frobenius automorphism sigma.

    An instance caches tables without a lock, so it should serve one computation in one thread.
    `frobenius_image` and `set_frobenius_image` are the methods `image` and `set_image` of
    `FrobeniusPowers`, from which `automorphism` and `forget_tables` also come.
    """

    def __init__(self, quotient: Quotient) -> None:
        self.quotient, self.ring = quotient, quotient.ring
        self.p, self.degree = quotient.ring.p, quotient.dimension
        powers = FrobeniusPowers(self.quotient)
        self.frobenius_image, self.automorphism = powers.image, powers.automorphism
        self.set_frobenius_image, self.forget_tables = powers.set_image, powers.forget_tables

    def frobenius(self, a: Array, exponent: int = 1, upcoming: int = 0) -> Array:
        """Return sigma^exponent(a), for an element or a stack.

        `upcoming` says how many more elements will need the same power, to size its table.
        """
        return self.automorphism(exponent, a.size // self.degree + upcoming)(a)

    def restricted(self, basis: PowerBasis) -> FrobeniusField:
        """Return the subfield `basis.quotient` with its own Frobenius.

        For a large p, its X^p is found by restricting sigma, which costs less than a new power.
        """
        below, n = FrobeniusField(basis.quotient), self.degree
        cheaper = self.p >> 64 and self.p.bit_length() * below.degree > 4 * n * isqrt(n)
        # This gains 1.25x from degree 6 to degree 12, for a p of 1279 bits.
        if cheaper and below.degree > 2:
            image = self.frobenius(basis.lift(below.quotient.gen()))
            below.set_frobenius_image(1, basis.retract(image))
        return below

    def shift(self, step: int = 1) -> Shift:
        """Return the function (a, i) -> sigma^(step i)(a), as `by_doubling` takes it.

        Each table is sized for one more element, since it also gives the next image of X.
        """
        return lambda a, length: self.frobenius(a, step * length, upcoming=1)

    def join_conjugates(self, a: Array, count: int, step: int, join: Join) -> Array:
        """Return the join of the conjugates sigma^(step i)(a) for i < count.

        `join` must be a cheap, associative operation that commutes with sigma, such as addition.
        """
        value, exponent, chain, rows = a, step, radices(count), a.size // self.degree
        for done, radix in enumerate(chain, 1):
            uses = rows + (done < len(chain))  # The next image of X is one more use.
            if radix == 1:
                later = chain[done:].count(1)
                value = join(a, self.automorphism(step, uses + later * (rows + 1))(value))
                exponent += step
                continue
            sigma, first = self.automorphism(exponent, (radix - 1) * uses), value
            for _ in range(radix - 1):
                value = join(first, sigma(value))
            exponent *= radix
        return value

    def trace(self, a: Array, degree: int) -> Array:
        """Return the trace of a to the subfield of this degree, as an element of this field."""
        return self.join_conjugates(a, self.degree // degree, degree, self.ring.add)

    def trace_of_x(self, degree: int) -> Array:
        """Return the trace of X to the subfield of this degree.

        This is cheaper than `trace`. Let tau be sigma^degree, and S the sum of tau^i(X) for i < j.
        Then tau^j(X) is tau(S) - S + X, so the chain of images of X comes almost for free.
        """
        ring, x = self.ring, self.frobenius_image(0)
        count, *chain = radices(self.degree // degree) or [1]
        if (uses := count - 2 + len(chain)) > 0:
            self.automorphism(degree, uses)
        value = reduce(ring.add, [self.frobenius_image(i * degree) for i in range(count)])
        for radix in chain:
            longer = ring.add(x, self.frobenius(value, degree))
            if radix == 1:
                value, count = longer, count + 1
                continue
            self.set_frobenius_image(count * degree, ring.sub(longer, value))
            sigma, first = self.automorphism(count * degree, radix - 1), value
            for _ in range(radix - 1):
                value = ring.add(first, sigma(value))
            count *= radix
        return value

    def norm(self, a: Array, degree: int) -> Array:
        """Return the norm of a to the subfield of this degree, as an element of this field."""
        return self.join_conjugates(a, self.degree // degree, degree, self.quotient.mul)

    def basis_traces(self) -> Array:
        """Return the vector of the traces to F_p of the basis 1, X, X^2, ..."""
        return self.quotient.dual(self.ring.derivative(self.quotient.modulus))

    def _one_by_one(self, a: Array, count: int, step: int) -> Array:
        sigma = self.automorphism(step if count > 1 else 0, count - 1)
        if isinstance(sigma, RowMap):
            return sigma.orbit(a, count)
        conjugates = self.ring.zeros(count, self.degree)
        for i in range(count):
            conjugates[i] = a = sigma(a) if i else a
        return conjugates

    def orbit_blocks(self, a: Array, count: int, step: int = 1) -> Iterator[Array]:
        """Yield the conjugates sigma^(step i)(a) for i < count, in stacks of consecutive ones."""
        height = baby_steps(self.p, count, self.degree)
        block = self._one_by_one(a, height, step)
        yield block
        for done in range(height, count, height):
            block = block[: count - done]
            block = self.frobenius(block, step * height, count - done - len(block))
            yield block

    def orbit(self, a: Array, count: int, step: int = 1) -> Array:
        """Return the stack of the conjugates sigma^(step i)(a) for i < count."""
        if baby_steps(self.p, count, self.degree) == count:
            return self._one_by_one(a, count, step)
        conjugates, done = self.ring.zeros(count, self.degree), 0
        for block in self.orbit_blocks(a, count, step):
            conjugates[done : done + len(block)] = block
            done += len(block)
        return conjugates

    def frobenius_logarithm(self, a: Array, b: Array) -> int | None:
        """Return an e below the degree with sigma^e(a) = b, or None, by baby and giant steps."""
        n, key = self.degree, self.ring.key
        stride = isqrt(n - 1) + 1
        babies = {key(row): i for i, row in enumerate(self.orbit(a, stride))}
        for j, row in enumerate(self.orbit(b, stride, stride)):
            if key(row) in babies:
                return (babies[key(row)] - j * stride) % n
        return None

    def generates(self, a: Array) -> bool:
        """Return whether a lies in no proper subfield."""
        conjugates = (self.frobenius(a, self.degree // v) for v in prime_divisors(self.degree))
        return not any(self.ring.equal(conjugate, a) for conjugate in conjugates)

    def is_field(self) -> bool:
        """Return whether the modulus is irreducible, by Rabin's test.

        The powers of sigma that the test uses are right for a reducible modulus too. The exception
        is degree 2, where `FrobeniusPowers` assumes a field, so X^p is computed here.
        """
        ring, n, x = self.ring, self.degree, self.frobenius_image(0)
        if n == 1:
            return True
        if n == 2:
            power = self.quotient.power_of_x(self.p)
            return ring.equal(power, self.frobenius_image(1)) and not ring.equal(power, x)
        if not ring.equal(self.frobenius(self.frobenius_image(n // 2), n - n // 2), x):
            return False
        moved = (ring.sub(self.frobenius_image(n // v), x) for v in prime_divisors(n))
        return all(len(ring.gcd(self.quotient.modulus, a)) == 1 for a in moved)
