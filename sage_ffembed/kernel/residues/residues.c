#include "schoolbook/digits.h"

#define INLINE static inline __attribute__((always_inline))

/* A constant limb count lets the compiler unroll the common sizes. */
#define WITH_LIMBS(ring, STATEMENT)                       \
    switch ((ring)->limbs) {                              \
    case 1: { const size_t n = 1; STATEMENT; } break;     \
    case 2: { const size_t n = 2; STATEMENT; } break;     \
    case 3: { const size_t n = 3; STATEMENT; } break;     \
    case 4: { const size_t n = 4; STATEMENT; } break;     \
    case 6: { const size_t n = 6; STATEMENT; } break;     \
    default: { const size_t n = (ring)->limbs; STATEMENT; } \
    }

/* out = a + (b & mask); returns the carry */
INLINE u64 add_limbs(u64 *out, const u64 *a, const u64 *b, u64 mask, size_t n) {
    u128 sum = 0;
    for (size_t i = 0; i < n; i++) {
        sum = (sum >> 64) + a[i] + (b[i] & mask);
        out[i] = (u64)sum;
    }
    return sum >> 64;
}

/* out = a - b; returns the borrow */
INLINE u64 sub_limbs(u64 *out, const u64 *a, const u64 *b, size_t n) {
    u64 borrow = 0;
    for (size_t i = 0; i < n; i++) {
        u128 difference = (u128)a[i] - b[i] - borrow;
        out[i] = (u64)difference;
        borrow = (u64)(difference >> 64) & 1;
    }
    return borrow;
}

/* out = (top, a) mod p, for (top, a) < 2p */
INLINE void reduce_once(const ff_ring *ring, u64 *out, const u64 *a, u64 top, size_t n) {
    u64 borrow = sub_limbs(out, a, ring->p, n);
    add_limbs(out, out, ring->p, -(u64)(borrow > top), n);
}

INLINE void add_one(const ff_ring *ring, u64 *out, const u64 *a, const u64 *b, size_t n) {
    u64 top = add_limbs(out, a, b, ~(u64)0, n);
    reduce_once(ring, out, out, top, n);
}

INLINE void sub_one(const ff_ring *ring, u64 *out, const u64 *a, const u64 *b, size_t n) {
    u64 borrow = sub_limbs(out, a, b, n);
    add_limbs(out, out, ring->p, -borrow, n);
}

/* sum[0 .. n) += c a; returns the carry */
INLINE u64 add_multiple(u64 *sum, u64 c, const u64 *a, size_t n) {
    u128 column = 0;
    for (size_t i = 0; i < n; i++) {
        column = (column >> 64) + (u128)c * a[i] + sum[i];
        sum[i] = (u64)column;
    }
    return column >> 64;
}

/* Montgomery's reduction: out = sum / 2^(64 steps) mod p, for sum < 2^(64 steps) p. */
INLINE void shift_down(const ff_ring *ring, u64 *out, u64 *sum, size_t steps, size_t n) {
    u64 top = 0;
    for (size_t i = 0; i < steps; i++) {
        u128 column = (u128)add_multiple(sum + i, sum[i] * ring->negated_inverse, ring->p, n) + sum[i + n] + top;
        sum[i + n] = (u64)column;
        top = column >> 64;
    }
    reduce_once(ring, out, sum + steps, top, n);
}

/* out = a b / R */
INLINE void montgomery(const ff_ring *ring, u64 *out, const u64 *a, const u64 *b, size_t n) {
    u64 sum[2 * FF_MAX_LIMBS];
    for (size_t i = 0; i < n; i++) sum[i] = 0;
    for (size_t i = 0; i < n; i++) sum[i + n] = add_multiple(sum + i, a[i], b, n);
    shift_down(ring, out, sum, n, n);
}

static void xor_bytes(uint8_t *out, const uint8_t *a, const uint8_t *b, size_t count) {
    for (size_t i = 0; i < count; i++) out[i] = a[i] ^ b[i];
}

uint8_t ff_parity(const void *a, const void *b, size_t count) {
    uint8_t sum = 0;
    for (size_t i = 0; i < count; i++) sum ^= ((const uint8_t *)a)[i] & ((const uint8_t *)b)[i];
    return sum;
}

