"""The plan for a whole embedding. It depends on the cost model and never on a clock.

The degree is split into coprime factors, as in Section 2.2 of [BDDFS2019]_. Unlike in the paper,
one step may treat several prime powers, and the subfields are reached through a binary tree.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from ..basics.integers import factor, prime_powers
from ..basics.resources import limits
from . import constants
from .choices import automatic_step, named_step, whole_step
from .costs import Costs
from .estimates import working_memory
from .plan import Plan, Step, balanced_halves

#: A plan by factors takes at least so many calls from Python for each factor, for the descent to
#: degree m, and for the image of X. A single step that is faster than that needs no comparison.
_FEWEST_CALLS = 330


def make_plan(
    p: int,
    m: int,
    n: int,
    names: Sequence[str] = (),
    variant: str | None = None,
    allow_whole: bool = False,
) -> Plan:
    """Return the plan for embedding degree m into its multiple n, over F_p.

    Each prime power in m gets the first of `names` that applies to it, unless the first name takes
    the whole embedding. Without names the plan is the fastest found, and an algorithm that takes
    the whole embedding competes only with `allow_whole`. Raise `ValueError` if no named algorithm
    applies, and `MemoryError` if the plan exceeds the memory limit.
    """
    if m == 1:
        return Plan(p, m, n, ())
    whole, step = None, whole_step(p, m, n, names) if names or allow_whole else None
    if step and (names or step.memory <= limits.memory):
        whole = Plan(p, m, n, (step,), step.seconds, step.memory)
        stages = len(factor(m)) + (m < n) + 1
        if names or step.seconds < _FEWEST_CALLS * constants.CALL * 1e-9 * stages:
            return _within_memory(whole)

    costs = Costs(p)
    seconds, steps = _plan_subfields(costs, prime_powers(m), names, variant)
    seconds += overhead(costs, m, n)
    if whole and whole.seconds < seconds:
        return whole
    memory = _memory(costs, m, n, steps)
    steps.sort(key=lambda step: step.degree)
    return _within_memory(Plan(p, m, n, tuple(steps), seconds, int(memory)))


def overhead(costs: Costs, m: int, n: int) -> float:
    """Return the seconds outside the steps: the descent to degree m, the image of X, the proof."""
    seconds = (
        costs.power_basis(m, m) + costs.compose(m, 1, m) + costs.compose(n, 1, m) + 250 * costs.call
    )
    return seconds + (costs.descent(n, [m]) if m < n else 0)


def _memory(costs: Costs, m: int, n: int, steps: list[Step]) -> float:
    """Return the bytes of the largest stage, plus those of the bases kept until the end."""
    held = costs.table(n, 5, m) + costs.workspace(n) if m < n else 0
    stages: list[float] = [step.memory for step in steps]
    # What the second thread has freed stays in its own heap, so the last stage cannot reuse it.
    stages.append(2 * costs.table(m, 5) + 1.5 * costs.workspace(m) + working_memory(costs, m))
    if m < n:
        stages.append(working_memory(costs, n))
    if len(steps) > 1:
        halves = balanced_halves([step.degree for step in steps])
        held += 3 * sum(costs.table(m, 5, prod(half)) for half in halves)
        stages.append(2 * working_memory(costs, m))
    return held + max(stages)


def _within_memory(plan: Plan) -> Plan:
    if plan.memory > limits.memory:
        limits.require(plan.memory, f"the smallest plan for degrees {plan.m} and {plan.n}")
    return plan


def _is_too_short_to_split(costs: Costs, step: Step, factors: int) -> bool:
    """A split also takes X^p in both fields, and for each factor a descent and a step."""
    rest = step.seconds - 2 * costs.first_frobenius(step.degree)
    return rest < 2 * factors * _FEWEST_CALLS * costs.call and step.memory <= limits.memory // 2


def _plan_subfields(
    costs: Costs, factors: list[int], names: Sequence[str], variant: str | None
) -> tuple[float, list[Step]]:
    """Return seconds and steps. Split the factors in two, unless one step for all costs less."""
    degree = prod(factors)
    if names and len(factors) == 1:
        whole: Step | None = named_step(costs, degree, names, variant)
    else:
        whole = None if names else automatic_step(costs, degree)
    if whole and (len(factors) == 1 or _is_too_short_to_split(costs, whole, len(factors))):
        return whole.seconds, [whole]

    halves = balanced_halves(factors)
    seconds = 2 * costs.descent(degree, map(prod, halves))
    steps: list[Step] = []
    whole = whole if whole and whole.memory <= limits.memory // 2 else None
    for half in halves:
        if whole and whole.seconds <= seconds:
            break
        half_seconds, half_steps = _plan_subfields(costs, half, names, variant)
        seconds += half_seconds
        steps += half_steps
    return (whole.seconds, [whole]) if whole and whole.seconds <= seconds else (seconds, steps)
