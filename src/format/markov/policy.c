/* The file of the option "policy": a row for each state, with the columns state and a_PLAYER. */
#include <string.h>

#include "format/cell/label_index.h"
#include "format/detect/dialect.h"
#include "format/detect/header.h"
#include "format/detect/propose.h"
#include "format/markov/formats.h"
#include "model/dynamics.h"

typedef struct {
    sheet rows;
    const rtmx_game *game;
    size_t state, *columns;
    label_index states;
    size_t *lines; /* of each state's row, or 0 */
    uint32_t *policy;
} policy_file;

/* Headed a_NAME, or by the name alone. */
static size_t column_of(const sheet *s, const char *name) {
    for (size_t any_case = 0; any_case < 2; any_case++)
        for (size_t k = 0; k < s->used; k++) {
            const char *heading = sheet_heading(s, s->columns[k]);
            const char *suffix = markov_suffix(heading, "a_");
            heading = suffix ? suffix : heading;
            if (any_case ? text_same(heading, name) : strcmp(heading, name) == 0)
                return s->columns[k];
        }
    return NO_COLUMN;
}

/* Players who have no names take the columns of actions in order, unless those count from 1. */
static bool find_columns(policy_file *f) {
    const sheet *s = &f->rows;
    const rtmx_game *game = f->game;
    size_t listed = 0;
    for (size_t k = 0; k < s->used; k++)
        if (markov_suffix(sheet_heading(s, s->columns[k]), "a_") && listed++ < game->players)
            f->columns[listed - 1] = s->columns[k];
    if (listed > game->players)
        return source_refuse(s->source, s->header->line,
                             "there are %zu columns of actions for %u players; give one each",
                             listed, game->players);
    name_buffer buffer;
    const bool by_name = game->player_names || listed < game->players ||
                         column_of(s, game_player(&buffer, game, game->players - 1)) != NO_COLUMN;
    for (size_t i = 0; i < game->players && by_name; i++)
        if ((f->columns[i] = column_of(s, game_player(&buffer, game, i))) == NO_COLUMN)
            return source_refuse(s->source, s->header->line,
                                 "there is no column 'a_%.40s'; give one for each player",
                                 game_player(&buffer, game, i));
    f->state = sheet_column_headed(s, "state");
    return sheet_fits_header(s);
}

/* A blank is the only action that there is. UINT32_MAX if there is none of the name. */
static uint32_t find_action(const rtmx_game *game, menu offered, uint32_t player,
                            const char *name) {
    if (offered.count == 1 && sheet_is_absent(name))
        return offered.actions[0];
    name_buffer buffer;
    for (label_match match = LABELS_EXACT; match <= LABELS_ANY_CASE; match++)
        for (uint32_t k = 0; k < offered.count; k++)
            if (labels_match(name, game_action(&buffer, game, player, offered.actions[k]), match))
                return offered.actions[k];
    return UINT32_MAX;
}

static bool read_action(policy_file *f, const sheet_row *row, uint32_t state, uint32_t player) {
    const char *name = sheet_name(sheet_cell(&f->rows, row, f->columns[player]));
    const uint32_t action = find_action(f->game, game_menu(f->game, state, player), player, name);
    f->policy[(size_t)state * f->game->players + player] = action;
    if (action != UINT32_MAX)
        return true;
    char *offered = menu_spell(f->game, state, player);
    source_refuse(f->rows.source, row->line,
                  "player %u has no action '%.40s' in this state; use one of %s", player + 1, name,
                  offered);
    mem_free(offered);
    return false;
}

static bool read_row(policy_file *f, const sheet_row *row) {
    const char *name = sheet_name(sheet_cell(&f->rows, row, f->state));
    const uint32_t state = label_find(&f->states, name, LABELS_SAME_TEXT);
    if (state == UINT32_MAX)
        return source_refuse(f->rows.source, row->line,
                             "the game has no state '%.40s'; spell it as the game does, such as "
                             "'%.40s'",
                             name, f->game->state_names[0]);
    if (f->lines[state])
        return source_refuse(f->rows.source, row->line,
                             "line %zu already gives this state; keep one", f->lines[state]);
    f->lines[state] = row->line;
    for (uint32_t i = 0; i < f->game->players; i++)
        if (!read_action(f, row, state, i))
            return false;
    return true;
}

/* A state in which nobody has a choice needs no row. */
static bool fill_unlisted(policy_file *f, uint32_t state) {
    for (uint32_t i = 0; i < f->game->players; i++) {
        const menu offered = game_menu(f->game, state, i);
        if (offered.count > 1)
            return source_refuse(f->rows.source, f->rows.rows[f->rows.count - 1].line,
                                 "the policy ends here, with no row for the state '%.40s'; add one",
                                 f->game->state_names[state]);
        f->policy[(size_t)state * f->game->players + i] = offered.actions[0];
    }
    return true;
}

static bool read_rows(policy_file *f) {
    sheet *s = &f->rows;
    if (sheet_column_headed(s, "state") == NO_COLUMN)
        return source_refuse(
            s->source, s->count ? s->rows->line : 0,
            "a policy needs a header with the columns state and a_PLAYER; add one");
    for (uint32_t state = 0; state < f->game->states; state++)
        label_number(&f->states, f->game->state_names[state], LABELS_SAME_TEXT);
    sheet_note_titles(s);
    bool ok = find_columns(f);
    for (size_t r = s->body; r < s->count && ok; r++)
        ok = read_row(f, &s->rows[r]);
    for (uint32_t state = 0; state < f->game->states && ok; state++)
        ok = f->lines[state] || fill_unlisted(f, state);
    return ok;
}

uint32_t *markov_read_policy(source *s, const rtmx_game *game) {
    policy_file f = {.game = game,
                     .columns = mem_new(game->players, sizeof *f.columns),
                     .lines = mem_new(game->states, sizeof *f.lines),
                     .policy = mem_new(game_target_size(game), sizeof *f.policy)};
    if (!source_afford(s) || !source_decode(s) || !sheet_open(&f.rows, s) || !read_rows(&f)) {
        mem_free(f.policy);
        f.policy = NULL;
    }
    sheet_clear(&f.rows);
    label_index_clear(&f.states);
    mem_free(f.columns);
    mem_free(f.lines);
    return f.policy;
}
