/* A table with a row for each profile, or a log with many. */
#include <string.h>

#include "base/index.h"
#include "base/memory.h"
#include "format/profile_columns.h"
#include "format/read.h"

enum { SHOWN_COUNTS = 16 };

typedef struct {
    sheet *s;
    profile_columns columns;
    size_t n;
    key_index labels[LIMIT_TABLE_PLAYERS];
    char **names[LIMIT_TABLE_PLAYERS]; /* each label as it first appears */
    uint32_t actions[LIMIT_TABLE_PLAYERS];
    key_index profiles;
    uint32_t *profile_of; /* for each row */
} profile_table;

static void forget_labels(profile_table *p) {
    for (size_t i = 0; i < LIMIT_TABLE_PLAYERS; i++) {
        mem_free_strings(p->names[i], p->actions[i]);
        p->names[i] = NULL;
        p->actions[i] = 0;
        index_clear(&p->labels[i]);
    }
    index_clear(&p->profiles);
}

/* When `loosely` is set, "c" is "C" and "1.0" is "1". */
static uint32_t number_label(profile_table *p, size_t i, const char *label, bool loosely) {
    char *folded = loosely ? text_fold(label) : NULL;
    size_t length = strlen(folded ? folded : label);
    const size_t whole = strspn(label, "-0123456789");
    if (loosely && whole && label[whole] == '.' &&
        !label[whole + 1 + strspn(label + whole + 1, "0")])
        length = whole;
    const uint32_t action = index_add(&p->labels[i], folded ? folded : label, length);
    if (action == p->actions[i])
        *MEM_PUSH(p->names[i], p->actions[i]) = mem_string(label);
    mem_free(folded);
    return action;
}

static bool number_profiles(profile_table *p, bool loosely) {
    const sheet *s = p->s;
    forget_labels(p);
    for (size_t r = s->body; r < s->count; r++) {
        const sheet_row *row = &s->rows[r];
        uint32_t profile[LIMIT_TABLE_PLAYERS];
        if (s->header && row->width > s->header->width + s->header_shift)
            return source_refuse(
                s->source, row->line,
                "this row has more cells than the header; quote any cell that holds the separator");
        for (size_t i = 0; i < p->n; i++) {
            const char *label = sheet_name(sheet_cell(s, row, p->columns.action[i]));
            if (!*label)
                return source_refuse(
                    s->source, row->line,
                    "column %zu has no action; fill it in, or remove the row if it "
                    "is a total or a remark",
                    p->columns.action[i] + 1);
            profile[i] = number_label(p, i, label, loosely);
        }
        p->profile_of[r] = index_add(&p->profiles, profile, p->n * sizeof *profile);
    }
    return task_tick(s->source->t, -1);
}

/* Finds the first profile that no row has. */
static bool find_missing(uint32_t *profile, profile_table *p) {
    const rtmx_game shape = {.players = (uint32_t)p->n, .actions = p->actions};
    memset(profile, 0, p->n * sizeof *profile);
    if (game_table_size(&shape) == (uint64_t)p->profiles.count * p->n)
        return false;
    while (index_has(&p->profiles, profile, p->n * sizeof *profile))
        game_next_profile(profile, &shape, false);
    return true;
}

static void spell_profile(text_buffer *text, const profile_table *p, const uint32_t *profile) {
    for (size_t i = 0; i < p->n; i++)
        text_printf(text, "%s%.20s", i ? "," : "", p->names[i][profile[i]]);
}

/* Labels that differ only in case stay apart if the table is complete that way. */
static bool number_all(profile_table *p) {
    uint32_t missing[LIMIT_TABLE_PLAYERS];
    if (!number_profiles(p, false) || !find_missing(missing, p) || !number_profiles(p, true) ||
        !find_missing(missing, p))
        return task_ok(p->s->source->t);
    text_buffer text = {0};
    spell_profile(&text, p, missing);
    source_refuse(p->s->source, p->s->rows[p->s->count - 1].line,
                  "no row gives the profile %s; add one, or check the spelling of the actions and "
                  "the choice of columns (--actions, --payoffs)",
                  text.data);
    mem_free(text.data);
    return false;
}

static const uint32_t *profile_numbered(const profile_table *p, size_t number) {
    return (const uint32_t *)(const void *)p->profiles.keys[number].bytes;
}

static void report_samples(const profile_table *p, const size_t *samples) {
    text_buffer text = {0};
    size_t least = SIZE_MAX;
    size_t most = 0;
    for (size_t k = 0; k < p->profiles.count; k++) {
        least = LESSER(least, samples[k]);
        most = GREATER(most, samples[k]);
        if (p->profiles.count <= SHOWN_COUNTS) {
            text_add_string(&text, k ? "; " : "");
            spell_profile(&text, p, profile_numbered(p, k));
            text_printf(&text, ": %zu", samples[k]);
        }
    }
    if (!text.data)
        text_printf(&text, "from %zu to %zu each", least, most);
    source_note(p->s->source, "%zu rows are averaged into %zu profiles; samples: %s",
                p->s->count - p->s->body, p->profiles.count, text.data);
    mem_free(text.data);
}

