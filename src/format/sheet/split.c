/* Splits text into rows and cells. */
#include <string.h>

#include "base/memory.h"
#include "format/sheet/sheet.h"

/* The text is read a word at a time, so this many NULs follow it. */
enum { PADDING = sizeof(uint64_t) };

enum { LONGEST_BRACKET = 4096 };

typedef struct {
    sheet *s;
    char *at;
    size_t line;
} splitter;

static inline bool is_blank(char c) {
    return c != '\n' && text_is_space(c);
}

static inline bool is_opening(char c) {
    return c == '(' || c == '{' || c == '[';
}

size_t sheet_comment_mark(const char *line) {
    size_t at = 0;
    while (is_blank(line[at]))
        at++;
    if (line[at] == '#' || line[at] == '%')
        return at + 1;
    return line[at] == '/' && line[at + 1] == '/' ? at + 2 : 0;
}

const char *sheet_skip_bracket(const char *at) {
    if (!is_opening(*at))
        return at;
    size_t depth = 0;
    for (const char *p = at; *p && *p != '\n' && p - at < LONGEST_BRACKET; p++) {
        depth += is_opening(*p);
        if ((*p == ')' || *p == '}' || *p == ']') && --depth == 0)
            return p + 1;
    }
    return at;
}

bool sheet_is_rule(const char *line) {
    const size_t length = strspn(line, "-=+|: \t");
    if (line[length] && line[length] != '\n')
        return false;
    for (size_t k = 0; k + 2 < length; k++)
        if (strchr("-=:|", line[k]) && strchr("-=", line[k + 1]) && strchr("-=:|", line[k + 2]))
            return true;
    return false;
}

static bool ends_cell(char c, char separator) {
    return !c || c == '\n' || c == separator || (separator == ' ' && is_blank(c));
}

static void skip_padding(splitter *p) {
    while (is_blank(*p->at) && (*p->at != p->s->separator || *p->at == ' '))
        p->at++;
}

/* Removes the quotes in place, and returns the end of the text. NULL if they are not closed. */
static char *unquote(splitter *p) {
    char *out = p->at++;
    for (; *p->at && (*p->at != '"' || p->at[1] == '"'); p->at++) {
        p->at += *p->at == '"';
        p->line += *p->at == '\n';
        *out++ = *p->at;
    }
    return *p->at && *p->at++ ? out : NULL;
}

/* A # that stands alone starts a remark, except before a number, as in "Team # 1". */
static bool starts_remark(const char *at, char separator) {
    if (*at != '#' || !text_is_space(at[1]))
        return false;
    const size_t digits = strspn(at + 1, " 0123456789");
    return separator == ' ' || digits < 2 || !ends_cell(at[1 + digits], separator);
}

/* Markdown's **bold**, *italics*, `code` and $mathematics$. */
static char *strip_emphasis(char *start, char *end) {
    while (end - start > 2 && *start == end[-1] && strchr("*`$", *start)) {
        start++;
        *--end = '\0';
    }
    return start;
}

/* Past the bytes that are above a space and are not the separator. It takes eight at once, so that
 * no branch depends on the length of a short cell. */
static inline char *skip_solid(char *at, char separator) {
    const uint64_t each = UINT64_MAX / 255;
    for (uint64_t word = 0; __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__; at += sizeof word) {
        memcpy(&word, at, sizeof word);
        const uint64_t other = word ^ (uint8_t)separator * each;
        const uint64_t stops =
            (((word - (' ' + 1) * each) & ~word) | ((other - each) & ~other)) & 0x80 * each;
        if (stops)
            return at + __builtin_ctzll(stops) / 8;
    }
    while ((uint8_t)*at > ' ' && *at != separator)
        at++;
    return at;
}

/* Takes the cells from here on that are one word each, with no padding, quote, bracket or remark
 * before it and no escape within, so that take_cell would have nothing to do but cut them off.
 * True if they finish the line. */
static inline bool take_bare_cells(splitter *p) {
    sheet *s = p->s;
    const char separator = s->separator;
    char *at = p->at;
    char ending = separator;
    while (ending == separator && separator != '|' && *at != '"' && *at != '#' &&
           !is_opening(*at)) {
        char *end = skip_solid(at, separator);
        if (end == at || (*end != separator && *end != '\n'))
            break;
        ending = *end;
        *end = '\0';
        *MEM_PUSH(s->cells, s->cell_count) = at;
        at = end + 1;
    }
    p->at = at;
    return ending == '\n';
}

/* Returns the character that ended the cell, which has been stepped over, or -1 after an error. */
static int take_cell(splitter *p, bool quoting) {
    const char separator = p->s->separator;
    const size_t line = p->line;
    char *start = p->at;
    char *end = NULL;
    if (*start == '"' && quoting) {
        if (!(end = unquote(p))) {
            source_refuse(p->s->source, line, "a quotation is never closed; add the closing \"");
            return -1;
        }
    } else {
        p->at += sheet_skip_bracket(p->at) - p->at;
        end = p->at;
    }
    for (; !ends_cell(*p->at, separator); *end++ = *p->at++) {
        if (*p->at == ' ' && p->at[1] == '#' && p->at[2] == ' ' &&
            starts_remark(p->at + 1, separator)) {
            p->at += strcspn(p->at, "\n");
            break;
        }
        p->at += separator == '|' && *p->at == '\\' && p->at[1] == '|';
    }
    const char ending = *p->at;
    p->at += ending != '\0';
    while (end > start && text_is_space(end[-1]))
        end--;
    *end = '\0';
    start += strspn(start, " \t");
    *MEM_PUSH(p->s->cells, p->s->cell_count) =
        separator == '|' ? strip_emphasis(start, end) : start;
    return (uint8_t)ending;
}

