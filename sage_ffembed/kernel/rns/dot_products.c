/* Products modulo f of small degree, by dot products and Barrett's reduction.
 *
 * The constants are -f and the quotient of X^(2n) by f. A fixed factor is b and the quotient b' of
 * b X^n by f, as in Shoup's precomputation: the quotient of a b by f is that of a b' by X^n.
 */
#include <string.h>

#include "rns/modulus.h"

static const ff_rns *system_of(const ff_modulus *m) { return ((const ff_rns_modulus *)m->tables)->rns; }
static size_t row_size(const ff_modulus *m) { return m->degree * system_of(m)->size; }
static size_t factor_size(const ff_modulus *m) { return 2 * row_size(m); }
static size_t constant_size(const ff_modulus *m) { return 2 * (m->degree + 1) * system_of(m)->size; }
static double *negated_modulus(const ff_modulus *m) { return ((const ff_rns_modulus *)m->tables)->constants; }

static void prepare(const ff_modulus *m, const double *rows, double *scratch) {
    (void)scratch;
    memcpy(negated_modulus(m), rows, constant_size(m) * sizeof(double));
}

/* out = the n coefficients from X^first of a b, or out += those */
static void half_product(const ff_modulus *m, double *out, size_t first, const double *a, const double *b,
                         size_t b_count, int accumulate) {
    const ff_rns *rns = system_of(m);
    rns->loops->convolve(rns, out, first, m->degree, a, m->degree, b, b_count, accumulate);
}

static void product(const ff_modulus *m, double *out, const double *a, const double *b, double *scratch) {
    (void)scratch;
    const ff_rns *rns = system_of(m);
    rns->loops->convolve(rns, out, 0, 2 * m->degree, a, m->degree, b, m->degree, 0);
}

static void quotient(const ff_modulus *m, double *out, const double *a, double *scratch) {
    (void)scratch;
    half_product(m, out, m->degree, a, negated_modulus(m) + constant_size(m) / 2, m->degree + 1, 0);
    system_of(m)->loops->reduce(system_of(m), out, out, m->degree);
}

static void add_remainder(const ff_modulus *m, double *low, const double *high, double *scratch) {
    quotient(m, scratch, high, NULL);
    half_product(m, low, 0, scratch, negated_modulus(m), m->degree, 1);
}

static void fix(const ff_modulus *m, double *fixed, const double *b, double *scratch) {
    memcpy(fixed, b, row_size(m) * sizeof(double));
    quotient(m, fixed + row_size(m), b, scratch);
}

static void sum(const ff_modulus *m, double *out, const double *a, const double *fixed, size_t count, double *scratch) {
    size_t n = m->degree, row = row_size(m);
    for (size_t i = 0; i < count; i++, a += row, fixed += 2 * row) {
        half_product(m, scratch, n, a, fixed + row, n, i > 0);
        half_product(m, out, 0, a, fixed, n, i > 0);
    }
    system_of(m)->loops->reduce(system_of(m), scratch, scratch, n);
    half_product(m, out, 0, scratch, negated_modulus(m), n, 1);
}

const ff_rns_method ff_rns_dot_products = {
    factor_size, constant_size, row_size, prepare, product, add_remainder, quotient, fix, sum,
};
