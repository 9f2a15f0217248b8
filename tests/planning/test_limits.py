"""Every public call finishes, or is refused at once with the limit and the cause."""

import resource

import pytest
from checks import interrupt_after
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.schemes.elliptic_curves.constructor import EllipticCurve

import sage_ffembed as ff

k, HUGE = GF(9, "a"), 10**5000
E = EllipticCurve(GF(101), [1, 3])

REFUSED = {
    "extension": lambda: ff.extension(k, 10**7),
    "extension, beyond a word": lambda: ff.extension(k, 10**30),
    "extension by a polynomial": lambda: ff.extension(GF(3), GF(3)["y"].gen() ** 10**6 + 2),
    "finite_field": lambda: ff.finite_field(2, 10**7, modulus="random"),
    "sparse": lambda: ff.finite_field(2**521 - 1, 50021, modulus="sparse"),
    "standard": lambda: ff.finite_field(3, HUGE, modulus="standard"),
    "lattice": lambda: ff.FiniteFieldLattice(3).field(10**7),
    "standard lattice": lambda: ff.FiniteFieldLattice(3, standard=True).field(10**7),
    "closure": lambda: ff.FiniteFieldLattice(3).algebraic_closure().gen(10**6),
    "binary closure": lambda: ff.FiniteFieldLattice(2).algebraic_closure().gen(10**6),
    "compositum": lambda: ff.compositum(ff.finite_field(3, 1000), ff.finite_field(3, 1009)),
    "division_field": lambda: ff.division_field(E, 10**9 + 7),
    "plan, prime": lambda: ff.plan(3, 2**61 - 1, 2**61 - 1),
    "plan, smooth": lambda: ff.plan(3, 2**200, 2**200),
    "plan, at the limit": lambda: ff.plan(3, 2**24 - 3, 2**24 - 3),
    "plan, unprintable": lambda: ff.plan(3, 2, HUGE),
    "plan, huge p": lambda: ff.plan(2**100003 - 1, 2, 2),
    "u_bound": lambda: ff.rains_parameters(101, 7, u_bound=10**9),
    "r": lambda: ff.rains_parameters(101, 10**30),
    "q": lambda: ff.rains_parameters(3**10**6, 2),
    "auxiliary degree": lambda: ff.gaussian_period(GF(8, "a"), 10**9 + 9),
    "terms": lambda: ff.gaussian_period(GF(2**61, "a"), 2**61 - 1),
    "elliptic l": lambda: ff.elliptic_period(E, 2**127 - 1, GF(101**3, "a")),
}
ORDINARY_ERRORS = {
    "p must be a prime, not an integer of 16610 bits": lambda: ff.plan(HUGE, 2, 2),
    "m must be at least 1": lambda: ff.plan(2, -HUGE, 2),
    "no subfield of degree": lambda: ff.subfield(k, HUGE),
    "none has the index": lambda: ff.FiniteFieldEmbeddings(k, k)[HUGE],
    "does not divide": lambda: ff.gaussian_period(k, 5, HUGE),
    "q must be a prime power": lambda: ff.rains_parameters(HUGE, 2),
    "unknown evaluation": lambda: ff.FiniteFieldEmbedding(k, k, evaluation=HUGE),
    "not a finite field": lambda: ff.absolute_field(HUGE),
    "characteristic must be a prime": lambda: ff.FiniteFieldLattice(HUGE),
    "has degree 2": lambda: ff.finite_field(3, HUGE, "a", [1, 0, 1]),
}


@pytest.fixture(autouse=True)
def little_memory():
    """A gigabyte more than the process has mapped."""
    limits = resource.getrlimit(resource.RLIMIT_AS)
    try:
        with open("/proc/self/statm") as sizes:
            mapped = int(sizes.read().split()[0]) * resource.getpagesize()
    except OSError:
        pytest.skip("the cap on memory needs Linux")
    resource.setrlimit(resource.RLIMIT_AS, (mapped + (1 << 30), limits[1]))
    yield
    resource.setrlimit(resource.RLIMIT_AS, limits)


def raised_by(call):
    with pytest.raises((ValueError, TypeError, IndexError, MemoryError)) as caught:
        interrupt_after(10, call)  # only a cap: a loaded machine must pass too
    return caught.value


@pytest.mark.parametrize("name", REFUSED)
def test_a_huge_job_is_refused(name):
    error = raised_by(REFUSED[name])
    assert "limit" in str(error) and (isinstance(error, MemoryError) or "plan" not in name)


@pytest.mark.parametrize("cause", ORDINARY_ERRORS)
def test_an_unprintable_integer_gets_our_own_message(cause):
    assert cause in str(raised_by(ORDINARY_ERRORS[cause]))
