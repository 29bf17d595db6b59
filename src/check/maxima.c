/* The greatest entry of each row of a certificate's matrix A, which is all that the bound needs.
 *
 * Without a symmetry, column i of A depends only on player i's weight and deviations. So A is never
 * held: each column is worked out in turn, and each row remembers the greatest entry that it has
 * met. Under a symmetry many columns add up in one entry, and A is small enough to hold.
 *
 * All entries are multiplied by a scale that makes the weights whole. */
#include "base/chunks.h"
#include "check/check.h"
#include "model/combination.h"
#include "number/number.h"
#include "number/subtotal.h"

/* Each has its own memory of every row. */
enum { MOST_WORKERS = 4, OPERATIONS_FOR_DEVIATION = 500 };

/* The last weight that was multiplied by the scale, and the product. */
typedef struct {
    mpq_srcptr weight;
    mpq_t whole;
} scaled;

typedef struct {
    subtotal best;
    uint32_t entries; /* that it is the greatest of */
} row_so_far;

/* What one worker has met in its columns. */
typedef struct {
    row_so_far *rows; /* NULL until it has some columns */
    subtotal diagonal;
    size_t next_weight; /* for runs_find_from, as its chunks come in rising order */
} findings;

typedef struct {
    const combined *a;
    mpz_srcptr scale;
    size_t *first, *next; /* chain each player's deviations, by their numbers from 1 */
    findings found[MOST_WORKERS];
} column_pass;

/* The room in which a chunk of columns is worked out. */
typedef struct {
    const column_pass *pass;
    findings found;
    subtotal entry;
    scaled of_deviation, of_player;
    runs vector, column;
} workspace;

static mpq_srcptr scale_weight(scaled *s, const mpq_t weight, const mpz_t scale) {
    if (!s->weight || !mpq_equal(s->weight, weight))
        number_over(mpq_numref(s->whole), weight, scale);
    s->weight = weight;
    return s->whole;
}

/* The weighted sum of a player's vectors is w->column times the factor that is returned. */
static operand combine_vectors(workspace *w, uint32_t player) {
    const column_pass *pass = w->pass;
    w->column.count = 0;
    for (size_t k = pass->first[player]; k; k = pass->next[k - 1]) {
        const weighted *item = &pass->a->p->items[k - 1];
        const bool is_alone = k == pass->first[player] && !pass->next[k - 1];
        mpq_srcptr whole = scale_weight(&w->of_deviation, item->weight, pass->scale);
        game_vector(is_alone ? &w->column : &w->vector, &pass->a->q->aim, &item->d);
        if (is_alone)
            return operand_of(whole);
        runs_addmul(&w->column, &w->vector, whole);
    }
    return OPERAND_WHOLE(1);
}

/* Meets the greatest of so many entries. */
static inline void meet(row_so_far *row, operand entry, uint32_t entries) {
    if (row->entries == 0 || operand_compare(entry, subtotal_value(&row->best)) > 0) {
        subtotal_reset(&row->best);
        subtotal_add(&row->best, entry);
    }
    row->entries += entries;
}

/* A column's rows lie anywhere, so all are fetched at once, and then what each points to. */
static void fetch_rows(const row_so_far *rows, const runs *column) {
    for (size_t k = 0; k < column->count; k++)
        __builtin_prefetch(&rows[column->items[k].first]);
    for (size_t k = 0; k < column->count; k++)
        if (rows[column->items[k].first].best.spill)
            __builtin_prefetch(rows[column->items[k].first].best.spill);
    for (size_t k = 0; k < column->count; k++)
        subtotal_fetch(&rows[column->items[k].first].best);
}

/* `weight` is the player's own, or NULL for zero. */
static void meet_column(workspace *w, uint32_t player, mpq_srcptr weight) {
    const operand factor = combine_vectors(w, player);
    row_so_far *rows = w->found.rows;
    fetch_rows(rows, &w->column);
    for (size_t k = 0; k < w->column.count; k++) {
        const run *r = &w->column.items[k];
        subtotal_reset(&w->entry);
        subtotal_addmul(&w->entry, factor, operand_of(r->value));
        for (uint32_t j = r->first; j < r->first + r->count; j++)
            if (j != player)
                meet(&rows[j], subtotal_value(&w->entry), 1);
    }
    subtotal_reset(&w->entry);
    subtotal_addmul(&w->entry, factor, operand_or_zero(runs_find(&w->column, player)));
    if (weight)
        subtotal_add(&w->entry, operand_of(scale_weight(&w->of_player, weight, w->pass->scale)));
    meet(&rows[player], subtotal_value(&w->entry), 1);
    subtotal_add(&w->found.diagonal, subtotal_value(&w->entry));
}

