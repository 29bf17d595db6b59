/* Tells titles, the header and the data apart. */
#include <string.h>

#include "base/memory.h"
#include "format/sheet.h"

enum { SAMPLED_ROWS = 200, MOST_TITLE_ROWS = 100 };

static size_t sample_start(const sheet *s) {
    return GREATER(s->body, s->count > SAMPLED_ROWS ? s->count - SAMPLED_ROWS : 0);
}

bool sheet_column_is_numeric(const sheet *s, size_t column) {
    ptrdiff_t lead = 0;
    for (size_t r = sample_start(s); r < s->count; r++) {
        const char *cell = sheet_cell(s, &s->rows[r], column);
        lead += !*cell ? 0 : sheet_looks_numeric(cell) ? 1 : -1;
    }
    return lead > 0;
}

static size_t filled(const sheet *s, const sheet_row *row) {
    size_t count = 0;
    for (size_t c = 0; c < row->width; c++)
        count += *sheet_cell(s, row, c) != '\0';
    return count;
}

/* The last rows are data, though the very last may lack a cell. */
static const sheet_row *typical_row(const sheet *s) {
    const sheet_row *last = &s->rows[s->count - 1];
    return s->count > 1 && filled(s, last - 1) > filled(s, last) ? last - 1 : last;
}

/* Mostly numbers where the last rows have them, the last cell counting twice, and nearly as many
 * cells. */
static bool is_data(const sheet *s, const sheet_row *row, const sheet_row *typical) {
    ptrdiff_t lead = 0;
    for (size_t c = 0; c < LESSER(row->width, typical->width); c++) {
        const char *cell = sheet_cell(s, row, c);
        if (*cell && sheet_looks_numeric(sheet_cell(s, typical, c)))
            lead += sheet_looks_numeric(cell) ? 1 : -1;
    }
    lead += row->width == typical->width && sheet_looks_numeric(sheet_cell(s, row, row->width - 1));
    return lead > 0 && filled(s, row) + 1 >= filled(s, typical);
}

/* A header of numbers: pandas' 0, 1, 2, ..., or labels with a corner cell that is no number. */
static bool is_numbered_header(const sheet *s, size_t r, const sheet_row *typical) {
    const sheet_row *row = &s->rows[r];
    const size_t below = s->count - r - 1;
    if (below == 0 || row->width < 2)
        return false;
    const char *corner = sheet_cell(s, row, 0);
    const char *under = sheet_cell(s, row + 1, 0);
    if (row->width > 2 && *under && !sheet_looks_numeric(corner) &&
        (!*corner || (sheet_looks_numeric(under) && below == row->width - 1)))
        return true;
    bool has_text = false;
    for (size_t c = 0; c < row->width; c++) {
        uint64_t number = 0;
        const char *cell = sheet_cell(s, row, c);
        if (!text_count(&number, cell, strlen(cell)) || number != c)
            return false;
        has_text |= !sheet_looks_numeric(sheet_cell(s, typical, c));
    }
    return has_text || below == row->width;
}

static bool find_header(sheet *s, const sheet_row *typical) {
    const size_t usual = filled(s, typical);
    for (size_t r = s->body; r-- > 0 && !s->header;) {
        const size_t count = filled(s, &s->rows[r]);
        if (count >= 2 && count + 1 >= usual && (s->separator != ' ' || count <= usual) &&
            (count >= usual || r + 1 == s->body) && (count == usual || !s->rows[r + 1].after_gap))
            s->header = &s->rows[r];
    }
    if (!s->header)
        return true;
    const bool doubled = s->header > s->rows && !s->header->after_gap && s->separator != ' ' &&
                         s->header[-1].width == s->header->width &&
                         filled(s, s->header - 1) >= usual;
    const sheet_row *stray = doubled ? s->header : s->header + 1;
    /* With a number in it, it is data, and its reader can name the cell that is wrong. */
    for (size_t c = 0; c < stray->width && stray < &s->rows[s->body]; c++)
        if (sheet_looks_numeric(sheet_cell(s, stray, c))) {
            s->body = (size_t)(stray - s->rows);
            s->header = stray - 1;
        }
    if (stray != &s->rows[s->body])
        return source_refuse(s->source, stray->line,
                             "this row is below the header but does not hold numbers where the "
                             "others do; correct it, or keep only one header row");
    s->header_shift = s->header->width + 1 == typical->width && *sheet_cell(s, s->header, 0) &&
                      (!sheet_looks_numeric(sheet_cell(s, typical, 0)) || s->separator == ' ') &&
                      s->count - s->body == s->header->width;
    return true;
}

