/* Polynomials are built from known roots, so that every answer is known without counting. */
#include <math.h>

#include "poly/roots.h"
#include "poly/spell.h"
#include "support.h"

/* "1 0 -2" is 1 - 2 x^2. */
static void parse(poly *p, const char *text) {
    size_t count = 0;
    char **words = text_split(&count, text, " ");
    poly_set_zeros(p, count);
    for (size_t k = 0; k < count; k++)
        ck_assert_int_eq(mpz_set_str(p->c[k], words[k], 10), 0);
    poly_trim(p);
    mem_free_strings(words, count);
}

static void random_poly(poly *p, int degree, int words) {
    poly_set_zeros(p, (size_t)degree + 1);
    for (int k = 0; k <= degree; k++)
        for (int w = 0; w < words || (k == degree && !mpz_sgn(p->c[k])); w++) {
            mpz_mul_si(p->c[k], p->c[k], random_in(0, 1) ? 1 << 30 : -(1 << 30));
            mpz_add_ui(p->c[k], p->c[k], (unsigned long)random_in(0, words > 1 ? 1 << 30 : 5));
        }
}

static void times_root(poly *p, const mpq_t root, size_t times) {
    poly factor = {0};
    poly_set_root(&factor, root);
    poly_power(&factor, &factor, times);
    poly_mul(p, p, &factor);
    poly_clear(&factor);
}

START_TEST(arithmetic_agrees_with_values) {
    seed((uint64_t)_i);
    ratfun *f = ratfun_array(3);
    poly *p = poly_array(2);
    mpq_t *v = mem_rationals(5);
    mpq_set_si(v[4], random_in(-5, 5) * 101 + 1, 101);
    for (size_t k = 0; k < 2; k++) {
        random_poly(&p[0], random_in(0, 4), 1);
        random_poly(&p[1], random_in(0, 3), 1);
        ck_assert(ratfun_set_ratio(&f[k], &p[0], &p[1]) && ratfun_value(v[k], &f[k], v[4]));
    }
    void (*const ours[])(ratfun *, const ratfun *, const ratfun *) = {ratfun_add, ratfun_sub,
                                                                      ratfun_mul};
    void (*const theirs[])(mpq_ptr, mpq_srcptr, mpq_srcptr) = {mpq_add, mpq_sub, mpq_mul};
    for (size_t k = 0; k < LENGTH(ours); k++) {
        ratfun_set(&f[2], &f[1]);
        ours[k](&f[2], &f[0], &f[2]);
        theirs[k](v[2], v[0], v[1]);
        ck_assert(ratfun_value(v[3], &f[2], v[4]) && mpq_equal(v[2], v[3]));
    }
    ck_assert(ratfun_div(&f[2], &f[2], &f[1]) && ratfun_equal(&f[2], &f[0]));
    ratfun_sub(&f[2], &f[2], &f[2]);
    ck_assert(ratfun_is_zero(&f[2]) && ratfun_degree(&f[2]) == 0);
    ck_assert(!ratfun_div(&f[0], &f[0], &f[2]));
    mem_free_rationals(v, 5);
    poly_free_array(p, 2);
    ratfun_free_array(f, 3);
}
END_TEST

/* u and u v + 1 are coprime. The first seed has degree 100 and thousands of digits. */
START_TEST(the_gcd_is_the_planted_factor) {
    seed((uint64_t)_i);
    poly *p = poly_array(4);
    for (size_t k = 0; k < 3; k++)
        random_poly(&p[k], _i ? random_in(0, 5) : 34, _i ? random_in(1, 2) : 100);
    poly_set_si(&p[3], 1);
    poly_addmul(&p[3], &p[1], &p[2]);
    poly_mul(&p[1], &p[1], &p[0]);
    poly_mul(&p[3], &p[0], &p[3]);
    poly_gcd(&p[2], &p[1], &p[3]);
    ck_assert_int_eq(poly_leading_sign(&p[2]), 1);
    if (poly_leading_sign(&p[0]) < 0)
        poly_neg(&p[2], &p[2]);
    ck_assert(poly_equal(&p[2], &p[0]));
    poly_free_array(p, 4);
}
END_TEST

