"""The constants of the cost model. `benchmarks/refit.py` writes this file."""

#: Nanoseconds for each unit of work, by kind of arithmetic: see `Costs`.
UNITS = {
    "binary": {
        "product": 0.379,
        "conversion": 0.255,
        "matrix": 0.0044,
        "step": 0.00423,
        "vector": 0.219,
        "entry": 0.0798,
    },
    "float": {
        "product": 0.509,
        "conversion": 2.34,
        "fourier": 0.089,
        "schoolbook": 0.796,
        "matrix": 0.0464,
        "step": 0.038,
        "vector": 1.06,
        "entry": 1.35,
    },
    "word": {
        "product": 0.242,
        "conversion": 10.0,
        "fourier": 0.084,
        "schoolbook": 1.17,
        "matrix": 0.409,
        "step": 0.0361,
        "vector": 2.87,
        "entry": 1.97,
    },
    "multiword": {
        "product": 0.581,
        "conversion": 0.717,
        "schoolbook": 0.277,
        "matrix": 0.183,
        "step": 0.183,
        "vector": 2.33,
        "entry": 2.04,
    },
}
#: Nanoseconds for a call into the kernel from Python.
CALL = 1100.0
#: Measured time over modelled time, by method and kind of arithmetic.
CORRECTIONS = {
    "original": {"binary": 0.87, "float": 1.04, "word": 1.01, "multiword": 0.94},
    "multipoint": {"binary": 0.33, "float": 0.45, "word": 0.53, "multiword": 0.47},
    "kummer_tower": {"binary": 0.94, "float": 1.1, "word": 1.12, "multiword": 0.68},
    "rains_elliptic": {"binary": 0.76, "float": 0.84},
    "lenstra": {"binary": 0.59, "float": 0.69, "word": 0.6, "multiword": 0.38},
    "root_finding": {"binary": 0.14, "float": 0.43, "word": 0.19},
    "rains": {"binary": 0.82, "float": 1.09, "word": 1.09, "multiword": 0.98},
    "artin_schreier": {"binary": 1.12, "float": 1.6},
    "revised": {"binary": 0.81, "float": 0.92, "word": 1.01, "multiword": 0.72},
    "paterson_stockmeyer": {"binary": 0.88, "float": 1.08, "word": 1.25, "multiword": 0.84},
    "divide_and_conquer": {"binary": 1.2, "float": 1.18, "word": 1.23, "multiword": 0.97},
    "pinch": {"binary": 0.85, "float": 1.55, "word": 1.22, "multiword": 0.99},
    "orbit": {"binary": 1.88, "float": 0.68, "word": 0.91, "multiword": 1.02},
    "automorphism_evaluation": {"binary": 1.1, "float": 0.84, "word": 1.13, "multiword": 0.93},
    "rains_conic": {"float": 1.01, "word": 1.06, "multiword": 1.08},
}
#: Nanoseconds for each term of `pari_terms`.
PARI = {
    "binary": [8340.0, 0.0, 0.0, 99.6, 0.0, 0.223, 16.5, 0.0, 5990.0, 0.0, 27.6],
    "float": [13600.0, 9.89, 0.0, 75.8, 0.351, 0.54, 25.2, 0.0, 451.0, 15.8, 17.8],
    "word": [0.0, 14.4, 0.0, 0.0, 0.0, 0.0, 99.3, 0.0, 605.0, 18.2, 0.0],
}
