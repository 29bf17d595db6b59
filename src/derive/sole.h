/* Solves homogeneous linear equations over Z[x] whose solutions are the multiples of just one. That
 * one does not depend on the order of elimination, so the order is chosen for speed alone. */
#ifndef RTMX_DERIVE_SOLE_H
#define RTMX_DERIVE_SOLE_H

#include "base/task.h"
#include "check/sparse.h"

/* The value of each unknown, up to a common factor. NULL if the equations leave more or less
 * freedom than that, or if the task has failed. It spoils the rows, which must be finished. */
poly *sole_solution(task *t, sparse *rows, size_t count, size_t unknowns);

/* Divides the entries by their gcd. */
void remove_common_factor(sparse *row);

#endif
