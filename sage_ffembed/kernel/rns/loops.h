/* The loops of rns/rns.h, on the vectors and the transforms of fft/loops.h. */
#define OPPOSITE(lane, s) ((lane ^ s) % LANES)

#include "rns/conversions.h"

STEP void store_centred(vec *out, vec a, prime_vector m, int accumulate) {
    if (accumulate) a += *out;
    *out = centre_modulo(a, m);
}

LOOP void rns_add(const ff_rns *rns, double *out, const double *a, double sign, const double *b, size_t count) {
    const ff_rns system = *rns; /* The stores cannot change a copy, so its fields stay in registers. */
    const size_t groups = system.size / LANES;
    for (size_t i = 0; i < count * groups; i += groups)
        for (size_t g = 0; g < groups; g++)
            store_centred((vec *)out + i + g, mul_add(((const vec *)b)[i + g], splat(sign), ((const vec *)a)[i + g]), primes_of(&system, g), 0);
}

STEP void combine_terms(const ff_rns *rns, double *out, const double *weights, const double **rows, size_t terms, size_t count) {
    const size_t size = rns->size;
    for (size_t g = 0; g < size / LANES; g++) {
        const prime_vector m = primes_of(rns, g);
        const double *from[terms];
        vec w[terms];
        for (size_t i = 0; i < terms; i++) w[i] = ((const vec *)(weights + i * size))[g], from[i] = rows[i];
        for (size_t at = g * LANES; at < count * size; at += size) {
            vec sum = w[0] * *(const vec *)(from[0] + at);
            EACH(i, terms - 1) sum = mul_add(w[i + 1], *(const vec *)(from[i + 1] + at), sum);
            store_centred((vec *)(out + at), sum, m, 0);
        }
    }
}

LOOP void rns_combine(const ff_rns *rns, double *out, const double *weights, const double **rows, size_t terms, size_t count) {
    if (terms == 3) combine_terms(rns, out, weights, rows, 3, count); /* the usual step of Euclid's algorithm */
    else combine_terms(rns, out, weights, rows, terms, count);
}

/* Coefficients i .. i + 3 of x y. Even and odd terms have sums of their own, to hide the latency. */
STEP void four_coefficients(vec out[4], const vec *x, size_t x_count, const vec *y, size_t y_count, size_t i, int square) {
    size_t j = i < y_count ? 0 : i + 1 - y_count, end = square ? i / 2 : least(x_count, i + 4);
    vec odd[4];
    EACH(u, 4) out[u] = odd[u] = splat(0);
    for (j -= square ? j % 2 : 0; j < end; j += 2) {
        const vec *back = y + i - j - 1;
        EACH(u, 4) out[u] = mul_add(x[j], back[u + 1], out[u]), odd[u] = mul_add(x[j + 1], back[u], odd[u]);
    }
    EACH(u, 4) out[u] += odd[u];
    if (square) { /* So far, each sum has one of the two terms of every pair whose lower index is below i/2. */
        x += end, y += end;
        EACH(u, 3) out[u + 1] = mul_add(x[0], y[u + 1], out[u + 1]);
        out[3] = mul_add(x[1], y[2], out[3]);
        EACH(u, 4) out[u] += out[u];
        EACH(u, 2) out[2 * u] = mul_add(x[u], y[u], out[2 * u]);
    }
}

STEP void gather(vec *out, const double *a, size_t count, size_t group, size_t groups) {
    const vec *from = (const vec *)a + group;
    _Pragma("GCC unroll 4") for (size_t i = 0; i < count; i++, from += groups) out[i] = *from;
}

STEP void convolve_as(const ff_rns *rns, double *out, size_t first, size_t count, const double *a, size_t a_count,
                      const double *b, size_t b_count, int accumulate, int square) {
    const size_t groups = rns->size / LANES;
    vec own[a_count + 4], padded[b_count + 8], *y = padded + 4, *x = square ? y : own;
    EACH(i, 4) own[a_count + i] = padded[i] = y[b_count + i] = splat(0);
    for (size_t g = 0; g < groups; g++) {
        const prime_vector m = primes_of(rns, g);
        vec sums[4], *to = (vec *)out + g;
        if (!square) gather(x, a, a_count, g, groups);
        gather(y, b, b_count, g, groups);
        for (size_t i = 0; i < count; i += 4) {
            four_coefficients(sums, x, a_count, y, b_count, first + i, square);
            EACH(u, 4) if (i + u < count) store_centred(to, sums[u], m, accumulate), to += groups;
        }
    }
}