START_TEST(a_factor_that_vanishes_modulo_the_prime_is_found) {
    poly *p = poly_array(3);
    parse(&p[0], "1 2147483647");
    parse(&p[1], "1 1");
    parse(&p[2], "2 1");
    ck_assert(!poly_divide(&p[2], &p[0], &p[1]));
    poly_mul(&p[1], &p[1], &p[0]);
    poly_mul(&p[2], &p[2], &p[0]);
    poly_gcd(&p[1], &p[1], &p[2]);
    ck_assert(poly_equal(&p[1], &p[0]));
    poly_free_array(p, 3);
}
END_TEST

START_TEST(interpolation_recovers_a_polynomial) {
    seed((uint64_t)_i);
    enum { POINTS = 9 };
    poly *p = poly_array(2);
    mpq_t *x = mem_rationals(POINTS);
    mpq_t *y = mem_rationals(POINTS);
    random_poly(&p[0], random_in(0, POINTS - 1), 2);
    poly_primitive(&p[0], &p[0]);
    for (size_t k = 0; k < POINTS; k++) {
        number_set_ratio(x[k], 3 * (long)k + random_in(-10, -8), 6);
        poly_value(y[k], &p[0], x[k]);
        number_scale(y[k], y[k], 1, 14);
    }
    mpz_t denominator;
    mpz_init(denominator);
    poly_interpolate(&p[1], denominator, x, y, POINTS);
    ck_assert(poly_equal(&p[0], &p[1]) && mpz_cmp_ui(denominator, 14) == 0);
    mpz_clear(denominator);
    mem_free_rationals(x, POINTS);
    mem_free_rationals(y, POINTS);
    poly_free_array(p, 2);
}
END_TEST

/* Points in order: rationals, and square roots with their sign. */
static const char *const POINTS[] = {"-inf",
                                     "-1e40",
                                     "-r3",
                                     "-1",
                                     "0",
                                     "1/3",
                                     "0.333333333333333333333333333334",
                                     "1.414213562373095048801688724209",
                                     "+r2",
                                     "+r2.000000000000000000000000000001",
                                     "2",
                                     "1e20",
                                     "+inf"};
enum { PLACES = LENGTH(POINTS) };

/* Also gives a factor with that root. That of a square root has the opposite root too. */
static void make_point(real_point *x, poly *factor, const char *text) {
    real_init(x);
    mpq_t *q = mem_rationals(3);
    if (text[0] && text[1] == 'i') {
        real_set_infinity(x, text[0] == '-' ? -1 : 1);
    } else if (text[0] && text[1] == 'r') {
        rational(q[0], text + 2);
        poly_set_root(factor, q[0]);
        poly_set_coefficient(factor, 2, mpq_denref(q[0]));
        mpz_set_ui(factor->c[1], 0);
        mpq_set_si(q[1], text[0] == '-' ? -9 : 0, 1);
        mpq_set_si(q[2], text[0] == '-' ? 0 : 9, 1);
        ck_assert(real_set_root(x, factor, q[1], q[2]) && x->kind == REAL_ROOT);
    } else {
        rational(q[0], text);
        real_set_q(x, q[0]);
        poly_set_root(factor, q[0]);
    }
    mem_free_rationals(q, 3);
}

/* The points, with the two square roots' opposites and that of -r3 put in their places. */
typedef struct {
    real_point x[PLACES + 3];
    size_t times[PLACES + 3];
    poly p;
} planted;

