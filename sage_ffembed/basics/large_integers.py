"""What a bounded effort finds of the factors of an integer of any size."""

from __future__ import annotations

from math import gcd, isqrt

from .integers import is_prime, valuation

#: Enough for nearly every prime below 2^36.
_RHO_STEPS = 1 << 19


def _proper_divisor(n: int) -> int | None:
    """For a composite n, by Pollard's rho with Brent's search for the cycle."""
    if isqrt(n) ** 2 == n:
        return isqrt(n)
    steps = _RHO_STEPS // (1 + n.bit_length() // 256) ** 2
    for c in range(1, 9):
        x = saved = 2
        for step in range(1, steps):
            x = (x * x + c) % n
            if (divisor := gcd(x - saved, n)) > 1:
                break
            if step & (step - 1) == 0:
                saved = x
        else:
            return None
        if divisor < n:
            return divisor
    return None


def small_prime_divisors(n: int) -> tuple[list[int], int]:
    """Primes that divide a positive n, in increasing order, and the part of n that none divides.

    Above 2^78, a prime is one that passes the strong test to twelve bases.
    """
    primes, rest = set(), n
    for d in range(2, min(n + 1, 1000)):
        if rest % d == 0:
            primes.add(d)
            rest //= d ** valuation(rest, d)
    pending = [rest] if rest > 1 else []
    while pending:
        if is_prime(part := pending.pop()):
            primes.add(part)
            rest //= part ** valuation(rest, part)
        elif divisor := _proper_divisor(part):
            pending += {divisor, part // divisor}
    return sorted(primes), rest
