/* The one profile of each column. */
#include <math.h>

#include "base/index.h"
#include "base/memory.h"
#include "format/detect/header.h"

/* So many rows are sampled at each end. */
enum { SAMPLED_ROWS = 128, MOST_NAME_WORDS = 6 };

/* The years 1985 and 2096, in seconds. */
static const double EARLIEST = 5e8, LATEST = 4e9;

static size_t next_sampled(const sheet *s, size_t r) {
    return r + 1 == s->body + SAMPLED_ROWS && s->count > r + SAMPLED_ROWS ? s->count - SAMPLED_ROWS
                                                                          : r + 1;
}

static const char *cell_at(const sheet *s, size_t r, size_t column) {
    return sheet_cell(s, &s->rows[r], column);
}

/* The sheet has one more profile than columns, which stands for all that are past the last. */
static column_profile *profile_of(const sheet *s, size_t column) {
    return &s->profiles[LESSER(column, s->columns[s->used - 1] + 1)];
}

uint64_t column_tags(const sheet *s, size_t column) {
    column_profile *p = profile_of(s, column);
    if (!p->tagged)
        p->tags = heading_tags(sheet_heading(s, column));
    p->tagged = true;
    return p->tags;
}

/* In seconds, or in thousandths and so on. */
static bool is_unix_time(double time) {
    for (size_t k = 0; k < 3 && time > LATEST; k++)
        time /= 1000;
    return time >= EARLIEST && time <= LATEST;
}

static bool is_prose(const char *cell) {
    size_t words = 1;
    for (; *cell && words <= MOST_NAME_WORDS; cell++)
        words += *cell == ' ';
    return words > MOST_NAME_WORDS;
}

static void measure(column_profile *p, const sheet *s, size_t column) {
    ptrdiff_t lead = 0;
    size_t rows = 0;
    size_t values = 0;
    bool rising = true;
    double last = -HUGE_VAL;
    const double start = s->body < s->count ? sheet_rough_number(cell_at(s, s->body, column)) : NAN;
    p->whole = p->unix_time = p->years = p->constant = true;
    p->counts = start == 0 || start == 1;
    for (size_t r = s->body; r < s->count; r = next_sampled(s, r), rows++) {
        const char *cell = cell_at(s, r, column);
        const double value = sheet_rough_number(cell);
        const bool number = !isnan(value) || sheet_looks_payoff(s, cell);
        lead += number && *cell ? 1 : sheet_is_absent(cell) ? 0 : -1;
        p->whole &= value >= 0 && value == floor(value);
        p->fractions |= !isnan(value) && value != floor(value);
        p->negative |= number && *cell == '-';
        p->prose |= !number && is_prose(cell);
        p->counts &= value == start + (double)(r - s->body);
        p->unix_time &= is_unix_time(value);
        p->years &= value >= 1800 && value <= 2100 && value == floor(value);
        rising &= value >= last;
        values += value > last;
        last = value;
    }
    p->numeric = lead > 0;
    p->sorted = rising && values >= 3;
    p->steps = rising && 2 * values >= rows ? values : 0;
    p->steps = rising && p->unix_time && values > 1 ? SIZE_MAX : p->steps;
    for (size_t r = s->body + 1; r < s->count && p->constant; r++)
        p->constant = strcmp(cell_at(s, r, column), cell_at(s, s->body, column)) == 0;
}

const column_profile *column_cells(const sheet *s, size_t column) {
    column_profile *p = profile_of(s, column);
    if (!p->measured)
        measure(p, s, column);
    p->measured = true;
    return p;
}

bool column_is_clock(const sheet *s, size_t column, size_t least_values) {
    return column_cells(s, column)->steps >= least_values;
}

size_t columns_count_values(const sheet *s, const size_t *columns, size_t count, size_t enough) {
    key_index seen = {0};
    text_buffer key = {0};
    for (size_t r = s->body; r < s->count && seen.count < enough; r++) {
        key.length = 0;
        for (size_t k = 0; k < count; k++)
            text_add(&key, cell_at(s, r, columns[k]), strlen(cell_at(s, r, columns[k])) + 1);
        for (size_t at = 0; at < key.length; at++)
            key.data[at] = text_lower(key.data[at]);
        index_add(&seen, key.data, key.length);
    }
    const size_t values = seen.count;
    index_clear(&seen);
    mem_free(key.data);
    return values;
}

double columns_overlap(const sheet *s, size_t column, size_t other, size_t enough) {
    key_index own = {0};
    key_index shared = {0};
    for (size_t r = s->body; r < s->count; r = next_sampled(s, r))
        index_add(&own, cell_at(s, r, column), strlen(cell_at(s, r, column)));
    for (size_t r = s->body; r < s->count && shared.count < LESSER(own.count, enough); r++)
        if (index_has(&own, cell_at(s, r, other), strlen(cell_at(s, r, other))))
            index_add(&shared, cell_at(s, r, other), strlen(cell_at(s, r, other)));
    const double share = (double)shared.count / (double)GREATER(own.count, 1);
    index_clear(&own);
    index_clear(&shared);
    return share;
}

size_t columns_count_loops(const sheet *s, size_t column, size_t other) {
    key_index looped = {0};
    for (size_t r = s->body; r < s->count; r = next_sampled(s, r))
        if (strcmp(cell_at(s, r, column), cell_at(s, r, other)) == 0)
            index_add(&looped, cell_at(s, r, column), strlen(cell_at(s, r, column)));
    const size_t count = looped.count;
    index_clear(&looped);
    return count;
}

bool columns_form_path(const sheet *s, size_t column) {
    for (size_t r = s->body; r + 1 < s->count; r++)
        if (sheet_whole_number(cell_at(s, r, column + 1)) !=
            sheet_whole_number(cell_at(s, r, column)) + 1)
            return false;
    return true;
}

void sheet_find_decimal(sheet *s, const column_list *columns) {
    const decimal_choice asked = s->source->t->options->decimal;
    if (asked != DECIMAL_NONE)
        s->decimal = asked == DECIMAL_POINT ? '.' : ',';
    for (size_t r = s->body; r < s->count && columns->count && !s->decimal; r++)
        for (size_t k = 0; k < columns->count && !s->decimal; k++)
            s->decimal = sheet_decimal_of(cell_at(s, r, columns->items[k]));
}
