# X^e modulo f by Graeffe's squaring of the roots, after Bostan and Mori. Each bit of e takes two
# reductions for each coefficient, where a squaring modulo f takes three, and fewer products.
#
# The reverse of f is Q = E(X^2) + X O(X^2), and X^e/f starts with the n terms of 1/Q up to X^e.
# For V = E^2 - X O^2, 1/Q is (E(X^2) - X O(X^2))/V(X^2), so those follow from the terms of 1/V
# up to X^(e/2).

cdef enum:
    GRAEFFE_BYTES = 1 << 25  # The Q of each bit waits for the way back.


cdef size_t graeffe_bits(Modulus modulus) noexcept:
    """How many bits of an exponent there is memory for."""
    return GRAEFFE_BYTES // ((modulus.c.degree + 1) * modulus.rns.size * sizeof(float))


cdef graeffe_power(Modulus modulus, bytes digits):
    """`digits` are the bits of e, and the modulus has a residue number system."""
    cdef PrimeRing ring = modulus.base
    cdef const ff_rns *rns = &modulus.rns.c
    cdef size_t level, levels = len(digits), n = modulus.c.degree
    cdef size_t size = (n + 1) * rns.size
    f = numpy.concatenate([ring.neg(modulus.negated.array), ring.monomial(0, 1)])
    cdef Rows reverse = ring.read(f[::-1]), terms = ring.read(ring.monomial(n - 1, n))
    cdef Memory scratch = modulus.scratch(), memory = allocate((4 + levels) * size * sizeof(float))
    cdef double *q = <double *>memory.data
    cdef double *window = q + size
    cdef float *kept = <float *>(window + size)
    cdef const char *bits = digits
    cdef Pace pace = Pace(0)
    with nogil:
        rns.loops.enter(rns, q, <u64 *>reverse.data, n + 1)
        rns.loops.enter(rns, window, <u64 *>terms.data, n)
        for level in range(levels):
            ff_graeffe_step(&modulus.c, q, kept + level * size, scratch.data)
            spend(&pace, modulus.work)
        for level in range(levels):
            ff_graeffe_lift(&modulus.c, window, kept + (levels - 1 - level) * size, bits[level] == c"1", scratch.data)
            spend(&pace, modulus.work)
        rns.loops.leave(rns, <u64 *>terms.data, window, n)
    return ring.product(terms.array[::-1], f, n, n)
