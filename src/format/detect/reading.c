#include "format/detect/reading.h"

#include "base/memory.h"
#include "format/detect/header.h"

static const struct {
    const char *one, *several; /* its name; one with no plural has an account of its own */
    option_id option;          /* that names it, or OPTION_GAME */
    bool numeric;
} ROLES[ALL_ROLES] = {[ROLE_EPISODE] = {"episode", "episode", OPTION_EPISODE, false},
                      [ROLE_SEAT] = {"player", "player", OPTION_PLAYER, false},
                      [ROLE_STATE] = {"state", NULL, OPTION_GAME, false},
                      [ROLE_ACTION] = {"action", "actions", OPTION_ACTIONS, false},
                      [ROLE_PAYOFF] = {"payoff", "payoffs", OPTION_PAYOFFS, true},
                      [ROLE_TALLY] = {"tally", "tally", OPTION_GAME, false},
                      [ROLE_COUNT] = {"count", "counts", OPTION_GAME, false},
                      [ROLE_COOPERATOR] = {"cooperator", "cooperator", OPTION_PAYOFFS, true},
                      [ROLE_DEFECTOR] = {"defector", "defector", OPTION_PAYOFFS, true},
                      [ROLE_END] = {"end", "ends", OPTION_EDGES, false},
                      [ROLE_WEIGHT] = {"weights", "weights", OPTION_EDGES, true},
                      [ROLE_DIRECTION] = {"direction", "direction", OPTION_GAME, false},
                      [ROLE_TRANSITION] = {"transition", NULL, OPTION_GAME, true},
                      [ROLE_LABEL] = {"label", NULL, OPTION_GAME, false},
                      [ROLE_ENTRY] = {"entry", NULL, OPTION_GAME, false},
                      [ROLE_SPREAD] = {"spread", NULL, OPTION_GAME, true},
                      [ROLE_SAMPLES] = {"samples", NULL, OPTION_GAME, false}};

void reading_add(reading *r, column_role role, size_t column, role_evidence why) {
    if (column != NO_COLUMN)
        *MEM_PUSH(r->columns[role].items, r->columns[role].count) = column;
    r->why[role] = why;
}

void reading_drop(reading *r, column_role role) {
    mem_free(r->columns[role].items);
    r->columns[role] = (column_list){0};
}

void reading_clear(reading *r) {
    for (column_role role = ROLE_EPISODE; role < ALL_ROLES; role++)
        reading_drop(r, role);
    sheet_clear(&r->views[0]);
    sheet_clear(&r->views[1]);
    mem_free(r->summary_gap);
    *r = (reading){0};
}

const column_role *reading_roles(const reading *r) {
    const size_t width = r->s->columns[r->s->used - 1] + 1;
    column_role *roles = mem_new(width, sizeof *roles);
    for (size_t c = 0; c < width; c++)
        roles[c] = ALL_ROLES;
    for (column_role role = ROLE_EPISODE; role < ALL_ROLES; role++)
        for (size_t k = 0; k < r->columns[role].count; k++)
            if (r->columns[role].items[k] < width)
                roles[r->columns[role].items[k]] = role;
    return source_keep(r->s->source, roles);
}

const char *reading_option(const reading *r, column_role role) {
    return sheet_option_for(r->s, r->columns[role].items, r->columns[role].count);
}

const char *reading_words(const reading *r, column_role role) {
    return sheet_list_columns(r->s, r->columns[role].items, r->columns[role].count);
}

bool reading_offer(const reading *r) {
    source_offer(r->s->source, OPTION_ACTIONS, reading_option(r, ROLE_ACTION));
    return source_offer_also(r->s->source, OPTION_PAYOFFS, reading_option(r, ROLE_PAYOFF));
}

const char *block_label(const matrix_block *b, size_t player, size_t action) {
    const sheet *s = b->s;
    if (player == 0 ? !b->labelled : !s->header)
        return NULL;
    const char *label = player == 0
                            ? sheet_name(sheet_cell(s, &s->rows[s->body + action], s->columns[0]))
                            : sheet_heading(s, s->columns[b->labelled + action]);
    return *label == '[' && strchr(label, ',') ? NULL : label; /* R's [1,] and [,1] only count */
}

/* ---- As options ---- */