static bool take_row(splitter *p, sheet_row *row, bool quoting) {
    sheet *s = p->s;
    *row = (sheet_row){.first = s->cell_count,
                       .line = p->line,
                       .indented = *p->at == ' ',
                       .quoted = *p->at == '"'};
    skip_padding(p);
    p->at += s->separator == '|' && *p->at == '|';
    for (int ending = ' '; ending && ending != '\n' && !take_bare_cells(p);) {
        skip_padding(p);
        if (s->separator == ' ' && starts_remark(p->at, ' '))
            p->at += strcspn(p->at, "\n");
        if ((ending = take_cell(p, quoting)) < 0)
            return false;
    }
    p->line++;
    while (s->cell_count > row->first && !*s->cells[s->cell_count - 1])
        s->cell_count--;
    row->width = s->cell_count - row->first;
    return true;
}

/* A comment may hold a stray quote, and its words may be parted otherwise than the cells below. */
static bool take_marked_row(splitter *p, marked_row *marked, size_t mark) {
    sheet *s = p->s;
    const char separator = s->separator;
    const size_t length = strcspn(p->at, "\n");
    size_t quotes = 0;
    for (size_t k = 0; k < length; k++)
        quotes += p->at[k] == '"';
    *marked = (marked_row){.before = s->count, .tight = p->at[mark] && !text_is_space(p->at[mark])};
    if (!marked->tight && separator != ' ' && !memchr(p->at, separator, length))
        s->separator = memchr(p->at, ',', length) ? ',' : ' ';
    else if (!marked->tight && separator == ' ' && memchr(p->at, ',', length))
        s->separator = ',';
    p->at += marked->tight ? 0 : mark;
    /* An even number of quotes can still open one that runs on, so the line is cut off first. */
    char *end = p->at + strcspn(p->at, "\n");
    const char ending = *end;
    *end = '\0';
    const bool ok = take_row(p, &marked->row, marked->tight && quotes % 2 == 0);
    p->at = end + (ending != '\0');
    s->separator = separator;
    return ok;
}

static bool is_border(const splitter *p) {
    return (p->s->separator == '|' || p->s->separator == ' ') && !text_is_digit(*p->at) &&
           sheet_is_rule(p->at);
}

static bool starts_matrix(const char *at) {
    while (*at == ' ')
        at++;
    return *at == SHEET_GAP;
}

static bool take_rows(splitter *p, marked_row **marked, size_t *marked_count) {
    sheet *s = p->s;
    for (bool gap = false; *p->at;) {
        const size_t mark = sheet_comment_mark(p->at);
        const bool border = is_border(p);
        gap = gap || starts_matrix(p->at);
        sheet_row row = {0};
        if (mark ? !take_marked_row(p, MEM_PUSH(*marked, *marked_count), mark)
                 : !take_row(p, &row, true))
            return false;
        if (p->line % 65536 == 0 && !task_tick(s->source->t, -1))
            return false;
        row.after_gap = gap;
        if (row.width && !border)
            *MEM_PUSH(s->rows, s->count) = row;
        gap = row.width == 0 && (gap || !mark);
    }
    return true;
}

/* A block that grows may be copied, so each starts with room for all that the text can hold. */
static void make_room(sheet *s) {
    typedef uint8_t bytes __attribute__((vector_size(16), aligned(1), may_alias));
    const size_t size = s->source->size;
    size_t lines = sizeof(bytes);
    size_t parted = 0;
    for (size_t at = 0; at + sizeof(bytes) <= size;) {
        bytes ends = {0};
        bytes marks = {0};
        for (size_t k = 0; k < UINT8_MAX && at + sizeof(bytes) <= size; k++, at += sizeof(bytes)) {
            const bytes here = *(const bytes *)(s->text + at);
            ends -= (bytes)(here == '\n');
            marks -= (bytes)(here == (uint8_t)s->separator);
        }
        for (size_t k = 0; k < sizeof(bytes); k++) {
            lines += ends[k];
            parted += marks[k];
        }
    }
    s->rows = mem_reserve(NULL, LESSER(lines, size / 2), sizeof *s->rows);
    s->cells = mem_reserve(NULL, LESSER(lines + parted, size / 2), sizeof *s->cells);
}

sheet sheet_of(source *from) {
    char *text = mem_reserve(NULL, from->size + PADDING, 1);
    memset(text + from->size, 0, PADDING);
    return (sheet){.source = from, .text = memcpy(text, from->data, from->size)};
}

bool sheet_split(sheet *s, marked_row **marked, size_t *count) {
    make_room(s);
    return take_rows(&(splitter){s, s->text, 1}, marked, count);
}

void sheet_clear(sheet *s) {
    void *const own[] = {s->columns, s->profiles, s->scratch.data};
    void *const lent[] = {s->text, s->joined.data, s->cells, s->rows, s->comments};
    for (size_t k = 0; k < LENGTH(own); k++)
        mem_free(own[k]);
    for (size_t k = 0; k < LENGTH(lent) && !s->borrowed; k++)
        mem_free(lent[k]);
    *s = (sheet){0};
}