int ff_in_range(const ff_ring *ring, const void *a, size_t count) {
    if (ring->limbs == 1) return ring->loops->word_in_range(a, count, ring->p[0]);
    if (!ring->limbs) {
        uint8_t seen = 0;
        for (size_t i = 0; i < count; i++) seen |= ((const uint8_t *)a)[i];
        return seen < 2;
    }
    for (const u64 *x = a; count; count--, x += ring->limbs) {
        size_t top = ring->limbs - 1;
        while (top && x[top] == ring->p[top]) top--;
        if (x[top] >= ring->p[top]) return 0;
    }
    return 1;
}

size_t ff_trimmed(const ff_ring *ring, const void *a, size_t count) {
    size_t bytes = count * ring->width;
    while (bytes && !((const uint8_t *)a)[bytes - 1]) bytes--;
    return (bytes + ring->width - 1) / ring->width;
}

void ff_add(const ff_ring *ring, void *out, const void *a, const void *b, size_t count) {
    if (!ring->limbs) xor_bytes(out, a, b, count);
    else if (ring->limbs == 1) ring->loops->word_add(out, a, b, count, ring->p[0]);
    else WITH_LIMBS(ring, for (size_t i = 0; i < count * n; i += n)
                              add_one(ring, (u64 *)out + i, (const u64 *)a + i, (const u64 *)b + i, n))
}

void ff_sub(const ff_ring *ring, void *out, const void *a, const void *b, size_t count) {
    if (!ring->limbs) xor_bytes(out, a, b, count);
    else if (ring->limbs == 1) ring->loops->word_sub(out, a, b, count, ring->p[0]);
    else WITH_LIMBS(ring, for (size_t i = 0; i < count * n; i += n)
                              sub_one(ring, (u64 *)out + i, (const u64 *)a + i, (const u64 *)b + i, n))
}

INLINE void axpy(const ff_ring *ring, u64 *y, const u64 *c, const u64 *x, size_t count, size_t n) {
    u64 scaled[FF_MAX_LIMBS], term[FF_MAX_LIMBS];
    montgomery(ring, scaled, c, ring->radix_squared, n);
    for (size_t i = 0; i < count * n; i += n) {
        montgomery(ring, term, scaled, x + i, n);
        add_one(ring, y + i, y + i, term, n);
    }
}

/* Subtracts Montgomery's product by -c, whose quotient takes one low product since c is fixed. */
static void word_axpy(const ff_ring *ring, u64 *y, const u64 *c, const u64 *x, size_t count) {
    u64 p = ring->p[0], scaled;
    montgomery(ring, &scaled, c, ring->radix_squared, 1);
    u64 negated = scaled ? p - scaled : 0, over_p = -(negated * ring->negated_inverse);
    for (size_t i = 0; i < count; i++) {
        u64 high = (u128)negated * x[i] >> 64, cancelled = (u128)(over_p * x[i]) * p >> 64;
        u64 term = high - cancelled + (p & -(u64)(high < cancelled));
        y[i] = y[i] - term + (p & -(u64)(y[i] < term));
    }
}

static void axpy_in_digits(const ff_ring *ring, u64 *y, const u64 *c, size_t terms, const u64 *x, size_t count) {
    u64 scaled[FF_MAX_LIMBS], digits[2 * FF_MAX_DIGITS];
    for (size_t j = 0; j < terms; j++) {
        WITH_LIMBS(ring, montgomery(ring, scaled, c + j * n, ring->digits.scale, n))
        ff_to_digits(ring, digits + j * ring->digits.count, scaled);
    }
    ring->digits.loops->axpy(ring, y, digits, terms, x, count);
}

void ff_axpy(const ff_ring *ring, void *y, const void *c, const void *x, size_t count) {
    if (!ring->limbs) xor_bytes(y, y, x, *(const uint8_t *)c ? count : 0);
    else if (ring->small) ring->loops->small_axpy(y, *(const u64 *)c, x, count, ring->p[0]);
    else if (ring->limbs == 1) word_axpy(ring, y, c, x, count);
    else if (ring->digits.loops && count > 2) axpy_in_digits(ring, y, c, 1, x, count);
    else WITH_LIMBS(ring, axpy(ring, y, c, x, count, n))
}

