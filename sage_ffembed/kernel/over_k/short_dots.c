#include "over_k/short_dots.h"

void ff_short_dots(u64 *out, const int16_t *a, const int16_t *b, size_t height, size_t length,
                   const u64 *addend, u64 p, u64 reciprocal) {
    length = ff_short_length(length);
    for (size_t j = 0; j < height; j += 4, b += 4 * length) {
        int32_t s0 = 0, s1 = 0, s2 = 0, s3 = 0;
        for (size_t i = 0; i < length; i++) {
            s0 += a[i] * b[i];
            s1 += a[i] * b[length + i];
            s2 += a[i] * b[2 * length + i];
            s3 += a[i] * b[3 * length + i];
        }
        const int32_t sums[4] = {s0, s1, s2, s3};
        for (size_t r = 0; r < 4 && j + r < height; r++) {
            u64 sum = (u64)sums[r] + (addend ? addend[j + r] : 0);
            out[j + r] = sum - p * (u64)((u128)sum * reciprocal >> 64);
        }
    }
}
