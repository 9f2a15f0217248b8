/* The methods of a modulus in a residue number system, for dot products and for transforms. */
#include "rns/modulus.h"

#include <string.h>

typedef struct {
    const ff_rns *rns;
    const ff_rns_loops *loops;
    const ff_rns_method *method;
    size_t n, length, size;
    double *x, *y, *wide, *rest; /* twice `length` values, 2 `length` + 1 products, and the method's own space */
} workspace;

static workspace divide_up(const ff_modulus *m, void *scratch) {
    const ff_rns_modulus *f = m->tables;
    size_t size = f->rns->size, row = f->length * size;
    double *x = scratch;
    return (workspace){f->rns, f->rns->loops, f->method, m->degree, f->length, size, x, x + row, x + 2 * row, x + 4 * row + size};
}

static size_t table_bytes(const ff_modulus *m) { return ((ff_rns_modulus *)m->tables)->method->factor_size(m) * sizeof(double); }

static size_t scratch_bytes(const ff_modulus *m) {
    const ff_rns_modulus *f = m->tables;
    return ((4 * f->length + 1) * f->rns->size + f->method->scratch_size(m)) * sizeof(double);
}

void ff_rns_prepare(const ff_modulus *m, const u64 *rows, size_t count, double *spare, void *scratch) {
    workspace w = divide_up(m, scratch);
    w.loops->enter(w.rns, spare, rows, count);
    w.method->prepare(m, spare, w.rest);
}

static void shifted_product(const ff_modulus *m, void *out, const void *a, const void *b, int shift, void *scratch) {
    workspace w = divide_up(m, scratch);
    double *high = w.wide + w.n * w.size;
    memset(w.wide, 0, w.size * sizeof(double));
    w.method->product(m, w.wide + shift * w.size, a, b, w.rest);
    w.loops->reduce(w.rns, high, high, w.n);
    w.method->add_remainder(m, w.wide, high, w.rest);
    w.loops->reduce(w.rns, out, w.wide, w.n);
}

static void inner_multiply(const ff_modulus *m, void *out, const void *a, const void *b, void *scratch) {
    shifted_product(m, out, a, b, 0, scratch);
}

static void inner_fix(const ff_modulus *m, void *fixed, const void *b, void *scratch) {
    workspace w = divide_up(m, scratch);
    w.method->fix(m, fixed, b, w.rest);
}

static void inner_sum(const ff_modulus *m, void *out, const void *a, const void *fixed, size_t count, void *scratch) {
    workspace w = divide_up(m, scratch);
    w.method->sum(m, w.wide, a, fixed, count, w.rest);
    w.loops->reduce(w.rns, out, w.wide, w.n);
}

static void inner_multiply_fixed(const ff_modulus *m, void *out, const void *a, const void *fixed, void *scratch) {
    inner_sum(m, out, a, fixed, 1, scratch);
}

const ff_modulus_methods ff_rns_inner_methods = {
    .table_bytes = table_bytes, .scratch_bytes = scratch_bytes, .multiply = inner_multiply, .fix = inner_fix,
    .multiply_fixed = inner_multiply_fixed, .multiply_in_form = shifted_product, .sum_fixed = inner_sum,
};

static void reduce(const ff_modulus *m, void *out, const void *c, void *scratch) {
    workspace w = divide_up(m, scratch);
    w.loops->enter(w.rns, w.x, (const u64 *)c + w.n * m->ring->limbs, w.n);
    memset(w.wide, 0, w.n * w.size * sizeof(double));
    w.method->add_remainder(m, w.wide, w.x, w.rest);
    w.loops->reduce(w.rns, w.x, w.wide, w.n);
    w.loops->leave(w.rns, (u64 *)w.y, w.x, w.n);
    ff_add(m->ring, out, c, w.y, w.n);
}

static void multiply(const ff_modulus *m, void *out, const void *a, const void *b, void *scratch) {
    workspace w = divide_up(m, scratch);
    w.loops->enter(w.rns, w.x, a, w.n);
    if (a != b) w.loops->enter(w.rns, w.y, b, w.n);
    inner_multiply(m, w.x, w.x, a == b ? w.x : w.y, scratch);
    w.loops->leave(w.rns, out, w.x, w.n);
}

static void fix(const ff_modulus *m, void *fixed, const void *b, void *scratch) {
    workspace w = divide_up(m, scratch);
    w.loops->enter(w.rns, w.x, b, w.n);
    inner_fix(m, fixed, w.x, scratch);
}

static void multiply_fixed(const ff_modulus *m, void *out, const void *a, const void *fixed, void *scratch) {
    workspace w = divide_up(m, scratch);
    w.loops->enter(w.rns, w.x, a, w.n);
    inner_sum(m, w.x, w.x, fixed, 1, scratch);
    w.loops->leave(w.rns, out, w.x, w.n);
}

static void series(const ff_modulus *m, void *out, const void *a, void *scratch) {
    workspace w = divide_up(m, scratch);
    w.loops->enter(w.rns, w.x, a, w.n);
    w.method->quotient(m, w.y, w.x, w.rest);
    for (size_t i = 0; i < w.n; i++) memcpy(w.x + i * w.size, w.y + (w.length - 1 - i) * w.size, w.size * sizeof(double));
    w.loops->leave(w.rns, out, w.x, w.n);
}

const ff_modulus_methods ff_rns_methods = {
    .table_bytes = table_bytes, .scratch_bytes = scratch_bytes, .reduce = reduce, .multiply = multiply, .fix = fix,
    .multiply_fixed = multiply_fixed, .series = series,
};
