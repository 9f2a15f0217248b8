# The primes of a residue number system, and the arithmetic that its tables need.

cdef bint is_strong_probable_prime(u64 n, u64 base) noexcept:
    cdef u64 odd = n - 1, power = 1
    cdef size_t twos = 0
    while odd % 2 == 0:
        odd, twos = odd // 2, twos + 1
    while odd:
        power, base, odd = power * base % n if odd % 2 else power, base * base % n, odd // 2
    if power == 1:
        return True
    while twos and power != n - 1:
        power, twos = power * power % n, twos - 1
    return twos > 0


def primes_below(u64 bound, size_t count):
    """Return the `count` largest primes below the bound, in decreasing order.

    The strong tests to the bases 2, 3 and 5 decide every number below 25326001.
    """
    cdef u64 n = (bound | 1) - 2
    cdef list primes = []
    while <size_t>len(primes) < count:
        if not 13 < n < 25326001:
            raise ValueError(f"expected {count} primes between 13 and a bound below 25326001")
        if (n % 3 and n % 5 and n % 7 and n % 11 and n % 13 and is_strong_probable_prime(n, 2)
                and is_strong_probable_prime(n, 3) and is_strong_probable_prime(n, 5)):
            primes.append(n)
        n -= 2
    return primes


@cython.final
@cython.internal
cdef class Integers:
    """Some non-negative integers, in rows of `length` digits of `bits` bits each."""

    cdef Memory memory
    cdef uint32_t *digits
    cdef size_t count, length, bits

    def __cinit__(self, list integers, size_t bits, size_t length):
        cdef size_t i, d, size = bits * length // 8 + 8
        cdef bytes encoded
        cdef u64 word
        self.count, self.length, self.bits = len(integers), length, bits
        self.memory = allocate(self.count * length * sizeof(uint32_t))
        self.digits = <uint32_t *>self.memory.data
        for i in range(self.count):
            encoded = integers[i].to_bytes(size, "little")
            for d in range(length):
                memcpy(&word, <const char *>encoded + d * bits // 8, 8)
                self.digits[i * length + d] = word >> d * bits % 8 & (<u64>1 << bits) - 1

    cdef int residues(self, u64 *out, u64 prime) except -1:
        """The sums fit a word for 256 digits of 32 bits, and a prime below 2^24."""
        cdef uint32_t weights[256]
        cdef size_t i, d
        cdef u64 total
        if self.length > 256 or prime >> 24:
            raise ValueError("the integers or the prime are too large")
        for d in range(self.length):
            weights[d] = (<u64>weights[d - 1] << self.bits) % prime if d else 1
        for i in range(self.count):
            total = 0
            for d in range(self.length):
                total += <u64>self.digits[i * self.length + d] * weights[d]
            out[i] = total % prime
        return 0


cdef inline double centred_product(u64 a, u64 b, u64 prime) noexcept:
    cdef u64 residue = a * b % prime
    return <double>residue - (prime if 2 * residue > prime else 0)
