/* Finds the separator, and splits the text into cells. */
#include "format/sheet.h"

#include <string.h>

#include "base/memory.h"

enum { SAMPLED_LINES = 200, LONGEST_BRACKET = 4096 };

static bool is_blank(char c) {
    return c != '\n' && text_is_space(c);
}

/* The length of the mark that makes a line a comment, or 0. */
static size_t comment_mark(const char *line) {
    size_t at = 0;
    while (is_blank(line[at]))
        at++;
    if (line[at] == '#' || line[at] == '%')
        return at + 1;
    return line[at] == '/' && line[at + 1] == '/' ? at + 2 : 0;
}

/* Past the bracket that closes the one here, if one does on this line. */
static const char *skip_bracket(const char *at) {
    if (*at != '(' && *at != '{' && *at != '[')
        return at;
    size_t depth = 0;
    for (const char *p = at; *p && *p != '\n' && p - at < LONGEST_BRACKET; p++) {
        depth += *p == '(' || *p == '{' || *p == '[';
        if ((*p == ')' || *p == '}' || *p == ']') && --depth == 0)
            return p + 1;
    }
    return at;
}

typedef struct {
    size_t lines, tab, semicolon, comma, space;
    size_t plain_comma;   /* lines with a comma that is not between digits */
    size_t spaced_digits; /* lines whose first cell would be two numbers, if tabs were separators */
} census;

static void count_line(census *c, const char *line) {
    bool tab = false, semicolon = false, comma = false, plain = false, space = false;
    const size_t indent = strspn(line, " ");
    const size_t leading = strspn(line, "0123456789");
    for (const char *at = line; *at && *at != '\n'; at++) {
        const char *past = at == line || strchr(" \t,;", at[-1]) ? skip_bracket(at) : at;
        if (*at == '"')
            past = at + 1 + strcspn(at + 1, "\"\n");
        if (past > at) {
            at = past - (*at != '"' || *past != '"');
            continue;
        }
        if (*at == ' ' && at[1] == '#' && at[2] == ' ')
            break;
        const bool inside = at > line && at[1] && !text_is_space(at[1]);
        tab |= *at == '\t' &&
               (inside || (at == line && strcspn(at + 1, "\t\n") < strcspn(at + 1, "\n"))) &&
               (at == line || (at[-1] != ',' && at[-1] != ';'));
        semicolon |= *at == ';';
        comma |= *at == ',';
        plain |= *at == ',' &&
                 !(inside && text_is_digit(at[-1]) && (text_is_digit(at[1]) || at[1] == '-'));
        space |= *at == ' ' && inside && at > line + indent;
    }
    c->lines += tab || semicolon || comma || space;
    c->tab += tab;
    c->semicolon += semicolon;
    c->comma += comma;
    c->plain_comma += plain;
    c->space += space;
    c->spaced_digits += leading && line[leading] == ' ' && text_is_digit(line[leading + 1]);
}

/* A comma may be a decimal mark, or part of a pair of payoffs, so it comes last. */
static char guess_separator(const char *text) {
    census c = {0};
    for (const char *line = text; *line && c.lines < SAMPLED_LINES; line += *line == '\n') {
        if (!comment_mark(line))
            count_line(&c, line);
        line += strcspn(line, "\n");
    }
    if (c.tab && 2 * c.tab >= c.lines)
        return c.spaced_digits ? ' ' : '\t';
    if (c.semicolon && 2 * c.semicolon >= c.lines)
        return ';';
    const bool commas_are_in_numbers =
        c.space == c.lines && 4 * c.plain_comma < c.lines && (c.plain_comma == 0 || c.lines > 8);
    return c.comma && 2 * c.comma >= c.lines && !commas_are_in_numbers ? ',' : ' ';
}

typedef struct {
    sheet *s;
    char *at;
    size_t line;
} splitter;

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

