"""How a field joins a lattice: it is identified in any way, then turned to agree with its links."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from .._arguments import abbreviate
from ..arithmetic import Array
from ..basics.integers import merge_congruences
from ..galois.field import Field
from ..presentations import Presentation
from .identifications import Anchors, Towers, conjugated, identify, transport
from .links import Link, Rank, links


class Member(NamedTuple):
    field: Presentation
    anchors: Anchors


class State(NamedTuple):
    """Replaced in one assignment, so that an interrupt leaves the lattice as it was."""

    towers: Towers
    members: dict[int, Member]  # by the id of the Sage field, in order of arrival

    def including(self, towers: Towers, member: Member) -> State:
        return State(towers, self.members | {id(member.field.parent): member})


Demand = tuple[Link, Member]


def carried(towers: Towers, source: Member, target: Member, x: Array) -> Array:
    k, K = source.field.quotient, target.field.quotient
    return transport(towers, k, source.anchors, K, target.anchors, x)


def demands_of(members: Iterable[Member], field: Presentation) -> list[Demand]:
    return [(link, old) for old in members for link in links(old.field, field)]


def turned(towers: Towers, new: Member, demands: list[Demand]) -> tuple[Member, int]:
    """The conjugate that meets the demands in order of rank, and the degree that they fix."""
    field, congruence = new.field, (0, 1)
    for link, old in sorted(demands, key=lambda demand: demand[0].rank):
        binding = link.rank is Rank.COERCION
        if not binding and congruence[1] % link.degree == 0:
            continue
        arrived = carried(towers, old, new, link.old)
        exponent = Field(field.quotient).frobenius_logarithm(arrived, link.new)
        merged = (
            None if exponent is None else merge_congruences(congruence, (exponent, link.degree))
        )
        if merged is None and binding:
            raise ValueError(
                f"Sage's coercion between {abbreviate(field.parent)} and "
                f"{abbreviate(old.field.parent)} "
                "conflicts with its other coercions or "
                "with the embeddings that the lattice has fixed"
            )
        congruence = merged or congruence
    return Member(field, conjugated(field.quotient, new.anchors, congruence[0])), congruence[1]


def joined(state: State, field: Presentation, wishes: list[Demand]) -> State:
    towers, anchors = identify(state.towers, field.quotient)
    demands = demands_of(state.members.values(), field) + wishes
    return state.including(towers, turned(towers, Member(field, anchors), demands)[0])
