/* The knapsack in doubles, which offers each player's cheapest few deviations. */
#include "model/search.h"

#include <math.h>

#include "base/memory.h"
#include "base/parallel.h"
#include "game/functional/functional.h"
#include "game/functional/knapsack.h"
#include "number/number.h"

/* For each player in a round. It was tuned on the benchmark, and affects only the speed. */
enum { OFFERED = 6 };

/* In units: about how far the simplex in doubles may miss a row that it has. A cost that is short
 * by less is left to the exact search, so that no row is offered again and again. */
static const double SIMPLEX_SLACK = 0x1p-30;

static void relax_rough(knapsack *sack, size_t to, size_t from, size_t count, uint32_t item) {
    for (size_t w = 0; w < count; w++) {
        const double load = sack->rough[from + w] + sack->rough_item[item];
        if (load < sack->rough[to + w]) {
            sack->rough[to + w] = load;
            sack->set[to + w] = sack->set[from + w] | BIT(item);
        }
    }
}

typedef struct {
    const goal *aim;
    const double *shares;
    double cutoff;     /* in units */
    deviations *found; /* for each player */
} search_round;

/* The cheapest outcome with k defectors, and its cost. */
static double cheapest_with(outcome *best, const knapsack *sack, uint32_t k, bool target_c) {
    const double everyone = sack->rough[sack->states - 1];
    const double own = sack->rough_item[sack->player];
    double lowest = HUGE_VAL;
    outcome o;
    for (size_t weight = sack->low[k]; weight <= sack->high[k]; weight++) {
        if (!knapsack_outcome(&o, sack, k, weight, target_c))
            continue;
        const double x =
            everyone + (o.heaviest ? everyone - sack->rough[o.state] : sack->rough[o.state]);
        const double change =
            (x + own) * o.c.top / o.c.bottom - (x + 2 * own) * o.d.top / o.d.bottom;
        if ((target_c ? change : -change) < lowest) {
            lowest = target_c ? change : -change;
            *best = o;
        }
    }
    return lowest;
}

static void search_player(void *context, size_t player, size_t worker) {
    (void)worker;
    const search_round *round = context;
    const functional *self = round->aim->game->data;
    const uint32_t n = self->players;
    knapsack sack = knapsack_for(self, (uint32_t)player);
    sack.relax = relax_rough;
    sack.rough = mem_new(sack.states, sizeof *sack.rough);
    for (size_t state = 1; state < sack.states; state++)
        sack.rough[state] = HUGE_VAL;
    for (size_t j = 0; j < n; j++)
        sack.rough_item[j] = round->shares[j * n + player] * (double)(j + 1);
    knapsack_pack(&sack);
    outcome best[LIMIT_FUNCTIONAL_PLAYERS] = {0};
    double costs[LIMIT_FUNCTIONAL_PLAYERS] = {0};
    for (uint32_t k = 0; k < n; k++)
        costs[k] = cheapest_with(&best[k], &sack, k, round->aim->target[player] == COOPERATE);
    for (size_t offered = 0; offered < OFFERED; offered++) {
        size_t pick = 0;
        for (size_t k = 1; k < n; k++)
            pick = costs[k] < costs[pick] ? k : pick;
        if (!(costs[pick] < round->cutoff))
            break;
        deviations_add(&round->found[player], knapsack_deviation(round->aim, &sack, &best[pick]));
        costs[pick] = HUGE_VAL;
    }
    mem_free(sack.rough);
    mem_free(sack.set);
}

static bool propose(task *t, deviations *found, void **state, const goal *aim, const double *shares,
                    double margin) {
    (void)state;
    const functional *self = aim->game->data;
    const size_t n = self->players;
    search_round round = {aim, shares,
                          (margin != 0 ? margin / number_rough(self->unit) : 0) - SIMPLEX_SLACK,
                          mem_new(n, sizeof *round.found)};
    const bool ok =
        parallel_run(t, parallel_workers(t, n * aim->game->kind->least_effort(aim->game)), n,
                     search_player, &round);
    for (size_t i = 0; i < n; i++)
        deviations_take(found, &round.found[i]);
    mem_free(round.found);
    return ok;
}

const game_search FUNCTIONAL_SEARCH = {.propose = propose};
