# Euclid's algorithm in a residue number system, without divisions. Each step scales a remainder and
# its cofactors by a power of a leading coefficient, and one inversion for each row undoes all that.
#
# As in Lehmer's algorithm, the steps of a block run on the leading terms alone, and their matrix then
# acts on the whole rows. So these are reduced once for each block, and not once for each step.
# That gains 1.5x at 255 bits in degree 270.

cdef enum:
    BLOCK_FALL = 12  # the fall in degree of a block
    SHORTEST_BLOCKED = 80  # with a shorter remainder, single steps are as fast
    LONGEST_BLOCKED = 2048  # `convolve` copies its factors to the stack

EUCLID_TERMS = 2 * BLOCK_FALL + 2


cdef size_t rns_trimmed(const ff_rns *rns, const double *a, size_t length) noexcept nogil:
    """A value that stands for zero need not be zero, so the test needs its residue."""
    cdef u64 residue[FF_MAX_LIMBS]
    while length:
        rns.loops.leave(rns, residue, a + (length - 1) * rns.size, 1)
        if ff_trimmed(rns.ring, residue, 1):
            break
        length -= 1
    return length


cdef void cancelling_weights(const ff_rns *rns, double *out, size_t terms, const double *top,
                             const double *lead) noexcept nogil:
    """With these weights, the old row and the new one times 1 and X cancel one or two top terms.

    `top` and `lead` are the leading coefficients of those rows. `out` has space for six integers.
    """
    cdef size_t i, size = rns.size
    cdef double *given = out + 3 * size
    cdef const double *rows[2]
    for i in range(size):
        out[i], out[size + i] = lead[i], -top[i]
        given[i], given[size + i] = (lead - size)[i], -lead[i]
    if terms == 2:
        rows[:] = [top, top - size]
        rns.loops.combine(rns, out, lead, &lead, 1, 1)
        rns.loops.combine(rns, out + size, given, rows, 2, 1)
        rns.loops.combine(rns, out + 2 * size, given + size, rows, 1, 1)
        rns.loops.reduce(rns, out, out, 3)


@cython.final
@cython.internal
cdef class Remainders:
    """Two remainders, and then pairs of cofactors, in `count` rows of values.

    Of each pair, the row `old` belongs to the earlier remainder. Every row has a zero before it.
    """

    cdef Rns system
    cdef Memory memory
    cdef double *rows[6]
    cdef double *weights
    cdef double *scales  # by which the two remainders differ from those with divisions
    cdef size_t lengths[6]
    cdef size_t count, old, bytes

    def __cinit__(self, Rns system, size_t count, size_t capacity):
        cdef size_t row, size = system.size, stride = (capacity + 1) * size
        self.system, self.count, self.bytes = system, count, count * stride * sizeof(double)
        self.memory = allocate(self.bytes + 8 * size * sizeof(double))
        for row in range(count):
            self.rows[row] = <double *>self.memory.data + row * stride + size
        self.weights = <double *>(self.memory.data + self.bytes)
        self.scales = self.weights + 6 * size

    cdef void start(self, const u64 *one) noexcept nogil:
        """Clear the remainders, and make the cofactors those of no step."""
        cdef const ff_rns *rns = &self.system.c
        cdef size_t row
        memset(self.memory.data, 0, self.bytes)
        for row in range(2, self.count):
            self.lengths[row] = row == 3 or row == 4
            rns.loops.enter(rns, self.rows[row], one, self.lengths[row])

    cdef int take_steps(self, size_t stop, double *scales, Pace *pace) except -1 nogil:
        """Divide until the later remainder has at most `stop` coefficients."""
        cdef const ff_rns *rns = &self.system.c
        cdef size_t row, shift, terms, length, old, new, size = rns.size
        cdef size_t *lengths = self.lengths
        cdef double **rows = self.rows
        cdef const double *sources[3]
        while lengths[1 - self.old] > stop:
            old, new = self.old, 1 - self.old
            while lengths[old] >= lengths[new]:
                terms = 1 + (lengths[old] > lengths[new])
                shift = lengths[old] - lengths[new] + 1 - terms
                cancelling_weights(rns, self.weights, terms, rows[old] + (lengths[old] - 1) * size, rows[new] + (lengths[new] - 1) * size)
                for row in range(0, self.count, 2):
                    length = max(lengths[old + row], lengths[new + row] + shift + terms - 1) - (0 if row else terms)
                    sources[0] = rows[old + row]
                    rns.loops.combine(rns, rows[old + row], self.weights, sources, 1, shift)
                    sources[:] = [rows[old + row] + shift * size, rows[new + row], rows[new + row] - size]
                    rns.loops.combine(rns, rows[old + row] + shift * size, self.weights, sources, terms + 1, length - shift)
                    rns.loops.reduce(rns, rows[old + row], rows[old + row], length)
                    lengths[old + row] = length
                    spend(pace, (length + 8) * self.system.work)
                sources[0] = scales + old * size
                rns.loops.combine(rns, scales + old * size, self.weights, sources, 1, 1)
                rns.loops.reduce(rns, scales + old * size, scales + old * size, 1)
                lengths[old] = rns_trimmed(rns, rows[old], lengths[old])
            self.old = new
        return 0

    cdef int take_block(self, Remainders top, size_t stop, const u64 *one, double *spare, Pace *pace) except -1 nogil:
        """Take the steps that the leading terms determine, in `top`. `spare` has space for two rows."""
        cdef const ff_rns *rns = &self.system.c
        cdef size_t row, side, entry, size = rns.size, cut = self.lengths[self.old] - 2 * BLOCK_FALL - 1
        cdef size_t lengths[2]
        cdef double *out[2]
        top.start(one)
        for side in range(2):
            top.lengths[side] = self.lengths[side] - cut
            memcpy(top.rows[side], self.rows[side] + cut * size, top.lengths[side] * size * sizeof(double))
        top.old = self.old
        top.take_steps(max(cut + BLOCK_FALL, stop) - cut, self.scales, pace)
        for row in range(0, self.count, 2):
            for side in range(2):
                if row:
                    lengths[side] = max(product_length(top.lengths[4 + side], self.lengths[row]),
                                        product_length(top.lengths[2 + side], self.lengths[row + 1]))
                else:
                    lengths[side] = cut + max(top.lengths[side], <size_t>BLOCK_FALL)
                out[side] = spare + side * lengths[0] * size
                for entry in range(2):
                    rns.loops.convolve(rns, out[side], 0, lengths[side], top.rows[4 - 2 * entry + side], top.lengths[4 - 2 * entry + side],
                                       self.rows[row + entry], self.lengths[row + entry], entry)
            for side in range(2):
                rns.loops.reduce(rns, self.rows[row + side], out[side], lengths[side])
                self.lengths[row + side] = lengths[side] if row else rns_trimmed(rns, self.rows[side], lengths[side])
                spend(pace, 4 * lengths[side] * self.system.work)
        self.old = top.old
        return 0