LOOP void rns_convolve(const ff_rns *rns, double *out, size_t first, size_t count, const double *a, size_t a_count,
                       const double *b, size_t b_count, int accumulate) {
    if (accumulate) convolve_as(rns, out, first, count, a, a_count, b, b_count, 1, 0);
    else if (a == b && a_count == b_count && !first) convolve_as(rns, out, 0, count, a, a_count, a, a_count, 0, 1);
    else convolve_as(rns, out, first, count, a, a_count, b, b_count, 0, 0);
}

#include "rns/graeffe.h"

/* Where a transform goes: with a factor, the product of the two goes to `total`, or is added to it. */
typedef struct {
    const cvec *factor;
    cvec *total;
    int accumulate;
} destination;

/* The last two levels wait on the arithmetic and the product on the memory, so they run together. */
STEP void last_lane_levels(const cvec *x, size_t count, heap roots, size_t k, destination to, int accumulate) {
    for (size_t at = 0; at < count; at += 4, k++) {
        cvec y[4];
        EACH(i, 4) y[i] = x[at + i];
        EACH(i, 2) butterfly(y + i, y + i + 2, root_at(roots, k), 1);
        EACH(i, 2) butterfly(y + 2 * i, y + 2 * i + 1, root_at(roots, 2 * k + i), 1);
        EACH(i, 4) to.total[at + i] = accumulate ? times_plus(y[i], to.factor[at + i], to.total[at + i]) : times(y[i], to.factor[at + i]);
    }
}

STEP destination advanced(destination to, size_t by) {
    return to.factor ? (destination){to.factor + by, to.total + by, to.accumulate} : to;
}

/* As `forward_node` and `backward_node`, but each lane has a polynomial of its own. */
LOOP void forward_lanes(cvec *x, size_t count, heap roots, size_t k, const destination *to) {
    if (count > CACHED_VECTORS) {
        two_levels(x, count, roots, k, 1, 1);
        for (size_t i = 0; i < 4; i++) {
            destination part = advanced(*to, i * count / 4);
            forward_lanes(x + i * count / 4, count / 4, roots, 4 * k + i, &part);
        }
        return;
    }
    size_t nodes = __builtin_ctzll(count) % 2 ? 2 : 1;
    if (nodes == 2) one_level(x, count, roots, k, 1);
    for (size_t size = count >> (nodes - 1); size > 4; size /= 4, nodes *= 4) two_levels(x, size, roots, k * nodes, nodes, 1);
    if (!to->factor) two_levels(x, 4, roots, k * nodes, nodes, 1);
    else if (to->accumulate) last_lane_levels(x, count, roots, k * nodes, *to, 1);
    else last_lane_levels(x, count, roots, k * nodes, *to, 0);
}

LOOP void backward_lanes(cvec *x, size_t count, heap roots, size_t k) {
    if (count > CACHED_VECTORS) {
        for (size_t i = 0; i < 4; i++) backward_lanes(x + i * count / 4, count / 4, roots, 4 * k + i);
        two_levels(x, count, roots, k, 1, 0);
        return;
    }
    size_t nodes = count / 4;
    two_levels(x, 4, roots, k * nodes, nodes, 0);
    upper_backward_levels(x, count, roots, k, 4);
}

STEP size_t part_length(const ff_fft *t) { return (uint32_t)t->half / (uint32_t)t->parts; }

LOOP void rns_forward(const ff_rns *rns, const ff_fft *t, double *transformed, ff_run a, size_t group,
                      const double *factor, double *total, int accumulate) {
    const size_t half = t->half, step = a.step * rns->size / LANES, pairs = a.count > half ? a.count - half : 0;
    const vec *from = (const vec *)a.at + group;
    cvec *x = (cvec *)transformed;
    size_t i = 0;
    if (t->cubic) for (; i < pairs; i++) x[i] = as_complex(from[i * step], from[(half + i) * step], 1);
    else for (; i < pairs; i++) x[i] = as_complex(from[i * step], from[(half + i) * step], 0);
    for (size_t end = least(a.count, half); i < end; i++) x[i] = (cvec){from[i * step], splat(0)};
    for (; i < half; i++) x[i] = (cvec){splat(0), splat(0)};
    if (t->parts > 1) odd_level(t, x, part_length(t), 1);
    for (size_t at = 0, count = part_length(t); at < half; at += count) {
        destination part = advanced((destination){(const cvec *)factor, (cvec *)total, accumulate}, at);
        forward_lanes(x + at, count, roots_from(t, at), 1, &part);
    }
}

