/* The loops of lanes.h, written once over four-lane vectors.
 *
 * Exactness. Let q < 2^50, so that integers up to 8q are exact doubles.
 *   reduce(a)   is at most q/2 + 2 in size, for |a| <= 8q.
 *   times(a, w) is at most q (1/2 + 3B/16) in size, for |a| <= Bq <= 8q and |w| <= q/2 + 2:
 *               three roundings move the estimated quotient by less than 3B/16.
 * From these, in units of q:
 *   a forward butterfly maps a bound B to 1.6 + 0.42 B, so values stay below 2.8;
 *   multiply reduces one operand, and so gives at most 1.6;
 *   a backward one maps B to max(1/2 + 3B/4, 11/16 + 9B/64), so values stay below 2,
 *   and its largest sum, 4B, stays below 8.
 * The compiler must not fuse or reorder these operations: see the flags in setup.py.
 */
typedef struct { vec q, inverse; } modulo;

STEP modulo modulo_of(double q) { return (modulo){splat(q), splat(1.0 / q)}; }
STEP modulo modulo_prime(const ff_prime *prime) { return (modulo){splat(prime->q), splat(prime->q_inverse)}; }
STEP vec reduce(vec a, modulo m) { return sub_mul(nearest(mul(a, m.inverse)), m.q, a); }
STEP vec non_negative(vec a, modulo m) { return add(a, where_above(splat(0), a, m.q)); }

STEP vec times(vec a, vec w, modulo m) {
    vec high = mul(a, w);
    return add(sub_mul(nearest(mul(high, m.inverse)), m.q, high), mul_sub(a, w, high));
}

STEP double scalar_times(double a, double w, modulo m) {
    double lanes[4];
    store(lanes, reduce(times(splat(a), splat(w), m), m));
    return lanes[0];
}

LOOP void fill_roots(double *roots, size_t count, double root, double q) {
    modulo m = modulo_of(q);
    for (size_t half = count / 2; half; half /= 2) {
        roots[half] = root;
        root = scalar_times(root, root, m);
    }
    roots[0] = 1;
    roots[3] = scalar_times(roots[1], roots[2], m);
    for (size_t half = 4; half < count; half *= 2) {
        vec w = splat(roots[half]);
        for (size_t i = 0; i < half; i += 4)
            store(roots + half + i, reduce(times(load(roots + i), w, m), m));
    }
}

/* Butterflies run in pairs, one operation of each in turn: alone, each waits on its own results. */
#define EACH(i, count) _Pragma("GCC unroll 4") for (int i = 0; i < count; i++)

typedef struct {
    vec x[4];
    vec w, w_even, w_odd; /* the roots of a block, and of its two halves */
} butterfly;

/* Entries i and j of both butterflies, times the outer root or the inner ones. */
STEP void twiddle(butterfly pair[2], int i, int j, int inner, modulo m) {
    vec *a[4] = {pair[0].x + i, pair[0].x + j, pair[1].x + i, pair[1].x + j}, w[4], high[4], turns[4];
    EACH(k, 4) w[k] = !inner ? pair[k / 2].w : k % 2 ? pair[k / 2].w_odd : pair[k / 2].w_even;
    EACH(k, 4) high[k] = mul(*a[k], w[k]);
    EACH(k, 4) turns[k] = mul(high[k], m.inverse);
    EACH(k, 4) *a[k] = mul_sub(*a[k], w[k], high[k]);
    EACH(k, 4) turns[k] = nearest(turns[k]);
    EACH(k, 4) high[k] = sub_mul(turns[k], m.q, high[k]);
    EACH(k, 4) *a[k] = add(*a[k], high[k]);
}

/* (x[i], x[i + gap]) = their sum and difference, for both such i, in both butterflies */
STEP void cross(butterfly pair[2], int gap) {
    EACH(k, 4) {
        vec *x = pair[k / 2].x + k % 2 * (3 - gap), sum = add(x[0], x[gap]);
        x[gap] = sub(x[0], x[gap]);
        x[0] = sum;
    }
}

