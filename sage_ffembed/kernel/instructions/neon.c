/* The inner loops on NEON and PMULL, chosen at run time. A vector is two registers. */
#include "instructions/instructions.h"

#if defined(__aarch64__) && (defined(__linux__) || defined(__APPLE__))
#include <arm_neon.h>
#if defined(__linux__)
#include <sys/auxv.h>
#endif

#if defined(__ARM_FEATURE_AES) && defined(__clang__)
#define LOOP static
#elif defined(__clang__)
#define LOOP static __attribute__((target("aes")))
#else
#define LOOP static __attribute__((target("+crypto")))
#endif
#define STEP LOOP inline __attribute__((always_inline))

#define LANES 4
#define KARATSUBA_WORDS 24
#define OTHER_TABLES &ff_fft_portable, NULL

typedef struct { float64x2_t low, high; } vec;

STEP vec splat(double a) { return (vec){vdupq_n_f64(a), vdupq_n_f64(a)}; }
STEP vec load(const double *a) { return (vec){vld1q_f64(a), vld1q_f64(a + 2)}; }
STEP void store(double *out, vec a) { vst1q_f64(out, a.low), vst1q_f64(out + 2, a.high); }
STEP vec load_words(const u64 *a) { return (vec){vcvtq_f64_u64(vld1q_u64(a)), vcvtq_f64_u64(vld1q_u64(a + 2))}; }
STEP void store_words(u64 *out, vec a) { vst1q_u64(out, vcvtq_u64_f64(a.low)), vst1q_u64(out + 2, vcvtq_u64_f64(a.high)); }

STEP vec add(vec a, vec b) { return (vec){vaddq_f64(a.low, b.low), vaddq_f64(a.high, b.high)}; }
STEP vec sub(vec a, vec b) { return (vec){vsubq_f64(a.low, b.low), vsubq_f64(a.high, b.high)}; }
STEP vec mul(vec a, vec b) { return (vec){vmulq_f64(a.low, b.low), vmulq_f64(a.high, b.high)}; }
STEP vec mul_add(vec a, vec b, vec c) { return (vec){vfmaq_f64(c.low, a.low, b.low), vfmaq_f64(c.high, a.high, b.high)}; }
STEP vec sub_mul(vec a, vec b, vec c) { return (vec){vfmsq_f64(c.low, a.low, b.low), vfmsq_f64(c.high, a.high, b.high)}; }
STEP vec mul_sub(vec a, vec b, vec c) { return mul_add(a, b, (vec){vnegq_f64(c.low), vnegq_f64(c.high)}); }

STEP float64x2_t masked(uint64x2_t mask, float64x2_t a) { return vreinterpretq_f64_u64(vandq_u64(mask, vreinterpretq_u64_f64(a))); }

/* b where a > bound, else 0 */
STEP vec where_above(vec a, vec bound, vec b) {
    return (vec){masked(vcgtq_f64(a.low, bound.low), b.low), masked(vcgtq_f64(a.high, bound.high), b.high)};
}

STEP vec evens(vec a, vec b) { return (vec){vuzp1q_f64(a.low, a.high), vuzp1q_f64(b.low, b.high)}; }
STEP vec odds(vec a, vec b) { return (vec){vuzp2q_f64(a.low, a.high), vuzp2q_f64(b.low, b.high)}; }

STEP void transpose(vec x[4]) {
    vec a = x[0], b = x[1], c = x[2], d = x[3];
    x[0] = (vec){vzip1q_f64(a.low, b.low), vzip1q_f64(c.low, d.low)};
    x[1] = (vec){vzip2q_f64(a.low, b.low), vzip2q_f64(c.low, d.low)};
    x[2] = (vec){vzip1q_f64(a.high, b.high), vzip1q_f64(c.high, d.high)};
    x[3] = (vec){vzip2q_f64(a.high, b.high), vzip2q_f64(c.high, d.high)};
}

/* The sum of a[i] * b[-i] for i < count, without carries. */
STEP u128 carryless_column(const u64 *a, const u64 *b, size_t count) {
    uint64x2_t sum = vdupq_n_u64(0);
    size_t i = 0;
    for (; i + 2 <= count; i += 2) {
        uint64x2_t reversed = vld1q_u64(b - i - 1);
        poly64x2_t x = vreinterpretq_p64_u64(vld1q_u64(a + i));
        poly64x2_t y = vreinterpretq_p64_u64(vextq_u64(reversed, reversed, 1));
        uint64x2_t low = vreinterpretq_u64_p128(vmull_p64(vgetq_lane_p64(x, 0), vgetq_lane_p64(y, 0)));
        sum = veorq_u64(sum, veorq_u64(low, vreinterpretq_u64_p128(vmull_high_p64(x, y))));
    }
    if (i < count) sum = veorq_u64(sum, vreinterpretq_u64_p128(vmull_p64((poly64_t)a[i], (poly64_t)*(b - i))));
    return (u128)vgetq_lane_u64(sum, 1) << 64 | vgetq_lane_u64(sum, 0);
}

#include "instructions/four_lanes.h"
#include "instructions/table.h"

/* Every processor of Apple's has PMULL. */
const ff_loops *ff_neon_loops(void) {
#if defined(__linux__)
    if (!(getauxval(AT_HWCAP) & HWCAP_PMULL)) return NULL;
#endif
    return &table;
}

#else
const ff_loops *ff_neon_loops(void) { return NULL; }
#endif
