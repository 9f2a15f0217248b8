"""The residue number system, against the transforms modulo large primes and Python's integers."""

from math import floor, prod
from random import Random

import gmpy2
import numpy as np
import pytest

from sage_ffembed import kernel
from sage_ffembed.arithmetic.composition.power_table import PowerTable
from sage_ffembed.arithmetic.rings.compiled import CompiledQuotient, CompiledRing
from sage_ffembed.arithmetic.rings.packed_matrices import prepared
from sage_ffembed.arithmetic.rings.rns_quotient import RnsQuotient, graeffe_bits
from sage_ffembed.arithmetic.rings.tensor import Tensor
from sage_ffembed.basics.resources import limits
from sage_ffembed.kernel import rns

each_set = pytest.mark.parametrize("instructions", kernel.INSTRUCTION_SETS)


def prime_above(n):
    return int(gmpy2.next_prime(n))


def both_quotients(ring, tail, unproved=False):
    f = ring.array([*tail, 1])
    layout = rns.rns_layout(ring.p, len(tail), kernel.lanes_of(ring), unproved)
    return RnsQuotient.of(ring, f, layout), CompiledQuotient(ring, f)


def extremes(k, rng):
    """Rows whose values are as large as they can enter, with one sign or both, and some others."""
    p, n, base = k.ring.p, k.dimension, k.layout.base
    largest = p // 2 * pow(prod(kernel.primes_below(base.bound, base.split)), -1, p) % p
    mixed = [rng.choice([largest, p - largest]) for _ in range(n)]
    rows = [[largest] * n, mixed, [0] * n, [p - 1] * n, [rng.randrange(p) for _ in range(n)]]
    return np.stack([k.ring.array(row) for row in rows])


def assert_same_arithmetic(fast, plain, rows, rng):
    ring, n, a, b = plain.ring, plain.dimension, rows[0], rows[-1]
    long = ring.random(rng, 70)
    for name, work in {
        "product": lambda k: np.stack([k.mul(row, a) for row in rows]),
        "square": lambda k: np.stack([k.mul(row, row) for row in rows]),
        "fixed factor": lambda k: k.mul(rows, a),
        "remainder": lambda k: k.reduce(rows.reshape(-1)),
        "dual": lambda k: k.dual(rows),
        "sequence": lambda k: k.sequence(b, 2 * n + 1),
        "power": lambda k: k.power(a, 3**12),
        "powers": lambda k: k.powers(a, b, 4),
        "short power of X": lambda k: k.power_of_x(3**9),
        "long power of X": lambda k: k.power_of_x(3**23),
        "composition": lambda k: PowerTable(k, a).compose(rows[:, :40]),
        "projection": lambda k: PowerTable(k, b).project(a, 30),
        "differences": lambda k: k.vanishing_at(rows)(ring.neg(ring.add(a, b))),
    }.items():
        assert ring.equal(work(fast), work(plain)), name
    shared = kernel.Steps(fast, a, 2, 96, fast.layout.shared)
    assert ring.equal(shared(long), PowerTable(plain, a).compose(long))


@each_set
@pytest.mark.parametrize("bits", [65, 96, 127, 128, 129, 255, 381, 1024])
@pytest.mark.one_in(5)
def test_dot_products_and_transforms(bits, instructions):
    rng = Random(bits)
    ring = CompiledRing(prime_above((1 << bits) - (1 << bits - 9)), instructions)
    top = rns.DOT_PRODUCT_DEGREE
    for n in (2, 3, 7, 16, 17, top, top + 1, 128, 144, 225, 600)[: 7 if bits > 500 else None]:
        fast, plain = both_quotients(ring, [rng.randrange(ring.p) for _ in range(n)])
        assert_same_arithmetic(fast, plain, extremes(fast, rng), rng)


@pytest.mark.parametrize("n", [12, rns.DOT_PRODUCT_DEGREE, 128, 160])
@each_set
@pytest.mark.one_in(3)
def test_the_largest_p_for_a_system(n, instructions):
    """The modulus is extreme too, or else is that of a transform."""
    rng, lanes = Random(n), kernel.lanes_of(CompiledRing(3, instructions))
    low, high, size = 2**200, 2**400, rns.rns_layout(2**200, n, lanes).base.size
    while high - low > low >> 20:
        middle = int(gmpy2.isqrt(low * high))
        fits = rns.rns_layout(middle, n, lanes).base.size == size
        low, high = (middle, high) if fits else (low, middle)
    ring = CompiledRing(prime_above(low - (low >> 20)), instructions)
    rows = extremes(both_quotients(ring, [0] * n)[0], rng)
    for tail in (ring.integers(rows[0]), [1] + [0] * (n - 1)):
        assert_same_arithmetic(*both_quotients(ring, tail), rows, rng)


