cdef enum:
    RNS_STRIP = 12  # Values take much memory, and so many rows already repay a pass over a table.


def lanes_of(PrimeRing ring not None):
    """Return the number of doubles in a vector of this ring's instruction set."""
    return ring.c.loops.fft.lanes


@cython.final
cdef class Rns:
    """A residue number system for a ring, with the tables of rns/rns.h.

    `base` is a `Base` of rns/__init__.py, and residues modulo p enter and leave in digits of so many bits.
    """

    cdef ff_rns c
    cdef PrimeRing ring
    cdef list kept  # the owners of what `c` points into
    cdef size_t work  # nanoseconds for converting or reducing one integer, roughly
    cdef readonly size_t size
    cdef readonly object terms  # the most products of values in a sum

    def __cinit__(self, PrimeRing ring not None, base, size_t digit_bits):
        cdef size_t lanes = ring.c.loops.fft.lanes, size = base.size, split = base.split
        if not ring.c.limbs or size % lanes or not 2 <= split < size <= 1024 or not 16 <= digit_bits <= 30:
            raise ValueError("the primes or the digits do not fit the ring")
        p = ring.p
        cdef size_t digits = (p.bit_length() + digit_bits - 1) // digit_bits
        self.ring, self.size, self.work, self.kept = ring, size, size * (size + 32) // 32, []
        self.c.ring, self.c.loops = &ring.c, ring.c.loops.fft.rns
        self.c.size, self.c.split = size, split
        self.c.digits, self.c.digit_bits, self.c.digit_stride = digits, digit_bits, (digits // lanes + 1) * lanes

        primes = primes_below(base.bound, size)
        first, second = prod(primes[:split]), prod(primes[split:])
        cofactors = [first // m for m in primes[:split]] + [second // m for m in primes[split:]]
        self.terms = (first // p) ** 2 // split if base.unproved else first // (2 * split * p)
        # A digit of weight w enters as w M modulo p, and a cofactor of M' leaves as itself over M.
        entering, inverse = [first % p], ring.residue_power(first, -1)
        while <size_t>len(entering) < digits:
            entering.append((entering[-1] << digit_bits) % p)
        self.set_residue_tables(primes, [first, second, p, *cofactors, *entering])
        self.c.entry.fractions = self.row(self.c.digit_stride, 1, [w / p for w in entering])
        self.set_exit([c * inverse % p for c in (-second, *cofactors[split:])])

    cdef double *table(self, size_t count) except NULL:
        cdef Memory memory = allocate(count * sizeof(double))
        memset(memory.data, 0, count * sizeof(double))
        self.kept.append(memory)
        return <double *>memory.data

    cdef double *row(self, size_t length, size_t first, list entries) except NULL:
        """Return a table that has these entries from place `first` on, and zeros elsewhere."""
        cdef double *out = self.table(length)
        cdef size_t i
        for i in range(<size_t>len(entries)):
            out[first + i] = entries[i]
        return out

    cdef set_residue_tables(self, list primes, list integers):
        """The integers are M, M', p, the M/m and M'/m for each prime m, and the weights that enter."""
        cdef size_t i, j, size = self.size, split = self.c.split
        cdef Integers given = Integers(integers, 32, max(integers).bit_length() // 32 + 1)
        cdef Memory memory = allocate(given.count * sizeof(u64))
        cdef u64 *residues = <u64 *>memory.data
        cdef u64 *cofactors = residues + 3
        cdef u64 m, inverse, scale
        cdef double *factors = self.table(size)
        cdef double *to_second = self.table(split * size)
        cdef double *to_first = self.table((size - split + 1) * size)
        cdef double *entry = self.table((self.c.digits + 1) * size)
        for j in range(size):
            m = primes[j]
            given.residues(residues, m)
            # This is 1/(p M/m) for a prime m of M, and 1/(M M'/m) for one of M'.
            inverse = pow(<object>(cofactors[j] * residues[2 if j < split else 0]), -1, primes[j])
            if j < split:
                scale, factors[j] = 1, centred_product(inverse, m - 1, m)
            else:
                scale, factors[j] = inverse * residues[0] % m, centred_product(inverse * cofactors[j] % m, cofactors[j], m)
                for i in range(split):
                    to_second[i * size + j] = centred_product(cofactors[i], residues[2] * inverse % m, m)
            to_first[j], entry[j] = -centred_product(residues[1], scale, m), -centred_product(residues[2], scale, m)
            for i in range(size - split):
                to_first[(i + 1) * size + j] = centred_product(cofactors[split + i], scale, m)
            for i in range(self.c.digits):
                entry[(i + 1) * size + j] = centred_product(cofactors[size + i], scale, m)
        inverses = [1 / prime for prime in primes]
        self.c.primes, self.c.inverses = self.row(size, 0, primes), self.row(size, 0, inverses)
        self.c.factors, self.c.to_second, self.c.entry.matrix = factors, to_second, entry
        self.c.to_first = ff_conversion(to_first, self.row(size, split, inverses[split:]))

    cdef set_exit(self, list leaving):
        p = self.ring.p
        cdef Integers rows = Integers([p, *leaving], self.c.digit_bits, self.c.digits)
        cdef size_t i, d, stride = self.c.digit_stride
        cdef double *matrix = self.table(rows.count * stride)
        for i in range(rows.count):
            for d in range(rows.length):
                matrix[i * stride + d] = (1.0 if i else -1.0) * rows.digits[i * rows.length + d]
        self.c.exit = ff_conversion(matrix, self.row(self.size, self.c.split - 1, [w / p for w in leaving]))


@cython.final
cdef class RnsRows(Matrix):
    """A matrix of values of a residue number system, in float32."""

    cdef Rns rns
    cdef Memory table
    cdef size_t panels

    def __cinit__(self, PrimeRing ring, size_t height, size_t width, Rns rns not None):
        # An entered residue is at most p/2 in size, and a value 2 * split times that.
        if rns.ring.p != ring.p or not 0 < height <= rns.terms * rns.c.split:
            raise ValueError("the residue number system does not fit the matrix")
        self.rns, self.panels = rns, (width + FF_RNS_PANEL - 1) // FF_RNS_PANEL
        cdef size_t size = <object>self.panels * FF_RNS_PANEL * height * rns.size * sizeof(float)
        self.table = allocate(size)
        memset(self.table.data, 0, size)

    cdef void exchange(self, double *rows, size_t first, size_t count, bint inwards) noexcept nogil:
        cdef size_t lanes = self.rns.ring.c.loops.fft.lanes, size = self.rns.size, group, column
        cdef float *entry
        cdef double *value
        for group in range(size // lanes):
            for column in range(self.width):
                entry = <float *>self.table.data + lanes * (
                    ((group * self.panels + column // FF_RNS_PANEL) * self.length + first) * FF_RNS_PANEL + column % FF_RNS_PANEL)
                value = rows + column * size + group * lanes
                if inwards:
                    self.rns.c.loops.narrow(entry, FF_RNS_PANEL * lanes, value, self.width * size, count)
                else:
                    self.rns.c.loops.widen_all(value, self.width * size, entry, FF_RNS_PANEL * lanes, count)

    cdef int put_inner(self, size_t first, const char *rows, size_t count) except -1:
        with nogil:
            self.exchange(<double *>rows, first, count, True)
        return 0

    cdef int get_inner(self, char *out, size_t first, size_t count) except -1:
        with nogil:
            self.exchange(<double *>out, first, count, False)
        return 0

    cdef int apply_inner(self, char *out, const char *rows, size_t count) except -1:
        cdef const ff_rns *rns = &self.rns.c
        cdef Memory values = allocate(count * self.length * rns.size * sizeof(double))
        with nogil:
            rns.loops.enter(rns, <double *>values.data, <u64 *>rows, count * self.length)
            rns.loops.times_table(rns, <double *>out, <double *>values.data, count, <float *>self.table.data, self.length, self.width)
            rns.loops.reduce(rns, <double *>out, <double *>out, count * self.width)
        return 0

    cdef Memory strip(self, size_t count):
        return allocate(min(count, <size_t>RNS_STRIP) * self.width * self.rns.size * sizeof(double))

    cdef int put(self, size_t first, const char *rows, size_t count) except -1:
        cdef Memory values = self.strip(count)
        cdef size_t some, done = 0
        while done < count:
            checkpoint()
            some = min(count - done, <size_t>RNS_STRIP)
            self.rns.c.loops.enter(&self.rns.c, <double *>values.data, <u64 *>rows + done * self.width * self.ring.c.limbs, some * self.width)
            self.put_inner(first + done, values.data, some)
            done += some
        return 0

    cdef int get(self, char *out, size_t first, size_t count) except -1:
        return self.leave_rows(out, NULL, first, count)

    cdef int apply(self, char *out, const char *rows, size_t count) except -1:
        return self.leave_rows(out, rows, 0, count)

    cdef int leave_rows(self, char *out, const char *rows, size_t first, size_t count) except -1:
        """The residues of the images of some rows, or with NULL those of the matrix's own rows."""
        cdef Memory values = self.strip(count)
        cdef size_t some, done = 0, width = self.ring.c.width
        while done < count:
            checkpoint()
            some = min(count - done, <size_t>RNS_STRIP)
            if rows == NULL:
                self.get_inner(values.data, first + done, some)
            else:
                self.apply_inner(values.data, rows + done * self.length * width, some)
            with nogil:
                self.rns.c.loops.leave(&self.rns.c, <u64 *>(out + done * self.width * width), <double *>values.data, some * self.width)
            done += some
        return 0
