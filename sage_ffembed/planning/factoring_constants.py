"""The constants of `factoring.modelled_seconds`. `benchmarks/refit_factoring.py` writes this."""

MODELS = {
    "roots": {
        "binary prime": (229.0, 1.05, 4.53e-05, 1.0, 1.5, 1.0),
        "binary extension": (421.0, 0.0, 5.78, 1.0, 1.03, 1.0),
        "word prime": (222.0, 0.0, 1.27, 1.05, 2.99, 1.06),
        "word extension": (508.0, 0.0, 23.6, 1.09, 1.02, 0.211),
        "multiword prime": (51.5, 100.0, 0.000443, 1.57, 1.5, 2.29),
        "multiword extension": (717.0, 46.7, 0.204, 1.24, 1.0, 1.38),
    },
    "factor": {
        "binary prime": (140.0, 4.99, 2.65e-05, 2.5, 1.5, 1.0),
        "binary extension": (354.0, 18.0, 1.81, 1.31, 1.08, 1.0),
        "word prime": (81.1, 19.8, 0.00246, 2.17, 1.32, 0.642),
        "word extension": (574.0, 0.0, 7.08, 1.28, 1.19, 0.285),
        "multiword prime": (174.0, 1.68e-06, 0.106, 1.39, 2.89, 1.14),
        "multiword extension": (309.0, 80.8, 0.232, 1.12, 1.29, 1.27),
    },
    "Sage's roots": {
        "binary prime": (141.0, 0.0, 0.436, 1.19, 1.5, 1.0),
        "binary extension": (212.0, 97.3, 1.44, 1.52, 1.38, 1.0),
        "word prime": (76.6, 0.079, 0.0299, 1.38, 2.1, 1.6),
        "word extension": (0.0, 174.0, 1.34, 1.45, 1.65, 0.773),
        "multiword prime": (495.0, 0.0, 0.00148, 1.0, 2.9, 3.0),
        "multiword extension": (0.0, 0.0, 0.00742, 1.55, 1.0, 2.52),
    },
    "Sage's factor": {
        "binary prime": (115.0, 5.32, 0.00109, 2.21, 1.5, 1.0),
        "binary extension": (395.0, 0.00329, 3.98, 1.62, 1.02, 1.0),
        "word prime": (59.4, 2.15, 0.00254, 2.3, 1.52, 0.922),
        "word extension": (285.0, 15.4, 1.2, 1.71, 1.31, 0.503),
        "multiword prime": (1020.0, 0.0, 0.000768, 1.0, 1.33, 3.0),
        "multiword extension": (0.0, 0.0, 0.00414, 1.13, 1.0, 2.63),
    },
}
