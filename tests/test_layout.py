"""Imports run one way, and every public name is documented."""

import ast
import inspect
from pathlib import Path

import sage_ffembed

LAYERS = [
    "_compat",
    "arithmetic",
    "galois",
    "evaluation",
    "backends",
    "planning",
    "presentations",
    "",
    "lattice",
]
PACKAGE = Path(sage_ffembed.__file__).parent


def layer(parts):
    name = parts[0].removesuffix(".py") if parts else ""
    return LAYERS.index(name if name in LAYERS else "")


def test_no_module_imports_from_a_layer_above():
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).parts
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level and parts != ("__init__.py",):
                target = [*parts[: -node.level], *(node.module or node.names[0].name).split(".")]
                assert layer(target) <= layer(parts), f"{path} imports {target}"


def test_every_public_name_has_examples():
    for name in sage_ffembed.__all__:
        public = getattr(sage_ffembed, name)
        bases = [
            base
            for base in getattr(public, "__mro__", ())
            if base.__module__.startswith("sage_ffembed")
        ]
        methods = [
            value for base in bases for key, value in vars(base).items() if not key.startswith("_")
        ]
        for documented in [public, *filter(inspect.isroutine, methods)]:
            assert "sage: " in (documented.__doc__ or ""), documented
