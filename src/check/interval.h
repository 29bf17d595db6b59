/* What must be true of some polynomials for an interval's claim to hold at a point x.
 *
 * The shares show that the level is reached. For the other direction, let A be the players' weights
 * on the diagonal, plus each temptation's weight times its constraint. A feasible matrix T with
 * level z has  z * (the players' weights) + (the weighted margins) <= A . T <= (the ceilings).  So
 * with  bound = (the ceilings) - (the weighted margins),  no level is above bound / (the players'
 * weights), and if those are 0 and the bound is negative there is no T. */
#ifndef RTMX_CHECK_INTERVAL_H
#define RTMX_CHECK_INTERVAL_H

#include "check/constraints.h"

typedef enum { NEED_ZERO, NEED_NOT_NEGATIVE, NEED_POSITIVE } sign_need;

/* `fault` says what is wrong if p is not as needed. Returning false ends the visit. */
typedef bool condition_visitor(void *context, const poly *p, sign_need need, const char *fault);

/* ---- interval.c ---- */

/* What is wrong with the form of an interval, or NULL. The rest take only those that have no fault.
 */
const char *interval_fault(const constraints *all, const proved_interval *s);

/* Visits every condition, given the sign of the family's denominator. False if the visitor was. */
bool interval_conditions(const constraints *all, const proved_interval *s, int32_t sign,
                         condition_visitor *visit, void *context);

/* Whether a true claim also holds, as a limit, at a finite end that is not a pole. */
bool interval_reaches(const constraints *all, const proved_interval *s, const real_point *end);

/* ---- derivation.c ---- */

/* check_derivation, for the level that the constraints belong to. */
bool check_course(task *t, const constraints *all, level_course *course, derived_level level);

#endif
