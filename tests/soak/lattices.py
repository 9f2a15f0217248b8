"""Random calls on a lattice and its closure, in any order, failed ones included."""

from contextlib import suppress

import sage_ffembed as ff

# isort: split
from fields import P61, P127, element, field, tower
from sage.misc.persist import dumps, loads
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF

DEGREES = [1, 2, 2, 3, 4, 4, 6, 12]


def random_field(p, rng):
    n, name = rng.choice(DEGREES), rng.choice(["a", "b", "c"])
    kind = rng.choice(["dense", "conway", "standard", "tower", "extension", "subfield"])
    if kind == "conway" and p < 12 and n > 1:
        return GF(p**n) if rng.random() < 0.5 else GF(p**n, name)
    if kind == "standard":
        return ff.finite_field(p, n, name, "standard")
    if kind == "tower" and n in (4, 6) and p < 12:
        return tower(field(p, 2, "f"), n // 2, name)
    if kind == "extension" and n in (4, 6):
        return ff.extension(field(p, 2, name), n // 2, f"{name}{n}")[0]
    if kind == "subfield" and n > 1:
        return ff.subfield(field(p, 12, name), n, f"{name}{n}s")[0]
    return field(p, n, name)


def degree_of(k):
    return int(k.cardinality().exact_log(k.characteristic()))


class Case:
    """Each public method is one call, with a check by Sage's own arithmetic."""

    def __init__(self, p, standard, name, rng):
        self.p, self.standard, self.rng = p, standard, rng
        self.lattice = ff.FiniteFieldLattice(p, standard=standard)
        self.closure = self.lattice.algebraic_closure(name)
        self.fields = [random_field(p, rng) for _ in range(3)]
        self.converted = []

    def _element(self):
        return element(self.rng.choice(self.fields), self.rng)

    def add(self):
        assert self.lattice.add(self.rng.choice(self.fields)) in self.lattice

    def fail(self):
        x, y = self._element(), self._element()
        with suppress(TypeError, ValueError, NotImplementedError):
            self.rng.choice([lambda: y.parent()(x), lambda: self.lattice.field(0)])()
        assert GF(13)(1) not in self.closure and x in self.closure

    def triangle(self):
        x, embed = self._element(), self.lattice.embedding
        k, top = x.parent(), self.lattice.field(12)
        for K in self.fields:
            if degree_of(K) % degree_of(k) == 0:
                assert embed(K, top)(embed(k, K)(x)) == embed(k, top)(x)
                assert self.closure(embed(k, K)(x)) == self.closure(x)

    def convert(self):
        F, x = self.closure, self._element()
        y = element(x.parent(), self.rng)
        assert F(x * y + 1) == F(x) * y + 1 and F(x) == x
        assert hash(F(x) + F.gen(4) - F.gen(4)) == hash(F(x))
        self.converted.append((x, F(x)))

    def mix(self):
        F, (m, n) = self.closure, self.rng.sample([2, 3, 4, 6], 2)
        x, y = (element(F.subfield(d)[0], self.rng) for d in (m, n))
        assert F(x * y) == F(x) * F(y) and (vector([x]) * F(y))[0] == x * y

    def roots(self):
        F = self.closure
        f = F["y"]([F(element(F.subfield(2)[0], self.rng)), self.rng.randrange(self.p), 0, 1])
        assert f.factor().value() == f and sum(e for _, e in f.roots()) == 3

    def store(self):
        x = self.closure(self._element())
        assert loads(dumps(x)) == x and loads(dumps(self.lattice)) == self.lattice

    def steinitz(self):
        x = self._element()
        if self.standard:
            pair = self.lattice.steinitz_pair(x)
            assert self.closure.from_steinitz(*pair) == x
            assert pair[0] == self.closure(x).minpoly().degree()


CALLS = [name for name in vars(Case) if not name.startswith("_")]


def run_case(rng):
    p = rng.choice([2, 2, 3, 3, 5, 7, 11, 101, 65537, P61, P127])
    standard, name, calls = rng.random() < 0.5, rng.choice("zzt"), rng.choices(CALLS, k=5)
    yield f"lattice p={p} standard={standard} name={name} {calls}"

    case = Case(p, standard, name, rng)
    for call in calls:
        getattr(case, call)()
    assert all(case.closure(x) == image for x, image in case.converted)
    yield "standard lattice" if standard else "lattice"
