/* Whether a game is a social dilemma. */
#include "base/memory.h"
#include "proof/facts.h"

bool uniform_violations(task *t, deviations *found, const goal *aim, int32_t own, int32_t others,
                        bool or_equal) {
    mpq_t keep, give, zero;
    mpq_inits(keep, give, zero, NULL);
    mpq_set_si(keep, own, 1);
    mpq_set_si(give, others, 1);
    matrix *shares = matrix_uniform(aim->game->players, keep, give);
    const bool ok = game_violations(t, found, aim, &(query){shares, zero, or_equal});
    matrix_free(shares);
    mpq_clears(keep, give, zero, NULL);
    return ok;
}

/* A condition that no deviation may break. */
static void test_every_deviation(task *t, conditions *c, condition which, const goal *aim,
                                 int32_t own, int32_t others) {
    deviations found = {0};
    uniform_violations(t, &found, aim, own, others, true);
    c->holds[which] = found.count == 0;
    if (found.count)
        c->witness[which] = deviation_copy(&found.items[0]);
    deviations_clear(&found);
}

static void test_all_gain(conditions *c, const problem *q) {
    const uint32_t n = q->game->players;
    uint32_t *opposite = mem_new(n, sizeof *opposite);
    for (uint32_t i = 0; i < n; i++)
        opposite[i] = 1 - q->target[i];
    mpq_t *together = game_rewards(q->game, q->target);
    mpq_t *apart = game_rewards(q->game, opposite);
    uint32_t i = 0;
    while (i < n && mpq_cmp(together[i], apart[i]) > 0)
        i++;
    c->holds[ALL_GAIN] = i == n;
    c->witness[ALL_GAIN].player = i;
    mem_free_rationals(together, n);
    mem_free_rationals(apart, n);
    mem_free(opposite);
}

static void test_sometimes_tempted(task *t, conditions *c, const goal *aim) {
    uniform_violations(t, &c->temptations, aim, 1, 0, false);
    uint32_t row = 0;
    while (row < c->temptations.count &&
           c->temptations.items[row].player == orbits_leader(&aim->symmetry, row))
        row++;
    c->holds[SOMETIMES_TEMPTED] = row == orbits_rows(&aim->symmetry);
    c->witness[SOMETIMES_TEMPTED].player = orbits_leader(&aim->symmetry, row);
}

bool conditions_test(task *t, conditions *c, const problem *q, bool every) {
    goal aim = q->aim;
    aim.nash = false;
    *c = (conditions){0};
    test_every_deviation(t, c, WELFARE_RISES, &aim, 1, 1);
    if (every || c->holds[WELFARE_RISES])
        test_all_gain(c, q);
    if (every || c->holds[ALL_GAIN])
        test_every_deviation(t, c, ALWAYS_TEMPTED, &aim, -1, 0);
    c->holds[SOMETIMES_TEMPTED] = c->holds[ALWAYS_TEMPTED];
    if ((every || c->holds[ALL_GAIN]) && !c->holds[ALWAYS_TEMPTED])
        test_sometimes_tempted(t, c, &aim);
    return task_ok(t);
}

rtmx_dilemma conditions_dilemma(const conditions *c) {
    if (!c->holds[WELFARE_RISES] || !c->holds[ALL_GAIN] || !c->holds[SOMETIMES_TEMPTED])
        return RTMX_DILEMMA_NONE;
    return c->holds[ALWAYS_TEMPTED] ? RTMX_DILEMMA_STRICT : RTMX_DILEMMA_PARTIAL;
}

void conditions_clear(conditions *c) {
    for (size_t k = 0; k < ALL_CONDITIONS; k++)
        deviation_clear(&c->witness[k]);
    deviations_clear(&c->temptations);
}
