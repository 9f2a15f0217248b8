#include "binary/binary.h"

#include <string.h>

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

void ff_pack(u64 *out, size_t words, const uint8_t *a, size_t count) {
    uint8_t *bytes = (uint8_t *)out;
    memset(out, 0, words * sizeof(u64));
    size_t i = 0;
#if defined(__SSE2__)
    for (; i + 2 <= count / 8; i += 2) {
        uint16_t sixteen = _mm_movemask_epi8(_mm_slli_epi64(_mm_loadu_si128((const __m128i *)(a + 8 * i)), 7));
        memcpy(bytes + i, &sixteen, 2);
    }
#endif
    for (; i < count / 8; i++) {
        u64 eight;
        memcpy(&eight, a + 8 * i, 8);
        bytes[i] = eight * 0x0102040810204080 >> 56; /* gathers the low bit of each byte */
    }
    for (i *= 8; i < count; i++) bytes[i / 8] |= a[i] << i % 8;
}

/* Each bit of a byte in a byte of its own. The top bit goes apart: with it, two copies would overlap. */
#define SPREAD(x) ((((x) & 0x7f) * (u64)0x0002040810204081 & 0x0101010101010101) | (u64)((x) >> 7) << 56)
#define SPREAD_4(x) SPREAD(x), SPREAD(x + 1), SPREAD(x + 2), SPREAD(x + 3)
#define SPREAD_16(x) SPREAD_4(x), SPREAD_4(x + 4), SPREAD_4(x + 8), SPREAD_4(x + 12)
#define SPREAD_64(x) SPREAD_16(x), SPREAD_16(x + 16), SPREAD_16(x + 32), SPREAD_16(x + 48)

void ff_unpack(uint8_t *out, const u64 *a, size_t count) {
    static const u64 spread[256] = {SPREAD_64(0), SPREAD_64(64), SPREAD_64(128), SPREAD_64(192)};
    const uint8_t *bytes = (const uint8_t *)a;
#pragma GCC unroll 4
    for (size_t i = 0; i < count / 8; i++) memcpy(out + 8 * i, spread + bytes[i], 8);
    for (size_t i = count / 8 * 8; i < count; i++) out[i] = bytes[i / 8] >> i % 8 & 1;
}

void ff_shift_right(u64 *out, size_t words, const u64 *a, size_t a_words, size_t shift) {
    size_t i = 0, at = shift / 64, bits = shift % 64, pairs = at + 1 < a_words ? a_words - at - 1 : 0;
    for (size_t end = words < pairs ? words : pairs; i < end; i++) out[i] = a[at + i] >> bits | a[at + i + 1] << 1 << (63 - bits);
    for (; i < words; i++) out[i] = at + i < a_words ? a[at + i] >> bits : 0;
}

void ff_add_shifted(u64 *restrict out, const u64 *restrict a, size_t a_words, size_t shift) {
    size_t bits = shift % 64;
    if (!a_words) return;
    out += shift / 64;
    out[0] ^= a[0] << bits;
    for (size_t i = 1; i < a_words; i++) out[i] ^= a[i] << bits | a[i - 1] >> 1 >> (63 - bits);
    out[a_words] ^= a[a_words - 1] >> 1 >> (63 - bits);
}

size_t ff_bit_length(const u64 *a, size_t words) {
    while (words && !a[words - 1]) words--;
    return words ? 64 * words - __builtin_clzll(a[words - 1]) : 0;
}

static void add_into(u64 *restrict sum, const u64 *restrict a, size_t words) {
    for (size_t i = 0; i < words; i++) sum[i] ^= a[i];
}

static void karatsuba(const ff_loops *loops, u64 *out, const u64 *a, const u64 *b, size_t words, u64 *scratch) {
    if (words < loops->karatsuba_words) {
        loops->carryless(out, a, words, b, words, 0, 2 * words);
        return;
    }
    size_t low = (words + 1) / 2, high = words - low;
    u64 *a_sum = scratch, *b_sum = scratch + low, *middle = scratch + 2 * low;
    memcpy(a_sum, a, low * sizeof(u64));
    memcpy(b_sum, b, low * sizeof(u64));
    add_into(a_sum, a + low, high);
    add_into(b_sum, b + low, high);
    karatsuba(loops, middle, a_sum, b_sum, low, scratch + 4 * low);
    karatsuba(loops, out, a, b, low, scratch + 4 * low);
    karatsuba(loops, out + 2 * low, a + low, b + low, high, scratch + 4 * low);
    add_into(middle, out, 2 * low);
    add_into(middle, out + 2 * low, 2 * high);
    add_into(out + low, middle, 2 * low);
}

