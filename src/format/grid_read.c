/* A two-player game as it is printed: a row for each action of one player, and a column for each
 * action of the other. A cell holds both payoffs, or in a symmetric game only the row player's. */
#include <string.h>

#include "base/memory.h"
#include "format/read.h"

typedef struct {
    char *text; /* for mem_free; it holds both parts */
    char *part[2];
    bool bare; /* only a comma shows that this is two numbers */
} pair;

static char *trim(char *text) {
    text += strspn(text, " ");
    for (size_t length = strlen(text); length && text[length - 1] == ' ';)
        text[--length] = '\0';
    return text;
}

/* Splits "3,3", "(3, 3)", "3; 3", "3|3" or "3 3". Where another mark splits, commas are decimal. */
static bool split_pair(pair *p, const char *cell) {
    static const char *const marks[] = {";", "|", ", ", " ,", " ", ","};
    const size_t length = strlen(cell);
    const bool wrapped = length > 2 && strchr("([", cell[0]) && strchr(")]", cell[length - 1]);
    p->text = mem_text(cell + wrapped, length - (wrapped ? 2 : 0));
    char *inside = trim(p->text);
    for (size_t k = 0; k < LENGTH(marks); k++) {
        char *mark = strstr(inside, marks[k]);
        if (!mark)
            continue;
        p->bare = !wrapped && k + 1 == LENGTH(marks);
        p->part[1] = trim(mark + strlen(marks[k]));
        *mark = '\0';
        p->part[0] = trim(inside);
        return !p->bare || !strchr(p->part[1], ',');
    }
    return false;
}

static bool is_pair(const char *cell) {
    pair p;
    const bool is =
        split_pair(&p, cell) && sheet_looks_numeric(p.part[0]) && sheet_looks_numeric(p.part[1]);
    mem_free(p.text);
    return is;
}

typedef struct {
    size_t top, left, rows, columns;
} block;

static size_t count_pairs(const sheet *s, const sheet_row *row) {
    size_t count = 0;
    for (size_t c = 0; c < row->width; c++)
        count += is_pair(sheet_cell(s, row, c));
    return count;
}

static block find_pairs(const sheet *s) {
    block b = {0};
    while (b.top < s->count && count_pairs(s, &s->rows[b.top]) == 0)
        b.top++;
    b.rows = s->count - b.top;
    b.left = SIZE_MAX;
    size_t right = 0;
    for (size_t r = b.top; r < s->count; r++) {
        size_t c = 0;
        while (c < LESSER(b.left, s->rows[r].width) && !is_pair(sheet_cell(s, &s->rows[r], c)))
            c++;
        b.left = c < s->rows[r].width ? c : b.left;
        right = GREATER(right, s->rows[r].width);
    }
    b.columns = b.rows ? right - b.left : 0;
    return b;
}

/* The last row is pairs, after at most one label that is not the count of a Schelling diagram. */
bool looks_like_grid(const sheet *s) {
    const sheet_row *last = &s->rows[s->count - 1];
    size_t first = 0;
    while (!*sheet_cell(s, last, first))
        first++;
    const size_t pairs = count_pairs(s, last);
    if (pairs == 0 || pairs + 1 < last->width - first ||
        !is_pair(sheet_cell(s, last, last->width - 1)))
        return false;
    pair p;
    split_pair(&p, sheet_cell(s, last, last->width - 1));
    mem_free(p.text);
    if (!p.bare)
        return true;
    if (s->source->t->options->text[OPTION_DECIMAL])
        return option_is(s->source->t->options, OPTION_DECIMAL, "point");
    uint64_t number = 0;
    const char *label = sheet_cell(s, last, first);
    const block b = find_pairs(s);
    return !text_count(&number, label, strlen(label)) || b.columns > 2 || number + 1 != b.rows ||
           (b.top > 0 && !*sheet_cell(s, &s->rows[b.top - 1], first));
}

static char **labels_down(const sheet *s, size_t top, size_t column) {
    char **names = mem_new(s->count - top, sizeof *names);
    for (size_t r = top; r < s->count; r++)
        names[r - top] = mem_string(sheet_name(sheet_cell(s, &s->rows[r], column)));
    return names;
}

/* Names the actions from the labels beside and above a block of pairs. */
static void name_actions(const sheet *s, const block *b, rtmx_game *game) {
    if (b->left > 0 && *sheet_cell(s, &s->rows[b->top], b->left - 1))
        game->action_names[0] = labels_down(s, b->top, b->left - 1);
    const sheet_row *header = b->top ? &s->rows[b->top - 1] : NULL;
    const bool labelled = header && !s->rows[b->top].after_gap &&
                          (header->width == b->left + b->columns || header->width == b->columns) &&
                          (b->left > 0 || b->columns > 1);
    sheet_note_title(s, b->top - labelled);
    if (!labelled)
        return;
    game->action_names[1] = mem_new(b->columns, sizeof **game->action_names);
    for (size_t c = 0; c < b->columns; c++)
        game->action_names[1][c] =
            mem_string(sheet_name(sheet_cell(s, header, header->width - b->columns + c)));
}

