/* A grid for two players, with both payoffs in each cell. The doubt is whether a cell such as 3,4
 * is two payoffs, or one number with a decimal comma. */
#include "base/memory.h"
#include "format/detect/propose.h"

static bool is_pair(const sheet *s, size_t r, size_t column) {
    return sheet_pair_kind(s, sheet_cell(s, &s->rows[r], column)) != PAIR_NOT;
}

/* The place among the sheet's columns of the first that has a pair in its first or its last row.
 * It comes after at most the names of a player and an action. */
static size_t first_pair(const sheet *s) {
    size_t k = 0;
    while (k < LESSER(s->used, 3) && !is_pair(s, s->body, s->columns[k]) &&
           !is_pair(s, s->count - 1, s->columns[k]))
        k++;
    return k < LESSER(s->used, 3) && is_pair(s, s->count - 1, s->rows[s->count - 1].width - 1)
               ? k
               : s->used;
}

bool is_named_grid(const sheet *s) {
    const size_t first = first_pair(s);
    const size_t rows = s->count - s->body;
    if (rows < 2 || first + 2 > s->used || first == 0 || !s->header)
        return false;
    for (size_t k = first; k < s->used; k++)
        if (column_kind(s, s->columns[k]) != HEADING_UNKNOWN ||
            !is_pair(s, s->count - 1, s->columns[k]))
            return false;
    return !column_is_numeric(s, s->columns[first - 1]) &&
           columns_count_values(s, &s->columns[first - 1], 1, rows) == rows;
}

static const char *entry(const reading *r, size_t row, size_t column) {
    return sheet_cell(r->s, &r->s->rows[r->s->body + row], r->columns[ROLE_ENTRY].items[column]);
}

/* Whether some cell can be no number, or each is the one across the diagonal with its parts
 * exchanged, which decimals would not be. It also finds the decimal mark within the parts. */
static bool shows_pairs(const reading *r) {
    sheet *s = r->s;
    const size_t rows = s->count - s->body;
    const size_t columns = r->columns[ROLE_ENTRY].count;
    bool mirrored = rows == columns;
    bool clear = false;
    for (size_t k = 0; columns && k < rows * columns; k++) {
        const char *cell = entry(r, k / columns, k % columns);
        cell_pair here;
        cell_pair there = {0};
        const bool split = sheet_split_pair(s, &here, cell);
        clear |= !clear && sheet_pair_kind(s, cell) != PAIR_NOT &&
                 (!here.bare || !sheet_looks_numeric(cell) || sheet_decimal_of(cell) == '.');
        mirrored = mirrored && split &&
                   sheet_split_pair(s, &there, entry(r, k % columns, k / columns)) &&
                   strcmp(here.part[0], there.part[1]) == 0;
        mem_free(here.text);
        mem_free(there.text);
    }
    return clear || (mirrored && sheet_options(s)->decimal != DECIMAL_COMMA);
}

static bool has_thousands(const char *cell) {
    const char *comma = strchr(cell, ',');
    return comma && strlen(comma) == 4 && comma - cell <= 4;
}

/* A frame has a heading over its first column too, or headings that name quantities, or rows that
 * are numbered and more than its columns, or a cell such as 1,05 that is no pair. */
static bool is_frame(const reading *r) {
    const sheet *s = r->s;
    const size_t label = reading_column(r, ROLE_LABEL);
    const size_t rows = s->count - s->body;
    const char *corner = sheet_heading(s, label);
    uint64_t tags = 0;
    for (size_t k = 0; k < r->columns[ROLE_ENTRY].count; k++)
        tags |= column_tags(s, r->columns[ROLE_ENTRY].items[k]);
    for (size_t k = 0, n = r->columns[ROLE_ENTRY].count; k < rows * n; k++)
        if (strstr(entry(r, k / n, k % n), ",0") &&
            text_is_digit(strstr(entry(r, k / n, k % n), ",0")[2]))
            return true;
    if (kind_of_tags(tags & ~TAG(ACTION)) != HEADING_UNKNOWN || (tags & TAG(WEIGHT)))
        return true;
    if (label != NO_COLUMN && column_cells(s, label)->counts && (*corner || !s->header))
        return sheet_whole_number(sheet_cell(s, &s->rows[s->body], label)) == 0 || rows > s->used ||
               (*corner && rows != r->columns[ROLE_ENTRY].count) ||
               column_kind(s, label) == HEADING_CLOCK;
    return *corner && !strpbrk(corner, "/\\") && rows != r->columns[ROLE_ENTRY].count;
}

static fit judge_bare_pairs(const reading *r) {
    const sheet *s = r->s;
    const rtmx_options *options = sheet_options(s);
    const bool square = s->count - s->body == r->columns[ROLE_ENTRY].count;
    if (options->decimal == DECIMAL_COMMA || is_frame(r) ||
        (options->symmetric && options->decimal == DECIMAL_POINT && has_thousands(entry(r, 0, 0))))
        return FIT_ALLOWED;
    if (options->decimal == DECIMAL_POINT)
        return options->symmetric ? FIT_SHOWN : FIT_ASSUMED;
    /* Whoever quotes a cell, or draws a table, has seldom decimal commas in it. */
    if (!strchr(",|", s->separator)) {
        source_assume(
            s->source, s->rows[s->body].line,
            "a cell such as %.20s is taken for two payoffs, and not for one with a decimal comma",
            entry(r, 0, 0));
        source_offer(s->source, OPTION_INPUT, "grid");
        if (square && source_offer(s->source, OPTION_DECIMAL, "comma"))
            source_offer_also(s->source, OPTION_SYMMETRIC, "yes");
    }
    return FIT_ASSUMED;
}

fit propose_grid(reading *r, const sheet *s) {
    const size_t first = first_pair(s);
    size_t pairs = 0;
    for (size_t k = first; k < s->used; k++)
        pairs += is_pair(s, s->count - 1, s->columns[k]);
    if (!pairs || 2 * pairs < s->used - first ||
        (first == 2 && !is_named_grid(s) &&
         *sheet_cell(s, &s->rows[s->count - 1], s->columns[0]))) {
        sheet_refuse(s, "these rows do not end in pairs of payoffs; write each as (3, 3)");
        return FIT_NO;
    }
    if (first && *sheet_cell(s, &s->rows[s->body], s->columns[first - 1]))
        reading_add(r, ROLE_LABEL, s->columns[first - 1], BY_CELLS);
    for (size_t k = first; k < s->used; k++)
        if (!column_cells(s, s->columns[k])->constant ||
            *sheet_cell(s, &s->rows[s->body], s->columns[k]))
            reading_add(r, ROLE_ENTRY, s->columns[k], BY_CELLS);
    const bool choices =
        s->count - s->body > 1 && r->columns[ROLE_ENTRY].count > 1; /* both players have one */
    if (shows_pairs(r) ||
        (first == 2 && is_named_grid(s) && sheet_options(s)->decimal == DECIMAL_NONE))
        return !choices                                                     ? FIT_POSSIBLE
               : column_kind(s, s->columns[s->used - 1]) == HEADING_UNKNOWN ? FIT_SHOWN
                                                                            : FIT_ASSUMED;
    return choices ? judge_bare_pairs(r) : FIT_ALLOWED;
}
