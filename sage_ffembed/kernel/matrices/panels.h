/* The panels of a FloatRows, on the vectors of fft/cuts.h. */
#define PANEL (PANEL_VECTORS * LANES)

typedef float singles __attribute__((vector_size(4 * LANES), aligned(4), may_alias));

LOOP void panel_row(const ff_cut *restrict cut, float *out, size_t height, const u64 *a, size_t count) {
    for (size_t at = 0; at < count; at += PANEL, out += cut->count * height * PANEL)
        EACH(j, PANEL_VECTORS) {
            words value = biased(cut, read_words(a, at + j * LANES, count));
            for (size_t i = 0; i < cut->count; i++)
                ((singles *)(out + i * height * PANEL))[j] = __builtin_convertvector(digit(cut, value, i), singles);
        }
}

STEP void panel_rows(double *out, size_t span, const double *a, size_t rows, size_t stride, const float *b, size_t terms) {
    vec sums[PANEL_ROWS][PANEL_VECTORS], entries[PANEL_VECTORS];
    EACH(i, rows) EACH(j, PANEL_VECTORS) sums[i][j] = splat(0);
    for (size_t k = 0; k < terms; k++, b += PANEL) {
        EACH(j, PANEL_VECTORS) entries[j] = widen(b + j * LANES);
        EACH(i, rows) EACH(j, PANEL_VECTORS) sums[i][j] = mul_add(splat(a[i * stride + k]), entries[j], sums[i][j]);
    }
    EACH(i, rows) EACH(j, PANEL_VECTORS) ((vec *)(out + i * span))[j] = sums[i][j];
}

LOOP void panel_product(double *out, size_t span, const double *a, size_t rows, size_t stride, const float *b,
                        size_t terms) {
    while (rows) {
        size_t taken = rows < PANEL_ROWS ? rows : PANEL_ROWS;
        EACH(i, PANEL_ROWS) if (taken == i + 1) panel_rows(out, span, a, i + 1, stride, b, terms);
        rows -= taken, a += taken * stride, out += taken * span;
    }
}

LOOP void unpack(double *out, double *sums, size_t count, size_t bits) {
    const double unit = (double)((u64)1 << bits), inverse = 1 / unit;
    for (size_t at = 0; at < count; at += LANES) {
        vec all = *(vec *)(sums + at), above = mul_add(all, splat(inverse), ROUNDER) - ROUNDER;
        *(vec *)(out + at) = mul_add(above, splat(-unit), all);
        *(vec *)(sums + at) = above;
    }
}
