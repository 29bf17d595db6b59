/* A Markov game as sGameSolver tabulates it: a row for each profile in each state, with the columns
 * state, a_PLAYER, u_PLAYER, and either phi_STATE or to_state. The state `delta` has the discount.
 */
#include <string.h>

#include "base/limits.h"
#include "format/detect/propose.h"
#include "format/markov/draft.h"
#include "format/markov/formats.h"
#include "format/markov/successors.h"

typedef struct {
    sheet *s;
    markov_draft d;
    size_t state, to_state;
    const size_t *actions, *payoffs;
    const size_t *chances; /* the phi_ columns */
    size_t players, chance_count;
    uint32_t *chance_states;
    const sheet_row *delta;
    size_t *first, *order; /* the rows by state, and where each state's start */
    uint32_t **places;     /* by player and action: its place on the menu in hand, plus 1 */
} markov_table;

static spot spot_of(const sheet_row *row) {
    return (spot){row->line, NULL};
}

/* ---- States, and the discount ---- */

static uint32_t state_of_row(markov_table *tb, const sheet_row *row) {
    const char *name = sheet_name(sheet_cell(tb->s, row, tb->state));
    if (!*name)
        draft_refuse(&tb->d, spot_of(row), "this row has no state; fill it in, or remove the row");
    if (!text_same(name, "delta"))
        return name_list_add(&tb->d.states, name);
    if (tb->delta)
        draft_refuse(&tb->d, spot_of(row), "line %zu already gives the discount; keep one",
                     tb->delta->line);
    tb->delta = row;
    return UINT32_MAX;
}

static bool sort_rows(markov_table *tb) {
    const sheet *s = tb->s;
    uint32_t *states = mem_new(s->count, sizeof *states);
    tb->first = mem_new(s->count + 2, sizeof *tb->first);
    tb->order = mem_new(s->count, sizeof *tb->order);
    for (size_t r = s->body; r < s->count; r++)
        if ((states[r] = state_of_row(tb, &s->rows[r])) != UINT32_MAX)
            tb->first[states[r] + 2]++;
    for (size_t k = 0; k < s->count; k++)
        tb->first[k + 2] += tb->first[k + 1];
    for (size_t r = s->body; r < s->count; r++)
        if (states[r] != UINT32_MAX)
            tb->order[tb->first[states[r] + 1]++] = r;
    mem_free(states);
    if (tb->d.states.count == 0)
        draft_refuse(&tb->d, spot_of(s->header), "there is no state; add a row for each profile");
    return task_ok(s->source->t);
}

/* Headings may be in another case than the states. Each state needs one, so no guess can pass. */
static uint32_t state_of_heading(markov_table *tb, size_t column) {
    const name_list *states = &tb->d.states;
    const char *name = markov_suffix(sheet_heading(tb->s, column), "phi_");
    uint32_t state = label_find(&states->index, name, LABELS_SAME_TEXT);
    size_t alike = 0;
    for (uint32_t k = 0, own = state; own == UINT32_MAX && k < states->count; k++)
        if (text_same(name, states->names[k]))
            state = alike++ ? UINT32_MAX : k;
    return state != UINT32_MAX ? state : draft_find_state(&tb->d, name, spot_of(tb->s->header));
}

static bool match_chance_columns(markov_table *tb) {
    tb->chance_states = mem_new(tb->chance_count, sizeof *tb->chance_states);
    bool *has_column = mem_new(tb->d.states.count, sizeof *has_column);
    const spot header = spot_of(tb->s->header);
    for (size_t k = 0; k < tb->chance_count && task_ok(tb->s->source->t); k++) {
        const uint32_t state = tb->chance_states[k] = state_of_heading(tb, tb->chances[k]);
        if (state != UINT32_MAX && has_column[state])
            draft_refuse(&tb->d, header, "the state '%.40s' has two columns; keep one",
                         tb->d.states.names[state]);
        if (state != UINT32_MAX)
            has_column[state] = true;
    }
    for (uint32_t state = 0; tb->chance_count && state < tb->d.states.count; state++)
        if (!has_column[state])
            draft_refuse(&tb->d, header, "there is no column 'phi_%.40s'; add one for each state",
                         tb->d.states.names[state]);
    mem_free(has_column);
    return task_ok(tb->s->source->t);
}

