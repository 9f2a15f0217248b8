"""The constants of the cost model. `benchmarks/refit.py` writes this file."""

#: Nanoseconds for each unit of work, by kind of arithmetic: see `Costs`.
UNITS = {
    "binary": {"product": 4.0, "conversion": 0.6, "matrix": 0.012, "vector": 0.02, "entry": 0.5},
    "float": {"product": 0.93, "conversion": 1.0, "matrix": 0.07, "vector": 0.5, "entry": 3.0},
    "word": {"product": 0.93, "conversion": 8.0, "matrix": 1.2, "vector": 3.0, "entry": 3.0},
    "multiword": {"product": 0.93, "conversion": 6.5, "matrix": 1.2, "vector": 4.0, "entry": 3.0},
}
#: Nanoseconds for a call into the kernel from Python.
CALL = 3000.0
#: Measured time over modelled time, by method and kind of arithmetic.
CORRECTIONS: dict[str, dict[str, float]] = {}
#: Nanoseconds for each term of `pari_terms`.
PARI = {"binary": [3e4, 3.0, 20.0, 1.0, 5.0], "float": [3e4, 3.0, 20.0, 1.0, 5.0], "word": [3e4, 3.0, 20.0, 1.0, 5.0]}
