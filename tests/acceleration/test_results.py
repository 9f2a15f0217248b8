"""Under `accelerate`, every call gives Sage's own result."""

import pickle
import subprocess
import sys
from collections import Counter
from random import Random

import pytest

import sage_ffembed as ff

# isort: split
from fields import P61, P65, P255, assert_ordinary, element, modulus, prime_field
from hooked import ABSENT, fresh, new_names, rerouted, rows
from sage.categories.homset import Hom
from sage.databases.conway import ConwayPolynomials
from sage.misc.randstate import seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.schemes.elliptic_curves.constructor import EllipticCurve
from soak.acceleration import SCENARIOS, compare, describe

from sage_ffembed.acceleration.calls import CALLS, relative
from sage_ffembed.acceleration.payoff import thresholds_at_zero
from sage_ffembed.acceleration.shortcuts import seems_degenerate
from sage_ffembed.internals.coercions import registered_subfields
from sage_ffembed.internals.factory import CONWAY_DEGREES, CONWAY_PRIMES

#: The calls that each scenario must reach.
REACHES = {
    "homset": ["Hom(k, K).list()"],
    "an_element": ["Hom(k, K).an_element()"],
    "embeddings": ["k.embeddings(K)", "k.an_embedding(K)"],
    "hom": ["k.hom([y])"],
    "extension": ["k.extension(d)"],
    "subfields": ["K.subfield(d)"],
    "given_modulus": ["GF(q, name, modulus=f)"],
    "default_modulus": ["R.irreducible_element(n)", "the Conway table, for a large p"],
    "random_modulus": ["R.irreducible_element(n)"],
    "roots": ["f.roots(K)"],
    "roots_above": ["f.roots(K)", "f.factor()"],
    "factor": ["f.factor()"],
    "splitting_field": ["f.factor()", "k.extension(d)"],
    "factor_over_prime_field": ["f.factor() over GF(p)"],
    "irreducibility": ["f.is_irreducible()"],
    "square_roots": ["x.sqrt()"],
    "norms": ["x.norm()"],
    "radicals": ["K.zeta(n)", "x.nth_root(n)"],
    "polynomials_of_elements": ["x.minpoly()", "x.charpoly()"],
    "traces": ["x.trace()"],
    "binary_square_roots": ["x.sqrt() for p = 2"],
    "prime_irreducibility": ["f.is_irreducible() over GF(p)"],
    "any_root": ["f.any_root()", "f.any_irreducible_factor()"],
    "up_and_down": ["phi(x), f(y)", "phi.section()", "k(y)"],
    "coordinates": ["vector(x)", "K.free_module(k)", "its map to vectors", "its map from vectors"],
    "relative_extensions": [call.name for call in relative.CALLS],
    "frobenius": ["x.frobenius(k)"],
    "division_field": ["E.division_field(n)"],
}


