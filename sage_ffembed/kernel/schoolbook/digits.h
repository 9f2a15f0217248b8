/* Products of wide residues, several side by side in a vector register.
 *
 * A residue is cut into `count` digits of `bits` bits, with a bit to spare. Products are summed
 * digit by digit without carries, and Montgomery's reduction then divides the sum by
 * R = 2^(bits (count + 1)). All arguments are plain limbs, unless they are called digits.
 * schoolbook/sums.h states the bounds that keep this exact.
 */
#ifndef FF_DIGITS_H
#define FF_DIGITS_H

#include "modulus/modulus.h"

/* The most products in one sum. */
#define FF_MOST_DIGIT_TERMS ((size_t)1 << 27)
/* Rows of digits have this many zeros on each side; the loops have at most this many lanes. */
#define FF_MARGIN 8

typedef struct ff_digit_loops {
    size_t lanes, bits;
    /* Chooses the ring's count and tile. */
    void (*choose)(ff_digit_form *, size_t p_bits);
    /* out = a R as a row of digits, of ff_row_words(ring, length) words */
    void (*scaled_row)(const ff_ring *, u64 *out, const u64 *a, size_t length);
    /* y[i] += the sum of c[j] x[i - j] / R, over one or two terms */
    void (*axpy)(const ff_ring *, u64 *y, const u64 *c_digits, size_t terms, const u64 *x, size_t count);
    /* Coefficients start .. start + count of a b / R, for b a row of digits; scratch holds one for a. */
    void (*product)(const ff_ring *, u64 *out, const u64 *a, size_t a_length, const u64 *b, size_t b_length,
                    size_t start, size_t count, u64 *scratch);
    /* Up to `lanes` columns of a matrix, one after another, as a band of height * count * lanes words. */
    void (*band)(const ff_ring *, u64 *out, const u64 *columns, size_t height, size_t width);
    /* out = row * band / R, for a row of digits */
    void (*row_times_band)(const ff_ring *, u64 *out, const u64 *row, const u64 *band, size_t height, size_t width);
    /* As ff_weighted_sums, for weights in digits, and over 2^ff_weight_shift(). */
    void (*weighted_sums)(const ff_ring *, u64 *out, size_t count, const u64 *factors, size_t stride,
                          const u64 *weights, size_t terms);
    ff_modulus_methods methods; /* schoolbook products */
} ff_digit_loops;

static inline size_t ff_row_stride(size_t length) { return (length + FF_MARGIN - 1) / FF_MARGIN * FF_MARGIN + 2 * FF_MARGIN; }
static inline size_t ff_row_words(const ff_ring *ring, size_t length) { return ring->digits.count * ff_row_stride(length); }

/* The least whole number of digits that covers a sum of 2^10 factors below 2^50. */
static inline size_t ff_weight_shift(const ff_digit_loops *loops) { return (60 + loops->bits - 1) / loops->bits * loops->bits; }

/* The digits of one residue. */
static inline void ff_to_digits(const ff_ring *ring, u64 *out, const u64 *a) {
    size_t bits = ring->digits.loops->bits;
    for (size_t d = 0; d < ring->digits.count; d++) {
        size_t limb = d * bits / 64;
        u128 pair = (u128)(limb + 1 < ring->limbs ? a[limb + 1] : 0) << 64 | (limb < ring->limbs ? a[limb] : 0);
        out[d] = (u64)(pair >> d * bits % 64) & (((u64)1 << bits) - 1);
    }
}

extern const ff_digit_loops ff_schoolbook_avx2, ff_schoolbook_avx512;

#endif
