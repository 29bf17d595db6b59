/* Tables that are built in memory: from an array, from a callback, or from another game. */
#include <math.h>

#include "base/memory.h"
#include "game/table/expand.h"
#include "game/table/table.h"

enum { TICK_PROFILES = 1024 };

/* The numbers that fit no cell are in an array that may double before the next tick. */
static bool afford_big(task *t, const cells *payoffs, size_t players) {
    return payoffs->bigs == 0 || task_afford(t, 2 * payoffs->bigs * sizeof(mpq_t) +
                                                    TICK_PROFILES * players * RATIONAL_BYTES);
}

static bool fill(task *t, rtmx_game *game, rtmx_payoff_fn callback, void *context) {
    table *self = game->data;
    const size_t n = game->players;
    uint32_t profile[LIMIT_TABLE_PLAYERS] = {0};
    mpq_t *values = mem_rationals(n);
    for (size_t p = 0; p < self->profiles && task_ok(t); p++) {
        if (p % TICK_PROFILES == 0 &&
            !(task_tick(t, (double)p / (double)self->profiles) && afford_big(t, &self->payoffs, n)))
            break;
        if (!callback(context, values, profile))
            task_fail(t, RTMX_CANCELLED, "the payoff callback cancelled");
        for (size_t j = 0; j < n && task_ok(t); j++) {
            if (mpz_sgn(mpq_denref(values[j])) == 0) {
                task_refuse(t, "the payoff callback gave player %zu a zero denominator", j);
                break;
            }
            mpq_canonicalize(values[j]);
            cells_set(&self->payoffs, p * n + j, values[j]);
        }
        game_next_profile(profile, game, true);
    }
    mem_free_rationals(values, n);
    return task_ok(t);
}

/* Finishes a table that has been filled, or frees one that has not. */
static bool settle(task *t, rtmx_game **game) {
    if (task_ok(t) && table_finish(t, *game))
        return true;
    rtmx_game_free(*game);
    *game = NULL;
    return false;
}

typedef struct {
    task *t;
    rtmx_payoff_fn callback;
    void *context;
} host_call;

static bool ask_host(void *context, mpq_t *payoffs, const uint32_t *profile) {
    const host_call *call = context;
    host_resume(&call->t->host);
    const bool more = call->callback(call->context, payoffs, profile);
    host_suspend(&call->t->host);
    return more;
}

rtmx_code rtmx_game_from_callback(rtmx_game **game, size_t players, const uint32_t *actions,
                                  rtmx_payoff_fn callback, void *context, rtmx_error *error) {
    task t;
    task_begin(&t, NULL);
    if (task_output(&t, game) && task_given(&t, actions, callback) &&
        table_new(&t, game, players, actions)) {
        fill(&t, *game, ask_host, &(host_call){&t, callback, context});
        settle(&t, game);
    }
    return task_end(&t, error);
}

static void copy_array(task *t, rtmx_game *game, const double *payoffs) {
    cells *values = table_cells(game);
    uint32_t profile[LIMIT_TABLE_PLAYERS] = {0};
    size_t from = 0;
    do {
        const size_t first = table_index(game, profile) * game->players;
        for (size_t j = 0; j < game->players; j++, from++)
            if (isfinite(payoffs[from]))
                cells_put_binary(values, first + j, payoffs[from], BINARY64);
            else
                task_refuse(t, "payoffs[%zu] is not finite; replace it by a number", from);
    } while (game_next_profile(profile, game, false));
}

rtmx_code rtmx_game_from_array(rtmx_game **game, size_t players, const uint32_t *actions,
                               const double *payoffs, rtmx_error *error) {
    task t;
    task_begin(&t, NULL);
    if (task_output(&t, game) && task_given(&t, actions, payoffs) &&
        table_new(&t, game, players, actions)) {
        copy_array(&t, *game, payoffs);
        settle(&t, game);
    }
    return task_end(&t, error);
}

static bool ask_game(void *context, mpq_t *payoffs, const uint32_t *profile) {
    game_payoffs(payoffs, *(const rtmx_game **)context, profile);
    return true;
}

bool game_expand(task *t, rtmx_game **expanded, const rtmx_game *game, const char *why) {
    uint32_t actions[LIMIT_TABLE_PLAYERS];
    *expanded = NULL;
    if (!game_may_expand(t, game, LIMIT_EXPANDED_PLAYERS, why))
        return false;
    for (size_t i = 0; i < game->players; i++)
        actions[i] = rtmx_game_actions(game, i);
    if (!table_new(t, expanded, game->players, actions))
        return false;
    game_copy_names(*expanded, game);
    fill(t, *expanded, ask_game, &game);
    return settle(t, expanded);
}
