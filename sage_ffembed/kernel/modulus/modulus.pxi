#: For primes of up to so many bits, the degree where transforms overtake dot products, on a Xeon.
cdef dict CROSSOVERS = {
    "avx512": [(23, 16), (48, 36), (160, 48), (512, 56), (1536, 28), (2560, 24), (None, 20)],
    "avx2": [(23, 8), (48, 16), (160, 28), (320, 24), (768, 18), (1536, 14), (None, 12)],
}


def schoolbook_degree(p, instructions=None):
    """Return the degree up to which dot products beat transforms modulo large primes."""
    if p == 2:
        return 0
    for bits, degree in CROSSOVERS.get(instructions or INSTRUCTION_SETS[-1], [(50, 3), (None, 12)]):
        if bits is None or p.bit_length() <= bits:
            return degree


cdef class Modulus:
    """Products modulo a monic f. The contracts are those of `Quotient` in
    arithmetic/rings/interface.py.

    A run of products works on an inner form of the elements: in a residue number system if the
    modulus has one, and otherwise on the residues themselves.
    """

    cdef ff_modulus c
    cdef const ff_modulus_methods *methods
    cdef const ff_modulus_methods *inner
    cdef size_t inner_bytes  # of an element
    cdef Rns rns
    cdef PrimeRing base
    cdef Ntt ntt
    cdef Memory tables
    cdef Rows negated
    cdef size_t work  # nanoseconds for a product, roughly
    cdef readonly object reciprocal

    def __cinit__(self, PrimeRing ring not None, f, *_):
        cdef Rows coefficients = ring.read_vector(f)
        if coefficients.length < 2:
            raise ValueError("the modulus must have positive degree")
        cdef size_t n = coefficients.length - 1
        self.negated = ring.new_zeros(n)
        ff_sub(&ring.c, self.negated.data, self.negated.data, coefficients.data, n)
        self.base, self.c.ring, self.c.degree = ring, &ring.c, n
        self.inner_bytes = n * ring.c.width
        if not isinstance(self, (FftModulus, RnsModulus)):  # which have methods of their own
            self.prepare(coefficients, self.keep_reciprocal(ring.reciprocal(f, n + 1), n + 1))

    cdef Rows keep_reciprocal(self, reciprocal, size_t count):
        """Check that the reciprocal has `count` coefficients, and keep its leading n + 1."""
        cdef Rows found = self.base.read_vector(reciprocal)
        if found.length != count:
            raise ValueError("the reciprocal does not fit the modulus")
        self.reciprocal = found.array[count - self.c.degree - 1:]
        return found

    cdef prepare(self, Rows coefficients, Rows reciprocal):
        cdef PrimeRing ring = self.base
        cdef size_t n = self.c.degree
        if n <= ring.schoolbook_degree and ring.c.limbs:
            self.methods, self.work = &ff_schoolbook_methods, (n + 4) ** 2 * ring.weight
            if ring.c.digits.loops and n > 1:
                self.methods = &ring.c.digits.loops.methods
        elif ring.c.limbs:
            self.ntt = ring.checked_ntt(2 * n, n)
            self.methods, self.c.ntt = &ff_ntt_methods, &self.ntt.c
            self.c.fused = self.ntt.terms >= 2 * n
            self.work = (10 + ring.c.limbs) * ff_transform_size(self.c.ntt)
        else:
            self.methods, self.work = &ff_binary_methods, 100 + n + ff_words(n) ** 2
        self.inner, self.tables = self.methods, allocate(self.methods.table_bytes(&self.c))
        self.c.tables = self.tables.data
        cdef Memory scratch = self.scratch()
        self.methods.prepare(&self.c, coefficients.data, reciprocal.data, scratch.data)

    cdef Memory scratch(self):
        return allocate(self.methods.scratch_bytes(&self.c))

    cdef Rows read(self, array):
        cdef Rows rows = self.base.read(array)
        if rows.length != self.c.degree:
            raise ValueError(f"expected {self.c.degree} coefficients, not {rows.length}")
        return rows

    cdef Rows read_one(self, array):
        cdef Rows rows = self.read(array)
        if rows.buffer.ndim != 1:
            raise ValueError(f"expected one element, not an array of shape {array.shape}")
        return rows

    cdef Memory fix(self, b, Memory scratch):
        cdef Rows y = self.read_one(b)
        cdef Memory fixed = allocate(self.methods.table_bytes(&self.c))
        with nogil:
            self.methods.fix(&self.c, fixed.data, y.data, scratch.data)
        return fixed

    cdef void enter_residues(self, char *out, const char *a, size_t count) noexcept nogil:
        if self.rns is None:
            memcpy(out, a, count * self.c.ring.width)
        else:
            self.rns.c.loops.enter(&self.rns.c, <double *>out, <u64 *>a, count)

    cdef void enter(self, char *out, const char *a) noexcept nogil:
        self.enter_residues(out, a, self.c.degree)

    cdef void leave(self, char *out, const char *a) noexcept nogil:
        if self.rns is None:
            memcpy(out, a, self.inner_bytes)
        else:
            self.rns.c.loops.leave(&self.rns.c, <u64 *>out, <double *>a, self.c.degree)

    cdef void add_inner(self, char *total, const char *a) noexcept nogil:
        if self.rns is None:
            ff_add(self.c.ring, total, total, a, self.c.degree)
        else:
            self.rns.c.loops.add(&self.rns.c, <double *>total, <double *>total, 1, <double *>a, self.c.degree)

    cdef inline void change_form(self, char *a, bint entering, char *scratch) noexcept nogil:
        """From the inner form into that in which `step` multiplies, or back."""
        if self.inner.change_form:
            self.inner.change_form(&self.c, a, entering, scratch)

    cdef inline void step(self, char *out, const char *a, const char *b, char *scratch) noexcept nogil:
        if self.inner.multiply_in_form:
            self.inner.multiply_in_form(&self.c, out, a, b, 0, scratch)
        else:
            self.inner.multiply(&self.c, out, a, b, scratch)

    cdef series(self, a):
        cdef Rows x = self.read(a), out = self.base.new(x.shape(x.length))
        cdef Memory scratch = self.scratch()
        cdef size_t i
        cdef Pace pace = Pace(0)
        with nogil:
            for i in range(x.count):
                self.methods.series(&self.c, out.row(i), x.row(i), scratch.data)
                spend(&pace, self.work)
        return out.array

    def reduce(self, a):
        cdef Rows x = self.base.read(a), out = self.base.new(x.shape(self.c.degree))
        cdef size_t i
        cdef Memory scratch = self.scratch(), window = allocate(2 * out.stride)
        cdef Pace pace = Pace(0)
        with nogil:
            for i in range(x.count):
                self.remainder(out.row(i), x.row(i), x.stride, window.data, scratch.data, &pace)
        return out.array

    cdef int remainder(self, char *out, const char *a, size_t a_bytes, char *window, char *scratch,
                       Pace *pace) except -1 nogil:
        """Reduce a polynomial of any length, n coefficients at a time from the top."""
        cdef size_t size = self.c.degree * self.base.c.width
        cdef size_t taken = (a_bytes - 1) % size + 1 if a_bytes else 0, rest = a_bytes - taken
        memset(out, 0, size)
        memcpy(out, a + rest, taken)
        while rest:
            rest -= size
            memcpy(window, a + rest, size)
            memcpy(window + size, out, size)
            self.methods.reduce(&self.c, out, window, scratch)
            spend(pace, self.work)
        return 0

    def mul(self, a, b):
        cdef Rows x = self.read(a), y = x if a is b and x.buffer.ndim == 1 else self.read_one(b)
        cdef Rows out = self.base.new(x.shape(x.length))
        cdef Memory scratch = self.scratch(), fixed
        cdef size_t i
        cdef Pace pace = Pace(0)
        if x.count == 1:
            with nogil:
                self.methods.multiply(&self.c, out.data, x.data, y.data, scratch.data)
            return out.array
        fixed = self.fix(b, scratch)
        with nogil:
            for i in range(x.count):
                self.methods.multiply_fixed(&self.c, out.row(i), x.row(i), fixed.data, scratch.data)
                spend(&pace, self.work)
        return out.array

    def power(self, a, exponent):
        return Power(self, exponent)(a)

    def powering(self, exponent):
        return Power(self, exponent)

    def power_of_x(self, exponent, start=None, size_t remaining=0):
        """`start` may give the power for the exponent without its lowest `remaining` bits."""
        if exponent < 0:
            raise ValueError("the exponent must not be negative")
        cdef size_t i, n = self.c.degree, width = self.base.c.width
        cdef bytes digits = format(exponent, "b").encode()
        cdef const char *bits = digits
        cdef size_t length = len(digits), first = 0, degree = 0
        if start is not None:
            first = length - min(remaining, length)
        else:
            while first < length and 2 * degree + (bits[first] == c"1") < n:  # a monomial so far
                first, degree = first + 1, 2 * degree + (bits[first] == c"1")
            start = self.base.monomial(degree, n)
        cdef Rows out = self.read_one(start)
        cdef Memory scratch = self.scratch(), memory = allocate(self.inner_bytes + width)
        cdef char *power = memory.data
        cdef Pace pace = Pace(0)
        with nogil:
            self.enter(power, out.data)
            self.change_form(power, True, scratch.data)
            for i in range(first, length):
                if self.inner.multiply_in_form:
                    self.inner.multiply_in_form(&self.c, power, power, power, bits[i] == c"1", scratch.data)
                else:
                    self.inner.multiply(&self.c, power, power, power, scratch.data)
                    if bits[i] == c"1":  # a product by X is a shift
                        memmove(power + width, power, n * width)
                        memset(power, 0, width)
                        ff_axpy(self.c.ring, power, power + n * width, self.negated.data, n)
                spend(&pace, self.work)
            self.change_form(power, False, scratch.data)
            self.leave(out.data, power)
        return out.array

    def powers(self, start, ratio, size_t count):
        cdef Rows x = self.read_one(start), out = self.base.new((count, x.length))
        cdef Memory scratch = self.scratch(), power = allocate(self.inner_bytes), fixed
        cdef size_t i
        cdef Pace pace = Pace(0)
        if count:
            memcpy(out.data, x.data, x.stride)
        if count > 1:
            fixed = self.fix(ratio, scratch)
            with nogil:
                self.enter(power.data, x.data)
                for i in range(1, count):
                    self.inner.multiply_fixed(&self.c, power.data, power.data, fixed.data, scratch.data)
                    self.leave(out.row(i), power.data)
                    spend(&pace, self.work)
        return out.array

    def horner(self, coefficients, point):
        cdef Rows x = self.read(coefficients)
        shape = coefficients.shape
        if len(shape) < 2 or not shape[-2]:
            raise ValueError(f"expected polynomials with at least one coefficient, not the shape {shape}")
        cdef Rows out = self.base.new(shape[:-2] + shape[-1:])
        cdef size_t i, j, terms = shape[-2]
        cdef Memory scratch = self.scratch(), fixed = self.fix(point, scratch)
        cdef Pace pace = Pace(0)
        with nogil:
            for i in range(out.count):
                memcpy(out.row(i), x.row((i + 1) * terms - 1), x.stride)
                for j in range(terms - 1, 0, -1):
                    self.methods.multiply_fixed(&self.c, out.row(i), out.row(i), fixed.data, scratch.data)
                    ff_add(self.c.ring, out.row(i), out.row(i), x.row(i * terms + j - 1), x.length)
                    spend(&pace, self.work)
        return out.array
