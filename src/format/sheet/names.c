/* How the user names a column, and how it is named to the user. */
#include <string.h>

#include "base/memory.h"
#include "format/sheet/sheet.h"

enum { LISTED_COLUMNS = 6 };

static bool same_letters(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, " ._-");
        b += strspn(b, " ._-");
        if (!*a || text_lower(*a) != text_lower(*b))
            return *a == *b;
    }
}

size_t sheet_column_headed(const sheet *s, const char *heading) {
    for (size_t k = 0; k < s->used; k++)
        if (same_letters(sheet_heading(s, s->columns[k]), heading))
            return s->columns[k];
    return NO_COLUMN;
}

bool sheet_fits_header(const sheet *s) {
    for (size_t r = s->body; s->header && r < s->count; r++)
        if (s->rows[r].width > s->header->width + s->header_shift)
            return source_refuse(s->source, s->rows[r].line,
                                 "this row has %zu cells, and the header has %zu; quote any cell "
                                 "that holds the separator",
                                 s->rows[r].width, s->header->width + s->header_shift);
    return true;
}

/* ---- From the user ---- */

static size_t last_column(const sheet *s) {
    return s->used ? s->columns[s->used - 1] : 0;
}

/* Adds every column with that heading. */
static bool pick_by_heading(const sheet *s, size_t **columns, size_t *count, const char *word) {
    const size_t before = *count;
    for (size_t any_case = 0; any_case < 2 && *word && *count == before; any_case++)
        for (size_t k = 0; k < s->used; k++) {
            const char *heading = sheet_heading(s, s->columns[k]);
            if (any_case ? text_same(heading, word) : strcmp(heading, word) == 0)
                *MEM_PUSH(*columns, *count) = s->columns[k];
        }
    return *count > before;
}

/* "scores" stands for the parts of its tuples, "scores[1]", "scores[2]" and so on. */
static bool pick_parts(const sheet *s, size_t **columns, size_t *count, const char *word) {
    const size_t before = *count;
    for (size_t k = 0; k < s->used; k++) {
        const char *heading = sheet_heading(s, s->columns[k]);
        char *stem = mem_text(heading, strcspn(heading, "["));
        if (*word && text_same(stem, word))
            *MEM_PUSH(*columns, *count) = s->columns[k];
        mem_free(stem);
    }
    return *count > before;
}

static bool pick_by_number(const sheet *s, size_t **columns, size_t *count, const char *word) {
    const size_t length = strcspn(word, "-.");
    const char *rest = word[length] ? word + length + strspn(word + length, "-.") : word;
    uint64_t from = 0;
    uint64_t to = 0;
    if (!text_count(&from, word, length) || !text_count(&to, rest, strlen(rest)) || from < 1 ||
        from > to || to > last_column(s) + 1)
        return false;
    for (; from <= to; from++)
        *MEM_PUSH(*columns, *count) = (size_t)from - 1;
    return true;
}

static bool refuse_pick(const sheet *s, option_id id, const char *word) {
    text_buffer known = {0};
    text_printf(&known, "a number from 1 to %zu", last_column(s) + 1);
    for (size_t k = 0; s->header && k < LESSER(s->used, 20); k++)
        text_printf(&known, "%s%.30s", k ? ", " : ", or one of ", sheet_heading(s, s->columns[k]));
    source_refuse(s->source, sheet_top_line(s), "%s: there is no column '%.40s'; give %s",
                  option_flag(id), word, known.data);
    mem_free(known.data);
    return false;
}

bool sheet_pick(const sheet *s, column_list *picked, option_id id, const char *list) {
    size_t **columns = &picked->items;
    size_t *count = &picked->count;
    size_t word_count = 0;
    char **words = text_split(&word_count, list, ",");
    for (size_t w = 0; w < word_count && task_ok(s->source->t); w++) {
        size_t *named = NULL;
        size_t alike = 0;
        if (pick_by_heading(s, &named, &alike, words[w]) && alike > 1)
            source_refuse(s->source, s->header->line,
                          "%s: columns %zu and %zu are both headed '%.40s'; give the number",
                          option_flag(id), named[0] + 1, named[1] + 1, words[w]);
        else if (alike)
            *MEM_PUSH(*columns, *count) = named[0];
        else if (!pick_parts(s, columns, count, words[w]) &&
                 !pick_by_number(s, columns, count, words[w]))
            refuse_pick(s, id, words[w]);
        mem_free(named);
    }
    mem_free_strings(words, word_count);
    return task_ok(s->source->t);
}

/* ---- To the user ---- */

static bool heading_picks(const sheet *s, size_t column) {
    const char *heading = sheet_heading(s, column);
    size_t *named = NULL;
    size_t alike = 0;
    pick_by_heading(s, &named, &alike, heading);
    mem_free(named);
    return alike == 1 && !strpbrk(heading, ",\n\t") && !strchr("- ", *heading) &&
           strlen(heading) <= 40 && !sheet_looks_numeric(heading);
}

static bool are_adjacent(const size_t *columns, size_t count) {
    for (size_t k = 1; k < count; k++)
        if (columns[k] != columns[0] + k)
            return false;
    return true;
}

/* A heading that is a number would be picked first, so then the column is given as a range. */
static void add_number(text_buffer *text, const sheet *s, size_t column) {
    char *number = text_format("%zu", column + 1);
    size_t *named = NULL;
    size_t alike = 0;
    text_add_string(text, number);
    if (pick_by_heading(s, &named, &alike, number))
        text_printf(text, "-%s", number);
    mem_free(named);
    mem_free(number);
}

const char *sheet_option_for(const sheet *s, const size_t *columns, size_t count) {
    if (count > LISTED_COLUMNS && are_adjacent(columns, count))
        return source_keep(s->source,
                           text_format("%zu-%zu", columns[0] + 1, columns[count - 1] + 1));
    text_buffer text = {0};
    for (size_t k = 0; k < count; k++) {
        text_add_string(&text, k ? "," : "");
        if (count <= LISTED_COLUMNS && heading_picks(s, columns[k]))
            text_add_string(&text, sheet_heading(s, columns[k]));
        else
            add_number(&text, s, columns[k]);
    }
    return source_keep(s->source, text_take(&text));
}

static void add_column(text_buffer *text, const sheet *s, size_t column, bool first) {
    const char *heading = sheet_heading(s, column);
    char *shown = text_cut(heading, 30);
    if (*heading && !sheet_looks_numeric(heading))
        text_add_string(text, shown);
    else
        text_printf(text, "%s%zu", first || s->header ? "column " : "", column + 1);
    mem_free(shown);
}

const char *sheet_list_columns(const sheet *s, const size_t *columns, size_t count) {
    text_buffer text = {0};
    const bool as_range = count > 4 && are_adjacent(columns, count);
    const size_t listed = as_range ? 1 : count > LISTED_COLUMNS + 1 ? LISTED_COLUMNS : count;
    for (size_t k = 0; k < listed; k++) {
        text_add_string(&text, k ? ", " : "");
        add_column(&text, s, columns[k], k == 0);
    }
    if (as_range) {
        text_add_string(&text, " to ");
        add_column(&text, s, columns[count - 1], false);
    } else if (listed < count) {
        text_printf(&text, " and %zu more", count - listed);
    }
    return source_keep(s->source, text_take(&text));
}
