"""`accelerate`: Sage's own answers, and a switch that leaves no trace."""

import gc
import pickle
import subprocess
import sys
import threading
import weakref
from collections import Counter
from itertools import count
from random import Random

import pytest

import sage_ffembed as ff

# isort: split
from checks import interrupted_at
from fields import P255, element, modulus, prime_field
from sage.categories.homset import Hom
from sage.databases.conway import ConwayPolynomials
from sage.misc.prandom import getrandbits
from sage.misc.randstate import seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.finite_field_pari_ffelt import FiniteField_pari_ffelt
from sage.rings.finite_rings.homset import FiniteFieldHomset
from sage.rings.integer_ring import ZZ
from sage.schemes.elliptic_curves.constructor import EllipticCurve
from sage.structure.sequence import Sequence
from soak.acceleration import SCENARIOS, compare, describe

from sage_ffembed._startup import pari
from sage_ffembed.acceleration import installation, routing
from sage_ffembed.acceleration.calls import CALLS, relative
from sage_ffembed.acceleration.payoff import thresholds_at_zero
from sage_ffembed.acceleration.routing import OURS, state
from sage_ffembed.seams.coercions import registered_subfields
from sage_ffembed.seams.factory import CONWAY_DEGREES, CONWAY_PRIMES

_CURVE = EllipticCurve(GF(5), [1, 1])
#: The calls that this Sage does not have.
ABSENT = {
    name
    for name, owner, method in [
        ("k.an_embedding(K)", FiniteField_pari_ffelt, "an_embedding"),
        ("k.embeddings(K)", FiniteField_pari_ffelt, "embeddings"),
        ("x.frobenius(k)", FiniteField_pari_ffelt, "_pari_frobenius"),
        ("f.any_irreducible_factor()", GF(5)["x"].gen(), "any_irreducible_factor"),
        ("E.division_field(n)", _CURVE, "division_field"),
    ]
    if not hasattr(owner, method)
}
_names = (f"w{i}" for i in count())


@pytest.fixture(autouse=True)
def off_afterwards():
    yield
    ff.accelerate(False)


def fresh(p, n, number=0):
    return GF((p, n), next(_names), modulus=modulus(p, n, number))


def classes():
    return {owner: dict(vars(owner)) for call in CALLS for owner in installation._owners(call)}


def rows(table):
    lines = repr(table).splitlines()
    width = lines[0].index("rerouted")
    return {line[:width].strip(): line[width:].split(maxsplit=3) for line in lines[1:]}


def rerouted():
    return {call: uses for (call, way), uses in state.usage.items() if way == OURS}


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
        K = E.division_field(n, next(_names))
        with thresholds_at_zero(), ff.accelerate():
            L = E.division_field(n, next(_names))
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


def test_remembered_inclusions_do_not_change_sages_answers():
    k = fresh(101, 12)
    K, phi, _ = ff.extension(k, 3, next(_names))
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


def test_undoing_is_exact_and_twice_is_once():
    before, k = classes(), fresh(101, 12)
    ff.accelerate()
    during, kept = classes(), k.extension
    ff.accelerate()
    assert classes() == during != before
    assert hasattr(k, "_factor_univariate_polynomial")
    usage = state.usage
    ff.accelerate(False)
    ff.accelerate(False)
    assert classes() == before
    assert not hasattr(k, "_factor_univariate_polynomial")
    assert kept(2, next(_names)).has_coerce_map_from(k) and not usage


def test_contexts_nest_and_end_with_errors():
    before = classes()
    with ff.accelerate() as outer:
        with pytest.raises(KeyboardInterrupt), ff.accelerate(False):
            assert classes() == before
            with ff.accelerate():
                assert classes() != before
            assert classes() == before
            raise KeyboardInterrupt
        with ff.accelerate(), outer:
            fresh(101, 12).extension(2, next(_names))
        assert classes() != before
    assert classes() == before
    assert rows(outer)["k.extension(d)"][:2] == ["yes", "1"]
    assert repr(outer).endswith("turned off.")
    with outer:
        assert classes() != before
    assert classes() == before
    with pytest.raises(TypeError, match="True or False"):
        ff.accelerate("off")


