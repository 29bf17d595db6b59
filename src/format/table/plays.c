/* Averages episodes into a game. */
#include "format/table/plays.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "format/cell/widths.h"
#include "format/table/pool.h"
#include "format/table/rule.h"
#include "format/table/tables.h"

enum { SHOWN_COUNTS = 16 };

static size_t last_line(const plays *p) {
    return p->s->rows[p->s->count - 1].line;
}

static bool read_sample(const plays *p, mpq_t payoff, size_t e, size_t i) {
    const char *cell = plays_payoff(p, e, i);
    if (p->s->source->t->options->tally == TALLY_SUMS)
        return source_refuse(
            p->s->source, plays_row(p, e, i)->line,
            "with --tally sums no profile may be repeated; add up the rows of each");
    if (widths_sign(cell))
        return source_refuse(p->s->source, plays_row(p, e, i)->line,
                             "'%.40s' has a half-width, but profiles are repeated here, and a log "
                             "takes its range from the repeats; give plain numbers, or one row for "
                             "each profile",
                             cell);
    return sheet_payoff(p->s, payoff, cell, plays_row(p, e, i), plays_payoff_column(p, i));
}

static bool read_payoffs(const plays *p, mpq_t *payoffs, size_t e) {
    for (size_t i = 0; i < p->paid; i++)
        if (!read_sample(p, payoffs[i], e, i))
            return false;
    return e % 65536 || task_tick(p->s->source->t, (double)e / (double)p->episodes);
}

/* Where an episode's payoffs start: at its profile in the game, or without one in their order. */
static size_t place_of(const plays *p, const labels *actions, const rtmx_game *game, size_t e) {
    return (game ? table_index(game, actions->chosen + e * p->players) : e) * p->paid;
}

static bool divide_sums(const plays *p, cells *payoffs, size_t first, const sheet_row *row) {
    const size_t count = summary_count(p->s, row, reading_column(p->r, ROLE_TALLY));
    mpq_t value;
    mpq_init(value);
    for (size_t i = first; count && i < first + p->paid; i++) {
        cells_get(value, payoffs, i);
        number_scale(value, value, 1, count);
        cells_set(payoffs, i, value);
    }
    mpq_clear(value);
    return count > 0;
}

/* For episodes of which no two have one profile. They may give their own half-widths or spreads. */
static bool read_as_given(const plays *p, cells *payoffs, const labels *actions,
                          const rtmx_game *game) {
    const task *t = p->s->source->t;
    for (size_t e = 0; e < p->episodes; e++) {
        const size_t first = place_of(p, actions, game, e);
        for (size_t j = 0; j < p->paid; j++)
            if (!sheet_put_payoff(p->s, payoffs, first + j, plays_payoff(p, e, j),
                                  plays_row(p, e, j), plays_payoff_column(p, j)))
                return false;
        if (t->options->tally == TALLY_SUMS && !divide_sums(p, payoffs, first, plays_row(p, e, 0)))
            return false;
    }
    summary m = summary_begin(p->r, payoffs->count);
    for (size_t e = 0; m.r && e < p->episodes; e++)
        for (size_t j = 0; j < p->paid && task_ok(t); j++)
            summary_put(&m, place_of(p, actions, game, e) + j, plays_row(p, e, j), p->rows ? 0 : j,
                        plays_payoff_column(p, j));
    summary_end(&m);
    return task_ok(t);
}

/* ---- Pooled ---- */

typedef struct {
    labels actions;
    pool cells;
    char *gaps; /* NULL if there are none */
} pooling;

static void pooling_clear(pooling *g) {
    labels_clear(&g->actions);
    pool_clear(&g->cells);
    mem_free(g->gaps);
    g->gaps = NULL;
}

static bool find_gaps(pooling *g, const plays *p, label_match match) {
    source *s = p->s->source;
    pooling_clear(g);
    if (!labels_read(&g->actions, p, true, match))
        return false;
    task trial = *s->t;
    if (!pool_init(&trial, &g->cells, p->players, g->actions.counts[0], p->paid)) {
        g->gaps = mem_string(trial.error.message);
        return true;
    }
    for (size_t e = 0; e < p->episodes; e++)
        pool_add(&g->cells, g->actions.chosen + e * p->players, NULL);
    g->gaps = pool_gaps(&g->cells, g->actions.names[0]);
    return true;
}

static bool survey_pooling(pooling *g, const plays *p) {
    if (find_gaps(g, p, LABELS_SAME_TEXT) && labels_ignore_case(&g->actions, p, !g->gaps))
        find_gaps(g, p, LABELS_ANY_CASE);
    return task_ok(p->s->source->t);
}

