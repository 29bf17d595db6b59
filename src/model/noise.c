#include "model/noise.h"

#include <assert.h>

#include "base/memory.h"

noise *noise_of(rtmx_game *game) {
    if (!game->noise) {
        game->noise = mem_new(1, sizeof *game->noise);
        mpq_inits(game->noise->tolerance.value, game->noise->confidence.value, NULL);
    }
    return game->noise;
}

void noise_free(noise *n) {
    if (!n)
        return;
    for (size_t k = 0; k < ALL_ENDS; k++)
        rtmx_game_free(n->end[k]);
    rtmx_game_free(n->radius);
    rtmx_game_free(n->samples);
    for (size_t k = 0; k < ALL_SPREADS; k++)
        rtmx_game_free(n->spread[k]);
    mpq_clears(n->tolerance.value, n->confidence.value, NULL);
    mem_free(n->obstacle);
    mem_free(n);
}

bool noise_finish(task *t, rtmx_game *game) {
    if (!game->noise || game->noise->obstacle)
        return true;
    if (!game->kind->make_ends)
        return task_refuse(t,
                           "this game's payoffs follow from a few numbers, so they cannot each be "
                           "out by themselves; leave out --tolerance, sweep those numbers, or "
                           "convert the game to a table first");
    return game->kind->make_ends(t, game);
}

static rtmx_game *end_of(const rtmx_game *game, int32_t end_sign) {
    rtmx_game *end = game_new(game->kind, game->data, game->players);
    end->box = game->noise;
    end->end_sign = end_sign;
    end->shared_count = game->shared_count;
    end->working_bytes = game->working_bytes;
    if (game->actions) {
        end->actions = mem_copy(game->actions, game->players, sizeof *end->actions);
        end->action_names = mem_new(game->players, sizeof *end->action_names);
    }
    return end;
}

bool noise_make_ends(task *t, rtmx_game *game) {
    noise *n = game->noise;
    assert(!n->radius || (n->radius->kind == game->kind && n->radius->players == game->players &&
                          game_table_size(n->radius) == game_table_size(game)));
    for (size_t k = 0; k < ALL_ENDS; k++) {
        rtmx_game_free(n->end[k]);
        n->end[k] = end_of(game, k == RTMX_WORST ? -1 : 1);
    }
    return task_ok(t);
}

static void add_signed(mpq_t sum, int32_t sign, const mpq_t term) {
    (sign > 0 ? mpq_add : mpq_sub)(sum, sum, term);
}

void end_payoffs(mpq_t *payoffs, const rtmx_game *game, const uint32_t *profile, bool deviating) {
    game_payoffs(payoffs, game, profile);
    const noise *box = game->box;
    if (!box)
        return;
    const int32_t sign = deviating ? -game->end_sign : game->end_sign;
    mpq_t *radii = box->radius ? game_rewards(box->radius, profile) : NULL;
    for (size_t j = 0; j < game->players; j++) {
        if (radii)
            add_signed(payoffs[j], sign, radii[j]);
        if (box->tolerance.exists)
            add_signed(payoffs[j], sign, box->tolerance.value);
    }
    mem_free_rationals(radii, radii ? game->players : 0);
}

void end_allowance(mpq_t allowance, const rtmx_game *game) {
    mpq_set_si(allowance, 2L * game->end_sign, 1);
    if (game->box && game->box->tolerance.exists)
        mpq_mul(allowance, allowance, game->box->tolerance.value);
    else
        mpq_set_ui(allowance, 0, 1);
}

void end_widen(mpq_t difference, const rtmx_game *game, const cells *radii, size_t i, size_t j) {
    if (!game->box)
        return;
    mpq_t term;
    mpq_init(term);
    end_allowance(term, game);
    mpq_add(difference, difference, term);
    for (size_t k = 0; radii && k < 2; k++) {
        cells_get(term, radii, k ? j : i);
        add_signed(difference, game->end_sign, term);
    }
    mpq_clear(term);
}

void end_bound(mpq_t moved, const rtmx_game *game, const runs *column, const mpq_t bound) {
    mpq_set(moved, bound);
    if (!game->box)
        return;
    mpq_t allowance, received;
    mpq_inits(allowance, received, NULL);
    end_allowance(allowance, game);
    runs_sum(received, column);
    mpq_mul(allowance, allowance, received);
    mpq_sub(moved, moved, allowance);
    mpq_clears(allowance, received, NULL);
}
