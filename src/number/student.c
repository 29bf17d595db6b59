/* With a = freedom / 2, x = freedom / (freedom + t^2) and y = 1 - x, the chance of |T| > t is the
 * incomplete beta function
 *
 *   P = I_x(a, 1/2) = 1 - I_y(1/2, a),   I_x(a, b) = D / a * sum_n x^n (a + b)_n / (a + 1)_n,
 *
 * where D = x^a y^b / B(a, b) is also -dP / d(log t^2). The series in the lesser of x and y is
 * summed. Its terms are positive, so the only cancellation is in 1 - I_y, and the working precision
 * has room for that. log P is concave in log t^2, so Newton's method falls steadily to the root
 * from any start above it. */
#include "number/student.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

#include <mpfr.h>

/* The guard covers the 36 bits before the point of log gamma, and the roundings of a long sum. */
enum { FIRST_BITS = 32, WORD_BITS = 64, LAST_BITS = 8192, GUARD_BITS = 80 };

typedef struct {
    uint32_t freedom;
    mpfr_t beta, wanted, square;
    mpfr_t x, y, density, chance, term, step;
} search;

void student_init(student *s, const mpq_t tail) {
    *s = (student){0};
    mpq_init(s->tail);
    mpq_set(s->tail, tail);
}

void student_clear(student *s) {
    for (size_t k = 0; k < s->known.count; k++)
        mpq_clear(s->squares[k]);
    mem_free(s->squares);
    index_clear(&s->known);
    mpq_clear(s->tail);
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
}

/* chance = I_z(a, b), for z <= 1/2. Once the ratio of terms is below 3/4 it stays so, and the rest
 * of the sum is then at most three times the last term. */
static void sum_series(search *q, const mpfr_t z, uint32_t twice_a) {
    const double rough = mpfr_get_d(z, MPFR_RNDU);
    const mpfr_prec_t bits = mpfr_get_prec(q->chance);
    mpfr_set_ui(q->term, 1, MPFR_RNDN);
    mpfr_set_ui(q->chance, 1, MPFR_RNDN);
    for (unsigned long top = q->freedom + 1UL, bottom = twice_a + 2UL;; top += 2, bottom += 2) {
        mpfr_mul(q->term, q->term, z, MPFR_RNDN);
        mpfr_mul_ui(q->term, q->term, top, MPFR_RNDN);
        mpfr_div_ui(q->term, q->term, bottom, MPFR_RNDN);
        mpfr_add(q->chance, q->chance, q->term, MPFR_RNDN);
        if (4 * rough * (double)top < 3 * (double)bottom &&
            mpfr_get_exp(q->term) < mpfr_get_exp(q->chance) - bits)
            break;
    }
    mpfr_mul(q->chance, q->chance, q->density, MPFR_RNDN);
    mpfr_mul_2ui(q->chance, q->chance, 1, MPFR_RNDN);
    mpfr_div_ui(q->chance, q->chance, twice_a, MPFR_RNDN);
}

/* Sets D and P for the square in hand. */
static void evaluate(search *q) {
    mpfr_add_ui(q->term, q->square, q->freedom, MPFR_RNDN);
    mpfr_ui_div(q->x, q->freedom, q->term, MPFR_RNDN);
    mpfr_div(q->y, q->square, q->term, MPFR_RNDN);
    mpfr_pow_ui(q->density, q->x, q->freedom, MPFR_RNDN);
    mpfr_mul(q->density, q->density, q->y, MPFR_RNDN);
    mpfr_sqrt(q->density, q->density, MPFR_RNDN);
    mpfr_div(q->density, q->density, q->beta, MPFR_RNDN);
    if (mpfr_lessequal_p(q->x, q->y)) {
        sum_series(q, q->x, q->freedom);
    } else {
        sum_series(q, q->y, 1);
        mpfr_ui_sub(q->chance, 1, q->chance, MPFR_RNDN);
    }
}

/* B(a, 1/2) = sqrt(pi) gamma(a) / gamma(a + 1/2). With m = floor(a) and c = (2m choose m) / 4^m,
 * that is 1 / (m c) for a whole a, and otherwise pi c. This is far quicker unless m is large. */
