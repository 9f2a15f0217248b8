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
STEP void linear_steps(double *y, const u64 *c, const double *x, size_t count, u64 p, int tiny) {
    modulo m = modulo_of(p);
    vec w[2] = {centred(splat(c[0]), m), centred(splat(c[1]), m)};
    for (size_t i = 0; i < count; i += LANES) {
        vec a = load(x + i), before = load(x + i - 1), sum = load(y + i);
        sum = tiny ? mul_add(a, w[0], mul_add(before, w[1], sum)) : add(sum, add(times(a, w[0], m), times(before, w[1], m)));
        store(y + i, reduce(sum, m));
    }
}

LOOP void centred_linear_axpy(double *y, const u64 *c, const double *x, size_t count, u64 p) {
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
