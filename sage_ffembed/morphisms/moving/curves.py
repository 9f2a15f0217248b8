"""Elliptic and hyperelliptic curves, and points."""

from __future__ import annotations

from typing import Any

from ...seams.curves import coordinate_names
from .move import Later, Move, objects


@objects("EllipticCurve_generic")
def _elliptic_curve(move: Move, E: Any) -> Later:
    from sage.schemes.elliptic_curves.constructor import EllipticCurve

    ring = move.ring(E.base_ring())
    later = move.entries(E.base_ring(), E.a_invariants(), lambda i: f"a{(1, 2, 3, 4, 6)[i]}")
    return lambda: EllipticCurve(ring, later())


@objects("EllipticCurvePoint_field", "EllipticCurvePoint")
def _point(move: Move, P: Any) -> Later:
    curve = move.part(P.curve(), "the curve")
    later = move.entries(P.curve().base_ring(), list(P), lambda i: f"the {'xyz'[i]}-coordinate")
    return lambda: curve().point(later(), check=False)


@objects("HyperellipticCurve_generic")
def _hyperelliptic_curve(move: Move, C: Any) -> Later:
    from sage.schemes.hyperelliptic_curves.constructor import HyperellipticCurve

    later = move.parts(C.hyperelliptic_polynomials(), "fh".__getitem__)
    return lambda: HyperellipticCurve(*later(), names=coordinate_names(C), check_squarefree=False)
