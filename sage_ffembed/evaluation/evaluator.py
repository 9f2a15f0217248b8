"""The three methods of evaluating an embedding in Section 8 of [BDDFS2019]_.

- "linear_algebra" (Section 8.1) stores the matrix of the embedding, and solves a linear system for
  each preimage.
- "dual_matrix" (Section 8.2) stores that matrix too, and finds a preimage with its transpose.
- "composition" (Section 8.3 and Algorithm 8) finds an image by modular composition, and a preimage
  by power projection.

The last two use the linear form of `PowerBasis` where the paper uses the trace.
"""

from __future__ import annotations

from functools import cached_property
from math import isqrt

import numpy as np

from ..arithmetic import Array, LinearMap, Quotient
from ..arithmetic.composition.power_table import PowerTable
from ..arithmetic.composition.table_sizes import entry_memory, most_rows
from ..arithmetic.rings.matrices import row_reduce
from ..basics.resources import limits
from ..galois.power_basis import PowerBasis
from ..galois.retry import SearchFailed

METHODS = ("linear_algebra", "dual_matrix", "composition")
#: A table with fewer entries takes no more memory than the Sage morphism that holds it.
_SMALL_TABLE = 2000


def require_memory(method: str | None, p: int, m: int, n: int) -> None:
    """Raise MemoryError if this method needs matrices that exceed the memory limit."""
    copies = {"linear_algebra": 4, "dual_matrix": 1}.get(method or "")
    if copies:
        limits.require(
            copies * m * n * entry_memory(p), f"evaluation={method!r} in degrees {m} and {n}"
        )


class Evaluator:
    """The map k -> K with X -> `image`, on vectors. Only `is_embedding` checks that image.

    All methods read one table of the powers of the image. "composition" keeps about sqrt(m) of
    them, the two matrix methods keep all m, and None lets the table grow with use. MemoryError is
    raised at once if the matrices of the method would exceed the limit.
    """

    def __init__(self, k: Quotient, K: Quotient, image: Array, method: str | None = None) -> None:
        m = k.dimension
        require_memory(method, k.ring.p, m, K.dimension)
        self.k, self.K, self.image, self.method, self.ring = k, K, image, method, k.ring
        self._preimages = 0

    @cached_property
    def basis(self) -> PowerBasis:
        """Return the power basis of the image, whose quotient is k."""
        m, method = self.k.dimension, self.method
        height = None if method is None else isqrt(m) + 1 if method == "composition" else m
        return PowerBasis(PowerTable(self.K, self.image, height), self.k)

    def without_tables(self) -> Evaluator:
        """Return the same map without the tables built so far, or this object if they are small."""
        if self.k.dimension * self.K.dimension < _SMALL_TABLE:
            return self
        return Evaluator(self.k, self.K, self.image.copy(), self.method)

    def is_embedding(self) -> bool:
        """Return whether f vanishes at the image, which proves that the map is an embedding."""
        return self.basis.is_root()

    def __call__(self, x: Array) -> Array:
        """Return the image of an element of k, or of a stack."""
        return self.basis.lift(x)

    def matrix(self) -> Array:
        """Return the m by n matrix whose rows are the images of the powers of X."""
        return self.basis.table.rows(self.k.dimension)

    def inverse(self) -> Evaluator:
        """Return the inverse map. The two fields must have the same degree."""
        return Evaluator(self.K, self.k, self.basis.retract(self.K.gen()), self.method)

    def preimage(self, y: Array) -> Array | None:
        """Return the preimage of an element or a stack, or None if any lies outside phi(k)."""
        m, n = self.k.dimension, self.K.dimension
        if m == 1:
            return y[..., :1] if self.ring.is_zero(y[..., 1:]) else None
        if self.method == "linear_algebra":
            pivots, solve = self._solver
            x = solve(y[..., pivots])
        elif "_retraction" in self.__dict__ or self._prefers_retraction_matrix(y.size // n):
            x = self._retraction(y)
        else:
            x = self.basis.retract(y)
        return x if m == n or self.ring.equal(self(x), y) else None

    def _prefers_retraction_matrix(self, count: int) -> bool:
        """Count these preimages, and return whether to build the matrix of the retraction.

        It costs about as much as n/4 preimages by power projection.
        """
        # The matrix gains 1.8x on 300 preimages from 1048573^60 to degree 30.
        self._preimages += count
        m, n = self.k.dimension, self.K.dimension
        return self.method is None and self._preimages > n // 4 and m <= most_rows(self.ring.p, n)

    @cached_property
    def _retraction(self) -> LinearMap:
        basis, K = self.basis, self.K
        projections = K.dual(K.mul(self.matrix(), basis.unit_form))
        return self.ring.linear_map(basis.from_projections(projections.T))

    @cached_property
    def _solver(self) -> tuple[list[int], LinearMap]:
        """Return m columns in which the matrix is invertible, and the inverse of that block."""
        augmented = np.concatenate([self.matrix(), self.ring.identity(self.k.dimension)], axis=1)
        reduced, pivots = row_reduce(self.ring, augmented)
        return pivots, self.ring.linear_map(reduced[:, self.K.dimension :])


def image_of_x(k: Quotient, K: Quotient, alpha: Array, beta: Array) -> Array:
    """Return the image of X under the embedding of k into K with alpha -> beta.

    X is written as a polynomial in alpha, which is then evaluated at beta, as in Section 8.1 of
    [BDDFS2019]_. SearchFailed is raised if alpha does not generate k. If there is no such
    embedding, the result is meaningless, so the caller must check it.
    """
    ring = k.ring
    # In degree 2, alpha is always linear in X. This gains 1.2x there at 1024 bits.
    if len(ring.trim(alpha)) == 2:
        constant, slope = ring.integers(alpha[:2])
        return ring.scale(ring.sub(beta, K.constant(constant)), ring.residue_power(slope, -1))
    basis = PowerBasis.of(k, alpha, k.dimension)
    if basis.degree < k.dimension:
        raise SearchFailed(f"it generates only the subfield of degree {basis.degree}")
    return PowerTable(K, beta).compose(basis.retract(k.gen()))
