/* The two rows over which pandas spreads headings such as "reward std". */
#include <string.h>

#include "base/memory.h"
#include "format/detect/dialect.h"
#include "format/detect/vocabulary.h"

enum { MOST_TITLE_ROWS = 4 };

/* The column from which a row has only the names of statistics, among them so many means and a
 * spread; or NO_COLUMN. */
static size_t first_statistic(const sheet *s, const sheet_row *row, size_t least_means) {
    size_t means = 0;
    bool spread = false;
    size_t first = row->width;
    for (; first > 0; first--) {
        const char *cell = sheet_cell(s, row, first - 1);
        const uint64_t tags = strlen(cell) < 20 ? heading_tags(cell) : 0;
        const bool mean = (tags & TAG(MEAN)) && heading_is_all(cell, TAG(MEAN));
        if (!mean && !(tags & (SPREAD_TAGS | TAG(COUNT) | TAG(QUANTILE))))
            break;
        means += mean;
        spread |= (tags & SPREAD_TAGS) != 0;
    }
    return means >= least_means && spread ? first : NO_COLUMN;
}

/* The headings lie in `joined`, each with its NUL. They take the place of so many rows. */
static void replace_rows(sheet *s, size_t r, size_t rows) {
    sheet_row *row = &s->rows[r];
    row->first = s->cell_count;
    for (size_t at = 0; at < s->joined.length; at += strlen(s->joined.data + at) + 1)
        *MEM_PUSH(s->cells, s->cell_count) = s->joined.data + at;
    row->width = s->cell_count - row->first;
    memmove(row + 1, row + rows, (s->count - r - rows) * sizeof *row);
    s->count -= rows - 1;
}

static void add_heading(sheet *s, const char *upper, const char *lower) {
    text_printf(&s->joined, "%s%s%s", upper, *upper && *lower ? " " : "", lower);
    text_add(&s->joined, "", 1);
}

/* A blank in the upper row is a merged cell. A third row may name the columns before `first`. */
static void join_saved(sheet *s, size_t r, size_t first) {
    const sheet_row *upper = &s->rows[r];
    const bool named = upper[2].width <= first;
    const char *group = "";
    for (size_t c = 0; c < GREATER(upper->width, upper[1].width); c++) {
        const char *above = sheet_cell(s, upper, c);
        const char *below = sheet_cell(s, upper + 1, c);
        group = *above ? above : group;
        if (c >= first)
            add_heading(s, group, below);
        else
            add_heading(s, "", named ? sheet_cell(s, upper + 2, c) : *below ? below : above);
    }
    replace_rows(s, r, 2 + named);
}

/* In print each name stands once, above all its statistics. */
static void join_printed(sheet *s) {
    const sheet_row *upper = s->rows;
    const size_t each = upper[1].width / upper->width;
    if (!upper->indented || upper[1].width % upper->width ||
        first_statistic(s, upper + 1, upper->width) != 0)
        return;
    for (size_t c = 0; c < upper[1].width; c++)
        add_heading(s, sheet_cell(s, upper, c / each), sheet_cell(s, upper + 1, c));
    s->rows->line = upper[1].line;
    replace_rows(s, 0, 2);
}

/* The statistics are in the lower row, or after pandas' unstack in the upper. */
static size_t find_two_rows(const sheet *s, const sheet_row *upper) {
    const size_t least_means = *sheet_cell(s, upper + 1, 0) ? 2 : 1;
    size_t first = first_statistic(s, upper + 1, least_means);
    if (first == NO_COLUMN && upper->width == upper[1].width && !*sheet_cell(s, upper, 0) &&
        upper[2].width < upper->width &&
        !sheet_looks_payoff(s, sheet_cell(s, upper + 1, upper->width - 1)))
        first = first_statistic(s, upper, 2);
    return first > 0 && *sheet_cell(s, upper, first) && !upper[1].after_gap ? first : NO_COLUMN;
}

void sheet_join_headers(sheet *s) {
    if (s->separator == ' ' && s->count > 3)
        join_printed(s);
    for (size_t r = 0; s->separator != ' ' && r < MOST_TITLE_ROWS && r + 3 < s->count; r++) {
        const size_t first = find_two_rows(s, &s->rows[r]);
        if (first != NO_COLUMN) {
            join_saved(s, r, first);
            return;
        }
    }
}
