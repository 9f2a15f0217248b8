"""Fits the constants of the cost model to this machine, and rewrites them in the source."""

from argparse import Namespace
from collections import defaultdict
from functools import partial
from pathlib import Path
from pprint import pformat
from random import Random
from statistics import median
from typing import Any

import numpy as np
from sage.libs.pari import pari
from scipy.optimize import nnls

from sage_ffembed import plan
from sage_ffembed.arithmetic import ring_of
from sage_ffembed.backends import BACKENDS
from sage_ffembed.backends.protocol import FieldPair
from sage_ffembed.galois.field import Field
from sage_ffembed.planning import constants, estimates
from sage_ffembed.planning.costs import Costs

from .algorithms import METHODS
from .measuring import time_warm
from .shapes import P127, P255, modulus

#: None of these is in the benchmark, where the planner is judged.
_PRIMES = {"binary": [2], "float": [5, 97, 999983], "word": [2**31 - 1, 2**60 - 93], "multiword": [P127 - 24, P255 - 12]}
_DEGREES = [11, 16, 27, 31, 64, 73, 125, 127, 181, 256, 307, 343, 401, 601, 911]


def _fit(terms: list[Any], seconds: list[float]) -> list[float]:
    """Non-negative nanoseconds for each term, with the least relative error."""
    matrix = np.array(terms, float) / (np.array(seconds)[:, None] * 1e9)
    scale = np.abs(matrix).max(axis=0)
    return [float(f"{c:.3g}") for c in nnls(matrix / scale, np.ones(len(seconds)))[0] / scale]


def _units(primes: list[int]) -> dict[str, float]:
    rng, terms, seconds, others = Random(0), [], [], defaultdict(list)
    for p in primes:
        ring, costs = ring_of(p), Costs(p)
        for n in (12, 40, 100, 300, 700, 1500):
            quotient = ring.quotient(np.concatenate([ring.random(rng, n), ring.array([1])]))
            a = quotient.random(rng)
            terms.append(costs.product_terms(n))
            seconds.append(time_warm(partial(quotient.powers, a, a, 100), 0.1) / 100)
        n = 400 // costs.limbs
        square, f = ring.random(rng, n * n).reshape(n, n), quotient.modulus
        others["matrix"].append(time_warm(partial(ring.matmul, square, square)) / (n**3 * costs.limbs**2))
        others["vector"].append(time_warm(partial(ring.euclid, f, a, 0)) / (2 * (len(a) * costs.limbs) ** 2))
        others["entry"].append(time_warm(partial(ring.matmul, square[0], square)) / (n * n * costs.limbs))
    fitted = dict(zip(("product", "conversion"), _fit(terms, seconds)))
    return fitted | {name: float(f"{median(values) * 1e9:.3g}") for name, values in others.items()}


def _corrections(kind: str, primes: list[int], budget: float) -> None:
    ratios = defaultdict(list)
    for p in primes:
        ring = ring_of(p)
        for r in _DEGREES:
            k, K = (ring.quotient(ring.array(modulus(p, r, name))) for name in "kK")
            for name, options in METHODS.items():
                if name == "pari" or (name == "rains_elliptic" and p >> 32):
                    continue
                try:
                    (step,) = plan(p, r, r, **options)
                except MemoryError:
                    continue
                if name in (step.algorithm, step.parameters.get("variant")) and 0.002 < step.seconds < budget:
                    run = partial(BACKENDS[step.algorithm], **step.parameters)
                    seconds = time_warm(lambda: run(FieldPair(Field(k), Field(K), Random(0))), 0.02)  # noqa: B023
                    ratios[name].append(seconds / step.seconds)
    for name, values in ratios.items():
        constants.CORRECTIONS.setdefault(name, {})[kind] = round(median(values), 2)
        print(f"{kind:<10} {name:<24} measured over modelled: {min(values):.2f} to {max(values):.2f}", flush=True)


def _pari(primes: list[int]) -> list[float]:
    terms, seconds = [], []
    for p in primes:
        for m in (2, 3, 4, 5, 7, 8, 9, 12, 13, 16, 17, 21, 23, 29, 30, 32, 37, 40, 48, 60):
            for n in (m, 2 * m, 5 * m, 14 * m, 50 * m):
                if n <= 160:
                    a, b = (pari.ffgen(pari(modulus(p, d, 0)).Polrev() * pari.Mod(1, p)) for d in (m, n))
                    terms.append(estimates.pari_terms(p, m, n))
                    seconds.append(time_warm(partial(pari.ffembed, a, b), 0.01))
    return _fit(terms, seconds)


def main(options: Namespace) -> None:
    """Refit the cost model, and rewrite its constants (--quick only prints them)."""
    small = ring_of(97).quotient(ring_of(97).array([1] * 5))
    constants.CALL = float(f"{time_warm(partial(small.mul, small.one(), small.gen())) * 1e9:.2g}")
    constants.CORRECTIONS.clear()
    for kind, primes in _PRIMES.items():
        primes = [int(pari.precprime(p)) for p in primes[: 1 if options.quick else None]]
        constants.UNITS[kind] = _units(primes)
        _corrections(kind, primes, 0.01 if options.quick else 0.4)
        if kind in constants.PARI:
            constants.PARI[kind] = _pari(primes)
    path, lines = Path(constants.__file__), []
    source = path.read_text().splitlines()
    comments = [line for line in source if line.startswith("#:")]
    for comment, name in zip(comments, ("UNITS", "CALL", "CORRECTIONS", "PARI")):
        lines += [comment, f"{name} = {pformat(getattr(constants, name), width=100, sort_dicts=False)}"]
    text = "\n".join([source[0], "", *lines, ""])
    if options.quick:
        print(text)
    else:
        path.write_text(text)