static void plant(planted *s) {
    static const size_t place[PLACES] = {0, 1, 2, 5, 6, 7, 8, 9, 10, 11, 13, 14, 15};
    static const size_t opposite[PLACES] = {[2] = 12, [8] = 4, [9] = 3};
    poly factor = {0};
    parse(&s->p, random_in(0, 1) ? "1 1 1" : "-6");
    for (size_t k = 0; k < PLACES; k++) {
        make_point(&s->x[place[k]], &factor, POINTS[k]);
        const size_t times = k % (PLACES - 1) && !random_in(0, 2) ? (size_t)random_in(1, 3) : 0;
        s->times[place[k]] = times;
        if (opposite[k]) {
            make_point(&s->x[opposite[k]], &factor,
                       format("%c%s", POINTS[k][0] == '-' ? '+' : '-', POINTS[k] + 1));
            s->times[opposite[k]] = times;
        }
        poly_power(&factor, &factor, times);
        poly_mul(&s->p, &s->p, &factor);
    }
    poly_clear(&factor);
}

static void check_nearest(const planted *s, size_t start, size_t end, root_kind kind) {
    size_t k = start;
    do
        k = end > start ? k + 1 : k - 1;
    while (k != end && !(kind == ANY_ROOT ? s->times[k] : s->times[k] % 2));
    real_point limit;
    real_init(&limit);
    real_set(&limit, &s->x[end]);
    ck_assert_int_eq(poly_nearest_root(&limit, &s->p, &s->x[start], kind), k != end);
    ck_assert_int_eq(real_compare(&limit, &s->x[k]), 0);
    ck_assert_int_eq(limit.kind, s->x[k].kind);
    real_clear(&limit);
}

static void check_interval(const planted *s, size_t from, size_t to) {
    int sign = poly_leading_sign(&s->p);
    for (size_t k = to; k < LENGTH(s->x); k++)
        sign = s->times[k] % 2 ? -sign : sign;
    bool touches = false;
    bool crosses = false;
    for (size_t k = from + 1; k < to; k++) {
        touches |= s->times[k] > 0;
        crosses |= s->times[k] % 2;
    }
    ck_assert_int_eq(poly_sign_on(&s->p, &s->x[from], &s->x[to]), touches ? 0 : sign);
    ck_assert_int_eq(poly_nonnegative_on(&s->p, &s->x[from], &s->x[to]), !crosses && sign > 0);
    ck_assert_int_eq(real_sign(&s->p, &s->x[to]), s->times[to] ? 0 : sign);
    ck_assert_int_eq(real_compare(&s->x[from], &s->x[to]), -1);
    ck_assert_int_eq(real_compare(&s->x[to], &s->x[from]), 1);
    check_nearest(s, from, to, (root_kind)random_in(0, 1));
    check_nearest(s, to, from, (root_kind)random_in(0, 1));
}

START_TEST(signs_and_roots_are_those_planted) {
    seed((uint64_t)_i);
    planted s = {0};
    plant(&s);
    for (int round = 0; round < 6; round++) {
        const int from = random_in(0, LENGTH(s.x) - 2);
        const int to = LESSER(from + 1 + round * round / 2, (int)LENGTH(s.x) - 1);
        check_interval(&s, (size_t)from, (size_t)to);
    }
    for (size_t k = 0; k < LENGTH(s.x); k++)
        real_clear(&s.x[k]);
    poly_clear(&s.p);
}
END_TEST

static const char *const BETWEEN[][3] = {
    {"-inf", "+inf", "0"}, {"0", "+inf", "1"},     {"1", "+inf", "2"},     {"-inf", "0", "-1"},
    {"0", "1", "1/2"},     {"1/3", "1/2", "2/5"},  {"+r2", "3/2", "10/7"}, {"-r3", "-r2", "-3/2"},
    {"-1", "0", "-1/2"},   {"0", "1e-3", "1/1001"}};

START_TEST(the_simplest_fraction_lies_strictly_between) {
    real_point a, b;
    poly factor = {0};
    make_point(&a, &factor, BETWEEN[_i][0]);
    make_point(&b, &factor, BETWEEN[_i][1]);
    mpq_t x;
    mpq_init(x);
    real_between(x, &a, &b);
    ck_assert_str_eq(spelled(x), BETWEEN[_i][2]);
    mpq_clear(x);
    real_clear(&a);
    real_clear(&b);
    poly_clear(&factor);
}
END_TEST

