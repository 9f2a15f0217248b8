/* Vectors of residues in [0, p): one byte each for p = 2, else little-endian limbs. */
#ifndef FF_RESIDUES_H
#define FF_RESIDUES_H

#include "instructions/instructions.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the kernel needs a little-endian processor"
#endif

#define FF_MAX_LIMBS 384
#define FF_MAX_DIGITS 488
/* Without IFMA, GMP's products overtake ours near this size. */
#define FF_PLAIN_LIMBS 96

/* The ring as schoolbook/digits.h sees it, with its own R. */
typedef struct {
    const struct ff_digit_loops *loops; /* NULL for p = 2, and on processors without such loops */
    size_t count, tile;                 /* the count of digits is a multiple of the tile */
    u64 p[FF_MAX_DIGITS], radix_squared[FF_MAX_DIGITS];
    u64 scale[FF_MAX_LIMBS]; /* 2^(64 limbs) R mod p, in limbs */
} ff_digit_form;

typedef struct {
    const ff_loops *loops;
    size_t limbs; /* 0 for p = 2 */
    size_t width; /* bytes of one residue */
    int small;    /* p is odd and below FF_SMALL_LIMIT */
    u64 p[FF_MAX_LIMBS];
    u64 negated_inverse;            /* -1/p modulo 2^64 */
    u64 radix_squared[FF_MAX_LIMBS]; /* R^2 mod p, with R = 2^(64 limbs) */
    u64 dot_factor[FF_MAX_LIMBS];    /* 2^64 R^2 mod p */
    ff_digit_form digits;
} ff_ring;

int ff_in_range(const ff_ring *, const void *a, size_t count);
/* The length of a without its trailing zeros. */
size_t ff_trimmed(const ff_ring *, const void *a, size_t count);
void ff_add(const ff_ring *, void *out, const void *a, const void *b, size_t count);
void ff_sub(const ff_ring *, void *out, const void *a, const void *b, size_t count);
/* y += c x */
void ff_axpy(const ff_ring *, void *y, const void *c, const void *x, size_t count);
/* y += (c[0] + c[1] X) x, where y has count + 1 entries, and x[-1] and x[count] are zero */
void ff_linear_axpy(const ff_ring *, void *y, const void *c, const void *x, size_t count);

/* The dot product, for p = 2. */
uint8_t ff_parity(const void *a, const void *b, size_t count);

/* The rest is for odd p. */

/* out = a b, for two residues */
void ff_times(const ff_ring *, void *out, const void *a, const void *b);
/* out = -1/a, for one non-zero residue of one limb */
void ff_negated_inverse(const ff_ring *, void *out, const void *a);
/* out = a 2^64 R */
void ff_prescale(const ff_ring *, u64 *out, const u64 *a, size_t count);
/* out[j] = the dot product of a and row j of b, over 2^64 R, for j < rows; both have `length`
 * entries. So an operand or the result has to be prescaled. */
void ff_dots(const ff_ring *, u64 *out, const u64 *a, const u64 *b, size_t rows, size_t length);
/* out[i] = (sum over j < terms of digits[j * stride + i] * weights[j]) / 2^64,
 * for digits below 2^50 and at most 2^10 terms. */
void ff_weighted_sums(const ff_ring *, u64 *out, size_t count, const u64 *digits, size_t stride,
                      const u64 *weights, size_t terms);

#endif
