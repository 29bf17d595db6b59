/* Newton's method for the entropy, in doubles. */
#include <float.h>

#include "lp/arith/double.h"
#include "lp/entropy/barrier.h"

static void num_exp(num *x, const num *a) {
    *x = exp(*a);
}
static void num_log(num *x, const num *a) {
    *x = log(*a);
}
static void num_sqrt(num *x, const num *a) {
    *x = sqrt(*a);
}
static void num_fetch(num *x, mpfr_srcptr a) {
    *x = mpfr_get_d(a, MPFR_RNDN);
}
static void num_store(mpfr_ptr x, const num *a) {
    mpfr_set_d(x, *a, MPFR_RNDN);
}

#include "lp/arith/vector_template.h"

#include "lp/entropy/barrier_template.h"

int32_t barrier_centre_double(task *t, entropy *e) {
    return barrier_centre(t, e, DBL_MANT_DIG);
}
