"""A hook in one of Sage's classes, which offers each call to a replacement first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any

from ..basics.pari_bridge import in_main_thread

#: What a replacement returns to leave the call to Sage. It has then changed nothing.
DECLINED: Any = object()

#: Counts by the name of a call and one of these outcomes.
Usage = Counter[tuple[str, str]]
OURS, SAGES, GIVEN_UP = "ours", "Sage's", "given up"


@dataclass(frozen=True)
class Call:
    """How one call is rerouted, on the versions of Sage whose code has one of the digests."""

    name: str
    #: Python classes, as "module:class", and the method of theirs that is replaced.
    owners: tuple[str, ...]
    method: str
    #: It takes Sage's method, and then the arguments of the call.
    replacement: Callable[..., Any]
    #: The functions that the replacement relies on; see `sources.digests`.
    mirrors: tuple[str, ...]
    #: For each version, the digests of those functions, joined by spaces.
    tested: tuple[str, ...]
    #: What Sage does without the method, if it has none but looks for one.
    default: Callable[..., Any] | None = None
    #: Turns the hook into what the class holds.
    descriptor: Callable[[Any], Any] = lambda hook: hook


@dataclass
class _State:
    #: None while acceleration is off. A hook that someone has kept then goes straight to Sage.
    usage: Usage | None = None


state = _State()


def is_on() -> bool:
    return state.usage is not None and in_main_thread()


def hook(call: Call, original: Callable[..., Any]) -> Any:
    name, replacement = call.name, call.replacement

    @wraps(original)
    def rerouted(self: Any, *arguments: Any, **options: Any) -> Any:
        usage = state.usage
        if usage is not None and in_main_thread():
            try:
                answer, outcome = replacement(original, self, *arguments, **options), SAGES
            except (ArithmeticError, MemoryError):
                # Our limits are not Sage's, and a "field" may have a reducible modulus.
                answer, outcome = DECLINED, GIVEN_UP
            if answer is not DECLINED:
                usage[name, OURS] += 1
                return answer
            usage[name, outcome] += 1
        return original(self, *arguments, **options)

    return call.descriptor(rerouted)
