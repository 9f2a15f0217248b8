"""The module paths that released pickles name, and where their contents are."""

from __future__ import annotations

import sys
from importlib import import_module

_MOVED = {
    "control": "planning.control",
    "embedding": "morphisms.embedding",
    "embeddings": "morphisms.embedding_set",
    "errors": "search.errors",
    "periods": "constructions.periods",
    "polynomial_roots": "constructions.roots",
    "presentations.factory": "seams.factory",
}


def keep_paths_importable() -> None:
    for old, new in _MOVED.items():
        module = sys.modules[f"{__package__}.{old}"] = import_module(f".{new}", __package__)
        home, _, name = f"{__package__}.{old}".rpartition(".")
        setattr(sys.modules[home], name, module)
