/* Newton's method for the entropy, in MPFR. */
#include "lp/arith/mpfr.h"
#include "lp/entropy/barrier.h"

static void num_exp(num *x, const num *a) {
    mpfr_exp(x, a, MPFR_RNDN);
}
static void num_log(num *x, const num *a) {
    mpfr_log(x, a, MPFR_RNDN);
}
static void num_sqrt(num *x, const num *a) {
    mpfr_sqrt(x, a, MPFR_RNDN);
}
static void num_fetch(num *x, mpfr_srcptr a) {
    num_set(x, a);
}
static void num_store(mpfr_ptr x, const num *a) {
    num_set(x, a);
}

#include "lp/arith/vector_template.h"

#include "lp/entropy/barrier_template.h"

int32_t barrier_centre_mpfr(task *t, entropy *e, uint32_t precision) {
    return barrier_centre(t, e, precision);
}
