/* Tables as NumPy, pandas, Polars, DuckDB and R print them for the eye. */
#include <string.h>

#include "base/memory.h"
#include "format/detect/dialect.h"
#include "format/detect/vocabulary.h"

/* ---- Nested lists ---- */

static const char *skip_spaces(const char *at, const char *end) {
    while (at < end && text_is_space(*at))
        at++;
    return at;
}

static bool is_in_name(char c) {
    return (text_lower(c) >= 'a' && text_lower(c) <= 'z') || text_is_digit(c) || c == '.' ||
           c == '_';
}

const char *sheet_skip_call(const char *at, const char *end) {
    const char *name = at;
    while (name < end && (is_in_name(*name) || *name == ' '))
        name++;
    at = name > at && name < end && *name == '=' ? skip_spaces(name + 1, end) : at;
    for (name = at; name < end && is_in_name(*name);)
        name++;
    return name > at && name < end && *name == '(' ? skip_spaces(name + 1, end) : at;
}

bool sheet_opens_matrix(const char *at, const char *end) {
    at = sheet_skip_call(at, end);
    if (at == end || *at != '[')
        return false;
    at = skip_spaces(at + 1, end);
    if (at == end || (*at != '[' && *at != '('))
        return false;
    at = skip_spaces(at + 1, end);
    return at < end && *at != '[' && *at != '(';
}

/* Rewrites one matrix in place, a row to a line, and returns where it ends. */
static char *unbracket_matrix(char *at, const char *end) {
    const char *opening = sheet_skip_call(at, end);
    const bool called = opening > at;
    memset(at, ' ', (size_t)(opening - at));
    char *first = at + (opening - at);
    size_t depth = 0;
    char *row_end = NULL; /* the last row's bracket, unless a line has ended since */
    for (at = first; *at; at++) {
        const char c = *at;
        if (c == '[' || c == '(') {
            if (++depth == 2 && row_end)
                *row_end = '\n';
        } else if (c == ']' || c == ')') {
            row_end = at;
            depth--;
        } else if (c == '\n' && depth < 2) {
            row_end = NULL;
            continue;
        } else if (c != ',' && c != '\n') {
            *at = (char)(c == '\'' ? '"' : c);
            continue;
        }
        *at = ' ';
        if (depth == 0)
            break;
    }
    *first = SHEET_GAP;
    if (called) /* the rest of the call, such as ", dtype=int32)" */
        memset(at, ' ', strcspn(at, "\n"));
    return at;
}

bool sheet_unbracket(char *text) {
    const char *end = text + strlen(text);
    bool found = false;
    size_t others = 0;
    for (char *line = text; *line && others < 100; line += *line == '\n') {
        line += strspn(line, " \t");
        if (sheet_opens_matrix(line, end)) {
            line = unbracket_matrix(line, end);
            found = true;
        } else {
            others++;
        }
        line += strcspn(line, "\n");
    }
    return found;
}

/* ---- Boxes ---- */

/* U+2500 to U+257F */
static bool is_box(const char *at) {
    return at[0] == '\xE2' && (at[1] == '\x94' || at[1] == '\x95') && at[2];
}

static bool is_upright(const char *at) {
    return at[1] == '\x94' ? strchr("\x82\x83\x86\x87\x8A\x8B", at[2]) != NULL : at[2] == '\x91';
}

void sheet_unbox(char *text) {
    if (!strchr(text, '\xE2'))
        return;
    char *out = text;
    for (const char *at = text; *at;) {
        const bool boxed = is_box(at + strspn(at, " \t"));
        for (char last = '\0'; *at && last != '\n'; *out++ = last) {
            const bool drawn = boxed && is_box(at);
            last = (char)(!drawn ? *at : is_upright(at) ? '|' : '-');
            at += drawn ? 3 : 1;
        }
    }
    *out = '\0';
}

/* ---- Frames ---- */

static bool is_ellipsis(const char *cell) {
    return text_choice(cell, "...|..|\xE2\x80\xA6|\xE2\x8B\xAE|\xC2\xB7") >= 0;
}

/* Such as "str i64" or "<chr> <dbl>", below the header. Returns its number, or 0. */
static size_t find_types(const sheet *s) {
    for (size_t r = 1; r + 1 < s->count && r < 4 && strchr(" |", s->separator); r++) {
        const sheet_row *row = &s->rows[r];
        size_t c = 0;
        while (c < row->width &&
               text_choice(
                   sheet_cell(s, row, c),
                   "str|cat|bool|i8|i16|i32|i64|u8|u16|u32|u64|f32|f64|varchar|boolean|int32|"
                   "int64|float|double|<chr>|<char>|<fct>|<fctr>|<lgl>|<int>|<dbl>|<num>") >= 0)
            c++;
        if (c > 1 && c == row->width && c == row[-1].width)
            return r;
    }
    return 0;
}

