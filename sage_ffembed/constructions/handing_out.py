"""What happens to a map that is returned with its field."""

from __future__ import annotations

from ..morphisms.embedding import FiniteFieldEmbedding, field_map
from ..search.inclusions import remember
from ..search.linearity import Linearity


def hand_out(
    phi: FiniteFieldEmbedding,
    register_coercion: bool,
    demand: Linearity | None = None,
    is_cut: bool = False,
) -> tuple[FiniteFieldEmbedding, int]:
    """The conjugate of phi that is the default from now on, and the power of Frobenius in it."""
    exponent = remember(field_map(phi), demand, is_cut)
    phi = phi.conjugate(exponent) if exponent else phi
    if register_coercion:
        phi.register_as_coercion()
    return phi, exponent
