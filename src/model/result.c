#include "model/result.h"

#include "base/memory.h"

void facts_init(facts *f) {
    *f = (facts){0};
    for (size_t k = 0; k < ALL_LEVELS; k++)
        mpq_init(f->level[k].value);
}

void facts_clear(facts *f, const rtmx_game *game) {
    for (size_t k = 0; k < ALL_LEVELS; k++)
        mpq_clear(f->level[k].value);
    for (size_t k = 0; k < ALL_AMOUNTS; k++)
        mem_free_rationals(f->amount[k], game->players);
    for (size_t k = 0; k < ALL_VALUES; k++)
        mem_free_rationals(f->values[k], game_target_size(game));
    mem_free(f->status_quo);
    mem_free(f->worse_off);
}

void proof_add(proof *p, deviation d, const mpq_t weight) {
    weighted *item = MEM_PUSH(p->items, p->count);
    item->d = d;
    mpq_init(item->weight);
    mpq_set(item->weight, weight);
}

void proof_empty(proof *p) {
    for (size_t k = 0; k < p->count; k++) {
        deviation_clear(&p->items[k].d);
        mpq_clear(p->items[k].weight);
    }
    mem_free(p->items);
    p->items = NULL;
    p->count = 0;
}

rtmx_result *result_empty(void) {
    rtmx_result *r = mem_new(1, sizeof *r);
    r->trusted = mem_new(1, sizeof *r->trusted);
    facts_init(&r->said);
    for (size_t k = 0; k < ALL_BOUNDS; k++)
        mpq_inits(r->bounds[k].value, r->s_bounds[k].value, NULL);
    for (size_t k = 0; k < ALL_PROOFS; k++)
        mpq_init(r->proofs[k].spend_weight);
    for (size_t k = 0; k < ALL_ENDS; k++)
        mpq_inits(r->range.level[RTMX_S_STAR][k].value, r->range.level[RTMX_G_STAR][k].value, NULL);
    return r;
}

bool result_new(task *t, rtmx_result **result, const rtmx_game *game, const uint32_t *target) {
    *result = result_empty();
    return problem_read(t, &(*result)->question, game, target);
}

void result_retract(rtmx_result *result) {
    matrix_free(result->shares);
    result->shares = NULL;
    result->status = RTMX_OPTIMAL;
    result->players.count = 0;
    deviations_clear(&result->forcing);
    for (size_t k = 0; k < ALL_BOUNDS; k++)
        result->bounds[k].exists = result->s_bounds[k].exists = false;
    for (size_t k = 0; k < ALL_PROOFS; k++)
        proof_empty(&result->proofs[k]);
}

rtmx_result *result_alike(const problem *asked, const rtmx_game *game, const mpq_t margin) {
    rtmx_result *r = result_empty();
    problem *q = &r->question;
    *q = (problem){.game = game, .excess = asked->excess, .pick = PICK_VERTEX, .fees = FEES_NONE};
    q->target = mem_copy(asked->target, game_target_size(game), sizeof *q->target);
    q->aim = q->own = goal_of(game, q->target, asked->own.nash);
    mpq_inits(q->margin, q->within.value, NULL);
    mpq_set(q->margin, margin);
    profile_list_init(&q->best, 1);
    return r;
}

/* Which of the optimal matrices is wanted does not move the levels, so an end does not ask. */
rtmx_result *result_add_end(rtmx_result *result, rtmx_end end) {
    const problem *whole = &result->question;
    const rtmx_game *game = whole->game;
    rtmx_result *r = result->ends[end] = result_alike(whole, game, whole->margin);
    r->question.aim = goal_of(game->noise->end[end], r->question.target, whole->own.nash);
    r->is_end = true;
    return r;
}

bool result_is_whole(task *t, const rtmx_result *result) {
    return !result->is_end ||
           task_refuse(t, "this is one end of a range; give the result that it belongs to");
}

const rtmx_result *rtmx_result_end(const rtmx_result *result, rtmx_end end) {
    return result && (size_t)end < ALL_ENDS ? result->ends[end] : NULL;
}

bool rtmx_result_range(mpq_t value, const rtmx_result *result, rtmx_level level, rtmx_end end) {
    if (!value || !result || (size_t)level >= RANGED_LEVELS || (size_t)end >= ALL_ENDS ||
        !result->range.level[level][end].exists)
        return false;
    mpq_set(value, result->range.level[level][end].value);
    return true;
}

rtmx_result *result_add_closest(rtmx_result *result) {
    const problem *asked = &result->question;
    result->closest = result_alike(asked, asked->game, asked->margin);
    result->closest->question.aim = asked->aim;
    return result->closest;
}

