#include "lp/entropy/entropy.h"

#include <assert.h>

#include "lp/arith/mpfr.h"
#include "lp/entropy/barrier.h"

#include "lp/arith/vector_template.h"

/* Room for the rounding of long sums. */
enum { GUARD_BITS = 64 };

/* The Hessian's terms slack / dual run from theta to 1 / theta, which takes twice the bits of
 * theta. Half as many again are left for the step itself. */
static uint32_t precision_for(uint32_t bits) {
    return bits * 5 / 2 + GUARD_BITS;
}

entropy *entropy_new(size_t columns, const int64_t *weights, uint32_t most_bits) {
    entropy *e = mem_new(1, sizeof *e);
    *e = (entropy){.columns = columns, .precision = precision_for(most_bits)};
    e->weight = mem_copy(weights, columns, sizeof *weights);
    e->x = nums_new(columns, e->precision);
    for (size_t j = 0; j < columns; j++)
        assert(weights[j] >= 1); /* entropy_is_near relies on the curvature */
    return e;
}

static void clear_row(entropy_row *row) {
    mem_free(row->column);
    nums_free(row->value, row->count);
    mpfr_clears(row->right, row->dual, row->slack, (mpfr_ptr)NULL);
}

void entropy_free(entropy *e) {
    for (size_t r = 0; r < e->rows; r++)
        clear_row(&e->row[r]);
    mem_free(e->row);
    mem_free(e->weight);
    nums_free(e->x, e->columns);
    mem_free(e);
}

/* ---- Rows ---- */

/* Divides by the largest coefficient, with the sign that makes the row read a x >= right. False if
 * every coefficient is 0. */
static bool scale_row(entropy_row *row, lp_sense sense) {
    mpfr_t scale;
    num_init(scale, (uint32_t)mpfr_get_prec(row->right));
    for (size_t k = 0; k < row->count; k++)
        if (mpfr_cmpabs(&row->value[k], scale) > 0)
            mpfr_setsign(scale, &row->value[k], sense == LP_AT_MOST, MPFR_RNDN);
    const bool any = !num_is_zero(scale);
    for (size_t k = 0; k < row->count; k++)
        num_div(&row->value[k], &row->value[k], scale);
    num_div(row->right, row->right, scale);
    num_clear(scale);
    return any;
}

/* An inequality starts with its shortfall as its slack, and so with a dual that is small enough to
 * leave the present point nearly where it is. */
static void start_inequality(const entropy *e, entropy_row *row) {
    num_set(row->slack, row->right);
    for (size_t k = 0; k < row->count; k++)
        num_submul(row->slack, &row->value[k], &e->x[row->column[k]]);
    mpfr_set_ui_2exp(row->dual, 1, -(mpfr_exp_t)e->bits, MPFR_RNDN);
    mpfr_max(row->slack, row->slack, row->dual, MPFR_RNDN);
    num_div(row->dual, row->dual, row->slack);
}

static void insert_row(entropy *e, const entropy_row *row) {
    e->row = mem_reserve(e->row, e->rows + 1, sizeof *e->row);
    size_t at = e->rows++;
    for (; at > 0 && e->row[at - 1].block > row->block; at--)
        e->row[at] = e->row[at - 1];
    e->row[at] = *row;
}

void entropy_add_row(entropy *e, uint32_t block, const lp_term *terms, size_t count, lp_sense sense,
                     const mpq_t right) {
    entropy_row row = {.block = block, .equation = sense == LP_EQUAL, .count = count};
    row.column = mem_new(count, sizeof *row.column);
    row.value = nums_new(count, e->precision);
    num_init(row.right, e->precision);
    num_init(row.dual, e->precision);
    num_init(row.slack, e->precision);
    num_set_q(row.right, right);
    for (size_t k = 0; k < count; k++) {
        assert(terms[k].column < e->columns);
        row.column[k] = terms[k].column;
        num_set_q(&row.value[k], terms[k].value);
    }
    if (!scale_row(&row, sense)) {
        clear_row(&row);
        return;
    }
    if (!row.equation)
        start_inequality(e, &row);
    insert_row(e, &row);
}

/* ---- The path ---- */

int32_t entropy_centre(task *t, entropy *e, uint32_t bits) {
    assert(precision_for(bits) <= e->precision);
    e->bits = bits;
    const int32_t rough =
        bits <= ENTROPY_ROUGH_BITS && !e->past_doubles ? barrier_centre_double(t, e) : -1;
    e->past_doubles = rough < 0;
    if (rough >= 0) {
        e->effort.double_steps += (size_t)rough;
        return rough;
    }
    const int32_t steps = barrier_centre_mpfr(t, e, precision_for(bits));
    e->effort.mpfr_steps += (size_t)GREATER(steps, 0);
    return steps;
}

entropy_effort entropy_steps(const entropy *e) {
    return e->effort;
}

void entropy_value(mpq_t value, const entropy *e, size_t column, uint32_t bits) {
    mpfr_t scaled;
    num_init(scaled, e->precision);
    num_shift(scaled, &e->x[column], (int32_t)bits);
    mpq_set_ui(value, 0, 1);
    mpfr_get_z(mpq_numref(value), scaled, MPFR_RNDN);
    mpq_div_2exp(value, value, bits);
    num_clear(scaled);
}

/* ---- The duality gap ---- */

/* The sum of weight * exp(A'y / weight - 1), less the sum of right * y. No feasible point has a
 * greater entropy, whatever the duals y. A negative dual of an inequality leaves no bound. */
static void bound_entropy(mpfr_t bound, const entropy *e) {
    num *pull = nums_new(e->columns, e->precision); /* -A'y */
    num_zero(bound);
    for (const entropy_row *row = e->row; row < e->row + e->rows; row++) {
        if (!row->equation && num_sign(row->dual) < 0)
            mpfr_set_inf(bound, 1);
        for (size_t k = 0; k < row->count; k++)
            num_submul(&pull[row->column[k]], row->dual, &row->value[k]);
        num_submul(bound, row->right, row->dual);
    }
    for (size_t j = 0; j < e->columns; j++) {
        mpfr_div_d(&pull[j], &pull[j], (double)e->weight[j], MPFR_RNDN);
        mpfr_si_sub(&pull[j], -1, &pull[j], MPFR_RNDN);
        mpfr_exp(&pull[j], &pull[j], MPFR_RNDN);
        mpfr_mul_d(&pull[j], &pull[j], (double)e->weight[j], MPFR_RNDN);
        num_add(bound, bound, &pull[j]);
    }
    nums_free(pull, e->columns);
}

/* Where 0 <= x <= 1 the entropy curves at least as -x^2 / 2 does, so a feasible point within a gap
 * of the bound is within sqrt(2 gap) of the optimum. */
bool entropy_is_near(const entropy *e, mpq_t *point, uint32_t bits) {
    mpfr_t gap, x, term;
    mpfr_inits2((mpfr_prec_t)e->precision, gap, x, term, (mpfr_ptr)NULL);
    bound_entropy(gap, e);
    for (size_t j = 0; j < e->columns; j++) {
        if (mpq_sgn(point[j]) == 0)
            continue;
        num_set_q(x, point[j]);
        mpfr_log(term, x, MPFR_RNDN);
        mpfr_mul_d(term, term, (double)e->weight[j], MPFR_RNDN);
        mpfr_fma(gap, x, term, gap, MPFR_RNDN);
    }
    const bool near =
        num_is_finite(gap) && mpfr_cmp_ui_2exp(gap, 1, -2 * (mpfr_exp_t)bits - 1) <= 0;
    mpfr_clears(gap, x, term, (mpfr_ptr)NULL);
    return near;
}
