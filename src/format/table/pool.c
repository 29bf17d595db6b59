#include "format/table/pool.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "format/cell/snap.h"
#include "format/cell/widths.h"
#include "format/table/tables.h"
#include "game/schelling/schelling.h"

enum { SPELLED_RUNS = 6 };

static uint32_t *same_actions(const pool *p) {
    uint32_t *actions = mem_new(p->players, sizeof *actions);
    for (size_t i = 0; i < p->players; i++)
        actions[i] = (uint32_t)LESSER(p->actions, UINT32_MAX);
    return actions;
}

bool pool_init(task *t, pool *p, size_t players, size_t actions, size_t paid) {
    *p = (pool){.players = players, .actions = actions, .paid = paid};
    mpz_init(p->scratch);
    if (actions == 2 && players > LIMIT_PLAYERS)
        return task_refuse(t, "%zu players are past the limit of %d", players, LIMIT_PLAYERS);
    if (actions != 2 || players < 2) {
        uint32_t *each = same_actions(p);
        size_t payoffs = 0;
        if (!table_measure(t, &payoffs, players, each) && actions > 2 && players >= 2) {
            char *place = text_format("%zu players pooled over %zu actions", players, actions);
            task_prefix(t, place, 0);
            mem_free(place);
        }
        mem_free(each);
    }
    p->earned.players = paid > 1 ? players : 0;
    p->who = mem_new(players, sizeof *p->who);
    for (uint32_t i = 0; i < players; i++)
        p->who[i] = i;
    p->sorted = mem_new(players, sizeof *p->sorted);
    p->key = mem_new(2 * players + 1, sizeof *p->key);
    p->cell_of = mem_new(actions, sizeof *p->cell_of);
    return task_ok(t);
}

void pool_clear(pool *p) {
    for (size_t c = 0; c < p->keys.count; c++) {
        moments_clear(&p->cells[c].sums);
        mpq_clears(p->cells[c].episode, p->cells[c].widths, NULL);
    }
    if (p->players)
        mpz_clear(p->scratch);
    index_clear(&p->keys);
    mem_free(p->cells);
    likeness_clear(&p->earned);
    mem_free(p->who);
    mem_free(p->sorted);
    mem_free(p->key);
    mem_free(p->cell_of);
    *p = (pool){0};
}

/* ---- Keys: one's own action, and then each action that is taken, with its count ---- */

static int compare_actions(const void *a, const void *b) {
    return ORDER(*(const uint32_t *)a, *(const uint32_t *)b);
}

/* Fills in all of the key but its first word, and returns its length. */
static size_t count_actions(pool *p, const uint32_t *profile) {
    memmove(p->sorted, profile, p->players * sizeof *profile);
    mem_sort(p->sorted, p->players, sizeof *profile, compare_actions);
    size_t length = 1;
    for (size_t i = 0; i < p->players; i++) {
        if (i == 0 || p->sorted[i] != p->sorted[i - 1]) {
            p->key[length++] = p->sorted[i];
            p->key[length++] = 0;
        }
        p->key[length - 1]++;
    }
    return length;
}

static uint32_t find_cell(pool *p, uint32_t own, size_t length, size_t sharers) {
    size_t known = p->keys.count;
    p->key[0] = own;
    const uint32_t cell = index_add(&p->keys, p->key, length * sizeof *p->key);
    if (cell == known) {
        *MEM_PUSH(p->cells, known) = (pool_cell){.sharers = sharers};
        moments_init(&p->cells[cell].sums);
        mpq_inits(p->cells[cell].episode, p->cells[cell].widths, NULL);
    }
    return cell;
}

/* Sets cell_of[a] for each action whose payoff the profile gives. Returns the length of the key. */
static size_t find_cells(pool *p, const uint32_t *profile, bool all) {
    const size_t length = count_actions(p, profile);
    for (size_t k = 1; k < length; k += 2)
        if (all || p->key[k] == profile[0])
            p->cell_of[p->key[k]] = find_cell(p, p->key[k], length, all ? p->key[k + 1] : 1);
    return length;
}

void pool_add(pool *p, const uint32_t *profile, mpq_t *payoffs) {
    const size_t length = find_cells(p, profile, p->paid > 1);
    if (!payoffs)
        return;
    for (size_t i = 0; i < p->paid; i++) {
        number_gather(p->cells[p->cell_of[profile[i]]].episode, payoffs[i]);
        likeness_add(&p->earned, p->cell_of[profile[i]], p->who[i], payoffs[i]);
    }
    for (size_t k = 1; k < length; k += 2) {
        if (p->paid == 1 && p->key[k] != profile[0])
            continue;
        pool_cell *cell = &p->cells[p->cell_of[p->key[k]]];
        moments_add(&cell->sums, cell->episode, p->scratch);
        mpq_set_ui(cell->episode, 0, 1);
    }
}