@each_set
def test_the_largest_sums_of_residues(instructions):
    """Each coefficient enters as half a prime, so a dot product comes close to 2^53."""
    rng, ring, n = Random(0), CompiledRing(2**127 - 1, instructions), rns.DOT_PRODUCT_DEGREE
    base = rns.rns_layout(ring.p, n, kernel.lanes_of(ring)).base
    primes = kernel.primes_below(base.bound, base.split)
    half = primes[0] // 2 * pow(prod(primes), -1, ring.p) % ring.p
    tail = [half if i % 4 < 2 else ring.p - half for i in range(n)]
    rows = np.stack([ring.array([half] * n), ring.array(tail), ring.random(rng, n)])
    assert_same_arithmetic(*both_quotients(ring, tail), rows, rng)


@pytest.mark.parametrize("bits", [2500, 2501, 6144])
@pytest.mark.one_in(2)
def test_the_longest_sums_of_a_change_of_base(bits):
    rng, ring = Random(bits), CompiledRing(2**bits - 2**40 - 1)
    fast, plain = both_quotients(ring, [rng.randrange(ring.p) for _ in range(6)])
    assert_same_arithmetic(fast, plain, extremes(fast, rng), rng)


@each_set
@pytest.mark.parametrize("n", [97, 256, 1100])
@pytest.mark.one_in(3)
def test_an_unproved_system_is_right_on_random_input(n, instructions):
    rng = Random(n)
    for bits in range(66, 140 if n > 300 else 300, 17):
        ring = CompiledRing(prime_above(1 << bits), instructions)
        fast, plain = both_quotients(ring, [rng.randrange(ring.p) for _ in range(n)], True)
        a = plain.random(rng)
        assert ring.equal(fast.power_of_x(3**23), plain.power_of_x(3**23))
        shared = kernel.Steps(fast, a, 1, 96, fast.layout.shared)
        assert ring.equal(shared(a[:20]), PowerTable(plain, a).compose(a[:20]))


def test_a_power_of_x_that_outgrows_the_memory_for_graeffes_method(monkeypatch):
    rng, ring = Random(0), CompiledRing(2**521 - 1)
    fast, _ = both_quotients(ring, [rng.randrange(ring.p) for _ in range(90)])
    monkeypatch.setattr(limits, "memory", 50 << 20)
    exponent = rng.getrandbits(200)
    assert 32 < graeffe_bits(fast.layout, 90) < 190
    assert ring.equal(fast.power_of_x(exponent), fast.power(fast.gen(), exponent))


@each_set
@pytest.mark.parametrize("n", [*range(2, 19), 124, 125, 128, 129, 159, 160, 498])
def test_both_methods_for_a_power_of_x(n, instructions):
    """The degrees fill the last block of results in every way, and give the longest sums."""
    rng, ring = Random(n), CompiledRing(2**89 - 1, instructions)
    fast, plain = both_quotients(ring, [rng.randrange(ring.p) for _ in range(n)])
    base = rns.base_for(ring.p, n + 1, kernel.lanes_of(ring), 1 << (24 if n < 126 else 23))
    for exponent in (0, 1, n, rng.getrandbits(40)):
        for system in [ring.rns(base), None][: 1 + bool(fast.layout.parts)]:
            found = kernel.graeffe_power(fast, exponent, system)
            assert ring.equal(found, plain.power_of_x(exponent))


@each_set
@pytest.mark.parametrize("p", [2**89 - 1, 2**255 - 19])
def test_a_matrix_in_a_system(p, instructions):
    ring, rng = CompiledRing(p, instructions), Random(p)
    for height, width, count in [(1, 1, 1), (7, 34, 27), (126, 3, 2), (260, 5, 7)]:
        system = ring.rns(rns.base_for(p, height, kernel.lanes_of(ring)))
        matrix, rows = (
            ring.random(rng, a * b).reshape(a, b) for a, b in [(height, width), (count, height)]
        )
        packed = kernel.RnsRows(ring, height, width, system)
        packed.write(0, matrix[:1])
        packed.write(1, matrix[1:])
        assert ring.equal(packed.read(0, height), matrix)
        left, right = (
            np.array(ring.integers(a.reshape(-1)), object).reshape(a.shape) for a in (rows, matrix)
        )
        assert ring.integers(packed(rows).reshape(-1)) == list((left @ right % p).flat)
    square = ring.random(rng, 1600).reshape(40, 40)
    assert ring.equal(prepared(ring, square)(square), ring.matmul(square, square))


