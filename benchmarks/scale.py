"""Growth from degree 10,000 to degree 100,000."""

import resource
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from math import log
from time import process_time
from typing import Any, NamedTuple

from sage.arith.misc import is_prime, primes
from sage.misc.randstate import set_random_seed

from sage_ffembed import FiniteFieldEmbedding, finite_field, plan
from sage_ffembed.basics.resources import format_size
from sage_ffembed.planning.plan import format_time
from sage_ffembed.presentations import present
from sage_ffembed.presentations.building import new_field, prime_field

from .measuring import Table, in_child
from .shapes import P20, field_pair, name_of, stored_modulus

#: At 100043 the auxiliary degrees are 1 and 2, as at most primes. At 100003 they reach 6 and 14.
_PRIMES, _DEGREES = (2, 3, P20), (100000, 100003, 100043)
_LIMIT = 4 * 3600


class Usage(NamedTuple):
    seconds: float  # of the processor
    memory: int  # the peak of the process, beyond what it held before


def _usage(prepare: Callable[[], Callable[[], Any]]) -> Usage:
    """What a call uses, in a child of the process that prepared it, so that it has its own peak."""

    small = field_pair((103, 60, 240), "warm-up")

    def peak() -> int:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024

    def measure(call: Callable[[], Any], report: Callable[[Any], None]) -> None:
        FiniteFieldEmbedding(*small)  # a child counts the pages of code only as it reads them
        before, start = peak(), process_time()
        call()
        report(Usage(process_time() - start, peak() - before))

    def work(report: Callable[[Any], None]) -> None:
        for usage in in_child(partial(measure, prepare()), _LIMIT)[0]:
            report(usage)

    reports, _ = in_child(work, _LIMIT)
    if not reports:
        raise SystemExit("the package failed on a shape")
    return reports[0]


def _modulus(p: int, n: int, seed: int, name: str, fresh: bool = False) -> list[int]:
    def build() -> list[int]:
        set_random_seed(2 * seed + (name == "b"))
        field = present(finite_field(p, n, name, modulus="random"))
        return field.ring.integers(field.quotient.modulus)

    return stored_modulus(f"finite_field {p} {n} {seed} {name}", build, fresh)


def _measure(p: int, n: int, seed: int) -> tuple[Usage, Usage]:
    """Building both fields, and an isomorphism between them."""

    def isomorphism() -> Callable[[], Any]:
        fields = (new_field(prime_field(p), _modulus(p, n, seed, name), name) for name in "ab")
        return partial(FiniteFieldEmbedding, *(field.parent for field in fields))

    building = _usage(lambda: lambda: [_modulus(p, n, seed, name, True) for name in "ab"])
    return building, _usage(isomorphism)


def _tenth(p: int, n: int) -> int:
    """A degree of the same kind. For a prime, that includes the luck of its auxiliary degree."""
    if not is_prime(n):
        return n // 10

    def auxiliary(r: int) -> int:
        return plan(p, r, r)[0].parameters.get("s", 1)

    wanted, near = auxiliary(n), map(int, primes(n // 10, n // 10 + 400))
    return min(near, key=lambda r: abs(auxiliary(r) - wanted))


def main(options: Namespace) -> None:
    """Time and memory at degree 100,000, or --shape P N N, and the growth from a tenth of it."""
    degrees = (10000, 10007) if options.quick else _DEGREES
    rows = [(p, n) for p, _, n in options.shape or ()] or [(p, n) for p in _PRIMES for n in degrees]
    table = Table(
        p=8, n=6, building=19, time=9, estimate=9, peak_memory=11, estimate_=9, exponent=8, plan=0
    )
    for p, large in rows:
        small, seconds = _tenth(p, large), []
        for n in (small, large):
            chosen, (building, usage) = plan(p, n, n), _measure(p, n, options.seed)
            seconds.append(usage.seconds)
            methods = (
                f"{step.parameters.get('variant', step.algorithm)} s={step.parameters['s']}"
                if "s" in step.parameters
                else step.algorithm
                for step in chosen
            )
            table.row(
                name_of(p), n, f"{format_time(building.seconds)}, {format_size(building.memory)}",
                format_time(usage.seconds), format_time(chosen.seconds),
                format_size(usage.memory), format_size(chosen.memory),
                f"{log(seconds[1] / seconds[0], large / small):.2f}" if n == large else "",
                ", ".join(methods),
            )  # fmt: skip
