"""The compiled kernel, and the constants of its transforms."""

from ._kernel import FEW_ROOTS, few_roots, schoolbook_degree, watch

__all__ = ["FEW_ROOTS", "few_roots", "schoolbook_degree", "watch"]
