/* The path to the greatest entropy alone, on three columns whose peak is known. */
#include "lp/entropy/entropy.h"
#include "support.h"

enum { COLUMNS = 3, MOST_ROWS = 3, PATH_BITS = 120, STRIDE = 10, NEAR_BITS = 40 };

typedef struct {
    const char *left[COLUMNS];
    lp_sense sense;
    const char *right;
} written_row;

static const struct {
    int64_t weights[COLUMNS];
    written_row rows[MOST_ROWS];
    const char *peak[COLUMNS];
} PROGRAMS[] = {
    /* One inequality is tight, and one is loose. */
    {{1, 1, 1},
     {{{"1", "1", "1"}, LP_EQUAL, "1"},
      {{"1", "0", "0"}, LP_AT_LEAST, "1/2"},
      {{"0", "1", "0"}, LP_AT_MOST, "1/3"}},
     {"1/2", "1/4", "1/4"}},
    /* The last equation is the sum of the others. */
    {{1, 1, 1},
     {{{"1/3", "1/3", "1/3"}, LP_EQUAL, "1/3"},
      {{"1/7", "0", "0"}, LP_EQUAL, "1/35"},
      {{"10/21", "1/3", "1/3"}, LP_EQUAL, "38/105"}},
     {"1/5", "2/5", "2/5"}},
    /* Two inequalities leave no interior. */
    {{1, 1, 1},
     {{{"1", "1", "1"}, LP_EQUAL, "1"},
      {{"1e400", "0", "0"}, LP_AT_LEAST, "8e399"},
      {{"0", "1", "1"}, LP_AT_LEAST, "1/5"}},
     {"4/5", "1/10", "1/10"}},
    /* The equations force a 0, so no duals are optimal. */
    {{1, 1, 1},
     {{{"1", "1", "1"}, LP_EQUAL, "1"}, {{"1", "1", "0"}, LP_EQUAL, "1"}},
     {"1/2", "1/2", "0"}},
    /* A column stands for several, and a row is empty. */
    {{1, 2, 5},
     {{{"1", "2", "5"}, LP_AT_MOST, "1"}, {{"0", "0", "0"}, LP_EQUAL, "0"}},
     {"1/8", "1/8", "1/8"}}};

static void add_row(entropy *e, const written_row *row) {
    mpq_t *values = mem_rationals(COLUMNS + 1);
    lp_term terms[COLUMNS];
    for (uint32_t j = 0; j < COLUMNS; j++) {
        rational(values[j], row->left[j]);
        terms[j] = (lp_term){j, values[j]};
    }
    rational(values[COLUMNS], row->right);
    entropy_add_row(e, ENTROPY_LINKING, terms, COLUMNS, row->sense, values[COLUMNS]);
    mem_free_rationals(values, COLUMNS + 1);
}

static entropy *followed(int program, uint32_t end) {
    task t;
    task_begin(&t, NULL);
    entropy *e = entropy_new(COLUMNS, PROGRAMS[program].weights, PATH_BITS);
    for (size_t r = 0; r < MOST_ROWS && PROGRAMS[program].rows[r].right; r++)
        add_row(e, &PROGRAMS[program].rows[r]);
    for (uint32_t bits = 0; bits <= end; bits += STRIDE)
        ck_assert_int_ge(entropy_centre(&t, e, bits), 0);
    ck_assert_int_eq(task_end(&t, NULL), RTMX_OK);
    return e;
}

static bool is_near(const entropy *e, const char *const *point, uint32_t bits) {
    mpq_t *values = mem_rationals(COLUMNS);
    for (size_t j = 0; j < COLUMNS; j++)
        rational(values[j], point[j]);
    const bool near = entropy_is_near(e, values, bits);
    mem_free_rationals(values, COLUMNS);
    return near;
}

START_TEST(the_path_ends_at_the_peak) {
    entropy *e = followed(_i, PATH_BITS);
    mpq_t found, peak;
    mpq_inits(found, peak, NULL);
    for (size_t j = 0; j < COLUMNS; j++) {
        entropy_value(found, e, j, PATH_BITS);
        rational(peak, PROGRAMS[_i].peak[j]);
        mpq_sub(found, found, peak);
        ck_assert_double_eq_tol(mpq_get_d(found), 0, 1e-30);
    }
    ck_assert(is_near(e, PROGRAMS[_i].peak, NEAR_BITS));
    mpq_clears(found, peak, NULL);
    entropy_free(e);
}
END_TEST

START_TEST(doubles_go_the_first_part_of_the_way) {
    entropy *e = followed(_i, ENTROPY_ROUGH_BITS);
    ck_assert_uint_gt(entropy_steps(e).double_steps, 0);
    ck_assert_uint_eq(entropy_steps(e).mpfr_steps, 0);
    ck_assert(is_near(e, PROGRAMS[_i].peak, 10));
    entropy_free(e);
}
END_TEST

START_TEST(the_gap_knows_a_feasible_point_from_the_peak) {
    const char *const beside[] = {"1/2", "0.25000000001", "0.24999999999"};
    entropy *e = followed(0, PATH_BITS);
    ck_assert(is_near(e, beside, 30));
    ck_assert(!is_near(e, beside, NEAR_BITS));
    entropy_free(e);
}
END_TEST

TESTS(barrier) {
    ADD_EACH(the_path_ends_at_the_peak, PROGRAMS);
    ADD_EACH(doubles_go_the_first_part_of_the_way, PROGRAMS);
    ADD(the_gap_knows_a_feasible_point_from_the_peak);
}
