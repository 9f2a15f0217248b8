"""Checks of the arguments that the public functions share."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import Any

from sage.rings.integer import Integer


def abbreviate(value: object, width: int = 160) -> str:
    text = str(value)
    return text if len(text) <= width else f"{text[: width // 2]} ... {text[-width // 4 :]}"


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


def one_of(value: Any, name: str, choices: Iterable[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"unknown {name} {value!r}: choose among {', '.join(map(repr, choices))}")
