/* A heuristic payoff table: how many take each action, and what each of those earns. */
#include "format/detect/propose.h"

const char *counts_suffix(const char *heading, char letter) {
    if (text_lower(heading[0]) != letter)
        return NULL;
    if (heading[1] == '_')
        return heading[2] ? heading + 2 : NULL;
    return text_is_digit(heading[1]) ? heading + 1 : NULL;
}

static size_t find_payoff(const sheet *s, const char *action) {
    for (size_t k = 0; k < s->used; k++) {
        const char *own = counts_suffix(sheet_heading(s, s->columns[k]), 'u');
        if (own && strcmp(own, action) == 0)
            return s->columns[k];
    }
    return NO_COLUMN;
}

/* The samples behind each mean may be headed n_PLAYER too, but do not move from one to another. */
static bool first_rows_spread_one_group(const reading *r) {
    const sheet *s = r->s;
    size_t sums[2] = {0, 0};
    bool differ = false;
    for (size_t k = 0; k < r->columns[ROLE_COUNT].count && s->body + 1 < s->count; k++) {
        const size_t column = r->columns[ROLE_COUNT].items[k];
        const size_t first = sheet_whole_number(sheet_cell(s, &s->rows[s->body], column));
        const size_t second = sheet_whole_number(sheet_cell(s, &s->rows[s->body + 1], column));
        sums[0] += first;
        sums[1] += second;
        differ |= first != second;
    }
    return differ && sums[0] == sums[1];
}

/* As an array is saved: the counts, and then the payoffs in the same order. */
static fit follow_positions(reading *r, const sheet *s) {
    const size_t half = (s->used - s->indexed) / 2;
    reading_drop(r, ROLE_COUNT);
    reading_drop(r, ROLE_PAYOFF);
    if (half < 2 || 2 * half + s->indexed != s->used)
        sheet_refuse(s,
                     "a table of counts needs the columns n_ACTION and u_ACTION for each action, "
                     "or else all the counts and then all the payoffs; add those that are lacking");
    for (size_t k = 0; k < 2 * half; k++)
        reading_add(r, k < half ? ROLE_COUNT : ROLE_PAYOFF, s->columns[s->indexed + k],
                    BY_POSITION);
    return FIT_TOLD;
}

fit propose_counts(reading *r, const sheet *s) {
    const bool told = sheet_options(s)->input == INPUT_COUNTS;
    for (size_t k = 0; s->header && k < s->used; k++) {
        const char *action = counts_suffix(sheet_heading(s, s->columns[k]), 'n');
        const size_t payoff = action ? find_payoff(s, action) : NO_COLUMN;
        if (payoff != NO_COLUMN) {
            reading_add(r, ROLE_COUNT, s->columns[k], BY_HEADING);
            reading_add(r, ROLE_PAYOFF, payoff, BY_HEADING);
        }
    }
    if (r->columns[ROLE_COUNT].count < 2)
        return told ? follow_positions(r, s) : FIT_NO;
    return told || first_rows_spread_one_group(r) ? FIT_TOLD : FIT_NO;
}
