/* From the answer at one point to formulas that give the answer near it. Whatever is 0 or tight at
 * the point is made so identically. That fails only at finitely many points, and nothing here is
 * trusted. */
#ifndef RTMX_DERIVE_BASIS_H
#define RTMX_DERIVE_BASIS_H

#include "check/constraints.h"

/* Sets all of an empty interval but its ends. With `alone`, it is for that point only, and its
 * polynomials are constants. False if the task has failed. */
bool basis_find(task *t, proved_interval *s, const constraints *all, derived_level level,
                const mpq_t x, bool alone);

#endif