static void pin_dialect(const sheet *s) {
    static const char marks[] = ",;\t ";
    argument_list *pins = &s->source->found.pins;
    const char *mark = s->bracketed ? NULL : strchr(marks, s->separator);
    if (mark)
        arguments_put(pins, OPTION_SEPARATOR,
                      option_word(OPTION_SEPARATOR, (int32_t)(mark - marks)));
    if (s->decimal)
        arguments_put(pins, OPTION_DECIMAL, s->decimal == ',' ? "comma" : "point");
}

void reading_pin(reading *r, uint64_t options) {
    sheet *s = r->s;
    argument_list named = {0};
    for (column_role role = ROLE_EPISODE; role < ALL_ROLES; role++) {
        const option_id id = ROLES[role].option;
        if (ROLES[role].numeric)
            sheet_find_decimal(s, &r->columns[role]);
        if (!r->columns[role].count || !(options & BIT(id)))
            continue;
        const char *own = reading_option(r, role);
        char *all = named.value[id] ? text_format("%s,%s", named.value[id], own) : NULL;
        arguments_put(&named, id, all ? all : own);
        mem_free(all);
    }
    /* The user's own words may name a key of a dictionary. */
    if (s->source->t->options->edges)
        arguments_put(&named, OPTION_EDGES, NULL);
    /* A header in a comment, and a title, are shown by the file and have no option. */
    if ((options & BIT(OPTION_HEADER)) && !r->views[1].rows && (s->header != NULL) == (s->body > 0))
        arguments_put(&named, OPTION_HEADER, s->header ? "yes" : "no");
    arguments_add(&s->source->found.pins, &named);
    arguments_clear(&named);
    pin_dialect(s);
}

/* ---- In words ---- */

static void add_clause(text_buffer *text, const sheet *s, const char *name,
                       const column_list *list) {
    if (!list->count)
        return;
    const char *columns = sheet_list_columns(s, list->items, list->count);
    text_printf(text, "%s%s: %s", text->length ? "; " : "", name, columns);
}

char *reading_account(const reading *r) {
    const sheet *s = r->s;
    text_buffer text = {0};
    for (column_role role = ROLE_EPISODE; role < ALL_ROLES; role++) {
        const size_t count = r->columns[role].count;
        const bool lone = role == ROLE_PAYOFF && count < r->columns[ROLE_ACTION].count;
        if (ROLES[role].several)
            add_clause(&text, s,
                       lone        ? "the first player's payoff"
                       : count > 1 ? ROLES[role].several
                                   : ROLES[role].one,
                       &r->columns[role]);
    }
    const column_role *roles = reading_roles(r);
    column_list ignored = {0};
    for (size_t k = 0; k < s->used; k++)
        if (roles[s->columns[k]] == ALL_ROLES)
            *MEM_PUSH(ignored.items, ignored.count) = s->columns[k];
    add_clause(&text, s, "ignored", &ignored);
    mem_free(ignored.items);
    return text_take(&text);
}

static const char *why_ignored(const sheet *s, size_t column) {
    static const char *const kinds[] = {[HEADING_CLOCK] = "its heading names a time",
                                        [HEADING_KEY] = "its heading names a key",
                                        [HEADING_STATISTIC] = "its heading names a statistic"};
    if (s->indexed && column == s->columns[0])
        return "it numbers the rows";
    if (column_cells(s, column)->constant)
        return "it never changes";
    return column_kind(s, column) >= HEADING_CLOCK ? kinds[column_kind(s, column)]
                                                   : "other columns have every role";
}

column_note *reading_notes(size_t *count, const reading *r) {
    static const char *const reasons[] = {[BY_POSITION] = "by its position",
                                          [BY_CELLS] = "by its cells",
                                          [BY_HEADING] = "by its heading",
                                          [BY_OPTION] = "by an option"};
    const sheet *s = r->s;
    const column_role *roles = reading_roles(r);
    column_note *notes = mem_new(*count = s->used, sizeof *notes);
    for (size_t k = 0; k < s->used; k++) {
        const size_t c = s->columns[k];
        const bool ignored = roles[c] == ALL_ROLES;
        notes[k] = (column_note){c + 1, mem_string(sheet_heading(s, c)),
                                 ignored ? "ignored" : ROLES[roles[c]].one,
                                 ignored ? why_ignored(s, c) : reasons[r->why[roles[c]]]};
    }
    return notes;
}
