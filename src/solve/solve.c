#include "solve/solve.h"

#include "analysis/facts.h"
#include "analysis/range.h"
#include "base/limits.h"
#include "check/check.h"
#include "format/read.h"
#include "number/number.h"
#include "transfer/solver.h"

static const char *advice_for_long(const problem *q) {
    if (q->pick != PICK_VERTEX)
        return "--within 1e-12 gives short fractions and proved bounds, but not with --pick";
    return q->within.exists ? "this margin leaves no room for --within, so round the weights"
                            : "--within 1e-12 gives short fractions and proved bounds";
}

static bool read_method(task *t, lp_method *method, const problem *q) {
    *method = (lp_method){.arith = t->options->arith, .precision = t->options->precision};
    method->gap = q->may_bound == BOUND_NEVER ? NULL : q->within.value;
    method->rounds = q->may_bound == BOUND_IF_LONG   ? LP_ROUND_IF_LONG
                     : q->may_bound == BOUND_IF_HUGE ? LP_ROUND_IF_HUGE
                                                     : LP_ROUND_PAST_LIMIT;
    method->advice = (lp_advice){.few_bits = "raise --precision, or use --arith auto",
                                 .long_answer = advice_for_long(q)};
    if (method->arith == ARITH_MPFR && q->within.exists &&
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

/* A decimal beyond the value, on one side, by less than an eighth of the tolerance. */
static void round_outwards(optional *bound, const mpq_t tolerance, size_t side) {
    mpq_t unit;
    mpq_init(unit);
    number_power_of_ten(unit, (int64_t)mpz_sizeinbase(mpq_numref(tolerance), 10) -
                                  (int64_t)mpz_sizeinbase(mpq_denref(tolerance), 10) - 3);
    mpq_div(bound->value, bound->value, unit);
    (side == BOUND_LOW ? mpz_fdiv_q : mpz_cdiv_q)(
        mpq_numref(bound->value), mpq_numref(bound->value), mpq_denref(bound->value));
    mpz_set_ui(mpq_denref(bound->value), 1);
    mpq_mul(bound->value, bound->value, unit);
    mpq_clear(unit);
}

/* With short values, it solves for the least that each deviation can cost. The same certificates,
 * at the most that each can cost, give the upper bounds. False if those are too far off. */
static bool find_bounds(task *t, rtmx_result *result, lp_method *method) {
    problem *q = &result->question;
    solver *s = solver_new(t, q, method);
    const bool asked = q->within.exists;
    q->within.exists = true;
    verdict v = {0};
    bool found = facts_find_exchange(t, &result->s_bounds[BOUND_LOW], &result->forcing, q) &&
                 solver_propose(s, result);
    if (found) {
        check_exchange_bound(&result->s_bounds[BOUND_HIGH], q, &result->forcing);
        if (result->shares) {
            result->status = RTMX_BOUNDED;
            check_level_bound(t, result->bounds[BOUND_HIGH].value, result);
        }
        for (size_t side = 0; side < ALL_BOUNDS; side++) {
            round_outwards(&result->bounds[side], q->within.value, side);
            round_outwards(&result->s_bounds[side], q->within.value, side);
        }
        found = check_certificate(t, &v, result) && check_exchange_bounds(t, &v, result);
    }
    if (v.reason)
        task_trace(t, "exact values are needed, since %s", v.reason);
    q->within.exists = found || asked;
    verdict_clear(&v);
    solver_free(s);
    return found;
}

static bool find_levels(task *t, rtmx_result *result, lp_method *method) {
    problem *q = &result->question;
    if (q->aim.lean && find_bounds(t, result, method))
        return true;
    if (q->aim.lean && task_ok(t)) {
        result_retract(result);
        problem_follow(t, q);
    }
    return task_ok(t) &&
           facts_find_exchange(t, &result->said.level[RTMX_S_STAR], &result->forcing, q) &&
           find_matrix(t, result, method);
}

bool solve_matrix(task *t, rtmx_result *result) {
    lp_method method;
    return read_method(t, &method, &result->question) && find_matrix(t, result, &method);
}

bool solve_posed(task *t, rtmx_result *result) {
    const problem *q = &result->question;
    facts *said = &result->said;
    lp_method method;
    if (!read_method(t, &method, q) || !find_levels(t, result, &method) ||
        (!result->is_end && !facts_of_game(t, said, q)))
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

static bool note_idle_tolerance(task *t, const rtmx_result *result) {
    if (result->question.within.exists && result->status == RTMX_OPTIMAL)
        task_note(t, "--within had no effect, and the answer is exact; it shortens only long "
                     "answers, for a network or under --concept nash in a Markov game, and not "
                     "with --pick");
    return true;
}

bool solve_whole(task *t, rtmx_result **result, const rtmx_game *game) {
    if (solve_pose(t, result, game) &&
        facts_of_status_quo(t, &(*result)->said, &(*result)->question) && solve_posed(t, *result) &&
        note_idle_tolerance(t, *result) && facts_of_signing(t, &(*result)->said, *result) &&
        solve_range(t, *result) && solve_best_margin(t, *result))
        return true;
    rtmx_result_free(*result);
    *result = NULL;
    return false;
}
