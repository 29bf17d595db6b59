/* A Schelling diagram: the reward to a cooperator and to a defector, by how many cooperate. */
#include "base/memory.h"
#include "format/cell/snap.h"
#include "format/cell/widths.h"
#include "format/table/tables.h"
#include "game/symmetric/symmetric.h"

/* Sets order[k] to the row at which k cooperate, plus 1. */
static bool sort_rows(size_t *order, const reading *r) {
    const sheet *s = r->s;
    const size_t rows = s->count - s->body;
    const size_t column = reading_column(r, ROLE_COUNT);
    for (size_t row = s->body; row < s->count; row++) {
        const char *cell = sheet_cell(s, &s->rows[row], column);
        const size_t count = column == NO_COLUMN ? row - s->body : sheet_whole_number(cell);
        const size_t k = r->counts_defectors ? rows - 1 - count : count;
        if (count >= rows || order[k])
            return source_refuse(
                s->source, s->rows[row].line,
                "the count '%.20s' is out of place; give one row for each count from 0 up", cell);
        order[k] = row + 1;
    }
    return true;
}

/* Rewards alternate between a cooperator's and a defector's, by how many co-players cooperate. */
static const sheet_row *row_of(const reading *r, const size_t *order, size_t reward) {
    return &r->s->rows[order[reward / 2 + (r->counts_all && reward % 2 == COOPERATE)] - 1];
}

static bool fill(cells *rewards, const reading *r, const size_t *order) {
    sheet *s = r->s;
    const size_t columns[2] = {reading_column(r, ROLE_COOPERATOR),
                               reading_column(r, ROLE_DEFECTOR)};
    for (size_t i = 0; i < rewards->count && task_ok(s->source->t); i++) {
        const sheet_row *row = row_of(r, order, i);
        sheet_put_payoff(s, rewards, i, sheet_cell(s, row, columns[i % 2]), row, columns[i % 2]);
    }
    summary m = summary_begin(r, rewards->count);
    for (size_t i = 0; m.r && i < rewards->count && task_ok(s->source->t); i++)
        summary_put(&m, i, row_of(r, order, i), i % 2, columns[i % 2]);
    summary_end(&m);
    return task_ok(s->source->t);
}

bool read_schelling(input *in, rtmx_game **game) {
    const reading *r = in->chosen;
    const sheet *s = r->s;
    const size_t n = s->count - s->body - r->counts_all;
    if (n < 2 || n > LIMIT_PLAYERS)
        return source_refuse(s->source, s->rows[s->body].line,
                             "that makes %zu players; give rows for 2 to the limit of %d", n,
                             LIMIT_PLAYERS);
    source_account(s->source, "a Schelling diagram of %zu players that counts %s %s", n,
                   r->counts_all ? "all" : "the other",
                   r->counts_defectors ? "defectors" : "cooperators");
    if (r->counts_all && r->why[ROLE_COUNT] != BY_CELLS)
        source_account(s->source, "the two corners where nobody earns are ignored");
    size_t *order = mem_new(s->count, sizeof *order);
    cells rewards = {0};
    if (sort_rows(order, r) && sheet_fits_header(s) && cells_init(s->source->t, &rewards, 2 * n) &&
        fill(&rewards, r, order) && snap_payoffs(s->source, &rewards))
        *game = symmetric_of_diagram(&rewards);
    cells_clear(&rewards);
    mem_free(order);
    return task_ok(s->source->t);
}
