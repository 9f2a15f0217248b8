"""How a field joins a standard lattice, whose towers are Lübeck's."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from ..arithmetic import Array, Quotient
from ..basics.integers import factor
from ..constructions.standard.fields import StandardField, standard_field
from ..constructions.standard.storeys import storey
from ..evaluation.conjugates import conjugate_image, integer_order, least_exponent
from ..evaluation.evaluator import Evaluator
from ..galois.field import Field
from ..galois.power_basis import PowerBasis
from ..presentations import Presentation
from ..search.conway import are_conway
from ..search.execution import embed
from .identifications import Anchor, Anchors, Level, Towers, transport
from .joining import Demand, Member, State, demands_of, turned
from .leaders import is_standard, leaders
from .links import Rank


def raised(towers: Towers, p: int, degree: int) -> Towers:
    """The towers, with the standard storeys up to this degree."""
    towers = dict(towers)
    for r, k in factor(degree):
        levels = towers.get(r, ())
        for height in range(len(levels) + 1, k + 1):
            top = storey(p, r, height)
            levels = (*levels, Level(top.quotient, top.basis_element(r ** (height - 1) // r)))
        towers[r] = levels
    return towers


def _anchors(standard: StandardField, phi: Evaluator | None = None) -> Anchors:
    """Those of the standard field, or of the domain of an isomorphism onto it."""
    anchors = {}
    for r, k in factor(standard.degree):
        x = standard.subfield_generator(r**k)
        place = storey(standard.p, r, k).quotient.gen()
        anchors[r] = Anchor(r**k, x if phi is None else phi.basis.retract(x), k - 1, place)
    return anchors


def _conway_root(k: Quotient, r: int, height: int) -> Array:
    """The place of X in the storey of its degree: the least root above the place of its norm."""
    top = storey(k.ring.p, r, height)
    field, root = Field(top.quotient), embed(k, top.quotient).image
    for level in range(1, height + 1):
        step, norm = r ** (level - 1), field.norm(root, r**level)
        conjugates = top.coordinates(field.orbit(norm, r, step))
        least = min(range(r), key=lambda i: integer_order(k.ring, conjugates[i]))
        root = field.frobenius(root, least * step)
    return root


def _conway_anchors(k: Quotient) -> Anchors:
    """The norms to the subfields of prime-power degree determine the generator."""
    field, anchors = Field(k), {}
    for r, height in factor(k.dimension):
        norm = field.norm(k.gen(), r**height)
        part = PowerBasis.of(k, norm, r**height).quotient
        anchors[r] = Anchor(r**height, norm, height - 1, _conway_root(part, r, height))
    return anchors


def _demands(members: Iterable[Member], field: Presentation) -> list[Demand]:
    """A twin has no say, or the order of arrival would matter."""
    return [pair for pair in demands_of(members, field) if pair[0].rank is not Rank.SAME_MODULUS]


class _Joining:
    """One arrival. A field follows those that it is built on, even if they are not members."""

    def __init__(self, state: State) -> None:
        self.towers, self._members = state.towers, state.members
        self._guests: dict[int, Member | None] = {}

    def identified(self, field: Presentation) -> Member:
        self._guests[id(field.parent)] = None  # under way, which ends a cycle of isomorphisms
        standard = standard_field(field.p, field.degree)
        self.towers = raised(self.towers, field.p, field.degree)
        if field.degree == 1 or is_standard(field):
            return Member(field, _anchors(standard))
        guests = [guest for other in leaders(field) if (guest := self._guest(other))]
        demands = _demands(self._members.values(), field) + [
            (link.as_wish(), guest) for link, guest in _demands(guests, field)
        ]
        if are_conway(field, field):
            return turned(self.towers, Member(field, _conway_anchors(field.quotient)), demands)[0]
        phi = embed(field.quotient, standard.quotient)
        member, fixed = turned(self.towers, Member(field, _anchors(standard, phi)), demands)
        if fixed > 1:
            phi = self._isomorphism(member, standard)
        exponent = least_exponent(phi, field.generators(), fixed, np.asarray)
        least = Evaluator(phi.k, phi.K, conjugate_image(phi, exponent))
        return Member(field, _anchors(standard, least))

    def _isomorphism(self, member: Member, standard: StandardField) -> Evaluator:
        k, K = member.field.quotient, standard.quotient
        return Evaluator(
            k, K, transport(self.towers, k, member.anchors, K, _anchors(standard), k.gen())
        )

    def _guest(self, field: Presentation) -> Member | None:
        key = id(field.parent)
        if key not in self._members and key not in self._guests:
            with suppress(ValueError):  # it could not join, so it has no say
                self._guests[key] = self.identified(field)
        return self._guests.get(key)


def adopted(state: State, member: Member) -> State:
    """With the identification that another lattice has made, unless a coercion forbids it."""
    towers = raised(state.towers, member.field.p, member.field.degree)
    if not is_standard(member.field):
        demands = demands_of(state.members.values(), member.field)
        binding = [demand for demand in demands if demand[0].rank is Rank.COERCION]
        member = turned(towers, member, binding)[0]
    return state.including(towers, member)


def joined_standard(state: State, field: Presentation) -> State:
    joining = _Joining(state)
    member = joining.identified(field)
    return state.including(joining.towers, member)
