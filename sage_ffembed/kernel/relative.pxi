# Polynomials over k = F_p[X]/f of degree m, with one coefficient per row.
# A "wide" polynomial has rows of 2m - 1 residues, so that its products are products over F_p.

cdef extern from "binary.h" nogil:
    void ff_binary_square(u64 *, const u64 *, size_t)

cdef extern from "short_dots.h" nogil:
    enum: FF_SHORT_PRIME, FF_SHORT_LENGTH
    size_t ff_short_length(size_t)
    size_t ff_short_bytes(size_t, size_t)
    void ff_shorten(short *, size_t, const u64 *, size_t)
    void ff_short_dots(u64 *, const short *, const short *, size_t, size_t, const u64 *, u64, u64)

cdef enum:
    PLANE_ROWS = 128  # rows that are transposed at a time
    PLANE_DEGREE = 24  # for p < 2^50, rows are reduced in planes up to this m
    SHORT_PLANE_DEGREE = 8  # or up to this one, if residues fit the short dot products
    PACKED_DEGREE = 127  # for p = 2, all rows are reduced at once up to this m


@cython.final
cdef class Kronecker:
    """The passage between rows and wide rows, and the reduction of wide rows modulo f."""

    cdef Modulus k
    cdef Ring ring
    cdef size_t m, w, row, wide_row  # residues, then bytes, in a row and in a wide row
    cdef bint packed, planes, short_residues
    cdef u64 reciprocal  # of p, for short residues
    cdef Memory short_table  # the transpose of that of the planes
    cdef Rows table  # in planes: X^(m + j) mod f; packed: a mask, f and its reciprocal

    def __cinit__(self, Modulus k not None):
        self.k, self.ring, self.m, self.w = k, k.base, k.c.degree, 2 * k.c.degree - 1
        self.row, self.wide_row = self.m * self.ring.c.width, self.w * self.ring.c.width
        self.packed = not self.ring.c.limbs and 1 < self.m <= PACKED_DEGREE
        self.planes = self.ring.c.small and 1 < self.m <= PLANE_DEGREE
        self.short_residues = 2 < self.ring.p < FF_SHORT_PRIME and 3 < 3 * self.m <= FF_SHORT_LENGTH
        if self.short_residues:
            self.reciprocal, self.planes = (1 << 64) // self.ring.p + 1, self.m <= SHORT_PLANE_DEGREE
        if self.short_residues and not self.planes:
            self.short_table = allocate(ff_short_bytes(self.m, self.m - 1))
            memset(self.short_table.data, 0, ff_short_bytes(self.m, self.m - 1))
            self.fill_columns(<short *>self.short_table.data, ff_short_length(self.m - 1),
                              k.negated.data, self.m - 1)
        elif self.planes:
            self.table = self.ring.read(k.reduce(numpy.eye(self.m - 1, self.w, self.m, WORD)))
        elif self.packed:
            bits = zeros((3, 64, self.w), self.ring.dtype)
            bits[0, :, :self.m - 1] = 1
            bits[1, 0, :self.m], bits[1, 0, self.m] = k.negated.array, 1
            bits[2, 0, :self.m + 1] = k.reciprocal
            self.table = view(numpy.packbits(bits.reshape(3, -1), 1, "little").view(WORD), WORD)

    cdef void times_x(self, char *a) noexcept nogil:
        """In place, with room for one more residue."""
        memmove(a + self.ring.c.width, a, self.row)
        memset(a, 0, self.ring.c.width)
        ff_axpy(&self.ring.c, a, a + self.row, self.k.negated.data, self.m)

    cdef void fill_columns(self, short *out, size_t stride, const char *a, size_t count) noexcept nogil:
        """Column j becomes a X^j."""
        cdef u64 column[FF_SHORT_LENGTH]
        cdef size_t j
        memcpy(column, a, self.row)
        for j in range(count):
            ff_shorten(out + j, stride, column, self.m)
            self.times_x(<char *>column)

    cdef Rows read(self, array):
        cdef Rows rows = self.k.read(array)
        if rows.buffer.ndim != 2:
            raise ValueError(f"expected one coefficient per row, not the shape {array.shape}")
        return rows

    cdef Memory scratch(self, size_t count):
        """Enough to reduce this many rows."""
        if self.packed:
            return allocate(3 * (ff_words(count * self.w) + 4) * sizeof(u64) + count * self.w)
        if self.planes:
            return allocate(PLANE_ROWS * self.wide_row)
        return allocate(self.k.methods.scratch_bytes(&self.k.c) + 2 * self.row + 64)

    cdef void spread(self, char *out, const char *rows, size_t count) noexcept nogil:
        cdef size_t i
        if self.m == 1:
            memcpy(out, rows, count * self.row)
            return
        memset(out, 0, count * self.wide_row)
        for i in range(count):
            memcpy(out + i * self.wide_row, rows + i * self.row, self.row)

    cdef int gather(self, char *out, const char *wide, size_t count, char *scratch,
                    Pace *pace) except -1 nogil:
        cdef size_t i, offset = (2 * self.row + 63) // 64 * 64
        if self.m == 1:
            memcpy(out, wide, count * self.row)
        elif self.packed:
            ff_pack(<u64 *>scratch, ff_words(count * self.w), <unsigned char *>wide, count * self.w)
            self.gather_packed(out, <u64 *>scratch, count)
            spend(pace, count * self.w)
        elif self.planes:
            i = 0
            while i < count:
                self.gather_planes(<u64 *>(out + i * self.row), <u64 *>(wide + i * self.wide_row),
                                   min(<size_t>PLANE_ROWS, count - i), <u64 *>scratch)
                spend(pace, PLANE_ROWS * self.m * self.m)
                i += PLANE_ROWS
        elif self.short_residues:
            memset(scratch, 0, 2 * self.row)
            for i in range(count):
                ff_shorten(<short *>scratch, 1, <u64 *>(wide + i * self.wide_row + self.row), self.m - 1)
                ff_short_dots(<u64 *>(out + i * self.row), <short *>scratch, <short *>self.short_table.data,
                              self.m, self.m - 1, <u64 *>(wide + i * self.wide_row), self.ring.c.p[0],
                              self.reciprocal)
            spend(pace, count * self.m * self.m // 8)
        else:
            memset(scratch, 0, 2 * self.row)
            for i in range(count):
                memcpy(scratch, wide + i * self.wide_row, self.wide_row)
                self.k.methods.reduce(&self.k.c, out + i * self.row, scratch, scratch + offset)
                spend(pace, self.k.work)
        return 0

    cdef void gather_planes(self, u64 *out, const u64 *wide, size_t count, u64 *planes) noexcept nogil:
        """Transposed, so that the vector instructions run along the rows."""
        cdef size_t i, j, m = self.m, w = self.w
        cdef u64 *table = <u64 *>self.table.data
        for j in range(w):
            for i in range(count):
                planes[j * count + i] = wide[i * w + j]
        for j in range(m):
            for i in range(m - 1):
                if table[i * m + j]:
                    ff_axpy(&self.ring.c, planes + j * count, table + i * m + j,
                            planes + (m + i) * count, count)
            for i in range(count):
                out[i * m + j] = planes[j * count + i]

    cdef void gather_packed(self, char *out, u64 *bits, size_t count) noexcept nogil:
        """Barrett's reduction of every row at once. `bits` is the start of a scratch space."""
        cdef size_t i, at, factor, words = ff_words(count * self.w)
        cdef u64 *high = bits + words + 4
        cdef u64 *product = high + words + 4
        cdef unsigned char *unpacked = <unsigned char *>(product + words + 4)
        cdef u64 *mask = <u64 *>self.table.data
        for factor in range(2, 0, -1):
            ff_shift_right(high, words, bits if factor == 2 else product, words, self.m)
            at = 0
            for i in range(words):
                high[i] &= mask[at]
                at = at + 1 if at + 1 < self.w else 0
            ff_binary_product(self.ring.c.lanes, product, high, words, <u64 *>self.table.row(factor),
                              ff_words(self.m + 1), NULL)  # so short a factor needs no scratch
        for i in range(words):
            product[i] ^= bits[i]
        ff_unpack(unpacked, product, count * self.w)
        for i in range(count):
            memcpy(out + i * self.m, unpacked + i * self.w, self.m)

    def widen(self, a):
        """The polynomial over F_p, without its last m - 1 zeros."""
        cdef Rows x = self.read(a), out = self.ring.new(x.count * self.w)
        self.spread(out.data, x.data, x.count)
        return out.array[:out.length - self.m + 1] if x.count else out.array

    def narrow(self, wide):
        """The polynomial over k."""
        cdef Rows x = self.ring.read_vector(wide)
        if x.length % self.w:
            raise ValueError(f"expected whole rows of {self.w} residues")
        cdef size_t count = x.length // self.w
        cdef Rows out = self.ring.new((count, self.m))
        cdef Memory scratch = self.scratch(count)
        cdef Pace pace = Pace(0)
        with nogil:
            self.gather(out.data, x.data, count, scratch.data, &pace)
        return out.array

    def divide(self, a, b):
        """Quotient and remainder by a monic b, by long division."""
        return long_division(self, self.read(a), self.read(b))

    def euclid(self, a, b, size_t stop, bint cofactors):
        """Euclid's algorithm up to constant factors, until a remainder has degree below `stop`.

        Returns the last two remainders, and on request their cofactors of a, then of b.
        """
        return euclid_over(self, self.read(a), self.read(b), stop, cofactors)


@cython.final
cdef class RelativeModulus:
    """Products modulo a monic h of degree d >= 2 over k, by Barrett's method on wide rows."""

    cdef Kronecker over
    cdef Ring ring
    cdef Transform transform  # None for p = 2, and where dot products are faster
    cdef size_t d, factor_bytes, work
    cdef Memory factors  # h without its leading term, and its reciprocal

    def __cinit__(self, Kronecker over not None, h, reciprocal):
        cdef Rows x = over.read(h), y = over.read(reciprocal)
        if x.count < 3 or y.count != x.count:
            raise ValueError("expected a modulus of degree at least 2, and its reciprocal")
        self.over, self.ring, self.d = over, over.ring, x.count - 1
        cdef size_t length = x.count * over.w
        if not self.ring.c.limbs:
            self.factor_bytes, self.work = ff_words(length) * sizeof(u64), length + ff_words(length) ** 2
        elif self.ring.c.small or self.d * over.w > 16:
            self.transform = self.ring.checked_transform((2 * self.d - 1) * over.w, x.count * over.m)
            self.factor_bytes = ff_spectrum_size(&self.transform.c) * sizeof(double)
            self.work = self.factor_bytes // 2
        else:
            self.factor_bytes, self.work = length * self.ring.c.width, length * length * self.ring.weight
        self.factor_bytes = (self.factor_bytes + 63) // 64 * 64
        self.factors = allocate(2 * self.factor_bytes)
        cdef Memory wide = allocate(x.count * over.wide_row)
        self.prepare(self.factors.data, x.data, self.d, wide.data)
        self.prepare(self.factors.data + self.factor_bytes, y.data, y.count, wide.data)

    cdef void prepare(self, char *factor, const char *rows, size_t count, char *wide) noexcept nogil:
        """A polynomial as a factor of `convolve`: packed, transformed, or reversed."""
        cdef size_t i, length = count * self.over.w - self.over.m + 1, width = self.ring.c.width
        self.over.spread(wide, rows, count)
        if not self.ring.c.limbs:
            ff_pack(<u64 *>factor, ff_words(length), <unsigned char *>wide, length)
        elif self.transform is not None:
            ff_forward(&self.transform.c, 0, <double *>factor, <u64 *>wide, length)
        else:
            for i in range(length):
                memcpy(factor + i * width, wide + (length - 1 - i) * width, width)
            ff_prescale(&self.ring.c, <u64 *>factor, <u64 *>factor, length)

    cdef void convolve(self, char *out, const char *rows, size_t count, const char *factor,
                       size_t factor_rows, size_t first, size_t wanted, char *wide,
                       char *scratch) noexcept nogil:
        """`wanted` wide rows of a product, from row `first`. NULL for `rows` squares the factor."""
        cdef size_t i, low, high, w = self.over.w, limbs = self.ring.c.limbs
        cdef size_t a = count * w - self.over.m + 1, b = factor_rows * w - self.over.m + 1
        cdef size_t words = ff_words(a) + ff_words(b)
        cdef u64 *product = <u64 *>(scratch + self.factor_bytes)
        if not limbs:
            if rows == NULL:
                ff_binary_square(product, <u64 *>factor, ff_words(b))
            else:
                self.prepare(scratch, rows, count, wide)
                ff_binary_product(self.ring.c.lanes, product, <u64 *>scratch, ff_words(a),
                                  <u64 *>factor, ff_words(b), product + words)
            ff_shift_right(product, ff_words(wanted * w), product, words, first * w)
            ff_unpack(<unsigned char *>out, product, wanted * w)
        elif self.transform is not None:
            if rows != NULL:
                self.prepare(scratch, rows, count, wide)
            ff_pointwise(&self.transform.c, 0, <double *>scratch,
                         <double *>(factor if rows == NULL else scratch), 0, <double *>factor, 0)
            ff_backward(&self.transform.c, 0, <u64 *>out, <double *>scratch, first * w, wanted * w)
        else:
            if rows != NULL:  # else `prepare` has just left them there
                self.over.spread(wide, rows, count)
            for i in range(first * w, (first + wanted) * w):
                low, high = i + 1 - min(i + 1, b), min(i + 1, a)
                ff_dots(&self.ring.c, <u64 *>out + (i - first * w) * limbs, <u64 *>wide + low * limbs,
                        <u64 *>factor + (b - 1 + low - i) * limbs, 1, high - low)

    def mul(self, a, b):
        """The products of flattened elements: one or a stack, by one."""
        cdef Rows x = self.ring.read(a), y = x if a is b else self.ring.read(b)
        cdef Kronecker over = self.over
        cdef size_t i, d = self.d, size = (d * over.wide_row + 63) // 64 * 64
        if x.length != d * over.m or y.length != x.length or y.count != 1:
            raise ValueError(f"expected elements of {d * over.m} residues, the second one alone")
        cdef Rows out = self.ring.new(x.shape(x.length))
        cdef size_t room = 0 if self.ring.c.limbs else (
            2 * self.factor_bytes + ff_binary_scratch(self.factor_bytes // 8) * sizeof(u64))
        cdef Memory memory = allocate(4 * size + 2 * self.factor_bytes + room), rows = over.scratch(d)
        cdef char *product = memory.data
        cdef char *part = product + 2 * size
        cdef char *wide = part + size
        cdef char *factor = wide + size
        cdef char *scratch = factor + self.factor_bytes
        cdef char *quotient
        cdef Pace pace = Pace(0)
        with nogil:
            self.prepare(factor, y.data, d, wide)
            for i in range(x.count):
                quotient = out.row(i)
                self.convolve(product, NULL if x is y else x.row(i), d, factor, d, 0, 2 * d - 1, wide, scratch)
                spend(&pace, self.work)
                over.gather(quotient, product + d * over.wide_row, d - 1, rows.data, &pace)
                self.convolve(part, quotient, d - 1, self.factors.data + self.factor_bytes, d + 1,
                              d, d - 1, wide, scratch)
                spend(&pace, self.work)
                over.gather(quotient, part, d - 1, rows.data, &pace)
                self.convolve(part, quotient, d - 1, self.factors.data, d, 0, d, wide, scratch)
                spend(&pace, self.work)
                ff_sub(&self.ring.c, product, product, part, d * over.w)
                over.gather(out.row(i), product, d, rows.data, &pace)
        return out.array
