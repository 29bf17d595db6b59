/* What a table shows before any transfer: welfare optima, equilibria and dominant actions. */
#include <math.h>

#include "base/memory.h"
#include "game/table/table.h"

static void list_profile(profile_list *list, const rtmx_game *game, size_t index) {
    uint32_t profile[LIMIT_TABLE_PLAYERS];
    table_profile(profile, game, index);
    profile_list_add(list, profile, game->players);
}

static void restart(profile_list *list) {
    list->shown = 0;
    list->more = false;
    mpz_set_ui(list->count, 0);
}

void table_scaled_total(mpq_t total, const rtmx_game *game, size_t profile) {
    const table *self = game->data;
    cells_sum_scaled(total, &self->payoffs, profile * game->players, game->players, self->common,
                     self->denominator);
}

static double rough_total(const table *self, size_t profile, size_t n) {
    double total = 0;
    for (size_t j = 0; j < n; j++)
        total += self->payoffs.near[profile * n + j];
    return total;
}

/* How far the difference of two rough totals can be from the truth. */
static double error_of_totals(const rtmx_game *game) {
    const size_t n = game->players;
    double *all_ones = mem_new(n, n * sizeof *all_ones);
    for (size_t j = 0; j < n; j++)
        all_ones[j * n] = 1;
    const double error = table_error(game, all_ones, 0, 0);
    mem_free(all_ones);
    return error;
}

/* Doubles rule out most profiles, and the rest are added up exactly. */
bool table_optima(task *t, profile_list *list, const rtmx_game *game) {
    const table *self = game->data;
    const size_t n = game->players;
    const double error = error_of_totals(game);
    double least = -HUGE_VAL;
    for (size_t block = 0; block < self->blocks && !isinf(error); block++)
        least = fmax(least, self->greatest_total[block] - error);
    const bool all_tie = error * self->denominator < 0.25;

    mpq_t total, greatest;
    mpq_inits(total, greatest, NULL);
    for (size_t block = 0; block < self->blocks; block++) {
        if (self->greatest_total[block] < least ||
            !task_tick(t, (double)block / (double)self->blocks))
            continue;
        for (size_t p = block * TABLE_BLOCK; p < LESSER((block + 1) * TABLE_BLOCK, self->profiles);
             p++) {
            if (rough_total(self, p, n) < least)
                continue;
            if (!all_tie)
                table_scaled_total(total, game, p);
            const int order = list->known ? mpq_cmp(total, greatest) : 1;
            if (order > 0) {
                mpq_swap(greatest, total);
                restart(list);
            }
            if (order >= 0)
                list_profile(list, game, p);
        }
    }
    mpq_clears(total, greatest, NULL);
    return task_ok(t);
}

/* Strikes out each profile, and each action, at which the player could do better. */
static void strike_out(bool *profiles, bool *actions, const rtmx_game *game, uint32_t player) {
    const table *self = game->data;
    const size_t n = game->players;
    const size_t stride = self->stride[player];
    for (size_t block = 0; block < self->profiles; block += self->stride[player + 1])
        for (size_t base = block; base < block + stride; base++) {
            size_t struck = 0;
            while (profiles && struck < game->actions[player] && profiles[base + struck * stride])
                struck++;
            if (struck == game->actions[player])
                continue;
            size_t best = base * n + player;
            for (size_t a = 1; a < game->actions[player]; a++)
                if (cells_compare(&self->payoffs, (base + a * stride) * n + player, best) > 0)
                    best = (base + a * stride) * n + player;
            for (size_t a = 0; a < game->actions[player]; a++) {
                if (cells_compare(&self->payoffs, (base + a * stride) * n + player, best) == 0)
                    continue;
                if (profiles)
                    profiles[base + a * stride] = true;
                if (actions)
                    actions[a] = false;
            }
        }
}

/* Marks the profiles that are not pure equilibria. */
static bool *find_unstable(task *t, const rtmx_game *game) {
    bool *struck = mem_new(((const table *)game->data)->profiles, sizeof *struck);
    for (uint32_t i = 0; i < game->players && task_tick(t, (double)i / game->players); i++)
        strike_out(struck, NULL, game, i);
    return struck;
}

bool table_equilibria(task *t, profile_list *list, const rtmx_game *game) {
    const table *self = game->data;
    bool *struck = find_unstable(t, game);
    list->known = list->counted = true;
    for (size_t p = 0; p < self->profiles && task_ok(t); p++)
        if (!struck[p])
            list_profile(list, game, p);
    mem_free(struck);
    return task_ok(t);
}

bool table_worst_equilibrium(task *t, profile_list *list, const rtmx_game *game) {
    const table *self = game->data;
    bool *struck = find_unstable(t, game);
    mpq_t total, least;
    mpq_inits(total, least, NULL);
    list->known = true;
    for (size_t p = 0; p < self->profiles && task_ok(t); p++) {
        if (struck[p])
            continue;
        table_scaled_total(total, game, p);
        const int order = list->shown ? mpq_cmp(total, least) : -1;
        if (order < 0) {
            mpq_swap(least, total);
            restart(list);
        }
        if (order <= 0)
            list_profile(list, game, p);
    }
    mpq_clears(total, least, NULL);
    mem_free(struck);
    return task_ok(t);
}

void table_dominant(bool *dominant, const rtmx_game *game, uint32_t player) {
    for (size_t a = 0; a < game->actions[player]; a++)
        dominant[a] = true;
    strike_out(NULL, dominant, game, player);
}

bool table_maximin(task *t, profile_list *optima, deviations *harmless, const goal *aim) {
    const rtmx_game *game = aim->game;
    const table *self = game->data;
    const size_t n = game->players;
    uint32_t *poorest = mem_new(self->profiles, sizeof *poorest); /* a cell of each profile */
    size_t best = 0;
    for (size_t p = 0; p < self->profiles; p++) {
        poorest[p] = (uint32_t)(p * n);
        for (size_t at = p * n + 1; at < p * n + n; at++)
            if (cells_compare(&self->payoffs, at, poorest[p]) < 0)
                poorest[p] = (uint32_t)at;
        const int32_t order = cells_compare(&self->payoffs, poorest[p], poorest[best]);
        if (order > 0) {
            best = p;
            restart(optima);
        }
        if (order >= 0)
            list_profile(optima, game, p);
    }
    for (uint32_t i = 0; i < n && !harmless->count && task_tick(t, (double)i / (double)n); i++)
        for (size_t p = 0; p < self->profiles && !harmless->count; p++) {
            const size_t kept = table_kept(aim, i, p);
            if (kept != p && cells_compare(&self->payoffs, poorest[kept], poorest[p]) <= 0)
                deviations_add(harmless, table_deviation(aim, i, p));
        }
    mem_free(poorest);
    return task_ok(t);
}
