"""What short calls prepare once. It holds its keys, so it is small, and ends with the hooks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import Any, TypeVar

_Value = TypeVar("_Value")
_MOST = 8
_recent: dict[Any, dict[tuple[int, ...], tuple[Any, Any]]] = defaultdict(dict)


def kept(build: Callable[..., _Value], *objects: Any) -> _Value:
    """`build(*objects)`, for the last few by identity: Sage's elements are slow to hash."""
    recent, key = _recent[build], tuple(map(id, objects))
    entry = recent.pop(key, None) or (build(*objects), objects)
    recent[key] = entry
    if len(recent) > _MOST:
        del recent[next(iter(recent))]
    return entry[0]


def forget() -> None:
    _recent.clear()
