/* What the instruction sets with four lanes share. */
#include <string.h>

/* The second quad of a wider vector would lie `next` places on. */
STEP vec load_quads(const double *a, size_t next) { return (void)next, load(a); }
STEP vec splat_quads(const double *a, size_t next) { return (void)next, splat(*a); }
STEP void store_quads(double *out, size_t next, vec a) { (void)next, store(out, a); }

/* Fewer than four words: into a vector's worth, padded with zeros, and back. */
STEP void write_some(void *out, const void *a, size_t count) {
    for (size_t i = 0; i < 3; i++)
        if (i < count) memcpy((char *)out + 8 * i, (const char *)a + 8 * i, 8);
}

STEP void read_some(void *out, const void *a, size_t count) {
    memset(out, 0, 32);
    write_some(out, a, count);
}

LOOP void carryless(u64 *out, const u64 *a, size_t a_words, const u64 *b, size_t b_words, size_t first, size_t end) {
    u64 carried = 0;
    size_t k = first ? first - 1 : 0;
    for (; k < end && k + 1 < a_words + b_words; k++) {
        size_t low = k < b_words ? 0 : k - b_words + 1, high = k < a_words ? k : a_words - 1;
        u128 column = carryless_column(a + low, b + k - low, high - low + 1);
        out[k] = (u64)column ^ carried;
        carried = column >> 64;
    }
    out[k] = carried;
}
