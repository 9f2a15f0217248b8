/* The loops on vectors of residues of one word. instructions/doubles.h has their bounds. */
LOOP void centre(double *out, const u64 *a, size_t count, u64 p) {
    modulo m = modulo_of(p);
    IN_VECTORS(double, out, u64, a, count, store(to, centred(load_words(from), m)))
}

LOOP void uncentre(u64 *out, const double *x, size_t count, u64 p) {
    modulo m = modulo_of(p);
    IN_VECTORS(u64, out, double, x, count, store_residues(to, load(from), m))
}

LOOP void small_axpy(u64 *y, u64 c, const u64 *x, size_t count, u64 p) {
    modulo m = modulo_of(p);
    vec w = centred(splat(c), m);
    IN_VECTORS(u64, y, u64, x, count, store_residues(to, add(load_words(to), times(load_words(from), w, m)), m))
}

/* For p < 2^25, the sum is below 2^51 and needs no reduction on the way. */
STEP vec linear_step(const u64 *y, const u64 *x, const u64 *before, const vec w[2], modulo m, int tiny) {
    if (tiny) return mul_add(load_words(x), w[0], mul_add(load_words(before), w[1], load_words(y)));
    return add(load_words(y), add(times(load_words(x), w[0], m), times(load_words(before), w[1], m)));
}

STEP void linear_steps(u64 *y, const u64 *c, const u64 *x, size_t count, u64 p, int tiny) {
    modulo m = modulo_of(p);
    vec w[2] = {centred(splat(c[0]), m), centred(splat(c[1]), m)};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) store_residues(y + i, linear_step(y + i, x + i, x + i - 1, w, m, tiny), m);
    if (i < count) {
        u64 last[3][LANES];
        read_some(last[0], y + i, count - i), read_some(last[1], x + i, count - i), read_some(last[2], x + i - 1, count - i);
        store_residues(last[0], linear_step(last[0], last[1], last[2], w, m, tiny), m);
        write_some(y + i, last[0], count - i);
    }
}

LOOP void small_linear_axpy(u64 *y, const u64 *c, const u64 *x, size_t count, u64 p) {
    if (p >> 25) linear_steps(y, c, x, count, p, 0);
    else linear_steps(y, c, x, count, p, 1);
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
