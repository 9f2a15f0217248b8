"""For one factor r of the degree: the steps that each algorithm offers, and the best of them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, takewhile
from math import gcd
from operator import attrgetter
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF

from ..backends.rains.elliptic import may_have_eigenvalue
from ..basics.integers import factor, multiplicative_order
from ..basics.pari_bridge import in_main_thread
from ..basics.resources import limits
from . import constants, estimates
from .costs import Costs
from .curves import Curve, suitable_curves
from .plan import Step
from .rains_search import gaussian_primes, pinch_modulus, primes_above

#: Bounds on u in l = u r + 1: for comparing, for finding any at all, for Pinch, for curves.
_COMPARED, _SEARCHED, _PINCH, _ELLIPTIC = 400, 10000, 2000, 1000
#: The bound on u under which Pinch's trials are few enough to compete.
_FEW_TRIALS = 64
#: Divide and conquer composes s rows at each level, so it can only win up to this s.
_FEW_ROWS = 16
#: Seconds that the search for Rains' prime takes for each u.
_SEARCH_SECONDS = 2e-6
#: Curves are counted for a step of so many seconds, and tried with so many primes.
_REPAYS_COUNTING, _ELLIPTIC_PRIMES = 2, 20
_HOUR = 3600


class NotApplicable(Exception):
    """An algorithm cannot treat this degree; the argument says why."""


def make_step(costs: Costs, r: int, algorithm: str, **parameters: Any) -> Step:
    arguments = dict(parameters)
    method = arguments.pop("variant", algorithm)
    seconds, memory = estimates.METHODS[method](costs, r, **arguments)
    seconds *= constants.CORRECTIONS.get(method, {}).get(costs.kind, 1)
    return Step(r, algorithm, parameters, seconds, int(memory))


def best(steps: Sequence[Step]) -> Step:
    """The fastest that fits in memory, or else the smallest. Hours more are no help."""
    fastest = min(steps, key=attrgetter("seconds"))
    if fastest.memory <= limits.memory:
        return fastest
    patience = max(_HOUR, 20 * fastest.seconds)
    return min(
        (step for step in steps if step.seconds <= patience),
        key=lambda step: (max(step.memory, limits.memory), step.seconds),
    )


def _require_coprime(p: int, r: int) -> None:
    if r % p == 0:
        raise NotApplicable(f"it needs a degree prime to the characteristic {p}")


def _allombert(costs: Costs, r: int, variant: str | None = None) -> Step:
    _require_coprime(costs.p, r)
    s = multiplicative_order(costs.p, r)
    variants = [variant] if variant else ["orbit", "divide_and_conquer", "automorphism_evaluation"]
    if not variant and r < 64:  # not worth the estimates: automorphism evaluation needs room
        variants = variants[: 2 if s < 3 else 1]
    elif not variant and s > _FEW_ROWS:
        variants.remove("divide_and_conquer")
    steps: list[Step] = []
    for name in reversed(variants):
        if name != "orbit" or not steps or _may_gain(costs, r, best(steps)):
            steps.insert(0, make_step(costs, r, "allombert", variant=name, s=s))
    return best(steps)


def _may_gain(costs: Costs, r: int, rival: Step) -> bool:
    """The orbits and their tables take at least 3 r^3 steps, of which half is a safe share."""
    return 1.5 * r**3 * costs.step < rival.seconds or rival.memory > limits.memory


def _artin_schreier(costs: Costs, r: int) -> Step:
    if r % costs.p:
        raise NotApplicable(f"it needs a power of the characteristic {costs.p}")
    return make_step(costs, r, "artin_schreier")


def _kummer_tower(costs: Costs, r: int) -> Step:
    _require_coprime(costs.p, r)
    v = factor(r)[0][0]
    return make_step(costs, r, "kummer_tower", v=v, s=multiplicative_order(costs.p, v))


def _compared(r: int) -> int:
    """A period has about u terms, which beside the compositions count less as r grows."""
    return min(max(_COMPARED, r // 8), _SEARCHED)


def _rains_steps(costs: Costs, r: int, algorithm: str, bound: int) -> list[Step]:
    """A later l is larger, so it only counts if its auxiliary degree is smaller."""
    steps: list[Step] = []
    halved = 2 if algorithm == "rains_conic" else 1
    # For even r the conic needs l = 1 modulo 2 r, which is a period of degree 2 r.
    for l, s in gaussian_primes(costs.p, r * gcd(r, halved), bound):
        s, remainder = divmod(s * gcd(r, halved), halved)
        if not remainder and (not steps or s < steps[-1].parameters["s"]):
            steps.append(make_step(costs, r, algorithm, l=l, s=s))
            if s == 1:
                break
    return steps


def _rains(costs: Costs, r: int, algorithm: str = "rains") -> Step:
    steps = _rains_steps(costs, r, algorithm, _compared(r)) or _rains_steps(
        costs, r, algorithm, _SEARCHED
    )
    if not steps:
        raise NotApplicable(f"no prime l = {r} u + 1 with u <= {_SEARCHED} gives a period")
    return best(steps)


def _rains_conic(costs: Costs, r: int) -> Step:
    if costs.p == 2:
        raise NotApplicable("it needs an odd characteristic")
    return _rains(costs, r, "rains_conic")


def elliptic_steps(costs: Costs, r: int) -> Iterator[Step]:
    """One step for each suitable curve, with its least prime."""
    primes = sorted({*primes_above(r, _ELLIPTIC), *primes_above(2 * r, _ELLIPTIC // 2)})
    last = None
    for l, curve in suitable_curves(GF(costs.p, proof=False), r, primes):
        if curve is not last:
            last = curve
            yield _elliptic_step(costs, r, l, curve)


def _elliptic_step(costs: Costs, r: int, l: int, curve: Curve) -> Step:
    return make_step(
        costs, r, "rains_elliptic", l=l, curve=tuple(map(int, curve.coefficients)),
        trace=curve.trace, automorphisms=curve.automorphisms,
    )  # fmt: skip


def _elliptic_rivals(costs: Costs, r: int, rival: Step) -> list[Step]:
    """Curves need no auxiliary field, so they serve where every l has a large one."""
    if costs.p <= 3 or costs.p >> 64 or rival.seconds < _REPAYS_COUNTING or not in_main_thread():
        return []

    def with_search(l: int) -> Step:
        """One curve in u suits l = u r + 1, and counting its points takes p^(1/4) steps."""
        step = make_step(costs, r, "rains_elliptic", l=l, automorphisms=2)
        return replace(step, seconds=step.seconds + l // r * (2e-4 + 1.5e-6 * costs.p**0.25))

    def would_win(l: int) -> bool:
        step = with_search(l)
        return step.memory <= limits.memory and best([rival, step]) is step

    primes = (
        l for l in primes_above(r * gcd(r, 2), _ELLIPTIC) if may_have_eigenvalue(costs.p, r, l)
    )
    promising, steps = list(takewhile(would_win, islice(primes, _ELLIPTIC_PRIMES))), []
    for l, curve in suitable_curves(GF(costs.p, proof=False), r, promising):
        steps.append(_elliptic_step(costs, r, l, curve))
        if steps[-1].seconds <= with_search(promising[0]).seconds:
            break
    return steps


def _rains_elliptic(costs: Costs, r: int) -> Step:
    for step in islice(elliptic_steps(costs, r), 1):
        return step
    raise NotApplicable(
        f"no curve over GF({costs.p}) suits a prime l = {r} u + 1 with u <= {_ELLIPTIC}"
    )


def _lenstra(costs: Costs, r: int) -> Step:
    _require_coprime(costs.p, r)
    return make_step(costs, r, "lenstra", v=factor(r)[0][0])


def _pinch(costs: Costs, r: int) -> Step:
    l = pinch_modulus(costs.p, r, _PINCH)
    if l is None:
        raise NotApplicable(f"{costs.p} has order {r} modulo no prime power up to {_PINCH * r + 1}")
    return make_step(costs, r, "pinch", l=l)


def pari_step(kind: str, p: int, m: int, n: int) -> Step:
    seconds, memory = estimates.pari(kind, p, m, n)
    return Step(m, "pari", {}, seconds, int(memory))


def _pari(costs: Costs, r: int) -> Step:
    if costs.p >> 64:
        raise NotApplicable("PARI's ffembed can crash when p has more than 64 bits")
    if not in_main_thread():
        raise NotApplicable("Sage can run PARI in the main thread only")
    return pari_step(costs.kind, costs.p, r, r)


_OFFERS: dict[str, Callable[[Costs, int], Step]] = {
    "allombert": _allombert,
    "artin_schreier": _artin_schreier,
    "kummer_tower": _kummer_tower,
    "rains": _rains,
    "rains_conic": _rains_conic,
    "rains_elliptic": _rains_elliptic,
    "lenstra": _lenstra,
    "pinch": _pinch,
    "root_finding": lambda costs, r: make_step(costs, r, "root_finding"),
    "pari": _pari,
}


def _applies(costs: Costs, r: int, name: str) -> bool:
    if name == "rains_elliptic" and (costs.p >> 32 or not in_main_thread()):
        return in_main_thread()  # a large p has curves in plenty, but they are slow to count
    try:
        _OFFERS[name](costs, r)
    except NotApplicable:
        return False
    return True


def named_step(costs: Costs, r: int, names: Sequence[str], variant: str | None) -> Step:
    """The step of the first of these algorithms that applies to the prime power r."""
    reasons = []
    for name in names:
        try:
            return _allombert(costs, r, variant) if name == "allombert" else _OFFERS[name](costs, r)
        except NotApplicable as reason:
            reasons.append(f"{name!r} does not apply to the factor {r} of the degree: {reason}")
    others = ", ".join(
        repr(name) for name in _OFFERS if name not in names and _applies(costs, r, name)
    )
    raise ValueError(f"{'; '.join(reasons)}. These apply: {others}")


def automatic_step(costs: Costs, r: int) -> Step | None:
    """The best single run at any degree r. A prime power always has one."""
    primes, coprime = factor(r), r % costs.p > 0
    if not coprime and len(primes) > 1:
        return None
    steps = [_allombert(costs, r) if coprime else _artin_schreier(costs, r)]
    if coprime and len(primes) == 1 and primes[0][1] > 1 and r >= 64:
        steps.append(_kummer_tower(costs, r))
        if l := pinch_modulus(costs.p, r, _FEW_TRIALS):
            steps.append(make_step(costs, r, "pinch", l=l))
    rival = best(steps)
    fits = rival.memory <= limits.memory
    # The search is worth a hundredth of the rival's time, if a lucky prime could win.
    bound = min(_compared(r), int(0.01 * rival.seconds / _SEARCH_SECONDS) if fits else _SEARCHED)
    if not fits or (
        bound >= 8 and make_step(costs, r, "rains", l=2 * r + 1, s=1).seconds < rival.seconds
    ):
        steps += _rains_steps(costs, r, "rains", bound)
        if 2 < costs.p < 16:  # the ladder has r log p steps
            steps += _rains_steps(costs, r, "rains_conic", bound)
    rival = best(steps)
    curves = _elliptic_rivals(costs, r, rival) if len(primes) == 1 else []
    return best([rival, *curves]) if curves else rival
