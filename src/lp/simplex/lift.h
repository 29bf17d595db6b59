/* Exact solves with a basis of integers, by p-adic lifting (Dixon's method): the basis is factored
 * once modulo a prime, each step gains one digit in that base, and the fractions are recovered at
 * the end. A solution is returned only after it has been multiplied back and found right. */
#ifndef RTMX_LP_SIMPLEX_LIFT_H
#define RTMX_LP_SIMPLEX_LIFT_H

#include "lp/simplex/program.h"

typedef struct lifter lifter;

/* Borrows the program's columns: integers, end to end, with column j from start[j]. */
lifter *lift_new(const lp *p, const size_t *start, const uint32_t *index, mpq_srcptr value);
void lift_free(lifter *l);

/* As lu_factor. Only the first basis may be singular, and only that one is ever mended. */
void lift_factor(lifter *l, uint32_t *head, bool *basic);

/* Replaces the rational vector x by integers that are the solution times a positive divisor. */
void lift_solve(lifter *l, mpq_ptr x, mpq_ptr divisor, bool transposed);

/* True once either has gone past Hadamard's bound, which only a fault can cause. Their results then
 * mean nothing. */
bool lift_has_failed(const lifter *l);

#endif
