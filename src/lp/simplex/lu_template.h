/* Sparse LU factors of a basis, over any field, built one column at a time.
 *
 * A basic variable takes the position of the row that it pivots on, so a solve works in place. A
 * slack pivots on its own row and needs no factor. Linking rows are used last, which confines the
 * fill to the blocks. */
#include <assert.h>

typedef struct {
    size_t rows, linking, steps;
    num_setting setting;
    int64_t negligible; /* log2 of a pivot, beside its column, that counts as zero */
    uint32_t *pivot_row;
    num *inverse; /* of each pivot */
    sparse lower, upper;
    /* While factoring: */
    uint32_t *step_of, *touched;
    bool *is_touched;
    uint64_t *pending; /* a bit for each step still to be applied */
    size_t touches;
    num *work;
} lu;

/* In place of a step: the row has no pivot yet, or its slack is basic. */
#define LU_FREE UINT32_MAX
#define LU_SLACK (UINT32_MAX - 1)

/* Threshold pivoting: a row of a block is preferred to a linking row, which would spread the fill,
 * unless its entry is smaller by this many bits. That bounds the growth at each step. */
enum { LU_THRESHOLD_BITS = 6 };

static void lu_init(lu *f, size_t rows, size_t linking, num_setting setting, int64_t negligible) {
    *f = (lu){.rows = rows, .linking = linking, .setting = setting, .negligible = negligible};
    f->pivot_row = mem_new(rows, sizeof *f->pivot_row);
    f->inverse = nums_new(rows, setting);
    f->lower.start = mem_new(rows + 1, sizeof *f->lower.start);
    f->upper.start = mem_new(rows + 1, sizeof *f->upper.start);
    f->step_of = mem_new(rows, sizeof *f->step_of);
    f->touched = mem_new(rows, sizeof *f->touched);
    f->is_touched = mem_new(rows, sizeof *f->is_touched);
    f->pending = mem_new(rows / 64 + 1, sizeof *f->pending);
    f->work = nums_new(rows, setting);
}

static void lu_clear(lu *f) {
    mem_free(f->pivot_row);
    nums_free(f->inverse, f->rows);
    sparse_clear(&f->lower);
    sparse_clear(&f->upper);
    mem_free(f->step_of);
    mem_free(f->touched);
    mem_free(f->is_touched);
    mem_free(f->pending);
    nums_free(f->work, f->rows);
}

static inline void lu_touch(lu *f, const sparse *s, size_t j) {
    for (size_t k = s->start[j], end = s->start[j + 1]; k < end; k++) {
        const uint32_t row = s->index[k];
        if (f->is_touched[row])
            continue;
        f->is_touched[row] = true;
        f->touched[f->touches++] = row;
        if (f->step_of[row] < LU_SLACK)
            f->pending[f->step_of[row] / 64] |= BIT(f->step_of[row] % 64);
    }
}

/* Puts a column in `work`, and applies the steps so far. Returns log2 of its largest entry. */
static int64_t lu_eliminate(lu *f, const sparse *columns, size_t j) {
    int64_t size = INT32_MIN;
    lu_touch(f, columns, j);
    for (size_t k = columns->start[j]; k < columns->start[j + 1]; k++) {
        num_set(&f->work[columns->index[k]], &columns->value[k]);
        if (!num_is_zero(&columns->value[k]))
            size = GREATER(size, num_log2(&columns->value[k]));
    }
    for (size_t word = 0; word * 64 < f->steps; word++)
        while (f->pending[word]) {
            const size_t step = word * 64 + (size_t)__builtin_ctzll(f->pending[word]);
            f->pending[word] &= f->pending[word] - 1;
            if (num_is_zero(&f->work[f->pivot_row[step]]))
                continue;
            lu_touch(f, &f->lower, step);
            sparse_subtract(f->work, &f->work[f->pivot_row[step]], &f->lower, step);
        }
    return size;
}

typedef struct {
    uint32_t row;
    int64_t size; /* log2 of its entry */
} lu_candidate;

/* The row to pivot on, or LU_FREE if the column depends on those before it. */
static uint32_t lu_choose(const lu *f, int64_t column_size) {
    lu_candidate in_block = {LU_FREE, column_size + f->negligible};
    lu_candidate linking = in_block;
    for (size_t k = 0; k < f->touches; k++) {
        const uint32_t row = f->touched[k];
        if (f->step_of[row] != LU_FREE || num_is_zero(&f->work[row]))
            continue;
        const lu_candidate own = {row, num_log2(&f->work[row])};
        if (row < f->linking && own.size > linking.size)
            linking = own;
        else if (row >= f->linking && own.size > in_block.size)
            in_block = own;
    }
    if (in_block.row == LU_FREE || in_block.size < linking.size - LU_THRESHOLD_BITS)
        return linking.row;
    return in_block.row;
}

