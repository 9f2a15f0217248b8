"""What Sage already says about two fields, which a lattice must respect."""

from __future__ import annotations

from math import gcd
from typing import NamedTuple

from ..arithmetic import Array
from ..galois.field import Field
from ..presentations import Presentation
from ..presentations.sage_maps import sage_coercion


class Link(NamedTuple):
    """Generators, in two fields, of their common subfield of this degree, which must correspond."""

    degree: int
    old: Array
    new: Array
    binding: bool


def links(old: Presentation, new: Presentation) -> list[Link]:
    degree, found = gcd(old.degree, new.degree), []
    if degree == 1:
        return []
    if degree == old.degree and (coercion := sage_coercion(old, new)) is not None:
        found.append(Link(degree, old.quotient.gen(), coercion.image, True))
    if degree == new.degree and (coercion := sage_coercion(new, old)) is not None:
        found.append(Link(degree, coercion.image, new.quotient.gen(), True))
    if not found and hasattr(old.parent, "_prefix") and hasattr(new.parent, "_prefix"):
        # Their common Conway subfield coerces into both, and may join the lattice later.
        norms = (Field(f.quotient).norm(f.quotient.gen(), degree) for f in (old, new))
        found.append(Link(degree, next(norms), next(norms), False))
    return found
