"""The records of the two algorithms that climb a tower of extensions of one prime degree."""

from __future__ import annotations

from collections.abc import Callable

from ...backends.artin_schreier import WHOLE_FIELD, artin_schreier
from ...backends.kummer_tower import kummer_tower
from ...basics.integers import factor, multiplicative_order, valuation
from ..costs import Costs
from ..estimates import chain_length, cyclotomic_root, join_count, working_memory
from ..plan import Step
from .record import Algorithm, Estimate, NotApplicable, require_coprime


def _climb(c: Costs, r: int, v: int, level: Callable[[int], float]) -> float:
    total = 0.0
    while r > 1:
        total += c.first_frobenius(r) + level(r) + (c.subfield(r, r // v) if r > v else 0)
        r //= v
    return 2 * total


def _estimate_artin_schreier(c: Costs, r: int) -> Estimate:
    def level(n: int) -> float:
        return c.join_conjugates(n, n, 3) + join_count(n) * (c.mul(n) + 3 * c.call) + 20 * c.call

    seconds = 2 * valuation(r, c.p) * level(r) if r <= WHOLE_FIELD else _climb(c, r, c.p, level)
    return seconds, 2 * (working_memory(c, r, 3) + c.table(r, 5))


def _estimate_kummer_tower(c: Costs, r: int, v: int, s: int) -> Estimate:
    root = cyclotomic_root(c, v, s)

    def level(n: int) -> float:
        mul = c.mul(n, s)
        ratio = c.floor_power(n, s, s, v.bit_length()) + c.doubling(n, s, s)
        return (
            ratio
            + c.join_conjugates(n, n, 2 * s, s)
            + (2 * join_count(n) + chain_length(v) + 2) * mul
            + root
        )

    seconds = _climb(c, r, v, level) + 2 * c.compose(r, 1, r) + root
    return seconds, 2 * (working_memory(c, r, 2 * s) + c.table(r, 5))


def _choose_artin_schreier(costs: Costs, r: int) -> Step:
    if r % costs.p:
        raise NotApplicable(f"it needs a power of the characteristic {costs.p}")
    return ARTIN_SCHREIER.step(costs, r)


def _choose_kummer_tower(costs: Costs, r: int) -> Step:
    require_coprime(costs.p, r)
    v = factor(r)[0][0]
    return KUMMER_TOWER.step(costs, r, v=v, s=multiplicative_order(costs.p, v))


def is_large_power(p: int, r: int) -> bool:
    """Return whether r is at least 64, and is v^d for a prime v other than p and some d > 1."""
    return r >= 64 and r % p > 0 and len(primes := factor(r)) == 1 and primes[0][1] > 1


ARTIN_SCHREIER: Algorithm = Algorithm(
    "artin_schreier",
    artin_schreier,
    _estimate_artin_schreier,
    _choose_artin_schreier,
    lambda c, r, _: [] if r % c.p or len(factor(r)) > 1 else [ARTIN_SCHREIER.step(c, r)],
)
KUMMER_TOWER: Algorithm = Algorithm(
    "kummer_tower",
    kummer_tower,
    _estimate_kummer_tower,
    _choose_kummer_tower,
    lambda c, r, _: [_choose_kummer_tower(c, r)] if is_large_power(c.p, r) else [],
)
