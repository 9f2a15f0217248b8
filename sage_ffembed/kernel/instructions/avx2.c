/* The inner loops on AVX2, FMA and PCLMUL, chosen at run time. */
#include "instructions/instructions.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define LOOP static __attribute__((target("avx2,fma,pclmul")))
#define STEP LOOP inline __attribute__((always_inline))

#define LANES 4
#define KARATSUBA_WORDS 24
#define OTHER_TABLES &ff_fft_avx2, &ff_schoolbook_avx2

typedef __m256d vec;

#define splat _mm256_set1_pd
#define load _mm256_loadu_pd
#define store _mm256_storeu_pd
#define add _mm256_add_pd
#define sub _mm256_sub_pd
#define mul _mm256_mul_pd
#define mul_add _mm256_fmadd_pd
#define mul_sub _mm256_fmsub_pd
#define sub_mul _mm256_fnmadd_pd

/* b where a > bound, else 0 */
STEP vec where_above(vec a, vec bound, vec b) {
    return _mm256_and_pd(_mm256_cmp_pd(a, bound, _CMP_GT_OQ), b);
}

/* An integer below 2^52 is the mantissa of itself plus 2^52. */
STEP vec load_words(const u64 *a) {
    vec offset = splat(0x1p52);
    return sub(_mm256_or_pd(_mm256_castsi256_pd(_mm256_loadu_si256((const __m256i *)a)), offset), offset);
}

STEP void store_words(u64 *out, vec a) {
    vec offset = splat(0x1p52);
    _mm256_storeu_si256((__m256i *)out, _mm256_castpd_si256(_mm256_xor_pd(add(a, offset), offset)));
}

STEP vec evens(vec a, vec b) { return _mm256_permute4x64_pd(_mm256_unpacklo_pd(a, b), 0xd8); }
STEP vec odds(vec a, vec b) { return _mm256_permute4x64_pd(_mm256_unpackhi_pd(a, b), 0xd8); }

STEP void transpose(vec x[4]) {
    vec a = _mm256_unpacklo_pd(x[0], x[1]), b = _mm256_unpackhi_pd(x[0], x[1]);
    vec c = _mm256_unpacklo_pd(x[2], x[3]), d = _mm256_unpackhi_pd(x[2], x[3]);
    x[0] = _mm256_permute2f128_pd(a, c, 0x20);
    x[1] = _mm256_permute2f128_pd(b, d, 0x20);
    x[2] = _mm256_permute2f128_pd(a, c, 0x31);
    x[3] = _mm256_permute2f128_pd(b, d, 0x31);
}

/* The sum of a[i] * b[-i] for i < count, without carries. */
STEP u128 carryless_column(const u64 *a, const u64 *b, size_t count) {
    __m128i sum = _mm_setzero_si128();
    size_t i = 0;
    for (; i + 2 <= count; i += 2) {
        __m128i x = _mm_loadu_si128((const __m128i *)(a + i));
        __m128i y = _mm_loadu_si128((const __m128i *)(b - i - 1));
        sum ^= _mm_clmulepi64_si128(x, y, 0x10) ^ _mm_clmulepi64_si128(x, y, 0x01);
    }
    if (i < count)
        sum ^= _mm_clmulepi64_si128(_mm_cvtsi64_si128(a[i]), _mm_cvtsi64_si128(*(b - i)), 0);
    return (u128)(u64)_mm_extract_epi64(sum, 1) << 64 | (u64)_mm_cvtsi128_si64(sum);
}

#include "instructions/four_lanes.h"
#include "instructions/table.h"

const ff_loops *ff_avx2_loops(void) {
    int usable = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")
                 && __builtin_cpu_supports("pclmul");
    return usable ? &table : NULL;
}

#else
const ff_loops *ff_avx2_loops(void) { return NULL; }
#endif
