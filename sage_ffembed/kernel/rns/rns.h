/* Arithmetic modulo a p of several words, in a residue number system of small primes.
 *
 * An integer is `size` doubles, its centred residues, with one prime in each lane of a vector. So
 * every loop is plain multiplication and addition. The first `split` primes have the product M, and
 * the others the product M'. rns/__init__.py chooses them, and proves the bounds.
 *
 * An integer is of one of two kinds. A value stands for c modulo p: it is congruent to c M, and at
 * most P = split * p in size. A product is a sum of products of two values. Montgomery's reduction
 * divides a product by M modulo p, which makes it a value again without leaving the system.
 *
 * A value's residue modulo a prime m of M' is kept times the inverse of M'/m, as the Chinese
 * remainder theorem needs it. A product's residue has the square of that factor.
 */
#ifndef FF_RNS_H
#define FF_RNS_H

#include "fft/fft.h"
#include "residues/residues.h"

/* The rows of a table of this many columns lie together. */
#define FF_RNS_PANEL 3
/* The most products of residues in one sum. */
#define FF_RNS_TERMS 126

/* A matrix whose rows are the residues, or the digits, of some integers w_i and of a modulus. */
typedef struct {
    const double *matrix;
    const double *fractions; /* the w_i over the modulus, whose rounded sum says how often to subtract it */
} ff_conversion;

typedef struct {
    const ff_ring *ring;
    const struct ff_rns_loops *loops;
    size_t size, split;
    size_t digits, digit_bits; /* of a residue modulo p */
    size_t digit_stride;       /* more than `digits`, and a multiple of the lanes */
    const double *primes, *inverses, *factors;
    const double *to_second;             /* from the primes of M to those of M' */
    ff_conversion to_first, entry, exit; /* back to those of M, from digits, and to digits */
} ff_rns;

/* `count` integers that lie `step` integers apart. */
typedef struct {
    double *at;
    size_t count, step;
} ff_run;

static inline ff_run ff_adjacent(const double *at, size_t count) { return (ff_run){(double *)at, count, 1}; }

/* A transform is 2 half * lanes doubles, and serves the primes of one vector: the group. */
typedef struct ff_rns_loops {
    /* From residues modulo p to values, and back. `leave` also takes a sum of two values. */
    void (*enter)(const ff_rns *, double *out, const u64 *a, size_t count);
    void (*leave)(const ff_rns *, u64 *out, const double *a, size_t count);
    /* From products to values. It may work in place. */
    void (*reduce)(const ff_rns *, double *out, const double *a, size_t count);
    /* out = a + sign b */
    void (*add)(const ff_rns *, double *out, const double *a, double sign, const double *b, size_t count);
    /* out = the sum of weights[i] rows[i], for at most FF_RNS_TERMS rows. `out` may be one of them. */
    void (*combine)(const ff_rns *, double *out, const double *weights, const double **rows, size_t terms, size_t count);
    /* out = `count` coefficients from X^first of a b, or out += those. A factor has at most FF_RNS_TERMS. */
    void (*convolve)(const ff_rns *, double *out, size_t first, size_t count, const double *a, size_t a_count,
                     const double *b, size_t b_count, int accumulate);
    /* The products of the two passes of rns/graeffe.pxi, where n + 1 terms fit a sum. The first gives V
     * without its constant term, and writes (n + 1) * size floats that the second reads. */
    void (*graeffe_step)(const ff_rns *, double *out, float *kept, const double *q, size_t n);
    void (*lift_window)(const ff_rns *, double *out, const double *window, const float *kept, size_t n, int is_odd);
    /* The transform of a. Given a factor, it instead sets total to their product, or adds that to it. */
    void (*forward)(const ff_rns *, const ff_fft *, double *transformed, ff_run a, size_t group, const double *factor,
                    double *total, int accumulate);
    /* As in fft/fft.h, out = sign times the coefficients from X^first, or out += that. It destroys the transform. */
    void (*backward)(const ff_rns *, const ff_fft *, ff_run out, size_t first, double sign, double *transformed,
                     size_t group, int accumulate);
    /* Between doubles and float32, which holds a residue exactly. */
    void (*narrow)(float *out, size_t out_step, const double *a, size_t step, size_t vectors);
    void (*widen_all)(double *out, size_t out_step, const float *a, size_t step, size_t vectors);
    /* out = rows * table. For each group, the table has panels of `height` rows of FF_RNS_PANEL columns. */
    void (*times_table)(const ff_rns *, double *out, const double *rows, size_t count, const float *table,
                        size_t height, size_t width);
} ff_rns_loops;

#endif
