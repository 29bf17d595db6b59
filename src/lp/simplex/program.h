/* How a program is stored, for the engines that solve it.
 *
 * Each row is kept as a x + s = b in coprime integers a, with a slack s >= 0, or s = 0 in an
 * equation. Variables are numbered with the columns first and the slacks after them. */
#ifndef RTMX_LP_SIMPLEX_PROGRAM_H
#define RTMX_LP_SIMPLEX_PROGRAM_H

#include "lp/arith/row.h"

typedef struct lens lens;

struct lp {
    lp_method *method;
    size_t columns, rows, linking;
    lp_row objective; /* with every column */
    lp_variable *column;
    lp_row *row;
    size_t blocked; /* the variable that last showed infeasibility, or SIZE_MAX */
    twofold *rough;
    lens *lens; /* or NULL */
    /* The last answer: the values, the duals, and the reduced costs over their divisor. */
    mpq_t *x, *y, *reduced_cost, cost_divisor;
    size_t y_count;
};

static inline lp_variable *program_variable(const lp *p, size_t j) {
    return j < p->columns ? &p->column[j] : &p->row[j - p->columns].slack;
}

/* Appends a row of zeros. Fill it in, and then round it. */
lp_row *program_new_row(lp *p, size_t count, bool equation);

/* Sets its doubles. The shift puts the largest coefficient between 1 and 2, if it may be so low. */
void program_round_row(lp_row *row, int64_t least_shift);

/* The simplex in each arithmetic. It makes at most `budget` pivots, and adds them to *pivots. */
typedef lp_status simplex_engine(task *t, lp *p, uint32_t precision, size_t budget, size_t *pivots);
simplex_engine simplex_double, simplex_mpfr, simplex_exact;

#endif
