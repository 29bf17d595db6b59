/* A line such as "#red blue" may be a comment, or may start with the name "#red". The rest of the
 * file usually shows which; if it does not, the user is asked. */
#include <string.h>

#include "base/index.h"
#include "base/memory.h"
#include "format/detect/dialect.h"
#include "format/detect/vocabulary.h"

static const char SPREADSHEET_ERRORS[] = "#n/a|#ref!|#name?|#value!|#div/0!|#num!|#null!";

typedef enum { LINE_COMMENT, LINE_STRUCK_OUT, LINE_DATA, LINE_DOUBTFUL } line_kind;

typedef struct {
    const sheet *s;
    const marked_row *marked;
    size_t count;
    bool indexed;
    key_index names; /* the cells that are no numbers, other than those that start a marked line */
    bool marked_names; /* some of those start with a mark too */
} evidence;

static void add_names(evidence *e, const sheet_row *row, size_t first) {
    for (size_t c = first; c < row->width; c++) {
        const char *cell = sheet_cell(e->s, row, c);
        if (sheet_looks_numeric(cell))
            continue;
        index_add(&e->names, cell, strlen(cell));
        e->marked_names |= sheet_comment_mark(cell) && cell[sheet_comment_mark(cell)];
    }
}

static bool is_name(evidence *e, const char *cell) {
    for (size_t r = 0; !e->indexed && r < e->s->count; r++)
        add_names(e, &e->s->rows[r], 0);
    for (size_t k = 0; !e->indexed && k < e->count; k++)
        if (e->marked[k].tight)
            add_names(e, &e->marked[k].row, 1);
    e->indexed = true;
    return index_has(&e->names, cell, strlen(cell));
}

static bool has_shape_of(const sheet *s, const sheet_row *row, const sheet_row *plain) {
    if (row->width != plain->width)
        return false;
    for (size_t c = 1; c < row->width; c++)
        if (sheet_looks_payoff(s, sheet_cell(s, row, c)) !=
            sheet_looks_payoff(s, sheet_cell(s, plain, c)))
            return false;
    return true;
}

static bool is_header(const sheet *s, const marked_row *line) {
    size_t known = 0;
    for (size_t c = 0; c < line->row.width && line->before == 0; c++) {
        const uint64_t tags = heading_tags(sheet_cell(s, &line->row, c));
        known += kind_of_tags(tags) != HEADING_UNKNOWN ||
                 (tags & (TAG(SOURCE) | TAG(TARGET) | TAG(NODE) | TAG(WEIGHT)));
    }
    return known >= 2;
}

/* NetworkX opens an adjacency list with its command, "# GMT" and the time, and the graph's name. It
 * writes no other comment. */
static bool is_stamped(const evidence *e) {
    return e->count > 2 && e->marked[2].before == 0 && !e->marked[1].tight &&
           strncmp(sheet_cell(e->s, &e->marked[1].row, 0), "GMT", 3) == 0;
}

static line_kind kind_of(evidence *e, const marked_row *line) {
    const sheet *s = e->s;
    const char *first = sheet_cell(s, &line->row, 0);
    const char *unmarked = first + sheet_comment_mark(first);
    const comments_choice asked = s->source->t->options->comments;
    if (!line->tight || asked == COMMENTS_YES || sheet_comment_mark(unmarked) || !*unmarked)
        return LINE_COMMENT;
    if (is_stamped(e))
        return line > &e->marked[2] ? LINE_DATA : LINE_COMMENT;
    if (asked == COMMENTS_NO || text_choice(first, SPREADSHEET_ERRORS) >= 0)
        return LINE_DATA;
    const sheet_row *plain = s->count ? &s->rows[LESSER(line->before, s->count - 1)] : NULL;
    const bool alike = line->row.width > 1 && (!s->count || has_shape_of(s, &line->row, plain));
    if (s->count && sheet_looks_payoff(s, sheet_cell(s, plain, 0)))
        return alike && sheet_looks_numeric(unmarked) ? LINE_STRUCK_OUT : LINE_COMMENT;
    if (is_name(e, first))
        return LINE_DATA;
    if (!alike || is_header(s, line))
        return LINE_COMMENT;
    if (is_name(e, unmarked) == e->marked_names)
        return LINE_DOUBTFUL;
    return e->marked_names ? LINE_DATA : LINE_STRUCK_OUT;
}

static void keep_comment(sheet *s, const marked_row *line) {
    if (line->row.width == 0)
        return;
    char **first = &s->cells[line->row.first];
    while (line->tight && sheet_comment_mark(*first))
        *first += sheet_comment_mark(*first);
    *first += strspn(*first, " \t");
    sheet_row *row = MEM_PUSH(s->comments, s->comment_count);
    *row = line->row;
    if (!**first && s->separator == ' ') {
        row->first++;
        row->width--;
    }
}

/* Keeps the comments above the first row, and puts the marked rows that are data back among the
 * others. That goes from the bottom up, so each row moves once at most. */
static void merge(sheet *s, const marked_row *marked, const line_kind *kinds, size_t count) {
    size_t added = 0;
    for (size_t k = 0; k < count; k++) {
        added += kinds[k] == LINE_DATA;
        if (!added && marked[k].before == 0 && kinds[k] == LINE_COMMENT)
            keep_comment(s, &marked[k]);
    }
    size_t end = s->count;
    s->count += added;
    s->rows = mem_reserve(s->rows, s->count, sizeof *s->rows);
    for (size_t k = count; added && k-- > 0;) {
        if (kinds[k] != LINE_DATA)
            continue;
        const size_t first = marked[k].before;
        memmove(&s->rows[first + added], &s->rows[first], (end - first) * sizeof *s->rows);
        s->rows[first + --added] = marked[k].row;
        end = first;
    }
}

bool sheet_settle_comments(sheet *s, marked_row *marked, size_t count) {
    evidence e = {.s = s, .marked = marked, .count = count};
    line_kind *kinds = mem_new(count, sizeof *kinds);
    const marked_row *first[LINE_DOUBTFUL + 1] = {0};
    for (size_t k = count; k-- > 0;)
        first[kinds[k] = kind_of(&e, &marked[k])] = &marked[k];
    const marked_row *open = first[first[LINE_DOUBTFUL] ? LINE_DOUBTFUL : LINE_STRUCK_OUT];
    if (first[LINE_DOUBTFUL] || (open && first[LINE_DATA]))
        source_refuse(s->source, open->row.line,
                      "this line could be a comment, or data that starts with '%.40s'",
                      sheet_cell(s, &open->row, 0));
    else if (open)
        source_assume(s->source, open->row.line,
                      "line %zu looks like the data, but it and any others like it are taken as "
                      "commented out",
                      open->row.line);
    if (open)
        source_offer_either(s->source, OPTION_COMMENTS, "yes", "no");
    if (count && task_ok(s->source->t))
        merge(s, marked, kinds, count);
    index_clear(&e.names);
    mem_free(kinds);
    return task_ok(s->source->t);
}
