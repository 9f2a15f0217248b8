"""Plans, and the memory limit."""

import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import pytest
from fields import P127, assert_embedding, field, pair
from sage.structure.proof.proof import WithProof

from sage_ffembed import FiniteFieldEmbedding, configure, plan


@pytest.mark.parametrize("p", [2, 3, 101, 1048573, 2**61 - 1, P127])
def test_the_automatic_choice_covers_every_degree(p):
    for m in [*range(1, 130), 1024, 2310, 4096, 6561, 9973]:
        chosen, product = plan(p, m, 2 * m), 1
        for step in chosen:
            product *= step.degree
        assert product == m
        assert m < 200 or all(step.algorithm != "pari" for step in chosen)


def test_the_plan_that_runs_is_the_one_announced():
    for p, m, n in [(101, 6, 12), (3, 60, 120), (1009, 97, 97)]:
        k, K = field(p, m, "planned"), field(p, n, "unmapped")
        assert FiniteFieldEmbedding(k, K).plan() == plan(p, m, n)


def test_factors_are_glued_where_that_is_cheaper():
    (step,) = plan(421, 420, 420)
    assert (step.degree, step.parameters["s"]) == (420, 1)
    assert len(plan(421, 420, 420, "allombert")) == 4


def test_the_cubic_variant_gives_way_at_large_degree():
    for r in (9973, 20011):
        assert plan(1048573, r, r)[0].parameters.get("variant") != "orbit"


@pytest.mark.parametrize("p", [2, 1009, 2**61 - 1])
def test_the_search_for_a_curve_is_refused_outside_the_main_thread(p):
    with ThreadPoolExecutor(1) as pool, pytest.raises(RuntimeError, match="main thread only"):
        pool.submit(plan, p, 5, 5, "rains_elliptic").result()


def test_a_plan_is_a_table():
    chosen = plan(5, 21, 21, "rains")
    assert repr(chosen).splitlines()[1].split() == [
        "degree",
        "algorithm",
        "parameters",
        "time",
        "memory",
    ]
    assert chosen._repr_html_().count("<tr>") == 3 and f"l={chosen[0].parameters['l']}" in repr(
        chosen
    )


def test_the_memory_limit_steers_and_holds():
    k, K = pair(1009, 379, 379)
    by_orbit = plan(1009, 379, 379, variant="orbit")
    configure(memory_limit=by_orbit.memory // 4)
    tracemalloc.start()
    phi = FiniteFieldEmbedding(k, K)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert phi.plan()[0].parameters.get("variant") != "orbit" and peak < by_orbit.memory // 4
    assert_embedding(phi)
    for options in ({"variant": "orbit"}, {"evaluation": "linear_algebra"}):
        with pytest.raises(MemoryError, match=r"estimated .*iB, and the memory limit is .*iB"):
            FiniteFieldEmbedding(k, K, **options)


def test_bad_settings_change_nothing():
    before = configure()
    for settings in ({"memory_limit": "lots"}, {"memory_limit": "1G", "threads": 0}):
        with pytest.raises(ValueError):
            configure(**settings)
    assert configure(memory_limit="1.5 GiB") == before
    assert configure()["memory_limit"] == 3 << 29


def test_rains_competes_at_a_power_of_the_characteristic():
    assert plan(3, 6561, 6561)[0].algorithm == "rains"
    assert plan(2, 4096, 4096)[0].algorithm == "artin_schreier"


@pytest.mark.parametrize("p", [2, 3, 1048573])
@pytest.mark.parametrize("n", [100000, 100003])
def test_degree_100000_fits_the_default_limit(p, n):
    chosen = plan(p, n, n)
    assert chosen.memory <= 4 << 30 and chosen.seconds < 3600


def test_hours_of_work_do_not_replace_a_refusal():
    configure(memory_limit="400M")
    with pytest.raises(MemoryError, match="the memory limit is 400 MiB"):
        plan(3, 100003, 100003)


@pytest.mark.parametrize("p", [2**1279 - 1, 2**4096 - 2549])
def test_degree_2_takes_no_long_power_of_x(p):
    """Its Frobenius is free, but Rains' root of unity still takes such a power."""
    with WithProof("arithmetic", False):
        assert [step.algorithm for step in plan(p, 2, 2)] == ["allombert"]


@pytest.mark.parametrize("p, r", [(59, 58), (3, 62), (65537, 48)])
def test_pari_gives_way_where_its_cubic_work_in_the_subfield_dominates(p, r):
    assert "pari" not in {step.algorithm for step in plan(p, r, r)}
    assert plan(p, 2, r)[0].algorithm == "pari"