def test_an_interrupt_while_the_hooks_go_in_takes_them_out(monkeypatch):
    before, calls = classes(), count()

    def interrupted(*arguments):
        setattr(*arguments)
        if next(calls) == 5:
            raise KeyboardInterrupt

    monkeypatch.setattr(installation, "setattr", interrupted, raising=False)
    with pytest.raises(KeyboardInterrupt):
        ff.accelerate()
    assert classes() == before and state.usage is None


@pytest.mark.parametrize("moment", [30, 300, 1500])
def test_an_interrupted_call_can_be_repeated(moment):
    """A timer could land in Sage's own allocations, which do not always survive that."""
    k, name = fresh(101, 60), next(_names)

    def work():
        for _ in range(10):
            k.extension(3, name)
            Hom(k, fresh(101, 120, 1)).list()
        finished.append(True)

    finished = []
    for later in range(moment, moment + 50, 10):  # a finaliser may swallow one
        with ff.accelerate():
            interrupted_at(later, work)
    assert len(finished) < 5
    assert state.usage is None
    with ff.accelerate():
        assert k.modulus()(k.extension(3, name)(k.gen())) == 0


def test_small_inputs_and_unknown_options_stay_with_sage():
    small, k = GF(49, "a"), fresh(101, 12)
    f = k["x"]([element(k, Random(i)) for i in range(40)])
    with ff.accelerate() as table:
        Hom(small, GF(7**4, "b")).list(), small.extension(2, next(_names))
        (small["x"].gen() ** 3 - 1).factor(), (small["x"].gen() ** 3 - 1).roots()
        assert not rerouted()
        f.factor(proof=True), k.extension(2, next(_names), latex_name="w")
        with pytest.raises(TypeError):
            f.roots(degree_bound=3)
        assert set(rerouted()) <= {"f.roots(K)"}  # which Sage's own `extension` calls
        assert rows(table)["k.extension(d)"] == ["yes", "0", "2"]


def test_other_threads_stay_with_sage(no_collection):
    f, found = GF(65537)["x"]([Random(i).getrandbits(16) for i in range(300)]), []
    with thresholds_at_zero(), ff.accelerate():
        thread = threading.Thread(target=lambda: found.append(f.roots()))
        thread.start()
        thread.join()
        assert not state.usage
        assert [f.roots()] == found and rerouted() == {"f.roots(K)": 1}


def test_our_memory_limit_sends_a_call_to_sage():
    k, K = fresh(101, 12), fresh(101, 24, 1)
    ff.configure(memory_limit=1000)
    with ff.accelerate() as table:
        assert Hom(k, K).an_element()(k.gen()) == k.modulus().any_root(K)
        assert rows(table)["Hom(k, K).an_element()"] == ["yes", "0", "1"]


def test_a_replaced_method_is_left_alone(monkeypatch):
    usual = FiniteFieldHomset.list
    monkeypatch.setattr(FiniteFieldHomset, "list", lambda self: usual(self)[::-1])
    theirs, table = FiniteFieldHomset.list, rows(ff.accelerate())
    assert FiniteFieldHomset.list is theirs
    assert table["Hom(k, K).list()"] == [
        "no",
        "0",
        "0",
        "something else has replaced Sage's method",
    ]
    assert table["Hom(k, K)[i], iteration"][0] == "no"
    assert table["Hom(k, K).an_element()"][0] == "yes"


def test_a_wrapper_around_our_hook_survives_undoing():
    ff.accelerate()
    ours = FiniteField_pari_ffelt.extension
    theirs = FiniteField_pari_ffelt.extension = lambda *arguments: ours(*arguments)
    try:
        ff.accelerate(False)
        assert FiniteField_pari_ffelt.extension is theirs
        assert fresh(101, 3).extension(2, next(_names)).degree() == 6
    finally:
        del FiniteField_pari_ffelt.extension


