#include "model/matrix.h"

#include "base/chunks.h"
#include "base/memory.h"
#include "number/number.h"
#include "number/subtotal.h"

matrix *matrix_new(orbits symmetry) {
    matrix *m = mem_new(1, sizeof *m);
    m->symmetry = symmetry;
    return m;
}

void matrix_add(matrix *m, uint32_t row, uint32_t slot, const mpq_t value) {
    if (mpq_sgn(value) != 0)
        *MEM_PUSH(m->entries, m->count) = (matrix_entry){row, slot, store_keep(&m->store, value)};
}

void matrix_add_column(matrix *m, uint32_t to, const runs *column, mpq_srcptr factor) {
    const orbits *o = &m->symmetry;
    mpq_t value;
    mpq_init(value);
    for (size_t r = 0; r < column->count; r++) {
        const run *payers = &column->items[r];
        const uint32_t end = payers->first + payers->count;
        for (uint32_t from = payers->first, alike = 0; from < end; from += alike) {
            alike = orbits_run(o, from, end - from, to);
            number_scale(value, payers->value, alike, 1);
            if (factor)
                mpq_mul(value, value, factor);
            matrix_add(m, orbits_row(o, from), orbits_slot(o, from, to), value);
        }
    }
    mpq_clear(value);
}

static int compare_slots(const void *a, const void *b) {
    const matrix_entry *x = a;
    const matrix_entry *y = b;
    return ORDER(x->slot, y->slot);
}

/* Puts the entries in order of rows, by counting them. */
static void sort_rows(matrix *m) {
    const size_t rows = orbits_rows(&m->symmetry);
    m->row_start = mem_new(rows + 2, sizeof *m->row_start);
    bool sorted = true;
    for (size_t i = 0; i < m->count; i++) {
        m->row_start[m->entries[i].row + 2]++;
        sorted = sorted && (i == 0 || m->entries[i - 1].row <= m->entries[i].row);
    }
    for (size_t row = 0; row < rows; row++)
        m->row_start[row + 2] += m->row_start[row + 1];
    matrix_entry *given = m->entries;
    m->entries = sorted ? given : mem_reserve(NULL, m->count, sizeof *given);
    for (size_t i = 0; i < m->count; i++)
        m->entries[m->row_start[given[i].row + 1]++] = given[i];
    if (!sorted)
        mem_free(given);
}

static void sort_slots(matrix_entry *entries, size_t count) {
    enum { SHORT_ROW = 16 };
    for (size_t i = 1; i < count; i++) {
        if (entries[i - 1].slot <= entries[i].slot)
            continue;
        if (count > SHORT_ROW) {
            mem_sort(entries, count, sizeof *entries, compare_slots);
            return;
        }
        const matrix_entry moved = entries[i];
        size_t at = i;
        for (; at > 0 && entries[at - 1].slot > moved.slot; at--)
            entries[at] = entries[at - 1];
        entries[at] = moved;
    }
}

/* The sum of the entries from `first` to before `end`, which are in one place. */
static matrix_entry merge_entries(matrix *m, size_t first, size_t end) {
    matrix_entry merged = m->entries[first];
    if (end == first + 1)
        return merged;
    subtotal sum = {0};
    for (size_t i = first; i < end; i++)
        subtotal_add(&sum, operand_of(m->entries[i].value));
    mpq_t value;
    mpq_init(value);
    subtotal_get(value, &sum);
    merged.value = store_keep(&m->store, value);
    mpq_clear(value);
    subtotal_clear(&sum);
    return merged;
}

/* Leaves each row in order of slots, with at most one entry in each and no zeros. */
static void merge_rows(matrix *m) {
    size_t kept = 0;
    for (size_t row = 0, i = 0; row < orbits_rows(&m->symmetry); row++) {
        const size_t end = m->row_start[row + 1];
        if (i < end)
            sort_slots(&m->entries[i], end - i);
        for (size_t first = i; first < end; first = i) {
            while (i < end && m->entries[i].slot == m->entries[first].slot)
                i++;
            m->entries[kept] = merge_entries(m, first, i);
            kept += i == first + 1 || mpq_sgn(m->entries[kept].value) != 0;
        }
        m->row_start[row + 1] = kept;
    }
    m->count = kept;
}

