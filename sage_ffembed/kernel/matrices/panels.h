/* Products by the panels of a FloatRows, on the vectors of fft/cuts.h. */
STEP void panel_rows(double *out, const double *a, size_t rows, size_t stride, const float *b, size_t terms) {
    vec sums[PANEL_ROWS][PANEL_VECTORS], entries[PANEL_VECTORS];
    EACH(i, rows) EACH(j, PANEL_VECTORS) sums[i][j] = splat(0);
    for (size_t k = 0; k < terms; k++, b += PANEL_VECTORS * LANES) {
        EACH(j, PANEL_VECTORS) entries[j] = widen(b + j * LANES);
        EACH(i, rows) EACH(j, PANEL_VECTORS) sums[i][j] = mul_add(splat(a[i * stride + k]), entries[j], sums[i][j]);
    }
    EACH(i, rows) EACH(j, PANEL_VECTORS) ((vec *)out)[i * PANEL_VECTORS + j] = sums[i][j];
}

LOOP void panel_product(double *out, const double *a, size_t rows, size_t stride, const float *b, size_t terms) {
    while (rows) {
        size_t taken = rows < PANEL_ROWS ? rows : PANEL_ROWS;
        EACH(i, PANEL_ROWS) if (taken == i + 1) panel_rows(out, a, i + 1, stride, b, terms);
        rows -= taken, a += taken * stride, out += taken * PANEL_VECTORS * LANES;
    }
}

LOOP void unpack(double *out, const double *row, size_t count, size_t bits) {
    const double unit = (double)((u64)1 << bits), inverse = 1 / unit;
    vec rest[PANEL_VECTORS];
    EACH(j, PANEL_VECTORS) rest[j] = ((const vec *)row)[j];
    for (size_t i = 0; i < count; i++)
        EACH(j, PANEL_VECTORS) {
            vec above = (rest[j] * inverse + ROUNDER) - ROUNDER;
            ((vec *)out)[i * PANEL_VECTORS + j] = rest[j] - above * unit;
            rest[j] = above;
        }
}
