#include "game/table/table.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/parallel.h"

static void release(void *data) {
    table *self = data;
    mem_free_large(self->parts, table_parts_bytes(self));
    cells_clear(&self->payoffs);
    mem_free(self->greatest_total);
    mem_free(self);
}

static void payoffs(mpq_t *values, const rtmx_game *game, const uint32_t *profile) {
    const table *self = game->data;
    const size_t first = table_index(game, profile) * game->players;
    for (size_t j = 0; j < game->players; j++)
        cells_get(values[j], &self->payoffs, first + j);
}

static void vector(runs *out, const goal *aim, const deviation *d) {
    const table *self = aim->game->data;
    const table *radii = end_radii(aim->game);
    const uint32_t n = aim->game->players;
    uint32_t profile[LIMIT_TABLE_PLAYERS];
    deviation_to_profile(profile, d, aim->target, n);
    const size_t left = table_index(aim->game, profile);
    const size_t kept = table_kept(aim, d->player, left);
    mpq_t difference;
    mpq_init(difference);
    for (uint32_t j = 0; j < n; j++) {
        cells_subtract(difference, &self->payoffs, kept * n + j, left * n + j);
        end_widen(difference, aim->game, radii ? &radii->payoffs : NULL, kept * n + j,
                  left * n + j);
        runs_add(out, j, 1, difference);
    }
    mpq_clear(difference);
}

static const cells *stored(const rtmx_game *game) {
    return table_cells(game);
}

static void locate(size_t *cell, const rtmx_game *game, const uint32_t *profile) {
    const size_t first = table_index(game, profile) * game->players;
    for (size_t j = 0; j < game->players; j++)
        cell[j] = first + j;
}

const game_kind TABLE_KIND = {.form = &PROFILE_FORM,
                              .release = release,
                              .payoffs = payoffs,
                              .violations = table_violations,
                              .vector = vector,
                              .make_ends = noise_make_ends,
                              .stored = stored,
                              .locate = locate,
                              .optima = table_optima,
                              .equilibria = table_equilibria,
                              .worst_equilibrium = table_worst_equilibrium,
                              .shapley = table_shapley,
                              .dominant = table_dominant,
                              .maximin = table_maximin,
                              .search = &TABLE_SEARCH,
                              .words = &TABLE_WORDS};

bool table_measure(task *t, size_t *count, size_t players, const uint32_t *actions) {
    if (players < 2)
        return task_refuse(
            t, "the game has %zu player%s; give at least 2, so that one can pay another", players,
            players == 1 ? "" : "s");
    if (players > LIMIT_TABLE_PLAYERS)
        return task_refuse(t,
                           "%zu players are past the limit of %d for a table; give the game as an "
                           "edge list or a Schelling diagram",
                           players, LIMIT_TABLE_PLAYERS);
    uint64_t size = players;
    for (size_t i = 0; i < players; i++) {
        if (actions[i] == 0 || actions[i] > LIMIT_ACTIONS)
            return task_refuse(t, "player %zu has %s actions; give it from 1 to the limit of %d",
                               i + 1, actions[i] ? "too many" : "no", LIMIT_ACTIONS);
        size *= actions[i];
        if (size > LIMIT_PAYOFFS)
            return task_refuse(t,
                               "the table is past the limit of %d payoffs; use fewer players or "
                               "actions, an edge list or a Schelling diagram",
                               LIMIT_PAYOFFS);
    }
    *count = (size_t)size;
    return true;
}

bool table_new(task *t, rtmx_game **game, size_t players, const uint32_t *actions) {
    size_t count = 0;
    cells values;
    if (!table_measure(t, &count, players, actions) || !cells_init(t, &values, count))
        return false;
    table *self = mem_new(1, sizeof *self);
    self->payoffs = values;
    self->profiles = count / players;
    self->kernel = kernel_get(0);
    self->stride[0] = 1;
    for (size_t i = 0; i < players; i++)
        self->stride[i + 1] = self->stride[i] * actions[i];
    *game = game_new(&TABLE_KIND, self, players);
    (*game)->actions = mem_copy(actions, players, sizeof *actions);
    (*game)->action_names = mem_new(players, sizeof *(*game)->action_names);
    return true;
}

static void put_cooperation_first(rtmx_game *game, size_t player) {
    table *self = game->data;
    char **names = game->action_names[player];
    uint32_t action = 0;
    while (names && action < game->actions[player] && game_role(names[action]) != COOPERATE)
        action++;
    const size_t slab = self->stride[player] * game->players;
    for (; action > 0 && action < game->actions[player]; action--) {
        char *name = names[action];
        names[action] = names[action - 1];
        names[action - 1] = name;
        for (size_t at = action * slab; at < self->payoffs.count;
             at += slab * game->actions[player])
            for (size_t k = at; k < at + slab; k++)
                cells_swap(&self->payoffs, k, k - slab);
    }
}

