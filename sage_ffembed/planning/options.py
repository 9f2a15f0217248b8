"""The arguments that name algorithms."""

from __future__ import annotations

from typing import Any

from .._arguments import one_of, quote
from ..backends import BACKENDS
from ..backends.allombert import VARIANTS


def algorithm_names(algorithm: Any, variant: Any) -> tuple[str, ...]:
    """The algorithms to try in turn; none leaves the choice to the planner."""
    if algorithm is None:
        names: tuple[str, ...] = () if variant is None else ("allombert", "artin_schreier")
    elif isinstance(algorithm, str):
        names = (algorithm,)
    elif isinstance(algorithm, (list, tuple)):
        names = tuple(algorithm)
        if not names:
            raise ValueError("the list of algorithms is empty")
    else:
        raise TypeError(
            f"algorithm must be None, a name or a list of names, not {quote(algorithm)}"
        )
    for name in names:
        one_of(name, "algorithm", BACKENDS)
    if variant is not None:
        one_of(variant, "variant", VARIANTS)
        if "allombert" not in names:
            raise ValueError(
                f"variant={variant!r} is a variant of 'allombert', not of {algorithm!r}"
            )
    return names
