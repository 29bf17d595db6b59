/* sGameSolver's table, with the columns state, a_PLAYER, u_PLAYER, and phi_STATE or to_state. */
#include "base/index.h"
#include "base/limits.h"
#include "base/memory.h"
#include "format/detect/propose.h"

const char *markov_suffix(const char *heading, const char *prefix) {
    for (; *prefix; prefix++, heading++)
        if (text_lower(*heading) != *prefix)
            return NULL;
    return *heading ? heading : NULL;
}

static size_t find_column(const sheet *s, const char *prefix, const char *suffix) {
    size_t found = NO_COLUMN;
    for (size_t k = s->used; k-- > 0;) {
        const char *own = markov_suffix(sheet_heading(s, s->columns[k]), prefix);
        if (own && strcmp(own, suffix) == 0)
            return s->columns[k];
        found = own && text_same(own, suffix) ? s->columns[k] : found;
    }
    return found;
}

static bool check_headings(const sheet *s) {
    key_index seen = {0};
    for (size_t k = 0; k < s->used && task_ok(s->source->t); k++) {
        const char *heading = sheet_heading(s, s->columns[k]);
        const char *earner = markov_suffix(heading, "u_");
        const size_t known = seen.count;
        if (*heading && index_add(&seen, heading, strlen(heading)) < known)
            source_refuse(s->source, s->header->line, "two columns are headed '%.40s'; keep one",
                          heading);
        if (earner && find_column(s, "a_", earner) == NO_COLUMN)
            source_refuse(s->source, s->header->line,
                          "the column '%.40s' has no column 'a_%.40s' of actions; add one", heading,
                          earner);
    }
    index_clear(&seen);
    return task_ok(s->source->t);
}

static void add_player(reading *r, size_t column, const char *name) {
    const size_t payoff = find_column(r->s, "u_", name);
    if (payoff == NO_COLUMN || (r->columns[ROLE_PAYOFF].count < LIMIT_TABLE_PLAYERS &&
                                column_list_has(&r->columns[ROLE_PAYOFF], payoff)))
        sheet_refuse(r->s, "the column 'a_%.40s' has no column 'u_%.40s' of rewards; add one", name,
                     name);
    reading_add(r, ROLE_ACTION, column, BY_HEADING);
    reading_add(r, ROLE_PAYOFF, payoff, BY_HEADING);
}

/* Without transitions it could be a log, unless it has a discount. A player may be called state. */
static bool is_markov(const sheet *s) {
    const size_t state = sheet_column_headed(s, "state");
    if (state == NO_COLUMN || sheet_column_headed(s, "state payoff") != NO_COLUMN)
        return false;
    bool players = false;
    bool moves =
        sheet_column_headed(s, "to_state") != NO_COLUMN ||
        (s->body < s->count && text_same(sheet_cell(s, &s->rows[s->body], state), "delta"));
    for (size_t k = 0; k < s->used; k++) {
        const char *heading = sheet_heading(s, s->columns[k]);
        players |= markov_suffix(heading, "a_") || markov_suffix(heading, "u_");
        moves |= markov_suffix(heading, "phi_") != NULL;
    }
    return players && moves;
}

fit propose_markov_table(reading *r, const sheet *s) {
    if (!is_markov(s)) {
        sheet_refuse(s, "a Markov game needs a header with the columns state, a_PLAYER, u_PLAYER, "
                        "and to_state or phi_STATE; add one");
        return FIT_NO;
    }
    const size_t to_state = sheet_column_headed(s, "to_state");
    reading_add(r, ROLE_STATE, sheet_column_headed(s, "state"), BY_HEADING);
    for (size_t k = 0; k < s->used && task_ok(s->source->t); k++) {
        const char *heading = sheet_heading(s, s->columns[k]);
        if (markov_suffix(heading, "a_"))
            add_player(r, s->columns[k], markov_suffix(heading, "a_"));
        if (markov_suffix(heading, "phi_"))
            reading_add(r, ROLE_TRANSITION, s->columns[k], BY_HEADING);
    }
    if ((to_state == NO_COLUMN) == (r->columns[ROLE_TRANSITION].count == 0))
        sheet_refuse(s,
                     "the transitions are in %s; give a column to_state, or a column phi_STATE for "
                     "each state",
                     to_state != NO_COLUMN ? "two forms" : "no column");
    reading_add(r, ROLE_TRANSITION, to_state, BY_HEADING);
    check_headings(s);
    return FIT_TOLD;
}
