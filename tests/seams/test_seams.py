"""Where the package meets Sage: ordinary fields, generator names, and proofs of p."""

import pickle
from contextlib import contextmanager
from itertools import count

import pytest
from cypari2.handle_error import PariError
from fields import assert_embedding, modulus
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.schemes.elliptic_curves.constructor import EllipticCurve
from sage.structure.proof import proof

import sage_ffembed as ff
from sage_ffembed.presentations import present

#: Each builds a new field of degree 6 from one of degree 2.
BUILDERS = {
    "finite_field": lambda k: ff.finite_field(k.base_ring(), 6),
    "extension": lambda k: ff.extension(k, 3)[0],
    "extension by a polynomial": lambda k: ff.extension(k, cubic(k))[0],
    "subfield": lambda k: ff.subfield(ff.extension(k, 6)[0], 6)[0],
    "absolute_field": lambda k: ff.absolute_field(
        in_sage(k, lambda h: h.parent().quotient(h, "t"), cubic(k))
    )[0],
    "compositum": lambda k: ff.compositum(k, ff.finite_field(k.base_ring(), 3))[0],
    "minimal_field": lambda k: ff.minimal_field(ff.extension(k, 3)[2], "m")[0],
    "splitting_field": lambda k: ff.splitting_field(cubic(k))[0],
    "lattice": lambda k: lattice_with(k).field(6),
    "standard lattice": lambda k: lattice_with(k, standard=True).field(6),
    "closure": lambda k: lattice_with(k).algebraic_closure().subfield(6)[0],
}


def cubic(k):
    _, phi, z = ff.extension(k, 3, "c")
    return phi.minpoly(z + 1, "y")


def in_sage(k, function, *arguments):
    """Sage's own work, whose proofs are not the package's."""
    return present(k).without_proof(lambda: function(*arguments))


def lattice_with(k, **options):
    lattice = ff.FiniteFieldLattice(k.characteristic(), **options)
    lattice.add(k)
    return lattice


@pytest.mark.parametrize("p", [2, 3, 101])
@pytest.mark.parametrize("name", BUILDERS)
def test_returned_fields_are_ordinary(name, p):
    K = BUILDERS[name](GF(p**2, "a"))
    z, x = K.gen(), GF(p)["x"].gen()
    assert K is GF(p**6, K.variable_name(), modulus=K.modulus()) is pickle.loads(pickle.dumps(K))
    assert z * vector([1, 2]) == vector([z, 2 * z]) and (x - z)(z) == 0
    assert (matrix([[1, 1]]) * z).base_ring() is K


@pytest.mark.parametrize("p", [5, 101])
@pytest.mark.parametrize(
    "name", ["zeta", "gamma", "theta", "omega", "eta", "psi", "sigma", "I", "x"]
)
def test_any_name_that_sage_takes(name, p):
    try:
        k, K = (GF(p**n, name, modulus=modulus(p, n)) for n in (3, 6))
    except PariError:
        pytest.skip("this Sage refuses the name itself")
    a, b = k.gen(), K.gen()
    for phi in ff.FiniteFieldEmbedding(k, K), ff.FiniteFieldEmbedding(k, K, "allombert"):
        assert_embedding(phi)
        powers = [a**i for i in range(150)]
        assert list(map(phi, powers)) == phi.map_all(powers) == [phi(a) ** i for i in range(150)]
        assert pickle.loads(pickle.dumps(phi)) == phi and phi.descend(phi.apply(powers)) == powers
    assert (
        phi(phi.norm(b)) == b ** (p**3 + 1) and phi.basis("normal").expand(vector([b])).nrows() == 2
    )
    assert b in ff.roots(phi.minpoly(b), K, phi) and ff.nth_root(b**6, 3) ** 3 == b**6
    assert ff.extension(k, 2, name)[0].variable_name() == ff.subfield(K, 3, name)[0].variable_name()
    assert ff.splitting_field(k["y"]([-a, 0, 0, 1]) * k["y"]([1, 1]), name)[0].degree() in (
        3,
        6,
        9,
        18,
    )
    assert ff.division_field(EllipticCurve([a, 1]), 3)[0].degree() % 3 == 0
    closure = lattice_with(K).algebraic_closure()
    assert closure(b) ** 2 + closure.gen(2) - closure.gen(2) == closure(b * b)
    l, E, _ = ff.rains_parameters(k, 5, 30).elliptic[-1]
    assert ff.elliptic_period(E, l, ff.extension(k, 5)[0]).parent().degree() == 15


