"""The bound on every random search."""

from __future__ import annotations

from collections.abc import Iterator


class SearchFailed(ArithmeticError):
    """A random search ran out of attempts, which in a true field has negligible probability."""


def attempts(goal: str, count: int = 300) -> Iterator[int]:
    """Count the attempts of a loop that returns on success, and raise when they run out."""
    yield from range(count)
    raise SearchFailed(f"found no {goal} in {count} attempts")
