"""Random curves, and an independent check of their torsion."""

from fields import element, field
from sage.rings.integer import Integer
from sage.schemes.elliptic_curves.constructor import EllipticCurve

from sage_ffembed import FiniteFieldEmbedding
from sage_ffembed.constructions.torsion.curve import Curve
from sage_ffembed.presentations import present


def random_curve(k, rng):
    """Sparse coefficients give j = 0 and 1728, and supersingular curves."""
    while True:
        density = rng.choice([0.3, 0.6, 1])
        try:
            return EllipticCurve(k, [element(k, rng) * (rng.random() < density) for _ in range(5)])
        except ArithmeticError:
            pass


def as_vectors(E):
    k = present(E.base_ring())
    return Curve(k.quotient, k.to_vectors(E.a_invariants()))


def assert_is_the_degree(E, n, degree):
    assert has_all_torsion(E, n, degree)
    assert not any(has_all_torsion(E, n, degree // l) for l in Integer(degree).prime_divisors())


def has_all_torsion(E, n, degree):
    """By PARI's structure of the group over that extension."""
    k, p = E.base_ring(), E.base_ring().characteristic()
    K = field(int(p), int(k.degree() * degree), "b")
    phi = FiniteFieldEmbedding(k, K)
    curve = EllipticCurve(K, [phi(a) for a in E.a_invariants()]).__pari__()
    larger, lesser = [*map(int, curve.ellgroup()), 1, 1][:2]
    tame = Integer(n).prime_to_m_part(p)
    return lesser % tame == 0 and (int(curve.ellcard()) % p == 1 or larger % n == 0)
