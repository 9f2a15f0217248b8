/* Schoolbook products, for odd p and a small degree.
 * Row i of the table holds coefficient i of each X^(n + j) mod f. */
#include <string.h>

#include "modulus/modulus.h"

static size_t table_bytes(const ff_modulus *m) { return m->degree * m->degree * m->ring->width; }
static size_t scratch_bytes(const ff_modulus *m) { return 4 * m->degree * m->ring->width; }

static void prepare(ff_modulus *m, const void *f, const void *reciprocal, void *scratch) {
    (void)reciprocal;
    size_t n = m->degree, width = m->ring->width;
    char *power = scratch, *negated = power + (n + 1) * width;
    memset(scratch, 0, scratch_bytes(m));
    ff_sub(m->ring, negated, negated, f, n);
    power[(n - 1) * width] = 1;
    for (size_t j = 0; j < n; j++) {
        memmove(power + width, power, n * width);
        memset(power, 0, width);
        ff_axpy(m->ring, power, power + n * width, negated, n);
        for (size_t i = 0; i < n; i++) memcpy((char *)m->tables + (i * n + j) * width, power + i * width, width);
    }
    ff_prescale(m->ring, m->tables, m->tables, n * n);
}

static void reduce(const ff_modulus *m, void *out, const void *c, void *scratch) {
    size_t n = m->degree;
    ff_dots(m->ring, scratch, (const u64 *)c + n * m->ring->limbs, m->tables, n, n);
    ff_add(m->ring, out, c, scratch, n);
}

/* Reversed, so that each coefficient of a product is a dot product. */
static void fix(const ff_modulus *m, void *fixed, const void *b, void *scratch) {
    (void)scratch;
    size_t n = m->degree, width = m->ring->width;
    for (size_t i = 0; i < n; i++) memcpy((char *)fixed + i * width, (const char *)b + (n - 1 - i) * width, width);
    ff_prescale(m->ring, fixed, fixed, n);
}

static void multiply_fixed(const ff_modulus *m, void *out, const void *a, const void *fixed, void *scratch) {
    size_t n = m->degree, limbs = m->ring->limbs;
    u64 *product = (u64 *)scratch + n * limbs;
    for (size_t k = 0; k < n; k++) {
        size_t skipped = n - 1 - k;
        ff_dots(m->ring, product + k * limbs, a, (const u64 *)fixed + skipped * limbs, 1, k + 1);
        ff_dots(m->ring, product + (n + k) * limbs, (const u64 *)a + (k + 1) * limbs, fixed, 1, skipped);
    }
    reduce(m, out, product, scratch);
}

static void multiply(const ff_modulus *m, void *out, const void *a, const void *b, void *scratch) {
    char *fixed = (char *)scratch + 3 * m->degree * m->ring->width;
    fix(m, fixed, b, scratch);
    multiply_fixed(m, out, a, fixed, scratch);
}

const ff_modulus_methods ff_schoolbook_methods = {
    table_bytes, scratch_bytes, prepare, reduce, multiply, fix, multiply_fixed, NULL, NULL,
};
