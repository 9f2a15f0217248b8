"""The compiled kernel, and the constants of its transforms."""

from ._kernel import schoolbook_degree, watch

__all__ = ["schoolbook_degree", "watch"]
