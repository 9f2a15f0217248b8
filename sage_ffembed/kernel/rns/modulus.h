/* Products modulo f in a residue number system, by dot products or by complex transforms. */
#ifndef FF_RNS_MODULUS_H
#define FF_RNS_MODULUS_H

#include "modulus/modulus.h"
#include "rns/rns.h"

/* What each of the two methods provides. "Products" and "values" are the kinds of rns/rns.h. */
typedef struct {
    /* The doubles of a fixed factor, of the constants, and of the space that the functions below use. */
    size_t (*factor_size)(const ff_modulus *);
    size_t (*constant_size)(const ff_modulus *);
    size_t (*scratch_size)(const ff_modulus *);
    /* Sets the constants, from the rows of `length` + 1 values that arithmetic/rings/rns_quotient.py lists. */
    void (*prepare)(const ff_modulus *, const double *rows, double *scratch);
    /* out = the 2 `length` products that are the coefficients of a b */
    void (*product)(const ff_modulus *, double *out, const double *a, const double *b, double *scratch);
    /* low += X^n high mod f, for n products and n values */
    void (*add_remainder)(const ff_modulus *, double *low, const double *high, double *scratch);
    /* out = the `length` values of the quotient of a X^length by f */
    void (*quotient)(const ff_modulus *, double *out, const double *a, double *scratch);
    void (*fix)(const ff_modulus *, double *fixed, const double *b, double *scratch);
    /* out = the n products of the sum of a[i] b[i] mod f, for `count` fixed factors b[i] */
    void (*sum)(const ff_modulus *, double *out, const double *a, const double *fixed, size_t count, double *scratch);
} ff_rns_method;

extern const ff_rns_method ff_rns_dot_products, ff_rns_transforms;

/* As `graeffe_step` and `lift_window` of rns/rns.h, for a modulus with transforms. */
void ff_transformed_graeffe_step(const ff_modulus *, double *out, float *kept, const double *q, double *scratch);
void ff_transformed_lift_window(const ff_modulus *, double *out, const double *window, const float *kept, int is_odd,
                                double *scratch);

/* `tables` of an ff_modulus with the methods below points to one of these. */
typedef struct {
    const ff_rns *rns;
    const ff_rns_method *method;
    size_t length;     /* n, or for transforms the N of fft/modulus.h */
    ff_fft by_a, by_b; /* for transforms */
    double *constants;
} ff_rns_modulus;

/* The first takes residues modulo p, and the second values. They share their fixed factors. */
extern const ff_modulus_methods ff_rns_methods, ff_rns_inner_methods;

/* From the residues of the rows that `prepare` takes. */
void ff_rns_prepare(const ff_modulus *, const u64 *rows, size_t count, double *spare, void *scratch);

#endif
