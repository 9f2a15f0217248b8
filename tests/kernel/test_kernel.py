"""The compiled kernel against Sage's polynomial rings, on every instruction set at hand."""

from random import Random

import numpy as np
import pytest
from oracle import SageRing
from sage.rings.integer import Integer

from sage_ffembed import kernel
from sage_ffembed.arithmetic.over_k.quotient import RelativeQuotient
from sage_ffembed.arithmetic.rings.compiled import CompiledQuotient, CompiledRing
from sage_ffembed.arithmetic.rings.generic import GenericRing
from sage_ffembed.arithmetic.rings.tensor import Tensor
from sage_ffembed.basics import integers


def prime_below(n):
    return int(Integer(n).previous_prime(proof=False))


def prime_above(n):
    return int(Integer(n).next_prime(proof=False))


BITS = (20, 24, 32, 48, 50, 63, 64, 96, 128, 192, 255, 320, 381, 1024)
PRIMES = [2, 3, 101, prime_above(2**50), prime_above(2**64), *(prime_below(2**b) for b in BITS)]
each_prime = pytest.mark.parametrize("p", PRIMES, ids=lambda p: f"{p.bit_length()}bits")


@pytest.fixture(params=kernel.INSTRUCTION_SETS)
def instructions(request):
    return request.param


@pytest.fixture(params=[*kernel.INSTRUCTION_SETS, "generic"])
def new_ring(request):
    if request.param == "generic":
        return GenericRing
    return lambda p: CompiledRing(p, request.param)


def agree(ring, oracle, ours, theirs):
    assert ours.shape == theirs.shape
    assert ring.integers(ours.reshape(-1)) == oracle.integers(theirs.reshape(-1))


