"""Spaces, curves, Jacobians, and their points."""

from __future__ import annotations

from collections.abc import Callable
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


@objects("AffineSpace_generic", "ProjectiveSpace_ring")
def _space(move: Move, space: Any) -> Later:
    ring = move.ring(space.base_ring())
    return lambda: space.change_ring(ring)


def _equations(move: Move, scheme: Any, build: Callable[[Any, list[Any]], Any]) -> Later:
    space = move.plan(scheme.ambient_space())
    ideal = move.part(scheme.defining_ideal(), "the defining ideal")
    return lambda: build(space(), list(ideal().gens()))


@objects("AlgebraicScheme_subscheme")
def _subscheme(move: Move, scheme: Any) -> Later:
    return _equations(move, scheme, lambda space, equations: space.subscheme(equations))


@objects("Curve_generic")
def _curve(move: Move, C: Any) -> Later:
    from sage.schemes.curves.constructor import Curve

    return _equations(move, C, lambda space, equations: Curve(equations, space))


@objects("ProjectiveConic_field")
def _conic(move: Move, C: Any) -> Later:
    from sage.schemes.plane_conics.constructor import Conic

    return _equations(move, C, lambda _, equations: Conic(equations[0]))


@objects("SchemeMorphism_point")
def _point_of_scheme(move: Move, P: Any) -> Later:
    scheme = move.part(P.codomain(), "the scheme")
    later = move.parts(list(P), "coordinate {}".format)
    return lambda: scheme().point(later())


@objects("Jacobian_generic")
def _jacobian(move: Move, J: Any) -> Later:
    curve = move.part(J.curve(), "the curve")
    return lambda: curve().jacobian()


@objects("JacobianMorphism_divisor_class_field", "MumfordDivisorClassField")
def _divisor_class(move: Move, D: Any) -> Later:
    """From Sage 10.9, a curve with two points at infinity gives the first a weight n."""
    (u, v, *weight), C = list(D), D.parent().curve()
    curve = move.part(C, "the curve")
    later = move.parts([u, v], "uv".__getitem__)
    genus, room = C.genus(), C.genus() - u.degree()
    n = weight[0] if weight else room // 2
    branch = C.split_G_plus_minus()[0] if weight else None
    is_balanced = branch is None or (2 * n == room and genus % 2 == 0)
    first = None if is_balanced else move.part(branch, "the first branch at infinity")

    def build() -> Any:
        image, (U, V) = curve(), later()
        points = image.jacobian()(image.base_ring())
        if not (hasattr(image, "is_split") and image.is_split()):
            return points([U, V])
        if first is None or first() == image.split_G_plus_minus()[0]:
            return points(U, V, n)
        # The two points have changed places. In odd genus the origin favours the first.
        swapped = points(U, V, room - n)
        return swapped - points(U**0, 0 * V, genus // 2) if genus % 2 else swapped

    return build
