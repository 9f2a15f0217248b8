"""An isomorphism between two fields of degree 1019 with unrelated moduli."""

from time import perf_counter

from sage_ffembed import FiniteFieldEmbedding, extension

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF

p, n = 1048573, 1019
print(f"Building two fields of size {p}^{n} ...")
base, _, _ = extension(GF(p), n)
k, K = (
    GF(
        p**n,
        name,
        modulus=FiniteFieldEmbedding(GF(p), base).minpoly(base.random_element()),
        check_irreducible=False,
    )
    for name in "ab"
)

start = perf_counter()
phi = FiniteFieldEmbedding(k, K)
print(f"Found and proved in {perf_counter() - start:.2f} s:\n{phi}\n{phi.plan()}")

x, y = k.random_element(), k.random_element()
assert phi(x * y) == phi(x) * phi(y) and phi.inverse_image(phi(x)) == x
print("phi(x y) = phi(x) phi(y), and the inverse gives x back.")
