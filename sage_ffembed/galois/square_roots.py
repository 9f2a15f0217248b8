"""Square roots in F_p and F_(p^2), which stay fast if a high power of 2 divides p^2 - 1."""

from __future__ import annotations

from random import Random

from gmpy2 import jacobi, lucasv_mod

from ..arithmetic import Array, PrimeRing, Quotient
from .retry import attempts


def non_square(p: int, rng: Random) -> int:
    """Return a random non-square modulo the odd prime p."""
    candidates = (rng.randrange(1, p) for _ in attempts("non-square"))
    return next(c for c in candidates if jacobi(c, p) == -1)


def residue_root(ring: PrimeRing, a: int, rng: Random) -> int:
    """Return a square root modulo the odd p of a square a, which must lie in [0, p)."""
    p, power = ring.p, ring.residue_power
    if p % 4 == 3 or not a:
        return power(a, (p + 1) // 4)
    if p % 8 == 5:  # This is Atkin's formula.
        v = power(2 * a, p // 8)
        return a * v * (2 * a * v * v - 1) % p
    # This is Müller's form of the method of Cipolla and Lehmer, which takes one Lucas sequence.
    candidates = (rng.randrange(1, p) for _ in attempts("start of a Lucas sequence"))
    t = next(t for t in candidates if jacobi(a * t * t - 4, p) == -1)
    return int(lucasv_mod((a * t * t - 2) % p, 1, p // 4, p)) * power(t, -1) % p


def square_root(field: Quotient, a: Array, rng: Random) -> Array:
    """Return a square root of the square a, in a field of odd characteristic and degree 1 or 2."""
    ring, p = field.ring, field.ring.p
    x, y = ring.integers(ring.resize(a, 2))
    if not y and (field.dimension == 1 or jacobi(x, p) >= 0):
        return field.constant(residue_root(ring, x, rng))
    c, b, _ = ring.integers(field.modulus)
    # Here a is a non-square of F_p, and so is the discriminant, whose square root is 2X + b.
    if not y:
        factor = residue_root(ring, x * ring.residue_power(b * b - 4 * c, -1) % p, rng)
        return ring.array([b * factor % p, 2 * factor % p])
    # A root with norm n and trace t has t^2 = trace(a) + 2n, and is (a + n)/t.
    n, trace = residue_root(ring, (x * x - b * x * y + c * y * y) % p, rng), 2 * x - b * y
    if jacobi(trace + 2 * n, p) < 0:
        n = -n
    t = residue_root(ring, (trace + 2 * n) % p, rng)
    return ring.scale(ring.array([(x + n) % p, y]), ring.residue_power(t, -1))
