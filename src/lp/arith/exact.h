/* The arithmetic of the templates, in GMP's rationals. See arith/double.h. */
#include "lp/arith/row.h"
#include "number/number.h"

typedef __mpq_struct num;
typedef uint32_t num_setting; /* unused */

#define NUM_EXACT 1
#define NUM_NATIVE 0

static inline void num_init(num *x, num_setting setting) {
    (void)setting;
    mpq_init(x);
}
static inline void num_clear(num *x) {
    mpq_clear(x);
}
static inline void num_set(num *x, const num *a) {
    mpq_set(x, a);
}
static inline void num_zero(num *x) {
    mpq_set_ui(x, 0, 1);
}
static inline void num_set_d(num *x, double a) {
    mpq_set_d(x, a);
}
static inline void num_set_q(num *x, const mpq_t a) {
    mpq_set(x, a);
}
static inline double num_get_d(const num *a) {
    return number_rough(a);
}
static inline void num_get_q(mpq_t x, const num *a) {
    mpq_set(x, a);
}
static inline void num_neg(num *x, const num *a) {
    mpq_neg(x, a);
}
static inline void num_abs(num *x, const num *a) {
    mpq_abs(x, a);
}
static inline void num_add(num *x, const num *a, const num *b) {
    number_sum(x, a, b);
}
static inline void num_sub(num *x, const num *a, const num *b) {
    number_subtract(x, a, b);
}
static inline void num_mul(num *x, const num *a, const num *b) {
    number_product(x, a, b);
}
static inline void num_div(num *x, const num *a, const num *b) {
    number_quotient(x, a, b);
}
static inline void num_invert(num *x, const num *a) {
    mpq_inv(x, a);
}
static inline bool num_is_zero(const num *a) {
    return mpq_sgn(a) == 0;
}
static inline bool num_is_finite(const num *a) {
    (void)a;
    return true;
}
static inline int32_t num_sign(const num *a) {
    return mpq_sgn(a);
}
static inline bool num_less(const num *a, const num *b) {
    return mpq_cmp(a, b) < 0;
}

static inline void num_shift(num *x, const num *a, int32_t bits) {
    if (bits >= 0)
        mpq_mul_2exp(x, a, (mp_bitcnt_t)bits);
    else
        mpq_div_2exp(x, a, (mp_bitcnt_t)-bits);
}

static inline int64_t num_log2(const num *a) {
    return (int64_t)mpz_sizeinbase(mpq_numref(a), 2) - (int64_t)mpz_sizeinbase(mpq_denref(a), 2);
}

static inline void num_submul(num *x, const num *a, const num *b) {
    if (number_is_integer(x) && number_is_integer(a) && number_is_integer(b)) {
        mpz_submul(mpq_numref(x), mpq_numref(a), mpq_numref(b));
        return;
    }
    mpq_t product;
    mpq_init(product);
    number_product(product, a, b);
    number_difference(x, x, product);
    mpq_clear(product);
}

static inline void num_load(num *x, const lp_row *row, size_t k) {
    if (k < row->count)
        mpq_set_z(x, row->value[k]);
    else
        mpq_set(x, row->right);
}
