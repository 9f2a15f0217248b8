"""The AES field against the tower GF((2^4)^2), in which hardware computes the S-box."""

from sage_ffembed import FiniteFieldEmbedding

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF

aes = GF(2**8, "x", modulus=[1, 1, 0, 1, 1, 0, 0, 0, 1])
nibbles = GF(2**4, "w", modulus=[1, 1, 0, 0, 1])
y = nibbles["y"].gen()
tower = nibbles.extension(y**2 + y + nibbles.gen() ** 3, "t")

phi = FiniteFieldEmbedding(aes, tower, canonical=True)
print("Row i is the image of x^i: the low nibble, then the high one, least bit first.")
print(phi.matrix())

byte = aes([1, 1, 0, 0, 1, 0, 1, 0])  # 0x53
inverse = (~phi)(1 / phi(byte))
assert inverse == aes([0, 1, 0, 1, 0, 0, 1, 1])  # 0xCA
print("The inverse of 0x53, computed in the tower, is 0xCA.")