/* Where spaces part the cells, that row's blanks are lost, so its numbers have moved left. */
static bool read_discount(markov_table *tb) {
    sheet *s = tb->s;
    const sheet_row *row = s->source->t->options->given[OPTION_DISCOUNT] ? NULL : tb->delta;
    const size_t listed = !row ? 0 : s->separator == ' ' ? row->width - tb->state - 1 : tb->players;
    mpq_t *given = mem_rationals(listed);
    size_t count = 0;
    draft_hold(&tb->d);
    for (size_t k = 0; k < listed && task_ok(s->source->t); k++) {
        const size_t column = s->separator == ' ' ? tb->state + 1 + k : tb->payoffs[k];
        if (!sheet_is_absent(sheet_cell(s, row, column)))
            sheet_payoff(s, given[count++], sheet_cell(s, row, column), row, column);
    }
    draft_release(&tb->d);
    if (task_ok(s->source->t))
        draft_discount(&tb->d, given, count, spot_of(row ? row : s->header));
    mem_free_rationals(given, listed);
    return task_ok(s->source->t);
}

/* ---- One state ---- */

typedef struct {
    uint32_t state;
    const size_t *rows;
    size_t count;
    uint32_t *actions; /* [row][player] */
    uint32_t *menus[LIMIT_TABLE_PLAYERS], counts[LIMIT_TABLE_PLAYERS];
} stage;

static const sheet_row *row_of(const markov_table *tb, const stage *g, size_t k) {
    return &tb->s->rows[g->rows[k]];
}

static void add_action(markov_table *tb, stage *g, size_t k, size_t i) {
    const char *name = sheet_name(sheet_cell(tb->s, row_of(tb, g, k), tb->actions[i]));
    uint32_t known = tb->d.actions[i].count;
    const uint32_t action = name_list_add(&tb->d.actions[i], *name ? name : NO_ACTION);
    if (action == known)
        *MEM_PUSH(tb->places[i], known) = 0;
    if (!tb->places[i][action])
        *MEM_PUSH(g->menus[i], g->counts[i]) = action;
    tb->places[i][action] = 1;
    g->actions[k * tb->players + i] = action;
}

static bool read_menus(markov_table *tb, stage *g) {
    for (size_t k = 0; k < g->count * tb->players; k++)
        add_action(tb, g, k / tb->players, k % tb->players);
    for (size_t k = 0; k < g->count * tb->players; k++) {
        const sheet_row *row = row_of(tb, g, k / tb->players);
        const size_t column = tb->actions[k % tb->players];
        if (g->counts[k % tb->players] > 1 && !*sheet_cell(tb->s, row, column))
            return draft_refuse(&tb->d, spot_of(row),
                                "the column '%.40s' has no action; fill it in",
                                sheet_heading(tb->s, column));
    }
    if (!draft_state(&tb->d, g->menus, g->counts, spot_of(row_of(tb, g, 0))))
        return false;
    for (size_t i = 0; i < tb->players; i++)
        for (uint32_t place = 0; place < g->counts[i]; place++)
            tb->places[i][g->menus[i][place]] = place + 1;
    return true;
}

static bool refuse_missing(markov_table *tb, const stage *g, size_t number) {
    const char *names[LIMIT_TABLE_PLAYERS];
    for (size_t i = tb->players; i-- > 0; number /= g->counts[i])
        names[i] = tb->d.actions[i].names[g->menus[i][number % g->counts[i]]];
    text_buffer profile = {0};
    for (size_t i = 0; i < tb->players; i++)
        text_printf(&profile, "%s%.30s", i ? "," : "", names[i]);
    draft_refuse(&tb->d, spot_of(row_of(tb, g, 0)),
                 "the state '%.40s', which starts here, has no row for the profile %.300s; add it, "
                 "or check how its actions are spelt",
                 tb->d.states.names[g->state], profile.data);
    mem_free(profile.data);
    return false;
}

/* The row of each profile in dictionary order, plus 1. With one place more than there are rows,
 * the first that is empty shows any profile that is missing. */
static bool arrange(markov_table *tb, const stage *g, size_t *arranged) {
    size_t profiles = 1;
    for (size_t i = 0; i < tb->players; i++)
        profiles = LESSER((uint64_t)profiles * g->counts[i], g->count + 1);
    for (size_t k = 0; k < g->count; k++) {
        uint64_t number = 0;
        for (size_t i = 0; i < tb->players && number < profiles; i++)
            number = number * g->counts[i] + tb->places[i][g->actions[k * tb->players + i]] - 1;
        if (number < profiles && arranged[number])
            return draft_refuse(&tb->d, spot_of(row_of(tb, g, k)),
                                "line %zu already gives this state and profile; keep one, with all "
                                "its transitions",
                                row_of(tb, g, arranged[number] - 1)->line);
        if (number < profiles)
            arranged[number] = k + 1;
    }
    for (size_t number = 0; number < profiles; number++)
        if (!arranged[number])
            return refuse_missing(tb, g, number);
    return true;
}

