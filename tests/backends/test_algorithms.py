"""Every algorithm, variant and evaluation method, against Sage's arithmetic and each other."""

from random import Random

import pytest
from fields import (
    P61,
    P64,
    P127,
    P255,
    as_integer,
    assert_embedding,
    element,
    field,
    pair,
    prime_field,
)
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.structure.proof.proof import WithProof

from sage_ffembed import FiniteFieldEmbedding, finite_field, kernel, plan
from sage_ffembed.arithmetic import ring_of
from sage_ffembed.arithmetic.rings.generic import GenericRing
from sage_ffembed.backends.allombert import VARIANTS
from sage_ffembed.backends.rains import elliptic
from sage_ffembed.evaluation.evaluator import METHODS
from sage_ffembed.kernel import fft, rns
from sage_ffembed.planning.algorithms import ALGORITHMS
from sage_ffembed.search.execution import Execution, embed

OWN = ["allombert", "artin_schreier"]
NAMED = [(name, None) for name in ALGORITHMS] + [("allombert", variant) for variant in VARIANTS]
SHAPES = {
    2: [2, 3, 4, 5, 7, 8, 9, 15],
    3: [2, 3, 4, 5, 8, 9, 13, 16],
    5: [2, 4, 5, 6, 8, 9, 25],
    7: [2, 3, 4, 8, 9, 19],
    1009: [2, 3, 5, 7, 16, 27],
    P61: [2, 3, 4, 7, 9],
    P127: [2, 3, 5],
}


def least_root(k, K, phi):
    """Return the least conjugate of the image of the generator, by Sage's arithmetic."""
    image = phi(k.gen())
    assert k.modulus()(image) == 0
    return min((image.pth_power(i) for i in range(k.degree())), key=as_integer)


@pytest.mark.parametrize("p", [2, 3, 5, 7])
@pytest.mark.one_in(4)
def test_every_pair_of_degrees_up_to_48(p):
    for n in range(1, 49):
        for m in Integer(n).divisors():
            k, K = pair(p, m, n)
            assert_embedding(FiniteFieldEmbedding(k, K, OWN), trials=1)
            assert k.modulus()(FiniteFieldEmbedding(k, K)(k.gen())) == 0


@pytest.mark.parametrize(
    "p, algorithm, variant",
    [
        # Counting points over a large field takes seconds.
        pytest.param(p, *name, marks=[pytest.mark.sweep] * (p >> 60 > 0 and "elliptic" in name[0]))
        for p in SHAPES
        for name in NAMED
    ],
)
@pytest.mark.one_in(2)
def test_each_name_runs_and_gives_the_canonical_embedding(p, algorithm, variant):
    for m in SHAPES[p]:
        k, K = pair(p, m, m * (1 + m % 2))
        try:
            phi = FiniteFieldEmbedding(k, K, algorithm, variant=variant, canonical=True, seed=m)
        except ValueError as refusal:
            assert f"'{algorithm}' does not apply to the factor" in str(refusal)
            assert not surely_applies(algorithm, p, m)
            continue
        assert phi(k.gen()) == least_root(k, K, phi)
        assert {step.algorithm for step in phi.plan()} == {algorithm}
        assert not variant or {step.parameters["variant"] for step in phi.plan()} == {variant}


def surely_applies(algorithm, p, m):
    return {
        "allombert": m % p,
        "kummer_tower": m % p,
        "lenstra": m % p,
        "artin_schreier": Integer(m).is_power_of(p),
        "rains": (p, m) != (2, 8),
        "rains_conic": p > 2,
        "rains_elliptic": p > 1000,
        "pinch": p < 5 and m < 8,
        "root_finding": True,
        "pari": p < 2**64,
    }[algorithm]


@pytest.mark.parametrize(
    "p, m, n",
    [
        (2, 163, 163), (2, 128, 256), (2, 255, 255), (3, 243, 243), (3, 256, 256), (3, 97, 291),
        (101, 360, 360), (251, 251, 251), (1019, 128, 128), (1009, 125, 250), (65537, 257, 257),
        (1048573, 227, 227), (2**24 - 3, 210, 210), (2**31 - 1, 99, 99), (P61, 101, 101),
        (P64, 60, 120), (P127, 31, 31), (P255, 12, 48),
    ],
)  # fmt: skip
@pytest.mark.one_in(2)
def test_the_automatic_choice_at_larger_degrees(p, m, n):
    assert_embedding(FiniteFieldEmbedding(*pair(p, m, n)))


@pytest.mark.parametrize("instructions", ["portable", kernel.INSTRUCTION_SETS[-1]])
def test_a_characteristic_beyond_6144_bits(instructions, monkeypatch):
    monkeypatch.setenv("SAGE_FFEMBED_INSTRUCTIONS", instructions)
    monkeypatch.delenv("SAGE_FFEMBED_PORTABLE", raising=False)
    ring, rng = ring_of.__wrapped__(2**6144 + 375), Random(0)
    assert isinstance(ring, GenericRing) == (instructions != "avx512")
    k, K = (
        ring.quotient(ring.array([c, 0, 1])) for c in (1, pow(rng.randrange(ring.p), 2, ring.p))
    )
    x, y = ring.integers(embed(k, K).image)  # -1 is no square
    assert x == 0 and y * y * ring.entry(K.modulus, 0) % ring.p == 1


def test_a_characteristic_of_1279_bits():
    with WithProof("arithmetic", False):
        assert_embedding(FiniteFieldEmbedding(*pair(2**1279 - 1, 6, 12)), trials=1)