@pytest.mark.parametrize("n, s", [(2, 11), (8, 2), (30, 11), (100, 4)])
def test_products_in_a_tensor_product(n, s):
    ring, rng = CompiledRing(2**255 - 19), Random(n)
    scalars = ring.quotient(np.concatenate([ring.random(rng, s), ring.array([1])]))
    fields = both_quotients(ring, [rng.randrange(ring.p) for _ in range(n)])
    a, b = ring.random(rng, 2 * n * s).reshape(2, -1)
    fast, plain = (Tensor(k, scalars) for k in fields)
    assert ring.equal(fast.mul(a, b), plain.mul(a, b))
    assert ring.equal(fast.mul(a, a), plain.mul(a, a))


@each_set
@pytest.mark.parametrize("p", [2**89 - 1, 2**255 - 19])
def test_euclids_algorithm_in_a_system(p, instructions):
    ring, rng = CompiledRing(p, instructions), Random(p)
    system, common = (
        ring.rns(rns.base_for(p, kernel.EUCLID_TERMS, kernel.lanes_of(ring))),
        ring.random(rng, 4),
    )
    for longest in [25] * 150 + [140] * 40:
        # Small, sparse coefficients make degrees fall by more than one.
        a, b = (
            ring.array([rng.choice([0, 0, 1, p - 1, rng.randrange(p)]) for _ in range(length)])
            for length in (rng.randrange(longest), rng.randrange(longest))
        )
        if longest > 25:  # Long remainders fall in blocks. These have quotients of every degree.
            for degree in rng.choices([1, 1, 1, 1, 2, 5, 11, 12, 13, 30], k=12):
                multiple = ring.product(a, ring.random(rng, degree + 1))
                length = max(len(multiple), len(b))
                a, b = ring.add(ring.resize(multiple, length), ring.resize(b, length)), a
        a, b = (ring.product(x, common) for x in (a, b)) if rng.random() < 0.3 else (a, b)
        b, a = sorted((a, b), key=lambda x: len(ring.trim(x)))
        given = a, b, rng.choice([0, 0, 1, 9, longest - 7]), rng.choice([2, 4, 6])
        found, expected = (
            kernel.rns_remainders(system, *given),
            kernel.PrimeRing.remainders(ring, *given),
        )
        assert list(map(ring.integers, found)) == list(map(ring.integers, expected))


def test_the_primes_below_every_bound():
    for eighths in range(8 * 15, 8 * 24 + 1):
        bound = floor(2 ** (eighths / 8))
        primes = kernel.primes_below(bound, 1024)
        assert all(m > rns.least_prime(bound, count) for count, m in enumerate(primes, 1))
        assert primes[0] < bound and primes[:-1] == list(map(gmpy2.next_prime, primes[1:]))


def test_bad_shapes_are_refused():
    ring, other = CompiledRing(2**127 - 1), CompiledRing(2**89 - 1)
    k, _ = both_quotients(ring, [1] * 20)
    system, longer = ring.rns(k.layout.base), k.layout._replace(length=21)
    for call in (
        lambda: kernel.primes_below(100, 50),
        lambda: kernel.primes_below(1 << 30, 1),
        lambda: kernel.RnsRows(ring, k.most_steps + 1, 1, system),
        lambda: kernel.RnsRows(other, 2, 2, system),
        lambda: RnsQuotient(ring, k.modulus, system, longer, None, k.reciprocal, ring.zeros(2, 21)),
        lambda: rns.new_rns(ring, rns.Base(1 << 23, 13, 7, False)),
        lambda: kernel.graeffe_power(k, 5, None),
        lambda: kernel.graeffe_power(k, -5, system),
        lambda: kernel.graeffe_power(both_quotients(ring, [1] * 130)[0], 5, system),
        lambda: kernel.FixedSums(CompiledQuotient(ring, k.modulus), ring.zeros(2, 20)),
    ):
        with pytest.raises(ValueError):
            call()
