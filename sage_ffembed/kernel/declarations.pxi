cdef extern from "instructions/instructions.h" nogil:
    ctypedef unsigned long long u64
    const u64 FF_SMALL_LIMIT
    ctypedef struct ff_prime:
        double q, q_inverse, cube_root
        const double *roots
        const double *inverse_roots
    ctypedef struct ff_loops:
        void (*fill_roots)(double *, size_t, double, double) noexcept nogil
        void (*centre)(double *, const u64 *, size_t, u64) noexcept nogil
        void (*uncentre)(u64 *, const double *, size_t, u64) noexcept nogil
        void (*centred_linear_axpy)(double *, const u64 *, const double *, size_t, u64) noexcept nogil
        const ff_fft_loops *fft
        const ff_digit_loops *schoolbook
    const ff_loops *ff_portable_loops()
    const ff_loops *ff_avx2_loops()
    const ff_loops *ff_avx512_loops()
    const ff_loops *ff_neon_loops()

cdef extern from "residues/residues.h" nogil:
    enum: FF_MAX_LIMBS, FF_MAX_DIGITS, FF_PLAIN_LIMBS
    ctypedef struct ff_digit_form:
        const ff_digit_loops *loops
        size_t count
        u64 p[FF_MAX_DIGITS]
        u64 radix_squared[FF_MAX_DIGITS]
        u64 scale[FF_MAX_LIMBS]
    ctypedef struct ff_ring:
        const ff_loops *loops
        size_t limbs, width
        int small
        u64 p[FF_MAX_LIMBS]
        u64 negated_inverse
        u64 radix_squared[FF_MAX_LIMBS]
        u64 dot_factor[FF_MAX_LIMBS]
        ff_digit_form digits
    int ff_in_range(const ff_ring *, const void *, size_t)
    size_t ff_trimmed(const ff_ring *, const void *, size_t)
    void ff_add(const ff_ring *, void *, const void *, const void *, size_t)
    void ff_sub(const ff_ring *, void *, const void *, const void *, size_t)
    void ff_axpy(const ff_ring *, void *, const void *, const void *, size_t)
    void ff_linear_axpy(const ff_ring *, void *, const void *, const void *, size_t)
    char ff_parity(const void *, const void *, size_t)
    void ff_times(const ff_ring *, void *, const void *, const void *)
    void ff_negated_inverse(const ff_ring *, void *, const void *)
    void ff_prescale(const ff_ring *, u64 *, const u64 *, size_t)
    void ff_dots(const ff_ring *, u64 *, const u64 *, const u64 *, size_t, size_t)

cdef extern from "ntt/ntt.h" nogil:
    enum: FF_MAX_PRIMES
    ctypedef struct ff_ntt:
        const ff_ring *ring
        size_t parts, length, count
        ff_prime *primes
        double *scales
        const u64 *weights
        const u64 *digit_weights
    size_t ff_transform_size(const ff_ntt *)
    void ff_ntt_forward(const ff_ntt *, int, double *, const u64 *, size_t)
    void ff_ntt_pointwise(const ff_ntt *, int, double *, const double *, int, const double *, int)
    void ff_ntt_backward(const ff_ntt *, int, u64 *, double *, size_t, size_t)

cdef extern from "binary/binary.h" nogil:
    size_t ff_words(size_t)
    void ff_pack(u64 *, size_t, const unsigned char *, size_t)
    void ff_unpack(unsigned char *, const u64 *, size_t)
    void ff_shift_right(u64 *, size_t, const u64 *, size_t, size_t)
    void ff_add_shifted(u64 *, const u64 *, size_t, size_t)
    size_t ff_bit_length(const u64 *, size_t)
    enum: FF_BAND
    void ff_binary_band(u64 *, const u64 *, size_t, const u64 *, size_t, size_t, size_t)
    void ff_binary_dots(unsigned char *, const u64 *, const u64 *, size_t, size_t)
    size_t ff_binary_scratch(size_t)
    void ff_binary_product(const ff_loops *, u64 *, const u64 *, size_t, const u64 *, size_t, u64 *)
    void ff_binary_square(u64 *, const u64 *, size_t)
    void ff_binary_combine(u64 *, const u64 *, size_t, const u64 *, size_t)

