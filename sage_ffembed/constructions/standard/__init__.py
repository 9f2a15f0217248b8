"""Frank Lübeck's standard finite fields, as arithmetic on vectors.

They are defined in "Standard generators of finite fields and their cyclic subgroups" (Journal of
Symbolic Computation, 2023), and are those of GAP's package StandardFF.
"""
