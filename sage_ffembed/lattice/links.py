"""What is already said about two fields, which a lattice must or should respect."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from enum import IntEnum, auto
from math import gcd
from typing import NamedTuple

from ..arithmetic import Array
from ..evaluation.evaluator import Evaluator
from ..presentations import Presentation
from ..presentations.sage_maps import sage_coercion
from ..seams.factory import has_prefix
from ..search.conway import are_conway, norm_of_generator
from ..search.inclusions import remembered_inclusion
from ..search.relatives import shared_generators
from .closure_subfields import is_handed_out


class Rank(IntEnum):
    """Earlier links prevail. Only the first kind is binding."""

    COERCION = auto()
    WISH = auto()
    CLOSURE = auto()  # a coercion that some closure has given to its subfields
    REMEMBERED = auto()
    SHARED = auto()  # through a third field, which may join later
    SAME_MODULUS = auto()
    CONWAY = auto()
    HABIT = auto()


class Link(NamedTuple):
    """Generators, in two fields, of their common subfield of this degree, which must correspond."""

    degree: int
    old: Array
    new: Array
    rank: Rank

    def as_wish(self) -> Link:
        return self._replace(rank=max(self.rank, Rank.WISH))


def coercion_rank(first: Presentation, second: Presentation) -> Rank:
    fields = first.parent, second.parent
    by_closure = all(map(is_handed_out, fields)) and not all(map(has_prefix, fields))
    return Rank.CLOSURE if by_closure else Rank.COERCION


def _by_maps(
    find: Callable[[Presentation, Presentation], Evaluator | None],
    old: Presentation,
    new: Presentation,
    rank: Rank,
) -> Iterator[Link]:
    if new.degree % old.degree == 0 and (phi := find(old, new)) is not None:
        yield Link(old.degree, old.quotient.gen(), phi.image, rank)
    if old.degree % new.degree == 0 and (phi := find(new, old)) is not None:
        yield Link(new.degree, phi.image, new.quotient.gen(), rank)


def links(old: Presentation, new: Presentation) -> list[Link]:
    degree = gcd(old.degree, new.degree)
    if degree == 1:
        return []
    found = [*_by_maps(sage_coercion, old, new, coercion_rank(old, new))]
    found = found or [*_by_maps(remembered_inclusion, old, new, Rank.REMEMBERED)]
    if found:
        return found
    found = [Link(*shared, Rank.SHARED) for shared in shared_generators(old, new)]
    if old.has_modulus_of(new):
        found.append(Link(degree, old.quotient.gen(), new.quotient.gen(), Rank.SAME_MODULUS))
    if are_conway(old, new):
        norms = norm_of_generator(old, degree), norm_of_generator(new, degree)
        # Between unnamed fields, the subfield that may join later comes with coercions.
        coerces = has_prefix(old.parent) and has_prefix(new.parent)
        found.append(Link(degree, *norms, Rank.WISH if coerces else Rank.CONWAY))
    return found