static void lu_store(lu *f, uint32_t pivot) {
    assert(f->steps < f->rows && f->step_of[pivot] == LU_FREE && !num_is_zero(&f->work[pivot]));
    const size_t step = f->steps++;
    sparse_reserve(&f->lower, f->lower.count + f->touches, f->setting);
    sparse_reserve(&f->upper, f->upper.count + f->touches, f->setting);
    num_invert(&f->inverse[step], &f->work[pivot]);
    for (size_t k = 0; k < f->touches; k++) {
        const uint32_t row = f->touched[k];
        if (row == pivot || num_is_zero(&f->work[row]))
            continue;
        sparse *side = f->step_of[row] == LU_FREE ? &f->lower : &f->upper;
        side->index[side->count] = row;
        if (side == &f->lower)
            num_mul(&side->value[side->count++], &f->work[row], &f->inverse[step]);
        else
            num_set(&side->value[side->count++], &f->work[row]);
    }
    f->lower.start[step + 1] = f->lower.count;
    f->upper.start[step + 1] = f->upper.count;
    f->pivot_row[step] = pivot;
    f->step_of[pivot] = (uint32_t)step;
}

/* The basic columns in their own order, except that those which fill over half of the rows come
 * last, where they cannot fill the others. */
static uint32_t *lu_order(size_t *count, const lu *f, const sparse *columns, size_t n,
                          const bool *basic) {
    uint32_t *order = mem_new(n, sizeof *order);
    *count = 0;
    for (size_t dense = 0; dense < 2; dense++)
        for (uint32_t j = 0; j < n; j++)
            if (basic[j] && (columns->start[j + 1] - columns->start[j] > f->rows / 2) == dense)
                order[(*count)++] = j;
    return order;
}

/* Factors the variables marked basic, and sets head[position] to the variable there. It unmarks
 * columns that are dependent and marks slacks to fill the gaps; then it returns false. */
static bool lu_factor(lu *f, uint32_t *head, bool *basic, const sparse *columns, size_t n) {
    bool regular = true;
    f->steps = f->lower.count = f->upper.count = 0;
    for (size_t row = 0; row < f->rows; row++) {
        f->step_of[row] = basic[n + row] ? LU_SLACK : LU_FREE;
        head[row] = (uint32_t)(n + row);
    }
    size_t count = 0;
    uint32_t *order = lu_order(&count, f, columns, n, basic);
    for (size_t c = 0; c < count; c++) {
        const uint32_t pivot = lu_choose(f, lu_eliminate(f, columns, order[c]));
        if (pivot == LU_FREE) {
            basic[order[c]] = false;
            regular = false;
        } else {
            lu_store(f, pivot);
            head[pivot] = order[c];
        }
        for (; f->touches; f->touches--) {
            num_zero(&f->work[f->touched[f->touches - 1]]);
            f->is_touched[f->touched[f->touches - 1]] = false;
        }
    }
    mem_free(order);
    for (size_t row = 0; row < f->rows; row++)
        if (f->step_of[row] == LU_FREE) {
            basic[n + row] = true;
            regular = false;
        }
    return regular;
}

static void lu_solve(const lu *f, num *x) {
    for (size_t step = 0; step < f->steps; step++)
        if (!num_is_zero(&x[f->pivot_row[step]]))
            sparse_subtract(x, &x[f->pivot_row[step]], &f->lower, step);
    for (size_t step = f->steps; step-- > 0;) {
        num *value = &x[f->pivot_row[step]];
        if (num_is_zero(value))
            continue;
        num_mul(value, value, &f->inverse[step]);
        sparse_subtract(x, value, &f->upper, step);
    }
}

static void lu_solve_transposed(const lu *f, num *x) {
    for (size_t step = 0; step < f->steps; step++) {
        num *value = &x[f->pivot_row[step]];
        sparse_gather(value, x, &f->upper, step);
        num_mul(value, value, &f->inverse[step]);
    }
    for (size_t step = f->steps; step-- > 0;)
        sparse_gather(&x[f->pivot_row[step]], x, &f->lower, step);
}
