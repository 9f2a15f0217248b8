"""The lattice of compatibly embedded fields."""

from __future__ import annotations

import threading
import warnings
from typing import Any, NamedTuple

from sage.structure.sage_object import SageObject

from .. import _arguments
from .._arguments import abbreviate
from ..arithmetic import ring_of
from ..arithmetic.integers import merge_congruences
from ..constructions.moduli import field_of_degree
from ..galois.field import Field
from ..morphisms.embedding import FiniteFieldEmbedding, as_morphism
from ..presentations import Presentation, present, require_embeddable, storage
from ..presentations.building import prime_field
from ..presentations.field_map import FieldMap
from ..presentations.flat import ExtensionField
from ..presentations.sage_maps import sage_coercion
from .closure import LatticeClosure
from .identifications import Anchor, Anchors, Level, Towers, conjugated, identify, transport
from .links import links


class _Member(NamedTuple):
    field: Presentation
    anchors: Anchors


class _State(NamedTuple):
    """Replaced in one assignment, so that an interrupt leaves the lattice as it was."""

    towers: Towers
    members: dict[int, _Member]  # by the id of the Sage field, in order of arrival


class FiniteFieldLattice(SageObject):
    r"""
    Finite fields of characteristic ``p``, with embeddings that all commute.

    Fields may have any moduli, and arrive in any order. An embedding never changes once it is
    handed out. Sage's coercions between members are respected, and a field whose coercions conflict
    with the lattice is refused. A lattice keeps its members alive, and can be pickled.

    INPUT:

    - ``p`` -- a prime

    - ``register_coercions`` -- whether to make each embedding a coercion, for the life of the
      fields, so that ``a + b`` works when the degree of one field divides that of the other

    EXAMPLES::

        sage: from sage_ffembed import FiniteFieldLattice
        sage: lattice = FiniteFieldLattice(7)
        sage: A, B, C = (GF(7^n, "a", modulus="adleman-lenstra") for n in (2, 6, 12))
        sage: embed = lattice.embedding
        sage: embed(B, C) * embed(A, B) == embed(A, C)
        True

    With coercions::

        sage: lattice = FiniteFieldLattice(17, register_coercions=True)
        sage: k, K = lattice.add(GF(17^3, "c")), lattice.add(GF(17^9, "d"))
        sage: (k.gen() + K.gen()).parent() is K
        True
    """

    def __init__(self, p: int, register_coercions: bool = False) -> None:
        self._p, self._registers = (
            _arguments.prime(p, "the characteristic"),
            bool(register_coercions),
        )
        self._state = _State({}, {})
        self._embeddings: dict[tuple[int, int], FiniteFieldEmbedding] = {}
        self._prime_field: Any = None
        self._closure: LatticeClosure | None = None
        self._lock = threading.RLock()

    def add(self, k: Any) -> Any:
        r"""
        Make the finite field ``k`` a member, with the storeys under it, and return it.

        EXAMPLES::

            sage: from sage_ffembed import FiniteFieldLattice
            sage: lattice = FiniteFieldLattice(3)
            sage: lattice.add(GF(9, "a")) in lattice
            True
            sage: lattice.add(GF(25, "a"))
            Traceback (most recent call last):
            ...
            ValueError: Finite Field in a of size 5^2 does not have the lattice's characteristic 3
        """
        with self._lock:
            if k not in self:
                field = present(k)
                if field.p != self._p:
                    raise ValueError(
                        f"{abbreviate(k)} does not have the lattice's characteristic {self._p}"
                    )
                for storey in field.storeys()[1:2]:
                    self.add(storey)
                self._state = self._with(field)
            if self._registers:
                self._register(k)
        return k

    def _with(self, field: Presentation) -> _State:
        """Identify the field in any way, then conjugate it to agree with Sage's coercions."""
        members, quotient = self._state.members, field.quotient
        towers, anchors = identify(self._state.towers, quotient)
        demands = [(link, old) for old in members.values() for link in links(old.field, field)]
        congruence = 0, 1
        for link, old in sorted(demands, key=lambda demand: not demand[0].binding):
            arrived = transport(
                towers, old.field.quotient, old.anchors, quotient, anchors, link.old
            )
            exponent = Field(quotient).frobenius_logarithm(arrived, link.new)
            merged = (
                None if exponent is None else merge_congruences(congruence, (exponent, link.degree))
            )
            if merged is None and link.binding:
                raise ValueError(
                    f"Sage's coercion between {abbreviate(field.parent)} and "
                    f"{abbreviate(old.field.parent)} "
                    "conflicts with its other coercions or "
                    "with the embeddings that the lattice has fixed"
                )
            congruence = merged or congruence
        member = _Member(field, conjugated(quotient, anchors, congruence[0]))
        return _State(towers, members | {id(field.parent): member})

    def _register(self, k: Any) -> None:
        """Between fields of one degree the coercion goes to the earlier, so there is no cycle."""
        fields = [member.field for member in self._state.members.values()]
        ordered = sorted(fields, key=lambda field: -field.degree)[::-1]
        for i, small in enumerate(ordered):
            for large in ordered[i + 1 :]:
                involved = small.parent is k or large.parent is k
                if involved and small.degree > 1 and large.degree % small.degree == 0:
                    self._embedding(small.parent, large.parent).register_as_coercion()

    def field(self, n: int) -> Any:
        r"""
        Return the first ``GF`` of degree ``n`` among the members; if there is none, add a new one.

        EXAMPLES::

            sage: from sage_ffembed import FiniteFieldLattice
            sage: lattice = FiniteFieldLattice(101)
            sage: lattice.field(210)
            Finite Field in z210 of size 101^210
            sage: lattice.field(210) is lattice.field(210)
            True
        """
        n = _arguments.integer(n, "the degree", 1)
        with self._lock:
            if self._prime_field is None:
                self._prime_field = prime_field(self._p)
            for field, _ in self._state.members.values():
                if field.degree == n and isinstance(field, ExtensionField):
                    return field.parent
            return (
                self._prime_field
                if n == 1
                else self.add(field_of_degree(self._prime_field, n).parent)
            )

    def fields(self) -> list[Any]:
        r"""
        Return the members, in order of arrival.

        EXAMPLES::

            sage: from sage_ffembed import FiniteFieldLattice
            sage: lattice = FiniteFieldLattice(2)
            sage: _ = lattice.field(6), lattice.field(4)
            sage: [k.degree() for k in lattice.fields()]
            [6, 4]
        """
        return [member.field.parent for member in self._state.members.values()]

    def embedding(self, k: Any, K: Any) -> FiniteFieldEmbedding:
        r"""
        Return the lattice's embedding of ``k`` into ``K``, and first make both members.

        EXAMPLES::

            sage: from sage_ffembed import FiniteFieldLattice
            sage: lattice = FiniteFieldLattice(5)
            sage: k, K = GF(5^2), GF(5^6)
            sage: lattice.embedding(k, K)(k.gen()) == K(k.gen())
            True
        """
        if (id(k), id(K)) not in self._embeddings:
            members = self._state.members
            require_embeddable(*(members[id(f)].field if f in self else present(f) for f in (k, K)))
            self.add(k)
            self.add(K)
        return self._embedding(k, K)

    def _embedding(self, k: Any, K: Any) -> FiniteFieldEmbedding:
        key = id(k), id(K)
        if key not in self._embeddings:
            towers, members = self._state
            (source, in_k), (target, in_K) = members[id(k)], members[id(K)]
            image = transport(
                towers, source.quotient, in_k, target.quotient, in_K, source.quotient.gen()
            )
            coercion = sage_coercion(source, target) if source.degree > 1 else None
            if coercion is not None and not source.ring.equal(coercion.image, image):
                raise ValueError(
                    f"Sage's coercion from {abbreviate(k)} to {abbreviate(K)} "
                    "conflicts with the lattice: "
                    "it was registered after both had joined"
                )
            self._embeddings.setdefault(
                key, as_morphism(FieldMap.sending_x_to(source, target, image), "lattice")
            )
        return self._embeddings[key]

    def algebraic_closure(self) -> LatticeClosure:
        r"""
        Return the algebraic closure of `\GF{p}` whose finite subfields are those of :meth:`field`.

        It is an ``AlgebraicClosureFiniteField_generic``, and converts the elements of every member.

        EXAMPLES::

            sage: from sage_ffembed import FiniteFieldLattice
            sage: F = FiniteFieldLattice(101).algebraic_closure(); F
            Algebraic closure of Finite Field of size 101
            sage: (F.gen(14) + F.gen(15)).minpoly().degree()
            210
            sage: R.<y> = F[]
            sage: f = y^5 - y - F.gen(2)
            sage: f.factor().value() == f and len(f.roots()) == 5
            True
        """
        with self._lock:
            if self._closure is None:
                self._closure = LatticeClosure(self)
        return self._closure

    def __contains__(self, k: Any) -> bool:
        return id(k) in self._state.members

    def _repr_(self) -> str:
        degrees = sorted(member.field.degree for member in self._state.members.values())
        return f"Lattice of finite fields of characteristic {self._p} and degrees {degrees}"

    def _record(self) -> tuple[dict[int, list[Any]], list[Any]]:
        """The state, in plain integers and Sage fields."""
        (towers, members), integers = self._state, ring_of(self._p).integers
        levels = {
            v: [(integers(f.modulus), integers(x)) for f, x in tower] for v, tower in towers.items()
        }
        return levels, [
            (
                field.parent,
                {
                    v: (a.degree, storage.encode(field, a.element), a.level, integers(a.place))
                    for v, a in anchors.items()
                },
            )
            for field, anchors in members.values()
        ]

    def _extends(self, other: FiniteFieldLattice) -> bool:
        """Whether this lattice is `other`, perhaps with later members."""
        (levels, members), (other_levels, other_members) = self._record(), other._record()
        return members[: len(other_members)] == other_members and all(
            levels.get(v, [])[: len(tower)] == tower for v, tower in other_levels.items()
        )

    def __eq__(self, other: object) -> bool:
        same_kind = isinstance(other, FiniteFieldLattice) and other._p == self._p
        return same_kind and self._record() == other._record()  # type: ignore[attr-defined]

    def __hash__(self) -> int:
        return hash((FiniteFieldLattice, self._p))

    def __reduce__(self) -> tuple[Any, ...]:
        return _load_lattice, (storage.FORMAT, self._p, self._registers, *self._record())


def _load_lattice(
    version: int, p: int, registers: bool, levels: dict[int, list[Any]], members: list[Any]
) -> FiniteFieldLattice:
    """Pickles name this function, so it must stay where it is."""
    storage.require_format(version)
    lattice, ring = FiniteFieldLattice(p, registers), ring_of(p)
    towers = {
        v: tuple(Level(ring.quotient(ring.array(f)), ring.array(x)) for f, x in tower)
        for v, tower in levels.items()
    }
    state = {}
    for parent, stored in members:
        field = present(parent)
        anchors = {
            v: Anchor(degree, storage.decode(field, element), level, ring.array(place))
            for v, (degree, element, level, place) in stored.items()
        }
        state[id(parent)] = _Member(field, anchors)
    lattice._state = _State(towers, state)
    for parent in lattice.fields() if registers else ():
        try:
            lattice.add(parent)
        except ValueError as conflict:  # the pickle must open all the same
            warnings.warn(str(conflict), RuntimeWarning, stacklevel=2)
    return lattice
