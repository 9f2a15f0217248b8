"""Moving an elliptic curve and its points to the field where all of its 5-torsion lies."""

from sage_ffembed import extension, roots

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.schemes.elliptic_curves.constructor import EllipticCurve

k = GF(103**3, "a", modulus=[4, 1, 0, 1])
E = EllipticCurve([k.gen(), 1])
P = E.random_point()

# Frobenius acts on E[5] through GL_2(F_5), whose exponent is 120.
K, phi, _ = extension(k, 120)
EK = EllipticCurve(phi.map_all(E.a_invariants()))
assert 2 * EK(phi.map_all(P)) == EK(phi.map_all(2 * P))

torsion = [EK.lift_x(x) for x in roots(E.division_polynomial(5), K, phi)]
assert len(torsion) == 12 and all((5 * T).is_zero() for T in torsion)
print(f"Found all 12 pairs of points of order 5, over a field of degree {K.degree()}.")