@contextmanager
def counting_proofs(monkeypatch):
    """Sage asks for the flag just before it tests a large integer for primality."""
    proofs, get_flag = [], proof.get_flag

    def counted(given=None, subsystem=None):
        flag = get_flag(given, subsystem)
        proofs.extend([1] * bool(flag and subsystem == "arithmetic"))
        return flag

    with monkeypatch.context() as patch:
        patch.setattr(proof, "get_flag", counted)
        yield proofs


def public_calls(k, K, E, L):
    """Nothing here makes Sage itself prove p, but for the package's own doing."""
    p, a, b = k.characteristic(), k.gen(), K.gen()
    phi = yield "constructor", lambda: ff.FiniteFieldEmbedding(k, K)
    yield "named", lambda: ff.FiniteFieldEmbedding(k, K, "rains", canonical=True)
    yield "tower", lambda: ff.FiniteFieldEmbedding(L, K)(L.gen())
    yield "from_generators", lambda: ff.FiniteFieldEmbedding.from_generators(a, phi(a))
    yield "images", lambda: [phi.inverse_image(phi(a + i)) for i in range(120)]
    yield "bulk", lambda: phi.descend(phi.map_all([a] * 9))
    yield "objects", lambda: phi.descend(phi.apply([k["y"]([a, 1]), vector([a]), E]))
    yield "relative", lambda: (phi.trace(b), phi.norm(b), phi.minpoly(b), phi.coordinates(b))
    yield "basis", lambda: phi.basis("normal").dual().expand(vector([b, 1]))
    yield "matrix", phi.matrix
    yield "morphism", lambda: (hash(phi), repr(phi), phi == phi.conjugate(1), phi.section())
    yield "inverse", lambda: ~ff.FiniteFieldEmbedding(K, K).conjugate(1) * phi
    yield "set", lambda: [phi in ff.FiniteFieldEmbeddings(k, K), *ff.FiniteFieldEmbeddings(k, K)]
    yield "plan", lambda: ff.plan(p, 2, 4)
    yield "finite_field", lambda: [ff.finite_field(p, 3, "f", m) for m in KINDS]
    yield "modulus", lambda: ff.finite_field(p, 2, "g", k.modulus())
    yield "roots", lambda: ff.roots(k["y"]([-a, 0, 1]), K, multiplicities=True)
    yield "nth_root", lambda: ff.nth_root(b * b, 2)
    yield "division_field", lambda: ff.division_field(E, 3)
    yield "gaussian_period", lambda: ff.gaussian_period(K, 5)
    yield "subfield", lambda: ff.subfield(K, 2, "s", register_coercion=True)
    for name, build in BUILDERS.items():
        yield name, lambda build=build: assert_built_on(build(k), k.base_ring())
    yield "closure", lambda: hash(ff.FiniteFieldLattice(p).algebraic_closure().gen(2) ** 3)


KINDS = [None, "random", "sparse", "standard"]


def quadratic(k):
    c = next(c for c in (k.gen() + i for i in count()) if not c.is_square())
    return k["y"].quotient(k["y"]([-c, 0, 1]), "t")


def assert_built_on(K, prime_field):
    assert K.base_ring() is prime_field


@pytest.mark.parametrize("bits, proved", [(89, True), (130, False), (330, False)])
def test_p_is_never_proved_again(bits, proved, monkeypatch):
    p = Integer(2**bits).next_prime(False)
    while p % 5 != 2:
        p = p.next_prime(False)
    with counting_proofs(monkeypatch) as proofs:
        F = GF(p, proof=proved)
    assert bool(proofs) == proved
    with proof.WithProof("arithmetic", proved):
        k, K = (GF((p, n), name, modulus="adleman-lenstra") for n, name in [(2, "a"), (4, "b")])
        E, L = EllipticCurve([k.gen(), 1]), quadratic(k)
    assert k.base_ring() is F
    calls, result, guilty = public_calls(k, K, E, L), None, []
    with pytest.raises(StopIteration), counting_proofs(monkeypatch) as proofs:
        while True:
            name, call = calls.send(result)
            before, result = len(proofs), call()
            guilty += [name] * (len(proofs) > before)
    assert not guilty
