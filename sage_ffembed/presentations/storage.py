"""What pickles share: a format version, and elements as their coordinates over F_p.

Coordinates are on the user's own basis, so they do not depend on how a tower is flattened.
"""

from __future__ import annotations

from ..arithmetic import Array
from .base import Presentation

FORMAT = 1


def require_format(version: int) -> None:
    if version != FORMAT:
        raise ValueError(
            f"this pickle has format {version}, and this release reads {FORMAT}: "
            "upgrade sage_ffembed"
        )


def encode(field: Presentation, vector: Array) -> list[int]:
    return field.ring.integers(field.coordinates(vector))


def decode(field: Presentation, coordinates: list[int]) -> Array:
    return field.from_coordinates(field.ring.array(coordinates))
