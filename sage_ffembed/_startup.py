"""Starting Sage."""

from __future__ import annotations

from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from typing import Any

_ADVICE = (
    "sage_ffembed needs SageMath. Install it into a Sage with `sage -pip install .`, "
    'or get a Sage with it: `pip install ".[passagemath]"`, both in its source folder.'
)


def _start_sage() -> None:
    """Sage's modules import each other in cycles, so an `all` module has to come first."""
    try:
        if find_spec("sage.all"):
            import_module("sage.all")
        else:
            for part in ("modules", "pari"):
                import_module(f"sage.all__sagemath_{part}")
            with suppress(ImportError):  # the curves' constructor cannot be the first of its cycle
                import_module("sage.schemes.elliptic_curves.ell_generic")
    except ImportError as error:
        raise ImportError(f"{_ADVICE} ({error})") from error


_start_sage()

pari: Any = import_module("sage.libs.pari").pari
