"""Polynomials X^shift g(X^step), against Sage's factoring."""

from math import lcm
from random import Random

import pytest
from fields import element, field
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

import sage_ffembed as ff


@pytest.mark.parametrize("p, m", [(2, 1), (2, 2), (3, 1), (7, 2), (13, 1), (257, 1)])
def test_roots_and_splitting_fields(p, m):
    rng, k = Random(p + m), field(p, m)
    for turn in range(12):
        x = PolynomialRing(k, "x", sparse=bool(turn % 2)).gen()
        step = rng.choice([3, 4, 5, 6, 8, 9, 12, 14])
        c, d = (element(k, rng) or k(1) for _ in range(2))
        f = x ** rng.choice([0, 0, 3]) * rng.choice(
            [x**step - c, (x**step - c) * (x**step - d), x ** (2 * step) + c * x**step + d]
        )
        dense, K = k["x"](f.list()), field(p, 2 * m, "b")
        phi = ff.FiniteFieldEmbedding(k, K)
        assert sorted(ff.roots(f, K, phi, multiplicities=True)) == sorted(phi.apply(dense).roots())
        factors = [h for h, _ in dense.factor()]
        L, psi, found = ff.splitting_field(f)
        assert L.degree() == m * lcm(*(h.degree() for h in factors))
        assert len(set(found)) == len(found) == sum(h.degree() for h in factors)
        assert not any(map(psi.apply(dense), found))


def test_many_radicals_come_in_order():
    k = field(2**64 - 2**32 + 1, 1)
    c = k(7) ** 771
    assert ff.roots(k["x"].gen() ** 771 - c, k) == sorted(c.nth_root(771, all=True))
