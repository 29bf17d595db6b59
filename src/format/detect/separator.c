/* Finds what parts the cells of a sheet. */
#include <string.h>

#include "base/memory.h"
#include "format/detect/dialect.h"

enum { SAMPLED_LINES = 200 };

/* A Markdown table has a rule with bars in it. Without that, the bars may still frame each row, or
 * be the only mark that parts its cells. */
static bool has_bars(const char *text) {
    size_t lines = 0;
    size_t barred = 0;
    for (const char *line = text; *line && lines < SAMPLED_LINES; line += *line == '\n') {
        const size_t length = strcspn(line, "\n");
        const bool bar = memchr(line, '|', length);
        if (bar && sheet_is_rule(line))
            return true;
        if (line[strspn(line, " \t")] != '\n' && !sheet_comment_mark(line) &&
            !sheet_is_rule(line)) {
            lines++;
            barred += bar && (line[strspn(line, " ")] == '|' || strcspn(line, " \t,;") >= length);
        }
        line += length;
    }
    return barred > 1 && 4 * barred >= 3 * lines;
}

enum { TAB, SEMICOLON, COMMA, SPACE, MARKS };

typedef struct {
    size_t lines;
    size_t having[MARKS];  /* the lines that have each mark */
    size_t last[MARKS];    /* how often the last line had it */
    size_t changes[MARKS]; /* the lines that have it more or less often than the line before */
    size_t parted;         /* lines with a comma that is in no number and no pair of numbers */
    size_t spaced_digits; /* lines whose first cell would be two numbers, if tabs were separators */
    size_t widest;        /* the most spaces on a line */
} census;

/* Whether the word around this comma could be 0,5 or 1,234,567 or the pair 3,-1. */
static bool is_within_number(const char *line, const char *comma) {
    const char *start = comma;
    while (start > line && !text_is_space(start[-1]))
        start--;
    const char *end = comma + strcspn(comma, " \t\n");
    const char *second = memchr(comma + 1, ',', (size_t)(end - comma - 1));
    return comma > line && text_is_digit(comma[-1]) &&
           (text_is_digit(comma[1]) || comma[1] == '-') &&
           !(text_lower(*start) >= 'a' && text_lower(*start) <= 'z') &&
           (!second || second == comma + 4);
}

/* Past the quotation that starts here. One that is a whole cell may run over several lines. */
static const char *skip_quotation(const char *line, const char *at) {
    const bool opens_cell = at == line || strchr("\t,;", at[-1]);
    do
        at += 1 + strcspn(at + 1, opens_cell ? "\"" : "\"\n");
    while (*at == '"' && *++at == '"');
    return at;
}

/* Returns the end of the line. */
static const char *count_line(census *c, const char *line) {
    size_t count[MARKS] = {0};
    bool parted = false;
    const char *text = line + strspn(line, " ");
    const size_t leading = strspn(line, "0123456789");
    const char *at = line;
    for (; *at && *at != '\n' && strncmp(at, " # ", 3) != 0; at++) {
        const char *past = *at == '"'                              ? skip_quotation(line, at)
                           : at == line || strchr(" \t,;", at[-1]) ? sheet_skip_bracket(at)
                                                                   : at;
        if (past > at) {
            at = past - 1;
            continue;
        }
        const bool inside = at > line && at[1] && !text_is_space(at[1]);
        count[TAB] += *at == '\t' &&
                      (inside || (at == line && strcspn(at + 1, "\t\n") < strcspn(at + 1, "\n"))) &&
                      (at == line || (at[-1] != ',' && at[-1] != ';'));
        count[SEMICOLON] += *at == ';';
        count[COMMA] += *at == ',';
        count[SPACE] += *at == ' ' && inside && at > text;
        parted = parted || (*at == ',' && !is_within_number(line, at));
    }
    if (count[TAB] + count[SEMICOLON] + count[COMMA] + count[SPACE] == 0)
        return at;
    for (size_t mark = 0; mark < MARKS; mark++) {
        c->having[mark] += count[mark] > 0;
        c->changes[mark] += c->lines && count[mark] != c->last[mark];
        c->last[mark] = count[mark];
    }
    c->lines++;
    c->parted += parted;
    c->widest = GREATER(c->widest, count[SPACE]);
    c->spaced_digits += leading && line[leading] == ' ' && text_is_digit(line[leading + 1]);
    return at;
}

static bool is_common(const census *c, size_t mark) {
    return c->having[mark] && 2 * c->having[mark] >= c->lines;
}

/* A comma may be a decimal mark, or part of a pair of payoffs, so it comes last. But a mark that
 * every line has equally often beats one that is only common, as in the text of a cell. */
char guess_separator(source *from, const char *text) {
    if (has_bars(text))
        return '|';
    census c = {0};
    for (const char *line = text; *line && c.lines < SAMPLED_LINES; line += *line == '\n') {
        if (!sheet_comment_mark(line) && !sheet_is_rule(line))
            line = count_line(&c, line);
        line += strcspn(line, "\n");
    }
    const bool even_commas = c.having[COMMA] && !c.changes[COMMA];
    if (is_common(&c, TAB))
        return c.spaced_digits ? ' ' : '\t';
    if (is_common(&c, SEMICOLON) && !(even_commas && c.parted && c.changes[SEMICOLON]))
        return ';';
    if (!is_common(&c, COMMA))
        return ' ';
    const bool titled = !even_commas && 4 * c.parted < c.lines && c.lines > 8;
    if (c.having[SPACE] < c.lines || (c.parted && !titled))
        return ',';
    if (!even_commas || c.last[COMMA] > 1)
        return ' ';
    /* "tree 0,5" is two names, since no layout has a name and one number. "a b 0,5" could be. */
    if (c.widest == 1)
        return ',';
    source_assume(from, 1, "spaces are taken to part the cells, and commas to be decimal");
    source_offer_either(from, OPTION_SEPARATOR, "space", "comma");
    return ' ';
}
