"""Starting Sage, and every difference between the versions of Sage that are supported."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cache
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


def integer_reader(field: Any) -> Callable[[Any], Any]:
    """The function from an element of a Givaro or NTL field to its sum of c_i p^i."""
    kind = type(field.gen())
    return getattr(kind, "to_integer", None) or kind.integer_representation


def integer_writer(field: Any) -> Callable[[int], Any]:
    """The inverse of `integer_reader`."""
    return getattr(field, "from_integer", None) or field.fetch_int


def shows_pari(field: Any) -> bool:
    """Whether `__pari__` works: Sage 10 refuses it if PARI reserves the generator's name."""
    return not getattr(field, "_need_replace_varname", False)


@cache
def reads_numpy_bits() -> bool:
    """Whether a matrix over GF(2) takes a NumPy array whole, which Sage 9.5 cannot."""
    return find_spec("sage.modules.numpy_util") is not None


def curve_isomorphisms(E: Any, F: Any) -> list[tuple[Any, ...]]:
    """The (u, r, s, t) of every isomorphism between two elliptic curves."""
    module = import_module("sage.schemes.elliptic_curves.weierstrass_morphism")
    return list(map(tuple, (getattr(module, "_isomorphisms", None) or module.isomorphisms)(E, F)))