START_TEST(a_root_is_taken_only_if_it_is_alone) {
    real_point x;
    poly p = {0};
    make_point(&x, &p, "+r2");
    ck_assert_str_eq(keep(real_decimal(&x)), "1.4142135623730951");
    mpq_t *q = mem_rationals(3);
    rational(q[0], "123456789012345678901234567890/98765432109876543210987654321");
    times_root(&p, q[0], 2);
    poly_square_free(&x.p, &p);
    poly factor = {0};
    poly_set_root(&factor, q[0]);
    mpq_set_ui(x.low, 4, 3);
    real_simplify(&x, &factor);
    parse(&factor, "-2 0 1");
    ck_assert(poly_equal(&x.p, &factor));
    poly_clear(&factor);
    rational(q[1], "1");
    rational(q[2], "2");
    ck_assert(!real_set_root(&x, &p, q[1], q[2]));
    ck_assert(!real_set_root(&x, &p, q[0], q[2]));
    rational(q[2], "1.1");
    ck_assert(!real_set_root(&x, &p, q[1], q[2]));
    rational(q[2], "1.3");
    ck_assert(!real_set_root(&x, &p, q[2], q[1]));
    ck_assert(real_set_root(&x, &p, q[1], q[2]));
    ck_assert(x.kind == REAL_RATIONAL && mpq_equal(x.low, q[0]));
    mem_free_rationals(q, 3);
    real_clear(&x);
    poly_clear(&p);
}
END_TEST

/* The top and the bottom; then the formula in x, in c/d, and in LaTeX. */
static const char *const SPELLED[][5] = {
    {"0 1", "4 1", "x/(x + 4)", "c/(c + 4*d)", "\\frac{x}{x + 4}"},
    {"2 -2", "0 0 6", "(1 - x)/(3*x**2)", "(d**2 - c*d)/(3*c**2)", "\\frac{1 - x}{3 x^{2}}"},
    {"-1", "-2 1", "1/(2 - x)", "d/(2*d - c)", "\\frac{1}{2 - x}"},
    {"0 -1", "1", "-x", "-c/d", "-x"},
    {"3", "-12", "-1/4", "-1/4", "\\frac{-1}{4}"},
    {"0", "1 1", "0", "0", "0"}};

START_TEST(formulas_are_spelled_in_lowest_terms) {
    ratfun f = {0};
    parse(&f.top, SPELLED[_i][0]);
    parse(&f.bottom, SPELLED[_i][1]);
    ck_assert(ratfun_set_ratio(&f, &f.top, &f.bottom));
    ck_assert_str_eq(keep(ratfun_spell(&f, &(spelling){"x", NULL, false})), SPELLED[_i][2]);
    ck_assert_str_eq(keep(ratfun_spell(&f, &(spelling){"c", "d", false})), SPELLED[_i][3]);
    ck_assert_str_eq(keep(ratfun_spell(&f, &(spelling){"x", NULL, true})), SPELLED[_i][4]);
    ratfun_clear(&f);
}
END_TEST

TESTS(poly) {
    ADD_SEEDED(arithmetic_agrees_with_values, 20);
    ADD_SEEDED(the_gcd_is_the_planted_factor, 20);
    ADD(a_factor_that_vanishes_modulo_the_prime_is_found);
    ADD_SEEDED(interpolation_recovers_a_polynomial, 5);
    ADD_SEEDED(signs_and_roots_are_those_planted, 30);
    ADD_EACH(the_simplest_fraction_lies_strictly_between, BETWEEN);
    ADD(a_root_is_taken_only_if_it_is_alone);
    ADD_EACH(formulas_are_spelled_in_lowest_terms, SPELLED);
}
