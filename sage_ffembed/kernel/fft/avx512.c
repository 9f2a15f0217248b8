/* The loops of fft/fft.h on AVX-512, chosen at run time. */
#include "fft/fft.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define LOOP static __attribute__((target("avx512f,avx512dq,fma")))
#define TABLE ff_fft_avx512
#define LANES 8
#define EACH_LANE(F, s) F(0, s), F(1, s), F(2, s), F(3, s), F(4, s), F(5, s), F(6, s), F(7, s)
#define PANEL_ROWS 6
#define PANEL_VECTORS 4
#define mul_add _mm512_fmadd_pd
#define widen(floats) _mm512_cvtps_pd(_mm256_loadu_ps(floats))
#define read_some(a, count) (words)_mm512_maskz_loadu_epi64((1u << (count)) - 1, a)
#define write_some(out, count, value) _mm512_mask_storeu_epi64(out, (1u << (count)) - 1, (__m512i)(value))

#include "fft/loops.h"
#endif
