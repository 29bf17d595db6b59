#include "lp/simplex/program.h"

#include <assert.h>
#include <float.h>
#include <math.h>

#include "base/memory.h"
#include "lp/simplex/lens.h"
#include "number/number.h"

/* A coefficient this many bits below the largest of its row is 0 in doubles. It is far past what
 * they could resolve, and short of their subnormal range, where arithmetic is slow. */
enum { VANISHING_BITS = 900 };

static void init_row(lp_row *row, size_t count, bool equation) {
    *row = (lp_row){.count = count, .equation = equation, .slack = {true, 1}};
    row->column = mem_new(count, sizeof *row->column);
    row->value = mem_integers(count);
    row->rough = mem_new(2 * count + 1, sizeof *row->rough);
    row->tail = row->rough + count;
    mpq_inits(row->right, row->scale, NULL);
}

lp *lp_new(size_t columns, lp_method *method) {
    lp *p = mem_new(1, sizeof *p);
    p->method = method;
    p->columns = columns;
    p->blocked = SIZE_MAX;
    init_row(&p->objective, columns, false);
    for (uint32_t j = 0; j < columns; j++)
        p->objective.column[j] = j;
    p->column = mem_new(columns, sizeof *p->column);
    p->rough = mem_new(columns, sizeof *p->rough);
    p->x = mem_rationals(columns);
    p->reduced_cost = mem_rationals(columns);
    mpq_init(p->cost_divisor);
    return p;
}

static void clear_row(lp_row *row) {
    mem_free(row->column);
    mem_free_integers(row->value, row->count);
    mem_free(row->rough);
    mpq_clears(row->right, row->scale, NULL);
}

void lp_free(lp *p) {
    if (!p)
        return;
    lens_detach(p);
    for (size_t r = 0; r < p->rows; r++)
        clear_row(&p->row[r]);
    mem_free(p->row);
    clear_row(&p->objective);
    mem_free(p->column);
    mem_free(p->rough);
    mem_free_rationals(p->x, p->columns);
    mem_free_rationals(p->reduced_cost, p->columns);
    mem_free_rationals(p->y, p->y_count);
    mpq_clear(p->cost_divisor);
    mem_free(p);
}

void lp_set_objective(lp *p, size_t column, int64_t coefficient) {
    assert(column < p->columns);
    assert(fabs((double)coefficient) < ldexp(1, DBL_MANT_DIG)); /* it passes through a double */
    lens_detach(p);
    mpz_set_d(p->objective.value[column], (double)coefficient);
}

/* The leading bits of value / 2^shift. `rest` gets the value without them. */
static double take_double(mpz_t rest, const mpz_t value, int64_t shift) {
    long exponent = 0;
    const double fraction = mpz_get_d_2exp(&exponent, value);
    mpz_tdiv_r_2exp(rest, value, (mp_bitcnt_t)GREATER(exponent - DBL_MANT_DIG, 0));
    return exponent - shift < -VANISHING_BITS ? 0 : ldexp(fraction, (int)(exponent - shift));
}

void program_round_row(lp_row *row, int64_t least_shift) {
    row->shift = least_shift;
    for (size_t k = 0; k < row->count; k++)
        row->shift = GREATER(row->shift, (int64_t)mpz_sizeinbase(row->value[k], 2) - 1);
    mpq_t rest;
    mpq_init(rest);
    for (size_t k = 0; k < row->count; k++) {
        row->rough[k] = take_double(mpq_numref(rest), row->value[k], row->shift);
        row->tail[k] = take_double(mpq_numref(rest), mpq_numref(rest), row->shift);
    }
    mpq_div_2exp(rest, row->right, (mp_bitcnt_t)row->shift);
    const twofold right = twofold_of(rest);
    row->rough_right = right.high;
    row->tail[row->count] = right.low;
    mpq_clear(rest);
}

lp_row *program_new_row(lp *p, size_t count, bool equation) {
    lp_row *row = MEM_PUSH(p->row, p->rows);
    init_row(row, count, equation);
    return row;
}

void lp_add_row(lp *p, const lp_term *terms, size_t count, lp_sense sense, const mpq_t right) {
    lp_row *row = program_new_row(p, count, sense == LP_EQUAL);
    mpz_ptr common = mpq_numref(row->scale);
    mpz_ptr factor = mpq_denref(row->scale);
    mpz_set_si(common, 1);
    mpz_set_ui(factor, 0);
    for (size_t k = 0; k < count; k++)
        number_widen(common, terms[k].value);
    if (sense == LP_AT_LEAST)
        mpz_neg(common, common);
    for (size_t k = 0; k < count; k++) {
        assert(terms[k].column < p->columns);
        row->column[k] = terms[k].column;
        number_over(row->value[k], terms[k].value, common);
        if (mpz_cmp_ui(factor, 1) != 0)
            mpz_gcd(factor, factor, row->value[k]);
    }
    if (mpz_sgn(factor) == 0)
        mpz_set_ui(factor, 1);
    for (size_t k = 0; k < count && mpz_cmp_ui(factor, 1) != 0; k++)
        mpz_divexact(row->value[k], row->value[k], factor);
    mpq_canonicalize(row->scale);
    mpq_mul(row->right, right, row->scale);
    program_round_row(row, 0);
}

void lp_mark_linking(lp *p) {
    p->linking = p->rows;
}

size_t lp_rows(const lp *p) {
    return p->rows;
}

bool lp_row_is_loose(const lp *p, size_t row) {
    return p->row[row].slack.basic && !lens_holds(p, row);
}

void lp_drop_rows(lp *p, const bool *drop) {
    size_t kept = 0;
    lens_drop_rows(p, drop);
    for (size_t r = 0; r < p->rows; r++) {
        assert(!drop[r] || p->row[r].slack.basic); /* or the basis would have a column too many */
        if (drop[r])
            clear_row(&p->row[r]);
        else
            p->row[kept++] = p->row[r];
    }
    p->rows = kept;
    p->blocked = SIZE_MAX;
}

void lp_start_from(lp *p, mpq_t *point) {
    mpq_t sum, coefficient, term;
    mpq_inits(sum, coefficient, term, NULL);
    for (size_t j = 0; j < p->columns; j++)
        p->column[j] = (lp_variable){mpq_sgn(point[j]) != 0, 1};
    for (size_t r = 0; r < p->rows; r++) {
        lp_row *row = &p->row[r];
        mpq_set_ui(sum, 0, 1);
        for (size_t k = 0; k < row->count; k++) {
            mpq_set_z(coefficient, row->value[k]);
            number_addmul(sum, coefficient, point[row->column[k]], term);
        }
        row->slack = (lp_variable){!mpq_equal(sum, row->right), 1};
    }
    mpq_clears(sum, coefficient, term, NULL);
}

twofold lp_rough(const lp *p, size_t column) {
    return p->rough[column];
}

void lp_value(mpq_t value, const lp *p, size_t column) {
    mpq_set(value, p->x[column]);
}

void lp_dual(mpq_t dual, const lp *p, size_t row) {
    assert(row < p->y_count);
    mpq_mul(dual, p->y[row], p->row[row].scale);
}

void lp_reduced_cost(mpq_t cost, const lp *p, size_t column) {
    mpq_div(cost, p->reduced_cost[column], p->cost_divisor);
}