static bool refuse_gaps(const pooling *g, const plays *p) {
    char *suspicion = labels_suspicion(&g->actions, p);
    source_refuse(p->s->source, last_line(p),
                  "%s%s; add the episodes that are lacking, or check the spelling of the actions "
                  "and the choice of columns (--actions, --payoffs)",
                  g->gaps, suspicion);
    mem_free(suspicion);
    rule_suggest(p);
    return false;
}

static bool any_repeat(const plays *p, const labels *actions) {
    key_index seen = {0};
    size_t e = 0;
    while (e < p->episodes &&
           index_add(&seen, actions->chosen + e * p->players, p->players * sizeof(uint32_t)) == e)
        e++;
    index_clear(&seen);
    return e < p->episodes;
}

/* Some cell has several episodes, and not merely because a table lists every profile. */
static bool holds_samples(const pooling *g, const plays *p) {
    const source_widths *given = &p->s->source->widths;
    bool several = false;
    for (size_t c = 0; c < g->cells.keys.count; c++)
        several |= g->cells.cells[c].sums.count > 1;
    return several && !given->radius.count && !given->sampled &&
           (double)p->episodes < pow(g->actions.counts[0], (double)p->players);
}

static void add_episode(pooling *g, const plays *p, size_t e, mpq_t *payoffs) {
    for (size_t i = 0; p->rows && p->seats && i < p->players; i++)
        g->cells.who[i] = p->seat_of[p->rows[e * p->players + i]];
    pool_add(&g->cells, g->actions.chosen + e * p->players, payoffs);
}

static void add_as_given(pooling *g, const plays *p, mpq_t *payoffs) {
    source *s = p->s->source;
    cells given;
    if (cells_init(s->t, &given, p->episodes * p->paid))
        read_as_given(p, &given, &g->actions, NULL);
    for (size_t e = 0; e < p->episodes && task_ok(s->t); e++) {
        for (size_t i = 0; i < p->paid; i++)
            cells_get(payoffs[i], &given, e * p->paid + i);
        add_episode(g, p, e, payoffs);
        pool_add_widths(&g->cells, g->actions.chosen + e * p->players, &s->widths, e * p->paid);
    }
    cells_clear(&given);
}

static void add_episodes(pooling *g, const plays *p) {
    const bool repeats = any_repeat(p, &g->actions);
    mpq_t *payoffs = mem_rationals(p->paid);
    if (p->rows)
        g->cells.earned.players = p->seats;
    if (!repeats)
        add_as_given(g, p, payoffs);
    for (size_t e = 0; repeats && e < p->episodes && read_payoffs(p, payoffs, e); e++)
        add_episode(g, p, e, payoffs);
    g->cells.is_log = repeats || holds_samples(g, p);
    mem_free_rationals(payoffs, p->paid);
}

static bool read_pooled(const plays *p, char *const *players, rtmx_game **game) {
    source *s = p->s->source;
    pooling g = {0};
    if (survey_pooling(&g, p) && labels_give_choices(&g.actions, p, true) &&
        (!g.gaps || refuse_gaps(&g, p))) {
        add_episodes(&g, p);
        source_account(s, "%zu pooled players with %u action%s", p->players, g.actions.counts[0],
                       text_plural(g.actions.counts[0]));
        if (task_ok(s->t) && p->episodes > g.cells.keys.count)
            plays_dispute(p, &g.actions);
    }
    if (task_ok(s->t))
        pool_game(s, &g.cells, g.actions.names[0], p->rows ? p->seat_names : players, game);
    pooling_clear(&g);
    return task_ok(s->t);
}

/* ---- Each player apart ---- */

typedef struct {
    const plays *p;
    labels actions;
    key_index profiles;
    uint32_t *profile_of; /* for each episode */
} tally;

static bool number_profiles(tally *y, label_match match) {
    const size_t n = y->p->players;
    labels_clear(&y->actions);
    index_clear(&y->profiles);
    if (!labels_read(&y->actions, y->p, false, match))
        return false;
    for (size_t e = 0; e < y->p->episodes; e++)
        y->profile_of[e] = index_add(&y->profiles, y->actions.chosen + e * n, n * sizeof(uint32_t));
    return true;
}

static rtmx_game shape_of(const tally *y) {
    return (rtmx_game){.players = (uint32_t)y->p->players, .actions = y->actions.counts};
}

