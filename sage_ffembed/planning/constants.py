"""The constants of the cost model. `benchmarks/refit.py` writes this file."""

#: Nanoseconds for each unit of work, by kind of arithmetic: see `Costs`.
UNITS = {
    "binary": {
        "product": 3.72,
        "conversion": 0.411,
        "matrix": 0.00512,
        "step": 0.00491,
        "vector": 0.581,
        "entry": 0.162,
    },
    "float": {
        "product": 0.806,
        "conversion": 6.29,
        "fft": 0.133,
        "schoolbook": 1.45,
        "matrix": 0.0767,
        "step": 0.0489,
        "vector": 1.12,
        "entry": 0.555,
    },
    "word": {
        "product": 0.44,
        "conversion": 17.0,
        "fft": 0.127,
        "schoolbook": 1.99,
        "matrix": 0.569,
        "step": 0.049,
        "vector": 1.95,
        "entry": 1.89,
    },
    "multiword": {
        "product": 0.944,
        "conversion": 2.16,
        "fft": 0.047,
        "schoolbook": 0.393,
        "matrix": 0.409,
        "step": 0.0882,
        "vector": 3.34,
        "entry": 3.78,
    },
}
#: Nanoseconds for a call from Python into the kernel or NumPy.
CALL = 1000.0
#: Measured time over modelled time, by method and kind of arithmetic.
CORRECTIONS = {
    "original": {"binary": 1.19, "float": 1.74, "word": 1.47, "multiword": 1.52},
    "multipoint": {"binary": 0.41, "float": 0.54, "word": 0.67, "multiword": 0.92},
    "kummer_tower": {"binary": 0.84, "float": 1.18, "word": 1.08, "multiword": 0.71},
    "rains_elliptic": {"binary": 0.82, "float": 0.98, "word": 1.13},
    "lenstra": {"binary": 0.55, "float": 0.91, "word": 0.72, "multiword": 0.43},
    "root_finding": {"binary": 0.14, "float": 0.45, "word": 0.18},
    "rains": {"binary": 0.72, "float": 1.16, "word": 1.32, "multiword": 1.1},
    "revised": {"binary": 0.84, "float": 1.34, "word": 1.17, "multiword": 1.27},
    "paterson_stockmeyer": {"binary": 1.02, "float": 1.45, "word": 1.43, "multiword": 1.49},
    "artin_schreier": {"binary": 1.17, "float": 1.15},
    "divide_and_conquer": {"binary": 0.91, "float": 1.17, "word": 1.22, "multiword": 1.11},
    "automorphism_evaluation": {"binary": 0.8, "float": 1.01, "word": 1.0, "multiword": 0.96},
    "orbit": {"binary": 0.78, "float": 1.08, "word": 0.95, "multiword": 1.01},
    "pinch": {"binary": 1.06, "float": 1.37, "word": 1.53, "multiword": 1.1},
    "rains_conic": {"float": 1.04, "word": 1.21, "multiword": 1.13},
}
#: Nanoseconds for each term of `pari_terms`.
PARI = {
    "binary": [9040.0, 0.0, 0.0, 84.2, 0.0724, 0.176, 16.0, 0.0, 4640.0, 0.0, 21.7],
    "float": [15300.0, 9.75, 0.0, 111.0, 0.115, 0.668, 25.6, 0.0, 579.0, 12.1, 14.6],
    "word": [0.0, 14.2, 0.0, 0.0, 0.0, 0.0, 71.9, 0.134, 604.0, 17.3, 0.0],
}
