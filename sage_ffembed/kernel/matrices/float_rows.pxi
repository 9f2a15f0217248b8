cdef enum:
    PANEL_BATCH = 96  # rows of digits that meet each panel while it is in cache


@cython.final
cdef class FloatRows:
    """A matrix in float32 digits, filled a few rows at a time, as the map rows -> rows * matrix.

    Its entries have `stored` digits. For each of these, a coefficient times that digit's weight
    has `given` digits. The matrix lies in panels of a few columns, in the order that they are read.
    For a small p, the sums of several rows share each double.
    """

    cdef Ring ring
    cdef const ff_fft_loops *loops
    cdef ff_cut stored, given
    cdef Rows panels
    cdef size_t packed, sum_bits
    cdef readonly size_t height, width

    def __cinit__(self, Ring ring not None, size_t height, size_t width, size_t stored, size_t given):
        self.ring, self.height, self.width, self.loops = ring, height, width, ring.c.loops.fft
        set_cut(&self.stored, ring, stored)
        set_cut(&self.given, ring, given)
        if self.stored.bits > 25:
            raise ValueError("the digits do not fit float32")
        self.sum_bits = (height * (ring.p // 2) ** 2).bit_length() + 1
        self.packed = 52 // self.sum_bits if stored == given == 1 and self.sum_bits < 52 else 1  # 1.1x at 3^2000
        panels = zeros(((width + self.loops.panel - 1) // self.loops.panel,
                        <object>height * stored * self.loops.panel), SINGLE)
        self.panels = view(panels, SINGLE)

    cdef inline float *entries(self, size_t panel, size_t digit, size_t row) noexcept nogil:
        return <float *>self.panels.row(panel) + (digit * self.height + row) * self.loops.panel

    def write(self, size_t first, rows):
        cdef Rows x = self.ring.read(rows)
        if x.length != self.width or first > self.height or x.count > self.height - first:
            raise ValueError("the rows do not fit the matrix")
        cdef size_t i, j, k, digit, panel = self.loops.panel, stride = self.panels.count * panel
        cdef Memory memory = allocate(self.stored.count * stride * sizeof(double))
        cdef double *digits = <double *>memory.data
        cdef float *target
        cdef Pace pace = Pace(0)
        with nogil:
            memset(digits, 0, self.stored.count * stride * sizeof(double))
            for i in range(x.count):
                self.loops.cut(&self.stored, digits, stride, <u64 *>x.row(i), x.length)
                for digit in range(self.stored.count):
                    for j in range(self.panels.count):
                        target = self.entries(j, digit, first + i)
                        for k in range(panel):
                            target[k] = digits[digit * stride + j * panel + k]
                spend(&pace, self.stored.count * stride)

    def read(self, size_t first, size_t count):
        if first > self.height or count > self.height - first:
            raise ValueError("the matrix has no such rows")
        cdef Rows out = self.ring.new((count, self.width))
        cdef size_t i, j, k, digit, panel = self.loops.panel, stride = self.panels.count * panel
        cdef Memory memory = allocate(self.stored.count * stride * sizeof(double))
        cdef double *digits = <double *>memory.data
        cdef float *source
        cdef Pace pace = Pace(0)
        with nogil:
            for i in range(count):
                for digit in range(self.stored.count):
                    for j in range(self.panels.count):
                        source = self.entries(j, digit, first + i)
                        for k in range(panel):
                            digits[digit * stride + j * panel + k] = source[k]
                self.loops.join(&self.stored, <u64 *>out.row(i), digits, stride, self.width)
                spend(&pace, self.stored.count * stride)
        return out.array

    def __call__(self, a):
        cdef Rows x = self.ring.read(a)
        if x.length != self.height:
            raise ValueError(f"expected rows of length {self.height}, not {x.length}")
        cdef Rows out = self.ring.new(x.shape(self.width))
        cdef size_t i, j, count, first = 0, given = self.given.count, panel = self.loops.panel
        cdef size_t terms = self.stored.count * self.height, stride = terms + self.loops.lanes
        cdef size_t batch = min(x.count, PANEL_BATCH // given)
        cdef size_t packed = self.packed if x.count > 1 else 1
        cdef Memory memory = allocate((batch * given * (stride + panel) + packed * panel + self.height) * sizeof(double))
        cdef double *apart = <double *>memory.data
        cdef double *sums = apart + packed * panel
        cdef double *digits = sums + batch * given * panel
        cdef double *row
        cdef Pace pace = Pace(0)
        with nogil:
            while first < x.count:
                count = min(batch, x.count - first)
                for i in range(count):
                    row = digits + i * given * stride
                    self.cut_row(row, stride, <u64 *>x.row(first + i), <u64 *>(digits + batch * given * stride))
                    if packed > 1 and i:
                        self.pack_row(digits + i // packed * stride, row, i % packed)
                for j in range(self.panels.count):
                    self.loops.panel_product(sums, digits, (count + packed - 1) // packed * given, stride,
                                             self.entries(j, 0, 0), terms)
                    self.join_panel(out, first, count, j * panel, sums, packed, apart)
                    spend(&pace, count * given * (terms + 16) * panel // 8)
                first += count
        return out.array

    cdef void pack_row(self, double *out, const double *row, size_t place) noexcept nogil:
        cdef double weight = <double>(<u64>1 << (place * self.sum_bits))
        cdef size_t i
        if not place:
            memcpy(out, row, self.height * sizeof(double))
            return
        for i in range(self.height):
            out[i] += weight * row[i]

    cdef void join_panel(self, Rows out, size_t first, size_t count, size_t column, double *sums,
                         size_t packed, double *apart) noexcept nogil:
        cdef size_t i, place = 0, panel = self.loops.panel
        for i in range(first, first + count):
            if packed > 1 and not place:
                self.loops.unpack(apart, sums, packed, self.sum_bits)
            self.loops.join(&self.given, <u64 *>out.row(i) + column, apart + place * panel if packed > 1 else sums,
                            panel, min(panel, self.width - column))
            place += 1
            if place == packed:
                place, sums = 0, sums + self.given.count * panel

    cdef void cut_row(self, double *out, size_t stride, const u64 *row, u64 *scaled) noexcept nogil:
        cdef size_t digit
        self.loops.cut(&self.given, out, stride, row, self.height)
        for digit in range(1, self.stored.count):
            memset(scaled, 0, self.height * sizeof(u64))
            ff_axpy(&self.ring.c, scaled, self.stored.weights + digit, row, self.height)
            self.loops.cut(&self.given, out + digit * self.height, stride, scaled, self.height)
