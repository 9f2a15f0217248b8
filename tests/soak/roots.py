"""Random cases of roots, n-th roots, splitting fields and division fields, for the soak test."""

from math import gcd, lcm

from curves import as_vectors, assert_is_the_degree, random_curve
from fields import P61, P127, P255, element, field, tower
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

import sage_ffembed as ff
from sage_ffembed.constructions.factors import factorization
from sage_ffembed.constructions.torsion import division_degree
from sage_ffembed.constructions.torsion.division_polynomials import DivisionPolynomials
from sage_ffembed.constructions.torsion.frobenius import degree_from_trace

SMALL = [2, 2, 2, 3, 3, 5, 7, 13, 17, 31, 257]
PRIMES = [*SMALL, 65537, 1048573, 2**50 - 27, P61, 2**64 - 59, P127, P255]


def some_field(p, m, rng):
    if m in (4, 6) and p < 300 and rng.random() < 0.3:
        return tower(field(p, 2, "f"), m // 2, "t", rng.randrange(3))
    return field(p, m, f"a{rng.randrange(2)}")


def some_polynomial(k, degree, rng):
    return k["y"]([element(k, rng) for _ in range(degree)] + [element(k, rng) or 1])


def polynomial_case(p, rng):
    m = rng.randrange(1, 3 if p >> 64 else rng.choice([3, 7, 7 if p > 3 else 40]))
    degrees = [rng.choice([1, 1, 1, 2, 3]) for _ in range(rng.randrange(rng.choice([5, 5, 30])))]
    yield f"splitting_field p={p} m={m} degrees={degrees}"
    k = some_field(p, m, rng)
    powers = [1] * 8 + [2, 3, min(p, 5)]
    f = k["y"].prod(some_polynomial(k, d, rng) ** rng.choice(powers) for d in degrees)
    factors = factorization(f)
    assert k["y"].prod(h**e for h, e in factors) == f.monic()
    assert dict(ff.roots(f, k, multiplicities=True)) == {
        -h[0]: e for h, e in factors if h.degree() == 1
    }
    yield "roots"
    if f.degree() < 12:
        K, phi, found = ff.splitting_field(f)
        assert K.order() == k.order() ** lcm(*(h.degree() for h, _ in factors))
        pairs, ring = ff.roots(f, K, phi, multiplicities=True), K["y"]
        assert found == [root for root, _ in pairs] and len(set(found)) == len(found)
        moved = ring([phi(c) for c in f.monic().list()])
        assert ring.prod((ring.gen() - root) ** e for root, e in pairs) == moved
        yield "splitting_field"


def structured_case(p, rng):
    m, step = rng.randrange(1, 4), rng.choice([3, 4, 6, 7, 16, 45, min(p, 9) ** 2])
    shift, huge = rng.choice([0, 1, 10**15]), rng.choice([1, 1, 2**31 + 1, p**40])
    yield f"sparse roots p={p} m={m} step={step} shift={shift} huge={huge}"
    k = field(p, m)
    ring = PolynomialRing(k, "x", sparse=True)
    values = {(element(k, rng) or k(1)) ** Integer(rng.choice([1, step * huge])) for _ in range(2)}
    g = k["y"].prod(k["y"].gen() - c for c in values)
    f = ring({shift + e * step * huge: c for e, c in g.dict().items()})
    found, count = ff.roots(f, k), gcd(step * huge, p**m - 1)
    powers = [c for c in values if c ** Integer((p**m - 1) // count) == 1]
    assert len(set(found)) == len(found) == bool(shift) + count * len(powers)
    assert all(not x or x ** Integer(step * huge) in values for x in found)
    phi = ff.FiniteFieldEmbedding(k, field(p, 2 * m, "b"))
    assert phi.descend(phi.apply(f)) == f
    yield "sparse roots"


def radical_case(p, rng):
    m = rng.randrange(1, 5 if p >> 64 else 25)
    units = p**m - 1
    parts = [
        2,
        2,
        3,
        4,
        5,
        7,
        9,
        2**40,
        p,
        p - 1,
        -1,
        gcd(units, 30030**9),
        rng.getrandbits(90) + 1,
    ]
    n = Integer(rng.choice(parts) * rng.choice([1, *parts]))
    yield f"nth_root p={p} m={m} n={n}"
    k = some_field(p, m, rng)
    x = (element(k, rng) or k.one()) ** rng.choice([n, n, 1])
    try:
        assert ff.nth_root(x, n) ** n == x
    except ValueError:
        assert x ** Integer(units // gcd(n, units)) != 1
    yield "nth_root"


def torsion_case(_, rng):
    p, m, n = rng.choice(SMALL), rng.randrange(1, 5), rng.choice([2, 3, 4, 5, 7, 8, 9, 11, 16])
    yield f"division_field p={p} m={m} n={n}"
    E = random_curve(field(p, m), rng)
    curve, degree = as_vectors(E), division_degree(E, n)
    assert degree == DivisionPolynomials(curve).torsion_degree(n)
    assert degree == degree_from_trace(curve, int(E.trace_of_frobenius()), n)
    if p ** (m * degree) < 2**40:
        assert_is_the_degree(E, n, degree)
        assert ff.division_field(E, n)[0].degree() == m * degree
    yield "division_field"


def run_case(rng):
    return rng.choice([polynomial_case, structured_case, radical_case, torsion_case])(
        rng.choice(PRIMES), rng
    )
