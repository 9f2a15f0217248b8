"""The constants of the cost model. `benchmarks/refit.py` writes this file."""

#: Nanoseconds for each unit of work, by kind of arithmetic: see `Costs`.
UNITS = {
    "binary": {
        "product": 0.362,
        "conversion": 0.277,
        "matrix": 0.00417,
        "step": 0.00393,
        "vector": 0.23,
        "entry": 0.094,
    },
    "float": {
        "product": 0.557,
        "conversion": 2.2,
        "fft": 0.088,
        "schoolbook": 0.842,
        "matrix": 0.0449,
        "step": 0.037,
        "vector": 0.896,
        "entry": 1.42,
    },
    "word": {
        "product": 0.245,
        "conversion": 10.7,
        "fft": 0.0976,
        "schoolbook": 1.03,
        "matrix": 0.466,
        "step": 0.0381,
        "vector": 1.71,
        "entry": 2.0,
    },
    "multiword": {
        "product": 0.596,
        "conversion": 0.746,
        "schoolbook": 0.278,
        "matrix": 0.203,
        "step": 0.198,
        "vector": 2.43,
        "entry": 2.22,
    },
}
#: Nanoseconds for a call from Python into the kernel or NumPy.
CALL = 800.0
#: Measured time over modelled time, by method and kind of arithmetic.
CORRECTIONS = {
    "original": {"binary": 1.07, "float": 1.28, "word": 1.16, "multiword": 1.03},
    "multipoint": {"binary": 0.4, "float": 0.51, "word": 0.57, "multiword": 0.53},
    "rains_elliptic": {"binary": 0.84, "float": 0.94, "word": 0.98},
    "lenstra": {"binary": 0.61, "float": 0.77, "word": 0.73, "multiword": 0.37},
    "root_finding": {"binary": 0.14, "float": 0.42, "word": 0.25},
    "revised": {"binary": 0.87, "float": 0.94, "word": 1.01, "multiword": 0.93},
    "paterson_stockmeyer": {"binary": 1.03, "float": 1.27, "word": 1.23, "multiword": 0.87},
    "kummer_tower": {"binary": 0.92, "float": 1.11, "word": 1.04, "multiword": 0.78},
    "automorphism_evaluation": {"binary": 0.7, "float": 0.83, "word": 1.03, "multiword": 0.93},
    "rains": {"binary": 0.77, "float": 1.07, "word": 1.06, "multiword": 1.03},
    "divide_and_conquer": {"binary": 1.17, "float": 1.18, "word": 1.11, "multiword": 1.0},
    "pinch": {"binary": 1.24, "float": 1.31, "word": 1.15, "multiword": 1.14},
    "artin_schreier": {"binary": 1.27, "float": 1.28},
    "orbit": {"binary": 1.1, "float": 0.71, "word": 0.9, "multiword": 1.06},
    "rains_conic": {"float": 1.06, "word": 0.94, "multiword": 1.15},
}
#: Nanoseconds for each term of `pari_terms`.
PARI = {
    "binary": [10100.0, 0.0, 0.0, 110.0, 0.0, 0.231, 19.2, 0.0, 6400.0, 0.0, 27.0],
    "float": [15500.0, 10.8, 0.0, 77.2, 0.409, 0.592, 26.5, 0.0, 510.0, 15.7, 20.3],
    "word": [0.0, 15.7, 0.0, 0.0, 0.0, 0.0, 108.0, 0.0, 652.0, 19.6, 0.0],
}