/* A pair is split at its comma, so only the options and other marks can make commas decimal. */
static bool put_pair(sheet *s, cells *payoffs, size_t first, const sheet_row *row, size_t column,
                     bool *bare) {
    pair p;
    const char *cell = sheet_cell(s, row, column);
    if (!split_pair(&p, cell))
        source_refuse(s->source, row->line,
                      "column %zu: '%.40s' is not two payoffs; write them as (3, 3)", column + 1,
                      cell);
    for (size_t j = 0; j < 2 && task_ok(s->source->t); j++) {
        if (!s->source->t->options->text[OPTION_DECIMAL])
            s->decimal = sheet_decimal_of(p.part[j]);
        sheet_put(s, payoffs, first + j, p.part[j], row, column);
        *bare = *bare && p.bare;
    }
    mem_free(p.text);
    return task_ok(s->source->t);
}

static bool start_table(const sheet *s, rtmx_game **game, size_t top, size_t columns,
                        size_t width) {
    for (size_t r = top; r < s->count; r++)
        if (s->rows[r].width != width)
            return source_refuse(
                s->source, s->rows[r].line,
                "this row has %zu cells, and another has %zu; give every row all its payoffs",
                s->rows[r].width, width);
    const uint32_t actions[2] = {(uint32_t)LESSER(s->count - top, UINT32_MAX),
                                 (uint32_t)LESSER(columns, UINT32_MAX)};
    return table_new(s->source->t, game, 2, actions) ||
           task_locate(s->source->t, s->source->name, s->rows[top].line);
}

bool read_grid(sheet *s, rtmx_game **game) {
    const block b = find_pairs(s);
    if (!source_allow(s->source, SHEET_OPTIONS, "a grid of payoffs") ||
        !start_table(s, game, b.top, b.columns, b.left + b.columns))
        return false;
    sheet_settle_decimals(s, s->count, NULL, 0);
    bool bare = s->separator != ',';
    for (size_t r = 0; r < b.rows; r++)
        for (size_t c = 0; c < b.columns; c++)
            if (!put_pair(s, table_cells(*game), 2 * (c * b.rows + r), &s->rows[b.top + r],
                          b.left + c, &bare))
                return false;
    if (bare && b.rows == b.columns)
        source_note(s->source,
                    "a cell such as 3,4 is read as two payoffs; if this is one matrix with "
                    "decimal commas, add --symmetric");
    name_actions(s, &b, *game);
    return true;
}

/* In a symmetric game both players have the same actions, so the two sets of labels must agree. */
static bool name_symmetric(const sheet *s, rtmx_game *game, size_t first) {
    const size_t k = game->actions[0];
    for (size_t i = 0; i < 2 && (first || s->header); i++) {
        char **names = game->action_names[i] =
            first ? labels_down(s, s->body, s->columns[0]) : mem_new(k, sizeof *names);
        for (size_t a = 0; a < k && !first; a++)
            names[a] = mem_string(sheet_heading(s, s->columns[a]));
    }
    for (size_t a = 0; first && s->header && a < k; a++) {
        const char *heading = sheet_heading(s, s->columns[1 + a]);
        for (size_t b = 0; b < k && !text_same(heading, game->action_names[0][a]); b++)
            if (text_same(heading, game->action_names[0][b]))
                return source_refuse(
                    s->source, s->header->line,
                    "the columns are not in the order of the rows; put them in the same order");
    }
    return true;
}

bool read_single_matrix(sheet *s, rtmx_game **game) {
    const size_t line = s->rows[s->body].line;
    const size_t k = s->count - s->body;
    const bool symmetric = s->source->t->options->text[OPTION_SYMMETRIC] != NULL;
    size_t first = 0;
    const bool square = sheet_square(s, &first);
    if (!square && symmetric)
        return source_refuse(s->source, line,
                             "--symmetric needs a square matrix, and this has %zu rows "
                             "of %zu cells; correct it",
                             k, s->used);
    if (!symmetric)
        return source_refuse(s->source, line, "%s",
                             square ? "this is a single matrix; if it holds the row player's "
                                      "payoffs in a symmetric game "
                                      "add --symmetric, and otherwise give both payoffs in each "
                                      "cell, as (3, 3), or for "
                                      "an edge list add --base"
                                    : "these columns do not make a game by themselves; for an edge "
                                      "list add --base, as in "
                                      "--base pd, and for a Schelling diagram add --count");
    if (!source_allow(s->source, SHEET_OPTIONS | BIT(OPTION_SYMMETRIC), "a single matrix") ||
        !start_table(s, game, s->body, k, s->columns[s->used - 1] + 1))
        return false;
    cells *payoffs = table_cells(*game);
    sheet_settle_decimals(s, s->body, s->columns + first, k);
    for (size_t a = 0; a < k; a++)
        for (size_t b = 0; b < k; b++) {
            const sheet_row *row = &s->rows[s->body + a];
            const size_t column = s->columns[first + b];
            if (!sheet_put(s, payoffs, 2 * (b * k + a), sheet_cell(s, row, column), row, column))
                return false;
            cells_copy(payoffs, 2 * (a * k + b) + 1, payoffs, 2 * (b * k + a));
        }
    return name_symmetric(s, *game, first);
}
