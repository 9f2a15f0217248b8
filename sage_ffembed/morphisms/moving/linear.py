"""Vectors, matrices and linear codes."""

from __future__ import annotations

from typing import Any

from ...seams.matrices import reliable
from .move import Later, Move, objects


def _entries(move: Move, obj: Any, label: Any) -> Later:
    """A list for a dense object, and a dictionary for a sparse one."""
    if not obj.is_sparse():
        return move.entries(obj.base_ring(), obj.list(), label)
    places, values = list(obj.dict()), list(obj.dict().values())
    later = move.entries(obj.base_ring(), values, lambda i: f"entry {places[i]}")
    return lambda: dict(zip(places, later()))


@objects("FreeModuleElement")
def _vector(move: Move, v: Any) -> Later:
    from sage.modules.free_module import FreeModule

    space = FreeModule(move.ring(v.base_ring()), v.degree(), sparse=v.is_sparse())
    entries = _entries(move, v, "entry {}".format)
    return lambda: space(entries())


@objects("Matrix")
def _matrix(move: Move, matrix: Any) -> Later:
    from sage.matrix.matrix_space import MatrixSpace

    space = MatrixSpace(move.ring(matrix.base_ring()), *matrix.dimensions(), matrix.is_sparse())
    entries = _entries(move, matrix, lambda i: f"entry {divmod(i, matrix.ncols())}")

    def build() -> Any:
        out = space(entries())
        if any(matrix.subdivisions()):
            out.subdivide(*matrix.subdivisions())
        return out

    return build


@objects("AbstractLinearCode")
def _code(move: Move, code: Any) -> Later:
    from sage.coding.linear_code import LinearCode

    generator, name = code.generator_matrix(), "the generator matrix"
    if not move.fits(generator):
        generator, name = (
            reliable(generator).echelon_form(),
            "the echelon form of the generator matrix",
        )
    later = move.part(generator, name)
    return lambda: LinearCode(reliable(later()))
