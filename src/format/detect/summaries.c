/* Columns that describe the episodes behind a row: their spread, and their number. */
#include "base/memory.h"
#include "format/detect/propose.h"

enum { MOST_COLUMNS = 1024 };

/* One tag, or 0 for a column that could be a mean. */
static uint64_t statistic_of(const sheet *s, size_t column) {
    static const uint64_t order[] = {TAG(ERROR), TAG(DEVIATION), TAG(VARIANCE), TAG(COUNT),
                                     TAG(QUANTILE)};
    for (size_t k = 0; k < LENGTH(order); k++)
        if (column_tags(s, column) & order[k])
            return order[k];
    return 0;
}

/* What it is a statistic of, for mem_free. "std_1" and "reward_1_mean" give the same. */
static char *subject_of(const sheet *s, size_t column) {
    const uint64_t own = statistic_of(s, column);
    return heading_without(sheet_heading(s, column),
                           TAG(PAYOFF) | TAG(FILLER) |
                               (own & SPREAD_TAGS ? SPREAD_TAGS | TAG(STANDARD) : own));
}

static bool has_subject(const sheet *s, size_t column, const char *subject) {
    char *own = subject_of(s, column);
    const bool same = strcmp(own, subject) == 0;
    mem_free(own);
    return same;
}

static bool has_spreads(const sheet *s) {
    for (size_t k = 0; k < s->used && s->used <= MOST_COLUMNS; k++)
        if (column_tags(s, s->columns[k]) & SPREAD_TAGS)
            return true;
    return false;
}

bool column_is_summary(const sheet *s, size_t column) {
    if (!statistic_of(s, column) || !has_spreads(s))
        return false;
    char *subject = subject_of(s, column);
    bool spread = false;
    bool mean = false;
    for (size_t k = 0; k < s->used; k++) {
        const bool same = has_subject(s, s->columns[k], subject);
        spread |= same && (statistic_of(s, s->columns[k]) & SPREAD_TAGS);
        mean |= same && !statistic_of(s, s->columns[k]);
    }
    mem_free(subject);
    return spread && mean;
}

/* In a Schelling diagram, a column may count those who take one action, or all players as "n". */
static bool counts_players(const reading *r, size_t column) {
    const sheet *s = r->s;
    const size_t first = sheet_whole_number(sheet_cell(s, &s->rows[s->body], column));
    const size_t last = sheet_whole_number(sheet_cell(s, &s->rows[s->count - 1], column));
    const size_t rows = s->count - s->body;
    if (column_cells(s, column)->constant && text_choice(sheet_heading(s, column), "n|size") >= 0)
        return r->columns[ROLE_COOPERATOR].count && (first == rows || first == rows - 1);
    return r->columns[ROLE_COOPERATOR].count && LESSER(first, last) == 0 &&
           GREATER(first, last) == rows - 1;
}

/* The one free column with this statistic and subject that lies between these two; or NO_COLUMN. */
static size_t sole(const reading *r, const column_role *roles, uint64_t statistic,
                   const char *subject, size_t from, size_t to) {
    size_t found = NO_COLUMN;
    size_t count = 0;
    for (size_t k = 0; k < r->s->used; k++) {
        const size_t c = r->s->columns[k];
        if (c >= from && c < to && roles[c] == ALL_ROLES && statistic_of(r->s, c) == statistic &&
            has_subject(r->s, c, subject) && !(statistic == TAG(COUNT) && counts_players(r, c))) {
            found = c;
            count++;
        }
    }
    return count == 1 ? found : NO_COLUMN;
}

/* By its subject, or else as the one without a subject that comes before the next mean. If it is
 * the only one without a subject, it is the whole row's. */