cdef inline size_t product_length(size_t a, size_t b) noexcept nogil:
    return a + b - 1 if a and b else 0


def rns_remainders(Rns system not None, a, b, size_t stop, size_t wanted):
    """As `PrimeRing.remainders`. The system must allow sums of `EUCLID_TERMS` products."""
    cdef PrimeRing ring = system.ring
    cdef Rows x = ring.read_vector(a), y = ring.read_vector(b)
    cdef size_t row, longer = ff_trimmed(&ring.c, x.data, x.length), shorter = ff_trimmed(&ring.c, y.data, y.length)
    if wanted not in (2, 4, 6) or longer < shorter or system.terms < EUCLID_TERMS:
        raise ValueError("expected one to three pairs, and a first polynomial that has not the lower degree")
    cdef const ff_rns *rns = &system.c
    cdef Remainders state = Remainders(system, wanted, longer + 2), top = Remainders(system, 6, 2 * BLOCK_FALL + 3)
    cdef Memory spare = allocate(2 * (longer + 2) * rns.size * sizeof(double))
    cdef Rows one = ring.read(ring.monomial(0, 1)), out = ring.new_zeros((wanted, longer + 2)), factors = ring.new(2)
    cdef bint may_block = longer <= LONGEST_BLOCKED
    cdef Pace pace = Pace(0)
    with nogil:
        state.start(<u64 *>one.data)
        state.lengths[0], state.lengths[1] = longer, shorter
        for row in range(2):
            rns.loops.enter(rns, state.rows[row], <u64 *>(y.data if row else x.data), state.lengths[row])
            rns.loops.enter(rns, state.scales + row * rns.size, <u64 *>one.data, 1)
        while (shorter := state.lengths[1 - state.old]) > stop:
            if may_block and SHORTEST_BLOCKED < state.lengths[state.old] < shorter + BLOCK_FALL:
                state.take_block(top, stop, <u64 *>one.data, <double *>spare.data, &pace)
            else:
                state.take_steps(shorter - 1, state.scales, &pace)
        for row in range(wanted):
            rns.loops.leave(rns, <u64 *>out.row(row), state.rows[row], state.lengths[row])
        rns.loops.leave(rns, <u64 *>factors.data, state.scales, 2)
    inverses = [ring.residue_power(int.from_bytes(factor, "little"), -1) for factor in factors.array.tolist()]
    return tuple([ring.scale(ring.trim(out.array[row ^ state.old]), inverses[(row ^ state.old) % 2]) for row in range(wanted)])