STEP void round_coefficients(vec *to, size_t step, const cvec *x, size_t count, vec scale, prime_vector m, int upper,
                             int cubic, int accumulate) {
    for (size_t i = 0; i < count; i++, to += step) {
        cvec z = coefficients((const double *)(x + i), cubic);
        vec integer = mul_add(upper ? z.im : z.re, scale, ROUNDER) - ROUNDER;
        store_centred(to, integer, m, accumulate);
    }
}

LOOP void rns_backward(const ff_rns *rns, const ff_fft *t, ff_run out, size_t first, double sign, double *transformed,
                       size_t group, int accumulate) {
    const size_t half = t->half, step = out.step * rns->size / LANES;
    const size_t lower = first < half ? least(out.count, half - first) : 0;
    const vec scale = splat(sign / (double)half);
    const prime_vector m = primes_of(rns, group);
    cvec *x = (cvec *)transformed;
    vec *to = (vec *)out.at + group;
    for (size_t at = 0, count = part_length(t); at < half; at += count) backward_lanes(x + at, count, roots_from(t, at), 1);
    if (t->parts > 1) odd_level(t, x, part_length(t), 0);
    EACH(cubic, 2) EACH(adds, 2) if (t->cubic == (int)cubic && !!accumulate == adds) {
        round_coefficients(to, step, x + first, lower, scale, m, 0, cubic, adds);
        if (lower < out.count) round_coefficients(to + lower * step, step, x + (first + lower - half), out.count - lower, scale, m, 1, cubic, adds);
    }
}

LOOP void rns_narrow(float *out, size_t out_step, const double *a, size_t step, size_t vectors) {
    for (; vectors; vectors--, out += out_step, a += step) *(singles *)out = __builtin_convertvector(*(const vec *)a, singles);
}

LOOP void rns_widen(double *out, size_t out_step, const float *a, size_t step, size_t vectors) {
    for (; vectors; vectors--, out += out_step, a += step) *(vec *)out = widen(a);
}

/* Up to four rows, which lie interleaved, times the same rows of every panel. */
STEP void table_strip(vec *out, size_t groups, const vec *x, size_t rows, size_t terms, const float *table,
                      size_t height, size_t width, prime_vector m, int accumulate) {
    for (size_t column = 0; column < width; column += FF_RNS_PANEL, table += height * FF_RNS_PANEL * LANES) {
        vec sums[4][FF_RNS_PANEL], entries[FF_RNS_PANEL];
        EACH(i, rows) EACH(j, FF_RNS_PANEL) sums[i][j] = splat(0);
        for (size_t k = 0; k < terms; k++) {
            EACH(j, FF_RNS_PANEL) entries[j] = widen(table + (k * FF_RNS_PANEL + j) * LANES);
            EACH(i, rows) EACH(j, FF_RNS_PANEL) sums[i][j] = mul_add(x[k * rows + i], entries[j], sums[i][j]);
        }
        EACH(j, FF_RNS_PANEL) if (column + j < width)
            EACH(i, rows) store_centred(out + (i * width + column + j) * groups, sums[i][j], m, accumulate);
    }
}

LOOP void rns_times_table(const ff_rns *rns, double *out, const double *rows, size_t count, const float *table,
                          size_t height, size_t width) {
    const size_t groups = rns->size / LANES, panels = (width + FF_RNS_PANEL - 1) / FF_RNS_PANEL;
    vec x[4 * FF_RNS_TERMS];
    for (size_t g = 0; g < groups; g++, table += panels * height * FF_RNS_PANEL * LANES)
        for (size_t done = 0; done < height; done += FF_RNS_TERMS)
            for (size_t first = 0; first < count; first += 4) {
                size_t some = least(count - first, 4), terms = least(height - done, FF_RNS_TERMS);
                for (size_t i = 0; i < some; i++)
                    for (size_t k = 0; k < terms; k++) x[k * some + i] = ((const vec *)rows)[((first + i) * height + done + k) * groups + g];
                EACH(i, 4) if (some == i + 1)
                    table_strip((vec *)out + first * width * groups + g, groups, x, i + 1, terms,
                                table + done * FF_RNS_PANEL * LANES, height, width, primes_of(rns, g), done > 0);
            }
}

static const ff_rns_loops rns_loops = {
    rns_enter, rns_leave, rns_reduce, rns_add, rns_combine, rns_convolve, rns_graeffe_step, rns_lift_window,
    rns_forward, rns_backward, rns_narrow, rns_widen, rns_times_table,
};
