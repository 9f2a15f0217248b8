/* The loops of fft/fft.h on AVX2 and FMA, chosen at run time. */
#include "fft/fft.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define LOOP static __attribute__((target("avx2,fma")))
#define TABLE ff_fft_avx2
#define LANES 4
#define EACH_LANE(F, s) F(0, s), F(1, s), F(2, s), F(3, s)
#define PANEL_ROWS 4
#define PANEL_VECTORS 3
#define mul_add _mm256_fmadd_pd
#define widen(floats) _mm256_cvtps_pd(_mm_loadu_ps(floats))

#include "fft/loops.h"
#endif
