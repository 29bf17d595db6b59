#include "analysis/facts.h"

#include "base/memory.h"
#include "game/table/expand.h"
#include "number/number.h"

enum { SMALL_ENOUGH_TO_EXPAND = 12 };

void facts_total_reward(mpq_t total, const rtmx_game *game, const uint32_t *profile) {
    mpq_t *rewards = game_rewards(game, profile);
    mpq_set_ui(total, 0, 1);
    for (size_t i = 0; i < game->players; i++)
        number_add(total, rewards[i]);
    mem_free_rationals(rewards, game->players);
}

static standing standing_among(const profile_list *best, const problem *q) {
    mpq_t own, greatest;
    mpq_inits(own, greatest, NULL);
    facts_total_reward(own, q->game, q->target);
    facts_total_reward(greatest, q->game, best->profiles);
    const bool optimal = mpq_equal(own, greatest);
    mpq_clears(own, greatest, NULL);
    return !optimal ? STANDING_BELOW : best->more ? STANDING_TIED : STANDING_UNIQUE;
}

/* Whether some deviation raises welfare, or with or_equal fails to lower it. */
static bool welfare_can_rise(task *t, const problem *q, bool from_target, bool or_equal) {
    goal aim = q->own;
    aim.nash = from_target;
    deviations found = {0};
    uniform_violations(t, &found, &aim, 1, 1, or_equal, 1);
    const bool can = found.count > 0;
    deviations_clear(&found);
    return can;
}

/* For a game whose optima are hard to find, as they are on a general graph. */
static standing standing_by_deviations(task *t, const problem *q) {
    if (welfare_can_rise(t, q, true, false))
        return STANDING_BELOW;
    if (!welfare_can_rise(t, q, false, false))
        return welfare_can_rise(t, q, true, true) ? STANDING_TIED : STANDING_UNIQUE;
    standing found = STANDING_UNKNOWN;
    rtmx_game *expanded = NULL;
    profile_list best;
    profile_list_init(&best, 1);
    if (q->game->players <= SMALL_ENOUGH_TO_EXPAND &&
        game_expand(t, &expanded, q->game, "welfare") && expanded->kind->optima(t, &best, expanded))
        found = standing_among(&best, q);
    profile_list_clear(&best);
    rtmx_game_free(expanded);
    return found;
}

/* Apt and Schaefer's (1 - s) / (n s - 1). */
static void find_selfishness(optional *level, const optional *s, const problem *q) {
    level->exists = q->aim.nash && mpq_sgn(q->margin) == 0 && s->exists &&
                    mpq_cmp_ui(s->value, 1, q->game->players) > 0;
    if (!level->exists)
        return;
    mpq_t below;
    mpq_init(below);
    number_scale(below, s->value, q->game->players, 1);
    number_complement(below, below);
    number_complement(level->value, s->value);
    mpq_div(level->value, level->value, below);
    mpq_neg(level->value, level->value);
    mpq_clear(below);
}

static bool find_values(task *t, facts *f, const problem *q, const matrix *shares) {
    f->values[shares ? AFTER_TRANSFERS : BEFORE_TRANSFERS] =
        q->game->kind->dynamics->values(t, &q->own, shares);
    return task_ok(t);
}

static void judge_policy(task *t, facts *f, const problem *q) {
    size_t tied = 0;
    const bool optimal = q->game->kind->dynamics->is_optimal(&tied, &q->own);
    f->tied_states = optimal ? tied : 0;
    f->optimum = !optimal ? STANDING_BELOW : tied ? STANDING_TIED : STANDING_UNIQUE;
    find_values(t, f, q, NULL);
}

static void judge_profile(task *t, facts *f, const problem *q) {
    const optional *s = &f->level[RTMX_S_STAR];
    deviations samples = conditions_samples(q);
    const bool exchange_holds = s->exists && !q->aim.nash && mpq_sgn(q->margin) >= 0 &&
                                mpq_cmp_ui(s->value, 1, q->game->players) > 0 &&
                                mpq_cmp_ui(s->value, 1, 1) < 0;
    conditions c = {0};
    if (game_is_binary(q->game) && conditions_decide(t, &c, q, &samples, exchange_holds))
        f->dilemma = conditions_dilemma(&c);
    f->optimum = c.holds[WELFARE_RISES] ? STANDING_UNIQUE
                 : q->best.known        ? standing_among(&q->best, q)
                                        : standing_by_deviations(t, q);
    conditions_clear(&c);
    deviations_clear(&samples);
}

