"""Newton's reciprocal and the half-gcd, against long division in Sage."""

from random import Random

import numpy as np
import pytest
from oracle import SageRing
from test_kernel_bounds import convolution

from sage_ffembed.arithmetic.rings.compiled import CompiledRing
from sage_ffembed.arithmetic.rings.generic import GenericRing


@pytest.mark.parametrize("p", [2, 3, 1048573, 2**127 - 1])
@pytest.mark.parametrize("span", [1, 2, 7])
@pytest.mark.one_in(5)
def test_the_half_gcd_and_newton_agree_with_long_division(p, span):
    ring, oracle, rng = CompiledRing(p), SageRing(p), Random(p + span)
    ring.quadratic_euclid = ring.quadratic_reciprocal = span

    def polynomial(length):
        density = rng.choice([0.05, 1])  # gaps give long quotients
        return [rng.randrange(p) * (rng.random() < density) for _ in range(length)] + [1]

    for _ in range(25):
        common, n = polynomial(rng.choice([0, 0, 9])), rng.randrange(1, 70)
        a = convolution(polynomial(n), common, p)
        b = convolution(polynomial(rng.choice([n, n - 1, rng.randrange(n)])), common, p)
        stop, count = rng.choice([0, n // 2, rng.randrange(n + 3)]), rng.randrange(1, 150)
        results = [
            [
                *r.euclid(r.array(a), r.array([*b, 0]), stop),
                r.gcd(r.array(a), r.array(b)),
                r.reciprocal(r.array(a), count),
            ]
            for r in (ring, GenericRing(p), oracle)
        ]
        ours, generic = (
            [r.integers(x) for x in xs] for r, xs in zip((ring, GenericRing(p)), results)
        )
        assert ours == generic == [oracle.integers(x) for x in results[2]]


def test_kept_reciprocals_survive_changes_to_their_arrays():
    ring, oracle, rng = CompiledRing(101), SageRing(101), Random(0)
    f = np.concatenate([ring.random(rng, 300), ring.array([1])])
    for count in (301, 301, 250, 700, 301, 300, 9000, 400):
        found = ring.reciprocal(f, count)
        assert found.tolist() == oracle.reciprocal(f.astype(object), count).tolist()
        found[:] = 0
        f[-2] = (f[-2] + (count == 700)) % 101


@pytest.mark.parametrize("p", [2, 1048573])
def test_a_long_inverse(p):
    ring, rng = CompiledRing(p), Random(1)
    a = ring.random(rng, 9000)
    a[0] = 1
    quotient = ring.quotient(ring.monomial(9000, 9001))
    assert np.array_equal(quotient.mul(a, quotient.inverse(a)), quotient.one())
