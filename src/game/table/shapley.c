/* Shapley values, in one pass over the coalitions of the m players whose actions change.
 *
 * Let w(k) = k! (m - k - 1)!, which is 0 for k = -1 and for k = m. A player's value, times m!, is
 * the sum of w(|C| - 1) v(C) over the coalitions that it is in, less the sum of w(|C|) v(C) over
 * the others. That is the sum of (w(|C| - 1) + w(|C|)) v(C) over those that it is in, less a
 * number that is the same for all, and which follows because the values sum to v(all) - v(none). */
#include "base/memory.h"
#include "game/table/table.h"

typedef struct {
    task *t;
    const rtmx_game *game;
    const uint32_t *from, *to;
    uint32_t movers[LIMIT_TABLE_PLAYERS];
    mpq_t *weights; /* by the size of a coalition */
    mpq_t *parts;   /* for each mover, the sum in hand */
    mpq_t *values;
} coalitions;

/* The weighted sum over every way to add some of the first movers to a coalition. */
static void add_up(mpq_t sum, const coalitions *c, uint32_t movers, size_t profile, uint32_t size) {
    enum { TICK_AT = 14 };
    if (movers == 0) {
        table_scaled_total(sum, c->game, profile);
        number_product(sum, sum, c->weights[size]);
        return;
    }
    if (movers >= TICK_AT && !task_tick(c->t, -1))
        return;
    const uint32_t player = c->movers[movers - 1];
    const size_t stride = ((const table *)c->game->data)->stride[player];
    mpq_ptr with = c->parts[movers - 1];
    add_up(sum, c, movers - 1, profile, size);
    add_up(with, c, movers - 1, profile - c->from[player] * stride + c->to[player] * stride,
           size + 1);
    number_add(c->values[player], with);
    number_add(sum, with);
}

/* w(k - 1) + w(k), for each k from 0 to m. */
static mpq_t *weights_of(uint32_t m) {
    mpq_t *weights = mem_rationals(m + 1);
    mpq_t w;
    mpq_init(w);
    mpz_fac_ui(mpq_numref(w), m - 1);
    for (uint32_t k = 0; k < m; k++) {
        number_add(weights[k], w);
        number_add(weights[k + 1], w);
        number_scale(w, w, k + 1, GREATER(m - k - 1, 1));
    }
    mpq_clear(w);
    return weights;
}

/* Takes away the number that all have in common, and the factors that kept the sums whole. */
static void finish(const coalitions *c, uint32_t m) {
    const table *self = c->game->data;
    mpq_t factor, shift, total;
    mpq_inits(factor, shift, total, NULL);
    mpz_fac_ui(mpq_numref(factor), m);
    table_scaled_total(shift, c->game, table_index(c->game, c->to));
    table_scaled_total(total, c->game, table_index(c->game, c->from));
    mpq_sub(shift, shift, total);
    mpq_mul(shift, shift, factor);
    for (uint32_t k = 0; k < m; k++)
        mpq_sub(shift, shift, c->values[c->movers[k]]);
    number_scale(shift, shift, 1, m);
    mpq_set_ui(total, 1, 1);
    if (self->common.word)
        cells_common_value(mpq_numref(total), self->common);
    mpq_mul(factor, factor, total);
    for (uint32_t k = 0; k < m; k++) {
        mpq_ptr value = c->values[c->movers[k]];
        number_add(value, shift);
        mpq_div(value, value, factor);
    }
    mpq_clears(factor, shift, total, NULL);
}

bool table_shapley(task *t, mpq_t *values, const rtmx_game *game, const uint32_t *from,
                   const uint32_t *to) {
    coalitions c = {.t = t, .game = game, .from = from, .to = to, .values = values};
    uint32_t m = 0;
    for (uint32_t i = 0; i < game->players; i++)
        if (from[i] != to[i])
            c.movers[m++] = i;
    if (m == 0)
        return true;
    c.weights = weights_of(m);
    c.parts = mem_rationals(m + 1);
    add_up(c.parts[m], &c, m, table_index(game, from), 0);
    finish(&c, m);
    mem_free_rationals(c.weights, m + 1);
    mem_free_rationals(c.parts, m + 1);
    return task_ok(t);
}
