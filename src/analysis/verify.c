/* Verifies every claim of a result: the levels by their certificates, and the rest by working them
 * out again. */
#include <string.h>

#include "analysis/facts.h"
#include "analysis/range.h"
#include "check/check.h"

static bool compare_values(verdict *v, const rtmx_game *game, const facts *said,
                           const facts *truth) {
    if (said->tied_states != truth->tied_states)
        return verdict_reject(v, "the number of states in which the target is tied is wrong");
    for (size_t when = 0; when < ALL_VALUES; when++)
        for (size_t k = 0;
             k < game_target_size(game) && (said->values[when] || truth->values[when]); k++)
            if (!said->values[when] || !truth->values[when] ||
                !mpq_equal(said->values[when][k], truth->values[when][k]))
                return verdict_reject(
                    v, "the value of player %zu in state %zu, %s transfers, is wrong",
                    k % game->players + 1, k / game->players + 1,
                    when == BEFORE_TRANSFERS ? "before" : "after");
    return true;
}

static bool same_or_both_absent(const void *a, const void *b, size_t bytes) {
    return a && b ? memcmp(a, b, bytes) == 0 : a == b;
}

static bool compare_signing(verdict *v, const rtmx_result *result, const facts *truth) {
    const facts *said = &result->said;
    const size_t n = result->question.game->players;
    if (!(result->unsaid & BIT(CLAIM_STATUS_QUO))) {
        if (!same_or_both_absent(said->status_quo, truth->status_quo, n * sizeof *said->status_quo))
            return verdict_reject(v, "the status quo is wrong");
        if (said->survives != truth->survives)
            return verdict_reject(v, "whether the status quo survives is wrong");
    }
    return (result->unsaid & BIT(CLAIM_WORSE_OFF)) ||
           same_or_both_absent(said->worse_off, truth->worse_off, n * sizeof *said->worse_off) ||
           verdict_reject(v, "the list of players who are worse off is wrong");
}

static bool compare_facts(verdict *v, const rtmx_result *result, const facts *truth) {
    static const char *const levels[] = {"s*", "g*", "kappa", "the selfishness level"};
    static const char *const amounts[] = {"reward", "excess", "payout",
                                          NULL,     "fee",    "final reward"};
    const facts *said = &result->said;
    const size_t n = result->question.game->players;
    if (said->dilemma != truth->dilemma)
        return verdict_reject(v, "the kind of dilemma is wrong");
    if (!(result->unsaid & BIT(CLAIM_OPTIMUM)) && said->optimum != truth->optimum)
        return verdict_reject(v, "the target's standing among the welfare optima is wrong");
    for (size_t k = 0; k < ALL_LEVELS; k++)
        if (!(result->unsaid & BIT(k)) && !optional_equal(&said->level[k], &truth->level[k]))
            return verdict_reject(v, "%s is wrong", levels[k]);
    for (size_t k = 0; k < ALL_AMOUNTS; k++)
        for (size_t i = 0; i < n && (said->amount[k] || truth->amount[k]); i++)
            if (!said->amount[k] || !truth->amount[k] ||
                !mpq_equal(said->amount[k][i], truth->amount[k][i]))
                return verdict_reject(v, "the %s of player %zu is wrong", amounts[k], i + 1);
    return compare_signing(v, result, truth) &&
           compare_values(v, result->question.game, said, truth);
}

/* A result may lack the certificate of s*, and then one is found for it. */
static bool check_levels(task *t, verdict *v, const rtmx_result *result, optional *s_star) {
    const problem *q = &result->question;
    const optional *said = &result->said.level[RTMX_S_STAR];
    deviations found = {0};
    const deviations *forcing = result->unsaid & BIT(CLAIM_FORCING) ? &found : &result->forcing;
    bool accepted = check_certificate(t, v, result);
    if (accepted && q->aim.lean) {
        accepted = check_exchange_bounds(t, v, result) &&
                   (!result->closest || verdict_reject(v, "short values prove no best margin"));
    } else if (result->s_bounds[BOUND_LOW].exists || result->s_bounds[BOUND_HIGH].exists) {
        accepted = verdict_reject(v, "there are bounds on s*, but the values are exact");
    } else if (accepted && forcing == &found) {
        accepted = facts_find_exchange(t, s_star, &found, q) &&
                   (optional_equal(s_star, said) || verdict_reject(v, "s* is wrong"));
    } else if (accepted) {
        accepted = check_exchange(t, v, q, said, forcing, 1);
        s_star->exists = said->exists;
        mpq_set(s_star->value, said->value);
    }
    accepted = accepted && check_audit(t, result, forcing) && check_best_margin(t, v, result);
    deviations_clear(&found);
    return accepted;
}

