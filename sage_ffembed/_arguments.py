"""Checks of the arguments that the public functions share."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import Any

from sage.rings.integer import Integer

from .backends import BACKENDS
from .backends.allombert import VARIANTS
from .evaluation.evaluator import METHODS
from .presentations import Presentation, abbreviate, present


def integer(value: Any, name: str, least: int | None = None) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {abbreviate(repr(value))}") from None
    if least is not None and number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return number


def prime(value: Any, name: str) -> int:
    number = integer(value, name)
    if number < 2 or not Integer(number).is_pseudoprime():
        raise ValueError(f"{name} must be a prime, not {number}")
    return number


def _one_of(value: Any, name: str, choices: Iterable[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"unknown {name} {value!r}: choose among {', '.join(map(repr, choices))}")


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
        raise TypeError(f"algorithm must be None, a name or a list of names, not {algorithm!r}")
    for name in names:
        _one_of(name, "algorithm", BACKENDS)
    if variant is not None:
        _one_of(variant, "variant", VARIANTS)
        if "allombert" not in names:
            raise ValueError(
                f"variant={variant!r} is a variant of 'allombert', not of {algorithm!r}"
            )
    return names


def evaluation_method(evaluation: Any) -> str | None:
    if evaluation is not None:
        _one_of(evaluation, "evaluation", METHODS)
    return evaluation


def require_embeddable(source: Presentation, target: Presentation) -> None:
    if source.p != target.p:
        cause = f"the characteristics {source.p} and {target.p} differ"
    elif target.degree % source.degree:
        cause = f"the degree {source.degree} does not divide the degree {target.degree}"
    else:
        return
    raise ValueError(
        f"no embedding of {abbreviate(source.parent)} into {abbreviate(target.parent)}: {cause}"
    )


def field_pair(k: Any, K: Any) -> tuple[Presentation, Presentation]:
    source = present(k)
    target = source if K is k else present(K)
    require_embeddable(source, target)
    return source, target