void rtmx_result_free(rtmx_result *result) {
    if (!result)
        return;
    for (size_t k = 0; k < ALL_ENDS; k++) {
        rtmx_result_free(result->ends[k]);
        rtmx_result_free(result->range.programs[k]);
        mpq_clears(result->range.level[RTMX_S_STAR][k].value,
                   result->range.level[RTMX_G_STAR][k].value, NULL);
    }
    facts_clear(&result->said, result->question.game);
    for (size_t k = 0; k < ALL_BOUNDS; k++)
        mpq_clears(result->bounds[k].value, result->s_bounds[k].value, NULL);
    matrix_free(result->shares);
    rtmx_result_free(result->closest);
    runs_clear(&result->players);
    deviations_clear(&result->forcing);
    mem_free(result->trusted);
    for (size_t k = 0; k < ALL_PROOFS; k++) {
        proof_empty(&result->proofs[k]);
        mpq_clear(result->proofs[k].spend_weight);
    }
    problem_clear(&result->question);
    rtmx_game_free(result->moved);
    mem_free(result);
}

bool result_needs(const rtmx_result *result, proof_kind kind) {
    const problem *q = &result->question;
    return kind == PROOF_LEVEL || (result->shares && result->status != RTMX_BOUNDED &&
                                   (kind == PROOF_SPEND ? q->excess : q->pick == PICK_KEEP));
}

bool rtmx_result_verified(const rtmx_result *result) {
    return result && result->status != RTMX_APPROXIMATE && atomic_load(result->trusted);
}

rtmx_symmetry rtmx_result_symmetry(const rtmx_result *result) {
    static const rtmx_symmetry symmetries[] = {[ORBITS_NONE] = RTMX_SYMMETRY_NONE,
                                               [ORBITS_ROTATION] = RTMX_SYMMETRY_ROTATION,
                                               [ORBITS_GROUPS] = RTMX_SYMMETRY_GROUPS};
    return result && result->folded ? symmetries[result->question.aim.symmetry.kind]
                                    : RTMX_SYMMETRY_NONE;
}

rtmx_status rtmx_result_status(const rtmx_result *result) {
    return result ? result->status : RTMX_INFEASIBLE;
}

rtmx_dilemma rtmx_result_dilemma(const rtmx_result *result) {
    return result ? result->said.dilemma : RTMX_DILEMMA_UNDEFINED;
}

uint32_t rtmx_result_target(const rtmx_result *result, size_t player) {
    return result ? result->question.target[player] : 0;
}

uint32_t rtmx_result_policy(const rtmx_result *result, size_t state, size_t player) {
    return result ? result->question.target[state * result->question.game->players + player] : 0;
}

bool rtmx_result_status_quo(uint32_t *profile, bool *survives, const rtmx_result *result) {
    if (!result || !result->said.status_quo)
        return false;
    for (size_t i = 0; profile && i < result->question.game->players; i++)
        profile[i] = result->said.status_quo[i];
    if (survives)
        *survives = result->said.survives == SURVIVAL_YES;
    return true;
}

bool rtmx_result_value(mpq_t value, const rtmx_result *result, bool transferred, size_t state,
                       size_t player) {
    mpq_t *values =
        result ? result->said.values[transferred ? AFTER_TRANSFERS : BEFORE_TRANSFERS] : NULL;
    if (value && values)
        mpq_set(value, values[state * result->question.game->players + player]);
    return value && values;
}

static bool get_total_weight(mpq_t value, const rtmx_result *result) {
    if (result->status == RTMX_APPROXIMATE || !result->question.excess ||
        !result_needs(result, PROOF_KEEP))
        return false;
    mpq_set(value, result->proofs[PROOF_KEEP].spend_weight);
    return true;
}

static bool get_weight(mpq_t value, const rtmx_result *result, size_t player) {
    if (result->status == RTMX_APPROXIMATE)
        return false;
    runs_get(value, &result->players, (uint32_t)player);
    return true;
}

bool rtmx_result_level(mpq_t value, const rtmx_result *result, rtmx_level level) {
    if (!value || !result)
        return false;
    if (level == RTMX_TOTAL_WEIGHT)
        return get_total_weight(value, result);
    if (level == RTMX_BEST_MARGIN) {
        if (result->closest)
            mpq_set(value, result->closest->question.margin);
        return result->closest != NULL;
    }
    const optional *found = (size_t)level < ALL_LEVELS  ? &result->said.level[level]
                            : level == RTMX_G_STAR_LOW  ? &result->bounds[BOUND_LOW]
                            : level == RTMX_G_STAR_HIGH ? &result->bounds[BOUND_HIGH]
                            : level == RTMX_S_STAR_LOW  ? &result->s_bounds[BOUND_LOW]
                            : level == RTMX_S_STAR_HIGH ? &result->s_bounds[BOUND_HIGH]
                                                        : NULL;
    if (found && found->exists)
        mpq_set(value, found->value);
    return found && found->exists;
}

bool rtmx_result_amount(mpq_t value, const rtmx_result *result, rtmx_amount amount, size_t player) {
    if (!value || !result)
        return false;
    if (amount == RTMX_WEIGHT)
        return get_weight(value, result, player);
    if ((size_t)amount >= ALL_AMOUNTS || !result->said.amount[amount])
        return false;
    mpq_set(value, result->said.amount[amount][player]);
    return true;
}

bool rtmx_result_share(mpq_t value, const rtmx_result *result, size_t from, size_t to) {
    if (!value || !result || !result->shares)
        return false;
    matrix_get(value, result->shares, (uint32_t)from, (uint32_t)to);
    return true;
}
