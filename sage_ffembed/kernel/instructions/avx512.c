/* The inner loops on AVX-512 and VPCLMULQDQ, chosen at run time. */
#include "instructions/instructions.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define LOOP static __attribute__((target("avx512f,avx512dq,vpclmulqdq")))
#define STEP LOOP inline __attribute__((always_inline))

#define LANES 8
#define KARATSUBA_WORDS 80
#define OTHER_TABLES &ff_fft_avx512, &ff_schoolbook_avx512

typedef __m512d vec;

#define splat _mm512_set1_pd
#define load _mm512_loadu_pd
#define store _mm512_storeu_pd
#define add _mm512_add_pd
#define sub _mm512_sub_pd
#define mul _mm512_mul_pd
#define mul_add _mm512_fmadd_pd
#define mul_sub _mm512_fmsub_pd
#define sub_mul _mm512_fnmadd_pd

/* b where a > bound, else 0 */
STEP vec where_above(vec a, vec bound, vec b) { return _mm512_maskz_mov_pd(_mm512_cmp_pd_mask(a, bound, _CMP_GT_OQ), b); }

STEP vec load_words(const u64 *a) { return _mm512_cvtepi64_pd(_mm512_loadu_si512(a)); }
STEP void store_words(u64 *out, vec a) { _mm512_storeu_si512(out, _mm512_cvttpd_epi64(a)); }

STEP __mmask8 first_lanes(size_t count) { return (1u << count) - 1; }
STEP void read_some(void *out, const void *a, size_t count) { store(out, _mm512_maskz_loadu_pd(first_lanes(count), a)); }
STEP void write_some(void *out, const void *a, size_t count) { _mm512_mask_storeu_pd(out, first_lanes(count), load(a)); }

/* A vector is two quads, whose places in memory are `next` apart. The shuffles keep to each quad. */
STEP vec load_quads(const double *a, size_t next) {
    return _mm512_insertf64x4(_mm512_castpd256_pd512(_mm256_loadu_pd(a)), _mm256_loadu_pd(a + next), 1);
}

STEP vec splat_quads(const double *a, size_t next) { return _mm512_mask_mov_pd(splat(a[0]), 0xf0, splat(a[next])); }

STEP void store_quads(double *out, size_t next, vec a) {
    _mm256_storeu_pd(out, _mm512_castpd512_pd256(a));
    _mm256_storeu_pd(out + next, _mm512_extractf64x4_pd(a, 1));
}

#define PICK(a, b, ...) _mm512_permutex2var_pd(a, (__m512i){__VA_ARGS__}, b)

STEP vec evens(vec a, vec b) { return PICK(a, b, 0, 2, 8, 10, 4, 6, 12, 14); }
STEP vec odds(vec a, vec b) { return PICK(a, b, 1, 3, 9, 11, 5, 7, 13, 15); }

STEP void transpose(vec x[4]) {
    vec a = evens(x[0], x[1]), b = odds(x[0], x[1]), c = evens(x[2], x[3]), d = odds(x[2], x[3]);
    x[0] = evens(a, c), x[1] = evens(b, d), x[2] = odds(a, c), x[3] = odds(b, d);
}

/* Eight words at a time. The products of the odd words of b lie one word higher than the even ones. */
LOOP void carryless(u64 *out, const u64 *a, size_t a_words, const u64 *b, size_t b_words, size_t first, size_t end) {
    u64 padded[KARATSUBA_WORDS + 24] __attribute__((aligned(64)));
    __m512i zero = _mm512_setzero_si512(), carried = zero;
    size_t i = 0;
    _mm512_store_si512(padded, zero);
    for (; i + 8 <= b_words; i += 8) _mm512_store_si512(padded + 8 + i, _mm512_loadu_si512(b + i));
    read_some(padded + 8 + i, b + i, b_words - i);
    _mm512_store_si512(padded + 16 + i, zero);
    for (size_t k = first ? first - 1 : 0; k < end; k += 8) {
        __m512i even = zero, odd = zero;
        size_t j = k < b_words ? 0 : k - b_words + 1, stop = k + 8 < a_words ? k + 8 : a_words;
        for (; j + 2 <= stop; j += 2) {
            __m512i x = _mm512_broadcast_i32x4(_mm_loadu_si128((const __m128i *)(a + j)));
            __m512i y = _mm512_loadu_si512(padded + (8 + k - j)), z = _mm512_loadu_si512(padded + (7 + k - j));
            even ^= _mm512_clmulepi64_epi128(x, y, 0x00) ^ _mm512_clmulepi64_epi128(x, z, 0x01);
            odd ^= _mm512_clmulepi64_epi128(x, y, 0x10) ^ _mm512_clmulepi64_epi128(x, z, 0x11);
        }
        if (j < stop) {
            __m512i x = _mm512_set1_epi64(a[j]), y = _mm512_loadu_si512(padded + (8 + k - j));
            even ^= _mm512_clmulepi64_epi128(x, y, 0x00);
            odd ^= _mm512_clmulepi64_epi128(x, y, 0x10);
        }
        _mm512_mask_storeu_epi64(out + k, first_lanes(end - k < 8 ? end - k : 8), even ^ _mm512_alignr_epi64(odd, carried, 7));
        carried = odd;
    }
}

#include "instructions/table.h"

const ff_loops *ff_avx512_loops(void) {
    int usable = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")
                 && __builtin_cpu_supports("avx512ifma") && __builtin_cpu_supports("vpclmulqdq");
    return usable ? &table : NULL;
}

#else
const ff_loops *ff_avx512_loops(void) { return NULL; }
#endif
