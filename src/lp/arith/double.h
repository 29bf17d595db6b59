/* The arithmetic of the templates, in doubles. Each header of an arithmetic gives the same names.
 */
#include <math.h>
#include <string.h>

#include "lp/arith/row.h"
#include "number/kernel.h"
#include "number/number.h"

typedef double num;
typedef uint32_t num_setting; /* the precision */

#define NUM_EXACT 0
#define NUM_NATIVE 1

static inline void num_init(num *x, num_setting setting) {
    (void)setting;
    *x = 0;
}
static inline void num_clear(const num *x) {
    (void)x;
}
static inline void num_set(num *x, const num *a) {
    *x = *a;
}
static inline void num_zero(num *x) {
    *x = 0;
}
static inline void num_set_d(num *x, double a) {
    *x = a;
}
static inline void num_set_q(num *x, const mpq_t a) {
    *x = number_rough(a);
}
static inline double num_get_d(const num *a) {
    return *a;
}
static inline void num_neg(num *x, const num *a) {
    *x = -*a;
}
static inline void num_abs(num *x, const num *a) {
    *x = fabs(*a);
}
static inline void num_add(num *x, const num *a, const num *b) {
    *x = *a + *b;
}
static inline void num_sub(num *x, const num *a, const num *b) {
    *x = *a - *b;
}
static inline void num_mul(num *x, const num *a, const num *b) {
    *x = *a * *b;
}
static inline void num_div(num *x, const num *a, const num *b) {
    *x = *a / *b;
}
static inline void num_invert(num *x, const num *a) {
    *x = 1 / *a;
}
static inline void num_submul(num *x, const num *a, const num *b) {
    *x -= *a * *b;
}
static inline void num_shift(num *x, const num *a, int32_t bits) {
    *x = ldexp(*a, bits);
}
static inline bool num_is_zero(const num *a) {
    return *a == 0;
}
static inline bool num_is_finite(const num *a) {
    return isfinite(*a);
}
static inline int32_t num_sign(const num *a) {
    return (*a > 0) - (*a < 0);
}
static inline bool num_less(const num *a, const num *b) {
    return *a < *b;
}

/* About log2 of the size of a number that is not zero. */
static inline int64_t num_log2(const num *a) {
    uint64_t bits = 0;
    memcpy(&bits, a, sizeof bits);
    return (int64_t)(bits >> 52 & 2047) - 1023; /* IEEE 754's exponent field, less its bias */
}

/* Coefficient k of a row, or with k == count its right side, at the scale that suits this type. */
static inline void num_load(num *x, const lp_row *row, size_t k) {
    *x = k < row->count ? row->rough[k] : row->rough_right;
}
