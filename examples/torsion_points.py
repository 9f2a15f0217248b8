"""Moving an elliptic curve and its points to the field where all of its 5-torsion lies."""

from sage_ffembed import division_field, finite_field, roots

# isort: split
from sage.schemes.elliptic_curves.constructor import EllipticCurve

k = finite_field(103, 3, "a", [4, 1, 0, 1])
E = EllipticCurve([k.gen(), 1])
P = E.random_point()

K, phi = division_field(E, 5)
EK = phi.apply(E)
assert phi.descend(2 * phi.apply(P)) == 2 * P

torsion = [EK.lift_x(x) for x in roots(E.division_polynomial(5), K)]
assert len(torsion) == 12 and all((5 * T).is_zero() for T in torsion)
print(f"Found all 12 pairs of points of order 5, over a field of degree {K.degree()}.")
