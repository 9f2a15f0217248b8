/* Into a residue number system, out of it, and Montgomery's reduction inside it.
 *
 * Each is one or two small matrix products, on a batch of integers at a time. The two changes of
 * base in the reduction are those of Bajard, Didier and Kornerup: the first may be off by a
 * multiple of M, and the second is exact.
 */
#include "rns/rns.h"

#define BATCH 16

typedef struct { vec prime, inverse; } prime_vector;

STEP prime_vector primes_of(const ff_rns *rns, size_t group) {
    return (prime_vector){((const vec *)rns->primes)[group], ((const vec *)rns->inverses)[group]};
}

/* The result is centred for |a| < 2^51, and nearly so beyond: see rns/__init__.py. */
STEP vec centre_modulo(vec a, prime_vector m) { return mul_add(ROUNDER - mul_add(a, m.inverse, ROUNDER), m.prime, a); }

STEP size_t least(size_t a, size_t b) { return a < b ? a : b; }

/* The rows of `in`, from column `first` to `end`, times a matrix of `width` columns. */
typedef struct {
    const double *in, *matrix;
    size_t stride, first, end, width;
} matrix_product;

/* So many rows by up to three vectors stay in registers. */
STEP void product_tile(const ff_rns *rns, matrix_product m, double *out, size_t rows, size_t group, size_t groups,
                       int in_place, int reduces) {
    const double *entry = m.matrix + group * LANES, *in = m.in + m.first, *end = m.in + m.end;
    vec sums[4][3];
    EACH(i, rows) EACH(j, groups) sums[i][j] = in_place ? ((const vec *)(m.in + i * m.stride))[group + j] : splat(0);
    do {
        EACH(i, rows) EACH(j, groups) sums[i][j] = mul_add(splat(in[i * m.stride]), ((const vec *)entry)[j], sums[i][j]);
        entry += m.width;
    } while (++in < end);
    EACH(j, groups) {
        const prime_vector prime = reduces ? primes_of(rns, group + j) : (prime_vector){{0}, {0}};
        EACH(i, rows) ((vec *)(out + i * m.width))[group + j] = reduces ? centre_modulo(sums[i][j], prime) : sums[i][j];
    }
}

STEP void product_tiles_of(const ff_rns *rns, matrix_product m, double *out, size_t rows, size_t group, size_t groups,
                           int in_place, int reduces) {
    for (; rows >= 4; rows -= 4, m.in += 4 * m.stride, out += 4 * m.width) product_tile(rns, m, out, 4, group, groups, in_place, reduces);
    EACH(i, 3) if (rows == i + 1) product_tile(rns, m, out, i + 1, group, groups, in_place, reduces);
}

STEP void product_tiles(const ff_rns *rns, matrix_product m, double *out, size_t rows, size_t group, size_t end,
                        int in_place, int reduces) {
    for (size_t groups; group < end; group += groups) {
        groups = end - group == 4 ? 2 : least(end - group, 3);
        EACH(g, 3) if (groups == g + 1) product_tiles_of(rns, m, out, rows, group, g + 1, in_place, reduces);
    }
}

/* Column `column` of each row becomes the rounded dot product of the later ones and the fractions. */
STEP void set_quotients(double *rows, size_t count, size_t stride, const double *fractions, size_t column) {
    for (size_t first = 0; first < count; first += 4) {
        double *row[4];
        vec sums[4];
        EACH(i, 4) row[i] = rows + least(first + i, count - 1) * stride, sums[i] = splat(0);
        for (size_t at = (column + 1) / LANES * LANES; at < stride; at += LANES)
            EACH(i, 4) sums[i] = mul_add(*(const vec *)(row[i] + at), *(const vec *)(fractions + at), sums[i]);
        EACH(i, 2) { /* The even lanes add up one row, and the odd lanes the next. */
            vec pair = SHUFFLE(sums[2 * i], sums[2 * i + 1], LOWER, 1) + SHUFFLE(sums[2 * i], sums[2 * i + 1], UPPER, 1);
            if (LANES > 2) pair += SHUFFLE(pair, pair, OPPOSITE, 2);
            if (LANES > 4) pair += SHUFFLE(pair, pair, OPPOSITE, 4);
            pair = pair + ROUNDER - ROUNDER;
            EACH(j, 2) row[2 * i + j][column] = pair[j];
        }
    }
}