void ff_binary_product(const ff_loops *loops, u64 *out, const u64 *a, size_t a_words, const u64 *b,
                       size_t b_words, u64 *scratch) {
    if (a_words < b_words) {
        ff_binary_product(loops, out, b, b_words, a, a_words, scratch);
    } else if (b_words < loops->karatsuba_words) {
        loops->carryless(out, a, a_words, b, b_words, 0, a_words + b_words);
    } else if (a_words == b_words) {
        karatsuba(loops, out, a, b, b_words, scratch);
    } else {
        /* Cuts a into pieces as long as b. The last pieces shrink as in Euclid's algorithm. */
        memset(out, 0, (a_words + b_words) * sizeof(u64));
        for (size_t done = 0; done < a_words; done += b_words) {
            size_t piece = a_words - done < b_words ? a_words - done : b_words;
            ff_binary_product(loops, scratch, a + done, piece, b, b_words, scratch + piece + b_words);
            add_into(out + done, scratch, piece + b_words);
        }
    }
}

void ff_binary_square(u64 *out, const u64 *a, size_t words) {
    for (size_t i = 0; i < 2 * words; i++) {
        uint32_t half;
        memcpy(&half, (const char *)a + 4 * i, 4);
        u64 x = half;
        x = (x | x << 16) & 0x0000ffff0000ffff;
        x = (x | x << 8) & 0x00ff00ff00ff00ff;
        x = (x | x << 4) & 0x0f0f0f0f0f0f0f0f;
        x = (x | x << 2) & 0x3333333333333333;
        out[i] = (x | x << 1) & 0x5555555555555555;
    }
}

void ff_binary_combine(u64 *out, const u64 *a, size_t a_words, const u64 *matrix, size_t words) {
    memset(out, 0, words * sizeof(u64));
    for (size_t i = 0; i < a_words; i++)
        for (u64 bits = a[i]; bits; bits &= bits - 1)
            add_into(out, matrix + (64 * i + __builtin_ctzll(bits)) * words, words);
}

/* The sums of all subsets of four rows, from `first` on, that lie below `rows`. */
static void subset_sums(u64 sums[16][FF_BAND], const u64 *matrix, size_t first, size_t rows, size_t words, size_t width) {
    memset(sums[0], 0, sizeof sums[0]);
    for (size_t i = 0; i < 4 && first + i < rows; i++) {
        u64 row[FF_BAND] = {0};
        memcpy(row, matrix + (first + i) * words, width * sizeof(u64));
        for (size_t subset = 0; subset < (size_t)1 << i; subset++)
            for (size_t j = 0; j < FF_BAND; j++) sums[subset + (1 << i)][j] = sums[subset][j] ^ row[j];
    }
}

/* The method of the four Russians, with two tables for each byte of a row. */
void ff_binary_band(u64 *restrict out, const u64 *a, size_t count, const u64 *matrix, size_t height, size_t words,
                    size_t width) {
    u64 low[16][FF_BAND], high[16][FF_BAND];
    memset(out, 0, count * FF_BAND * sizeof(u64));
    for (size_t first = 0; first < height; first += 8) {
        subset_sums(low, matrix, first, height, words, width);
        subset_sums(high, matrix, first + 4, height, words, width);
        for (size_t i = 0; i < count; i++) {
            uint8_t byte = a[i * ff_words(height) + first / 64] >> first % 64;
            for (size_t j = 0; j < FF_BAND; j++) out[i * FF_BAND + j] ^= low[byte % 16][j] ^ high[byte / 16][j];
        }
    }
}

void ff_binary_dots(uint8_t *out, const u64 *a, const u64 *matrix, size_t count, size_t words) {
    for (size_t i = 0; i < count; i++, matrix += words) {
        u64 sum = 0;
        for (size_t j = 0; j < words; j++) sum ^= a[j] & matrix[j];
        out[i] = __builtin_parityll(sum);
    }
}
