/* The exact test of feasibility is the knapsack in integers. */
#include "base/memory.h"
#include "game/functional/functional.h"
#include "game/functional/knapsack.h"
#include "number/number.h"

static void release(void *data) {
    mpq_clear(((functional *)data)->unit);
    mem_free(data);
}

static void payoffs(mpq_t *values, const rtmx_game *game, const uint32_t *profile) {
    const functional *self = game->data;
    uint32_t defectors = 0;
    uint32_t weight = 0;
    for (uint32_t j = 0; j < game->players; j++) {
        defectors += profile[j];
        weight += profile[j] * (j + 1);
    }
    const rate h = functional_rate(self, defectors, weight);
    for (size_t j = 0; j < game->players; j++)
        number_scale(values[j], self->unit, h.top * (j + 1) * (profile[j] + 1), h.bottom);
}

static void relax_exact(knapsack *sack, size_t to, size_t from, size_t count, uint32_t item) {
    for (size_t w = 0; w < count; w++) {
        if (from + w && !sack->set[from + w])
            continue;
        mpz_add(sack->trial, sack->exact[from + w], sack->exact_item[item]);
        if (!sack->set[to + w] || mpz_cmp(sack->trial, sack->exact[to + w]) < 0) {
            mpz_swap(sack->trial, sack->exact[to + w]);
            sack->set[to + w] = sack->set[from + w] | BIT(item);
        }
    }
}

static deviation least_under(const goal *aim, uint32_t player, const runs *column, const query *q) {
    const functional *self = aim->game->data;
    const bool target_c = aim->target[player] == COOPERATE;
    knapsack sack = knapsack_for(self, player);
    mpq_t cost;
    mpq_init(cost);
    mpz_t common, x, top, left, right;
    mpz_inits(sack.trial, common, x, top, left, right, NULL);
    mpz_set_ui(common, 1);
    for (size_t r = 0; r < column->count; r++)
        number_widen(common, column->items[r].value);
    sack.relax = relax_exact;
    sack.exact = mem_integers(sack.states);
    sack.exact_item = mem_integers(self->players);
    for (uint32_t j = 0; j < self->players; j++) {
        runs_get(cost, column, j);
        number_over(sack.exact_item[j], cost, common);
        mpz_mul_ui(sack.exact_item[j], sack.exact_item[j], j + 1);
    }
    knapsack_pack(&sack);

    mpz_srcptr everyone = sack.exact[sack.states - 1];
    outcome best = {0};
    outcome o;
    for (uint32_t k = 0; k < self->players; k++)
        for (size_t weight = sack.low[k]; weight <= sack.high[k]; weight++) {
            if (!knapsack_outcome(&o, &sack, k, weight, target_c))
                continue;
            mpz_mul_2exp(x, everyone, o.heaviest);
            if (o.heaviest)
                mpz_sub(x, x, sack.exact[o.state]);
            else
                mpz_add(x, x, sack.exact[o.state]);
            mpz_add(x, x, sack.exact_item[player]);
            mpz_mul_ui(top, x, (unsigned long)o.c.top * o.d.bottom);
            mpz_add(x, x, sack.exact_item[player]);
            mpz_submul_ui(top, x, (unsigned long)o.d.top * o.c.bottom);
            if (!target_c)
                mpz_neg(top, top);
            mpz_mul_ui(left, top, (unsigned long)best.c.bottom * best.d.bottom);
            mpz_mul_ui(right, mpq_numref(cost), (unsigned long)o.c.bottom * o.d.bottom);
            if (k == 0 || mpz_cmp(left, right) < 0) {
                best = o;
                mpz_swap(mpq_numref(cost), top);
            }
        }
    mpz_mul_ui(mpq_denref(cost), common, (unsigned long)best.c.bottom * best.d.bottom);
    mpq_canonicalize(cost);
    mpq_mul(cost, cost, self->unit);
    const deviation cheapest =
        query_admits(q, cost) ? knapsack_deviation(aim, &sack, &best) : (deviation){0};
    mpq_clear(cost);
    mpz_clears(sack.trial, common, x, top, left, right, NULL);
    mem_free_integers(sack.exact, sack.states);
    mem_free_integers(sack.exact_item, self->players);
    mem_free(sack.set);
    return cheapest;
}

static deviation least(const goal *aim, uint32_t player, const query *q) {
    runs column = query_column(q, player);
    const deviation cheapest = least_under(aim, player, &column, q);
    runs_clear(&column);
    return cheapest;
}

static size_t least_effort(const rtmx_game *game) {
    const size_t n = game->players;
    return n * n * n * n;
}

/* The players share at most the welfare, which rises with every cooperator, and when all
 * cooperate they share the whole of it. */
static bool optima(task *t, profile_list *list, const rtmx_game *game) {
    const uint32_t all_cooperate[LIMIT_FUNCTIONAL_PLAYERS] = {0};
    profile_list_add(list, all_cooperate, game->players);
    return task_ok(t);
}

rtmx_game *functional_new(size_t players, const mpq_t c, uint32_t counted) {
    static const game_kind kind = {.form = &PROFILE_FORM,
                                   .release = release,
                                   .payoffs = payoffs,
                                   .least = least,
                                   .least_effort = least_effort,
                                   .optima = optima,
                                   .search = &FUNCTIONAL_SEARCH,
                                   .words = &FUNCTIONAL_WORDS};
    functional *self = mem_new(1, sizeof *self);
    self->players = (uint32_t)players;
    self->weight = self->players * (self->players + 1) / 2;
    self->counted = counted;
    mpq_init(self->unit);
    number_scale(self->unit, c, 1, players);
    return game_new(&kind, self, players);
}
