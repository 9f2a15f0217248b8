"""The constants of the cost model. `benchmarks/refit.py` writes this file."""

#: Nanoseconds for each unit of work, by kind of arithmetic: see `Costs`.
UNITS = {
    "binary": {
        "product": 0.61,
        "conversion": 0.327,
        "matrix": 0.00413,
        "step": 0.00413,
        "vector": 0.258,
        "entry": 0.113,
    },
    "float": {
        "product": 0.553,
        "conversion": 2.27,
        "fourier": 0.0922,
        "schoolbook": 1.01,
        "matrix": 0.0472,
        "step": 0.0381,
        "vector": 0.85,
        "entry": 1.34,
    },
    "word": {
        "product": 0.224,
        "conversion": 10.0,
        "fourier": 0.0862,
        "schoolbook": 1.14,
        "matrix": 0.447,
        "step": 0.0369,
        "vector": 1.61,
        "entry": 1.94,
    },
    "multiword": {
        "product": 0.58,
        "conversion": 0.727,
        "schoolbook": 0.287,
        "matrix": 0.215,
        "step": 0.211,
        "vector": 2.73,
        "entry": 2.53,
    },
}
#: Nanoseconds for a call from Python into the kernel or NumPy.
CALL = 1600.0
#: Measured time over modelled time, by method and kind of arithmetic.
CORRECTIONS = {
    "original": {"binary": 0.61, "float": 0.81, "word": 0.7, "multiword": 0.8},
    "multipoint": {"binary": 0.24, "float": 0.31, "word": 0.34, "multiword": 0.35},
    "kummer_tower": {"binary": 0.84, "float": 1.0, "word": 0.97, "multiword": 0.63},
    "rains_elliptic": {"binary": 0.53, "float": 0.58},
    "lenstra": {"binary": 0.42, "float": 0.81, "word": 0.57, "multiword": 0.29},
    "root_finding": {"binary": 0.11, "float": 0.37, "word": 0.24},
    "artin_schreier": {"binary": 1.0, "float": 1.09},
    "revised": {"binary": 0.59, "float": 0.76, "word": 0.67, "multiword": 0.74},
    "paterson_stockmeyer": {"binary": 0.64, "float": 0.92, "word": 0.72, "multiword": 0.76},
    "rains": {"binary": 0.68, "float": 1.04, "word": 1.05, "multiword": 1.0},
    "orbit": {"binary": 1.14, "float": 0.66, "word": 0.85, "multiword": 0.95},
    "divide_and_conquer": {"binary": 1.09, "float": 1.2, "word": 1.2, "multiword": 0.9},
    "automorphism_evaluation": {"binary": 0.95, "float": 0.79, "word": 1.04, "multiword": 0.94},
    "pinch": {"binary": 0.74, "float": 1.31, "word": 1.23, "multiword": 1.0},
    "rains_conic": {"float": 0.9, "word": 0.77, "multiword": 1.05},
}
#: Nanoseconds for each term of `pari_terms`.
PARI = {
    "binary": [9690.0, 0.0, 0.0, 109.0, 0.0, 0.218, 18.8, 0.0, 6120.0, 0.0, 28.1],
    "float": [20000.0, 11.3, 0.0, 76.9, 0.484, 0.684, 26.1, 0.0, 496.0, 17.1, 29.0],
    "word": [0.0, 15.8, 0.029, 0.0, 0.0, 0.0, 107.0, 0.0728, 668.0, 23.2, 0.0],
}