cdef extern from "modulus/modulus.h" nogil:
    ctypedef struct ff_modulus:
        const ff_ring *ring
        const ff_ntt *ntt
        size_t degree
        int fused
        void *tables
    ctypedef struct ff_modulus_methods:
        size_t (*table_bytes)(const ff_modulus *) noexcept nogil
        size_t (*scratch_bytes)(const ff_modulus *) noexcept nogil
        void (*prepare)(ff_modulus *, const void *, const void *, void *) noexcept nogil
        void (*reduce)(const ff_modulus *, void *, const void *, void *) noexcept nogil
        void (*multiply)(const ff_modulus *, void *, const void *, const void *, void *) noexcept nogil
        void (*fix)(const ff_modulus *, void *, const void *, void *) noexcept nogil
        void (*multiply_fixed)(const ff_modulus *, void *, const void *, const void *, void *) noexcept nogil
        void (*change_form)(const ff_modulus *, void *, int, void *) noexcept nogil
        void (*multiply_in_form)(const ff_modulus *, void *, const void *, const void *, int, void *) noexcept nogil
        void (*sum_fixed)(const ff_modulus *, void *, const void *, const void *, size_t, void *) noexcept nogil
        void (*series)(const ff_modulus *, void *, const void *, void *) noexcept nogil
    const ff_modulus_methods ff_ntt_methods, ff_schoolbook_methods, ff_binary_methods

cdef extern from "schoolbook/digits.h" nogil:
    const size_t FF_MOST_DIGIT_TERMS
    ctypedef struct ff_digit_loops:
        size_t lanes, bits
        void (*choose)(ff_digit_form *, size_t) noexcept nogil
        void (*scaled_row)(const ff_ring *, u64 *, const u64 *, size_t) noexcept nogil
        void (*product)(const ff_ring *, u64 *, const u64 *, size_t, const u64 *, size_t, size_t, size_t,
                        u64 *) noexcept nogil
        void (*band)(const ff_ring *, u64 *, const u64 *, size_t, size_t) noexcept nogil
        void (*row_times_band)(const ff_ring *, u64 *, const u64 *, const u64 *, size_t, size_t) noexcept nogil
        ff_modulus_methods methods
    size_t ff_row_words(const ff_ring *, size_t)
    size_t ff_weight_shift(const ff_digit_loops *)
    void ff_to_digits(const ff_ring *, u64 *, const u64 *)

cdef extern from "fft/modulus.h" nogil:
    enum: FF_MAX_CUT, FF_MAX_PARTS
    ctypedef struct ff_cut:
        u64 p, bias
        size_t count, bits
        double offsets[FF_MAX_CUT]
        u64 weights[2 * FF_MAX_CUT]
        double fractions[2 * FF_MAX_CUT]
    ctypedef struct ff_fft:
        size_t half, parts
        int cubic
        const double *roots
    ctypedef struct ff_fft_loops:
        size_t lanes, panel
        void (*cut)(const ff_cut *, double *, size_t, const u64 *, size_t) noexcept nogil
        void (*join)(const ff_cut *, u64 *, const double *, size_t, size_t) noexcept nogil
        void (*panel_row)(const ff_cut *, float *, size_t, const u64 *, size_t) noexcept nogil
        void (*panel_product)(double *, size_t, const double *, size_t, size_t, const float *, size_t) noexcept nogil
        void (*unpack)(double *, double *, size_t, size_t) noexcept nogil
        const ff_rns_loops *rns
    const int ff_root_bits
    size_t ff_roots_scratch(size_t, size_t)
    void ff_fft_roots(double *, size_t, size_t, size_t, void *)

    ctypedef struct ff_fft_modulus:
        const ff_fft_loops *loops
        ff_fft by_a, by_b
        ff_cut moving, fixed, left, right
        double *constants
    size_t ff_fft_constant_bytes(const ff_modulus *)
    void ff_fft_prepare(const ff_modulus *, const u64 *, const u64 *, u64 *, void *)
    const ff_modulus_methods ff_fft_methods

