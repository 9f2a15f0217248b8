/* The inner loops in plain C, for any 64-bit little-endian processor. */
#include <math.h>

#include "instructions/instructions.h"

#define LOOP static
#define STEP static inline

#define LANES 4
#define KARATSUBA_WORDS 8
#define OTHER_TABLES &ff_fft_portable, NULL

typedef struct { double at[4]; } vec;

#define LANEWISE(value) { vec out; for (int i = 0; i < 4; i++) out.at[i] = (value); return out; }

STEP vec splat(double a) LANEWISE(a)
STEP vec load(const double *a) LANEWISE(a[i])
STEP vec load_words(const u64 *a) LANEWISE((double)(int64_t)a[i])
STEP vec add(vec a, vec b) LANEWISE(a.at[i] + b.at[i])
STEP vec sub(vec a, vec b) LANEWISE(a.at[i] - b.at[i])
STEP vec mul(vec a, vec b) LANEWISE(a.at[i] * b.at[i])
STEP vec mul_add(vec a, vec b, vec c) LANEWISE(fma(a.at[i], b.at[i], c.at[i]))
STEP vec mul_sub(vec a, vec b, vec c) LANEWISE(fma(a.at[i], b.at[i], -c.at[i]))
STEP vec sub_mul(vec a, vec b, vec c) LANEWISE(fma(-a.at[i], b.at[i], c.at[i]))
STEP vec where_above(vec a, vec bound, vec b) LANEWISE(a.at[i] > bound.at[i] ? b.at[i] : 0.0)
STEP vec evens(vec a, vec b) LANEWISE((i < 2 ? a : b).at[2 * i % 4])
STEP vec odds(vec a, vec b) LANEWISE((i < 2 ? a : b).at[2 * i % 4 + 1])

STEP void store(double *out, vec a) { for (int i = 0; i < 4; i++) out[i] = a.at[i]; }
STEP void store_words(u64 *out, vec a) { for (int i = 0; i < 4; i++) out[i] = (u64)(int64_t)a.at[i]; }

STEP void transpose(vec x[4]) {
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < i; j++) {
            double swapped = x[i].at[j];
            x[i].at[j] = x[j].at[i];
            x[j].at[i] = swapped;
        }
}

/* The sum of a[i] * b[-i] for i < count, without carries, four bits at a time. */
STEP u128 carryless_column(const u64 *a, const u64 *b, size_t count) {
    u128 sum = 0;
    for (size_t i = 0; i < count; i++) {
        u128 multiples[16] = {0}, product = 0;
        for (int digit = 1; digit < 16; digit++)
            multiples[digit] = multiples[digit / 2] << 1 ^ (digit & 1 ? a[i] : 0);
        for (int shift = 60; shift >= 0; shift -= 4)
            product = product << 4 ^ multiples[*(b - i) >> shift & 15];
        sum ^= product;
    }
    return sum;
}

#include "instructions/four_lanes.h"
#include "instructions/table.h"

const ff_loops *ff_portable_loops(void) { return &table; }
