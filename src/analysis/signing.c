/* Whether the players would sign a contract: how it compares with the status quo, and the fees that
 * share out the gain. */
#include "analysis/facts.h"
#include "base/limits.h"
#include "game/table/expand.h"
#include "number/number.h"

static void find_worst_equilibrium(task *t, facts *f, const problem *q) {
    profile_list worst;
    profile_list_init(&worst, 1);
    if (q->game->kind->worst_equilibrium(t, &worst, q->game) && worst.shown)
        f->status_quo = mem_copy(worst.profiles, q->game->players, sizeof *f->status_quo);
    else if (q->fees != FEES_NONE)
        task_refuse(t,
                    "--fees needs a status quo, and %s; say what is played with no contract, "
                    "with --status-quo",
                    worst.known ? "this game has no pure equilibrium to serve as one"
                                : "this game's equilibria are too many to search");
    profile_list_clear(&worst);
}

void facts_total_gain(mpq_t gain, const facts *f, const problem *q) {
    mpq_t before;
    mpq_init(before);
    facts_total_reward(gain, q->game, q->target);
    facts_total_reward(before, q->game, f->status_quo);
    mpq_sub(gain, gain, before);
    mpq_clear(before);
}

static void require_gain(task *t, const facts *f, const problem *q) {
    mpq_t gain;
    mpq_init(gain);
    facts_total_gain(gain, f, q);
    if (mpq_sgn(gain) <= 0)
        task_refuse(t,
                    "the total reward at the target is %s that at the status quo, so --fees has no "
                    "gain to share; choose another --target or --status-quo",
                    mpq_sgn(gain) ? "less than" : "the same as");
    mpq_clear(gain);
}

bool facts_of_status_quo(task *t, facts *f, const problem *q) {
    const task_phase before = task_enter(t, PHASE_SURVEY);
    if (q->status_quo)
        f->status_quo = mem_copy(q->status_quo, q->game->players, sizeof *f->status_quo);
    else if (game_is_binary(q->game))
        f->status_quo = game_mutual_defection(q->game, q->target);
    else if (q->game->kind->worst_equilibrium)
        find_worst_equilibrium(t, f, q);
    if (f->status_quo && q->fees != FEES_NONE)
        require_gain(t, f, q);
    task_enter(t, before);
    return task_ok(t);
}

void facts_gain(subtotal *gain, const facts *f, const compact_vector *status_quo, uint32_t player) {
    mpq_t *const *amount = f->amount;
    subtotal_reset(gain);
    subtotal_add(gain,
                 operand_of(amount[amount[RTMX_FEE] ? RTMX_FINAL_REWARD : RTMX_REWARD][player]));
    if (amount[RTMX_LAWYER])
        subtotal_add(gain, operand_of(amount[RTMX_LAWYER][player]));
    subtotal_addmul(gain, operand_of(compact_at(status_quo, player)), OPERAND_WHOLE(-1));
}

/* ---- The three ways to share. Each gives what a player ends with, beyond the status quo. ---- */

static void share_equally(mpq_t *gains, const facts *f, const problem *q) {
    facts_total_gain(gains[0], f, q);
    number_scale(gains[0], gains[0], 1, q->game->players);
    for (size_t i = 1; i < q->game->players; i++)
        mpq_set(gains[i], gains[0]);
}

/* Those who lose end with nothing, and all the others keep the same part of what they gain. */
static void cover_losses(mpq_t *gains, const facts *f, const problem *q,
                         const compact_vector *status_quo) {
    mpq_t gained, part;
    mpq_inits(gained, part, NULL);
    for (uint32_t i = 0; i < q->game->players; i++) {
        number_difference(gains[i], f->amount[RTMX_REWARD][i], compact_at(status_quo, i));
        if (mpq_sgn(gains[i]) < 0)
            mpq_set_ui(gains[i], 0, 1);
        number_gather(gained, gains[i]);
    }
    mpq_canonicalize(gained);
    facts_total_gain(part, f, q);
    if (mpq_sgn(gained) > 0) /* which only the rounding of an approximate matrix can prevent */
        mpq_div(part, part, gained);
    for (size_t i = 0; i < q->game->players; i++)
        number_product(gains[i], gains[i], part);
    mpq_clears(gained, part, NULL);
}

static void share_by_shapley(task *t, mpq_t *gains, const facts *f, const problem *q) {
    const rtmx_game *game = q->game;
    rtmx_game *table = NULL;
    if (game->kind->shapley)
        game->kind->shapley(t, gains, game, f->status_quo, q->target);
    else if (game_may_expand(t, game, LIMIT_EXPANDED_PLAYERS, "--fees shapley") &&
             game_expand(t, &table, game, "--fees shapley"))
        table->kind->shapley(t, gains, table, f->status_quo, q->target);
    rtmx_game_free(table);
}

static void find_fees(task *t, facts *f, const problem *q, const compact_vector *status_quo) {
    const size_t n = q->game->players;
    mpq_t *final = f->amount[RTMX_FINAL_REWARD] = mem_rationals(n);
    mpq_t *fees = f->amount[RTMX_FEE] = mem_rationals(n);
    if (q->fees == FEES_EQUAL)
        share_equally(final, f, q);
    else if (q->fees == FEES_LEAST)
        cover_losses(final, f, q, status_quo);
    else
        share_by_shapley(t, final, f, q);
    for (uint32_t i = 0; i < n; i++) {
        number_add(final[i], compact_at(status_quo, i));
        number_difference(fees[i], f->amount[RTMX_REWARD][i], final[i]);
    }
}

bool facts_of_signing(task *t, facts *f, const rtmx_result *result) {
    const problem *q = &result->question;
    if (!f->status_quo || !result->shares)
        return task_ok(t);
    const task_phase before = task_enter(t, PHASE_CHECK);
    if (result->status != RTMX_APPROXIMATE) /* rounding would decide its ties */
        f->survives = game_is_equilibrium(t, f->status_quo, &q->own, result->shares) ? SURVIVAL_YES
                                                                                     : SURVIVAL_NO;
    if (task_ok(t)) {
        compact_vector status_quo = game_compact_rewards(q->game, f->status_quo);
        if (q->fees != FEES_NONE)
            find_fees(t, f, q, &status_quo);
        f->worse_off = mem_new(q->game->players, sizeof *f->worse_off);
        subtotal gain = {0};
        for (uint32_t i = 0; i < q->game->players; i++) {
            facts_gain(&gain, f, &status_quo, i);
            f->worse_off[i] = operand_sign(subtotal_value(&gain)) < 0;
        }
        subtotal_clear(&gain);
        compact_clear(&status_quo);
    }
    task_enter(t, before);
    return task_ok(t);
}
