# X^e modulo f by Graeffe's squaring of the roots, after Bostan and Mori. Each bit of e takes two
# reductions for each coefficient, where a squaring modulo f takes three, and fewer products.
#
# The reverse of f is Q = E(X^2) + X O(X^2), and X^e/f starts with the n terms of 1/Q up to X^e.
# For V = E^2 - X O^2, 1/Q is (E(X^2) - X O(X^2))/V(X^2), so those follow from the terms of 1/V
# up to X^(e/2).

def graeffe_power(RnsModulus modulus not None, exponent, Rns system):
    """Return X^exponent, by dot products in this system, or with None by the modulus's transforms.

    The Q of each bit waits for the way back, in float32.
    """
    cdef PrimeRing ring = modulus.base
    cdef size_t n = modulus.c.degree
    cdef bint by_transforms = system is None
    if by_transforms:
        system, fits = modulus.rns, modulus.system.method == &ff_rns_transforms
    else:
        is_exact = n < system.terms and (n + 2) * system.c.primes[0] ** 2 < 2.0 ** 55
        fits = is_exact and system.ring.p == ring.p and n < 4 * FF_RNS_TERMS  # The loops work on the stack.
    if exponent < 0 or not fits:
        raise ValueError("expected an exponent that is not negative, and a method that fits the degree")
    cdef const ff_rns *rns = &system.c
    cdef bytes digits = format(exponent, "b").encode()
    cdef size_t level, levels = len(digits), size = (n + 1) * rns.size
    f = numpy.concatenate([ring.neg(modulus.negated.array), ring.monomial(0, 1)])
    cdef Rows reverse = ring.read(f[::-1]), terms = ring.read(ring.monomial(n - 1, n))
    cdef Memory scratch = modulus.scratch(), memory = allocate((6 + levels) * size * sizeof(float))
    cdef double *q = <double *>memory.data
    cdef double *window = q + size
    cdef double *products = window + size
    cdef float *kept = <float *>(products + size)
    cdef const char *bits = digits
    cdef Pace pace = Pace(0)
    with nogil:
        rns.loops.enter(rns, q, <u64 *>reverse.data, n + 1)
        for level in range(levels):
            if by_transforms:
                ff_transformed_graeffe_step(&modulus.c, products, kept, q, <double *>scratch.data)
            else:
                rns.loops.graeffe_step(rns, products, kept, q, n)
            rns.loops.reduce(rns, q + rns.size, products, n)  # The constant term stays 1.
            kept += size
            spend(&pace, modulus.work)
        rns.loops.enter(rns, window, <u64 *>terms.data, n)
        for level in range(levels):
            kept -= size
            if by_transforms:
                ff_transformed_lift_window(&modulus.c, products, window, kept, bits[level] == c"1", <double *>scratch.data)
            else:
                rns.loops.lift_window(rns, products, window, kept, n, bits[level] == c"1")
            rns.loops.reduce(rns, window, products, n)
            spend(&pace, modulus.work)
        rns.loops.leave(rns, <u64 *>terms.data, window, n)
    return ring.product(terms.array[::-1], f, n, n)
