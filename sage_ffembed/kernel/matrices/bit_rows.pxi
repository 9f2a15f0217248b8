@cython.final
cdef class BitRows:
    """A packed matrix over F_2, filled a few rows at a time, as the map rows -> rows * matrix.

    With `by_columns` it is its transpose that is written, read and kept.
    """

    cdef Ring ring
    cdef Rows entries
    cdef bint by_columns
    cdef size_t height, width, bits

    def __cinit__(self, Ring ring not None, size_t height, size_t width, bint by_columns=False):
        if ring.c.limbs:
            raise ValueError("expected p = 2")
        self.ring, self.height, self.width, self.by_columns = ring, height, width, by_columns
        self.bits = height if by_columns else width
        self.entries = view(zeros((width if by_columns else height, ff_words(self.bits)), WORD), WORD)

    def write(self, size_t first, rows):
        cdef Rows x = self.ring.read(rows)
        cdef size_t i
        if x.length != self.bits or first > self.entries.count or x.count > self.entries.count - first:
            raise ValueError("the matrix has no such rows")
        with nogil:
            for i in range(x.count):
                ff_pack(<u64 *>self.entries.row(first + i), self.entries.length, <unsigned char *>x.row(i), x.length)

    def read(self, size_t first, size_t count):
        if first > self.entries.count or count > self.entries.count - first:
            raise ValueError("the matrix has no such rows")
        cdef Rows out = self.ring.new((count, self.bits))
        cdef size_t i
        with nogil:
            for i in range(count):
                ff_unpack(<unsigned char *>out.row(i), <u64 *>self.entries.row(first + i), self.bits)
        return out.array

    def __call__(self, a):
        cdef Rows x = self.ring.read(a)
        if x.length != self.height:
            raise ValueError(f"expected rows of length {self.height}, not {x.length}")
        cdef Rows out = self.ring.new(x.shape(self.width))
        if not self.by_columns and x.count >= 16 and self.entries.length >= 2 * FF_BAND:  # 2.2x on 300 by 8000
            self.apply_in_bands(out, x)
        else:
            self.apply_by_rows(out, x)
        return out.array

    cdef apply_by_rows(self, Rows out, Rows x):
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
        # A band of columns meets a batch of rows while both stay in cache.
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
