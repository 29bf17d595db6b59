/* The arithmetic of the templates, in MPFR. See arith/double.h. */
#include "lp/arith/row.h"

#include <mpfr.h>

typedef __mpfr_struct num;
typedef uint32_t num_setting;

#define NUM_EXACT 0
#define NUM_NATIVE 0

static inline void num_init(num *x, num_setting setting) {
    mpfr_init2(x, (mpfr_prec_t)setting);
    mpfr_set_zero(x, 1);
}
static inline void num_clear(num *x) {
    mpfr_clear(x);
}
static inline void num_set(num *x, const num *a) {
    mpfr_set(x, a, MPFR_RNDN);
}
static inline void num_zero(num *x) {
    mpfr_set_zero(x, 1);
}
static inline void num_set_d(num *x, double a) {
    mpfr_set_d(x, a, MPFR_RNDN);
}
static inline void num_set_q(num *x, const mpq_t a) {
    mpfr_set_q(x, a, MPFR_RNDN);
}
static inline double num_get_d(const num *a) {
    return mpfr_get_d(a, MPFR_RNDN);
}
static inline void num_get_q(mpq_t x, const num *a) {
    mpfr_get_q(x, a);
}
static inline void num_neg(num *x, const num *a) {
    mpfr_neg(x, a, MPFR_RNDN);
}
static inline void num_abs(num *x, const num *a) {
    mpfr_abs(x, a, MPFR_RNDN);
}
static inline void num_add(num *x, const num *a, const num *b) {
    mpfr_add(x, a, b, MPFR_RNDN);
}
static inline void num_sub(num *x, const num *a, const num *b) {
    mpfr_sub(x, a, b, MPFR_RNDN);
}
static inline void num_mul(num *x, const num *a, const num *b) {
    mpfr_mul(x, a, b, MPFR_RNDN);
}
static inline void num_div(num *x, const num *a, const num *b) {
    mpfr_div(x, a, b, MPFR_RNDN);
}
static inline void num_invert(num *x, const num *a) {
    mpfr_ui_div(x, 1, a, MPFR_RNDN);
}
static inline void num_shift(num *x, const num *a, int32_t bits) {
    mpfr_mul_2si(x, a, bits, MPFR_RNDN);
}
static inline bool num_is_zero(const num *a) {
    return mpfr_zero_p(a);
}
static inline bool num_is_finite(const num *a) {
    return mpfr_number_p(a);
}
static inline int32_t num_sign(const num *a) {
    return mpfr_sgn(a);
}
static inline bool num_less(const num *a, const num *b) {
    return mpfr_less_p(a, b);
}
static inline int64_t num_log2(const num *a) {
    return mpfr_regular_p(a) ? mpfr_get_exp(a) - 1 : 0;
}

static inline void num_submul(num *x, const num *a, const num *b) {
    if (mpfr_zero_p(a) || mpfr_zero_p(b))
        return;
    mpfr_fms(x, a, b, x, MPFR_RNDN);
    mpfr_neg(x, x, MPFR_RNDN);
}

static inline void num_load(num *x, const lp_row *row, size_t k) {
    if (k < row->count)
        mpfr_set_z(x, row->value[k], MPFR_RNDN);
    else
        mpfr_set_q(x, row->right, MPFR_RNDN);
    mpfr_div_2si(x, x, (long)row->shift, MPFR_RNDN);
}