static bool fill(profile_table *p, rtmx_game *game) {
    sheet *s = p->s;
    const bool averaged = p->profiles.count < s->count - s->body;
    const size_t sum_count = averaged ? p->profiles.count * p->n : 0;
    mpq_t *sums = mem_rationals(sum_count + 1);
    mpq_ptr value = sums[sum_count];
    size_t *samples = mem_new(p->profiles.count, sizeof *samples);
    sheet_settle_decimals(s, s->body, p->columns.payoff, p->n);
    for (size_t r = s->body; r < s->count && task_ok(s->source->t); r++) {
        const size_t number = p->profile_of[r];
        const size_t first = table_index(game, profile_numbered(p, number)) * p->n;
        samples[number]++;
        for (size_t j = 0; j < p->n && task_ok(s->source->t); j++) {
            const size_t column = p->columns.payoff[j];
            const char *text = sheet_cell(s, &s->rows[r], column);
            if (!averaged)
                sheet_put(s, table_cells(game), first + j, text, &s->rows[r], column);
            else if (sheet_number(s, value, text, &s->rows[r], column))
                number_add(sums[number * p->n + j], value);
        }
    }
    for (size_t k = 0; k < sum_count && task_ok(s->source->t); k++) {
        number_scale(value, sums[k], 1, samples[k / p->n]);
        cells_set(table_cells(game),
                  table_index(game, profile_numbered(p, k / p->n)) * p->n + k % p->n, value);
    }
    if (averaged && task_ok(s->source->t))
        report_samples(p, samples);
    mem_free(samples);
    mem_free_rationals(sums, sum_count + 1);
    return task_ok(s->source->t);
}

static void take_names(profile_table *p, rtmx_game *game) {
    game->player_names = p->s->header ? mem_new(p->n, sizeof *game->player_names) : NULL;
    for (size_t i = 0; i < p->n; i++) {
        if (p->s->header)
            game->player_names[i] = mem_string(sheet_heading(p->s, p->columns.action[i]));
        game->action_names[i] = p->names[i];
        p->names[i] = NULL;
    }
}

static bool build(profile_table *p, rtmx_game **game) {
    source *from = p->s->source;
    const size_t line = p->s->rows[p->s->body].line;
    p->n = p->columns.actions;
    if (p->n <= LIMIT_TABLE_PLAYERS && !number_all(p))
        return false;
    if (p->columns.left_some_out && p->profiles.count < p->s->count - p->s->body)
        return source_refuse(from, line,
                             "some columns are not clearly actions or payoffs, and rows "
                             "repeat without them; name the columns with --actions and --payoffs");
    if (!table_new(from->t, game, p->n, p->actions))
        return task_locate(from->t, from->name, line);
    if (p->columns.left_some_out)
        source_note(from, "only the columns that name a player's action or payoff are read");
    if (p->columns.by_position && p->profiles.count < p->s->count - p->s->body)
        source_note(from,
                    "%zu columns from number %zu are read as actions, and the others as payoffs; "
                    "--actions and --payoffs choose otherwise",
                    p->n, p->columns.action[0] + 1);
    if (!fill(p, *game))
        return false;
    take_names(p, *game);
    return true;
}

bool read_profiles(sheet *s, rtmx_game **game) {
    profile_table p = {.s = s, .profile_of = mem_new(s->count, sizeof *p.profile_of)};
    if (source_allow(s->source, SHEET_OPTIONS | BIT(OPTION_ACTIONS) | BIT(OPTION_PAYOFFS),
                     "a table of profiles") &&
        profile_columns_find(&p.columns, s))
        build(&p, game);
    forget_labels(&p);
    mem_free(p.profile_of);
    mem_free(p.columns.action);
    mem_free(p.columns.payoff);
    return task_ok(s->source->t);
}

/* A square of numbers is taken for a single matrix, unless it lists the four profiles of a 2 by 2
 * game. */
bool looks_like_profiles(const sheet *s) {
    const size_t columns = s->used - s->indexed;
    const size_t rows = s->count - s->body;
    if (s->used >= 4 && profile_columns_are_named(s))
        return true;
    if (columns < 4)
        return false;
    const bool labelled = !sheet_column_is_numeric(s, s->columns[s->indexed]);
    if (!sheet_column_is_numeric(s, s->columns[s->indexed + 1]) ||
        !sheet_column_is_numeric(s, s->columns[s->used - 1]) || rows + labelled != columns)
        return true;
    if (labelled || rows != 4)
        return false;
    key_index seen[3] = {{0}};
    for (size_t r = s->body; r < s->count; r++) {
        uint32_t profile[2];
        for (size_t i = 0; i < 2; i++) {
            const char *cell = sheet_cell(s, &s->rows[r], s->columns[s->indexed + i]);
            profile[i] = index_add(&seen[i], cell, strlen(cell));
        }
        index_add(&seen[2], profile, sizeof profile);
    }
    const bool complete = seen[0].count * seen[1].count == 4 && seen[2].count == 4;
    if (complete && !s->header)
        source_note(s->source, "read as four profiles, with actions and then payoffs; if it is one "
                               "player's matrix, add --symmetric");
    for (size_t k = 0; k < LENGTH(seen); k++)
        index_clear(&seen[k]);
    return complete;
}