@pytest.mark.parametrize(
    "change",
    [lambda maps: Sequence(maps[::-1], immutable=True, cr=True), list, lambda maps: 1 / 0],
    ids=["order", "type", "error"],
)
def test_a_method_that_behaves_otherwise_is_left_alone(monkeypatch, change):
    usual, scope = FiniteFieldHomset.list, {"__name__": "sage.of_the_future"}
    exec("def list(self): return changed(self)", scope)
    k, K = fresh(101, 12), fresh(101, 24, 1)
    scope["changed"] = lambda H: "theirs" if H.domain() is k else change(usual(H))
    monkeypatch.setattr(FiniteFieldHomset, "list", scope["list"])
    monkeypatch.setattr(state, "verdicts", {})
    with ff.accelerate() as table:
        assert Hom(k, K).list() == "theirs"
        Hom(k, K).an_element()
    reason = "this Sage answered a probe in another way"
    assert rows(table)["Hom(k, K).list()"] == ["no", "0", "1", reason]
    assert rows(table)["Hom(k, K).an_element()"] == ["yes", "1", "0"]


def test_a_probe_runs_once_when_it_pays_and_leaves_no_trace(monkeypatch):
    k = GF(65537)

    def draws():
        return (
            getrandbits(64),
            pari.random(2**64),
            ZZ.random_element(2**64),
            k.random_element(),
        )

    monkeypatch.setattr(state, "verdicts", {})
    with ff.accelerate():
        Hom(fresh(7, 2), fresh(7, 4)).list()
        assert not state.verdicts
        Hom(fresh(101, 12), fresh(101, 24)).list()
        assert list(state.verdicts) == ["Hom(k, K).list()"]
        with seed(1):
            pari.setrand(5)
            expected, usage = draws(), state.usage.copy()
        with seed(1):
            pari.setrand(5)
            assert all(routing._verdict(call) for call in CALLS if call.name not in ABSENT)
            assert draws() == expected and state.usage == usage
        monkeypatch.setattr(routing, "observed", None)
        Hom(fresh(101, 12), fresh(101, 24)).list()
        assert rerouted()["Hom(k, K).list()"] == 2


def test_results_are_sages_objects_and_pickle_without_the_package():
    k = fresh(101, 24)
    f = k["x"]([element(k, Random(i)) for i in range(30)])
    with ff.accelerate():
        K, phi = k.extension(3, next(_names), map=True)
        made = [K, Hom(k, K).an_element(), K.subfields(), f.factor(), f.roots(K), K["x"](f)]
        stored = pickle.dumps(made)
        assert len(rerouted()) >= 5
    assert b"ffembed" not in stored
    assert describe(pickle.loads(stored)) == describe(made)
    assert phi(k.gen() ** 2) == K(k.gen()) ** 2


def test_a_large_prime_is_not_proved_again():
    k = prime_field(P255)
    with ff.accelerate():
        K = GF((P255, 3), next(_names), modulus=modulus(P255, 3))
        with pytest.raises(ValueError, match="irreducible"):
            GF((P255, 2), "a", modulus=k["x"]([-1, 0, 1]))
        with pytest.raises(ValueError, match="prime power"):
            GF((P255 * 2**61 - P255, 2), "a", modulus=[2, 0, 1])
    assert K is GF((P255, 3), K.variable_name(), modulus=modulus(P255, 3))
    assert K.construction()[0](k) is K


def test_a_wrong_implementation_gets_sages_error():
    with ff.accelerate(), pytest.raises(ValueError, match="requires a prime order"):
        GF((101, 300), "a", impl="modn")


@pytest.mark.parametrize("proof", [False, True])
def test_an_extension_lies_over_the_prime_field_that_sage_would_take(proof):
    k = GF((2**64 + 13, 6), next(_names), modulus=modulus(2**64 + 13, 6).list(), proof=not proof)
    expected = k.extension(3, next(_names), proof=proof).base_ring()
    with ff.accelerate():
        assert k.extension(3, next(_names), proof=proof).base_ring() is expected
        assert rerouted()["k.extension(d)"] == 1


