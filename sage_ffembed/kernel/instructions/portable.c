/* The inner loops in plain C, for any 64-bit little-endian processor. */
#include <math.h>

#include "instructions/instructions.h"

#define LOOP static
#define STEP static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")

#define LANES 4
#define KARATSUBA_WORDS 8
#define OTHER_TABLES &ff_fft_portable, NULL

/* No vector crosses a call, so its way of being passed does not matter. */
#pragma GCC diagnostic ignored "-Wpsabi"
typedef double vec __attribute__((vector_size(32), aligned(8), may_alias));

#define LANEWISE(value) { vec out = {0}; UNROLLED for (int i = 0; i < 4; i++) out[i] = (value); return out; }

STEP vec splat(double a) { return (vec){a, a, a, a}; }
STEP vec load(const double *a) { return *(const vec *)a; }
STEP void store(double *out, vec a) { *(vec *)out = a; }
STEP vec add(vec a, vec b) { return a + b; }
STEP vec sub(vec a, vec b) { return a - b; }
STEP vec mul(vec a, vec b) { return a * b; }
STEP vec mul_add(vec a, vec b, vec c) { return (vec){fma(a[0], b[0], c[0]), fma(a[1], b[1], c[1]), fma(a[2], b[2], c[2]), fma(a[3], b[3], c[3])}; }
STEP vec mul_sub(vec a, vec b, vec c) { return mul_add(a, b, -c); }
STEP vec sub_mul(vec a, vec b, vec c) { return mul_add(-a, b, c); }
STEP vec where_above(vec a, vec bound, vec b) LANEWISE(a[i] > bound[i] ? b[i] : 0.0)
STEP vec evens(vec a, vec b) { return (vec){a[0], a[2], b[0], b[2]}; }
STEP vec odds(vec a, vec b) { return (vec){a[1], a[3], b[1], b[3]}; }
STEP vec load_words(const u64 *a) LANEWISE((double)(int64_t)a[i])
STEP void store_words(u64 *out, vec a) { UNROLLED for (int i = 0; i < 4; i++) out[i] = (u64)(int64_t)a[i]; }

STEP void transpose(vec x[4]) {
    vec a = evens(x[0], x[1]), b = odds(x[0], x[1]), c = evens(x[2], x[3]), d = odds(x[2], x[3]);
    x[0] = evens(a, c), x[1] = evens(b, d), x[2] = odds(a, c), x[3] = odds(b, d);
}

/* The sum of a[i] * b[-i] for i < count, without carries, four bits at a time. */
STEP u128 carryless_column(const u64 *a, const u64 *b, size_t count) {
    u128 sum = 0;
    for (size_t i = 0; i < count; i++) {
        u128 multiples[16] = {0}, product = 0;
        UNROLLED for (int digit = 1; digit < 16; digit++)
            multiples[digit] = multiples[digit / 2] << 1 ^ (digit & 1 ? a[i] : 0);
        UNROLLED for (int shift = 60; shift >= 0; shift -= 4)
            product = product << 4 ^ multiples[*(b - i) >> shift & 15];
        sum ^= product;
    }
    return sum;
}

#include "instructions/four_lanes.h"
#include "instructions/table.h"

const ff_loops *ff_portable_loops(void) { return &table; }
