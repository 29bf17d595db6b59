/* Columns that say, beside each mean, how its samples spread and how many they were. */
#include "base/memory.h"
#include "format/cell/widths.h"
#include "format/detect/header.h"
#include "format/table/tables.h"

enum { MOST_SAMPLES = 1000000000 };

summary summary_begin(const reading *r, size_t payoffs) {
    if (!r || (!r->summary_gap && !r->columns[ROLE_SPREAD].count) || r->columns[ROLE_TALLY].count)
        return (summary){0};
    source *from = r->s->source;
    const rtmx_options *options = from->t->options;
    if (!task_ok(from->t) || !widths_are_wanted(from->t) || from->widths.radius.count)
        return (summary){0};
    if (!r->summary_gap)
        return (summary){widths_begin_samples(from, payoffs) ? r : NULL, NULL};
    /* The means stand without a range, unless the user has asked for one. */
    if (options->given[OPTION_CONFIDENCE] || (options->robust && !options->given[OPTION_TOLERANCE]))
        source_refuse(from, r->s->header->line, "%s, or write half-widths as in 7 +- 0.5",
                      r->summary_gap);
    else
        source_note(from, "the spreads are not used: %s", r->summary_gap);
    return (summary){0};
}

static bool refuse_cell(const sheet *s, const sheet_row *row, size_t column, const char *what) {
    return source_refuse(s->source, row->line,
                         "column '%.40s': '%.40s' is not %s; correct it, or take the means as "
                         "exact with --confidence none",
                         sheet_heading(s, column), sheet_cell(s, row, column), what);
}

size_t summary_count(sheet *s, const sheet_row *row, size_t column) {
    const char *cell = sheet_cell(s, row, column);
    size_t count = strspn(cell, "0123456789") == strlen(cell) ? sheet_whole_number(cell) : 0;
    mpq_t value;
    mpq_init(value);
    if (count == 0 && !sheet_is_absent(cell) && sheet_number(s, value, cell, row, column) &&
        number_is_integer(value) && mpz_fits_uint_p(mpq_numref(value)))
        count = mpz_get_ui(mpq_numref(value));
    mpq_clear(value);
    return count > 0 && count <= MOST_SAMPLES
               ? count
               : refuse_cell(s, row, column, "a number of samples from 1 to 10^9");
}

/* The square of the standard error. */
static bool read_error(sheet *s, mpq_t value, const sheet_row *row, size_t column, size_t count) {
    const char *cell = sheet_cell(s, row, column);
    const uint64_t tags = column_tags(s, column);
    if (sheet_is_absent(cell) || !sheet_number(s, value, cell, row, column) || mpq_sgn(value) < 0)
        return refuse_cell(s, row, column, "a spread of 0 or more");
    if (tags & (TAG(ERROR) | TAG(DEVIATION)))
        mpq_mul(value, value, value);
    number_scale(value, value, 1, tags & TAG(ERROR) ? 1 : count);
    return true;
}

bool summary_put(summary *m, size_t payoff, const sheet_row *row, size_t mean, size_t column) {
    sheet *s = m->r->s;
    const size_t count = summary_count(s, row, m->r->columns[ROLE_SAMPLES].items[mean]);
    mpq_t value;
    mpq_init(value);
    if (count == 1 && !m->lone)
        m->lone = text_format("'%.40s' on line %zu", sheet_heading(s, column), row->line);
    if (count == 1 ||
        (count && read_error(s, value, row, m->r->columns[ROLE_SPREAD].items[mean], count)))
        widths_put_samples(s->source, payoff, value, count);
    mpq_clear(value);
    return task_ok(s->source->t);
}

static void spell_lone(text_buffer *text, const void *context, size_t cell) {
    (void)cell;
    text_add_string(text, context);
}

void summary_end(summary *m) {
    if (m->r && task_ok(m->r->s->source->t)) {
        const sheet *s = m->r->s;
        const column_list *spread = &m->r->columns[ROLE_SPREAD];
        const column_list *samples = &m->r->columns[ROLE_SAMPLES];
        const uint64_t tags = column_tags(s, spread->items[0]);
        const bool shared = samples->items[0] == samples->items[samples->count - 1];
        const char *spreads = sheet_list_columns(s, spread->items, spread->count);
        const char *counts = sheet_list_columns(s, samples->items, shared ? 1 : samples->count);
        source_account(s->source, "%s: %s; samples: %s",
                       tags & TAG(ERROR)       ? "standard errors"
                       : tags & TAG(DEVIATION) ? "standard deviations"
                                               : "variances",
                       spreads, counts);
        widths_from_samples(s->source, "those", spell_lone, m->lone);
    }
    mem_free(m->lone);
}
