"""Builds the compiled kernel. Everything else is in pyproject.toml."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

KERNEL = Path("sage_ffembed/kernel")


def files(*patterns: str) -> list[str]:
    return sorted(str(path) for pattern in patterns for path in KERNEL.rglob(pattern))


kernel = Extension(
    "sage_ffembed.kernel._kernel",
    sources=files("*.pyx", "*.c"),
    depends=files("*.h", "*.pxi"),
    include_dirs=[str(KERNEL)],
    libraries=["m"],
    # Exact arithmetic in doubles needs every rounding to happen where the source puts it.
    extra_compile_args=["-O3", "-ffp-contract=off", "-fno-fast-math", "-fvisibility=hidden"],
)

setup(ext_modules=cythonize([kernel], build_dir="build/cython"))
