/* What would halve a range. This is advice, so it is all in doubles.
 *
 * Take the contract halfway between the estimate's and an end's. For the low end to reach it, every
 * deviation's allowance for error must shrink to what that contract makes it cost, which is taken
 * to be an allowance less than the means say, since more episodes may show it to be. For the
 * high end, the deviations that set it must have half their allowance. An allowance falls as the
 * root of the episodes. */
#include <math.h>
#include <string.h>

#include "analysis/range.h"
#include "base/memory.h"

enum { TO_HALVE = 4 };

typedef struct {
    const rtmx_result *result;
    const sampled_game *s;
    plan_visitor visit;
    void *context;
    double keep;    /* under exchange */
    double *shares; /* or else the contract, as [to][from]; one column in a pooled game */
    double margin;
    double greatest;    /* by which a deviation refutes the level */
    uint32_t *refuting; /* its profile, and then its player */
} plan;

static void show(const plan *p, uint32_t *profile, uint32_t player, double factor) {
    const uint32_t action = profile[player];
    p->visit(p->context, profile, factor);
    profile[player] = p->s->aim->target[player];
    p->visit(p->context, profile, factor);
    profile[player] = action;
}

/* The mean cost less the margin. */
static double measure(double *allowance, const plan *p, const comparison *c) {
    const sampled_game *s = p->s;
    if (!p->shares) {
        const rough_cost r = exchange_rough_cost(s, c, p->keep);
        *allowance = sqrt(fmax(r.parts[KEPT] + r.parts[LEFT], 0));
        return r.cost - p->margin;
    }
    const size_t n = s->aim->game->players;
    const double *errors = s->spread[SPREAD_OWN]->near;
    double cost = -p->margin;
    *allowance = 0;
    for (size_t j = 0; j < n; j++) {
        const size_t a = c->cell[KEPT][j], b = c->cell[LEFT][j];
        const double share = p->shares[c->player * n + j];
        cost += share * (s->means->near[a] - s->means->near[b]);
        *allowance += share * sqrt(s->rough_square[a] * errors[a] + s->rough_square[b] * errors[b]);
    }
    return cost;
}

static bool plan_low(void *context, const comparison *c) {
    const plan *p = context;
    double allowance = 0;
    double cost = measure(&allowance, p, c);
    cost -= allowance;
    if (cost < allowance && allowance > 0)
        show(p, c->profile, c->player, 2 * cost > allowance ? pow(allowance / cost, 2) : TO_HALVE);
    return true;
}

static bool find_refuting(void *context, const comparison *c) {
    plan *p = context;
    const uint32_t n = p->s->aim->game->players;
    double allowance = 0;
    const double by = -measure(&allowance, p, c) - allowance;
    if (by > p->greatest) {
        p->greatest = by;
        memcpy(p->refuting, c->profile, n * sizeof *c->profile);
        p->refuting[n] = c->player;
    }
    return true;
}

static bool plan_high(void *context, const comparison *c) {
    show(context, c->profile, c->player, TO_HALVE);
    return true;
}

static void plan_exchange(plan *p) {
    const rtmx_result *result = p->result;
    const optional *ends = result->range.level[RTMX_S_STAR];
    const optional *estimate = &result->said.level[RTMX_S_STAR];
    const uint32_t n = result->question.game->players;
    const optional *middle =
        estimate->exists && !result->question.robust ? estimate : &ends[RTMX_BEST];
    sampled_game s;
    p->s = &s;
    exchange_sampled(&s, &result->question.own, RTMX_WORST);
    p->keep = (number_rough(middle->value) +
               (ends[RTMX_WORST].exists ? number_rough(ends[RTMX_WORST].value) : 1.0 / n)) /
              2;
    sampled_each(&s, plan_low, p);
    sampled_clear(&s);
    exchange_sampled(&s, &result->question.own, RTMX_BEST);
    p->keep = number_rough(ends[RTMX_BEST].value);
    p->greatest = -HUGE_VAL;
    p->refuting = mem_new(n + 1, sizeof *p->refuting);
    sampled_each(&s, find_refuting, p);
    if (p->keep < 1 && isfinite(p->greatest))
        show(p, p->refuting, p->refuting[n], TO_HALVE);
    mem_free(p->refuting);
    sampled_clear(&s);
    p->s = NULL;
}

static void plan_programs(plan *p) {
    const rtmx_result *result = p->result;
    const rtmx_result *low = result->range.programs[RTMX_WORST];
    const rtmx_result *high = result->range.programs[RTMX_BEST];
    const matrix *middle =
        result->shares && !result->question.robust ? result->shares : high->shares;
    const matrix *const both[] = {middle, low->shares ? low->shares : middle};
    const uint32_t n = result->question.game->players;
    p->s = moved_sampled(low->moved);
    const size_t columns = p->s->pooled ? 1 : n;
    p->shares = mem_new(columns * n, sizeof *p->shares);
    for (size_t k = 0; k < columns * n; k++)
        for (size_t m = 0; m < LENGTH(both); m++) {
            mpq_srcptr share = matrix_share(both[m], (uint32_t)(k % n), (uint32_t)(k / n));
            p->shares[k] += share ? number_rough(share) / 2 : 0;
        }
    sampled_each(p->s, plan_low, p);
    for (size_t k = 0; k < high->proofs[PROOF_LEVEL].count; k++)
        sampled_one(p->s, &high->proofs[PROOF_LEVEL].items[k].d, plan_high, p);
    mem_free(p->shares);
}

void range_plan(const rtmx_result *result, plan_visitor visit, void *context) {
    plan p = {.result = result,
              .visit = visit,
              .context = context,
              .margin = number_rough(result->question.margin)};
    if (!result->range.level[RTMX_G_STAR][RTMX_BEST].exists)
        return;
    (result->range.method[RTMX_G_STAR] == RANGE_BY_EXCHANGE ? plan_exchange : plan_programs)(&p);
}
