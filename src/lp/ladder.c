/* Which arithmetic runs when. Doubles propose a basis and the rational simplex confirms it, or
 * repairs it in a few pivots. Failing that, MPFR proposes one at twice the precision each time, and
 * at the top of the ladder the rational simplex runs to the end. */
#include "base/memory.h"
#include "lp/program.h"

enum { REPAIR_PIVOTS = 2 };

static lp_status run_floating(task *t, lp *p, uint32_t precision, bool doubles) {
    lp_effort *effort = &p->method->effort;
    size_t pivots = 1000 + 50 * p->rows + 5 * p->columns;
    const task_phase before = task_enter(t, PHASE_SIMPLEX);
    const lp_status status = (doubles ? simplex_double : simplex_mpfr)(t, p, precision, &pivots);
    task_enter(t, before);
    *(doubles ? &effort->double_pivots : &effort->mpfr_pivots) += pivots;
    if (!doubles)
        effort->precision = GREATER(effort->precision, precision);
    return status;
}

static lp_status run_exact(task *t, lp *p, size_t pivots) {
    const task_phase before = task_enter(t, PHASE_EXACT);
    const lp_status status = simplex_exact(t, p, 0, &pivots);
    task_enter(t, before);
    p->method->effort.exact_pivots += pivots;
    return status;
}

bool lp_refuse_precision(task *t, const lp_method *method) {
    return task_refuse(t,
                       "%u bits are too few for this game; raise --precision, or use --arith auto",
                       method->precision);
}

lp_status lp_guess(task *t, lp *p) {
    const lp_method *method = p->method;
    if (method->arith == ARITH_EXACT)
        return run_exact(t, p, SIZE_MAX);
    const bool doubles = method->arith == ARITH_AUTO;
    return run_floating(t, p, doubles ? DOUBLE_BITS : method->precision, doubles);
}

lp_status lp_solve(task *t, lp *p) {
    const lp_method *method = p->method;
    lp_status status = lp_guess(t, p);
    if (method->arith == ARITH_MPFR && status == LP_STOPPED)
        lp_refuse_precision(t, method);
    if (method->arith != ARITH_AUTO)
        return status;
    const uint32_t top = GREATER(LADDER_TOP, method->precision);
    for (uint32_t precision = method->precision; task_ok(t); precision *= 2) {
        if (precision > top)
            return run_exact(t, p, SIZE_MAX);
        if (status != LP_STOPPED)
            status = run_exact(t, p, REPAIR_PIVOTS);
        if (status != LP_STOPPED)
            return status;
        status = run_floating(t, p, precision, false);
    }
    return LP_STOPPED;
}
