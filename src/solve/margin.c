/* The best margin of an infeasible result: search, check, and retry. */
#include "check/check.h"
#include "solve/solve.h"
#include "transfer/solver.h"

bool solve_best_margin(task *t, rtmx_result *result) {
    const problem *q = &result->question;
    if (result->status != RTMX_INFEASIBLE || q->aim.lean ||
        !task_afford(t, game_working_bytes(q->game)))
        return task_ok(t);
    lp_method method = {.arith = t->options->arith, .precision = t->options->precision};
    const rtmx_result *closest = result_add_closest(result);
    solver *s = solver_new(t, q, &method);
    verdict v = {0};
    while (solver_propose_margin(s, result) && closest->shares &&
           !check_best_margin(t, &v, result)) {
        if (!solver_learn(s, &v.witnesses))
            task_fault(t, "the checker rejected the solver's answer: %s", v.reason);
        verdict_clear(&v);
    }
    solver_free(s);
    if (!task_ok(t) || !closest->shares) {
        rtmx_result_free(result->closest);
        result->closest = NULL;
    }
    return task_ok(t);
}