static void meet_columns(void *context, chunk players) {
    column_pass *pass = context;
    workspace w = {.pass = pass, .found = pass->found[players.worker]};
    if (!w.found.rows)
        w.found.rows = mem_new(pass->a->symmetry.players, sizeof *w.found.rows);
    mpq_inits(w.of_deviation.whole, w.of_player.whole, NULL);
    for (uint32_t i = players.first; i < players.end; i++) {
        mpq_srcptr weight = runs_find_from(pass->a->players, &w.found.next_weight, i);
        if (weight || pass->first[i])
            meet_column(&w, i, weight);
    }
    mpq_clears(w.of_deviation.whole, w.of_player.whole, NULL);
    subtotal_clear(&w.entry);
    runs_clear(&w.vector);
    runs_clear(&w.column);
    pass->found[players.worker] = w.found;
}

static void chain_deviations(column_pass *pass, const proof *p, uint32_t players) {
    pass->first = mem_new(players, sizeof *pass->first);
    pass->next = mem_new(p->count, sizeof *pass->next);
    for (size_t k = 0; k < p->count; k++) {
        pass->next[k] = pass->first[p->items[k].d.player];
        pass->first[p->items[k].d.player] = k + 1;
    }
}

/* Brings together what the workers met in a row, and clears it. The entries that none met are 0. */
static void close_row(row_so_far *whole, column_pass *pass, uint32_t j) {
    whole->entries = 0;
    for (findings *f = pass->found; f < pass->found + MOST_WORKERS; f++)
        if (f->rows && f->rows[j].entries) {
            meet(whole, subtotal_value(&f->rows[j].best), f->rows[j].entries);
            subtotal_clear(&f->rows[j].best);
        }
    if (whole->entries < pass->a->symmetry.players)
        meet(whole, OPERAND_WHOLE(0), 1);
}

static void sum_greatest(mpq_t greatest, column_pass *pass, const mpq_t shift) {
    subtotal sum = {0};
    row_so_far whole = {0};
    for (uint32_t j = 0; j < pass->a->symmetry.players; j++) {
        close_row(&whole, pass, j);
        subtotal_add(&whole.best, operand_of(shift));
        if (!pass->a->q->excess || operand_sign(subtotal_value(&whole.best)) > 0)
            subtotal_add(&sum, subtotal_value(&whole.best));
    }
    subtotal_get(greatest, &sum);
    subtotal_clear(&sum);
    subtotal_clear(&whole.best);
}

static void sum_by_columns(task *t, mpq_t greatest, mpq_t diagonal, mpq_t scale,
                           const combined *a) {
    combination_scale(mpq_numref(scale), a->p, a->players);
    column_pass pass = {.a = a, .scale = mpq_numref(scale)};
    chain_deviations(&pass, a->p, a->symmetry.players);
    const size_t workers = parallel_workers(t, a->p->count * OPERATIONS_FOR_DEVIATION);
    chunks_run(t, LESSER(workers, MOST_WORKERS), a->symmetry.players, meet_columns, &pass);
    mpq_t part;
    mpq_init(part);
    mpq_mul(part, a->shift, scale);
    sum_greatest(greatest, &pass, part);
    for (findings *f = pass.found; f < pass.found + MOST_WORKERS; f++) {
        subtotal_get(part, &f->diagonal);
        mpq_add(diagonal, diagonal, part);
        subtotal_clear(&f->diagonal);
        mem_free(f->rows);
    }
    mpq_clear(part);
    mem_free(pass.first);
    mem_free(pass.next);
}

static void sum_folded(mpq_t greatest, mpq_t diagonal, mpq_t scale, const combined *a) {
    const orbits *o = &a->symmetry;
    matrix *whole = combination_of(mpq_numref(scale), a->q, a->p, a->players, *o);
    mpq_t row_shift, entry;
    mpq_inits(row_shift, entry, NULL);
    for (uint32_t row = 0; row < orbits_rows(o); row++) {
        mpq_mul(row_shift, a->shift, scale);
        number_scale(row_shift, row_shift, orbits_size(o, row), 1);
        combination_row_best(entry, whole, row, row_shift, a->q->excess);
        mpq_add(greatest, greatest, entry);
        matrix_get(entry, whole, orbits_leader(o, row), orbits_leader(o, row));
        mpq_add(diagonal, diagonal, entry);
    }
    mpq_clears(row_shift, entry, NULL);
    matrix_free(whole);
}

void maxima_sum(task *t, mpq_t greatest, mpq_t diagonal, const combined *a) {
    mpq_t scale, shifts;
    mpq_inits(scale, shifts, NULL);
    mpq_set_ui(greatest, 0, 1);
    mpq_set_ui(diagonal, 0, 1);
    if (a->symmetry.kind == ORBITS_NONE)
        sum_by_columns(t, greatest, diagonal, scale, a);
    else
        sum_folded(greatest, diagonal, scale, a);
    mpq_div(greatest, greatest, scale);
    mpq_div(diagonal, diagonal, scale);
    number_scale(shifts, a->shift, a->symmetry.players, 1);
    mpq_add(diagonal, diagonal, shifts);
    mpq_clears(scale, shifts, NULL);
}
