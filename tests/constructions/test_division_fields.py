"""Degrees of division fields, against the structure of the group and against Sage's own."""

from math import lcm
from random import Random

import pytest
from curves import as_vectors, assert_is_the_degree, random_curve
from fields import P127, P255, field, prime_field, tower
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.schemes.elliptic_curves.constructor import EllipticCurve

from sage_ffembed import FiniteFieldEmbedding, division_field, finite_field
from sage_ffembed.constructions.torsion import division_degree, frobenius
from sage_ffembed.constructions.torsion.curve import Curve
from sage_ffembed.constructions.torsion.division_polynomials import DivisionPolynomials


@pytest.mark.parametrize("q", [2, 3, 4, 5, 7, 8, 9, 13, 16, 25, 27, 37, 49, 73])
@pytest.mark.one_in(3)
def test_every_route_gives_the_degree(q, monkeypatch):
    k, rng = GF(q, "a"), Random(q)
    monkeypatch.setattr(frobenius, "torsion_points_seconds", lambda *_: 0)
    for _ in range(6):
        E = random_curve(k, rng)
        curve = as_vectors(E)
        polynomials, trace = DivisionPolynomials(curve), curve.trace()
        for n in (2, 3, 4, 5, 6, 7, 8, 9):
            degree = lcm(*(polynomials.torsion_degree(int(l**e)) for l, e in Integer(n).factor()))
            assert frobenius.degree_from_trace(curve, trace, n) == division_degree(E, n) == degree
            if q**degree < 2**40:
                assert_is_the_degree(E, n, degree)


@pytest.mark.parametrize("p, trace", [(577, 2), (487, 2), (601, 2), (1009, 14), (257, -2)])
@pytest.mark.one_in(4)
def test_curves_of_one_order_with_different_endomorphisms(p, trace, monkeypatch):
    monkeypatch.setattr(frobenius, "torsion_points_seconds", lambda *_: 0)
    k, seen = prime_field(p), set()
    for j in k:
        E = EllipticCurve(j=j)
        for curve in map(
            as_vectors,
            [E, E.quadratic_twist()] if E.order() in (p + 1 - trace, p + 1 + trace) else [],
        ):
            t, polynomials = curve.trace(), DivisionPolynomials(curve)
            degrees = tuple(frobenius.degree_from_trace(curve, t, n) for n in (2, 3, 5, 8, 9))
            assert degrees == tuple(map(polynomials.torsion_degree, (2, 3, 5, 8, 9)))
            seen.add((t, degrees))
    assert len(seen) > 2


@pytest.mark.parametrize("q, n", [(4, 4), (9, 3), (11, 4), (25, 3), (49, 6), (101, 5), (8, 5)])
def test_the_field_holds_all_the_torsion(q, n):
    E = random_curve(GF(q, "a"), Random(q))
    K, phi = division_field(E, n, "w")
    assert phi.domain() is E.base_ring() and phi.codomain() is K
    p, above = K.characteristic(), EllipticCurve(K, [phi(a) for a in E.a_invariants()])
    tame = Integer(n).prime_to_m_part(p)
    assert len(above(0).division_points(n)) == tame * (tame if E.order() % p == 1 else n)
    if hasattr(E, "division_field"):
        assert K.order() == E.division_field(n).order()


def test_supersingular_curves_with_huge_torsion():
    k = GF(Integer(P127) ** 2, "i", modulus=[1, 0, 1])
    E = EllipticCurve(k, [0, 6, 0, 1, 0])
    assert division_field(E, P127 + 1)[0] is k
    assert [division_degree(E, n) for n in (2**130, P127, P127 - 1)] == [8, 1, 2]
    # Over F_p, Frobenius has the square -p, and is no scalar.
    assert division_degree(EllipticCurve(prime_field(P127), [0, 6, 0, 1, 0]), 2**127) == 2


def test_a_pairing_friendly_curve_has_its_embedding_degree():
    u = 4965661367192848881
    p, r = (36 * u**4 + 36 * u**3 + c * u**2 + 6 * u + 1 for c in (24, 18))
    assert division_degree(EllipticCurve(prime_field(p), [0, 3]), r) == 12


def test_a_known_order_is_used_and_an_unknown_one_avoided(monkeypatch):
    monkeypatch.setattr(Curve, "trace", None)
    E = EllipticCurve(prime_field(P255), [0, 486662, 0, 1, 0])
    small = [division_degree(E, n) for n in (2, 3, 4, 5, 7, 8)]
    E.set_order(8 * (2**252 + 27742317777372353535851937790883648493))
    assert [division_degree(E, n) for n in (2, 3, 4, 5, 7, 8)] == small
    assert division_degree(E, 840) == lcm(*small)
    with pytest.raises(ValueError, match="above the limit"):
        division_field(E, P127)


def test_a_curve_over_a_tower():
    L = tower(field(5, 2), 2, "t")
    E, K = random_curve(L, Random(1)), field(5, 4, "b")
    phi = FiniteFieldEmbedding(L, K)
    flat = EllipticCurve(K, [phi(a) for a in E.a_invariants()])
    assert_is_the_degree(flat, 3, division_degree(E, 3))
    assert division_field(E, 3)[0].order() == L.order() ** division_degree(E, 3)


def test_bad_arguments():
    E = EllipticCurve(GF(5), [1, 1])
    large = finite_field(65537, 600)
    for error, message, arguments in [
        (TypeError, "not an elliptic curve", (GF(5), 2)),
        (TypeError, "not a finite field", (EllipticCurve(QQ, [1, 1]), 2)),
        (ValueError, "at least 1", (E, 0)),
        (TypeError, "must be an integer", (E, "2")),
        (ValueError, "set_order", (EllipticCurve([large.gen(), 1]), 2**61 - 1)),
    ]:
        with pytest.raises(error, match=message):
            division_field(*arguments)


def test_degrees_beyond_the_baby_steps():
    E = EllipticCurve(prime_field(101), [1, 1])
    t, degrees = E.trace_of_frobenius(), []
    for l in (211, 223, 227, 229, 233):
        x = GF(l)["x"].gen()
        frobenius_mod_l = x.parent().quotient(x**2 - t * x + 101).gen()
        divisors = Integer(l * (l * l - 1)).divisors()
        degrees.append(next(d for d in divisors if frobenius_mod_l**d == 1))
        assert division_degree(E, l) == degrees[-1]
    assert max(degrees) > 1024
    degree = division_degree(E, 101**3)
    assert degree == Zmod(101**3)(t - 101 / (t - QQ(101) / t)).multiplicative_order() > 1024


@pytest.mark.parametrize("p", [101, 211])
def test_the_conductor_gives_the_degree_that_the_division_polynomial_does(p):
    depths = set()
    for j in GF(p):
        E = EllipticCurve(j=j)
        t = int(E.trace_of_frobenius())
        if t and (t * t - 4 * p) % 25 == 0:
            curve = as_vectors(E)
            depths.add(depth := curve.conductor_valuation(t, 5))
            assert frobenius._from_conductor(p, t, 5, 1, depth) == DivisionPolynomials(
                curve
            ).torsion_degree(5)
    assert depths == {0, 1}
