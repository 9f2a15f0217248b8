/* Dot products of residues in 16 bits, which compilers vectorise for any processor. */
#ifndef FF_SHORT_DOTS_H
#define FF_SHORT_DOTS_H

#include "instructions/instructions.h"

/* For p and lengths up to these, a sum stays below 2^31. */
#define FF_SHORT_PRIME 2048
#define FF_SHORT_LENGTH 384

/* Lengths and heights are padded with zeros to multiples of 8 and of 4. */
static inline size_t ff_short_length(size_t length) { return (length + 7) / 8 * 8; }
static inline size_t ff_short_bytes(size_t height, size_t length) {
    return (height + 3) / 4 * 4 * ff_short_length(length) * sizeof(int16_t);
}

static inline void ff_shorten(int16_t *out, size_t stride, const u64 *a, size_t count) {
    for (size_t i = 0; i < count; i++) out[i * stride] = (int16_t)a[i];
}

/* out[j] = the dot product of a and row j of b, plus addend[j] unless that is NULL, modulo p. */
void ff_short_dots(u64 *out, const int16_t *a, const int16_t *b, size_t height, size_t length,
                   const u64 *addend, u64 p, u64 reciprocal /* 2^64 div p, plus one */);

#endif
