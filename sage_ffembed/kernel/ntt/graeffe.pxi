# X^e modulo f by Graeffe's squaring of the roots, after Bostan and Mori. Each bit of e takes six
# transforms of half the size, where a squaring modulo f takes ten.
#
# The reverse of f is Q = E(X^2) + X O(X^2), and X^e/f starts with the n terms of 1/Q up to X^e.
# For V = E^2 - X O^2, 1/Q is (E(X^2) - X O(X^2))/V(X^2), so those follow from the terms of 1/V
# up to X^(e/2).

cdef enum:
    GRAEFFE_BYTES = 1 << 25  # the spectra of E and O wait for the way back


cdef size_t graeffe_doubles(const ff_ntt *t) noexcept nogil:
    return ff_spectrum_size(t) // 2 + 4


cdef void negate_spectrum(const ff_ntt *t, double *spectrum) noexcept nogil:
    cdef size_t i
    for i in range(ff_spectrum_size(t) // 2 - 4):
        spectrum[i] = -spectrum[i]


cdef void copy_residues(u64 *out, size_t out_step, const u64 *a, size_t step, size_t count, size_t limbs) noexcept nogil:
    cdef size_t i, l
    for i in range(count):
        for l in range(limbs):
            out[i * out_step * limbs + l] = a[i * step * limbs + l]


cdef graeffe_power(Ring ring, Ntt ntt, f, bytes digits):
    """`ntt` is that of the modulus, and `digits` are the bits of e."""
    cdef Rows q = ring.read_vector(f[::-1].copy())
    cdef const ff_ntt *t = &ntt.c
    cdef size_t n = q.length - 1, limbs = ring.c.limbs, size = graeffe_doubles(t), half = ntt.size // 2
    cdef size_t level, side, first, odd, levels = len(digits)
    cdef const char *bits = digits
    cdef Rows window = ring.read(ring.monomial(n - 1, n)), part = ring.read(ring.monomial(1, n + 1))
    cdef Memory memory = allocate((2 * levels + 3) * size * sizeof(double))
    cdef double *minus_x = <double *>memory.data
    cdef double *total = minus_x + size
    cdef double *other = total + size
    cdef double *kept = other + size
    cdef Pace pace = Pace(0)
    with nogil:
        ff_ntt_forward(t, 1, minus_x, <u64 *>part.data, 2)
        negate_spectrum(t, minus_x)
        for level in range(levels):
            for side in range(2):
                copy_residues(<u64 *>part.data, 1, <u64 *>q.data + side * limbs, 2, (n + 2 - side) // 2, limbs)
                ff_ntt_forward(t, 1, kept + side * size, <u64 *>part.data, (n + 2 - side) // 2)
            ff_ntt_pointwise(t, 1, other, kept + size, 1, kept + size, 0)
            ff_ntt_pointwise(t, 1, total, kept, 1, kept, 0)
            ff_ntt_pointwise(t, 1, total, other, 1, minus_x, 1)
            negate_spectrum(t, kept + size)
            ff_ntt_backward(t, 1, <u64 *>q.data, total, 0, min(n + 1, half))
            if n == half:  # the leading term has wrapped around onto the constant 1
                ff_sub(&ring.c, q.data + n * ring.c.width, q.data, window.data + (n - 1) * ring.c.width, 1)
                memcpy(q.data, window.data + (n - 1) * ring.c.width, ring.c.width)
            kept += 2 * size
            spend(&pace, (10 + limbs) * size)
        for level in range(levels):
            kept, odd = kept - 2 * size, bits[level] == c"1"
            ff_ntt_forward(t, 1, other, <u64 *>window.data, n)
            for side in range(2):
                first = (odd + n + 1 + side) % 2
                ff_ntt_pointwise(t, 1, total, other, 1, kept + side * size, 0)
                ff_ntt_backward(t, 1, <u64 *>part.data, total, (odd + n - 1 + first - side) // 2, (n - first + 1) // 2)
                copy_residues(<u64 *>window.data + first * limbs, 2, <u64 *>part.data, 1, (n - first + 1) // 2, limbs)
            spend(&pace, (10 + limbs) * size)
    return ring.product(window.array[::-1], f, n, n)