void pool_add_widths(pool *p, const uint32_t *profile, const source_widths *given, size_t first) {
    mpq_t width;
    mpq_init(width);
    for (size_t i = 0; i < p->paid; i++) {
        pool_cell *cell = &p->cells[p->cell_of[profile[i]]];
        if (given->radius.count) {
            cells_get(width, &given->radius, first + i);
            number_add(cell->widths, width);
            likeness_widen(&p->earned, p->cell_of[profile[i]], p->who[i], number_rough(width));
        }
        if (given->samples.count)
            cell->behind += (size_t)given->samples.near[first + i];
    }
    mpq_clear(width);
}

/* ---- Gaps ---- */

/* Steps through the first player's actions, and the co-players' in sorted order. */
static void next_cell(const pool *p, uint32_t *profile) {
    if (++profile[0] < p->actions)
        return;
    profile[0] = 0;
    size_t i = p->players - 1;
    while (i > 1 && profile[i] + 1 == p->actions)
        i--;
    for (const uint32_t action = profile[i] + 1; i < p->players; i++)
        profile[i] = action;
}

static bool has_cell(pool *p, const uint32_t *profile) {
    const size_t length = count_actions(p, profile);
    p->key[0] = profile[0];
    return index_has(&p->keys, p->key, length * sizeof *p->key);
}

static void spell_key(text_buffer *text, const uint32_t *key, size_t length, char *const *names) {
    text_printf(text, "the payoff for %.20s when ", names[key[0]]);
    for (size_t k = 1; k < LESSER(length, 2 * SPELLED_RUNS); k += 2)
        text_printf(text, "%s%u play%s %.20s",
                    k == 1           ? ""
                    : k + 2 < length ? ", "
                                     : " and ",
                    key[k + 1], key[k + 1] == 1 ? "s" : "", names[key[k]]);
}

static const uint32_t *key_of(const pool *p, size_t cell) {
    return (const uint32_t *)(const void *)p->keys.keys[cell].bytes;
}

typedef struct {
    const pool *p;
    char *const *names;
} named_pool;

static void spell_cell(text_buffer *text, const void *context, size_t cell) {
    const named_pool *named = context;
    spell_key(text, key_of(named->p, cell), named->p->keys.keys[cell].length / sizeof(uint32_t),
              named->names);
}

char *pool_gaps(pool *p, char *const *names) {
    mpz_t all;
    mpz_init(all);
    mpz_bin_uiui(all, p->players + p->actions - 2, p->actions - 1);
    const size_t wanted = mpz_get_ui(all) * p->actions; /* no more than a table has payoffs */
    mpz_clear(all);
    if (p->keys.count == wanted)
        return NULL;
    uint32_t *profile = mem_new(p->players, sizeof *profile);
    while (has_cell(p, profile))
        next_cell(p, profile);
    text_buffer text = {0};
    const size_t missing = wanted - p->keys.count;
    text_printf(&text, "%zu of the %zu pooled payoffs %s missing, such as ", missing, wanted,
                missing == 1 ? "is" : "are");
    spell_key(&text, p->key, count_actions(p, profile), names);
    mem_free(profile);
    return text.data;
}

/* ---- The game ---- */

static void mean_of(mpq_t mean, const pool_cell *cell) {
    moments_mean(mean, &cell->sums);
    number_scale(mean, mean, 1, cell->sharers);
}

/* Payoffs that are each within a half-width have a mean that is within the mean of those. */
static void width_of(mpq_t width, const pool_cell *cell) {
    number_scale(width, cell->widths, 1, cell->sums.count * cell->sharers);
}

static void samples_of(mpq_t samples, const pool_cell *cell) {
    mpq_set_ui(samples, cell->behind / cell->sharers, 1);
}

/* Replaces the values by one for each cell. */
static bool list_cells(task *t, cells *values, const pool *p,
                       void (*value_of)(mpq_t, const pool_cell *)) {
    cells_clear(values);
    if (!cells_init(t, values, p->keys.count))
        return false;
    mpq_t value;
    mpq_init(value);
    for (size_t c = 0; c < p->keys.count; c++) {
        value_of(value, &p->cells[c]);
        cells_set(values, c, value);
    }
    mpq_clear(value);
    return true;
}

