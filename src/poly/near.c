/* Rationals and decimals near real points. */
#include <math.h>
#include <string.h>

#include "number/number.h"
#include "poly/real.h"

/* The simplest fraction strictly between a/b >= 0 and c/d, where d = 0 is infinity. It shares their
 * continued fraction until a whole number fits between the two. The four are used up. */
static void simplest_above_zero(mpq_t simplest, mpz_t a, mpz_t b, mpz_t c, mpz_t d) {
    mpz_t term, top_before, bottom_before;
    mpz_inits(term, top_before, NULL);
    mpz_init_set_ui(bottom_before, 1);
    mpz_set_ui(mpq_numref(simplest), 1);
    mpz_set_ui(mpq_denref(simplest), 0);
    for (bool fits = false; !fits;) {
        mpz_fdiv_qr(term, a, a, b);
        mpz_submul(c, term, d);
        fits = mpz_cmp(c, d) > 0;
        mpz_add_ui(term, term, fits);
        mpz_addmul(top_before, term, mpq_numref(simplest));
        mpz_addmul(bottom_before, term, mpq_denref(simplest));
        mpz_swap(top_before, mpq_numref(simplest));
        mpz_swap(bottom_before, mpq_denref(simplest));
        mpz_swap(a, d);
        mpz_swap(b, c);
    }
    mpz_clears(term, top_before, bottom_before, NULL);
}

/* The simplest fraction strictly between the outer ends of the two points' intervals. */
static void simplest_around(mpq_t simplest, const real_point *from, const real_point *to) {
    const bool negative = real_is_finite(to) && mpq_sgn(to->high) <= 0;
    mpq_set_ui(simplest, 0, 1);
    if (!negative && (!real_is_finite(from) || mpq_sgn(from->low) < 0))
        return;
    mpq_t near, far;
    mpq_inits(near, far, NULL);
    mpq_abs(near, negative ? to->high : from->low);
    mpq_abs(far, negative ? from->low : to->high);
    if (!real_is_finite(negative ? from : to)) {
        mpz_set_ui(mpq_numref(far), 1);
        mpz_set_ui(mpq_denref(far), 0);
    }
    simplest_above_zero(simplest, mpq_numref(near), mpq_denref(near), mpq_numref(far),
                        mpq_denref(far));
    if (negative)
        mpq_neg(simplest, simplest);
    mpq_clears(near, far, NULL);
}

void real_between(mpq_t between, const real_point *a, const real_point *b) {
    real_point from, to;
    real_init(&from);
    real_init(&to);
    real_set(&from, a);
    real_set(&to, b);
    for (size_t bits = 4;; bits *= 2) {
        simplest_around(between, &from, &to);
        if (real_compare_q(&from, between) < 0 && real_compare_q(&to, between) > 0)
            break;
        real_refine(&from, bits);
        real_refine(&to, bits);
    }
    real_clear(&from);
    real_clear(&to);
}

static bool is_narrow(const real_point *x, size_t bits) {
    mpq_t width, size;
    mpq_inits(width, size, NULL);
    mpq_sub(width, x->high, x->low);
    mpq_mul_2exp(width, width, bits + 1);
    mpq_abs(size, x->low);
    const bool narrow = mpq_cmp(width, size) <= 0;
    mpq_clears(width, size, NULL);
    return narrow;
}

void real_approximate(mpq_t value, const real_point *x, size_t bits) {
    real_point near;
    real_init(&near);
    real_set(&near, x);
    for (size_t more = bits + 4; !is_narrow(&near, bits); more *= 2)
        real_refine(&near, more);
    mpq_set(value, near.low);
    real_clear(&near);
}

static bool round_alike(const mpq_t a, const mpq_t b) {
    char *first = number_decimal(a);
    char *second = number_decimal(b);
    const bool alike = strcmp(first, second) == 0 && number_nearest(a) == number_nearest(b);
    mem_free(first);
    mem_free(second);
    return alike;
}

/* A copy whose ends round alike. Rounding changes only at rationals, which a root is not. */
static void narrow_to_a_double(real_point *near, const real_point *x) {
    real_init(near);
    real_set(near, x);
    for (size_t bits = 64; near->kind == REAL_ROOT && !round_alike(near->low, near->high);
         bits *= 2)
        real_refine(near, bits);
}

char *real_decimal(const real_point *x) {
    real_point near;
    narrow_to_a_double(&near, x);
    char *text = number_decimal(near.low);
    real_clear(&near);
    return text;
}
