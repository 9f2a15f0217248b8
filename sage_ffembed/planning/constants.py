"""The constants of the cost model. `benchmarks/refit.py` writes this file."""

#: Nanoseconds for each unit of work, by kind of arithmetic: see `Costs`.
UNITS = {
    "binary": {
        "product": 3.25,
        "conversion": 0.484,
        "matrix": 0.00516,
        "vector": 0.0293,
        "entry": 0.133,
    },
    "float": {
        "product": 0.678,
        "conversion": 3.57,
        "matrix": 0.0775,
        "vector": 0.727,
        "entry": 0.579,
    },
    "word": {"product": 0.922, "conversion": 1.13, "matrix": 0.714, "vector": 3.86, "entry": 1.88},
    "multiword": {
        "product": 0.807,
        "conversion": 2.41,
        "matrix": 0.74,
        "vector": 6.46,
        "entry": 3.02,
    },
}
#: Nanoseconds for a call into the kernel from Python.
CALL = 1700.0
#: Measured time over modelled time, by method and kind of arithmetic.
CORRECTIONS = {
    "original": {"binary": 0.66, "float": 0.93, "word": 0.96, "multiword": 1.06},
    "multipoint": {"binary": 0.51, "float": 0.65, "word": 0.75, "multiword": 0.86},
    "kummer_tower": {"binary": 0.72, "float": 1.08, "word": 0.96, "multiword": 0.9},
    "lenstra": {"binary": 0.43, "float": 0.67, "word": 0.72, "multiword": 0.79},
    "root_finding": {"binary": 0.8, "float": 0.85, "word": 1.29},
    "revised": {"binary": 0.66, "float": 0.87, "word": 0.87, "multiword": 0.94},
    "paterson_stockmeyer": {"binary": 0.66, "float": 0.91, "word": 1.04, "multiword": 0.84},
    "rains": {"binary": 0.51, "float": 0.97, "word": 0.94, "multiword": 1.05},
    "rains_elliptic": {"binary": 0.5, "float": 0.68},
    "artin_schreier": {"binary": 0.91, "float": 1.3},
    "divide_and_conquer": {"binary": 1.0, "float": 1.06, "word": 1.08, "multiword": 1.07},
    "automorphism_evaluation": {"binary": 1.01, "float": 1.05, "word": 0.98, "multiword": 1.03},
    "orbit": {"binary": 1.36, "float": 0.9, "word": 0.91, "multiword": 1.0},
    "pinch": {"binary": 1.04, "float": 1.38, "word": 1.08, "multiword": 1.25},
    "rains_conic": {"float": 0.84, "word": 0.94, "multiword": 1.12},
}
#: Nanoseconds for each term of `pari_terms`.
PARI = {
    "binary": [7810.0, 0.0, 0.0, 80.2, 0.0929, 0.197, 14.6, 0.0, 5200.0, 0.0, 20.6],
    "float": [11900.0, 8.36, 0.0, 74.1, 0.276, 0.601, 23.1, 0.0, 394.0, 12.6, 9.89],
    "word": [0.0, 12.9, 0.0, 0.0, 0.0, 0.0, 62.4, 0.18, 560.0, 15.9, 0.0],
}
