/* Tables hold f and its reciprocal, packed, without their leading terms. */
#include <string.h>

#include "binary/binary.h"
#include "modulus/modulus.h"

typedef struct {
    size_t words;
    u64 *a, *b, *product, *partial, *rest; /* `product` and `partial` are twice as long */
} workspace;

static size_t table_bytes(const ff_modulus *m) { return 2 * ff_words(m->degree) * sizeof(u64); }

static size_t scratch_bytes(const ff_modulus *m) {
    size_t words = ff_words(m->degree);
    return (6 * words + ff_binary_scratch(words)) * sizeof(u64);
}

static workspace divide_up(const ff_modulus *m, void *scratch) {
    size_t words = ff_words(m->degree);
    u64 *at = scratch;
    return (workspace){words, at, at + words, at + 2 * words, at + 4 * words, at + 6 * words};
}

/* At least the words from `first` to `end`. */
static void product_of(const ff_modulus *m, workspace w, u64 *out, const u64 *a, const u64 *b, size_t first, size_t end) {
    const ff_loops *loops = m->ring->loops;
    if (w.words < loops->karatsuba_words) loops->carryless(out, a, w.words, b, w.words, first, end);
    else ff_binary_product(loops, out, a, w.words, b, w.words, w.rest);
}

static void fix(const ff_modulus *m, void *fixed, const void *b, void *scratch) {
    (void)scratch;
    ff_pack(fixed, ff_words(m->degree), b, m->degree);
}

static void prepare(ff_modulus *m, const void *f, const void *reciprocal, void *scratch) {
    fix(m, m->tables, f, scratch);
    fix(m, (u64 *)m->tables + ff_words(m->degree), reciprocal, scratch);
}

/* w.partial = w.product mod f, with other bits from X^n on */
static void reduce_packed(const ff_modulus *m, workspace w) {
    const u64 *f = m->tables, *reciprocal = f + w.words;
    ff_shift_right(w.a, w.words, w.product, 2 * w.words, m->degree);
    product_of(m, w, w.partial, w.a, reciprocal, m->degree / 64, 2 * w.words);
    ff_shift_right(w.b, w.words, w.partial, 2 * w.words, m->degree);
    for (size_t i = 0; i < w.words; i++) w.b[i] ^= w.a[i];
    product_of(m, w, w.partial, w.b, f, 0, w.words);
    for (size_t i = 0; i < w.words; i++) w.partial[i] ^= w.product[i];
}

static void reduce_product(const ff_modulus *m, void *out, workspace w) {
    reduce_packed(m, w);
    ff_unpack(out, w.partial, m->degree);
}

static void reduce(const ff_modulus *m, void *out, const void *c, void *scratch) {
    workspace w = divide_up(m, scratch);
    ff_pack(w.product, 2 * w.words, c, 2 * m->degree);
    reduce_product(m, out, w);
}

static void multiply_fixed(const ff_modulus *m, void *out, const void *a, const void *fixed, void *scratch) {
    workspace w = divide_up(m, scratch);
    fix(m, w.a, a, scratch);
    product_of(m, w, w.product, w.a, fixed, 0, 2 * w.words);
    reduce_product(m, out, w);
}

static void multiply(const ff_modulus *m, void *out, const void *a, const void *b, void *scratch) {
    workspace w = divide_up(m, scratch);
    fix(m, w.b, b, scratch);
    if (a != b) {
        multiply_fixed(m, out, a, w.b, scratch);
        return;
    }
    ff_binary_square(w.product, w.b, w.words);
    reduce_product(m, out, w);
}

/* The inner form is the packed bits, in the first bytes of the element. */
static size_t packed_bytes(const ff_modulus *m) { return (m->degree + 7) / 8; }

static void read_packed(const ff_modulus *m, u64 *out, const void *a) {
    out[(m->degree - 1) / 64] = 0;
    memcpy(out, a, packed_bytes(m));
}

static void change_form(const ff_modulus *m, void *a, int entering, void *scratch) {
    if (entering) {
        fix(m, scratch, a, NULL);
        memcpy(a, scratch, packed_bytes(m));
    } else {
        read_packed(m, scratch, a);
        ff_unpack(a, scratch, m->degree);
    }
}

static void multiply_packed(const ff_modulus *m, void *out, const void *a, const void *b, int shift, void *scratch) {
    workspace w = divide_up(m, scratch);
    read_packed(m, w.a, a);
    if (a == b) {
        ff_binary_square(w.product, w.a, w.words);
    } else {
        read_packed(m, w.b, b);
        product_of(m, w, w.product, w.a, w.b, 0, 2 * w.words);
    }
    if (shift)
        for (size_t i = 2 * w.words; i--;) w.product[i] = w.product[i] << 1 | (i ? w.product[i - 1] >> 63 : 0);
    reduce_packed(m, w);
    w.partial[w.words - 1] &= ~(u64)0 >> -m->degree % 64;
    memcpy(out, w.partial, packed_bytes(m));
}

const ff_modulus_methods ff_binary_methods = {
    table_bytes, scratch_bytes, prepare, reduce, multiply, fix, multiply_fixed, change_form, multiply_packed,
};
