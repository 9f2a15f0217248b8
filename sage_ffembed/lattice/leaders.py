"""Of two fields with an inclusion, which one a standard lattice identifies first.

The choice depends on the two alone, so that the order of arrival does not matter.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from ..constructions.standard.fields import is_known, standard_field
from ..presentations import Presentation, present
from ..presentations.flat import FlatField
from ..seams.coercions import registered_overfields, registered_subfields
from ..seams.factory import has_prefix
from ..search.relatives import remembered_pairs, was_cut_from


def is_standard(field: Presentation) -> bool:
    """It starts no search: a field of a degree that nothing has asked for is taken not to be."""
    if not isinstance(field, FlatField) or not is_known(field.p, field.degree):
        return False
    modulus = standard_field(field.p, field.degree).quotient.modulus
    return field.ring.equal(field.quotient.modulus, modulus)


def _leader(small: Presentation, large: Presentation) -> Presentation:
    """A field that cannot be turned; or else the one that the other was built from."""
    fixed = [field for field in (small, large) if is_standard(field)]
    if fixed := fixed or [field for field in (small, large) if has_prefix(field.parent)]:
        return fixed[0]
    if small.degree < large.degree:
        return large if was_cut_from(small, large) else small
    is_flat_copy = isinstance(small, FlatField) and not isinstance(large, FlatField)
    return large if is_flat_copy and not any(small.parent is k for k in large.storeys()) else small


def _coerced_pairs(field: Presentation) -> Iterator[tuple[Presentation, Presentation]]:
    for k in registered_subfields(field.parent):
        with suppress(TypeError, ValueError):  # no finite field
            if (small := present(k)).degree > 1:
                yield small, field
    for K in registered_overfields(field.parent):
        yield field, present(K)


def leaders(field: Presentation) -> list[Presentation]:
    """The fields that this one follows."""
    found = (_leader(*pair) for pair in (*_coerced_pairs(field), *remembered_pairs(field)))
    return [leader for leader in found if leader.parent is not field.parent]