/* Returns the character that ended the cell, which has been stepped over, or -1 after an error. */
static int take_cell(splitter *p, bool in_comment) {
    const char separator = p->s->separator;
    const size_t line = p->line;
    char *start = p->at;
    char *end = NULL;
    if (*start == '"' && !in_comment) {
        if (!(end = unquote(p))) {
            source_refuse(p->s->source, line, "a quotation is never closed; add the closing \"");
            return -1;
        }
    } else {
        p->at += skip_bracket(p->at) - p->at;
        end = p->at;
    }
    for (; !ends_cell(*p->at, separator); *end++ = *p->at++)
        if (*p->at == ' ' && p->at[1] == '#' && p->at[2] == ' ') {
            p->at += strcspn(p->at, "\n");
            break;
        }
    const char ending = *p->at;
    p->at += ending != '\0';
    while (end > start && text_is_space(end[-1]))
        end--;
    *end = '\0';
    *MEM_PUSH(p->s->cells, p->s->cell_count) = start + strspn(start, " \t");
    return (uint8_t)ending;
}

static bool take_row(splitter *p, sheet_row *row, bool in_comment) {
    sheet *s = p->s;
    *row = (sheet_row){.first = s->cell_count, .line = p->line};
    for (int ending = ' '; ending && ending != '\n';) {
        skip_padding(p);
        if (s->separator == ' ' && *p->at == '#' && text_is_space(p->at[1]))
            p->at += strcspn(p->at, "\n");
        if ((ending = take_cell(p, in_comment)) < 0)
            return false;
    }
    p->line++;
    while (s->cell_count > row->first && !*s->cells[s->cell_count - 1])
        s->cell_count--;
    row->width = s->cell_count - row->first;
    return true;
}

/* Excel's "sep=;", which may be quoted. */
static char take_declaration(splitter *p) {
    const char *at = p->at + strspn(p->at, " \n\"");
    for (size_t k = 0; k < 4; k++)
        if ((at[k] | (k < 3 ? 32 : 0)) != "sep="[k])
            return '\0';
    if (!at[4] || at[4] == '\n' || at[4] == '"')
        return '\0';
    for (const char *end = at + strcspn(at, "\n"); p->at < end; p->at++)
        p->line += *p->at == '\n';
    return at[4];
}

bool sheet_split(sheet *s, source *from) {
    *s = (sheet){.source = from, .text = mem_text(from->data, from->size)};
    splitter p = {s, s->text, 1};
    const char declared = take_declaration(&p);
    const int32_t asked = option_choice(from->t->options, OPTION_SEPARATOR, -1);
    s->separator = (char)(asked >= 0 ? ",;\t "[asked]
                          : declared ? declared
                                     : guess_separator(p.at));
    size_t doubtful = 0;
    for (bool gap = false; *p.at;) {
        const size_t mark = comment_mark(p.at);
        const bool tight = mark && !text_is_space(p.at[mark]);
        p.at += mark;
        sheet_row row;
        if (!take_row(&p, &row, mark > 0) || (p.line % 65536 == 0 && !task_tick(from->t, -1)))
            return false;
        row.after_gap = gap;
        gap = !mark && row.width == 0;
        if (mark && s->count == 0)
            s->comment = row;
        else if (tight && !doubtful && row.width > 1 && row.width == s->rows[s->count - 1].width)
            doubtful = row.line;
        else if (!mark && row.width)
            *MEM_PUSH(s->rows, s->count) = row;
    }
    if (doubtful)
        source_note(from,
                    "line %zu is read as a comment; if it is data, put its first cell in quotes",
                    doubtful);
    return s->count > 0 || source_refuse(from, 1,
                                         "the file has no data, only comments or empty rows; "
                                         "check that it was exported whole");
}

void sheet_clear(sheet *s) {
    mem_free(s->text);
    mem_free(s->cells);
    mem_free(s->rows);
    mem_free(s->columns);
    mem_free(s->scratch.data);
}

const char *sheet_name(const char *cell) {
    const char first = cell[strspn(cell, "'")];
    return *cell == '\'' && first && strchr("=+-@", first) ? cell + 1 : cell;
}
