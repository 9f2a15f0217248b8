/* Products modulo f by complex transforms, with the method and the names of fft/modulus.h.
 *
 * A polynomial has a transform for each group of primes. Each group goes through all its transforms
 * before the next one starts, so that its transforms stay in the cache.
 */
#include "rns/modulus.h"

/* The constants have B^2 = W f + R. The last one is the transform of -X modulo B, for any group. */
enum { W_BY_B, W_BY_A, MINUS_F_BY_B, F_BY_A, X_TO_THE_N, MINUS_X = X_TO_THE_N + 2 };

typedef struct {
    const ff_rns *rns;
    const ff_fft *by_a, *by_b;
    size_t n, length, groups;
    size_t size, row;        /* the doubles of one transform, and of N integers or all their transforms */
    double *constants;
    double *x, *y, *total;   /* a transform each */
    double *first, *second;  /* N integers each */
} workspace;

static workspace divide_up(const ff_modulus *m, double *scratch) {
    const ff_rns_modulus *f = m->tables;
    size_t lanes = m->ring->loops->fft->lanes, size = f->length * lanes, row = f->length * f->rns->size;
    return (workspace){f->rns, &f->by_a, &f->by_b, m->degree, f->length, f->rns->size / lanes, size, row, f->constants,
                       scratch, scratch + size, scratch + 2 * size, scratch + 3 * size, scratch + 3 * size + row};
}

static size_t row_size(const ff_modulus *m) {
    const ff_rns_modulus *f = m->tables;
    return f->length * f->rns->size;
}

static size_t transform_size(const ff_modulus *m) { return ((const ff_rns_modulus *)m->tables)->length * m->ring->loops->fft->lanes; }
static size_t factor_size(const ff_modulus *m) { return 2 * row_size(m); }
static size_t constant_size(const ff_modulus *m) { return MINUS_X * row_size(m) + transform_size(m); }
static size_t scratch_size(const ff_modulus *m) { return 3 * transform_size(m) + 2 * row_size(m); }
static double *constant(const workspace *w, int which) { return w->constants + which * w->row; }

/* out = a b, or out += a b, on transforms */
static void times(const workspace *w, double *out, const double *a, const double *b, int accumulate) {
    w->rns->ring->loops->fft->multiply(w->size / 2, out, 1, a, 1, b, accumulate);
}

static void transform(const workspace *w, const ff_fft *t, double *out, ff_run a, size_t g) {
    w->rns->loops->forward(w->rns, t, out, a, g, NULL, NULL, 0);
}

static void all_transforms(const workspace *w, const ff_fft *t, double *out, const double *a, size_t count) {
    for (size_t g = 0; g < w->groups; g++) transform(w, t, out + g * w->size, ff_adjacent(a, count), g);
}

/* w->total = the transform of a times a factor that has all its transforms, or w->total += that */
static void add_term(const workspace *w, const ff_fft *t, ff_run a, const double *factor, size_t g, int accumulate) {
    w->rns->loops->forward(w->rns, t, w->x, a, g, factor + g * w->size, w->total, accumulate);
}

static void read_total(const workspace *w, const ff_fft *t, double *out, size_t count, size_t g, int accumulate) {
    w->rns->loops->backward(w->rns, t, ff_adjacent(out, count), 0, 1, w->total, g, accumulate);
}

/* For c = low + B high, `high` comes as c/B modulo A. There 1/B is 1 + X^(N/2). */
static void take_off(const workspace *w, double *high, const double *low) {
    size_t half = w->length / 2;
    w->rns->loops->add(w->rns, high, high, 1, low + w->row / 2, half);
    w->rns->loops->add(w->rns, high, high, -1, low, half);
    w->rns->loops->add(w->rns, high + w->row / 2, high + w->row / 2, -1, low, half);
}

static void product(const ff_modulus *m, double *out, const double *a, const double *b, double *scratch) {
    const workspace space = divide_up(m, scratch), *w = &space;
    for (size_t g = 0; g < w->groups; g++)
        for (int is_high = 0; is_high < 2; is_high++) {
            const ff_fft *t = is_high ? w->by_a : w->by_b;
            transform(w, t, w->total, ff_adjacent(a, w->n), g);
            if (a != b) transform(w, t, w->x, ff_adjacent(b, w->n), g);
            times(w, w->total, w->total, a == b ? w->total : w->x, 0);
            read_total(w, t, out + is_high * w->row, w->length, g, 0);
        }
    take_off(w, out + w->row, out);
    w->rns->loops->add(w->rns, out, out, 1, out + w->row, w->length);
}

static void add_sum(const workspace *w, double *out, const double *a, const double *fixed, size_t count, int accumulate) {
    size_t element = w->n * w->rns->size;
    for (size_t g = 0; g < w->groups; g++) {
        for (size_t i = 0; i < count; i++) add_term(w, w->by_b, ff_adjacent(a + i * element, w->n), fixed + 2 * i * w->row, g, i > 0);
        read_total(w, w->by_b, w->first, w->length, g, 0);
    }
    w->rns->loops->reduce(w->rns, w->first, w->first, w->length);
    for (size_t g = 0; g < w->groups; g++) {
        add_term(w, w->by_a, ff_adjacent(w->first, w->length), constant(w, F_BY_A), g, 0);
        for (size_t i = 0; i < count; i++) add_term(w, w->by_a, ff_adjacent(a + i * element, w->n), fixed + (2 * i + 1) * w->row, g, 1);
        read_total(w, w->by_a, out, w->n, g, accumulate);
    }
}

