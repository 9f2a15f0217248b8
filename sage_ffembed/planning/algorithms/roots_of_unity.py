"""The records of Pinch's algorithm, and of Rains' with Gaussian periods or on a conic.

All work with roots of unity of an order l = u r + 1, or for Pinch's of a prime-power order.
In Rains' algorithm the work is done in an extension of degree s of each field, and s is called the
auxiliary degree. The search for l follows Algorithm 7, in Section 6.1 of [BDDFS2019]_.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from math import gcd

from ...backends.pinch import pinch
from ...backends.rains.conic import rains_conic
from ...backends.rains.cyclotomic import rains
from ...basics.integers import is_prime, prime_divisors, totient
from ...basics.resources import limits
from ...galois.doubling import radices
from ..costs import Costs
from ..estimates import chain_length, join_count, working_memory
from ..plan import Step
from .record import Algorithm, Estimate, NotApplicable, best
from .towers import is_large_power

#: Bounds on u: for comparing Rains' primes, for finding any at all, and for Pinch's modulus.
_COMPARED, _SEARCHED, _PINCH = 400, 10000, 2000
#: The bound on u under which Pinch's trials are few enough to compete.
_FEW_TRIALS = 64
#: Seconds that the search for Rains' prime takes for each u.
_SEARCH_SECONDS = 2e-6


def primes_above(r: int, bound: int) -> Iterator[int]:
    """Yield the primes u r + 1 with u at most `bound` and prime to r, in increasing order."""
    return (u * r + 1 for u in range(1, bound + 1) if gcd(u, r) == 1 and is_prime(u * r + 1))


def _gaussian_primes(q: int, r: int, bound: int) -> Iterator[tuple[int, int]]:
    """Yield the pairs (l, s), for l in `primes_above`, such that q has order r s modulo l.

    Then s is prime to r, so the auxiliary field comes from a polynomial over F_p, and the
    period over the subgroup of index r is normal of degree r.
    """
    if q == 2 and r % 8 == 0:
        return  # 2 is a square modulo every such l.
    for l in primes_above(r, bound):
        if q % l and all(pow(q, (l - 1) // v, l) != 1 for v in prime_divisors(r)):
            yield l, _order_dividing(pow(q, r, l), (l - 1) // r, l)


def _order_dividing(a: int, multiple: int, modulus: int) -> int:
    for prime in prime_divisors(multiple):
        while multiple % prime == 0 and pow(a, multiple // prime, modulus) == 1:
            multiple //= prime
    return multiple


def _pinch_modulus(p: int, r: int, bound: int) -> int | None:
    """Return a prime power l <= bound r + 1 modulo which p has the prime-power order r, or None."""
    (v,) = prime_divisors(r)
    powers = (r * v**e for e in range(1, bound.bit_length()) if v**e <= bound)
    primes = (l for l in range(r + 1, bound * r + 2, r) if pow(p, r, l) == 1 and is_prime(l))
    return next(
        (l for group in (powers, primes) for l in group if pow(p, r, l) == 1 != pow(p, r // v, l)),
        None,
    )


def _auxiliary_field(c: Costs, s: int) -> float:
    return s * (c.first_frobenius(s) + 40 * c.call * s.bit_length())


def _root_memory(c: Costs, r: int, s: int, l: int) -> float:
    """Count the tables of powers kept by the search for a root of unity, or by its period."""
    tables = (1 + (c.p >= l)) * c.fixed_base_memory(r, s, l.bit_length(), chain_length(r * s))
    period = c.fixed_base_memory(r, s, r.bit_length() + 3, l // (r * s))
    return working_memory(c, r, s) + max(tables, period)


def _root_of_unity(c: Costs, r: int, s: int, l: int) -> float:
    """Return the seconds for a root of unity of the prime-power order l, with X^p."""
    bits = l.bit_length()
    attempt = c.doubling(r, r, s) + c.floor_power(r, s, r * s, bits)
    first = c.first_frobenius(r) + attempt
    if s == 1 and c.p > 2:  # Most moduli take `floor_power_of_x` first.
        chain = radices(r)
        tables, joins = len(chain) - chain.count(1), join_count(r)
        products = tables * c.fixed_base(r, 1, bits, joins // tables + 1) + 2 * joins * c.mul(r)
        first = c.power_of_x(r) + c.join_conjugates(r, r, 0) + products + 6 * joins * c.call
    # For l a power of v, one base in v gives a root of a lower order. A square is not even tried.
    if l % 2 == 0:
        return (first + c.first_frobenius(r) + attempt) / 2
    return first + (0 if is_prime(l) else attempt / (prime_divisors(l)[0] - 1))


def _estimate_rains(c: Costs, r: int, l: int, s: int) -> Estimate:
    terms, root = l // (r * s), _root_of_unity(c, r, s, l)
    root += (s > 1) * chain_length(r * s) * (12 * c.call + s * r * (s * c.matrix + 3 * c.entry))
    period = c.fixed_base(r, s, r.bit_length() + 2, terms - 1) if terms > 1 else 0
    each = root + period + 60 * c.call
    return 2 * each + _auxiliary_field(c, s), 2 * _root_memory(c, r, s, l)


def _estimate_rains_conic(c: Costs, r: int, l: int, s: int) -> Estimate:
    mul = c.mul(r, s)
    ladder = r * s * (c.p * c.p).bit_length() / 2 + l.bit_length() * (l // (2 * r * s) - 2)
    test = c.doubling(r, r, s) + c.floor_power(r, s, r * s, 2)
    each = c.first_frobenius(r) + 2 * test + 2 * ladder * (mul + c.call)
    return 2 * each + _auxiliary_field(c, s), 2 * working_memory(c, r, s)


def _estimate_pinch(c: Costs, r: int, l: int) -> Estimate:
    root = _root_of_unity(c, r, 1, l)
    trials = (totient(l) / r + 1) / 2 * (c.compose(r, 1, r) + r * c.call / 10)
    return 2 * root + c.power_basis(r, r) + trials, 2 * _root_memory(c, r, 1, l) + c.table(r, 5)


def _compared(r: int) -> int:
    """A period has about u terms, whose cost matters less beside the compositions as r grows."""
    return min(max(_COMPARED, r // 8), _SEARCHED)


def _rains_steps(costs: Costs, r: int, algorithm: Algorithm, bound: int) -> list[Step]:
    """A later l is larger, so it only counts if its auxiliary degree is smaller."""
    steps: list[Step] = []
    halved = 2 if algorithm is RAINS_CONIC else 1
    # For even r the conic needs l = 1 modulo 2 r, which is a period of degree 2 r.
    for l, s in _gaussian_primes(costs.p, r * gcd(r, halved), bound):
        s, remainder = divmod(s * gcd(r, halved), halved)
        if not remainder and (not steps or s < steps[-1].parameters["s"]):
            steps.append(algorithm.step(costs, r, l=l, s=s))
            if s == 1:
                break
    return steps


def _choose_rains(costs: Costs, r: int, algorithm: Algorithm) -> Step:
    if algorithm is RAINS_CONIC and costs.p == 2:
        raise NotApplicable("it needs an odd characteristic")
    for bound in (_compared(r), _SEARCHED):
        if steps := _rains_steps(costs, r, algorithm, bound):
            return best(steps)
    raise NotApplicable(f"no prime l = {r} u + 1 with u <= {_SEARCHED} gives a period")


@lru_cache(maxsize=1)  # The cyclotomic and the conic algorithm ask in turn.
def _bound_against(costs: Costs, r: int, rival: Step) -> int:
    """The search may take a hundredth of the rival's time, if the best conceivable l would win."""
    if rival.memory > limits.memory:
        return _compared(r)
    bound = min(_compared(r), int(0.01 * rival.seconds / _SEARCH_SECONDS))
    may_win = bound >= 8 and RAINS.step(costs, r, l=2 * r + 1, s=1).seconds < rival.seconds
    return bound if may_win else 0


