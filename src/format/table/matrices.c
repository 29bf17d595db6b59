/* Two players' payoffs as matrices with a row for each action of the first: one for each player, or
 * in a symmetric game only the first player's. Or one grid, whose cells hold both payoffs. */
#include "base/memory.h"
#include "format/detect/header.h"
#include "format/table/tables.h"

static char **labels_of(const matrix_block *b, size_t player) {
    const size_t count = player == 0 ? b->rows : b->columns;
    char **names = block_label(b, player, 0) ? mem_new(count, sizeof *names) : NULL;
    for (size_t a = 0; names && a < count; a++)
        names[a] = mem_string(block_label(b, player, a) ? block_label(b, player, a) : "");
    return names;
}

/* Puts entry [r][c] at first + r * down + c * across. */
static bool put_block(const matrix_block *b, cells *payoffs, size_t first, size_t down,
                      size_t across) {
    sheet *s = b->s;
    sheet_find_decimal(s, &(column_list){s->columns + b->labelled, b->columns});
    for (size_t r = 0; r < b->rows; r++)
        for (size_t c = 0; c < b->columns; c++)
            if (!sheet_put_payoff(s, payoffs, first + r * down + c * across, block_cell(b, r, c),
                                  &s->rows[s->body + r], s->columns[b->labelled + c]))
                return false;
    return true;
}

static bool begin_table(const matrix_block *b, rtmx_game **game) {
    const uint32_t actions[2] = {(uint32_t)LESSER(b->rows, UINT32_MAX),
                                 (uint32_t)LESSER(b->columns, UINT32_MAX)};
    return table_begin(b->s->source, game, 2, actions, b->s->rows[b->s->body].line);
}

/* Gives the second player the first's values, with the actions exchanged. */
static void mirror(cells *values, size_t actions) {
    for (size_t k = 0; k < values->count / 2; k++)
        cells_copy(values, 2 * (k % actions * actions + k / actions) + 1, values, 2 * k);
}

bool read_one_matrix(input *in, rtmx_game **game) {
    const matrix_block *b = in->chosen->blocks;
    source_account(in->source, "one matrix, as the row player's payoffs in a symmetric game");
    in->source->symmetric = true;
    if (!begin_table(b, game) || !put_block(b, table_cells(*game), 0, 2, 2 * b->rows))
        return false;
    mirror(table_cells(*game), b->rows);
    mirror(&in->source->widths.radius, b->rows);
    for (size_t i = 0; i < 2; i++)
        (*game)->action_names[i] = labels_of(b, !block_label(b, 0, 0));
    return true;
}

bool read_two_matrices(input *in, rtmx_game **game) {
    const matrix_block *b = in->chosen->blocks;
    const bool transposed = in->chosen->transposed;
    const size_t steps[2] = {2, 2 * b->rows};
    source_account(in->source, "two matrices, the first player's payoffs above the second's; %s",
                   transposed ? "each has its own player's actions as its rows"
                              : "both have the first player's actions as their rows");
    if (!begin_table(b, game) || !put_block(b, table_cells(*game), 0, steps[0], steps[1]) ||
        !put_block(b + 1, table_cells(*game), 1, steps[transposed], steps[!transposed]))
        return false;
    for (size_t i = 0; i < 2; i++)
        (*game)->action_names[i] = labels_of(b, i);
    return true;
}

/* A pair is split at its comma, so only the options and other marks can make commas decimal. */
static bool put_pair(sheet *s, cells *payoffs, size_t first, const sheet_row *row, size_t column) {
    cell_pair p;
    const char *cell = sheet_cell(s, row, column);
    if (!sheet_split_pair(s, &p, cell))
        source_refuse(s->source, row->line,
                      "column %zu: '%.40s' is not two payoffs; write them as (3, 3)", column + 1,
                      cell);
    for (size_t j = 0; j < 2 && task_ok(s->source->t); j++) {
        if (s->source->t->options->decimal == DECIMAL_NONE)
            s->decimal = sheet_decimal_of(p.part[j]);
        sheet_put_payoff(s, payoffs, first + j, p.part[j], row, column);
    }
    mem_free(p.text);
    return task_ok(s->source->t);
}

bool read_grid(input *in, rtmx_game **game) {
    const reading *r = in->chosen;
    const column_list *entries = &r->columns[ROLE_ENTRY];
    const bool labelled = r->columns[ROLE_LABEL].count;
    sheet s = *r->s; /* with only the columns of the grid itself */
    s.columns += s.used - entries->count - labelled;
    s.scratch = (text_buffer){0};
    const matrix_block b = {&s, s.count - s.body, entries->count, labelled};
    source_account(s.source, "a grid, with the row player's payoff first in each cell");
    bool ok = begin_table(&b, game);
    for (size_t k = 0; ok && k < b.rows * b.columns; k++)
        ok = put_pair(&s, table_cells(*game), 2 * (k % b.columns * b.rows + k / b.columns),
                      &s.rows[s.body + k / b.columns], entries->items[k % b.columns]);
    for (size_t i = 0; ok && i < 2; i++)
        (*game)->action_names[i] = labels_of(&b, i);
    mem_free(s.scratch.data);
    return ok;
}
