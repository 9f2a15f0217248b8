/* The loops of lanes.h, written once over four-lane vectors.
 *
 * Exactness. Let q < 2^50, so that integers up to 8q are exact doubles.
 *   reduce(a)   is at most q/2 + 2 in size, for |a| <= 8q.
 *   times(a, w) is at most q (1/2 + 3B/16) in size, for |a| <= Bq <= 8q and |w| <= q/2 + 2:
 *               three roundings move the estimated quotient by less than 3B/16.
 * From these, in units of q:
 *   forward_butterfly maps a bound B to 1.6 + 0.42 B, so values stay below 2.8;
 *   multiply reduces one operand, and so gives at most 1.6;
 *   backward_butterfly maps B to max(1/2 + 3B/4, 0.6 + 0.15 B), so values stay below 2,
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

/* Block b holds a polynomial modulo X^(4k) - roots[b]^2. Two levels split it in four. */
STEP void forward_butterfly(vec x[4], vec w, vec w_even, vec w_odd, modulo m) {
    vec x0 = reduce(x[0], m), t2 = times(x[2], w, m), t3 = times(x[3], w, m);
    vec y0 = add(x0, t2), y1 = times(add(x[1], t3), w_even, m);
    vec y2 = sub(x0, t2), y3 = times(sub(x[1], t3), w_odd, m);
    x[0] = add(y0, y1);
    x[1] = sub(y0, y1);
    x[2] = add(y2, y3);
    x[3] = sub(y2, y3);
}

STEP void backward_butterfly(vec x[4], vec w, vec w_even, vec w_odd, modulo m) {
    vec y0 = add(x[0], x[1]), y1 = times(sub(x[0], x[1]), w_even, m);
    vec y2 = add(x[2], x[3]), y3 = times(sub(x[2], x[3]), w_odd, m);
    x[0] = reduce(add(y0, y2), m);
    x[1] = reduce(add(y1, y3), m);
    x[2] = times(sub(y0, y2), w, m);
    x[3] = times(sub(y1, y3), w, m);
}

/* Two levels on `count` adjacent blocks of `length` >= 16 values, numbered from `block`. */
STEP void wide_levels(double *x, size_t length, size_t block, size_t count, const double *roots,
                      modulo m, int forwards) {
    size_t quarter = length / 4;
    for (size_t b = block; b < block + count; b++, x += length) {
        vec w = splat(roots[b]), w_even = splat(roots[2 * b]), w_odd = splat(roots[2 * b + 1]);
        for (double *at = x; at < x + quarter; at += 4) {
            vec v[4] = {load(at), load(at + quarter), load(at + 2 * quarter), load(at + 3 * quarter)};
            if (forwards) forward_butterfly(v, w, w_even, w_odd, m);
            else backward_butterfly(v, w, w_even, w_odd, m);
            for (int i = 0; i < 4; i++) store(at + i * quarter, v[i]);
        }
    }
}

/* The two levels inside blocks of four. The spectrum stays transposed: its order is free. */
STEP void narrow_levels(double *x, size_t block, size_t count, const double *roots, modulo m,
                        int forwards) {
    for (size_t b = block; b < block + count; b += 4, x += 16) {
        vec low = load(roots + 2 * b), high = load(roots + 2 * b + 4);
        vec v[4] = {load(x), load(x + 4), load(x + 8), load(x + 12)};
        if (forwards) {
            transpose(v);
            forward_butterfly(v, load(roots + b), evens(low, high), odds(low, high), m);
        } else {
            backward_butterfly(v, load(roots + b), evens(low, high), odds(low, high), m);
            transpose(v);
        }
        for (int i = 0; i < 4; i++) store(x + 4 * i, v[i]);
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