def test_the_package_gives_the_same_answers_under_acceleration():
    def answers():
        k = fresh(13, 6)
        K, phi, _ = ff.extension(k, 2, next(_names))
        found = [
            phi(k.gen()),
            *ff.roots(k.modulus(), K),
            *ff.roots(GF(13)["x"]([-1, 0, 1]), GF(13)),
        ]
        return [list(K(x).polynomial()) for x in found], ff.finite_field(13, 9).modulus()

    expected = answers()
    with thresholds_at_zero(), ff.accelerate():
        assert answers() == expected


@pytest.mark.skipif("x.frobenius(k)" in ABSENT, reason="this Sage lacks the call")
def test_powers_of_frobenius_keep_no_field_alive():
    def is_freed():
        K = fresh(101, 128)
        assert K.gen().frobenius(100) == K.gen() ** (101**100)
        reference = weakref.ref(K)
        del K
        gc.collect()
        return reference() is None

    expected = is_freed()
    with ff.accelerate():
        assert is_freed() == expected
        assert rerouted()["x.frobenius(k)"] == 1


def test_importing_changes_nothing():
    script = (
        "import sage_ffembed; from sage_ffembed.acceleration import installation as i\n"
        "for call in i.CALLS:\n"
        "    for owner in i._owners(call):\n"
        "        method = i.held_by(owner, call.method)\n"
        "        assert method is None or i.is_sages_own(method, call.method), call.name"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_compiled_classes_are_rerouted_for_sages_own_callers_and_restored():
    K = fresh(2**127 - 1, 4)
    E, kind = EllipticCurve(K, [1, K.gen()]), type(K.gen())
    before = kind.sqrt, kind.norm
    with thresholds_at_zero(), ff.accelerate():
        x, y = E.random_point().xy()
        assert y * y == x**3 + x + K.gen() and rerouted()["x.sqrt()"]
        assert x.norm() == x ** ((K.order() - 1) // (2**127 - 2)) and rerouted()["x.norm()"] == 1
    assert (kind.sqrt, kind.norm) == before and "norm" not in vars(kind)


def test_roots_of_unity_and_square_roots_keep_no_field_alive():
    def is_freed():
        K = fresh(2**31 - 1, 4)
        assert K.zeta(8) ** 4 == -1 and (K.gen() ** 2).sqrt() ** 2 == K.gen() ** 2
        reference = weakref.ref(K)
        del K
        gc.collect()
        return reference() is None

    expected = is_freed()
    with thresholds_at_zero(), ff.accelerate():
        assert is_freed() == expected


def test_the_conway_table_ends_below_the_bound():
    table = ConwayPolynomials()
    assert max(table.primes()) < CONWAY_PRIMES and max(table.degrees(2)) < CONWAY_DEGREES


def test_conversions_down_are_rerouted_and_restored_whenever_sage_found_them():
    k = fresh(101, 12)
    K = k.extension(2, next(_names))
    y, before = K(k.gen() + 1), type(k.convert_map_from(K))
    with ff.accelerate():
        assert [k(y) for _ in range(100)] == 100 * [k.gen() + 1] and rerouted()["k(y)"]
        section = K.coerce_map_from(k).section()
        assert isinstance(section, before) and b"ffembed" not in pickle.dumps(section)
    assert type(k.convert_map_from(K)) is before and section(y) == k(y) == k.gen() + 1


def test_a_map_that_is_no_embedding_stays_with_sage():
    k, K = fresh(101, 3), fresh(101, 6)
    wrong = k.hom([K.gen()], check=False)
    with thresholds_at_zero(), ff.accelerate():
        assert wrong.section()(K(5)) == 5 and "k(y)" not in rerouted()


def test_what_short_calls_prepare_ends_with_the_hooks():
    def is_freed(on):
        K = fresh(101, 30)
        with thresholds_at_zero(), ff.accelerate(on):
            assert K.modulus()(K.gen()) == 0 and K.gen().minpoly() == K.modulus()
        reference = weakref.ref(K)
        del K
        gc.collect()
        return reference() is None

    assert is_freed(True) == is_freed(False)


@pytest.mark.parametrize("p, n", [(2**31 - 1, 6), (2**61 - 1, 2), (65537, 8), (3, 40)])
def test_long_exponents_give_sages_own_root(p, n):
    """The powers by Frobenius start only at these sizes."""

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