def draw(rings, rng, *shape):
    p = rings[0].p
    extremes = [0, 1, p - 1, p // 2, (p // 2 + 1) % p]
    count = int(np.prod(shape))
    values = [
        rng.choice(extremes) if rng.random() < 0.3 else rng.randrange(p) for _ in range(count)
    ]
    return [ring.array(values).reshape(shape) for ring in rings]


def draw_monic(rings, rng, degree):
    return [np.concatenate([f, r.array([1])]) for f, r in zip(draw(rings, rng, degree), rings)]


@each_prime
@pytest.mark.one_in(11)
def test_vectors_matrices_and_polynomials(p, new_ring):
    rings, rng = (new_ring(p), SageRing(p)), Random(p)
    for n, k in [(1, 1), (2, 5), (7, 3), (33, 64), (130, 65)]:
        a, b, v = draw(rings, rng, 3, n), draw(rings, rng, 3, n), draw(rings, rng, k)
        matrix, f = draw(rings, rng, n, k), draw_monic(rings, rng, n + k)
        c, start = rng.randrange(p), rng.randrange(n + k)
        results = [
            [
                ring.add(a[i], b[i]),
                ring.sub(a[i], b[i]),
                ring.scale(a[i], c),
                ring.rotated_sum(a[i], 5),
                ring.neg(a[i]),
                ring.resize(a[i].T, 4),
                ring.monomial(k, n),
                ring.at_powers(v[i], [0, 1, 2, -1, n + 3], n),
                ring.product(a[i], v[i]),
                ring.product(v[i], v[i]),
                ring.product(a[i], v[i], start, k),
                ring.matmul(a[i], matrix[i]),
                ring.matmul(v[i], matrix[i].T),
                ring.reciprocal(f[i], k),
                ring.random(Random(1), n),
                *ring.euclid(f[i], a[i][0], 0),
                *ring.euclid(f[i], a[i][1], n // 2),
            ]
            for i, ring in enumerate(rings)
        ]
        for ours, theirs in zip(*results):
            agree(*rings, ours, theirs)


@each_prime
@pytest.mark.one_in(11)
def test_quotients(p, new_ring):
    rings, rng = (new_ring(p), SageRing(p)), Random(p)
    for n in (1, 2, 3, 4, 12, 13, 16, 17, 24, 25, 48, 49, 64, 96, 129):
        f, a, b = draw_monic(rings, rng, n), draw(rings, rng, 2, n), draw(rings, rng, n)
        long, exponent = draw(rings, rng, 2, 3 * n + 1), rng.getrandbits(100 if n < 17 else 14)
        results = []
        for i, ring in enumerate(rings):
            quotient = ring.quotient(f[i])
            results.append(
                [
                    quotient.mul(a[i], b[i]),
                    quotient.mul(a[i][0], b[i]),
                    quotient.mul(b[i], b[i]),
                    quotient.reduce(long[i]),
                    quotient.power(b[i], exponent),
                    quotient.power(a[i], 0),
                    quotient.power_of_x(exponent),
                    quotient.powers(a[i][0], b[i], 4),
                    quotient.horner(a[i], b[i]),
                    quotient.dual(a[i]),
                ]
            )
        for ours, theirs in zip(*results):
            agree(*rings, ours, theirs)


@pytest.mark.parametrize("p, n", [(2, 70), (101, 30), (2**61 - 1, 5), (2**89 - 1, 30)])
def test_powers_with_every_window(p, n):
    rings, rng = (CompiledRing(p), SageRing(p)), Random(n)
    f, a = draw_monic(rings, rng, n), draw(rings, rng, n)
    ours, theirs = (ring.quotient(modulus) for ring, modulus in zip(rings, f))
    for bits in (3, 9, 30, 70, 200, 500):
        exponent = rng.getrandbits(bits)
        once = theirs.power(a[1], exponent)
        expected = np.stack([a[1], once, theirs.power(once, exponent)])
        agree(*rings, ours.powering(exponent).orbit(a[0], 3), expected)


@pytest.mark.parametrize("p", [3, 5])
@pytest.mark.parametrize("n", [1, 2, 9, 40, 97])
@pytest.mark.one_in(3)
def test_powers_of_a_small_characteristic(p, n, instructions):
    rings, rng = (CompiledRing(p, instructions), SageRing(p)), Random(n)
    f, a = draw_monic(rings, rng, n), draw(rings, rng, 2, n)
    ours, theirs = (ring.quotient(modulus) for ring, modulus in zip(rings, f))
    for exponent in (p, 2 * p, p**3, p**40, p**40 + 1):
        expected = theirs.power(a[1], exponent)
        agree(*rings, ours.power(a[0], exponent), expected)
        agree(*rings, CompiledQuotient(rings[0], f[0]).power(a[0], exponent), expected)


@pytest.mark.parametrize("p", [2, 1048573, 2**61 - 1])
@pytest.mark.parametrize("lengths", [(1281, 1281), (5000, 1400), (3000, 3100), (9000, 13000)])
@pytest.mark.one_in(5)
def test_long_products(p, lengths, instructions):
    rings, rng = (CompiledRing(p, instructions), SageRing(p)), Random(p)
    a, b = (draw(rings, rng, length) for length in lengths)
    agree(*rings, rings[0].product(a[0], b[0]), rings[1].product(a[1], b[1]))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("mode", ["warn", "raise"])
@pytest.mark.parametrize("p", [101, 2**24 - 3])
def test_false_floating_point_flags_of_blas_stay_hidden(p, mode):
    flagged = []

    class Flagging(np.ndarray):
        def __rmatmul__(self, rows):
            flagged.append(np.array([1.0, 0.0, 1e308]) / np.array([0.0, 0.0, 1e-308]))
            return rows @ np.asarray(self)

    ring = CompiledRing(p)
    a = ring.random(Random(0), 600).reshape(3, 200)
    identity = ring.linear_map(ring.identity(200))
    identity._floats = identity._floats.view(Flagging)
    with np.errstate(all=mode):
        assert ring.equal(identity(a), a) and ring.equal(identity(a[0]), a[0])
        assert set(np.geterr().values()) == {mode}
    assert len(flagged) >= 2


@pytest.mark.parametrize("p", [2, 101])
def test_the_dual_of_every_algebra_meets_its_definition(p):
    ring, rng = CompiledRing(p), Random(0)
    k, scalars = (ring.quotient(draw_monic([ring], rng, degree)[0]) for degree in (5, 3))
    h = np.stack([k.random(rng), k.random(rng), k.one()])
    for algebra in (k, Tensor(k, scalars), RelativeQuotient(k, h)):
        a = algebra.random(rng)
        products = algebra.mul(ring.identity(algebra.dimension), a)
        assert ring.equal(algebra.dual(a), products[:, -1])


def test_a_large_transpose_passes_checkpoints():
    ring, checkpoints = CompiledRing(2), []
    matrix = ring.random(Random(0), 3000 * 2000).reshape(3000, 2000)
    kernel.watch(lambda: checkpoints.append(None))
    try:
        copied = ring.scale(matrix.T, 1)
    finally:
        kernel.watch(None)
    assert np.array_equal(copied, matrix.T) and len(checkpoints) > 6


def test_the_boundary_refuses_bad_arrays(instructions):
    ring = CompiledRing(7, instructions)
    a, quotient = ring.array([1, 2, 3]), ring.quotient(ring.array([3, 0, 0, 1]))
    for error, message, call in [
        (ValueError, "residues below 7", lambda: ring.add(a, ring.array([1, 7, 3]))),
        (ValueError, "shapes", lambda: ring.add(a, a[:2])),
        (TypeError, "NumPy array", lambda: ring.add(a, [1, 2, 3])),
        (TypeError, "NumPy array", lambda: ring.add(a, a.astype(float))),
        (ValueError, "3 coefficients", lambda: quotient.mul(a, a[:2])),
        (ValueError, "one element", lambda: quotient.mul(a, np.stack([a, a]))),
        (ValueError, "monic", lambda: ring.quotient(a)),
        (ValueError, "positive degree", lambda: ring.quotient(a[:1])),
        (ValueError, "negative", lambda: quotient.power(a, -1)),
        (ValueError, "lower degree", lambda: ring.euclid(a[:1], a, 0)),
        (ValueError, "length 2", lambda: kernel.IntegerMatrix(ring, 2, 2)(a)),
        (ValueError, "primes of at most", lambda: CompiledRing(2**44497 - 1)),
        (ValueError, "runs the kernels", lambda: CompiledRing(7, "sse2")),
        (MemoryError, None, lambda: quotient.powers(a, a, 1 << 50)),
    ]:
        with pytest.raises(error, match=message):
            call()


@pytest.mark.parametrize("p", [2, 2**127 - 1])
def test_the_boundary_checks_bits_and_limbs(p):
    ring = CompiledRing(p)
    with pytest.raises(ValueError, match="residues below"):
        ring.trim(ring.array([0, p]))


def test_small_number_theory_agrees_with_sage():
    for n in [*range(1, 2000), 1373653, 3215031751, 2**50 - 27]:
        assert integers.is_prime(n) == Integer(n).is_prime()
    for n in range(1, 300):
        assert list(integers.factor(n)) == list(Integer(n).factor())
        assert integers.divisors(n) == Integer(n).divisors()
        order = integers.multiplicative_order(307, n)
        assert order == next(e for e in range(1, n + 1) if (307**e - 1) % n == 0)
