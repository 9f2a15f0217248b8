@cython.final
cdef class Bilinear:
    """A product of short lists of elements modulo f, by a formula over F_p such as Karatsuba's.

    Row t of `spread` combines the elements of each list into a factor of product t, and row i of
    `gather` combines the products into element i of the result. Lists are flattened.
    """

    cdef Modulus modulus
    cdef Rows spread, gather, one

    def __cinit__(self, Modulus modulus not None, spread, gather):
        self.modulus, self.spread, self.gather = modulus, modulus.base.read(spread), modulus.base.read(gather)
        if spread.shape != gather.shape[::-1] or spread.ndim != 2:
            raise ValueError(f"the shapes {spread.shape} and {gather.shape} make no formula")
        self.one = modulus.base.new_zeros(1)
        self.one.data[0] = 1

    cdef void combine(self, char *out, const char *weights, const char *rows, size_t count) noexcept nogil:
        cdef const ff_ring *ring = self.modulus.c.ring
        cdef size_t i, n = self.modulus.c.degree, width = ring.width
        memset(out, 0, n * width)
        for i in range(count):
            if not memcmp(weights + i * width, self.one.data, width):
                ff_add(ring, out, out, rows + i * n * width, n)
            elif ff_trimmed(ring, weights + i * width, 1):
                ff_axpy(ring, out, weights + i * width, rows + i * n * width, n)

    def __call__(self, a, b):
        cdef Modulus m = self.modulus
        cdef Rows x = m.base.read(a), y = m.base.read_vector(b)
        cdef size_t i, t, count = self.spread.length, terms = self.spread.count
        cdef size_t size = m.c.degree * m.base.c.width
        if not x.length == y.length == count * m.c.degree:
            raise ValueError(f"expected lists of {count} elements")
        cdef Rows out = m.base.new(x.shape(x.length))
        cdef Memory scratch = m.scratch(), memory = allocate((terms + 1) * size)
        cdef char *other = memory.data + terms * size
        cdef char *product
        cdef bint square = a is b
        cdef Pace pace = Pace(0)
        with nogil:
            for i in range(x.count):
                for t in range(terms):
                    product = memory.data + t * size
                    self.combine(product, self.spread.row(t), x.row(i), count)
                    if not square:
                        self.combine(other, self.spread.row(t), y.data, count)
                    m.methods.multiply(&m.c, product, product, product if square else other, scratch.data)
                    spend(&pace, m.work)
                for t in range(count):
                    self.combine(out.row(i) + t * size, self.gather.row(t), memory.data, terms)
                    spend(&pace, terms * m.c.degree * m.base.weight)
        return out.array