static void find_beta(search *q) {
    enum { MOST_BY_BINOMIAL = 20000 };
    const unsigned long m = q->freedom / 2;
    mpfr_const_pi(q->y, MPFR_RNDN);
    if (m <= MOST_BY_BINOMIAL) {
        mpz_t ways;
        mpz_init(ways);
        mpz_bin_uiui(ways, 2 * m, m);
        mpfr_set_z_2exp(q->x, ways, -2 * (mpfr_exp_t)m, MPFR_RNDN);
        mpz_clear(ways);
        if (q->freedom % 2) {
            mpfr_mul(q->beta, q->x, q->y, MPFR_RNDN);
        } else {
            mpfr_mul_ui(q->x, q->x, m, MPFR_RNDN);
            mpfr_ui_div(q->beta, 1, q->x, MPFR_RNDN);
        }
        return;
    }
    mpfr_sqrt(q->beta, q->y, MPFR_RNDN);
    mpfr_set_ui_2exp(q->x, q->freedom, -1, MPFR_RNDN);
    mpfr_add_d(q->y, q->x, 0.5, MPFR_RNDN);
    mpfr_lngamma(q->x, q->x, MPFR_RNDN);
    mpfr_lngamma(q->y, q->y, MPFR_RNDN);
    mpfr_sub(q->x, q->x, q->y, MPFR_RNDN);
    mpfr_exp(q->x, q->x, MPFR_RNDN);
    mpfr_mul(q->beta, q->beta, q->x, MPFR_RNDN);
}

/* P <= (1 + t^2 / freedom)^-(freedom / 2 - 1/4), which gives a start above the root. P is there not
 * far below the square of what is wanted. */
static void start_above(search *q, const mpq_t tail) {
    mpfr_set_q(q->wanted, tail, MPFR_RNDN);
    mpfr_mul_2ui(q->wanted, q->wanted, 1, MPFR_RNDN);
    mpfr_log(q->square, q->wanted, MPFR_RNDN);
    mpfr_div_d(q->square, q->square, 0.25 - 0.5 * q->freedom, MPFR_RNDN);
    mpfr_expm1(q->square, q->square, MPFR_RNDN);
    mpfr_mul_ui(q->square, q->square, q->freedom, MPFR_RNDN);
}

/* The same steps in doubles bring the start close, if the series in x is short enough. That one has
 * no cancellation. A start a little below the root is as good, since one step then leads above it.
 */
static void start_close(search *q) {
    enum { MOST_STEPS = 30, MOST_TERMS = 20000 };
    const double freedom = q->freedom, beta = mpfr_get_d(q->beta, MPFR_RNDN);
    const double wanted = mpfr_get_d(q->wanted, MPFR_RNDN);
    double square = mpfr_get_d(q->square, MPFR_RNDN);
    for (size_t steps = 0; steps < MOST_STEPS; steps++) {
        const double x = freedom / (freedom + square);
        const double density = sqrt(pow(x, freedom) * square / (freedom + square)) / beta;
        double sum = 1, term = 1;
        for (size_t k = 0; k < MOST_TERMS && term > 0x1p-56 * sum; k++) {
            term *= x * (freedom + 1 + 2 * (double)k) / (freedom + 2 + 2 * (double)k);
            sum += term;
        }
        const double ratio = 2 * sum / freedom;
        const double step = log(ratio * density / wanted) * ratio;
        if (term > 0x1p-56 * sum || !isnormal(square * exp(step)))
            return;
        square *= exp(step);
        mpfr_set_d(q->square, square, MPFR_RNDN);
        if (fabs(step) < 0x1p-40)
            return;
    }
}

static void take_step(search *q) {
    evaluate(q);
    mpfr_div(q->step, q->chance, q->wanted, MPFR_RNDN);
    mpfr_log(q->step, q->step, MPFR_RNDN);
    mpfr_mul(q->step, q->step, q->chance, MPFR_RNDN);
    mpfr_div(q->step, q->step, q->density, MPFR_RNDN);
    mpfr_exp(q->term, q->step, MPFR_RNDN);
    mpfr_mul(q->square, q->square, q->term, MPFR_RNDN);
}

/* The square of the quantile, within a relative 2^-bits. */
static void find_square(mpq_t square, const mpq_t tail, uint32_t freedom, uint32_t bits) {
    search q = {.freedom = freedom};
    const size_t lost = 2 * mpz_sizeinbase(mpq_denref(tail), 2);
    mpfr_inits2((mpfr_prec_t)(bits + GUARD_BITS + lost), q.beta, q.wanted, q.square, q.x, q.y,
                q.density, q.chance, q.term, q.step, (mpfr_ptr)NULL);
    find_beta(&q);
    start_above(&q, tail);
    start_close(&q);
    do
        take_step(&q);
    while (mpfr_regular_p(q.step) && mpfr_get_exp(q.step) > -(mpfr_exp_t)bits);
    mpfr_get_q(square, q.square);
    mpfr_clears(q.beta, q.wanted, q.square, q.x, q.y, q.density, q.chance, q.term, q.step,
                (mpfr_ptr)NULL);
}

