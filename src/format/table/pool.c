#include "format/table/pool.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "format/cell/snap.h"
#include "format/cell/widths.h"
#include "format/table/tables.h"
#include "game/symmetric/symmetric.h"

enum { SPELLED_RUNS = 6 };

bool pool_init(task *t, pool *p, size_t players, size_t actions, size_t paid) {
    *p = (pool){
        .players = players, .actions = actions, .paid = paid, .ranged = widths_are_wanted(t)};
    mpz_init(p->scratch);
    mpq_inits(p->total, p->spare, NULL);
    symmetric_fits(t, players, actions);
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
        moments_clear(&p->cells[c].totals);
        shape_clear(&p->cells[c].more);
        mpq_clears(p->cells[c].episode, p->cells[c].widths, NULL);
    }
    if (p->players) {
        mpz_clear(p->scratch);
        mpq_clears(p->total, p->spare, NULL);
    }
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
        moments_init(&p->cells[cell].totals);
        shape_init(&p->cells[cell].more);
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
    mpq_set_ui(p->total, 0, 1);
    for (size_t k = 1; k < length && p->ranged && p->paid > 1; k += 2)
        number_gather(p->total, p->cells[p->cell_of[p->key[k]]].episode);
    for (size_t k = 1; k < length; k += 2) {
        if (p->paid == 1 && p->key[k] != profile[0])
            continue;
        pool_cell *cell = &p->cells[p->cell_of[p->key[k]]];
        moments_add(&cell->sums, cell->episode, p->scratch);
        if (p->ranged) {
            moments_add(&cell->totals, p->total, p->scratch);
            shape_add(&cell->more, cell->episode, p->total, p->spare, p->scratch);
        }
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
    const size_t wanted = mpz_get_ui(all) * p->actions;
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
    for (size_t c = 0; c < p->keys.count; c++) {
        const pool_cell *cell = &p->cells[c];
        widths_put_episodes(s, c, &cell->sums, cell->sharers, &cell->more,
                            p->paid > 1 ? &cell->totals : NULL);
    }
    return widths_from_samples(s, "the spread of the episodes", spell_cell,
                               &(named_pool){p, names});
}

/* Leaves the source with a half-width and a count for each cell, or with none. */
static bool list_widths(source *s, const pool *p, char *const *names) {
    source_widths *w = &s->widths;
    if (p->is_log)
        return !widths_are_wanted(s->t) || measure_spread(s, p, names);
    widths_forget_spread(s);
    if (w->radius.count)
        source_account(s, "a pooled payoff has the mean of its half-widths");
    return (!w->radius.count || list_cells(s->t, &w->radius, p, width_of)) &&
           (!w->samples.count || list_cells(s->t, &w->samples, p, samples_of));
}

/* The game's action for one of the pool's. The pool's `first` moves to the front. */
static uint32_t place_of(uint32_t action, uint32_t first) {
    return action == first ? 0 : action + (action < first);
}

/* Turns a value for each cell into one for each of the game's rewards. */
static bool lay_out(task *t, cells *values, const pool *p, uint32_t first) {
    cells laid;
    if (!values->count || !cells_init(t, &laid, p->keys.count))
        return task_ok(t);
    count_layout l = counts_layout(p->players, p->actions);
    uint32_t *counts = mem_new(p->actions, sizeof *counts);
    for (size_t c = 0; c < p->keys.count; c++) {
        const uint32_t *key = key_of(p, c);
        memset(counts, 0, p->actions * sizeof *counts);
        for (size_t k = 1; k < p->keys.keys[c].length / sizeof *key; k += 2)
            counts[place_of(key[k], first)] = key[k + 1];
        cells_copy(&laid, counts_cell(&l, place_of(key[0], first), counts), values, c);
    }
    mem_free(counts);
    counts_layout_clear(&l);
    cells_take_big(&laid, values);
    cells_clear(values);
    *values = laid;
    return task_ok(t);
}

static void make_game(source *s, const pool *p, cells *means, char *const *names,
                      rtmx_game **game) {
    uint32_t first = 0;
    while (first < p->actions && game_role(names[first]) != COOPERATE)
        first++;
    first = first < p->actions ? first : 0;
    for (size_t k = 0; k < ALL_SPREADS; k++)
        lay_out(s->t, &s->widths.spread[k], p, first);
    if (!lay_out(s->t, means, p, first) || !lay_out(s->t, &s->widths.radius, p, first) ||
        !lay_out(s->t, &s->widths.samples, p, first) || !snap_payoffs(s, means))
        return;
    *game = symmetric_new(means, p->players, p->actions);
    (*game)->shared_actions = mem_new(p->actions, sizeof(char *));
    for (uint32_t a = 0; a < p->actions; a++)
        (*game)->shared_actions[place_of(a, first)] = mem_string(names[a]);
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

bool pool_game(source *s, const pool *p, char *const *names, char *const *players,
               rtmx_game **game) {
    cells means = {0};
    note_unlike(s, &(named_pool){p, names}, players);
    if (list_cells(s->t, &means, p, mean_of) && list_widths(s, p, names))
        make_game(s, p, &means, names, game);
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