/* Block b holds a polynomial modulo X^(4k) - roots[b]^2. Two levels split it in four. */
STEP void butterflies(butterfly pair[2], modulo m, int forwards) {
    if (forwards) {
        twiddle(pair, 2, 3, 0, m);
        EACH(k, 2) pair[k].x[0] = reduce(pair[k].x[0], m);
        cross(pair, 2);
        twiddle(pair, 1, 3, 1, m);
        cross(pair, 1);
    } else {
        cross(pair, 1);
        twiddle(pair, 1, 3, 1, m);
        cross(pair, 2);
        twiddle(pair, 2, 3, 0, m);
        EACH(k, 4) pair[k / 2].x[k % 2] = reduce(pair[k / 2].x[k % 2], m);
    }
}

/* Two levels on the vectors at[k] + i * quarter, which lie in the block numbered blocks[k]. */
STEP void wide_pair(double *at[2], const size_t blocks[2], size_t quarter, const double *roots, modulo m,
                    int forwards) {
    butterfly pair[2];
    EACH(k, 2) {
        EACH(i, 4) pair[k].x[i] = load(at[k] + i * quarter);
        pair[k].w = splat(roots[blocks[k]]);
        pair[k].w_even = splat(roots[2 * blocks[k]]);
        pair[k].w_odd = splat(roots[2 * blocks[k] + 1]);
    }
    butterflies(pair, m, forwards);
    EACH(k, 2) EACH(i, 4) store(at[k] + i * quarter, pair[k].x[i]);
}

/* Two levels on `count` adjacent blocks of `length` >= 16 values, numbered from `block`. */
STEP void wide_levels(double *x, size_t length, size_t block, size_t count, const double *roots,
                      modulo m, int forwards) {
    if (length == 16) { /* a lone block is its own partner */
        for (size_t b = block, next = count > 1; b < block + count; b += 2, x += 32)
            wide_pair((double *[]){x, x + 16 * next}, (size_t[]){b, b + next}, 4, roots, m, forwards);
        return;
    }
    for (size_t b = block; b < block + count; b++, x += length)
        for (double *at = x; at < x + length / 4; at += 8)
            wide_pair((double *[]){at, at + 4}, (size_t[]){b, b}, length / 4, roots, m, forwards);
}

/* The two levels inside blocks of four. The spectrum stays transposed: its order is free. */
STEP void narrow_levels(double *x, size_t block, size_t count, const double *roots, modulo m,
                        int forwards) {
    for (size_t b = block, next = count > 4; b < block + count; b += 8, x += 32) {
        butterfly pair[2];
        EACH(k, 2) {
            const double *inner = roots + 2 * (b + 4 * k * next);
            EACH(i, 4) pair[k].x[i] = load(x + 16 * k * next + 4 * i);
            pair[k].w = load(roots + b + 4 * k * next);
            pair[k].w_even = evens(load(inner), load(inner + 4));
            pair[k].w_odd = odds(load(inner), load(inner + 4));
            if (forwards) transpose(pair[k].x);
        }
        butterflies(pair, m, forwards);
        EACH(k, 2) {
            if (!forwards) transpose(pair[k].x);
            EACH(i, 4) store(x + 16 * k * next + 4 * i, pair[k].x[i]);
        }
    }
}

/* Longer blocks are finished one after another, to stay in the first-level cache. */
#define CACHED_LENGTH 1024

LOOP void forward_block(const ff_prime *prime, double *x, size_t length, size_t block) {
    modulo m = modulo_prime(prime);
    if (length > CACHED_LENGTH) {
        wide_levels(x, length, block, 1, prime->roots, m, 1);
        for (size_t i = 0; i < 4; i++) forward_block(prime, x + i * length / 4, length / 4, 4 * block + i);
        return;
    }
    size_t count = 1;
    for (size_t size = length; size >= 16; size /= 4, count *= 4)
        wide_levels(x, size, block * count, count, prime->roots, m, 1);
    narrow_levels(x, block * count, count, prime->roots, m, 1);
}

