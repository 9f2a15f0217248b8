"""The compiled kernel. `_kernel.pyi` lists its names."""

from ._kernel import *  # noqa: F403
