@cython.final
cdef class IntegerMatrix:
    """The map rows -> rows * matrix, for the p that BLAS does not serve."""

    cdef Ring ring
    cdef Rows entries  # the transpose; for p = 2 packed, and transposed only if it came so
    cdef bint by_columns
    cdef size_t height, width

    def __cinit__(self, Ring ring not None, matrix):
        """For p = 2, a shape stands for zeros, which `write` then replaces."""
        self.ring = ring
        if type(matrix) is tuple and not ring.c.limbs:
            self.height, self.width = matrix
            self.entries = view(zeros((self.height, ff_words(self.width)), WORD), WORD)
            return
        self.height, self.width = matrix.shape
        if ring.c.limbs:
            self.entries = ring.read(matrix.T)
            return
        self.by_columns = matrix.strides[0] == 1 and self.height > 1
        cdef Rows rows = ring.read(matrix.T if self.by_columns else matrix)
        cdef size_t i, words = ff_words(rows.length)
        self.entries = view(empty((rows.count, words), WORD), WORD)
        with nogil:
            for i in range(rows.count):
                ff_pack(<u64 *>self.entries.row(i), words, <unsigned char *>rows.row(i), rows.length)

    cdef int check_rows(self, size_t first, size_t count) except -1:
        if self.ring.c.limbs or self.by_columns or first > self.height or count > self.height - first:
            raise ValueError("the matrix has no such packed rows")
        return 0

    def write(self, size_t first, rows):
        cdef Rows x = self.ring.read(rows)
        cdef size_t i
        self.check_rows(first, x.count)
        if x.length != self.width:
            raise ValueError("the rows do not fit the matrix")
        with nogil:
            for i in range(x.count):
                ff_pack(<u64 *>self.entries.row(first + i), self.entries.length, <unsigned char *>x.row(i), x.length)

    def read(self, size_t first, size_t count):
        self.check_rows(first, count)
        cdef Rows out = self.ring.new((count, self.width))
        cdef size_t i
        with nogil:
            for i in range(count):
                ff_unpack(<unsigned char *>out.row(i), <u64 *>self.entries.row(first + i), self.width)
        return out.array

    def __call__(self, a):
        cdef Rows x = self.ring.read(a)
        if x.length != self.height:
            raise ValueError(f"expected rows of length {self.height}, not {x.length}")
        cdef Rows out = self.ring.new(x.shape(self.width))
        if self.suits_digits(x.count):
            self.apply_in_digits(out, x)
        elif self.ring.c.limbs:
            self.apply_odd(out, x)
        elif not self.by_columns and x.count >= 16 and self.entries.length >= 2 * FF_BAND:
            self.apply_in_bands(out, x)
        else:
            self.apply_binary(out, x)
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
                if self.by_columns:
                    ff_binary_dots(<unsigned char *>out.row(i), packed, <u64 *>self.entries.data, self.width, words)
                else:
                    ff_binary_combine(packed + x_words, packed, x_words, <u64 *>self.entries.data, words)
                    ff_unpack(<unsigned char *>out.row(i), packed + x_words, self.width)
                spend(&pace, self.entries.count * (words + 4) // 4)

    cdef apply_in_bands(self, Rows out, Rows x):
        # For p = 2: a band of columns meets a batch of rows while both stay in cache.
        cdef size_t i, some, first, width, done = 0, batch = 96, x_words = ff_words(x.length), words = self.entries.length
        cdef Memory memory = allocate(batch * (FF_BAND + x_words) * sizeof(u64))
        cdef u64 *sums = <u64 *>memory.data
        cdef u64 *packed = sums + batch * FF_BAND
        cdef Pace pace = Pace(0)
        with nogil:
            while done < x.count:
                first, some = 0, min(batch, x.count - done)
                for i in range(some):
                    ff_pack(packed + i * x_words, x_words, <unsigned char *>x.row(done + i), x.length)
                while first < words:
                    width = min(<size_t>FF_BAND, words - first)
                    ff_binary_band(sums, packed, some, <u64 *>self.entries.data + first, self.height, words, width)
                    for i in range(some):
                        ff_unpack(<unsigned char *>out.row(done + i) + 64 * first, sums + i * FF_BAND,
                                  min(64 * width, self.width - 64 * first))
                    spend(&pace, 2 * (some + 32) * (self.height + 64))
                    first += width
                done += some
