"""Thousands of random cases, each checked with Sage's own arithmetic: `make soak`."""

import argparse
import traceback
from collections import Counter
from itertools import count
from random import Random

import sage_ffembed as ff

# isort: split
from fields import (
    P61,
    P64,
    P127,
    P255,
    assert_embedding,
    element,
    field,
    modulus,
    prime_field,
    tower,
)
from sage.rings.finite_rings.conway_polynomials import exists_conway_polynomial
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from test_reliability import by_sage, by_us, retained_bytes
from test_towers import over

from sage_ffembed.backends import BACKENDS
from sage_ffembed.backends.allombert import VARIANTS
from sage_ffembed.evaluation.evaluator import METHODS

KINDS = [
    "dense",
    "dense",
    "sparse",
    "sparse",
    "conway",
    "cyclotomic",
    "pari",
    "quotient",
    "tower",
    "over",
]


def random_prime(rng):
    if rng.random() < 0.55:
        return rng.choice([2, 2, 2, 3, 3, 5, 7, 11, 13, 17, 31, 257])
    if rng.random() < 0.25:
        return rng.choice([65537, 2**31 - 1, P61, P64, P127, P255])
    return int(
        Integer(
            rng.getrandbits(rng.choice([8, 16, 20, 23, 24, 25, 32, 49, 50, 51, 63, 64, 65, 100]))
        ).next_prime()
    )


def sparse_modulus(p, n, rng):
    """Binomials and trinomials first: their traces and forms vanish the most."""
    ring = prime_field(p)["x"]
    for attempt in count():
        terms = {rng.randrange(n): rng.randrange(p) for _ in range(min(3, attempt // 8))}
        f = ring({**terms, 0: rng.randrange(1, p), n: 1})
        if f.is_irreducible():
            return f


def random_field(p, n, kind, name, rng):
    order, divisors = Integer(p) ** n, Integer(n).divisors()
    if n == 1:
        return prime_field(p)
    if kind == "sparse":
        return GF(order, name, modulus=sparse_modulus(p, n, rng), check_irreducible=False)
    if kind == "conway" and exists_conway_polynomial(p, n):
        return GF(order) if rng.random() < 0.5 else GF(order, name, modulus="conway")
    if kind == "cyclotomic":
        return GF(order, name, modulus="adleman-lenstra")
    if kind == "quotient":
        return prime_field(p)["x"].quotient(modulus(p, n, name) * rng.randrange(1, p), name)
    if kind in ("tower", "over") and len(divisors) > 2 and n <= 24 and p < 2**32:
        d = int(rng.choice(divisors[1:-1]))
        base = field(p, d, "f")
        return (
            tower(base, n // d, name, rng.randrange(9))
            if kind == "tower"
            else over(base, field(p, n, name))
        )
    return field(
        p, n, f"{name}{rng.randrange(3)}", **({"impl": "pari_ffelt"} if kind == "pari" else {})
    )


def run_case(rng):
    p = random_prime(rng)
    m = rng.randrange(1, rng.choice([10, 20, 40] if p >> 64 else [10, 40, 40, 130]))
    n = m * rng.choice([1, 1, 1, 2, 3, 4, p if p < 8 else 1] if m < 50 else [1, 1, 2])
    algorithm = rng.choice([None] * 5 + ["allombert"] * 4 + list(BACKENDS))
    if algorithm == "rains_elliptic" and p >> 64:
        algorithm = "rains"  # counting points would take most of the run
    options = {
        "algorithm": algorithm and [algorithm, "artin_schreier", "allombert"],
        "variant": rng.choice(VARIANTS) if algorithm == "allombert" else None,
    }
    try:
        affordable = ff.plan(p, m, n, **options).seconds < 0.5
    except MemoryError:
        affordable = False
    options = options if affordable else {}
    kinds = rng.choice(KINDS), rng.choice(KINDS)
    yield f"p={p} m={m} n={n} {kinds} {options}"

    k, K = random_field(p, m, kinds[0], "a", rng), random_field(p, n, kinds[1], "b", rng)
    phi = ff.FiniteFieldEmbedding(
        k, K, **options, evaluation=rng.choice([None, *METHODS]), seed=rng.getrandbits(32)
    )
    assert_embedding(phi)
    y = element(K, rng)
    if n * p.bit_length() < 1500:
        conjugates = [y]
        for _ in range(n // m):
            conjugates.append(conjugates[-1] ** (p**m))
        assert phi.image_contains(y) == (conjugates[1] == y)
        assert phi(phi.trace(y)) == sum(conjugates[1:])
    assert ff.FiniteFieldEmbedding(k, K, **options, canonical=True) == ff.FiniteFieldEmbedding(
        k, K, canonical=True
    )
    yield from (step.parameters.get("variant", step.algorithm) for step in phi.plan())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=4000)
    parser.add_argument("--first", type=int, default=0, help="a case's number is its seed")
    parser.add_argument("--fresh-fields", type=int, default=10000, help="pairs for the leak check")
    options = parser.parse_args()
    failed, ran = 0, Counter()
    for number in range(options.first, options.first + options.cases):
        case, description = run_case(Random(number)), ""
        try:
            description = next(case)
            ran.update(case)
        except Exception:
            failed += 1
            print(
                f"case {number}: {description}\n{traceback.format_exc(limit=-3)[-1500:]}",
                flush=True,
            )
    print(dict(ran))
    if options.fresh_fields:
        ours, theirs = (retained_bytes(options.fresh_fields, use) for use in (by_us, by_sage))
        print(
            f"(bytes, fields) left by {options.fresh_fields} fresh pairs: "
            f"{ours} with embeddings, {theirs} without"
        )
        failed += ours[0] > 1.1 * theirs[0] + 100_000 or ours[1] > theirs[1] + 2
    print(f"soak: {options.cases - failed} passed, {failed} failed")
    raise SystemExit(bool(failed))


if __name__ == "__main__":
    main()
