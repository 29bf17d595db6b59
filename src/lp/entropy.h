/* Maximises -sum(weight * x log x) subject to linear rows, in MPFR.
 *
 * The rows may leave no interior, as those of an optimal face do. So each inequality is loosened
 * by a multiple of theta and kept off by a barrier of weight theta, and the caller lowers theta
 * towards 0. For each theta, damped Newton steps minimise the dual function, which is convex and
 * has no constraints. */
#ifndef RTMX_LP_ENTROPY_H
#define RTMX_LP_ENTROPY_H

#include "lp/lp.h"

typedef struct entropy entropy;

/* Weights are at least 1. Theta starts at 1. */
entropy *entropy_new(size_t columns, const int64_t *weights, uint32_t precision);
void entropy_free(entropy *e);

/* Rows of different blocks share no column, except those of block ENTROPY_LINKING. */
#define ENTROPY_LINKING UINT32_MAX
void entropy_add_row(entropy *e, uint32_t block, const lp_term *terms, size_t count, lp_sense sense,
                     const mpq_t right);

/* Moves to theta = 2^-bits. Returns the number of Newton steps, or -1 if they did not settle. */
int32_t entropy_centre(task *t, entropy *e, uint32_t bits);

/* The present value of a column, as a multiple of 2^-bits. */
void entropy_value(mpq_t value, const entropy *e, size_t column, uint32_t bits);

/* True if the present multipliers show that a feasible point is within 2^-bits of the optimum in
 * every column. This holds even for rows that were never added. */
bool entropy_is_near(entropy *e, mpq_t *point, uint32_t bits);

#endif
