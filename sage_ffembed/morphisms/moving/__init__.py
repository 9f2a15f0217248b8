"""Whole objects, up or down an embedding. Each kind of object has one small function."""

from . import curves, isogenies, linear, polynomials  # noqa: F401  (they register their kinds)
from .move import moved

__all__ = ["moved"]