static mpq_srcptr square_of(student *s, uint32_t freedom, uint32_t bits) {
    const uint32_t key[2] = {freedom, bits};
    size_t count = s->known.count;
    const uint32_t k = index_add(&s->known, key, sizeof key);
    if (k == count) {
        mpq_init(*MEM_PUSH(s->squares, count));
        find_square(s->squares[k], s->tail, freedom, bits);
    }
    return s->squares[k];
}

double student_quantile(student *s, uint32_t freedom) {
    return sqrt(number_nearest(square_of(s, freedom, WORD_BITS)));
}

static void round_up(mpq_t rounded, const mpfr_t value) {
    char digits[STUDENT_DIGITS + 2];
    mpfr_exp_t exponent = 0;
    mpfr_get_str(digits, &exponent, 10, STUDENT_DIGITS, value, MPFR_RNDU);
    number_power_of_ten(rounded, exponent - STUDENT_DIGITS);
    number_scale(rounded, rounded, strtoul(digits, NULL, 10), 1);
}

/* Rounds up a bound from below. True if a bound from above gives the same. */
static bool try_width(mpq_t width, mpq_srcptr square, const mpq_t variance, uint32_t bits) {
    mpfr_t value, slack;
    mpfr_inits2((mpfr_prec_t)bits + WORD_BITS, value, slack, (mpfr_ptr)NULL);
    mpfr_set_q(value, square, MPFR_RNDN);
    mpfr_mul_q(value, value, variance, MPFR_RNDN);
    mpfr_sqrt(value, value, MPFR_RNDN);
    mpfr_div_2ui(slack, value, bits, MPFR_RNDN);
    mpfr_sub(value, value, slack, MPFR_RNDD);
    round_up(width, value);
    mpfr_mul_2ui(slack, slack, 1, MPFR_RNDN);
    mpfr_add(value, value, slack, MPFR_RNDU);
    const bool settled = mpfr_cmp_q(value, width) <= 0;
    mpfr_clears(value, slack, (mpfr_ptr)NULL);
    return settled;
}

/* The square of a quantile can be rational, so a product can be a short decimal, and no precision
 * would settle that. One that agrees with a short decimal to LAST_BITS is taken to be it. */
void student_half_width(mpq_t width, student *s, uint32_t freedom, const mpq_t variance) {
    mpq_set_ui(width, 0, 1);
    for (uint32_t bits = FIRST_BITS; mpq_sgn(variance) > 0 && bits <= LAST_BITS; bits *= 4)
        if (try_width(width, square_of(s, freedom, bits), variance, bits))
            break;
}

void student_square(mpq_t square, student *s, uint32_t freedom) {
    mpq_t one;
    mpq_init(one);
    mpq_set_ui(one, 1, 1);
    student_half_width(square, s, freedom, one);
    mpq_mul(square, square, square);
    mpq_clear(one);
}

/* It starts with more digits than are wanted. Rounding up twice is the same as rounding up once. */
void student_root(mpq_t root, const mpq_t square) {
    const int64_t size = (int64_t)mpz_sizeinbase(mpq_numref(square), 10) -
                         (int64_t)mpz_sizeinbase(mpq_denref(square), 10);
    int64_t places = STUDENT_DIGITS + 2 - size / 2;
    mpq_t scaled;
    mpz_t digits, rest;
    mpq_init(scaled);
    mpz_inits(digits, rest, NULL);
    number_power_of_ten(scaled, 2 * places);
    mpz_mul(digits, mpq_numref(scaled), mpq_numref(square));
    mpz_mul(rest, mpq_denref(scaled), mpq_denref(square));
    mpz_cdiv_q(digits, digits, rest);
    mpz_sqrtrem(digits, rest, digits);
    mpz_add_ui(digits, digits, mpz_sgn(rest) != 0);
    mpz_ui_pow_ui(rest, 10, STUDENT_DIGITS);
    for (; mpz_cmp(digits, rest) > 0; places--)
        mpz_cdiv_q_ui(digits, digits, 10);
    number_power_of_ten(root, -places);
    number_scale(root, root, mpz_get_ui(digits), 1);
    mpz_clears(digits, rest, NULL);
    mpq_clear(scaled);
}
