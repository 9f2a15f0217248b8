/* The loops of fft/fft.h on vectors of two doubles, which every 64-bit processor has. */
#include "fft/fft.h"

#define LOOP static
#define TABLE ff_fft_portable
#define LANES 2
#define EACH_LANE(F, s) F(0, s), F(1, s)
#define PANEL_ROWS 4
#define PANEL_VECTORS 3

#if defined(__aarch64__)
#include <arm_neon.h>
#define mul_add(a, b, c) ((vec)vfmaq_f64((float64x2_t)(c), (float64x2_t)(a), (float64x2_t)(b)))
#else
#define mul_add(a, b, c) ((a) * (b) + (c))
#endif
#define widen(floats) ((vec){(floats)[0], (floats)[1]})

#include "fft/loops.h"
