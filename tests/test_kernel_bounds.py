"""The kernel at the edges of its bounds, and its long division, against integers and Sage."""

from random import Random

import numpy as np
import pytest
from oracle import SageRing

from sage_ffembed.arithmetic.compiled import CompiledRing
from sage_ffembed.arithmetic.generic import GenericRing
from sage_ffembed.arithmetic.kernel import _kernel

each_set = pytest.mark.parametrize("instructions", _kernel.INSTRUCTION_SETS)
LARGEST = 64 * _kernel.MAX_LIMBS


def convolution(a, b, p):
    out = [0] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            out[i + j] += x * y
    return [c % p for c in out]


def remainder(a, f, p):
    a, n = list(a), len(f) - 1
    while len(a) > n:
        top = a.pop() % p
        a[-n:] = [x - top * c for x, c in zip(a[-n:], f)]
    return [c % p for c in a]


# Products need only an odd modulus, and 2^bits - 1 fills every digit. These sizes lie on both
# sides of a whole number of digits and of limbs, and reach every size of tile.
EDGES = [27, 28, 51, 52, 55, 56, 64, 65, 83, 103, 104, 111, 128, 139, 155, 207, 259, 260, 279, 311]
EDGES += [363, 415, 416, 521, 831, 1279, 2048, 4096, LARGEST]


@each_set
@pytest.mark.parametrize("bits", EDGES)
def test_schoolbook_products_with_full_digits(bits, instructions):
    rng = Random(bits)
    for p in (2**bits - 1, 2 ** (bits - 1) + 1):
        ring = CompiledRing(p, instructions)
        ring.schoolbook_degree = 20
        for n in (1, 2, 3, 4, 5, 8, 9, 17) if bits < 1000 else (2, 9):
            for a in ([p - 1] * n, [rng.randrange(p) for _ in range(n)]):
                f = [rng.choice([1, p - 1, rng.randrange(p)]) for _ in range(n)] + [1]
                quotient, x = ring.quotient(ring.array(f)), ring.array(a)
                square = convolution(a, a, p)
                assert ring.integers(ring.product(x, x)) == square
                assert ring.integers(ring.scale(x, -1)) == [-c % p for c in a]
                square = remainder(square, f, p)
                for ours in quotient.mul(x, x), quotient.powers(x, x, 2)[1], quotient.power(x, 2):
                    assert ring.integers(ours) == square
                monomial = [0] * (4 * n + 3) + [1]
                assert ring.integers(quotient.power_of_x(4 * n + 3)) == remainder(monomial, f, p)


@each_set
@pytest.mark.parametrize("bits", [27, 51, 55, 103, 259, 279, 415, 4096, LARGEST])
def test_dot_products_that_fill_the_columns_of_digits(bits, instructions):
    p = 2**bits - 1
    ring, lengths = CompiledRing(p, instructions), set()
    for digit, room in [(28, 255), (52, 2047)]:
        most = room // (bits // digit + 1)
        lengths |= {max(1, most - 1), most, most + 1, 2 * most, 5 * most + 1}
    for n in lengths:
        # Rows are scaled by a power of two, which here only rotates the one zero bit of p - 1.
        rows, matrix = (ring.array([p - 1] * n * k) for k in (3, 9))
        product = _kernel.IntegerMatrix(ring, matrix.reshape(n, 9))(rows.reshape(3, n))
        assert ring.integers(product.reshape(-1)) == [n % p] * 27


@each_set
@pytest.mark.parametrize("bits", [48, 49, 51, 96, 97, 1279, 4096, LARGEST])
def test_transforms_of_wide_residues(bits, instructions):
    p, rng = 2**bits - 1, Random(bits)
    ring = CompiledRing(p, instructions)
    ring.schoolbook_length = 0
    for a in ([p - 1] * 33, [rng.randrange(p) for _ in range(17)]):
        assert ring.integers(ring.product(ring.array(a), ring.array(a))) == convolution(a, a, p)


def test_the_largest_prime_leaves_room_for_every_length():
    ring = CompiledRing(2**LARGEST - 1)
    assert ring.transform(32, 2**32).terms >= 2**32


@each_set
@pytest.mark.parametrize("words", [1, 7, 8, 9, 23, 24, 25, 79, 80, 81, 161])
def test_binary_products_around_whole_vectors(words, instructions):
    rings, rng = (CompiledRing(2, instructions), SageRing(2)), Random(words)
    for n in (64 * words - 1, 64 * words, 64 * words + 1):
        f, a, b = ([rng.getrandbits(1) for _ in range(n)] for _ in range(3))
        ours, theirs = (
            ring.integers(ring.quotient(ring.array([*f, 1])).mul(ring.array(a), ring.array(b)))
            + ring.integers(ring.product(ring.array(a + f), ring.array(b)))
            for ring in rings
        )
        assert ours == theirs


@pytest.mark.parametrize("p", [2, 3, 1048573, 2**127 - 1])
@pytest.mark.parametrize("span", [1, 2, 7])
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
            [*r.euclid(r.array(a), r.array([*b, 0]), stop), r.reciprocal(r.array(a), count)]
            for r in (ring, GenericRing(p), oracle)
        ]
        ours, generic = (
            [r.integers(x) for x in xs] for r, xs in zip((ring, GenericRing(p)), results)
        )
        assert ours == generic == [oracle.integers(x) for x in results[2]]


@pytest.mark.parametrize("p", [2, 1048573])
def test_a_long_inverse(p):
    ring, rng = CompiledRing(p), Random(1)
    a = ring.random(rng, 9000)
    a[0] = 1
    quotient = ring.quotient(ring.monomial(9000, 9001))
    assert np.array_equal(quotient.mul(a, quotient.inverse(a)), quotient.one())
