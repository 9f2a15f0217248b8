"""Coercions work whatever Sage was asked before."""

import gc
from contextlib import suppress
from itertools import count

import pytest
from fields import modulus
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_ffembed import FiniteFieldEmbedding, FiniteFieldLattice

_names = (f"fresh{i}" for i in count())


def fresh(p, *degrees):
    return [GF(p**n, next(_names), modulus=modulus(p, n)) for n in degrees]


USES = {
    "conversion": lambda t, u: u.parent()(t),
    "conversion back": lambda t, u: t.parent()(u.parent()(t)),
    "blind conversion back": lambda t, u: t.parent()(u.norm() * u ** (u.parent().order() - 1)),
    "sum": lambda t, u: t + u,
    "equality": lambda t, u: t == u.parent()(t),
    "membership": lambda t, u: t in u.parent(),
    "polynomials": lambda t, u: t.parent()["y"]([t, 1]) * u.parent()["y"]([u, 1]),
    "vectors": lambda t, u: vector([u, 1]) + vector([t, 1]),
    "scalar and vector": lambda t, u: vector([u, 1]) * t,
    "matrices": lambda t, u: matrix([[u]]) + matrix([[t]]),
    "change of ring": lambda t, u: matrix([[t]]).change_ring(u.parent()),
}


def try_everything(k, K, uses=USES):
    for use in uses:
        with suppress(TypeError, ValueError, NotImplementedError):
            USES[use](k.gen(), K.gen())


def assert_mixes(phi):
    t, u = phi.domain().gen(), phi.codomain().gen()
    for name, use in USES.items():
        expected = use(phi(t), u)
        assert use(t, u) == expected, name


@pytest.mark.parametrize("p, m, n", [(5, 2, 4), (2, 4, 20), (1009, 2, 6)])
@pytest.mark.parametrize("tried", [[], *([use] for use in USES), list(USES)], ids="+".join)
def test_a_coercion_can_follow_any_failure(p, m, n, tried):
    k, K = fresh(p, m, n)
    try_everything(k, K, tried)
    phi = FiniteFieldEmbedding(k, K)
    phi.register_as_coercion()
    assert_mixes(phi)


@pytest.mark.parametrize("lower_first", [False, True])
def test_a_chain_of_coercions_can_follow_a_failure_between_its_ends(lower_first):
    k, K, L = fresh(1009, 2, 4, 8)
    inner, outer = FiniteFieldEmbedding(k, K), FiniteFieldEmbedding(K, L)
    for phi in (inner, outer) if lower_first else (outer, inner):
        try_everything(k, L)
        phi.register_as_coercion()
    assert_mixes(outer * inner)
    assert FiniteFieldEmbedding(k, L) == outer * inner


def test_a_lattice_registers_after_failures():
    (k, K), lattice = fresh(1009, 3, 6), FiniteFieldLattice(1009, register_coercions=True)
    try_everything(k, K)
    lattice.add(K), lattice.add(k)
    assert_mixes(lattice.embedding(k, K))


def test_a_lattice_walks_sages_parents_once_for_each_arrival(monkeypatch):
    *below, K = fresh(1009, 2, 3, 5, 30)
    lattice, walks, walk = (
        FiniteFieldLattice(1009, register_coercions=True),
        count(),
        gc.get_objects,
    )
    for k in below:
        lattice.add(k)
    monkeypatch.setattr(gc, "get_objects", lambda: (next(walks), walk())[1])
    lattice.add(K)
    assert next(walks) == 1
    assert all(K(k.gen()) == lattice.embedding(k, K)(k.gen()) for k in below)
