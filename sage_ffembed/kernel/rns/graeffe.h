/* The two passes of rns/graeffe.pxi by dot products, for a small degree n.
 *
 * The first pass keeps Q(-X) for the second, as the n + 1 coefficients of each group in turn.
 */

/* The coefficient of X^(2i) in Q(X) Q(-X) is (-1)^i (q_i^2 + 2 the sum of (-1)^d q_(i-d) q_(i+d)). */
LOOP void rns_graeffe_step(const ff_rns *rns, double *out, float *kept, const double *q, size_t n) {
    const size_t groups = rns->size / LANES;
    vec padded[n + 10], *x = padded + 4;
    EACH(i, 4) padded[i] = splat(0);
    EACH(i, 5) x[n + 1 + i] = splat(0);
    for (size_t g = 0; g < groups; g++) {
        const prime_vector m = primes_of(rns, g);
        const vec *from = (const vec *)q + g;
        vec *to = (vec *)out + g, sign = splat(1);
        for (size_t i = 0; i <= n; i++, from += groups, kept += LANES, sign = -sign)
            *(singles *)kept = __builtin_convertvector(x[i] = *from * sign, singles);
        for (size_t i = 1; i <= n; i += 4) {
            const vec *low = x + i, *high = low, *end = low + least(i + 3, n - i);
            vec odd[4], even[4];
            EACH(u, 4) odd[u] = even[u] = splat(0);
            for (; high < end; low -= 2, high += 2)
                EACH(u, 4) odd[u] = mul_add((low - 1)[u], high[u + 1], odd[u]), even[u] = mul_add((low - 2)[u], high[u + 2], even[u]);
            EACH(u, 4) if (i + u <= n) {
                vec pairs = u % 2 ? even[u] - odd[u] : odd[u] - even[u];
                *to = centre_modulo(mul_add(u % 2 ? x[i + u] : -x[i + u], x[i + u], pairs + pairs), m);
                to += groups;
            }
        }
    }
}

/* An even and an odd coefficient of Q(-X) meet the same term of W, so eight results share each load. */
LOOP void rns_lift_window(const ff_rns *rns, double *out, const double *window, const float *kept, size_t n, int is_odd) {
    const size_t groups = rns->size / LANES, first = n - 1 + is_odd, shift = first % 2, pairs = (n + shift) / 2 + 1;
    vec x[n + 3], padded[n + 6], *y = padded + 1;
    x[0] = x[n + 1] = x[n + 2] = padded[0] = splat(0);
    EACH(i, 5) y[n + i] = splat(0);
    for (size_t g = 0; g < groups; g++) {
        const prime_vector m = primes_of(rns, g);
        vec *to = (vec *)out + g;
        gather(y, window, n, g, groups);
        _Pragma("GCC unroll 4") for (size_t i = 0; i <= n; i++, kept += LANES) x[shift + i] = widen(kept);
        for (size_t i = 0; i < n; i += 8) {
            const vec *factor = x, *term = y + (i + first + shift) / 2;
            vec sums[8];
            EACH(u, 8) sums[u] = splat(0);
            _Pragma("GCC unroll 2") for (size_t j = 0; j < pairs; j++, factor += 2, term--)
                EACH(u, 8) sums[u] = mul_add(factor[u % 2], term[u / 2], sums[u]);
            EACH(u, 8) if (i + u < n) *to = centre_modulo(sums[u], m), to += groups;
        }
    }
}