static bool measure_spread(source *s, const pool *p, char *const *names) {
    if (!widths_begin_samples(s, p->keys.count))
        return false;
    mpq_t variance;
    mpq_init(variance);
    for (size_t c = 0; c < p->keys.count; c++) {
        moments_error(variance, &p->cells[c].sums);
        number_scale(variance, variance, 1, p->cells[c].sharers * p->cells[c].sharers);
        widths_put_samples(s, c, variance, p->cells[c].sums.count);
    }
    mpq_clear(variance);
    return widths_from_samples(s, "the spread of the episodes", spell_cell,
                               &(named_pool){p, names});
}

/* Leaves the source with a half-width and a count for each cell, or with none. */
static bool list_widths(source *s, const pool *p, char *const *names) {
    source_widths *w = &s->widths;
    if (p->is_log)
        return !widths_are_wanted(s->t) || measure_spread(s, p, names);
    if (w->radius.count)
        source_account(s, "a pooled payoff has the mean of its half-widths");
    return (!w->radius.count || list_cells(s->t, &w->radius, p, width_of)) &&
           (!w->samples.count || list_cells(s->t, &w->samples, p, samples_of));
}

static void fill_diagram(cells *into, const pool *p, const cells *listed, uint32_t first) {
    for (size_t c = 0; c < p->keys.count; c++) {
        const uint32_t *key = key_of(p, c);
        const size_t firsts = key[1] == first ? key[2] : p->players - key[2];
        const size_t action = key[0] != first;
        cells_copy(into, 2 * (firsts - (action == 0)) + action, listed, c);
    }
}

static void fill_table(task *t, cells *into, pool *p, const cells *listed, const rtmx_game *game) {
    uint32_t profile[LIMIT_TABLE_PLAYERS] = {0};
    size_t at = 0;
    size_t profiles = 0;
    do {
        find_cells(p, profile, true);
        for (size_t i = 0; i < p->players; i++)
            cells_copy(into, at++, listed, p->cell_of[profile[i]]);
    } while (game_next_profile(profile, game, true) &&
             (++profiles % 65536 || task_tick(t, (double)at / (double)into->count)));
}

/* Turns a value for each cell into one for each payoff of the table, or if that is NULL of the
 * diagram in which `first` is to cooperate. Equal payoffs share one long number. */
static bool lay_out(task *t, cells *values, pool *p, const rtmx_game *game, uint32_t first) {
    cells laid;
    if (!values->count || !cells_init(t, &laid, game ? game_table_size(game) : 2 * p->players))
        return task_ok(t);
    if (game)
        fill_table(t, &laid, p, values, game);
    else
        fill_diagram(&laid, p, values, first);
    cells_take_big(&laid, values);
    cells_clear(values);
    *values = laid;
    return task_ok(t);
}

static bool lay_out_all(source *s, cells *means, pool *p, const rtmx_game *game, uint32_t first) {
    return lay_out(s->t, means, p, game, first) &&
           lay_out(s->t, &s->widths.radius, p, game, first) &&
           lay_out(s->t, &s->widths.samples, p, game, first);
}

static void make_diagram(source *s, pool *p, cells *means, char *const *names, rtmx_game **game) {
    const uint32_t first = game_role(names[1]) == COOPERATE && game_role(names[0]) != COOPERATE;
    if (lay_out_all(s, means, p, NULL, first) && snap_payoffs(s, means)) {
        *game = schelling_new(means);
        (*game)->shared_actions[0] = mem_string(names[first]);
        (*game)->shared_actions[1] = mem_string(names[1 - first]);
    }
}

static void make_table(source *s, pool *p, cells *means, char *const *names, rtmx_game **game) {
    uint32_t *actions = same_actions(p);
    const bool made = table_new(s->t, game, p->players, actions) || task_locate(s->t, s->name, 0);
    mem_free(actions);
    if (!made)
        return;
    cells_clear(table_cells(*game));
    lay_out_all(s, means, p, *game, 0);
    *table_cells(*game) = *means;
    *means = (cells){0};
    for (size_t i = 0; i < p->players; i++)
        (*game)->action_names[i] = mem_copy_strings((const char *const *)names, p->actions);
    s->symmetric = true;
}