@pytest.mark.parametrize("evaluation", [None, *METHODS])
@pytest.mark.parametrize(
    "p, m, n", [(2, 9, 36), (3, 10, 30), (5, 1, 5), (101, 40, 40), (P127, 3, 9)]
)
def test_evaluation_methods_agree_with_horner(p, m, n, evaluation):
    k, K = pair(p, m, n)
    phi, rng = FiniteFieldEmbedding(k, K, evaluation=evaluation), Random(0)
    xs = [element(k, rng) for _ in range(50)] + [k(0), k(1)]
    images = [x.polynomial()(phi(k.gen())) for x in xs]
    assert [phi(x) for x in xs] == images == phi.map_all(xs)
    assert [phi.section()(y) for y in images] == xs
    for y in (element(K, rng) for _ in range(10)):
        assert phi.image_contains(y) == (y ** (p**m) == y)


@pytest.mark.parametrize("p", [19, 1009, 2**89 - 1])
@pytest.mark.parametrize("shift", [0, 1])
@pytest.mark.parametrize(
    "options", [{}, {"variant": "automorphism_evaluation"}, {"algorithm": "rains"}]
)
@pytest.mark.parametrize("r", [2, 27])
def test_the_methods_that_start_from_x_take_a_binomial(r, options, shift, p):
    """Most resolvents of X are zero there, and a shift hides that from the test of the modulus."""
    x = prime_field(p)["x"].gen()
    c = next(c for c in range(2, p) if pow(c, (p - 1) // min(r, 3), p) != 1)
    k = GF((p, r), "a", modulus=(x + shift) ** r - c)
    for seed in range(3):
        assert_embedding(FiniteFieldEmbedding(k, field(p, r, "b"), seed=seed + 1, **options))


def test_a_list_takes_the_first_algorithm_that_applies():
    phi = FiniteFieldEmbedding(*pair(3, 45, 45), ["kummer_tower", "artin_schreier", "rains"])
    assert [(s.degree, s.algorithm) for s in phi.plan()] == [
        (5, "kummer_tower"),
        (9, "artin_schreier"),
    ]


def test_each_record_is_consistent():
    for record in ALGORITHMS.values():
        assert record.round in (1, 2, 3) and (record.whole or not record.on_pari_generators)
        assert all(ALGORITHMS[fallback.name] is fallback for fallback in record.fallbacks)


def test_a_refusal_names_the_factor_the_reason_and_the_alternatives():
    with pytest.raises(ValueError, match=r"factor 9 .* prime to the characteristic 3") as refusal:
        FiniteFieldEmbedding(*pair(3, 18, 18), "allombert")
    listed = {
        name for name in ALGORITHMS if f"'{name}'" in str(refusal.value).split("These apply")[1]
    }
    assert {"artin_schreier", "rains", "root_finding", "pari"} <= listed
    for name in listed:
        assert plan(3, 9, 9, name)[0].algorithm == name


def test_a_degenerate_period_warns_and_another_curve_is_tried(monkeypatch):
    (first,), genuine = plan(1009, 5, 5, "rains_elliptic"), elliptic.period_by_doubling

    def period(field, curve, *arguments):
        failing = curve == first.parameters["curve"][3:]
        return field.quotient.one() if failing else genuine(field, curve, *arguments)

    monkeypatch.setattr(elliptic, "period_by_doubling", period)
    with pytest.warns(RuntimeWarning, match=f"GF\\(1009\\) for l = {first.parameters['l']}"):
        phi = FiniteFieldEmbedding(*pair(1009, 5, 5), "rains_elliptic")
    assert phi.plan()[0].parameters["curve"] != first.parameters["curve"]
    assert_embedding(phi)


@pytest.mark.parametrize("algorithm", [None, "allombert", "rains", "kummer_tower"])
@pytest.mark.parametrize("p", [2**26 - 5, 2**50 - 27])
def test_a_search_survives_wrong_unproved_products(p, algorithm, monkeypatch):
    k, K = field(p, 27, "unremembered"), field(p, 54, "unremembered")
    expected, runs, image = FiniteFieldEmbedding(k, K, algorithm, seed=1), [], Execution.image
    monkeypatch.setattr(Execution, "image", lambda *given: runs.append(1) or image(*given))
    monkeypatch.setattr(fft, "_SPREAD", 0.01)
    fft.forget()
    try:
        found = FiniteFieldEmbedding(k, K, algorithm, seed=1)
    finally:
        fft.forget()
    assert len(runs) == 2 and found == expected and k.modulus()(found(k.gen())) == 0


def count_searches(monkeypatch, p, m, n):
    runs, image = [], Execution.image
    k, K = (finite_field(p, d, name, "random") for d, name in [(m, "a"), (n, "b")])
    monkeypatch.setattr(Execution, "image", lambda *given: runs.append(1) or image(*given))
    assert_embedding(FiniteFieldEmbedding(k, K), trials=1)
    return len(runs)


@pytest.mark.parametrize("p, m, n", [(4606181, 1019, 1019), (P127, 101, 101), (P255, 10, 120)])
def test_unproved_products_pass_the_proof_at_once(p, m, n, monkeypatch):
    assert count_searches(monkeypatch, p, m, n) == 1


def test_a_search_survives_a_wrong_residue_number_system(monkeypatch):
    monkeypatch.setattr(fft, "_SPREAD", 0.01)
    rns.forget()
    try:
        assert count_searches(monkeypatch, P127, 4, 512) == 2
    finally:
        fft.forget()
        rns.forget()
