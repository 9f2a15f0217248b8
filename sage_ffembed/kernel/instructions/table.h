/* The loops of every method, on the vectors that the including file defines. */
#include "fft/fft.h"
#include "instructions/doubles.h"
#include "ntt/loops.h"
#include "residues/loops.h"
#include "schoolbook/digits.h"

static const ff_loops table = {
    fill_roots, forward, backward, multiply, from_chunks, crt_digits, scale_out,
    centre, uncentre, small_axpy, centred_linear_axpy, word_add, word_sub, word_in_range, carryless, KARATSUBA_WORDS,
    OTHER_TABLES,
};