static void drop_row(sheet *s, size_t r) {
    memmove(&s->rows[r], &s->rows[r + 1], (--s->count - r) * sizeof *s->rows);
}

static bool has_numbers(const sheet *s, const sheet_row *row) {
    for (size_t c = 0; c < row->width; c++)
        if (sheet_looks_payoff(s, sheet_cell(s, row, c)))
            return true;
    return false;
}

static bool refuse_part(const sheet *s, const sheet_row *row) {
    return source_refuse(s->source, row->line,
                         "this table was printed with parts left out; save all of it, with to_csv, "
                         "write.csv or numpy.savetxt");
}

bool sheet_is_whole(const sheet *s) {
    const char *text = s->source->data;
    if (find_types(s) && (strstr(text, " more row") || strstr(text, " more variable")))
        return refuse_part(s, &s->rows[s->count - 1]);
    /* What is printed in part is short. */
    for (size_t r = 0; strchr(" |", s->separator) && r < LESSER(s->count, 100); r++) {
        const sheet_row *row = &s->rows[r];
        for (size_t c = 0; c < row->width; c++)
            if (is_ellipsis(sheet_cell(s, row, c)) && (c == 0 || has_numbers(s, row)))
                return refuse_part(s, row);
    }
    return true;
}

/* A frame with a named index has the names of its levels on a row below the other headings. */
static bool has_index_names(const sheet *s) {
    if (s->separator != ' ' || s->count < 4 || s->rows[1].indented || has_numbers(s, &s->rows[1]) ||
        s->rows[1].line != s->rows[0].line + 1)
        return false;
    const size_t levels = s->rows[1].width;
    const size_t width = s->rows[2].width;
    if (levels >= width || s->rows[0].width != width - levels + !s->rows[0].indented)
        return false;
    for (size_t r = 2; r < s->count; r++) {
        const sheet_row *row = &s->rows[r];
        if (row->width > width || row->width + levels <= width ||
            (row->width < width) != row->indented ||
            !sheet_looks_payoff(s, sheet_cell(s, row, row->width - 1)))
            return false;
    }
    return true;
}

/* Gives a row new cells: the first `count` of another, and then its own from `first` on. */
static void prefix_row(sheet *s, sheet_row *row, size_t first, const sheet_row *other,
                       size_t count) {
    const size_t start = s->cell_count;
    for (size_t c = 0; c < count + row->width - first; c++) {
        char *cell = s->cells[c < count ? other->first + c : row->first + first + c - count];
        *MEM_PUSH(s->cells, s->cell_count) = cell;
    }
    row->first = start;
    row->width = s->cell_count - start;
}

/* "[4 rows x 4 columns]" */
static bool is_footer(const sheet *s, const sheet_row *row) {
    const char *cell = sheet_cell(s, row, 0);
    return row->width == 1 && *cell == '[' && strstr(cell, " rows x ") && strstr(cell, " columns]");
}

/* It ends as a sentence does, or has more words than a name. */
static bool is_prose(const char *text) {
    size_t count = 0;
    char **words = heading_words(&count, text);
    mem_free_strings(words, count);
    const char *mark = strpbrk(text, ".:");
    return count > 4 || (mark && !mark[1]);
}

/* Text without bars, set off from the Markdown table above it. */
static void drop_prose(sheet *s) {
    size_t first = s->count;
    while (s->separator == '|' && first > 1 && s->rows[first - 1].width == 1)
        first--;
    if (first == s->count || !s->rows[first].after_gap || s->rows[first - 1].width < 2 ||
        !is_prose(sheet_cell(s, &s->rows[first], 0)))
        return;
    source_note(s->source, "the text from line %zu on is taken for remarks", s->rows[first].line);
    s->count = first;
}

void sheet_tidy_frame(sheet *s) {
    const size_t types = find_types(s);
    if (types)
        drop_row(s, types);
    drop_prose(s);
    s->count -= s->count > 1 && is_footer(s, &s->rows[s->count - 1]);
    if (!has_index_names(s))
        return;
    const size_t width = s->rows[2].width;
    for (size_t r = 3; r < s->count; r++)
        if (s->rows[r].width < width)
            prefix_row(s, &s->rows[r], 0, &s->rows[r - 1], width - s->rows[r].width);
    prefix_row(s, &s->rows[0], !s->rows[0].indented, &s->rows[1], s->rows[1].width);
    drop_row(s, 1);
}