static size_t partner(const reading *r, const column_role *roles, uint64_t statistic,
                      const column_list *means, size_t mean) {
    size_t next = NO_COLUMN;
    for (size_t j = 0; j < means->count; j++)
        next = means->items[j] > mean ? LESSER(next, means->items[j]) : next;
    char *subject = subject_of(r->s, mean);
    const size_t named = *subject ? sole(r, roles, statistic, subject, 0, NO_COLUMN) : NO_COLUMN;
    const size_t shared = sole(r, roles, statistic, "", 0, NO_COLUMN);
    mem_free(subject);
    if (named != NO_COLUMN || shared == NO_COLUMN)
        return named != NO_COLUMN ? named : sole(r, roles, statistic, "", mean, next);
    return statistic == TAG(COUNT) || means->count == 1 ? shared : NO_COLUMN;
}

void summaries_find(reading *r, const column_list *means) {
    static const uint64_t spreads[] = {TAG(DEVIATION), TAG(VARIANCE), TAG(ERROR)};
    if (!has_spreads(r->s))
        return;
    const column_role *roles = reading_roles(r);
    for (size_t j = 0; j < means->count && !r->summary_gap; j++) {
        const size_t samples = partner(r, roles, TAG(COUNT), means, means->items[j]);
        size_t spread = NO_COLUMN;
        for (size_t k = 0; k < LENGTH(spreads) && spread == NO_COLUMN; k++)
            spread = partner(r, roles, spreads[k], means, means->items[j]);
        reading_add(r, ROLE_SPREAD, spread, BY_HEADING);
        reading_add(r, ROLE_SAMPLES, samples, BY_HEADING);
        if (spread != NO_COLUMN && samples != NO_COLUMN)
            continue;
        const char *name = sheet_list_columns(r->s, &means->items[j], 1);
        r->summary_gap = text_format(
            spread == NO_COLUMN
                ? "no column is clearly the standard deviation of %s; head one with that name and "
                  "sd"
                : "the spread of %s gives no range without its number of samples; add a column "
                  "headed count",
            name);
        reading_drop(r, ROLE_SPREAD);
        reading_drop(r, ROLE_SAMPLES);
    }
}

/* Its heading says no more than "count" or "number of episodes", and it is no row counter. */
static size_t find_tally(const reading *r) {
    const sheet *s = r->s;
    const column_role *roles = reading_roles(r);
    size_t found = NO_COLUMN;
    for (size_t k = s->used; k-- > 0;) {
        const size_t c = s->columns[k];
        if ((roles[c] == ALL_ROLES || roles[c] == ROLE_SAMPLES) &&
            (column_tags(s, c) & TAG(COUNT)) &&
            heading_is_all(sheet_heading(s, c), TAG(COUNT) | TAG(FILLER)) &&
            column_cells(s, c)->whole && !(column_cells(s, c)->counts && s->count - s->body > 4))
            found = c;
    }
    return found;
}

bool tally_find(reading *r) {
    const sheet *s = r->s;
    const column_list *actions = &r->columns[ROLE_ACTION];
    const size_t column = find_tally(r);
    const uint64_t payoff = column_tags(s, reading_column(r, ROLE_PAYOFF));
    const size_t rows = s->count - s->body;
    tally_choice meaning = sheet_options(s)->tally;
    if (column == NO_COLUMN)
        return meaning == TALLY_NONE || meaning == TALLY_IGNORE ||
               sheet_refuse(s, "--tally finds no column of whole numbers headed count; add one");
    const bool sums = (payoff & TAG(SUM)) && !(payoff & (TAG(RUNNING) | TAG(MEAN)));
    const bool varies = meaning == TALLY_NONE && !column_cells(s, column)->constant;
    if (varies &&
        (sums || columns_count_values(s, actions->items, actions->count, SIZE_MAX) < rows)) {
        sheet_refuse(s,
                     sums ? "the payoffs may be sums over as many episodes as '%.40s' counts"
                          : "profiles are repeated, and '%.40s' may count the episodes of each row",
                     sheet_heading(s, column));
        return source_offer_either(s->source, OPTION_TALLY, sums ? "sums" : "repeats", "ignore");
    }
    if (meaning == TALLY_SUMS || meaning == TALLY_REPEATS)
        reading_add(r, ROLE_TALLY, column, BY_OPTION);
    return true;
}