static void index_columns(matrix *m) {
    const size_t n = m->symmetry.players;
    m->column_start = mem_new(n + 2, sizeof *m->column_start);
    m->by_column = mem_reserve(NULL, m->count, sizeof *m->by_column);
    for (size_t i = 0; i < m->count; i++)
        m->column_start[m->entries[i].slot + 2]++;
    for (size_t to = 0; to < n; to++)
        m->column_start[to + 2] += m->column_start[to + 1];
    for (size_t i = 0; i < m->count; i++)
        m->by_column[m->column_start[m->entries[i].slot + 1]++] = m->entries[i];
}

matrix *matrix_finish(matrix *m) {
    sort_rows(m);
    merge_rows(m);
    if (m->symmetry.kind == ORBITS_NONE)
        index_columns(m);
    return m;
}

void matrix_free(matrix *m) {
    if (!m)
        return;
    store_clear(&m->store);
    mem_free(m->entries);
    mem_free(m->row_start);
    mem_free(m->column_start);
    mem_free(m->by_column);
    mem_free(m);
}

matrix *matrix_uniform(size_t players, const mpq_t keep, const mpq_t give) {
    matrix *m = matrix_new(orbits_of(ORBITS_GROUPS, players));
    matrix_add(m, 0, SLOT_SELF, keep);
    matrix_add(m, 0, SLOT_OWN_GROUP, give);
    return matrix_finish(m);
}

matrix *matrix_exchange(size_t players, const mpq_t keep) {
    mpq_t give;
    mpq_init(give);
    number_complement(give, keep);
    number_scale(give, give, 1, players - 1);
    matrix *m = matrix_uniform(players, keep, give);
    mpq_clear(give);
    return m;
}

matrix *matrix_fold(const matrix *m, orbits symmetry) {
    if (m->symmetry.kind != ORBITS_NONE || symmetry.kind == ORBITS_NONE)
        return NULL;
    matrix *folded = matrix_new(symmetry);
    mpq_t part;
    mpq_init(part);
    for (uint32_t row = 0; row < orbits_rows(&symmetry); row++) {
        const uint32_t from = orbits_leader(&symmetry, row);
        for (size_t i = m->row_start[from]; i < m->row_start[from + 1]; i++) {
            const uint32_t slot = orbits_slot(&symmetry, from, m->entries[i].slot);
            number_scale(part, m->entries[i].value, 1, orbits_receivers(&symmetry, row, slot));
            matrix_add(folded, row, slot, part);
        }
    }
    bool same = matrix_transfers(matrix_finish(folded)) == m->count;
    for (size_t i = 0; same && i < m->count; i++) {
        matrix_get(part, folded, m->entries[i].row, m->entries[i].slot);
        same = mpq_equal(part, m->entries[i].value);
    }
    mpq_clear(part);
    if (same)
        return folded;
    matrix_free(folded);
    return NULL;
}