typedef struct {
    double low[LIMIT_TABLE_PLAYERS], high[LIMIT_TABLE_PLAYERS];
    cells_common common;
} measurements;

typedef struct {
    const rtmx_game *game;
    measurements *found; /* for each worker */
} measuring;

static void measure_range(void *context, size_t job, size_t worker) {
    const measuring *m = context;
    const table *self = m->game->data;
    const size_t n = m->game->players;
    const size_t first = job * TABLE_BLOCK * n;
    const size_t end = LESSER(first + TABLE_BLOCK * n, self->payoffs.count);
    measurements found = m->found[worker];
    double greatest = -HUGE_VAL;
    for (size_t at = first; at < end; at += n) {
        double total = 0;
        for (size_t j = 0; j < n; j++) {
            const double x = self->payoffs.near[at + j];
            found.low[j] = LESSER(x, found.low[j]);
            found.high[j] = GREATER(x, found.high[j]);
            total += x;
        }
        greatest = GREATER(total, greatest);
    }
    self->greatest_total[job] = greatest;
    cells_long_denominator(&found.common, &self->payoffs, first, end - first);
    m->found[worker] = found;
}

static cells_common common_to_both(cells_common a, cells_common b) {
    return (cells_common){number_lcm(a.word, b.word), GREATER(a.places, b.places)};
}

static double rough_denominator(cells_common common) {
    mpq_t value;
    mpq_init(value);
    cells_common_value(mpq_numref(value), common);
    const double rough = common.word ? number_rough(value) : HUGE_VAL;
    mpq_clear(value);
    return rough;
}

static void set_denominator(table *self, const measurements *found, size_t workers) {
    cells_common common = {1, 0};
    for (size_t w = 0; w < workers; w++)
        common = common_to_both(common, found[w].common);
    uint64_t power = 1;
    for (int32_t k = 0; k < common.places && power; k++)
        power = power <= UINT64_MAX / 10 ? 10 * power : 0;
    const uint64_t word = number_lcm(common.word, power);
    self->common = word ? (cells_common){word, 0} : common;
    self->denominator = rough_denominator(self->common);
}

double table_common(cells_common *common, const rtmx_game *game) {
    const table *self = game->data;
    const table *radii = end_radii(game);
    *common = radii ? common_to_both(self->common, radii->common) : self->common;
    return radii ? rough_denominator(*common) : self->denominator;
}

static bool take_measurements(task *t, rtmx_game *game) {
    table *self = game->data;
    const size_t workers = table_workers(t, game);
    measuring m = {game, mem_new(workers, sizeof *m.found)};
    for (size_t w = 0; w < workers; w++) {
        m.found[w].common.word = 1;
        for (size_t j = 0; j < game->players; j++)
            m.found[w].low[j] = m.found[w].high[j] = self->payoffs.near[j];
    }
    self->blocks = (self->profiles - 1) / TABLE_BLOCK + 1;
    self->greatest_total = mem_new(self->blocks, sizeof *self->greatest_total);
    const bool ok = parallel_run(t, workers, self->blocks, measure_range, &m);
    set_denominator(self, m.found, workers);
    self->spread = 0;
    for (size_t j = 0; j < game->players; j++) {
        double low = HUGE_VAL;
        double high = -HUGE_VAL;
        for (size_t w = 0; w < workers; w++) {
            low = fmin(low, m.found[w].low[j]);
            high = fmax(high, m.found[w].high[j]);
        }
        self->size[j] = fmax(fabs(low), fabs(high));
        self->spread = fmax(self->spread, high - low);
    }
    table_measure_finely(game);
    mem_free(m.found);
    return ok;
}

bool table_finish(task *t, rtmx_game *game) {
    game_name_distinctly(game->player_names, game->players);
    for (size_t i = 0; i < game->players; i++) {
        game_name_distinctly(game->action_names[i], game->actions[i]);
        put_cooperation_first(game, i);
    }
    return take_measurements(t, game);
}

size_t table_index(const rtmx_game *game, const uint32_t *profile) {
    const table *self = game->data;
    size_t index = 0;
    for (size_t i = 0; i < game->players; i++)
        index += profile[i] * self->stride[i];
    return index;
}

void table_profile(uint32_t *profile, const rtmx_game *game, size_t index) {
    for (size_t i = 0; i < game->players; i++) {
        profile[i] = (uint32_t)index % game->actions[i];
        index = (uint32_t)index / game->actions[i];
    }
}

size_t table_kept(const goal *aim, uint32_t player, size_t profile) {
    const size_t stride = ((const table *)aim->game->data)->stride[player];
    const size_t action = (uint32_t)profile / (uint32_t)stride % aim->game->actions[player];
    return profile - action * stride + aim->target[player] * stride;
}

deviation table_deviation(const goal *aim, uint32_t player, size_t profile) {
    uint32_t actions[LIMIT_TABLE_PLAYERS];
    table_profile(actions, aim->game, profile);
    return deviation_of_profile(player, actions, aim->target, aim->game->players);
}
