@cython.final
cdef class IntegerMatrix:
    """The map rows -> rows * matrix, for the odd p that BLAS does not serve."""

    cdef Ring ring
    cdef Rows entries  # the transpose
    cdef size_t height, width

    def __cinit__(self, Ring ring not None, matrix):
        if not ring.c.limbs:
            raise ValueError("expected an odd p")
        self.ring, self.entries = ring, ring.read(matrix.T)
        self.height, self.width = matrix.shape

    def __call__(self, a):
        cdef Rows x = self.ring.read(a)
        if x.length != self.height:
            raise ValueError(f"expected rows of length {self.height}, not {x.length}")
        cdef Rows out = self.ring.new(x.shape(self.width))
        if self.suits_digits(x.count):  # 1.7x on 40 by 40 at 255 bits
            self.apply_in_digits(out, x)
        else:
            self.apply_in_limbs(out, x)
        return out.array

    cdef bint suits_digits(self, size_t rows):
        """Whether there is enough work to fill the lanes, and to repay cutting the matrix into digits."""
        return (self.ring.c.digits.loops != NULL and self.width > 2 and self.height <= FF_MOST_DIGIT_TERMS
                and rows * self.ring.c.limbs > 2)

    cdef apply_in_digits(self, Rows out, Rows x):
        # Each band of columns is cut into digits once for a batch of rows.
        cdef const ff_ring *ring = &self.ring.c
        cdef const ff_digit_loops *loops = ring.digits.loops
        cdef size_t i, done = 0, first, some, width, words = ff_row_words(ring, x.length)
        cdef size_t batch = min(x.count, max(<size_t>8, 65536 // words))
        cdef Memory memory = allocate((batch * words + x.length * ring.digits.count * loops.lanes) * sizeof(u64))
        cdef u64 *rows = <u64 *>memory.data
        cdef u64 *band = rows + batch * words
        cdef Pace pace = Pace(0)
        with nogil:
            while done < x.count:
                first, some = 0, min(batch, x.count - done)
                for i in range(some):
                    loops.scaled_row(ring, rows + i * words, <u64 *>x.row(done + i), x.length)
                while first < self.width:
                    width = min(loops.lanes, self.width - first)
                    loops.band(ring, band, <u64 *>self.entries.row(first), x.length, width)
                    for i in range(some):
                        loops.row_times_band(ring, <u64 *>out.row(done + i) + first * ring.limbs,
                                             rows + i * words, band, x.length, width)
                        spend(&pace, (x.length + 8) * self.ring.weight)
                    first += width
                done += some

    cdef apply_in_limbs(self, Rows out, Rows x):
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