const matrix_entry *matrix_find_entry(const matrix *m, uint32_t row, uint32_t slot) {
    for (size_t low = m->row_start[row], high = m->row_start[row + 1]; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (m->entries[middle].slot == slot)
            return &m->entries[middle];
        if (m->entries[middle].slot < slot)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

mpq_srcptr matrix_find(const matrix *m, uint32_t row, uint32_t slot) {
    const matrix_entry *found = matrix_find_entry(m, row, slot);
    return found ? found->value : NULL;
}

mpq_srcptr matrix_share(const matrix *m, uint32_t from, uint32_t to) {
    return matrix_find(m, orbits_row(&m->symmetry, from), orbits_slot(&m->symmetry, from, to));
}

void matrix_get(mpq_t share, const matrix *m, uint32_t from, uint32_t to) {
    mpq_srcptr found = matrix_share(m, from, to);
    if (found)
        mpq_set(share, found);
    else
        mpq_set_ui(share, 0, 1);
}

/* A row or a column of a matrix with groups. */
static void grouped_line(runs *line, const matrix *m, uint32_t player, bool column) {
    const uint32_t n = m->symmetry.players;
    for (uint32_t j = 0, alike = 0; j < n; j += alike) {
        alike = orbits_run(&m->symmetry, j, n - j, player);
        mpq_srcptr share = column ? matrix_share(m, j, player) : matrix_share(m, player, j);
        if (share)
            runs_add(line, j, alike, share);
    }
}

void matrix_row(runs *row, const matrix *m, uint32_t from) {
    const uint32_t n = m->symmetry.players;
    row->count = 0;
    if (m->symmetry.kind == ORBITS_GROUPS) {
        grouped_line(row, m, from, false);
    } else if (m->symmetry.kind == ORBITS_NONE) {
        for (size_t i = m->row_start[from]; i < m->row_start[from + 1]; i++)
            runs_add(row, m->entries[i].slot, 1, m->entries[i].value);
    } else {
        for (size_t lap = 0; lap < 2; lap++)
            for (size_t i = 0; i < m->count; i++)
                if ((from + m->entries[i].slot < n) == lap)
                    runs_add(row, (from + m->entries[i].slot) % n, 1, m->entries[i].value);
    }
}

void matrix_column(runs *column, const matrix *m, uint32_t to) {
    const uint32_t n = m->symmetry.players;
    column->count = 0;
    if (m->symmetry.kind == ORBITS_GROUPS) {
        grouped_line(column, m, to, true);
    } else if (m->symmetry.kind == ORBITS_NONE) {
        for (size_t k = m->column_start[to]; k < m->column_start[to + 1]; k++)
            runs_add(column, m->by_column[k].row, 1, m->by_column[k].value);
    } else {
        for (size_t lap = 0; lap < 2; lap++)
            for (size_t i = m->count; i-- > 0;)
                if ((m->entries[i].slot > to) == lap)
                    runs_add(column, (to + n - m->entries[i].slot) % n, 1, m->entries[i].value);
    }
}

static subtotal add_up_row(const matrix *m, uint32_t row) {
    subtotal sum = {0};
    for (size_t i = m->row_start[row]; i < m->row_start[row + 1]; i++)
        subtotal_addmul(&sum, operand_of(m->entries[i].value),
                        OPERAND_WHOLE(orbits_receivers(&m->symmetry, row, m->entries[i].slot)));
    return sum;
}

void matrix_row_sum(mpq_t sum, const matrix *m, uint32_t row) {
    subtotal total = add_up_row(m, row);
    subtotal_get(sum, &total);
    subtotal_clear(&total);
}

int32_t matrix_row_surplus(const matrix *m, uint32_t row) {
    subtotal total = add_up_row(m, row);
    const int32_t order = operand_compare(subtotal_value(&total), OPERAND_WHOLE(1));
    subtotal_clear(&total);
    return order;
}

void matrix_least_kept(mpq_t least, const matrix *m) {
    mpq_t zero;
    mpq_init(zero);
    for (uint32_t row = 0; row < orbits_rows(&m->symmetry); row++) {
        mpq_srcptr kept = matrix_find(m, row, orbits_diagonal(&m->symmetry, row));
        kept = kept ? kept : zero;
        if (row == 0 || operand_compare(operand_of(kept), operand_of(least)) < 0)
            mpq_set(least, kept);
    }
    mpq_clear(zero);
}

void matrix_totals(mpq_t spent, mpq_t kept, const matrix *shares) {
    const orbits *o = &shares->symmetry;
    mpq_t term;
    mpq_init(term);
    mpq_set_ui(spent, 0, 1);
    mpq_set_ui(kept, 0, 1);
    for (uint32_t row = 0; row < orbits_rows(o); row++) {
        matrix_row_sum(term, shares, row);
        number_scale(term, term, orbits_size(o, row), 1);
        mpq_add(spent, spent, term);
        matrix_get(term, shares, orbits_leader(o, row), orbits_leader(o, row));
        number_scale(term, term, orbits_size(o, row), 1);
        mpq_add(kept, kept, term);
    }
    mpq_clear(term);
}

uint64_t matrix_transfers(const matrix *m) {
    uint64_t count = 0;
    for (size_t i = 0; i < m->count; i++)
        count += (uint64_t)orbits_size(&m->symmetry, m->entries[i].row) *
                 orbits_receivers(&m->symmetry, m->entries[i].row, m->entries[i].slot);
    return count;
}

size_t matrix_workers(task *t, const matrix *m) {
    enum { FOR_ENTRY = 100 };
    return t ? parallel_workers(t, m->count * FOR_ENTRY) : 1;
}

/* Each player receives from whole groups, so their totals are enough. */
static void apply_grouped(mpq_t *after, const matrix *m, const compact_vector *before) {
    const orbits *o = &m->symmetry;
    mpq_t totals[2], paid, term;
    mpq_inits(totals[0], totals[1], paid, term, NULL);
    for (uint32_t j = 0; j < o->players; j++)
        number_add(totals[orbits_row(o, j)], compact_at(before, j));
    for (uint32_t i = 0; i < o->players; i++) {
        const uint32_t row = orbits_row(o, i);
        mpq_srcptr own = compact_at(before, i);
        if (i && row == orbits_row(o, i - 1) && mpq_equal(own, compact_at(before, i - 1))) {
            mpq_set(after[i], after[i - 1]);
            continue;
        }
        mpq_set_ui(after[i], 0, 1);
        mpq_sub(paid, totals[row], own);
        for (size_t k = 0; k < m->count; k++) {
            const matrix_entry *e = &m->entries[k];
            if ((e->slot == SLOT_OTHER_GROUP) == (e->row != row))
                number_addmul(after[i], e->value,
                              e->slot == SLOT_SELF        ? own
                              : e->slot == SLOT_OWN_GROUP ? paid
                                                          : totals[e->row],
                              term);
        }
    }
    mpq_clears(totals[0], totals[1], paid, term, NULL);
}

typedef struct {
    mpq_t *after;
    const matrix *m;
    const compact_vector *before;
} application;

/* For a matrix without groups. */
static void apply_columns(void *context, chunk receivers) {
    const application *a = context;
    const matrix *m = a->m;
    const uint32_t n = m->symmetry.players;
    const bool rotating = m->symmetry.kind == ORBITS_ROTATION;
    subtotal sum = {0};
    for (uint32_t to = receivers.first; to < receivers.end; to++) {
        subtotal_reset(&sum);
        const size_t end = rotating ? m->count : m->column_start[to + 1];
        for (size_t k = rotating ? 0 : m->column_start[to]; k < end; k++) {
            const matrix_entry *e = rotating ? &m->entries[k] : matrix_by_column(m, k);
            const uint32_t from = rotating ? (to + n - e->slot) % n : e->row;
            subtotal_addmul(&sum, operand_of(e->value), operand_of(compact_at(a->before, from)));
        }
        subtotal_get(a->after[to], &sum);
    }
    subtotal_clear(&sum);
}

static bool is_constant(const compact_vector *vector, uint32_t players) {
    for (uint32_t i = 1; i < players; i++)
        if (!mpq_equal(compact_at(vector, i), compact_at(vector, 0)))
            return false;
    return true;
}

void matrix_apply(task *t, mpq_t *after, const matrix *m, const compact_vector *before) {
    const uint32_t n = m->symmetry.players;
    application a = {after, m, before};
    if (m->symmetry.kind == ORBITS_GROUPS) {
        apply_grouped(after, m, before);
    } else if (m->symmetry.kind == ORBITS_ROTATION && is_constant(before, n)) {
        apply_columns(&a, (chunk){.end = 1});
        for (uint32_t i = 1; i < n; i++)
            mpq_set(after[i], after[0]);
    } else {
        chunks_run(t, matrix_workers(t, m), n, apply_columns, &a);
    }
}

const matrix_entry *matrix_find_negative(const matrix *m) {
    for (size_t k = 0; k < m->count; k++)
        if (mpq_sgn(m->entries[k].value) < 0)
            return &m->entries[k];
    return NULL;
}
