/* The ladder of arithmetics, which every simplex here climbs.
 *
 * On each rung an algorithm proposes a basis, and rationals then confirm it or send the algorithm
 * one rung up: from doubles to MPFR, through twice the precision each time, and at last to
 * rational pivots, which cannot fail. So a rung below the top decides only how long an answer
 * takes. ARITH_EXACT starts at the top. ARITH_MPFR stays on one rung, and confirms in MPFR too. */
#ifndef RTMX_LP_SIMPLEX_LADDER_H
#define RTMX_LP_SIMPLEX_LADDER_H

#include "lp/lp.h"

typedef enum { RUNG_DOUBLE, RUNG_MPFR, RUNG_EXACT } rung_kind;

typedef struct {
    rung_kind kind;
    uint32_t precision; /* in bits, or 0 for rationals */
} rung;

/* One step of an algorithm in one arithmetic. It adds to *pivots, and returns false if it reached
 * no answer. It records an error only where a higher rung would not help. */
typedef bool ladder_step(task *t, void *state, rung on, size_t *pivots);

typedef struct {
    const char *name;
    ladder_step *propose; /* finds a basis, starting from whatever the state holds */
    ladder_step *confirm; /* works out the answer of that basis, if it is one */
} ladder_algorithm;

/* A proposal from the method's first rung, unconfirmed. */
bool ladder_guess(task *t, lp_method *method, const ladder_algorithm *algorithm, void *state);

/* Tries only the method's first rung. True if that left a confirmed answer in the state. */
bool ladder_try(task *t, lp_method *method, const ladder_algorithm *algorithm, void *state);

/* Leaves a confirmed answer in the state. False only if the task has failed. */
bool ladder_climb(task *t, lp_method *method, const ladder_algorithm *algorithm, void *state);

/* Refuses the task for a reason, followed by the caller's advice unless that is NULL. */
bool ladder_refuse(task *t, const char *reason, const char *advice);

#endif