static bool is_complete(const tally *y) {
    const rtmx_game shape = shape_of(y);
    return game_table_size(&shape) == (uint64_t)y->profiles.count * shape.players;
}

static void spell_profile(text_buffer *text, const tally *y, const uint32_t *profile) {
    for (size_t i = 0; i < LESSER(y->p->players, 20); i++)
        text_printf(text, "%s%.20s", i ? "," : "", y->actions.names[i][profile[i]]);
    text_add_string(text, y->p->players > 20 ? ",..." : "");
}

static void spell_missing(text_buffer *text, const tally *y) {
    const rtmx_game shape = shape_of(y);
    uint32_t *profile = mem_new(shape.players, sizeof *profile);
    while (index_has(&y->profiles, profile, shape.players * sizeof *profile))
        game_next_profile(profile, &shape, false);
    const unsigned long long all = game_table_size(&shape) / shape.players;
    const unsigned long long missing = all - y->profiles.count;
    if (game_table_size(&shape) == UINT64_MAX)
        text_printf(text, "only %zu of more than 10^15 profiles are given, and not the profile ",
                    y->profiles.count);
    else
        text_printf(text, "%llu of the %llu profiles %s the profile ", missing, all,
                    missing == 1 ? "is missing: no row gives" : "are missing, such as");
    spell_profile(text, y, profile);
    mem_free(profile);
}

static bool refuse_missing(const tally *y) {
    text_buffer text = {0};
    spell_missing(&text, y);
    char *suspicion = labels_suspicion(&y->actions, y->p);
    pooling g = {0};
    survey_pooling(&g, y->p);
    source_refuse(
        y->p->s->source, last_line(y->p),
        "%s%s; add what is lacking, or check the spelling of the actions and the choice of "
        "columns (--actions, --payoffs); %s",
        text.data, suspicion,
        g.gaps ? "pooling the players would not fill the gaps"
               : "if the players are interchangeable, --symmetric pools them, and that "
                 "leaves no gaps");
    if (g.gaps)
        rule_suggest(y->p);
    pooling_clear(&g);
    mem_free(suspicion);
    mem_free(text.data);
    return false;
}

static const uint32_t *profile_numbered(const tally *y, size_t number) {
    return (const uint32_t *)(const void *)y->profiles.keys[number].bytes;
}

static void note_samples(const tally *y, const moments *sums) {
    text_buffer text = {0};
    size_t least = SIZE_MAX;
    size_t most = 0;
    for (size_t k = 0; k < y->profiles.count; k++) {
        const size_t samples = sums[k * y->p->players].count;
        least = LESSER(least, samples);
        most = GREATER(most, samples);
        if (y->profiles.count <= SHOWN_COUNTS) {
            text_add_string(&text, k ? "; " : "");
            spell_profile(&text, y, profile_numbered(y, k));
            text_printf(&text, ": %zu", samples);
        }
    }
    if (!text.data)
        text_printf(&text, "from %zu to %zu each", least, most);
    source_note(y->p->s->source, "%zu episodes are averaged into %zu profiles; samples: %s",
                y->p->episodes, y->profiles.count, text.data);
    mem_free(text.data);
}

typedef struct {
    const tally *y;
    const rtmx_game *game;
} tallied_table;

static void spell_payoff(text_buffer *text, const void *context, size_t cell) {
    const tallied_table *of = context;
    const size_t n = of->game->players;
    uint32_t profile[LIMIT_TABLE_PLAYERS];
    table_profile(profile, of->game, cell / n);
    text_printf(text, "player %zu's payoff at ", cell % n + 1);
    spell_profile(text, of->y, profile);
}

/* The sums of a log, by profile and then by player. The last two are NULL if no range is wanted. */
typedef struct {
    moments *payoffs;
    sample_shape *more;
    moments *totals; /* by profile */
} log_sums;

static void put_means(const tally *y, rtmx_game *game, const log_sums *sums) {
    source *s = y->p->s->source;
    const size_t n = y->p->players;
    const size_t count = y->profiles.count * n;
    const bool ranged = sums->more && widths_begin_samples(s, count);
    mpq_t value;
    mpq_init(value);
    for (size_t k = 0; k < count; k++) {
        const size_t cell = table_index(game, profile_numbered(y, k / n)) * n + k % n;
        moments_mean(value, &sums->payoffs[k]);
        cells_set(table_cells(game), cell, value);
        if (ranged)
            widths_put_episodes(s, cell, &sums->payoffs[k], 1, &sums->more[k],
                                &sums->totals[k / n]);
    }
    mpq_clear(value);
    if (ranged)
        widths_from_samples(s, "the spread of the episodes", spell_payoff,
                            &(tallied_table){y, game});
}