def _rains_contenders(costs: Costs, r: int, rival: Step, algorithm: Algorithm) -> list[Step]:
    bound = _bound_against(costs, r, rival)
    return _rains_steps(costs, r, algorithm, bound) if bound else []


def _choose_pinch(costs: Costs, r: int) -> Step:
    if l := _pinch_modulus(costs.p, r, _PINCH):
        return PINCH.step(costs, r, l=l)
    raise NotApplicable(f"{costs.p} has order {r} modulo no prime power up to {_PINCH * r + 1}")


def _pinch_contenders(costs: Costs, r: int, _: Step) -> list[Step]:
    l = is_large_power(costs.p, r) and _pinch_modulus(costs.p, r, _FEW_TRIALS)
    return [PINCH.step(costs, r, l=l)] if l else []


PINCH: Algorithm = Algorithm("pinch", pinch, _estimate_pinch, _choose_pinch, _pinch_contenders)
RAINS: Algorithm = Algorithm(
    "rains",
    rains,
    _estimate_rains,
    choose=lambda c, r: _choose_rains(c, r, RAINS),
    contenders=lambda c, r, rival: _rains_contenders(c, r, rival, RAINS),
    round=2,
)
RAINS_CONIC: Algorithm = Algorithm(
    "rains_conic",
    rains_conic,
    _estimate_rains_conic,
    choose=lambda c, r: _choose_rains(c, r, RAINS_CONIC),
    # Its ladder has r log p steps, so it can only win for a small p.
    contenders=lambda c, r, by: _rains_contenders(c, r, by, RAINS_CONIC) if 2 < c.p < 16 else [],
    round=2,
)