LOOP void backward_block(const ff_prime *prime, double *x, size_t length, size_t block) {
    modulo m = modulo_prime(prime);
    if (length > CACHED_LENGTH) {
        for (size_t i = 0; i < 4; i++) backward_block(prime, x + i * length / 4, length / 4, 4 * block + i);
        wide_levels(x, length, block, 1, prime->inverse_roots, m, 0);
        return;
    }
    narrow_levels(x, block * length / 4, length / 4, prime->inverse_roots, m, 0);
    for (size_t size = 16, count = length / 16; count; size *= 4, count /= 4)
        wide_levels(x, size, block * count, count, prime->inverse_roots, m, 0);
}

/* The level X^(2 half) - 1 = (X^half - 1)(X^half + 1), its own inverse up to a factor 2. */
STEP void halves_level(double *x, size_t half) {
    for (size_t i = 0; i < half; i += 4) {
        vec low = load(x + i), high = load(x + half + i);
        store(x + i, add(low, high));
        store(x + half + i, sub(low, high));
    }
}

/* The level that splits X^(3 length) - 1 in three, each part twisted into X^length - 1. */
STEP void thirds_level(const ff_prime *prime, double *x, size_t length, int forwards) {
    modulo m = modulo_prime(prime);
    double root = prime->cube_root, square = scalar_times(root, root, m);
    double first = forwards ? root : square, second = forwards ? square : root;
    double twists[2][6] = {{1, first, second, 1, first, second}, {1, second, first, 1, second, first}};
    vec w = splat(twists[0][length % 3]);
    for (size_t i = 0, phase = 0; i < length; i += 4, phase = phase == 2 ? 0 : phase + 1) {
        vec x0 = load(x + i), x1 = load(x + length + i), x2 = load(x + 2 * length + i);
        vec twist1 = load(twists[0] + phase), twist2 = load(twists[1] + phase);
        if (!forwards) {
            x0 = reduce(x0, m);
            x1 = times(x1, twist1, m);
            x2 = times(x2, twist2, m);
        }
        vec t = times(sub(x1, x2), w, m);
        vec y0 = add(x0, add(x1, x2)), y1 = add(sub(x0, x2), t), y2 = sub(sub(x0, x1), t);
        store(x + i, forwards ? reduce(y0, m) : y0);
        store(x + length + i, forwards ? times(y1, twist1, m) : y1);
        store(x + 2 * length + i, forwards ? times(y2, twist2, m) : y2);
    }
}

STEP int is_power_of_four(size_t length) { return __builtin_ctzll(length) % 2 == 0; }

/* Takes values up to 1.1 q. */
LOOP void forward(const ff_prime *prime, double *x, size_t parts, size_t length) {
    if (parts == 3) thirds_level(prime, x, length, 1);
    for (; parts; parts--, x += length) {
        size_t blocks = is_power_of_four(length) ? 1 : 2;
        if (blocks == 2) halves_level(x, length / 2);
        for (size_t b = 0; b < blocks; b++) forward_block(prime, x + b * length / 2, length / blocks, b);
    }
}

/* Gives values up to 4 q. */
LOOP void backward(const ff_prime *prime, double *x, size_t parts, size_t length) {
    for (double *part = x; part < x + parts * length; part += length) {
        size_t blocks = is_power_of_four(length) ? 1 : 2;
        for (size_t b = 0; b < blocks; b++) backward_block(prime, part + b * length / 2, length / blocks, b);
        if (blocks == 2) halves_level(part, length / 2);
    }
    if (parts == 3) thirds_level(prime, x, length, 0);
}

LOOP void multiply(const ff_prime *prime, double *out, const double *a, const double *b,
                   size_t count, int accumulate) {
    modulo m = modulo_prime(prime);
    for (size_t i = 0; i < count; i += 4) {
        vec product = times(load(a + i), reduce(load(b + i), m), m);
        store(out + i, accumulate ? add(product, reduce(load(out + i), m)) : product);
    }
}

LOOP void shift_in(const ff_prime *prime, double *x, const double *chunk, size_t count) {
    modulo m = modulo_prime(prime);
    for (size_t i = 0; i < count; i += 4)
        store(x + i, add(times(load(x + i), splat(0x1p48), m), load(chunk + i)));
}

