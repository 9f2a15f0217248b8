"""The record of PARI's `ffembed`, which takes a whole embedding and wins on tiny fields."""

from __future__ import annotations

import operator

from ...backends.pari_ffembed import pari_ffembed, pari_image
from ...basics.integers import multiplicative_order, valuation
from ...basics.pari_bridge import in_main_thread
from .. import constants
from ..costs import Costs, arithmetic_kind
from ..plan import Step
from .record import Algorithm, Estimate, NotApplicable


def pari_terms(p: int, m: int, n: int) -> list[float]:
    """Return the amounts of each kind of work in `ffembed`, which `constants.PARI` prices.

    PARI builds Frobenius matrices, takes one Kummer step for all of the degree that is prime to p,
    and solves a linear system for each Artin-Schreier step.
    """
    bits, d = p.bit_length(), valuation(m, p)
    r = m // p**d
    s = multiplicative_order(p, r) if r > 1 else 0
    square, cube = n * n + m * m, n**3 + m**3
    kummer = [(s > 0) * cube, s * square, s * cube, s * bits, s**3 * bits, s * s * (n + m)]
    subfield = [m**3, m**3 * (bits > 32)]  # Above 32 bits, a product of residues takes two words.
    return [1, bits * square, cube, d * square, d * cube, *kummer, *subfield]


def _estimate(kind: str, p: int, m: int, n: int) -> Estimate:
    return 1e-9 * sum(map(operator.mul, constants.PARI[kind], pari_terms(p, m, n))), 64 * n * n


def _whole(p: int, m: int, n: int) -> Step | None:
    if p >> 64:
        return None
    seconds, memory = _estimate(arithmetic_kind(p), p, m, n)
    return Step(m, PARI.name, {}, seconds, int(memory))


def _choose(costs: Costs, r: int) -> Step:
    if costs.p >> 64:
        raise NotApplicable("PARI's ffembed can crash when p has more than 64 bits")
    if not in_main_thread():
        raise NotApplicable("Sage can run PARI in the main thread only")
    return PARI.step(costs, r)


PARI: Algorithm = Algorithm(
    "pari",
    pari_ffembed,
    estimate=lambda c, r: _estimate(c.kind, c.p, r, r),
    choose=_choose,
    whole=_whole,
    on_pari_generators=pari_image,
    needs_main_thread=True,
)
