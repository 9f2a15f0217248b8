"""Benchmarks: run `python -m benchmarks --help` at the top of the checkout."""

import os

# Every ratio is taken on one thread. BLAS reads this when NumPy is first imported.
for _name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "SAGE_FFEMBED_THREADS"):
    os.environ.setdefault(_name, "1")

import sage_ffembed  # noqa: E402, F401  (starts Sage)