/* The same for two terms, with one reduction. For p < 2^63 their sum is below 2^64 p. */
static void word_linear_axpy(const ff_ring *ring, u64 *y, const u64 *c, const u64 *x, size_t count) {
    u64 p = ring->p[0], inverse = -ring->negated_inverse, negated[2];
    for (int j = 0; j < 2; j++) {
        montgomery(ring, negated + j, c + j, ring->radix_squared, 1);
        negated[j] = negated[j] ? p - negated[j] : 0;
    }
    for (size_t i = 0; i < count; i++) {
        u128 sum = (u128)negated[0] * x[i] + (u128)negated[1] * x[(ptrdiff_t)i - 1];
        u64 high = sum >> 64, cancelled = (u128)((u64)sum * inverse) * p >> 64;
        u64 term = high - cancelled + (p & -(u64)(high < cancelled));
        y[i] = y[i] - term + (p & -(u64)(y[i] < term));
    }
}

void ff_linear_axpy(const ff_ring *ring, void *y, const void *c, const void *x, size_t count) {
    if (ring->limbs == 1 && !(ring->p[0] >> 63)) {
        word_linear_axpy(ring, y, c, x, count + 1);
    } else if (ring->limbs > 1 && ring->digits.loops) {
        axpy_in_digits(ring, y, c, 2, x, count + 1);
    } else {
        ff_axpy(ring, y, c, x, count);
        ff_axpy(ring, (char *)y + ring->width, (const char *)c + ring->width, x, count);
    }
}

void ff_times(const ff_ring *ring, void *out, const void *a, const void *b) {
    WITH_LIMBS(ring, montgomery(ring, out, a, b, n); montgomery(ring, out, out, ring->radix_squared, n))
}

/* By Fermat's little theorem. */
void ff_negated_inverse(const ff_ring *ring, void *out, const void *a) {
    u64 base, power = 1;
    montgomery(ring, &base, a, ring->radix_squared, 1);
    for (u64 exponent = ring->p[0] - 2; exponent; exponent >>= 1) {
        if (exponent & 1) montgomery(ring, &power, &power, &base, 1);
        montgomery(ring, &base, &base, &base, 1);
    }
    *(u64 *)out = ring->p[0] - power;
}

/* Column by column in 192 bits, with one reduction at the end. */
INLINE void dot(const ff_ring *ring, u64 *out, const u64 *a, const u64 *b, size_t length, size_t n) {
    u64 sum[2 * FF_MAX_LIMBS + 1];
    u128 column = 0;
    for (size_t k = 0; k < 2 * n + 1; k++) {
        u64 top = 0;
        for (size_t i = k < n ? 0 : k - n + 1; i <= k && i < n; i++)
#pragma GCC unroll 4
            for (size_t j = 0; j < length; j++) {
                u128 product = (u128)a[j * n + i] * b[j * n + k - i];
                column += product;
                top += column < product;
            }
        sum[k] = (u64)column;
        column = column >> 64 | (u128)top << 64;
    }
    shift_down(ring, out, sum, n + 1, n);
}

void ff_prescale(const ff_ring *ring, u64 *out, const u64 *a, size_t count) {
    WITH_LIMBS(ring, for (size_t i = 0; i < count * n; i += n) montgomery(ring, out + i, a + i, ring->dot_factor, n))
}

void ff_dots(const ff_ring *ring, u64 *out, const u64 *a, const u64 *b, size_t rows, size_t length) {
    WITH_LIMBS(ring, for (size_t j = 0; j < rows; j++) dot(ring, out + j * n, a, b + j * length * n, length, n))
}

INLINE void weighted_sum(const ff_ring *ring, u64 *out, const u64 *digits, size_t stride,
                         const u64 *weights, size_t terms, size_t n) {
    u64 sum[FF_MAX_LIMBS + 1];
    u128 column = 0;
    for (size_t k = 0; k < n; k++) {
        for (size_t j = 0; j < terms; j++) column += (u128)digits[j * stride] * weights[j * n + k];
        sum[k] = (u64)column;
        column >>= 64;
    }
    sum[n] = (u64)column;
    shift_down(ring, out, sum, 1, n);
}

void ff_weighted_sums(const ff_ring *ring, u64 *out, size_t count, const u64 *digits, size_t stride,
                      const u64 *weights, size_t terms) {
    WITH_LIMBS(ring, for (size_t i = 0; i < count; i++)
                         weighted_sum(ring, out + i * n, digits + i, stride, weights, terms, n))
}
