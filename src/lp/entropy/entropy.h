/* Maximises -sum(weight * x log x) subject to linear rows.
 *
 * The rows may leave no interior, as those of an optimal face do. So each inequality is loosened
 * by theta and kept off by a barrier of weight theta, and the caller lowers theta towards 0. For
 * each theta, damped Newton steps minimise the dual function, which is convex and has no
 * constraints. They run in doubles for as long as those will do, and then in MPFR. */
#ifndef RTMX_LP_ENTROPY_ENTROPY_H
#define RTMX_LP_ENTROPY_ENTROPY_H

#include "lp/lp.h"

typedef struct entropy entropy;

/* Doubles can follow the path to about theta = 2^-this. */
enum { ENTROPY_ROUGH_BITS = 30 };

/* Newton's steps so far. */
typedef struct {
    size_t double_steps, mpfr_steps;
} entropy_effort;

/* Weights are at least 1. Theta starts at 1, and may fall to 2^-most_bits. */
entropy *entropy_new(size_t columns, const int64_t *weights, uint32_t most_bits);
void entropy_free(entropy *e);

/* Rows of different blocks share no column, except those of block ENTROPY_LINKING. Equations
 * may depend on each other. */
#define ENTROPY_LINKING UINT32_MAX
void entropy_add_row(entropy *e, uint32_t block, const lp_term *terms, size_t count, lp_sense sense,
                     const mpq_t right);

/* Moves to theta = 2^-bits. Returns the number of Newton steps, or -1 if they did not settle. */
int32_t entropy_centre(task *t, entropy *e, uint32_t bits);
entropy_effort entropy_steps(const entropy *e);

/* The present value of a column, as a multiple of 2^-bits. */
void entropy_value(mpq_t value, const entropy *e, size_t column, uint32_t bits);

/* True if the present multipliers show that a feasible point is within 2^-bits of the optimum in
 * every column. This holds even for rows that were never added. */
bool entropy_is_near(const entropy *e, mpq_t *point, uint32_t bits);

#endif
