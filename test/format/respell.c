#include "format/respell.h"

#include <regex.h>

static bool matches(const char *text, const char *pattern) {
    regex_t compiled;
    ck_assert_int_eq(regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB), 0);
    const bool found = regexec(&compiled, text, 0, NULL, 0) == 0;
    regfree(&compiled);
    return found;
}

static bool is_comment(const char *line) {
    return (*line == '#' || *line == '%') && strchr(" \n", line[1]);
}

char separator_of(const char *text) {
    static const char MARKS[] = "\t;,";
    const char *best = MARKS + strlen(MARKS);
    bool quoted = false;
    for (const char *at = text; *at; at++) {
        if ((at == text || at[-1] == '\n') && is_comment(at))
            at += strcspn(at, "\n") - 1;
        quoted ^= *at == '"';
        const char *mark = strchr(MARKS, *at);
        if (!quoted && mark && mark < best)
            best = mark;
    }
    return *best;
}

bool has_whole_number(const char *text) {
    return matches(text + strcspn(text, "\n"), "[\n\t;, ]-?[0-9]+($|[\r\n\t;, ])");
}

/* Whether it is more than cells between separators: it names its separator, is drawn or aligned as
 * a table, or has a remark after its cells. */
static bool has_layout(const char *text, char separator) {
    return strstr(text, "sep=") || strpbrk(text, "|\\") || strstr(text, " # ") ||
           (separator == ' ' && (strstr(text, "  ") || strstr(text, "\n ") || *text == ' '));
}

/* Takes one cell, without its quotes. NULL if they are not closed, or if it is not quoted and has
 * a bracket or another separator, which a reader could take for the edge of a cell. */
static const char *take_cell(const char **at, dialect from) {
    const char ends[] = {from.separator, '\r', '\n', '\0'};
    const char *start = *at;
    const bool quoted = *start == '"';
    if (quoted) {
        do
            *at = strchr(*at + 1, '"');
        while (*at && *++*at == '"');
        return *at && strchr(ends, **at) ? format("%.*s", (int)(*at - start - 2), start + 1) : NULL;
    }
    *at += strcspn(start, ends);
    const char *cell = format("%.*s", (int)(*at - start), start);
    return strpbrk(cell, "\"([{;\t") || (from.decimal != ',' && strchr(cell, ',')) ? NULL : cell;
}

/* NULL if the cell has no safe spelling with that mark. */
static const char *with_decimal(const char *cell, char from, char to) {
    if (!strpbrk(cell, ".,") || !matches(cell, "[.,][0-9]"))
        return cell;
    /* 1.234 could have a mark for thousands. */
    if (matches(cell, "^-?[1-9][0-9]{0,2}[.,][0-9]{3}([^0-9]|$)"))
        return NULL;
    /* 3,4 could be a pair of payoffs. */
    if (from == '.' && matches(cell, "^-?[0-9]+,[0-9]+$"))
        return NULL;
    if (from == to || !matches(cell, format("[%c][0-9]", from)))
        return cell;
    if (!matches(cell, format("^ *-?[0-9]+[%c][0-9]+([eE][-+]?[0-9]+)? *$", from)))
        return NULL;
    const size_t mark = (size_t)(strchr(cell, from) - cell);
    return format("%.*s%c%s", (int)mark, cell, to, cell + mark + 1);
}

static bool add_cell(text_buffer *out, const char **at, dialect from, dialect to) {
    const bool quoted = **at == '"';
    const char *cell = take_cell(at, from);
    if (!cell || !(cell = with_decimal(cell, from.decimal, to.decimal)))
        return false;
    text_printf(out, quoted || strchr(cell, to.separator) ? "\"%s\"" : "%s", cell);
    return true;
}

const char *respelt(const char *text, dialect from, dialect to) {
    text_buffer out = {0};
    bool plain = from.separator && !has_layout(text, from.separator);
    for (const char *at = text; plain && *at;) {
        if ((at == text || at[-1] == '\n') && is_comment(at)) {
            text_add(&out, at, strcspn(at, "\n"));
            at += strcspn(at, "\n");
        } else {
            plain = add_cell(&out, &at, from, to);
        }
        if (plain && *at) {
            text_add(&out, *at == from.separator ? &to.separator : at, 1);
            at++;
        }
    }
    const char *result = keep(text_take(&out));
    return plain ? result : NULL;
}