LOOP void crt_digits(const ff_prime *prime, u64 *digits, double *turns, const double *x,
                     double scale, size_t count) {
    modulo m = modulo_prime(prime);
    for (size_t i = 0; i < count; i += 4) {
        vec digit = non_negative(reduce(times(load(x + i), splat(scale), m), m), m);
        store_words(digits + i, digit);
        store(turns + i, add(load(turns + i), mul(digit, m.inverse)));
    }
}

/* Runs STATEMENT on `to` and `from`, four values at a time, through a buffer for the last few. */
#define IN_FOURS(TO_TYPE, out, FROM_TYPE, in, count, STATEMENT)         \
    size_t done = 0;                                                    \
    for (; done + 4 <= count; done += 4) {                              \
        TO_TYPE *to = out + done;                                       \
        const FROM_TYPE *from = in + done;                              \
        STATEMENT;                                                      \
    }                                                                   \
    if (done < count) {                                                 \
        TO_TYPE to[4] = {0};                                            \
        FROM_TYPE from[4] = {0};                                        \
        for (size_t i = 0; i < 3; i++)                                  \
            if (done + i < count) to[i] = out[done + i], from[i] = in[done + i]; \
        STATEMENT;                                                      \
        for (size_t i = 0; i < 3; i++)                                  \
            if (done + i < count) out[done + i] = to[i];                \
    }

STEP void store_residues(u64 *out, vec a, modulo m) { store_words(out, non_negative(reduce(a, m), m)); }
STEP vec centred(vec a, modulo m) { return sub(a, where_above(add(a, a), m.q, m.q)); }

LOOP void scale_out(const ff_prime *prime, u64 *out, const double *x, double scale, size_t count, u64 p) {
    modulo m = modulo_prime(prime), mod_p = modulo_of(p);
    IN_FOURS(u64, out, double, x, count,
             store_residues(to, reduce(times(load(from), splat(scale), m), m), mod_p))
}

LOOP void centre(double *out, const u64 *a, size_t count, u64 p) {
    modulo m = modulo_of(p);
    IN_FOURS(double, out, u64, a, count, store(to, centred(load_words(from), m)))
}

LOOP void uncentre(u64 *out, const double *x, size_t count, u64 p) {
    modulo m = modulo_of(p);
    IN_FOURS(u64, out, double, x, count, store_residues(to, load(from), m))
}

LOOP void small_axpy(u64 *y, u64 c, const u64 *x, size_t count, u64 p) {
    modulo m = modulo_of(p);
    vec w = centred(splat(c), m);
    IN_FOURS(u64, y, u64, x, count, store_residues(to, add(load_words(to), times(load_words(from), w, m)), m))
}

LOOP void word_add(u64 *out, const u64 *a, const u64 *b, size_t count, u64 p) {
    for (size_t i = 0; i < count; i++) {
        u64 negated = p - b[i];
        out[i] = a[i] - negated + (p & -(u64)(a[i] < negated));
    }
}

LOOP void word_sub(u64 *out, const u64 *a, const u64 *b, size_t count, u64 p) {
    for (size_t i = 0; i < count; i++) out[i] = a[i] - b[i] + (p & -(u64)(a[i] < b[i]));
}

LOOP int word_in_range(const u64 *a, size_t count, u64 p) {
    u64 outside = 0;
    for (size_t i = 0; i < count; i++) outside |= -(u64)(a[i] >= p);
    return !outside;
}

LOOP void carryless(u64 *out, const u64 *a, size_t a_words, const u64 *b, size_t b_words) {
    u64 carried = 0;
    for (size_t k = 0; k + 1 < a_words + b_words; k++) {
        size_t first = k < b_words ? 0 : k - b_words + 1, last = k < a_words ? k : a_words - 1;
        u128 column = carryless_column(a + first, b + k - first, last - first + 1);
        out[k] = (u64)column ^ carried;
        carried = column >> 64;
    }
    out[a_words + b_words - 1] = carried;
}

static const ff_lanes table = {
    fill_roots, forward, backward, multiply, shift_in, crt_digits, scale_out,
    centre, uncentre, small_axpy, word_add, word_sub, word_in_range, carryless,
};
