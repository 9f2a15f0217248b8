"""Powers of Frobenius along every addition chain, and their restrictions to subfields."""

from random import Random

import pytest
from fields import P64, P127, field
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_ffembed.arithmetic import ring_of
from sage_ffembed.basics.integers import divisors
from sage_ffembed.galois.doubling import by_doubling
from sage_ffembed.galois.field import FrobeniusField
from sage_ffembed.galois.powers import floor_power_of_x
from sage_ffembed.galois.retry import SearchFailed
from sage_ffembed.galois.square_roots import non_square
from sage_ffembed.galois.subfields import subfield
from sage_ffembed.galois.values import halve_values
from sage_ffembed.presentations import present


@pytest.mark.parametrize("p", [2, 101, P64, P127])
@pytest.mark.parametrize("m", [2, 3, 4, 6])
def test_the_frobenius_of_a_subfield(p, m):
    K = present(field(p, 12, "b"))
    above = FrobeniusField(K.quotient)
    basis = subfield(above, m, Random(0))
    below = above.restricted(basis)
    for exponent in range(m):
        generator, image = (
            K.from_vector(basis.lift(below.frobenius_image(e))) for e in (0, exponent)
        )
        assert image == generator ** (p**exponent)


@pytest.mark.parametrize("p", [2, 3, 1009, P64])
@pytest.mark.parametrize("n", [46, 59, 60, 64])
@pytest.mark.one_in(3)
def test_every_chain_of_frobenius_powers(p, n):
    K, rng = present(field(p, n, "b")), Random(n)
    above, a = FrobeniusField(K.quotient), K.quotient.random(rng)
    conjugates = [K.from_vector(a)]
    for _ in range(n - 1):
        conjugates.append(conjugates[-1] ** p)
    # All the trials share one field, so each chain meets the tables that earlier ones cached.
    for _ in range(12):
        count, step = rng.randrange(1, 2 * n), rng.randrange(n + 2)
        expected = sum(conjugates[i * step % n] for i in range(count))
        assert K.from_vector(above.join_conjugates(a, count, step, K.ring.add)) == expected
        doubled = by_doubling(a, count, above.shift(step), lambda x, y, *_: K.ring.add(x, y))
        assert K.from_vector(doubled) == expected
        assert K.from_vector(above.frobenius(a, count)) == conjugates[count % n]


@pytest.mark.parametrize("p", [3, 1009, P127])
@pytest.mark.parametrize("n", [2, 12, 46, 59, 94])
@pytest.mark.one_in(2)
def test_the_trace_of_x_and_the_images_that_come_with_it(p, n):
    K = present(field(p, n, "b"))
    above, conjugates = FrobeniusField(K.quotient), [K.parent.gen()]
    for _ in range(n - 1):
        conjugates.append(conjugates[-1] ** p)
    for degree in divisors(n):
        assert K.from_vector(above.trace_of_x(degree)) == sum(conjugates[::degree])
    assert [K.from_vector(above.frobenius_image(i)) for i in range(n)] == conjugates


@pytest.mark.parametrize("p", [3, 1009, P127])
@pytest.mark.parametrize("n", [2, 7, 12, 23])
@pytest.mark.parametrize("divisor", [2, 29, 5003])
def test_a_floor_power_of_x_and_the_frobenius_that_comes_with_it(p, n, divisor):
    K = present(field(p, n, "b"))
    above, x = FrobeniusField(K.quotient), K.parent.gen()
    assert K.from_vector(floor_power_of_x(above, divisor)) == x ** (p**n // divisor)
    assert K.from_vector(above.frobenius_image(1)) == x**p


@pytest.mark.parametrize("p", [P127, 2**255 - 19])
@pytest.mark.parametrize("inner, d", [(1, 12), (2, 6), (3, 4), (5, 2), (1, 3)])
def test_frobenius_modulo_a_polynomial_in_a_power_of_x(p, inner, d):
    ring, rng = ring_of(p), Random(d)
    f = ring.monomial(inner * d, inner * d + 1)
    f[:-1:d] = ring.random(rng, inner)
    k = ring.quotient(f)
    assert ring.equal(FrobeniusField(k).frobenius_image(1), k.power(k.gen(), p))


@pytest.mark.parametrize("p", [3, 5, 17, 2**64 - 2**32 + 1, P127])
def test_the_halves_of_a_quadratic_polynomial(p):
    ring, rng = ring_of(p), Random(p)
    for a, b in [(0, 1), (1, p - 1), *((c := rng.randrange(1, p), c - 1) for _ in range(5))]:
        halves = halve_values(ring, ring.array([a * b % p, (a + b) % p, 1]), rng)
        assert sorted(map(ring.integers, halves)) == sorted([[a, 1], [b, 1]])
    with pytest.raises(SearchFailed):
        halve_values(ring, ring.array([p - non_square(p, rng), 0, 1]), rng)


@pytest.mark.parametrize("p", [2, 3])
def test_the_test_for_a_field_is_right_on_reducible_moduli(p):
    ring, rng, R = ring_of(p), Random(p), GF(p)["x"]
    for n in range(3, 50):
        split = R.irreducible_element(n // 2) * R.irreducible_element(n - n // 2)
        for f in (R.irreducible_element(n), split, R([rng.randrange(p) for _ in range(n)] + [1])):
            quotient = ring.quotient(ring.array([int(c) for c in f]))
            assert FrobeniusField(quotient).is_field() == f.is_irreducible()
