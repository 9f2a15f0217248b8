"""The record of Allombert's algorithm, with an estimate for each variant.

Here s is the auxiliary degree: the order of p modulo r.
"""

from __future__ import annotations

from functools import partial
from math import isqrt, log2

from ...arithmetic.composition.table_sizes import STRIP
from ...backends.allombert import VARIANTS, allombert
from ...backends.allombert.jacobi import Relation, find_relation
from ...backends.allombert.polynomial import automorphism_stride
from ...basics.integers import multiplicative_order
from ...basics.resources import limits
from ..costs import Costs
from ..estimates import chain_length, cyclotomic_factor, cyclotomic_root, working_memory
from ..plan import Step
from .record import Algorithm, Estimate, best, require_coprime
from .towers import ARTIN_SCHREIER

#: Divide and conquer takes s compositions at each doubling, so it can only win up to this s.
_FEW_ROWS = 16


def _by_relation(c: Costs, r: int, s: int, relation: Relation) -> float:
    """Return the seconds for two Jacobi sums, and for the power of their ratio."""
    tables = len(relation.below)
    each = s * (0.7 * c.exact(r) + r * (tables * s * c.step + 8 * c.entry)) + 60 * c.call
    each += (tables - 1) * (c.mul(r, s) + s * s * r * c.matrix) + c.euclid(s)
    bits = s * log2(c.p)
    digits = int(bits / max(12, c.bits)) + 1
    power = c.fixed_base(s, 1, max(16, c.bits), digits) + 5e-11 * bits * bits
    power += digits * (8 * c.call + (r // s) * c.exact(s) + 3 * r * c.entry)
    return 2 * each + power + cyclotomic_factor(c, r, s) + c.euclid(s)


def _total(c: Costs, r: int, s: int, hilbert_90: float, memory: float) -> Estimate:
    seconds = 2 * (c.first_frobenius(r) + hilbert_90 + 20 * c.call)
    if relation := find_relation(c.p, r, s):
        seconds += _by_relation(c, r, s, relation)
    else:
        seconds += 2 * (chain_length(r) + 1) * c.mul(r, s) + cyclotomic_root(c, r, s)
    # Without a product in the tensor product, only a few copies of theta are alive.
    products = (
        8 * s * r * c.width if relation and len(relation.below) == 1 else c.tensor_memory(r, s)
    )
    return seconds, 2 * (memory + products)


def divide_and_conquer(c: Costs, r: int, s: int) -> Estimate:
    joins = chain_length(r) * (10 * c.call + s * r * (s * c.matrix + 3 * c.entry))
    return _total(c, r, s, c.doubling(r, r, s) + joins, working_memory(c, r, s))


def automorphism_evaluation(c: Costs, r: int, s: int) -> Estimate:
    stride = automorphism_stride(r - s + 1)
    giants = (r - s) // stride
    seconds = c.orbit(r, stride + 1) + (r + s * s) * r * c.step
    seconds += c.orbit(r, s) + (stride + giants + 2 * s) * r * 3 * c.entry + 200 * c.call
    seconds += c.frobenius(r, giants, stride, giants) if giants else 0
    memory = c.table(r, stride + s) + c.table(r, giants + 1) + 1.5 * c.table(r, s + 1)
    memory += c.workspace(r) + (2 * stride + giants) * r * c.width
    return _total(c, r, s, seconds, memory)


def orbit(c: Costs, r: int, s: int) -> Estimate:
    products = r * (r + min(r, STRIP)) / 2 * c.step + 0.7 * c.exact(r)
    table = r * (products + r * (7 + r.bit_count() / 2 + r / STRIP / 4) * c.entry)
    scalars = chain_length(r) * (4 * c.mul(s) + 2 * (r // s) * c.exact(s) + 2 * c.call) + c.euclid(
        s
    )
    each = c.first_frobenius(r) + c.orbit(r, r) + table + scalars + 40 * c.call
    memory = 3 * r * r * c.width + c.table(r, r) + working_memory(c, r)
    return 2 * each + cyclotomic_root(c, r, s), 2 * memory


def _elimination(c: Costs, n: int) -> float:
    return n * (n * n * c.matrix + 3 * n * n.bit_length() * c.entry + 20 * c.call)


def original(c: Costs, r: int, s: int) -> Estimate:
    return _total(c, r, s, _elimination(c, r * s), 5 * (r * s) ** 2 * c.width + c.workspace(r))


def revised(c: Costs, r: int, s: int) -> Estimate:
    seconds = (s + 2) * r * (c.fixed(r) + r * (c.vector + 2 * c.entry)) + _elimination(c, r)
    return _total(c, r, s, seconds, 7 * r * r * c.width + c.workspace(r))


def paterson_stockmeyer(c: Costs, r: int, s: int) -> Estimate:
    products = 2 * isqrt(s) + 1
    seconds = (
        r * c.fixed(r) + products * r**3 * c.matrix + s * c.first_frobenius(r) + _elimination(c, r)
    )
    return _total(c, r, s, seconds, (2 * products + 7) * r * r * c.width + c.workspace(r))


def multipoint(c: Costs, r: int, s: int) -> Estimate:
    seconds = r.bit_length() * 8 * (c.exact(r * r) + r * c.fixed(r)) + 400 * r * c.call
    return _total(c, r, s, seconds, (60 + 4 * r.bit_length()) * r * r * c.width)


_ESTIMATES = {
    estimate.__name__: estimate
    for estimate in (
        original, revised, paterson_stockmeyer, divide_and_conquer, automorphism_evaluation,
        multipoint, orbit,
    )
}  # fmt: skip


def _promising_variants(r: int, s: int) -> list[str]:
    """In a small degree, most variants do not repay their estimates."""
    if r >= 64 and s <= _FEW_ROWS:
        return ["orbit", "divide_and_conquer", "automorphism_evaluation"]
    if r >= 64 or r > max(24, 8 * s):
        return ["orbit", "automorphism_evaluation"]
    return ["orbit"]


def _choose(costs: Costs, r: int, variant: str | None = None) -> Step:
    require_coprime(costs.p, r)
    s = multiplicative_order(costs.p, r)
    variants = [variant] if variant else _promising_variants(r, s)
    steps: list[Step] = []
    for name in reversed(variants):
        if name != "orbit" or not steps or _orbit_may_win(costs, r, best(steps)):
            steps.insert(0, ALLOMBERT.step(costs, r, variant=name, s=s))
    return best(steps)


def _orbit_may_win(costs: Costs, r: int, rival: Step) -> bool:
    """The orbit variant takes at least 3 r^3 products of residues. For safety, count half."""
    return 1.5 * r**3 * costs.step < rival.seconds or rival.memory > limits.memory


ALLOMBERT: Algorithm = Algorithm(
    "allombert",
    allombert,
    estimate=lambda c, r, variant, s: _ESTIMATES[variant](c, r, s),
    choose=_choose,
    contenders=lambda costs, r, _: [_choose(costs, r)] if r % costs.p else [],
    variants={name: partial(_choose, variant=name) for name in VARIANTS},
    fallbacks=(ARTIN_SCHREIER,),
)
