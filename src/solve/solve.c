#include "solve/solve.h"

#include "analysis/facts.h"
#include "analysis/range.h"
#include "base/limits.h"
#include "check/check.h"
#include "format/read.h"
#include "transfer/solver.h"

static const char *advice_for_long(const problem *q) {
    if (problem_is_choosing(q))
        return "--within 1e-12 gives short fractions and proved bounds, but not with --excess, "
               "--lawyer or --pick";
    return q->within.exists ? "this margin leaves no room for --within, so round the weights"
                            : "--within 1e-12 gives short fractions and proved bounds";
}

static bool read_method(task *t, lp_method *method, const problem *q) {
    *method = (lp_method){.arith = t->options->arith, .precision = t->options->precision};
    method->gap = q->within.exists && !problem_is_choosing(q) ? q->within.value : NULL;
    method->advice = (lp_advice){.few_bits = "raise --precision, or use --arith auto",
                                 .long_answer = advice_for_long(q)};
    if (method->arith == ARITH_MPFR &&
        !task_forbid(t, BIT(OPTION_WITHIN), "with --arith mpfr, which proves nothing"))
        return false;
    if (q->pick == PICK_ENTROPY && q->aim.symmetry.kind == ORBITS_NONE &&
        q->game->players > LIMIT_ENTROPY_PLAYERS)
        return task_refuse(t,
                           "--pick entropy fills in all n * n shares, and %u players without "
                           "symmetry are past its limit of %d; use --pick keep or vertex",
                           q->game->players, LIMIT_ENTROPY_PLAYERS);
    return method->arith != ARITH_EXACT ||
           task_forbid(t, BIT(OPTION_PRECISION), "with --arith exact, which does not round");
}

/* The checker's pass doubles as the exact search, so the usual case scans a table only once. */
static bool find_matrix(task *t, rtmx_result *result, lp_method *method) {
    solver *s = solver_new(t, &result->question, method);
    verdict v = {0};
    while (solver_propose(s, result) && result->status != RTMX_APPROXIMATE &&
           !check_certificate(t, &v, result)) {
        if (!solver_learn(s, &v.witnesses))
            task_fault(t, "the checker rejected the solver's answer: %s", v.reason);
        verdict_clear(&v);
    }
    solver_free(s);
    return task_ok(t);
}

bool solve_matrix(task *t, rtmx_result *result) {
    lp_method method;
    return read_method(t, &method, &result->question) && find_matrix(t, result, &method);
}

bool solve_posed(task *t, rtmx_result *result) {
    const problem *q = &result->question;
    facts *said = &result->said;
    lp_method method;
    if (!read_method(t, &method, q) ||
        !facts_find_exchange(t, &said->level[RTMX_S_STAR], &result->forcing, q) ||
        (!result->is_end && !facts_of_game(t, said, q)) || !find_matrix(t, result, &method))
        return false;
    const task_phase before = task_enter(t, PHASE_CHECK);
    if (check_audit(t, result, &result->forcing) && result->shares)
        facts_of_matrix(t, said, result);
    task_enter(t, before);
    atomic_store(result->trusted, task_ok(t));
    return task_ok(t);
}

bool solve_pose(task *t, rtmx_result **result, const rtmx_game *game) {
    uint32_t *policy = NULL;
    *result = NULL;
    const bool posed = read_target_file(t, &policy, game) && result_new(t, result, game, policy);
    mem_free(policy);
    return posed;
}

bool solve_game(task *t, rtmx_result **result, const rtmx_game *game) {
    if (solve_pose(t, result, game) && solve_posed(t, *result))
        return true;
    rtmx_result_free(*result);
    *result = NULL;
    return false;
}

bool solve_range(task *t, rtmx_result *result) {
    if (!game_has_box(result->question.game))
        return task_ok(t);
    range_pose(result);
    for (size_t end = 0; end < ALL_ENDS && task_ok(t); end++)
        if (solve_posed(t, result_add_end(result, (rtmx_end)end)) && result->range.programs[end])
            solve_posed(t, result->range.programs[end]);
    const task_phase before = task_enter(t, PHASE_SURVEY);
    if (task_ok(t))
        range_find(t, result->range.level, result);
    task_enter(t, before);
    return task_ok(t);
}

bool solve_whole(task *t, rtmx_result **result, const rtmx_game *game) {
    if (solve_pose(t, result, game) &&
        facts_of_status_quo(t, &(*result)->said, &(*result)->question) && solve_posed(t, *result) &&
        facts_of_signing(t, &(*result)->said, *result) && solve_range(t, *result) &&
        solve_best_margin(t, *result))
        return true;
    rtmx_result_free(*result);
    *result = NULL;
    return false;
}