static bool check_end(task *t, verdict *v, const rtmx_result *end) {
    facts truth;
    facts_init(&truth);
    const bool accepted = check_levels(t, v, end, &truth.level[RTMX_S_STAR]) &&
                          (!end->shares || facts_of_matrix(t, &truth, end)) &&
                          compare_facts(v, end, &truth);
    facts_clear(&truth, end->question.game);
    atomic_store(end->trusted, accepted);
    return accepted;
}

static bool check_named_end(task *t, verdict *v, const rtmx_result *end, const char *name) {
    verdict own = {0};
    const bool accepted = !end || check_end(t, &own, end);
    if (own.reason)
        verdict_reject(v, "at the %s end of the range, %s", name, own.reason);
    verdict_clear(&own);
    return accepted;
}

static bool compare_range(task *t, verdict *v, const rtmx_result *result) {
    optional truth[RANGED_LEVELS][ALL_ENDS];
    for (size_t end = 0; end < ALL_ENDS; end++)
        mpq_inits(truth[RTMX_S_STAR][end].value, truth[RTMX_G_STAR][end].value, NULL);
    bool accepted = range_find(t, truth, result);
    for (size_t k = 0; k < RANGED_LEVELS; k++)
        for (size_t end = 0; end < ALL_ENDS; end++)
            accepted = accepted && (optional_equal(&truth[k][end], &result->range.level[k][end]) ||
                                    verdict_reject(v, "the %s end of the range of %s is wrong",
                                                   end == RTMX_WORST ? "low" : "high",
                                                   k == RTMX_S_STAR ? "s*" : "g*"));
    for (size_t end = 0; end < ALL_ENDS; end++)
        mpq_clears(truth[RTMX_S_STAR][end].value, truth[RTMX_G_STAR][end].value, NULL);
    return accepted;
}

static bool check_ends(task *t, verdict *v, const rtmx_result *result) {
    return !result->ends[RTMX_WORST] ||
           (check_named_end(t, v, result->ends[RTMX_WORST], "worst") &&
            check_named_end(t, v, result->ends[RTMX_BEST], "best") &&
            check_named_end(t, v, result->range.programs[RTMX_WORST], "low") &&
            check_named_end(t, v, result->range.programs[RTMX_BEST], "high") &&
            compare_range(t, v, result));
}

bool verify_result(task *t, const rtmx_result *result) {
    if (result->status == RTMX_APPROXIMATE)
        return task_reject(t, "an approximate result carries no proof; solve without --arith mpfr");
    const problem *q = &result->question;
    if (!task_afford(t, game_working_bytes(q->game)))
        return false;
    verdict v = {0};
    facts truth;
    facts_init(&truth);
    if (check_levels(t, &v, result, &truth.level[RTMX_S_STAR]) && facts_of_game(t, &truth, q) &&
        (!result->shares || facts_of_matrix(t, &truth, result)) &&
        facts_of_status_quo(t, &truth, q) && facts_of_signing(t, &truth, result) &&
        compare_facts(&v, result, &truth) && check_ends(t, &v, result))
        atomic_store(result->trusted, true);
    else
        task_reject(t, "%s", v.reason ? v.reason : "it could not be checked");
    facts_clear(&truth, q->game);
    verdict_clear(&v);
    return task_ok(t);
}

rtmx_code rtmx_verify(const rtmx_result *result, const rtmx_options *options, rtmx_error *error) {
    task t;
    task_begin(&t, options);
    if (task_given(&t, result) && result_is_whole(&t, result))
        verify_result(&t, result);
    return task_end(&t, error);
}