@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda scenario: scenario.__name__)
@pytest.mark.parametrize("runs", [10, pytest.param(20, marks=pytest.mark.sweep)])
def test_random_uses_equal_sages(scenario, runs):
    calls = REACHES[scenario.__name__]
    calls = set(calls) - ABSENT
    if not calls:
        pytest.skip("this Sage lacks the call")
    reached = Counter(call for number in range(runs) for call in compare(scenario, number))
    assert all(reached[call] >= runs // 6 for call in calls), reached


def test_every_call_has_a_scenario_and_is_rerouted_on_this_sage():
    names, table = {call.name for call in CALLS}, rows(ff.accelerate())
    assert names == {call for calls in REACHES.values() for call in calls}
    left_alone = {name for name in names if table[name][0] == "no"}
    assert left_alone == ABSENT


@pytest.mark.parametrize("p, m, n", [(2, 24, 72), (2, 70, 70), (101, 12, 36), (2**64 + 13, 8, 16)])
def test_the_cost_model_reroutes_and_keeps_the_order(p, m, n):
    expected = [list(phi.im_gens()[0].polynomial()) for phi in Hom(fresh(p, m), fresh(p, n, 1))]
    with ff.accelerate():
        H = Hom(fresh(p, m), fresh(p, n, 1))
        assert [list(phi.im_gens()[0].polynomial()) for phi in H] == expected
        assert H.an_element() == H[0]
        assert rerouted()["Hom(k, K).list()"] == rerouted()["Hom(k, K).an_element()"] == 1


@pytest.mark.skipif("E.division_field(n)" in ABSENT, reason="this Sage lacks the call")
@pytest.mark.parametrize("n", [4, 8, 10, 12])
def test_division_fields_of_composite_level(n):
    """Over GF(7), Frobenius has powers that are -1 on the whole torsion, and on a part alone."""
    for a, b in [(1, 0), (0, 1), (0, 2), (1, 3), (3, 0)]:
        E = EllipticCurve(GF(7), [a, b])
        K = E.division_field(n, next(new_names))
        with thresholds_at_zero(), ff.accelerate():
            L = E.division_field(n, next(new_names))
            assert rerouted()["E.division_field(n)"] == 1
        assert L.modulus() == K.modulus()
        assert registered_subfields(L) == registered_subfields(K)


def test_pseudo_conway_fields_keep_their_moduli():
    expected = GF((131101, 6), prefix="plain").modulus()
    with thresholds_at_zero(), ff.accelerate():
        K = GF((131101, 6), prefix="fast")
        assert K.modulus() == expected
        k = GF((K.characteristic(), 3), prefix="fast")
        assert K(k.gen()) == K.gen() ** (k.order() + 1)
        assert rerouted()["f.roots(K)"]


def test_remembered_inclusions_do_not_change_sages_results():
    k = fresh(101, 12)
    K, phi, _ = ff.extension(k, 3, next(new_names))
    first = k.modulus().any_root(K)
    assert phi(k.gen()) != first
    with ff.accelerate():
        assert Hom(k, K).an_element()(k.gen()) == first
        assert not K.has_coerce_map_from(k)
        with pytest.raises(TypeError):
            (k["x"].gen() ** 30 - k.gen()).roots(K)


def test_random_moduli_follow_the_seed_and_are_uniform():
    def draw(number):
        with seed(number):
            return GF((101, 60), "a", modulus="random").modulus()

    with ff.accelerate():
        assert draw(1) == draw(1) != draw(2)
        assert rerouted()["R.irreducible_element(n)"] == 3
        with thresholds_at_zero(), seed(0):
            for k, n, kinds in [(GF(3), 3, 8), (GF(4), 2, 6)]:
                drawn = Counter(k["x"].irreducible_element(n, "random") for _ in range(30 * kinds))
                assert len(drawn) == kinds
                assert all(f.is_irreducible() and 10 < uses < 55 for f, uses in drawn.items())


def test_results_are_sages_objects_and_pickle_without_the_package():
    k = fresh(101, 24)
    f = k["x"]([element(k, Random(i)) for i in range(30)])
    with ff.accelerate():
        K, phi = k.extension(3, next(new_names), map=True)
        made = [K, Hom(k, K).an_element(), K.subfields(), f.factor(), f.roots(K), K["x"](f)]
        stored = pickle.dumps(made)
        assert len(rerouted()) >= 5
    assert b"ffembed" not in stored
    assert describe(pickle.loads(stored)) == describe(made)
    assert phi(k.gen() ** 2) == K(k.gen()) ** 2


def test_a_large_prime_is_not_proved_again():
    k = prime_field(P255)
    with ff.accelerate():
        K = GF((P255, 3), next(new_names), modulus=modulus(P255, 3))
        with pytest.raises(ValueError, match="irreducible"):
            GF((P255, 2), "a", modulus=k["x"]([-1, 0, 1]))
        with pytest.raises(ValueError, match="prime power"):
            GF((P255 * 2**61 - P255, 2), "a", modulus=[2, 0, 1])
    assert K is GF((P255, 3), K.variable_name(), modulus=modulus(P255, 3))
    assert K.construction()[0](k) is K


@pytest.mark.parametrize("p", [P65, P255])
def test_the_fields_that_hooks_return_are_ordinary(p):
    k = GF((p, 2), next(new_names))
    y, E = k["y"].gen(), EllipticCurve([k.gen(), 1])
    with thresholds_at_zero(), ff.accelerate():
        made = [
            K := k.extension(2, next(new_names)),
            K.subfield(2, next(new_names)),
            k.base_ring().extension(modulus(p, 3), next(new_names)),
            GF((p, 3), next(new_names), modulus="random"),
            (y**3 - y - k.gen()).splitting_field(next(new_names)),
        ]
        if "E.division_field(n)" not in ABSENT:
            made.append(E.division_field(3, next(new_names)))
        assert rerouted()["k.extension(d)"] >= 2
    for field in made:
        assert_ordinary(field)


def test_a_wrong_implementation_gets_sages_error():
    with ff.accelerate(), pytest.raises(ValueError, match="requires a prime order"):
        GF((101, 300), "a", impl="modn")


@pytest.mark.parametrize("proof", [False, True])
def test_an_extension_lies_over_the_prime_field_that_sage_would_take(proof):
    k = GF((2**64 + 13, 6), next(new_names), modulus=modulus(2**64 + 13, 6).list(), proof=not proof)
    expected = k.extension(3, next(new_names), proof=proof).base_ring()
    with ff.accelerate():
        assert k.extension(3, next(new_names), proof=proof).base_ring() is expected
        assert rerouted()["k.extension(d)"] == 1


def test_the_package_gives_the_same_results_under_acceleration():
    def results():
        k = fresh(13, 6)
        K, phi, _ = ff.extension(k, 2, next(new_names))
        found = [
            phi(k.gen()),
            *ff.roots(k.modulus(), K),
            *ff.roots(GF(13)["x"]([-1, 0, 1]), GF(13)),
        ]
        return [list(K(x).polynomial()) for x in found], ff.finite_field(13, 9).modulus()

    expected = results()
    with thresholds_at_zero(), ff.accelerate():
        assert results() == expected


def test_the_conway_table_ends_below_the_bound():
    table = ConwayPolynomials()
    assert max(table.primes()) < CONWAY_PRIMES and max(table.degrees(2)) < CONWAY_DEGREES


@pytest.mark.parametrize("p, n", [(2**31 - 1, 6), (2**61 - 1, 2), (65537, 8), (3, 40)])
def test_long_exponents_give_sages_own_root(p, n):
    """Only at these sizes are long powers computed with the help of Frobenius."""

    def roots():
        x = (K := fresh(p, n)).gen() + 2
        found = [(x**e).nth_root(e) for e in (2, 3, 8, 24, 5 * p, K.order() + 5, -(2**20))]
        return [list(y.polynomial()) for y in (*found, K.zeta(16))]

    expected = roots()
    with thresholds_at_zero(), ff.accelerate():
        assert roots() == expected and rerouted()["x.nth_root(n)"] == 7


@pytest.mark.skipif("f.any_irreducible_factor()" in ABSENT, reason="this Sage lacks the call")
@pytest.mark.parametrize("p, m", [(7, 1), (13, 7), (2, 20), (2**64 + 13, 1)])
def test_the_last_group_of_one_degree_has_sages_leading_coefficient(p, m):
    k = fresh(p, m) if m > 1 else prime_field(p)
    x = k["x"].gen()
    for monic in x * (x + 1), x * k["x"](modulus(p, 3).list()):
        f = (k.gen() + 2) * monic
        expected = list(f._distinct_degree_factorisation_squarefree())
        with thresholds_at_zero(), ff.accelerate():
            assert list(f._distinct_degree_factorisation_squarefree()) == expected
            assert rerouted()["f.any_irreducible_factor()"] == 1


@pytest.mark.parametrize("q", [4, 8, 2**20])
def test_what_pari_factors_wrongly_is_always_rerouted(q):
    """Sage is no oracle here: it repeats a root of the first, and never ends on the second."""
    a = (k := GF(q, "a")).gen()
    y = k["y"].gen()
    for exponents in (69, 27, 6), (5, 76, 27), (15, 15, 15):
        expected = dict(zip((k(0), k(1), a), exponents))
        f = k["y"].prod((y + root) ** e for root, e in expected.items())
        with ff.accelerate():
            assert sorted(f.roots()) == sorted(expected.items())
            for F in f.factor(), f.factor(proof=True):
                assert sorted((h[0], e) for h, e in F) == sorted(expected.items())
            assert rerouted() == {"f.roots(K)": 1, "f.factor()": 2}


def test_a_seed_gives_the_same_results_whatever_ran_before():
    script = """
import sage_ffembed as ff
from sage.libs.pari import pari
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
ff.accelerate()
def draws(name):
    set_random_seed(1), pari.setrand(1)
    yield (K := GF(101**40, name, modulus="random")).modulus()
    y = (k := GF(101**4, name, modulus="adleman-lenstra"))["y"].gen()
    yield k["y"].prod(y - k.random_element() for _ in range(30)).any_root().polynomial().list()
    L = k.extension(2, name + "b")
    for _ in range(20):
        yield (k(L(k.random_element())) ** 2).sqrt().polynomial().list(), pari.random(2**30)
    yield (K.random_element() ** 2).sqrt().polynomial().list()
assert len({str(list(draws(f"a{i}"))) for i in range(6)}) == 1
"""
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("p", [3, 101, P61])
def test_structured_polynomials_at_the_real_thresholds(p):
    rng, ring = Random(p), prime_field(p)["z"]
    z, (g, h) = ring.gen(), (ring([rng.randrange(p) for _ in range(d)] + [1]) for d in (700, 40))
    staircase = ring.prod((z - i) ** i for i in range(1, 40))
    for f in 2 * g * h**2 * (z - 1) ** 3, staircase, (z**4 + z + 3) ** 256, z**729 - 1:
        expected = describe([f.factor(), f.roots(), ring(f.list()).is_irreducible()])
        with ff.accelerate():
            assert describe([f.factor(), f.roots(), ring(f.list()).is_irreducible()]) == expected


def test_input_on_which_sage_leaves_early_stays_with_sage():
    x, z = (prime_field(p)["x"].gen() for p in (2, P61))
    b = fresh(101, 100).gen()
    with ff.accelerate():
        (x**4423 + x**5 + 1).is_irreducible(), ((z**4 + z + 3) ** 2048).is_irreducible()
        (GF(3)["x"].gen() ** 2187 - 1).factor(), (b**200).nth_root(1), (b - b + 4).sqrt()
        assert not rerouted()
        k = GF(2**12, "a")
        k["y"]([element(k, Random(i)) for i in range(65)]).is_irreducible()
        assert rerouted() == {"f.is_irreducible()": 1}


@pytest.mark.parametrize("p, n", [(3, 863), (101, 400)])
def test_a_modulus_that_seems_degenerate_is_tested_here(p, n):
    ring = prime_field(p)["x"]
    f = ring.irreducible_element(n, "adleman-lenstra") if p == 3 else ring.gen() ** n - 2
    assert seems_degenerate(f, 41) and f.is_irreducible()
    for build in GF, lambda _, name, modulus: prime_field(p).extension(modulus, name):
        with ff.accelerate():
            assert build((p, n), next(new_names), modulus=ring(f.list())).modulus() == f
            assert rerouted()["GF(q, name, modulus=f)"] >= 1
    with ff.accelerate(), pytest.raises(ValueError, match="irreducible"):
        GF((p, 2 * n), next(new_names), modulus=f * f)


def test_a_polynomial_over_the_prime_field_splits_as_in_sage():
    k = fresh(7, 6)
    f = k["x"]((modulus(7, 24) * modulus(7, 24, 1) * modulus(7, 27) ** 2).list())
    expected = f.factor()
    with thresholds_at_zero(), ff.accelerate():
        assert list(f.factor()) == list(expected) and rerouted()["f.factor()"] == 1
