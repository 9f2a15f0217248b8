"""Roots of polynomials and of elements, and splitting fields, against Sage's arithmetic."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from math import gcd, lcm
from random import Random

import pytest
from fields import (
    P61,
    P127,
    P255,
    as_integer,
    element,
    field,
    irreducible,
    over,
    prime_field,
    tower,
)
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from sage_ffembed import (
    FiniteFieldEmbedding,
    FiniteFieldLattice,
    nth_root,
    roots,
    splitting_field,
)
from sage_ffembed.constructions.factors import factor_degrees, factorization
from sage_ffembed.constructions.roots import coefficient_map, roots_through

KINDS = {
    "GF(2)": lambda: prime_field(2),
    "prime": lambda: prime_field(65537),
    "large prime": lambda: prime_field(P255),
    "Givaro": lambda: GF(27, "g"),
    "NTL": lambda: GF(2**20, "n"),
    "PARI": lambda: field(P61, 2),
    "127 bits": lambda: field(P127, 2),
    "reserved name": lambda: GF(25, "I"),
    "tower": lambda: tower(field(3, 2), 2, "t"),
    "over": lambda: over(field(5, 2), field(5, 4, "b")),
}
each_kind = pytest.mark.parametrize("kind", KINDS)


def product_of_known_factors(k, rng):
    y, p = k["y"].gen(), k.characteristic()
    factors = {y - element(k, rng): rng.choice([1, 2, min(p, 7)]) for _ in range(4)}
    if k.cardinality() < 2**130:
        factors |= {irreducible(k, d, seed): 1 + seed for seed, d in enumerate([2, 2, 3])}
    return factors, k["y"].prod(h**e for h, e in factors.items()) * (element(k, rng) or 1)


@each_kind
def test_factors_roots_and_the_splitting_field_of_a_known_product(kind):
    k = KINDS[kind]()
    factors, f = product_of_known_factors(k, Random(kind))
    assert dict(factorization(f)) == factors
    assert factor_degrees(f) == sorted(h.degree() for h in factors)
    linear = {-h[0]: e for h, e in factors.items() if h.degree() == 1}
    assert dict(roots(f, k, multiplicities=True)) == linear
    assert roots(f, k) == [root for root, _ in roots_through(coefficient_map(k, k, None), f)]

    K, phi, found = splitting_field(f)
    assert K.cardinality() == k.cardinality() ** lcm(*(h.degree() for h in factors))
    pairs, y = roots(f, K, phi, multiplicities=True), K["y"].gen()
    assert found == [root for root, _ in pairs] and len(set(found)) == len(found)
    moved = K["y"]([phi(c) for c in f.monic().list()])
    assert K["y"].prod((y - root) ** e for root, e in pairs) == moved


@pytest.mark.parametrize("p, m, n", [(2, 1, 12), (3, 2, 24), (101, 1, 2), (7, 2, 10), (P61, 1, 6)])
def test_roots_in_an_extension_are_sages(p, m, n):
    k, K, rng = field(p, m), field(p, n, "b"), Random(n)
    phi = FiniteFieldEmbedding(k, K)
    factors = [irreducible(k, d, seed) for seed, d in enumerate([1, 2, 2, 2, 3, 3, 4, 5, 5, 6])]
    for f in (k["y"].prod(rng.choices(factors, k=9)), factors[1], factors[6], factors[0] ** 0):
        expected = K["y"]([phi(c) for c in f.list()]).roots()
        expected.sort(key=lambda pair: as_integer(pair[0]))
        assert roots(f, K, phi, multiplicities=True) == expected


def test_a_huge_multiplicity():
    k = field(3, 2)
    y = k["y"].gen()
    f = y**5000 * (y - k.gen()) ** 2187 * (y - 1) ** 1001
    assert roots(f, k, multiplicities=True) == [(0, 5000), (1, 1001), (k.gen(), 2187)]
    assert dict(factorization(f)) == {y: 5000, y - 1: 1001, y - k.gen(): 2187}


def test_roots_in_an_algebraic_closure():
    f = ZZ["x"]([-2, 0, 1]) * ZZ["x"]([-1, 1]) ** 2
    for F in (FiniteFieldLattice(5).algebraic_closure(), GF(5).algebraic_closure()):
        assert sorted(e for _, e in roots(f, F, multiplicities=True)) == [1, 1, 2]
        assert [f(root) for root in roots(f, F)] == [0, 0, 0]
        k, include = F.subfield(2)
        assert roots(k["y"]([-k.gen(), 1]), F, include) == [F.gen(2)]
        with pytest.raises(ValueError, match="zero polynomial"):
            roots(5 * f, F)


def test_roots_in_another_thread():
    k = prime_field(101)
    f = k["y"]([6, -5, 1])
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(roots, f, k).result() == [2, 3]


def test_a_polynomial_that_splits_keeps_its_field():
    k = field(7, 3)
    y = k["y"].gen()
    K, phi, found = splitting_field(y * (y - k.gen()))
    assert K is k and phi(k.gen()) == k.gen() and found == [0, k.gen()]
    assert splitting_field(y**0)[::2] == (k, [])
    assert splitting_field(y, "w")[0].variable_name() == "w"


def test_bad_arguments():
    y = GF(5)["y"].gen()
    for error, message, call in [
        (TypeError, "not a polynomial", lambda: splitting_field(3)),
        (TypeError, "not a finite field", lambda: splitting_field(ZZ["x"].gen())),
        (ValueError, "zero polynomial", lambda: splitting_field(0 * y)),
        (TypeError, "not a finite field", lambda: nth_root(4, 2)),
        (TypeError, "n must be an integer", lambda: nth_root(GF(5)(4), 0.5)),
        (ValueError, "no root of order 0", lambda: nth_root(GF(5)(4), 0)),
        (ValueError, "no root of order 0", lambda: nth_root(GF(5)(0), 0)),
        (ValueError, "no root of order -1", lambda: nth_root(GF(5)(0), -1)),
    ]:
        with pytest.raises(error, match=message):
            call()


@pytest.mark.parametrize("q", [2, 3, 4, 17, 37, 64, 81, 125])
def test_every_root_in_a_small_field_is_the_least(q):
    k, rng = GF(q, "a"), Random(q)
    elements = sorted(k, key=as_integer, reverse=True)
    for n in {1, 2, 3, 4, 6, 8, 9, 12, -1, -2, -10, q - 1, q, q * q * 3, rng.getrandbits(300)}:
        least = {y ** Integer(n): y for y in elements if y or n > 0}
        for x in rng.sample(elements, min(q, 20)):
            if x in least:
                assert nth_root(x, n) == least[x]
            else:
                with pytest.raises(ValueError, match="has no root"):
                    nth_root(x, n)
    assert nth_root(k(1), 0) == 1


@each_kind
def test_roots_of_powers(kind):
    k, rng = KINDS[kind](), Random(0)
    for n in (2, 3, -4, 5 * k.characteristic()):
        y = element(k, rng) or k.one()
        root = nth_root(y**n, n)
        assert root.parent() is k and root**n == y**n


@pytest.mark.parametrize(
    "p, m",
    [(2, 60), (2, 163), (3, 64), (7, 54), (65537, 32), (P127, 4), (3 * 2**189 + 1, 3), (P255, 6)],
    ids=lambda value: str(value)[:8],
)
@pytest.mark.one_in(3)
def test_any_order_in_a_large_field(p, m):
    k, rng, units = field(p, m), Random(m), p**m - 1
    smooth = gcd(units, 30030**200)
    orders = [2, 3, 4, 16, 15, 77, 2**70, p, 6 * p**3, p ** (m + 2), p - 1, p + 1, -12]
    for n in [*orders, smooth, units, units // smooth, units + 2, rng.getrandbits(2000)]:
        x = (element(k, rng) or k.one()) ** n
        assert nth_root(x, n) ** n == x
        if (x + 1) ** (units // gcd(n, units)) not in (0, 1):
            with pytest.raises(ValueError, match="has no root"):
                nth_root(x + 1, n)


def test_a_large_prime_whose_square_divides_the_order():
    def field_for(r):
        return GF(next(p for c in range(2, 9999, 2) if Integer(p := c * r * r + 1).is_prime()))

    r = 1000003 * 1009
    x = field_for(r)(5) ** r
    assert nth_root(x, r) ** r == x
    with pytest.raises(NotImplementedError, match=r"limit is 2\^36"):
        nth_root(field_for(P61)(5) ** P61, P61)


def test_one_of_many_roots_is_the_same_in_another_process():
    setup = "GF(65537**2, 'a', modulus=[3, 0, 1])([5, 7]) ** 4096, 4096"
    code = f"from sage_ffembed import *; from {GF.__module__} import GF; print(nth_root({setup}))"
    other = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    for seed in range(2):
        set_random_seed(seed)
        assert str(nth_root(*eval(setup))) == other.stdout.strip()
