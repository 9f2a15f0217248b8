"""The constants of the cost model. `benchmarks/refit.py` writes this file."""

#: Nanoseconds for each unit of work, by kind of arithmetic: see `Costs`.
UNITS = {
    "binary": {
        "product": 4.16,
        "conversion": 0.448,
        "matrix": 0.00506,
        "step": 0.00493,
        "vector": 0.387,
        "entry": 0.117,
    },
    "float": {
        "product": 0.821,
        "conversion": 6.28,
        "fft": 0.114,
        "schoolbook": 1.66,
        "matrix": 0.0736,
        "step": 0.0454,
        "vector": 1.13,
        "entry": 0.636,
    },
    "word": {
        "product": 0.486,
        "conversion": 15.8,
        "fft": 0.116,
        "schoolbook": 1.85,
        "matrix": 0.526,
        "step": 0.0464,
        "vector": 1.89,
        "entry": 1.71,
    },
    "multiword": {
        "product": 1.61,
        "conversion": 2.56,
        "fft": 0.0475,
        "schoolbook": 0.551,
        "matrix": 0.441,
        "step": 0.0895,
        "vector": 3.86,
        "entry": 3.77,
    },
}
#: Nanoseconds for a call from Python into the kernel or NumPy.
CALL = 1000.0
#: Measured time over modelled time, by method and kind of arithmetic.
CORRECTIONS = {
    "original": {"binary": 1.28, "float": 1.8, "word": 1.55, "multiword": 1.78},
    "multipoint": {"binary": 0.43, "float": 0.56, "word": 0.66, "multiword": 0.75},
    "kummer_tower": {"binary": 0.93, "float": 1.2, "word": 1.26, "multiword": 0.95},
    "rains_elliptic": {"binary": 0.86, "float": 1.03, "word": 1.17},
    "lenstra": {"binary": 0.61, "float": 0.95, "word": 0.76, "multiword": 0.45},
    "root_finding": {"binary": 0.15, "float": 0.48, "word": 0.2},
    "rains": {"binary": 0.85, "float": 1.28, "word": 1.42, "multiword": 1.12},
    "revised": {"binary": 0.9, "float": 1.44, "word": 1.29, "multiword": 1.23},
    "paterson_stockmeyer": {"binary": 1.12, "float": 1.54, "word": 1.51, "multiword": 1.63},
    "artin_schreier": {"binary": 1.27, "float": 1.32},
    "divide_and_conquer": {"binary": 1.01, "float": 1.32, "word": 1.34, "multiword": 1.14},
    "automorphism_evaluation": {"binary": 0.75, "float": 1.03, "word": 1.01, "multiword": 0.95},
    "orbit": {"binary": 0.9, "float": 1.12, "word": 0.98, "multiword": 0.98},
    "pinch": {"binary": 1.1, "float": 1.39, "word": 1.69, "multiword": 1.13},
    "rains_conic": {"float": 1.16, "word": 1.24, "multiword": 1.19},
}
#: Nanoseconds for each term of `pari_terms`.
PARI = {
    "binary": [11300.0, 0.0, 0.0, 66.8, 0.133, 0.232, 13.6, 0.0, 4000.0, 0.0, 19.8, 13.4, 0.0],
    "float": [13500.0, 7.52, 0.0192, 45.7, 0.189, 0.629, 19.7, 0.0, 402.0, 12.3, 10.3, 18.1, 0.0],
    "word": [0.0, 12.3, 0.0, 0.0, 0.0, 0.245, 21.3, 0.469, 672.0, 18.5, 0.0, 29.5, 79.9],
}