static void find_columns(sheet *s) {
    size_t width = s->header ? s->header->width + s->header_shift : 0;
    for (size_t r = s->body; r < s->count; r++)
        width = GREATER(width, s->rows[r].width);
    bool *holds = mem_new(width, sizeof *holds);
    for (size_t r = s->body; r < s->count; r++)
        for (size_t c = 0; c < s->rows[r].width; c++)
            holds[c] |= *sheet_cell(s, &s->rows[r], c) != '\0';
    for (size_t c = 0; c < width; c++)
        if (holds[c] || *sheet_heading(s, c))
            *MEM_PUSH(s->columns, s->used) = c;
    mem_free(holds);
    s->indexed = s->header && s->used > 1 && sheet_column_is_numeric(s, s->columns[0]) &&
                 text_choice(sheet_heading(s, s->columns[0]), "|unnamed: 0|index") >= 0;
}

bool sheet_find_body(sheet *s) {
    const sheet_row *typical = typical_row(s);
    const size_t limit = LESSER(s->count, MOST_TITLE_ROWS);
    size_t first = 0;
    while (first < limit && !is_data(s, &s->rows[first], typical))
        first++;
    if (first == limit)
        return source_refuse(s->source, typical->line,
                             "found no rows of payoffs; rtmx(5) describes the formats, and an edge "
                             "list needs --base, as in --base pd");
    const rtmx_options *options = s->source->t->options;
    if (option_is(options, OPTION_HEADER, "no")) {
        s->body = first;
    } else {
        const bool numbered = option_is(options, OPTION_HEADER, "yes")
                                  ? first == 0 && s->count > 1
                                  : is_numbered_header(s, first, typical);
        s->body = first + numbered;
        if (numbered)
            s->header = &s->rows[first];
        else if (!find_header(s, typical))
            return false;
    }
    sheet_note_title(s, s->header ? (size_t)(s->header - s->rows) : s->body);
    find_columns(s);
    return true;
}

const char *sheet_heading(const sheet *s, size_t column) {
    return s->header && column >= s->header_shift
               ? sheet_name(sheet_cell(s, s->header, column - s->header_shift))
               : "";
}

bool sheet_square(const sheet *s, size_t *first) {
    const size_t rows = s->count - s->body;
    *first = s->used == rows + 1 && (s->header || !sheet_column_is_numeric(s, s->columns[0]));
    return s->used - *first == rows;
}

void sheet_note_title(const sheet *s, size_t row) {
    if (row)
        source_note(s->source, "the text above line %zu is taken for a title", s->rows[row].line);
}

static bool pick_one(const sheet *s, size_t **columns, size_t *count, const char *word) {
    for (size_t any_case = 0; any_case < 2; any_case++)
        for (size_t k = 0; k < s->used && *word; k++) {
            const char *heading = sheet_heading(s, s->columns[k]);
            if (any_case ? text_same(heading, word) : strcmp(heading, word) == 0) {
                *MEM_PUSH(*columns, *count) = s->columns[k];
                return true;
            }
        }
    const size_t length = strcspn(word, "-.");
    const char *rest = word[length] ? word + length + strspn(word + length, "-.") : word;
    uint64_t from = 0;
    uint64_t to = 0;
    if (!text_count(&from, word, length) || !text_count(&to, rest, strlen(rest)) || from < 1 ||
        from > to || to > s->columns[s->used - 1] + 1)
        return false;
    for (; from <= to; from++)
        *MEM_PUSH(*columns, *count) = (size_t)from - 1;
    return true;
}

bool sheet_pick(const sheet *s, size_t **columns, size_t *count, option_id id) {
    size_t word_count = 0;
    char **words = text_split(&word_count, s->source->t->options->text[id], ",");
    for (size_t w = 0; w < word_count && task_ok(s->source->t); w++) {
        if (pick_one(s, columns, count, words[w]))
            continue;
        text_buffer known = {0};
        text_printf(&known, "a number from 1 to %zu", s->columns[s->used - 1] + 1);
        for (size_t k = 0; s->header && k < LESSER(s->used, 20); k++)
            text_printf(&known, "%s%.30s", k ? ", " : ", or one of ",
                        sheet_heading(s, s->columns[k]));
        source_refuse(s->source, s->header ? s->header->line : s->rows[s->body].line,
                      "%s: there is no column '%.40s'; give %s", option_flag(id), words[w],
                      known.data);
        mem_free(known.data);
    }
    mem_free_strings(words, word_count);
    return task_ok(s->source->t);
}