static bool read_chances(markov_table *tb, const sheet_row *row) {
    if (tb->to_state != NO_COLUMN)
        return successors_read(&tb->d, tb->s, row, tb->to_state);
    for (size_t k = 0; k < tb->chance_count; k++) {
        const char *cell = sheet_cell(tb->s, row, tb->chances[k]);
        const bool zero = !*cell || strcmp(cell, "0") == 0 || strcmp(cell, "0.0") == 0;
        if (!zero && !sheet_payoff(tb->s, draft_outcome(&tb->d, tb->chance_states[k]), cell, row,
                                   tb->chances[k]))
            return false;
    }
    return true;
}

static bool read_play(markov_table *tb, const sheet_row *row) {
    for (size_t i = 0; i < tb->players; i++) {
        const size_t column = tb->payoffs[i];
        if (!sheet_payoff(tb->s, tb->d.rewards[i], sheet_cell(tb->s, row, column), row, column))
            return false;
        draft_snap(&tb->d, tb->d.rewards[i]);
    }
    draft_hold(&tb->d);
    const bool read = read_chances(tb, row);
    draft_release(&tb->d);
    return read && draft_settle(&tb->d, spot_of(row)) && draft_play(&tb->d, spot_of(row));
}

static bool read_state(markov_table *tb, uint32_t state) {
    stage g = {state, tb->order + tb->first[state], tb->first[state + 1] - tb->first[state],
               .actions = NULL};
    g.actions = mem_new(g.count, tb->players * sizeof *g.actions);
    size_t *arranged = mem_new(g.count + 1, sizeof *arranged);
    bool ok = read_menus(tb, &g) && arrange(tb, &g, arranged);
    for (size_t k = 0; k < g.count && ok; k++)
        ok = read_play(tb, row_of(tb, &g, arranged[k] - 1));
    for (size_t i = 0; i < tb->players; i++) {
        for (uint32_t place = 0; place < g.counts[i]; place++)
            tb->places[i][g.menus[i][place]] = 0;
        mem_free(g.menus[i]);
    }
    mem_free(g.actions);
    mem_free(arranged);
    return ok;
}

/* ---- The whole ---- */

/* The blanks in the row of the discount make pandas write whole actions as 0.0 and 1.0. */
static void drop_points(name_list *actions) {
    for (uint32_t a = 0; a < actions->count; a++)
        if (strcmp(actions->names[a] + strspn(actions->names[a], "-0123456789"), ".0") != 0 ||
            !text_is_digit(actions->names[a][actions->names[a][0] == '-']))
            return;
    for (uint32_t a = 0; a < actions->count; a++)
        *strchr(actions->names[a], '.') = '\0';
}

static void read_states(markov_table *tb) {
    tb->places = mem_new(tb->players, sizeof *tb->places);
    tb->d.players = mem_new(tb->players, sizeof *tb->d.players);
    spot *starts = mem_new(tb->d.states.count, sizeof *starts);
    for (uint32_t state = 0; state < tb->d.states.count && read_state(tb, state); state++)
        starts[state] = spot_of(&tb->s->rows[tb->order[tb->first[state]]]);
    if (task_ok(tb->s->source->t))
        draft_check_strays(&tb->d, starts);
    mem_free(starts);
    for (size_t i = 0; i < tb->players; i++) {
        tb->d.players[i] = mem_string(markov_suffix(sheet_heading(tb->s, tb->actions[i]), "a_"));
        drop_points(&tb->d.actions[i]);
        mem_free(tb->places[i]);
    }
}

bool read_markov_table(input *in, rtmx_game **game) {
    const reading *r = in->chosen;
    sheet *s = r->s;
    const column_list *next = &r->columns[ROLE_TRANSITION];
    const bool listed = !markov_suffix(sheet_heading(s, next->items[0]), "phi_");
    markov_table tb = {.s = s,
                       .state = reading_column(r, ROLE_STATE),
                       .to_state = listed ? next->items[0] : NO_COLUMN,
                       .actions = r->columns[ROLE_ACTION].items,
                       .payoffs = r->columns[ROLE_PAYOFF].items,
                       .players = r->columns[ROLE_ACTION].count,
                       .chances = next->items,
                       .chance_count = listed ? 0 : next->count};
    source_account(in->source, "a table of a Markov game");
    if (draft_begin(&tb.d, in->source, tb.players, spot_of(s->header)) && sheet_fits_header(s) &&
        sort_rows(&tb) && match_chance_columns(&tb) && read_discount(&tb))
        read_states(&tb);
    draft_end(&tb.d, game);
    void *const arrays[] = {tb.chance_states, tb.first, tb.order, tb.places};
    for (size_t k = 0; k < LENGTH(arrays); k++)
        mem_free(arrays[k]);
    return task_ok(in->source->t);
}