static void add_earner(text_buffer *text, char *const *players, size_t player, double mean) {
    mpq_t value;
    mpq_init(value);
    mpq_set_d(value, mean);
    char *number = fabs(mean) >= 1 && fabs(mean) < 1e12 ? number_fixed(value, 2)
                   : mean != 0                          ? number_scientific(value, 3)
                                                        : mem_string("0");
    text_printf(text, "%s for ", number);
    if (players && players[player] && *players[player])
        text_printf(text, "'%.30s'", players[player]);
    else
        text_printf(text, "player %zu", player + 1);
    mem_free(number);
    mpq_clear(value);
}

static void note_unlike(const source *s, const named_pool *named, char *const *players) {
    unlike_pair pair;
    if (!likeness_fails(&pair, &named->p->earned, named->p->is_log))
        return;
    text_buffer text = {0};
    spell_cell(&text, named, pair.cell);
    for (size_t k = 0; k < 2; k++) {
        text_add_string(&text, k ? " and " : " averages ");
        add_earner(&text, players, pair.player[k], pair.mean[k]);
    }
    source_note(s,
                "the players are pooled, but plainly differ: %s; the answer is for an average "
                "player, and may not hold for each",
                text.data);
    mem_free(text.data);
}

bool pool_game(source *s, pool *p, char *const *names, char *const *players, rtmx_game **game) {
    cells means = {0};
    note_unlike(s, &(named_pool){p, names}, players);
    if (list_cells(s->t, &means, p, mean_of) && list_widths(s, p, names))
        (p->actions == 2 ? make_diagram : make_table)(s, p, &means, names, game);
    cells_clear(&means);
    return task_ok(s->t);
}

/* ---- A table that has been read ---- */

/* Sets alias[a] to the first player's action that has the name of this player's action a. */
static bool match_actions(uint32_t *alias, const rtmx_game *game, size_t player) {
    key_index known = {0};
    name_buffer buffer;
    const uint32_t count = game->actions[0];
    bool *taken = mem_new(count, sizeof *taken);
    bool matched = game->actions[player] == count;
    for (size_t k = 0; matched && k < 2 * (size_t)count; k++) {
        const uint32_t a = (uint32_t)(k % count);
        char *name = text_fold(game_action(&buffer, game, k < count ? 0 : player, a));
        alias[a] = index_add(&known, name, strlen(name));
        mem_free(name);
        matched = k < count ? alias[a] == a : alias[a] < count && !taken[alias[a]];
        if (matched && k >= count)
            taken[alias[a]] = true;
    }
    index_clear(&known);
    mem_free(taken);
    return matched;
}

static void add_profiles(source *s, pool *p, const rtmx_game *game, const uint32_t *alias) {
    uint32_t profile[LIMIT_TABLE_PLAYERS] = {0};
    uint32_t common[LIMIT_TABLE_PLAYERS] = {0};
    mpq_t *payoffs = mem_rationals(p->players);
    size_t done = 0;
    do {
        for (size_t i = 0; i < p->players; i++)
            common[i] = alias[i * p->actions + profile[i]];
        game_payoffs(payoffs, game, profile);
        pool_add(p, common, payoffs);
        pool_add_widths(p, common, &s->widths, done * p->players);
    } while (game_next_profile(profile, game, true) && (++done % 4096 || task_tick(s->t, -1)));
    mem_free_rationals(payoffs, p->players);
}

bool pool_table(source *s, rtmx_game **game) {
    rtmx_game *whole = *game;
    const size_t count = whole->actions[0];
    uint32_t *alias = mem_new(whole->players * count, sizeof *alias);
    char **names = mem_new(count, sizeof *names);
    name_buffer buffer;
    for (uint32_t a = 0; a < count; a++)
        names[a] = mem_string(game_action(&buffer, whole, 0, a));
    for (size_t i = 0; i < whole->players && task_ok(s->t); i++)
        if (!match_actions(alias + i * count, whole, i))
            source_refuse(s, 0,
                          "--symmetric pools players who have the same actions, and player %zu's "
                          "cannot be matched with player 1's; name them alike, or leave it out",
                          i + 1);
    pool p = {0};
    *game = NULL;
    if (task_ok(s->t) && pool_init(s->t, &p, whole->players, count, whole->players)) {
        add_profiles(s, &p, whole, alias);
        source_account(s, "the players are pooled");
        if (task_ok(s->t) && pool_game(s, &p, names, whole->player_names, game) && *game)
            (*game)->title = mem_string(whole->title);
    }
    pool_clear(&p);
    mem_free_strings(names, count);
    mem_free(alias);
    rtmx_game_free(whole);
    return task_ok(s->t);
}