bool facts_of_game(task *t, facts *f, const problem *q) {
    const task_phase before = task_enter(t, PHASE_SURVEY);
    find_selfishness(&f->level[RTMX_SELFISHNESS_LEVEL], &f->level[RTMX_S_STAR], q);
    if (q->game->states)
        judge_policy(t, f, q);
    else
        judge_profile(t, f, q);
    task_enter(t, before);
    return task_ok(t);
}

bool facts_kappa_applies(mpq_t alpha, mpq_t beta, const problem *q) {
    if (!q->game->kind->stakes || q->aim.nash || mpq_sgn(q->margin) != 0 ||
        q->target[0] != COOPERATE || orbits_grouped(q->game->players, q->target).label)
        return false;
    q->game->kind->stakes(alpha, beta, q->game);
    return mpq_sgn(alpha) < 0 && mpq_sgn(beta) > 0;
}

static void find_kappa(optional *kappa, const mpq_t g, const problem *q) {
    mpq_t alpha, beta;
    mpq_inits(alpha, beta, NULL);
    kappa->exists = facts_kappa_applies(alpha, beta, q) && mpq_sgn(g) > 0;
    if (kappa->exists) {
        number_complement(kappa->value, g);
        mpq_mul(kappa->value, kappa->value, beta);
        mpq_mul(alpha, alpha, g);
        mpq_neg(alpha, alpha);
        mpq_div(kappa->value, kappa->value, alpha);
    }
    mpq_clears(alpha, beta, NULL);
}

static mpq_t *find_excess(const matrix *shares) {
    const orbits *o = &shares->symmetry;
    mpq_t *excess = mem_rationals(o->players);
    for (uint32_t i = 0; i < o->players; i++) {
        const uint32_t row = orbits_row(o, i);
        if (i == orbits_leader(o, row)) {
            matrix_row_sum(excess[i], shares, row);
            number_complement(excess[i], excess[i]);
        } else {
            mpq_set(excess[i], excess[orbits_leader(o, row)]);
        }
    }
    return excess;
}

static bool find_payouts(task *t, facts *f, const problem *q, const compact_vector *before) {
    mpq_t fund, term;
    mpq_inits(fund, term, NULL);
    for (uint32_t i = 0; i < q->game->players; i++)
        number_addmul(fund, f->amount[RTMX_EXCESS][i], compact_at(before, i), term);
    if (mpq_sgn(fund) >= 0)
        f->amount[RTMX_LAWYER] =
            lawyer_pay_out(fund, f->amount[RTMX_REWARD], q->lawyer, q->game->players);
    else
        task_refuse(t,
                    "the excess at the target is a loss, and a lawyer who charged it to those who "
                    "cooperate would undo the contract; use --excess without --lawyer");
    mpq_clears(fund, term, NULL);
    return task_ok(t);
}

bool facts_of_outcome(task *t, facts *f, const problem *q, const matrix *shares) {
    if (q->game->states)
        return find_values(t, f, q, NULL) && find_values(t, f, q, shares);
    compact_vector before = game_compact_rewards(q->game, q->target);
    f->amount[RTMX_REWARD] = mem_rationals(q->game->players);
    matrix_apply(t, f->amount[RTMX_REWARD], shares, &before);
    compact_clear(&before);
    return task_ok(t);
}

bool facts_of_matrix(task *t, facts *f, const rtmx_result *result) {
    const problem *q = &result->question;
    const matrix *shares = result->shares;
    const size_t n = q->game->players;
    optional *g = &f->level[RTMX_G_STAR];
    g->exists = result->status != RTMX_BOUNDED;
    matrix_least_kept(g->value, shares);
    if (g->exists)
        find_kappa(&f->level[RTMX_KAPPA], g->value, q);
    if (result->is_end)
        return true;
    if (q->excess)
        f->amount[RTMX_EXCESS] = find_excess(shares);
    if (q->game->states)
        return find_values(t, f, q, shares);
    compact_vector before = game_compact_rewards(q->game, q->target);
    f->amount[RTMX_REWARD] = mem_rationals(n);
    matrix_apply(t, f->amount[RTMX_REWARD], shares, &before);
    if (q->lawyer)
        find_payouts(t, f, q, &before);
    compact_clear(&before);
    return task_ok(t);
}