cdef extern from "rns/modulus.h" nogil:
    enum: FF_RNS_PANEL, FF_RNS_TERMS
    ctypedef struct ff_conversion:
        const double *matrix
        const double *fractions
    ctypedef struct ff_rns:
        const ff_ring *ring
        const ff_rns_loops *loops
        size_t size, split, digits, digit_bits, digit_stride
        const double *primes
        const double *inverses
        const double *factors
        const double *to_second
        ff_conversion to_first, entry, exit
    ctypedef struct ff_rns_loops:
        void (*combine)(const ff_rns *, double *, const double *, const double **, size_t, size_t) noexcept nogil
        void (*enter)(const ff_rns *, double *, const u64 *, size_t) noexcept nogil
        void (*leave)(const ff_rns *, u64 *, const double *, size_t) noexcept nogil
        void (*reduce)(const ff_rns *, double *, const double *, size_t) noexcept nogil
        void (*add)(const ff_rns *, double *, const double *, double, const double *, size_t) noexcept nogil
        void (*narrow)(float *, size_t, const double *, size_t, size_t) noexcept nogil
        void (*widen_all)(double *, size_t, const float *, size_t, size_t) noexcept nogil
        void (*convolve)(const ff_rns *, double *, size_t, size_t, const double *, size_t, const double *, size_t, int) noexcept nogil
        void (*graeffe_step)(const ff_rns *, double *, float *, const double *, size_t) noexcept nogil
        void (*lift_window)(const ff_rns *, double *, const double *, const float *, size_t, int) noexcept nogil
        void (*times_table)(const ff_rns *, double *, const double *, size_t, const float *, size_t, size_t) noexcept nogil
    ctypedef struct ff_rns_method:
        size_t (*constant_size)(const ff_modulus *) noexcept nogil
    const ff_rns_method ff_rns_dot_products, ff_rns_transforms
    ctypedef struct ff_rns_modulus:
        const ff_rns *rns
        const ff_rns_method *method
        size_t length
        ff_fft by_a, by_b
        double *constants
    const ff_modulus_methods ff_rns_methods, ff_rns_inner_methods
    void ff_rns_prepare(const ff_modulus *, const u64 *, size_t, double *, void *)
    void ff_transformed_graeffe_step(const ff_modulus *, double *, float *, const double *, double *)
    void ff_transformed_lift_window(const ff_modulus *, double *, const double *, const float *, int, double *)

cdef extern from "over_k/short_dots.h" nogil:
    enum: FF_SHORT_PRIME, FF_SHORT_LENGTH
    size_t ff_short_length(size_t)
    size_t ff_short_bytes(size_t, size_t)
    void ff_shorten(short *, size_t, const u64 *, size_t)
    void ff_short_dots(u64 *, const short *, const short *, size_t, size_t, const u64 *, u64, u64)

cdef extern from "over_k/coordinates.h" nogil:
    ctypedef struct ff_coordinates:
        const ff_ntt *ntt
        size_t m, d
        const u64 *negated
        double *constants
    size_t ff_coordinates_factor_bytes(const ff_coordinates *)
    size_t ff_coordinates_scratch_bytes(const ff_coordinates *)
    void ff_coordinates_prepare(const ff_coordinates *, const u64 *, const u64 *, void *)
    void ff_coordinates_multiply(const ff_coordinates *, u64 *, const u64 *, const u64 *, void *)
    void ff_coordinates_fix(const ff_coordinates *, double *, const u64 *, void *)
    void ff_coordinates_multiply_fixed(const ff_coordinates *, u64 *, const u64 *, const double *, const double *, void *)
