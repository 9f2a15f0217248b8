"""Steinitz numbers, and the order in which the definition tries them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import gcd


def shift(q: int) -> Callable[[int], int]:
    """Lübeck's permutation i -> shift(q, i) of the numbers below q."""
    step = 4 * q // 5
    while gcd(step, q) != 1:
        step -= 1
    return lambda i: (step * i + 2 * q // 3) % q


def digits(number: int, base: int, count: int) -> list[int]:
    """The lowest first. Halving keeps long numbers from costing a long division for each digit."""
    if count <= 16:
        return [number // base**i % base for i in range(count)]
    high, low = divmod(number, base ** (count // 2))
    return digits(low, base, count // 2) + digits(high, base, count - count // 2)


def from_digits(values: Sequence[int], base: int) -> int:
    if len(values) <= 16:
        return sum(value * base**i for i, value in enumerate(values))
    half = len(values) // 2
    return from_digits(values[:half], base) + from_digits(values[half:], base) * base**half
