/* A user's transfer matrix, with a row for each payer. */
#include <string.h>

#include "base/memory.h"
#include "format/detect/dialect.h"
#include "format/detect/propose.h"
#include "format/read.h"
#include "format/saved/result_json.h"

static bool add_share(source *s, matrix *shares, uint32_t from, uint32_t to, const mpq_t share,
                      size_t line) {
    matrix_add(shares, from, to, share);
    return mpq_sgn(share) >= 0 ||
           source_refuse(
               s, line,
               "the share from player %u to player %u is negative; give shares of 0 or more",
               from + 1, to + 1);
}

typedef struct {
    const sheet *s;
    const rtmx_game *game;
    size_t first; /* 1 if there is a column of labels */
    bool down;
} axis;

static const char *label_at(const axis *a, size_t k) {
    const sheet *s = a->s;
    return a->down ? sheet_name(sheet_cell(s, &s->rows[s->body + k], s->columns[0]))
                   : sheet_heading(s, s->columns[a->first + k]);
}

/* Labels such as pandas' 0, 1, 2 say no more than the order does. */
static bool only_count(const axis *a) {
    const size_t start = sheet_whole_number(label_at(a, 0));
    for (size_t k = 0; k < a->game->players; k++)
        if (start > 1 || sheet_whole_number(label_at(a, k)) != start + k)
            return false;
    return true;
}

/* The first player not taken whose name is like the label, or the number of players. */
static uint32_t find_player(const axis *a, const bool *taken, const char *label,
                            bool (*like)(const char *, const char *)) {
    name_buffer buffer;
    uint32_t i = 0;
    while (i < a->game->players && (taken[i] || !like(label, game_player(&buffer, a->game, i))))
        i++;
    return i;
}

static bool is_spelt_as(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

/* Labels that name some of the players, or nearly, must name them all. */
static void refuse_stray(const axis *a, const bool *taken, size_t stray, size_t matched) {
    const uint32_t n = a->game->players;
    bool meant = matched > 0;
    for (size_t k = 0; k < n && !meant; k++) {
        const uint32_t near = find_player(a, taken, label_at(a, k), text_near);
        meant = near < n && !strpbrk(label_at(a, k), "0123456789");
    }
    uint32_t left = find_player(a, taken, label_at(a, stray), text_near);
    for (uint32_t i = 0; left == n; i++)
        left = taken[i] ? n : i;
    name_buffer buffer;
    if (meant)
        source_refuse(
            a->s->source, a->down ? a->s->rows[a->s->body + stray].line : a->s->header->line,
            "'%.40s' is repeated or is not a player, and '%.40s' is not named; label each "
            "%s with a player's name, or remove the labels",
            label_at(a, stray), game_player(&buffer, a->game, left), a->down ? "row" : "column");
    else if (a->game->player_names)
        source_note(a->s->source,
                    "the labels of the %s are not the players' names, so they are "
                    "taken in the players' order",
                    a->down ? "rows" : "columns");
}

/* Labels that are the players' names, in any order, say whose each row or column is. */
static uint32_t *order_by_labels(const sheet *s, const rtmx_game *game, size_t first, bool down) {
    const axis a = {s, game, first, down};
    const uint32_t n = game->players;
    uint32_t *order = mem_new(n, sizeof *order);
    bool *taken = mem_new(n + 1, sizeof *taken);
    const bool labelled = down ? first : s->header != NULL;
    size_t matched = 0;
    size_t stray = 0;
    for (size_t k = 0; labelled && k < n; k++) {
        order[k] = find_player(&a, taken, label_at(&a, k), is_spelt_as);
        order[k] = order[k] < n ? order[k] : find_player(&a, taken, label_at(&a, k), text_same);
        taken[order[k]] = true;
        matched += order[k] < n;
        stray = order[k] < n ? stray : k;
    }
    if (labelled && matched < n && !only_count(&a))
        refuse_stray(&a, taken, stray, matched);
    for (uint32_t i = 0; i < n && matched < n; i++)
        order[i] = i;
    mem_free(taken);
    return order;
}

static void read_rows(sheet *s, matrix *shares, const rtmx_game *game) {
    const size_t n = game->players;
    matrix_block b;
    block_find(&b, s);
    const size_t first = b.labelled;
    sheet_note_titles(s);
    if (b.rows != n || b.columns != n) {
        source_refuse(s->source, s->rows[s->body].line,
                      "the matrix has %zu rows of %zu cells; give %zu rows of %zu shares, one for "
                      "each player",
                      s->count - s->body, s->used, n, n);
        return;
    }
    uint32_t *payers = order_by_labels(s, game, first, true);
    uint32_t *receivers = order_by_labels(s, game, first, false);
    sheet_find_decimal(s, &(column_list){s->columns + first, n});
    mpq_t share;
    mpq_init(share);
    for (size_t k = 0; k < n * n && task_ok(s->source->t); k++) {
        const sheet_row *row = &s->rows[s->body + k / n];
        const size_t column = s->columns[first + k % n];
        if (sheet_number(s, share, sheet_cell(s, row, column), row, column))
            add_share(s->source, shares, (first ? payers : receivers)[k / n],
                      (s->header ? receivers : payers)[k % n], share, row->line);
    }
    mpq_clear(share);
    mem_free(payers);
    mem_free(receivers);
}

static void read_lists(source *s, matrix *shares, const json *root) {
    const uint32_t n = shares->symmetry.players;
    mpq_t share;
    mpq_init(share);
    uint32_t from = 0;
    bool square = root->length == n;
    for (const json *row = root + 1; square && from < n && task_ok(s->t);
         from++, row = json_next(row)) {
        square = row->type == JSON_ARRAY && row->length == n && row->extent == n + 1;
        for (uint32_t to = 0; square && to < n && task_ok(s->t); to++) {
            const json *value = row + 1 + to;
            if (!source_number(s, share, value->text, value->length))
                task_prefix(s->t, s->name, source_line(s, value->text));
            else
                add_share(s, shares, from, to, share,
                          mpq_sgn(share) < 0 ? source_line(s, value->text) : 0);
        }
    }
    if (!square)
        source_refuse_at(s, root->text, "give %u lists of %u shares, one for each player", n, n);
    mpq_clear(share);
}

static matrix *read_document(source *s, const goal *aim, const char *start) {
    const rtmx_game *game = aim->game;
    json *root = json_parse(s, start);
    matrix *shares = NULL;
    if (json_is(root, JSON_ARRAY)) {
        read_lists(s, shares = matrix_new(orbits_of(ORBITS_NONE, game->players)), root);
        matrix_finish(shares);
    } else if (root) {
        shares = result_read_transfers(s, root, game->players, aim->target);
        if (s->t->error.code == RTMX_REJECTED)
            s->t->error.code = RTMX_BAD_INPUT;
        if (!shares)
            source_refuse_at(
                s, root->text,
                "there are no transfers here; give a result that has them, or a matrix");
    }
    mem_free(root);
    return shares;
}

matrix *read_matrix(source *s, const goal *aim) {
    if (!source_decode(s))
        return NULL;
    const char *start = s->data;
    while (text_is_space(*start))
        start++;
    if (*start == '[' || *start == '{')
        return read_document(s, aim, start);
    sheet rows;
    matrix *shares = matrix_new(orbits_of(ORBITS_NONE, aim->game->players));
    if (sheet_open(&rows, s))
        read_rows(&rows, shares, aim->game);
    sheet_clear(&rows);
    source_list_answers(s, s->found.question.answers, s->found.question.count);
    return matrix_finish(shares);
}
