@cython.final
cdef class FixedPowers:
    """The first `count` powers of a point, prepared for Horner's rule.

    With more than one, which needs complex transforms or p = 2, `count` products share one reduction.
    """

    cdef Modulus modulus
    cdef Memory fixed
    cdef Memory packed  # for p = 2
    cdef readonly size_t count

    def __cinit__(self, Modulus modulus not None, point, size_t count):
        if not 0 < count <= (1024 if modulus.methods == &ff_fft_methods or not modulus.c.ring.limbs else 1):
            raise ValueError(f"this modulus cannot add up {count} products")
        cdef Rows power = modulus.read_one(point.copy())
        cdef size_t i, size = modulus.methods.table_bytes(&modulus.c)
        cdef Memory scratch = modulus.scratch()
        cdef size_t words = 0 if modulus.c.ring.limbs else ff_words(power.length)
        cdef Pace pace = Pace(0)
        self.modulus, self.count, self.fixed = modulus, count, allocate(count * size)
        self.packed = allocate(count * words * sizeof(u64))
        with nogil:
            for i in range(count):
                if i:
                    modulus.methods.multiply_fixed(&modulus.c, power.data, power.data, self.fixed.data, scratch.data)
                modulus.methods.fix(&modulus.c, self.fixed.data + i * size, power.data, scratch.data)
                if words:
                    ff_pack(<u64 *>self.packed.data + i * words, words, <unsigned char *>power.data, power.length)
                spend(&pace, 2 * modulus.work)

    cdef Memory binary_space(self):
        cdef size_t words = 0 if self.modulus.c.ring.limbs else ff_words(self.modulus.c.degree)
        return allocate(words and (21 * words + ff_binary_scratch(words)) * sizeof(u64))

    cdef void binary_dot(self, char *out, const char *rows, size_t count, u64 *space, char *scratch) noexcept nogil:
        cdef const ff_modulus *m = &self.modulus.c
        cdef size_t i, j, words = ff_words(m.degree)
        cdef u64 *total = space + words
        cdef u64 *product = total + 2 * words
        cdef unsigned char *wide = <unsigned char *>(product + 2 * words)
        memset(total, 0, 2 * words * sizeof(u64))
        for i in range(count):
            ff_pack(space, words, <const unsigned char *>rows + i * m.degree, m.degree)
            ff_binary_product(m.ring.loops, product, space, words, <u64 *>self.packed.data + i * words, words,
                              space + 21 * words)
            for j in range(2 * words):
                total[j] ^= product[j]
        ff_unpack(wide, total, 2 * m.degree)
        self.modulus.methods.reduce(m, out, wide, scratch)

    def horner(self, coefficients):
        """As `Modulus.horner`, but it overwrites the coefficients."""
        cdef Modulus m = self.modulus
        cdef Rows x = m.read(coefficients)
        shape = coefficients.shape
        if len(shape) < 2 or not shape[-2] or x.buffer.readonly:
            raise ValueError("expected writable polynomials, with at least one coefficient")
        cdef Rows out = m.base.new(shape[:-2] + shape[-1:])
        cdef size_t i, top, taken, terms = shape[-2]
        cdef char *below
        cdef Memory scratch = m.scratch(), space = self.binary_space()
        cdef Pace pace = Pace(0)
        with nogil:
            for i in range(out.count):
                top = terms - 1
                while top:
                    taken = min(top, self.count)
                    top -= taken
                    below = x.row(i * terms + top)
                    if self.count == 1:
                        m.methods.multiply_fixed(&m.c, out.row(i), below + x.stride, self.fixed.data, scratch.data)
                    elif not m.c.ring.limbs:
                        self.binary_dot(out.row(i), below + x.stride, taken, <u64 *>space.data, scratch.data)
                    else:
                        ff_fft_dot(&m.c, <u64 *>out.row(i), <u64 *>(below + x.stride),
                                       <double *>self.fixed.data, taken, scratch.data)
                    ff_add(m.c.ring, below, below, out.row(i), x.length)
                    spend(&pace, taken * m.work)
                memcpy(out.row(i), x.row(i * terms), x.stride)
        return out.array