/* It works in `out`. The second change of base overwrites its quotients only in its last tiles. */
LOOP void rns_reduce(const ff_rns *rns, double *out, const double *a, size_t count) {
    const size_t size = rns->size, split = rns->split, groups = size / LANES, first_end = (split + LANES - 1) / LANES;
    for (size_t some; count; count -= some, a += some * size, out += some * size) {
        some = least(count, BATCH);
        for (size_t g = 0; g < groups; g++) {
            const vec factor = ((const vec *)rns->factors)[g], *from = (const vec *)a + g;
            const prime_vector m = primes_of(rns, g);
            vec *to = (vec *)out + g, *end = to + some * groups;
            if (g < first_end) for (; to < end; to += groups, from += groups) *to = centre_modulo(*from * factor, m);
            else for (; to < end; to += groups, from += groups) *to = *from * factor;
        }
        product_tiles(rns, (matrix_product){out, rns->to_second, size, 0, split, size}, out, some, split / LANES, groups, 1, 1);
        set_quotients(out, some, size, rns->to_first.fractions, split - 1);
        product_tiles(rns, (matrix_product){out, rns->to_first.matrix, size, split - 1, size, size}, out, some, 0, first_end, 0, 1);
    }
}

LOOP void rns_enter(const ff_rns *rns, double *out, const u64 *a, size_t count) {
    const size_t stride = rns->digit_stride, bits = rns->digit_bits, limbs = rns->ring->limbs;
    vec batch[BATCH * stride / LANES];
    double *rows = (double *)batch;
    for (size_t some; count; count -= some, a += some * limbs, out += some * rns->size) {
        some = least(count, BATCH);
        for (size_t i = 0; i < some * stride; i += stride) *(vec *)(rows + i) = *(vec *)(rows + i + stride - LANES) = splat(0);
        for (size_t d = 0; d < rns->digits; d++) {
            /* These eight bytes hold the digit, and lie inside the residue. */
            size_t first = least(d * bits / 8, 8 * limbs - 8), shift = d * bits - 8 * first;
            for (size_t i = 0; i < some; i++) {
                u64 word;
                memcpy(&word, (const char *)(a + i * limbs) + first, 8);
                rows[i * stride + 1 + d] = (int32_t)(word >> shift & (((u64)1 << bits) - 1));
            }
        }
        set_quotients(rows, some, stride, rns->entry.fractions, 0);
        product_tiles(rns, (matrix_product){rows, rns->entry.matrix, stride, 0, rns->digits + 1, rns->size}, out, some,
                      0, rns->size / LANES, 0, 1);
    }
}

/* The residue of the integer with these signed, overlapping digits, which is below p in size. */
STEP void join_residue(const ff_rns *rns, u64 *out, const double *digits) {
    const size_t limbs = rns->ring->limbs;
    __extension__ __int128 sum = 0;
    for (size_t l = 0, d = 0, place = 0; l < limbs; l++, place -= 64, sum >>= 64) {
        for (; d < rns->digits && place < 64; d++, place += rns->digit_bits)
            sum += __extension__(__int128)(int64_t)digits[d] * ((u64)1 << place);
        out[l] = (u64)sum;
    }
    u64 negative = (u64)sum;
    u128 column = 0;
    for (size_t l = 0; l < limbs; l++) {
        column = (column >> 64) + out[l] + (rns->ring->p[l] & negative);
        out[l] = (u64)column;
    }
}

LOOP void rns_leave(const ff_rns *rns, u64 *out, const double *a, size_t count) {
    const size_t size = rns->size, split = rns->split, stride = rns->digit_stride, limbs = rns->ring->limbs;
    vec batch[BATCH * size / LANES], digits[BATCH * stride / LANES];
    double *rows = (double *)batch;
    for (size_t some; count; count -= some, a += some * size, out += some * limbs) {
        some = least(count, BATCH);
        memcpy(batch, a, some * size * sizeof(double));
        set_quotients(rows, some, size, rns->to_first.fractions, split - 1);
        set_quotients(rows, some, size, rns->exit.fractions, split - 2);
        product_tiles(rns, (matrix_product){rows, rns->exit.matrix, size, split - 2, size, stride}, (double *)digits, some,
                      0, (rns->digits + LANES - 1) / LANES, 0, 0);
        for (size_t i = 0; i < some; i++) join_residue(rns, out + i * limbs, (double *)digits + i * stride);
    }
}