static void add_up_episodes(const tally *y, const log_sums *sums) {
    const size_t n = y->p->players;
    mpq_t *payoffs = mem_rationals(n);
    mpq_t total, spare;
    mpz_t scratch;
    mpq_inits(total, spare, NULL);
    mpz_init(scratch);
    for (size_t e = 0; e < y->p->episodes && read_payoffs(y->p, payoffs, e); e++) {
        const size_t first = y->profile_of[e] * n;
        for (size_t j = 0; j < n; j++)
            moments_add(&sums->payoffs[first + j], payoffs[j], scratch);
        if (!sums->more)
            continue;
        mpq_set_ui(total, 0, 1);
        for (size_t j = 0; j < n; j++)
            number_gather(total, payoffs[j]);
        moments_add(&sums->totals[y->profile_of[e]], total, scratch);
        for (size_t j = 0; j < n; j++)
            shape_add(&sums->more[first + j], payoffs[j], total, spare, scratch);
    }
    mpz_clear(scratch);
    mpq_clears(total, spare, NULL);
    mem_free_rationals(payoffs, n);
}

static void fill_with_means(const tally *y, rtmx_game *game) {
    const size_t count = y->profiles.count * y->p->players;
    const size_t ranged = widths_are_wanted(y->p->s->source->t);
    const size_t all_moments = count + ranged * y->profiles.count;
    log_sums sums = {.payoffs = mem_new(all_moments, sizeof *sums.payoffs)};
    sums.totals = ranged ? sums.payoffs + count : NULL;
    sums.more = ranged ? mem_new(count, sizeof *sums.more) : NULL;
    for (size_t k = 0; k < all_moments; k++)
        moments_init(&sums.payoffs[k]);
    for (size_t k = 0; sums.more && k < count; k++)
        shape_init(&sums.more[k]);
    add_up_episodes(y, &sums);
    if (task_ok(y->p->s->source->t)) {
        note_samples(y, sums.payoffs);
        plays_dispute(y->p, &y->actions);
        put_means(y, game, &sums);
    }
    for (size_t k = 0; k < all_moments; k++)
        moments_clear(&sums.payoffs[k]);
    for (size_t k = 0; sums.more && k < count; k++)
        shape_clear(&sums.more[k]);
    mem_free(sums.payoffs);
    mem_free(sums.more);
}

/* A table that has each profile once means its labels just as they are spelt. A log is complete
 * under any number of spellings, if it is long enough. */
static bool number_all(tally *y) {
    if (!number_profiles(y, LABELS_EXACT))
        return false;
    const bool is_table = is_complete(y) && y->profiles.count == y->p->episodes;
    if (!is_table && labels_would_join(&y->actions, LABELS_SAME_TEXT))
        number_profiles(y, LABELS_SAME_TEXT);
    if (!is_table && labels_ignore_case(&y->actions, y->p, is_complete(y)))
        number_profiles(y, LABELS_ANY_CASE);
    return task_ok(y->p->s->source->t) &&
           labels_give_choices(&y->actions, y->p, y->profiles.count < y->p->episodes) &&
           (is_complete(y) || refuse_missing(y));
}

static bool read_apart(const plays *p, rtmx_game **game) {
    source *s = p->s->source;
    tally y = {.p = p, .profile_of = mem_new(p->episodes, sizeof *y.profile_of)};
    if (number_all(&y) &&
        table_begin(s, game, p->players, y.actions.counts, plays_row(p, 0, 0)->line)) {
        if (y.profiles.count < p->episodes)
            fill_with_means(&y, *game);
        else
            read_as_given(p, table_cells(*game), &y.actions, *game);
        for (size_t i = 0; i < p->players; i++) {
            (*game)->action_names[i] = y.actions.names[i];
            y.actions.names[i] = NULL;
        }
    }
    labels_clear(&y.actions);
    index_clear(&y.profiles);
    mem_free(y.profile_of);
    return task_ok(s->t);
}

bool plays_game(const plays *p, char **names, rtmx_game **game) {
    source *s = p->s->source;
    const bool ruled = s->t->options->payoff || s->t->options->choices;
    const bool pooled = ruled || s->t->options->symmetric;
    const bool ok = ruled    ? rule_game_of_log(p, game)
                    : pooled ? read_pooled(p, names, game)
                             : read_apart(p, game);
    if (pooled || !ok) {
        mem_free_strings(names, p->players);
        return ok;
    }
    (*game)->player_names = names;
    return true;
}
