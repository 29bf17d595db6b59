#include "lp/simplex/ladder.h"

#include <assert.h>
#include <float.h>

#include "base/memory.h"

/* Past this many bits, rational pivots are no slower than MPFR's. */
enum { TOP_PRECISION = 16384 };

static const rung RATIONALS = {RUNG_EXACT, 0};

typedef struct {
    task *t;
    lp_method *method;
    const ladder_algorithm *algorithm;
    void *state;
} climb;

/* ---- The order of the rungs ---- */

static rung first_rung(const lp_method *method) {
    if (method->arith == ARITH_EXACT)
        return RATIONALS;
    assert(method->precision >= DBL_MANT_DIG);
    if (method->arith == ARITH_MPFR)
        return (rung){RUNG_MPFR, method->precision};
    return (rung){RUNG_DOUBLE, DBL_MANT_DIG};
}

/* Doubling keeps the cost of all the failed rungs below that of the last. */
static rung rung_above(rung on, const lp_method *method) {
    assert(on.kind != RUNG_EXACT);
    if (on.kind == RUNG_DOUBLE)
        return (rung){RUNG_MPFR, method->precision};
    if (on.precision <= TOP_PRECISION / 2)
        return (rung){RUNG_MPFR, 2 * on.precision};
    return RATIONALS;
}

/* ---- One rung ---- */

static void count_effort(lp_effort *effort, rung on, size_t pivots) {
    switch (on.kind) {
    case RUNG_DOUBLE:
        effort->double_pivots += pivots;
        break;
    case RUNG_MPFR:
        effort->mpfr_pivots += pivots;
        effort->precision = GREATER(effort->precision, on.precision);
        break;
    case RUNG_EXACT:
        effort->exact_pivots += pivots;
        break;
    }
}

static bool take_step(const climb *c, ladder_step *step, rung on) {
    size_t pivots = 0;
    const task_phase before = task_enter(c->t, on.kind == RUNG_EXACT ? PHASE_EXACT : PHASE_SIMPLEX);
    const bool reached = step(c->t, c->state, on, &pivots);
    task_enter(c->t, before);
    count_effort(&c->method->effort, on, pivots);
    return reached;
}

static bool answers_on(const climb *c, rung on) {
    const rung judge = c->method->arith == ARITH_MPFR ? on : RATIONALS;
    return task_ok(c->t) && take_step(c, c->algorithm->propose, on) &&
           take_step(c, c->algorithm->confirm, judge);
}

/* ---- Failing ---- */

bool ladder_refuse(task *t, const char *reason, const char *advice) {
    return advice ? task_refuse(t, "%s; %s", reason, advice) : task_refuse(t, "%s", reason);
}

bool lp_refuse_precision(task *t, const lp_method *method) {
    if (method->arith != ARITH_MPFR)
        return task_fault(t, "exact arithmetic found no optimum where there is one");
    char reason[64];
    snprintf(reason, sizeof reason, "%u bits are too few for this problem", method->precision);
    return ladder_refuse(t, reason, method->advice.few_bits);
}

/* MPFR alone has failed. The precision is blamed only once a higher one has been seen to work. */
static bool explain_failure(const climb *c, rung on) {
    do {
        on.precision *= 2;
        if (answers_on(c, on))
            return lp_refuse_precision(c->t, c->method);
    } while (on.precision < TOP_PRECISION);
    return task_fault(c->t, "the %s failed in MPFR at every precision up to %u bits",
                      c->algorithm->name, on.precision);
}

/* ---- Climbing ---- */

bool ladder_guess(task *t, lp_method *method, const ladder_algorithm *algorithm, void *state) {
    const climb c = {t, method, algorithm, state};
    return take_step(&c, algorithm->propose, first_rung(method));
}

bool ladder_try(task *t, lp_method *method, const ladder_algorithm *algorithm, void *state) {
    const climb c = {t, method, algorithm, state};
    return answers_on(&c, first_rung(method));
}

bool ladder_climb(task *t, lp_method *method, const ladder_algorithm *algorithm, void *state) {
    const climb c = {t, method, algorithm, state};
    rung on = first_rung(method);
    while (!answers_on(&c, on)) {
        if (!task_ok(t))
            return false;
        if (method->arith == ARITH_MPFR)
            return explain_failure(&c, on);
        if (on.kind == RUNG_EXACT)
            return task_fault(t, "the exact %s failed", algorithm->name);
        on = rung_above(on, method);
    }
    return true;
}
