/* A target's values. By Bellman's inequality, it has the greatest welfare from every state
 * just if no play is worth more in total than its own. Otherwise taking the best plays improves on
 * it.
 */
#include <string.h>

#include "game/markov/values.h"

enum { TICK_EVERY = 1024 };

static mpq_t *total_values(const valuation *v) {
    mpq_t *totals = mem_rationals(v->classes);
    for (size_t k = 0; k < v->count; k++)
        mpz_add(mpq_numref(totals[k % v->classes]), mpq_numref(totals[k % v->classes]),
                mpq_numref(v->wholes[k]));
    return totals;
}

/* The first play of greatest worth, which is left in worths[0]. */
static uint32_t find_best(bool *tied, subtotal worths[2], appraiser *a, uint32_t state) {
    uint32_t best = a->m->play_start[state];
    appraise(&worths[0], a, best);
    *tied = false;
    for (uint32_t play = best + 1; play < a->m->play_start[state + 1]; play++) {
        appraise(&worths[1], a, play);
        const int32_t order =
            operand_compare(subtotal_value(&worths[1]), subtotal_value(&worths[0]));
        *tied = order == 0 || (order < 0 && *tied);
        if (order > 0) {
            const subtotal beaten = worths[0];
            worths[0] = worths[1];
            worths[1] = beaten;
            best = play;
        }
    }
    return best;
}

/* Sets the policy's standing, and the best play of each state under its values. */
static bool survey(task *t, uint32_t *best, policy_values *ahead, const markov *m) {
    const valuation *v = &ahead->values;
    appraiser a = {m, v, 0, m->players, total_values(v), {0}};
    subtotal worths[2] = {{0}, {0}};
    ahead->optimal = true;
    ahead->tied = 0;
    for (uint32_t state = 0; state < m->states && (state % TICK_EVERY || task_tick(t, -1));
         state++) {
        bool tied = false;
        best[state] = find_best(&tied, worths, &a, state);
        ahead->tied += tied;
        ahead->optimal &= operand_compare(subtotal_value(&worths[0]),
                                          operand_of(a.wholes[v->class_of[state]])) == 0;
    }
    subtotal_clear(&worths[0]);
    subtotal_clear(&worths[1]);
    subtotal_clear(&a.future);
    mem_free_rationals(a.wholes, v->classes);
    return task_ok(t);
}

/* With `improving`, this is policy iteration, which ends at the first of the best plays. */
static bool evaluate(task *t, policy_values *ahead, const markov *m, bool improving) {
    const size_t bytes = m->states * sizeof *ahead->plays;
    uint32_t *best = mem_new(m->states, sizeof *best);
    size_t rounds = 1;
    for (; values_find(t, &ahead->values, m, ahead->plays) && survey(t, best, ahead, m) &&
           improving && memcmp(best, ahead->plays, bytes) != 0;
         rounds++) {
        memcpy(ahead->plays, best, bytes);
        valuation_clear(&ahead->values);
    }
    mem_free(best);
    if (task_ok(t))
        task_trace(t, "policies valued exactly: %zu, classes of states: %u, digits: %zu", rounds,
                   ahead->values.classes, mpz_sizeinbase(mpq_numref(ahead->values.parts), 10));
    return task_ok(t);
}

static void plays_of_policy(uint32_t *plays, const markov *m, const uint32_t *policy) {
    for (uint32_t state = 0; state < m->states; state++) {
        uint32_t number = 0;
        for (uint32_t i = 0; i < m->players; i++) {
            const menu offered = markov_menu(m, state, i);
            number = number * offered.count + menu_place(offered, *policy++);
        }
        plays[state] = m->play_start[state] + number;
    }
}

void policy_of_plays(uint32_t *policy, const markov *m, const uint32_t *plays) {
    for (uint32_t state = 0; state < m->states; state++)
        for (uint32_t i = 0; i < m->players; i++)
            *policy++ = markov_menu(m, state, i).actions[markov_choice(m, state, plays[state], i)];
}

policy_values *policy_values_begin(task *t, const uint32_t *policy, const markov *m, bool optimal) {
    policy_values *ahead = mem_new(1, sizeof *ahead);
    mpq_inits(ahead->error, ahead->shift[0], ahead->shift[1], NULL);
    ahead->plays = mem_new(m->states, sizeof *ahead->plays);
    if (optimal)
        guess_optimum(t, ahead->plays, m);
    else
        plays_of_policy(ahead->plays, m, policy);
    /* Policy iteration can start anywhere, so a guess that is not a play is replaced. */
    for (uint32_t state = 0; state < m->states; state++)
        if (ahead->plays[state] < m->play_start[state] ||
            ahead->plays[state] >= m->play_start[state + 1])
            ahead->plays[state] = m->play_start[state];
    return ahead;
}

policy_values *policy_values_new(task *t, uint32_t *policy, const rtmx_game *game, bool optimal) {
    const markov *m = game->data;
    policy_values *ahead = policy_values_begin(t, policy, m, optimal);
    if (!evaluate(t, ahead, m, optimal)) {
        policy_values_free(ahead);
        return NULL;
    }
    if (optimal)
        policy_of_plays(policy, m, ahead->plays);
    return ahead;
}

void policy_values_free(policy_values *ahead) {
    valuation_clear(&ahead->values);
    mpq_clears(ahead->error, ahead->shift[0], ahead->shift[1], NULL);
    mem_free(ahead->plays);
    mem_free(ahead);
}
