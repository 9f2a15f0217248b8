@cython.final
cdef class IntegerMatrix:
    """The map rows -> rows * matrix, for the p that BLAS does not serve."""

    cdef Ring ring
    cdef Rows entries  # packed rows for p = 2, else the transpose
    cdef size_t height, width

    def __cinit__(self, Ring ring not None, matrix):
        self.ring = ring
        self.height, self.width = matrix.shape
        if ring.c.limbs:
            self.entries = ring.read(matrix.T)
            return
        cdef Rows rows = ring.read(matrix)
        cdef size_t i, words = ff_words(self.width)
        self.entries = view(empty((self.height, words), WORD), WORD)
        with nogil:
            for i in range(self.height):
                ff_pack(<u64 *>self.entries.row(i), words, <unsigned char *>rows.row(i), self.width)

    def __call__(self, a):
        cdef Rows x = self.ring.read(a)
        if x.length != self.height:
            raise ValueError(f"expected rows of length {self.height}, not {x.length}")
        cdef Rows out = self.ring.new(x.shape(self.width))
        if self.ring.c.limbs:
            self.apply_odd(out, x)
        else:
            self.apply_binary(out, x)
        return out.array

    cdef apply_odd(self, Rows out, Rows x):
        # A band of columns small enough to stay in cache meets every row in turn.
        cdef size_t i, first = 0, count, band = 1 + 131072 // (x.stride + 1)
        cdef u64 *part
        cdef Pace pace = Pace(0)
        with nogil:
            while first < self.width:
                count = min(band, self.width - first)
                for i in range(x.count):
                    part = <u64 *>(out.row(i) + first * self.ring.c.width)
                    ff_dots(&self.ring.c, part, <u64 *>x.row(i), <u64 *>self.entries.row(first), count, x.length)
                    ff_prescale(&self.ring.c, part, part, count)
                    spend(&pace, count * (x.length + 8) * self.ring.weight // 2)
                first += count

    cdef apply_binary(self, Rows out, Rows x):
        cdef size_t i, x_words = ff_words(x.length), words = self.entries.length
        cdef Memory memory = allocate((x_words + words) * sizeof(u64))
        cdef u64 *packed = <u64 *>memory.data
        cdef Pace pace = Pace(0)
        with nogil:
            for i in range(x.count):
                ff_pack(packed, x_words, <unsigned char *>x.row(i), x.length)
                ff_binary_combine(packed + x_words, packed, x_words, <u64 *>self.entries.data, words)
                ff_unpack(<unsigned char *>out.row(i), packed + x_words, self.width)
                spend(&pace, x.length * (words + 4) // 4)