static void sum(const ff_modulus *m, double *out, const double *a, const double *fixed, size_t count, double *scratch) {
    const workspace w = divide_up(m, scratch);
    add_sum(&w, out, a, fixed, count, 0);
}

static void add_remainder(const ff_modulus *m, double *low, const double *high, double *scratch) {
    const workspace w = divide_up(m, scratch);
    add_sum(&w, low, high, constant(&w, X_TO_THE_N), 1, 1);
}

/* The Q of a is the quotient of a W by B. */
static void quotient(const ff_modulus *m, double *out, const double *a, double *scratch) {
    const workspace space = divide_up(m, scratch), *w = &space;
    for (size_t g = 0; g < w->groups; g++) {
        add_term(w, w->by_b, ff_adjacent(a, w->n), constant(w, W_BY_B), g, 0);
        read_total(w, w->by_b, w->first, w->length, g, 0);
        add_term(w, w->by_a, ff_adjacent(a, w->n), constant(w, W_BY_A), g, 0);
        read_total(w, w->by_a, out, w->length, g, 0);
    }
    take_off(w, out, w->first);
    w->rns->loops->reduce(w->rns, out, out, w->length);
}

/* R is -Q f modulo B. */
static void fix(const ff_modulus *m, double *fixed, const double *b, double *scratch) {
    const workspace space = divide_up(m, scratch), *w = &space;
    quotient(m, w->second, b, scratch);
    all_transforms(w, w->by_b, fixed, w->second, w->length);
    for (size_t g = 0; g < w->groups; g++) {
        times(w, w->total, fixed + g * w->size, constant(w, MINUS_F_BY_B) + g * w->size, 0);
        read_total(w, w->by_b, w->second, w->n, g, 0);
    }
    w->rns->loops->reduce(w->rns, w->second, w->second, w->n);
    all_transforms(w, w->by_a, fixed + w->row, w->second, w->n);
}

static void prepare(const ff_modulus *m, const double *rows, double *scratch) {
    const workspace space = divide_up(m, scratch), *w = &space;
    size_t size = w->rns->size;
    for (int which = 0; which < X_TO_THE_N; which++, rows += w->row + size)
        all_transforms(w, which % 2 ? w->by_a : w->by_b, constant(w, which), rows, w->length);
    fix(m, constant(w, X_TO_THE_N), rows, scratch);
    for (size_t i = 0; i < 2 * size; i++) w->first[i] = i < size ? 0 : -1;
    transform(w, w->by_b, constant(w, MINUS_X), ff_adjacent(w->first, 2), 0);
}

const ff_rns_method ff_rns_transforms = {
    factor_size, constant_size, scratch_size, prepare, product, add_remainder, quotient, fix, sum,
};

/* The coefficients of Q of even degree, or with `side` those of odd degree. */
static ff_run every_other(const workspace *w, const double *q, size_t side) {
    return (ff_run){(double *)q + side * w->rns->size, (w->n + 2 - side) / 2, 2};
}

void ff_transformed_graeffe_step(const ff_modulus *m, double *out, float *kept, const double *q, double *scratch) {
    const workspace space = divide_up(m, scratch), *w = &space;
    const size_t lanes = w->size / w->length;
    w->rns->loops->narrow(kept, lanes, q, lanes, (w->n + 1) * w->groups);
    for (size_t g = 0; g < w->groups; g++) {
        transform(w, w->by_b, w->total, every_other(w, q, 0), g);
        times(w, w->total, w->total, w->total, 0);
        transform(w, w->by_b, w->x, every_other(w, q, 1), g);
        times(w, w->x, w->x, w->x, 0);
        times(w, w->total, w->x, constant(w, MINUS_X), 1);
        w->rns->loops->backward(w->rns, w->by_b, ff_adjacent(out, w->n - (w->n == w->length)), 1, 1, w->total, g, 0);
    }
    /* The leading term has wrapped around onto the constant, which is not needed. */
    if (w->n == w->length) w->rns->loops->convolve(w->rns, out + w->row - w->rns->size, 0, 1, q + w->row, 1, q + w->row, 1, 0);
}

/* E gives every other result, and O the rest. What wraps around lands below the coefficients that are wanted. */
void ff_transformed_lift_window(const ff_modulus *m, double *out, const double *window, const float *kept, int is_odd,
                                double *scratch) {
    const workspace space = divide_up(m, scratch), *w = &space;
    const size_t lanes = w->size / w->length;
    double *q = w->first; /* It may run into `second`. */
    w->rns->loops->widen_all(q, lanes, kept, lanes, (w->n + 1) * w->groups);
    for (size_t g = 0; g < w->groups; g++) {
        transform(w, w->by_b, w->y, ff_adjacent(window, w->n), g);
        for (size_t side = 0; side < 2; side++) {
            size_t place = (is_odd + w->n + 1 + side) % 2, first = (is_odd + w->n - 1 + place - side) / 2;
            ff_run results = {out + place * w->rns->size, (w->n - place + 1) / 2, 2};
            w->rns->loops->forward(w->rns, w->by_b, w->x, every_other(w, q, side), g, w->y, w->x, 0);
            w->rns->loops->backward(w->rns, w->by_b, results, first, side ? -1 : 1, w->x, g, 0);
        }
    }
}
