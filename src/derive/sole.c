/* Gaussian elimination in the order of Markowitz, and then back substitution. A deviation concerns
 * one column of the matrix, so the equations fall into small blocks that a few others join. This
 * order finishes the blocks first, while degrees are low, and leaves few entries of high degree. */
#include "derive/sole.h"

#include <string.h>

/* The gcd of a few entries usually divides all the others, and dividing costs far less than a gcd.
 * When an entry shows that the factor was too large, the quotients so far get the excess back. */
void remove_common_factor(sparse *row) {
    if (row->count == 0)
        return;
    const poly *lowest = &row->items[0].value;
    for (size_t k = 1; k < row->count; k++)
        if (row->items[k].value.length < lowest->length)
            lowest = &row->items[k].value;
    poly factor = {0}, excess = {0};
    poly_gcd(&factor, lowest,
             &row->items[lowest == &row->items[0].value ? row->count - 1 : 0].value);
    for (size_t k = 0; k < row->count && !poly_is_one(&factor); k++) {
        poly *entry = &row->items[k].value;
        if (poly_divide(entry, entry, &factor))
            continue;
        poly_swap(&excess, &factor);
        poly_gcd(&factor, &excess, entry);
        poly_divide(&excess, &excess, &factor);
        poly_divide(entry, entry, &factor);
        for (size_t done = 0; done < k; done++)
            poly_mul(&row->items[done].value, &row->items[done].value, &excess);
    }
    poly_clear(&factor);
    poly_clear(&excess);
}

typedef struct {
    size_t row, unknown;
} pivot;

/* The entry that would rewrite the fewest others, and then the one of least degree. False if all
 * the rows are 0. `uses` is room for a count for each unknown. */
static bool choose_pivot(pivot *best, const sparse *rows, size_t count, size_t *uses,
                         size_t unknowns) {
    memset(uses, 0, unknowns * sizeof *uses);
    for (const sparse *row = rows; row < rows + count; row++)
        for (size_t k = 0; k < row->count; k++)
            uses[row->items[k].at]++;
    size_t least = SIZE_MAX, shortest = SIZE_MAX;
    for (size_t r = 0; r < count; r++)
        for (size_t k = 0; k < rows[r].count; k++) {
            const sparse_term *term = &rows[r].items[k];
            const size_t cost = (rows[r].count - 1) * (uses[term->at] - 1);
            if (cost < least || (cost == least && term->value.length < shortest)) {
                *best = (pivot){r, term->at};
                least = cost;
                shortest = term->value.length;
            }
        }
    return least != SIZE_MAX;
}

/* Takes an unknown out of a row, with a multiple of another row that has it. */
static void take_out(sparse *row, const sparse *by, size_t unknown) {
    const poly *entry = sparse_find(row, unknown);
    if (!entry)
        return;
    poly factor = {0};
    poly_neg(&factor, entry);
    const poly *scale = sparse_find(by, unknown);
    for (size_t k = 0; k < row->count; k++)
        poly_mul(&row->items[k].value, &row->items[k].value, scale);
    sparse_push_multiple(row, by, &factor);
    poly_clear(&factor);
    sparse_finish(row);
    remove_common_factor(row);
}

/* Sets the one value that a row still lacks, and scales the others if it would not be whole. */
static void solve_for(poly *values, size_t unknowns, const sparse *row, size_t unknown) {
    const poly *entry = sparse_find(row, unknown);
    poly sum = {0}, scale = {0};
    for (size_t k = 0; k < row->count; k++)
        poly_addmul(&sum, &row->items[k].value, &values[row->items[k].at]);
    poly_neg(&sum, &sum);
    if (!poly_divide(&sum, &sum, entry)) {
        poly_gcd(&scale, &sum, entry);
        poly_divide(&sum, &sum, &scale);
        poly_divide(&scale, entry, &scale);
        for (size_t k = 0; k < unknowns; k++)
            poly_mul(&values[k], &values[k], &scale);
    }
    poly_swap(&values[unknown], &sum);
    poly_clear(&sum);
    poly_clear(&scale);
}

poly *sole_solution(task *t, sparse *rows, size_t count, size_t unknowns) {
    size_t *uses = mem_new(unknowns, sizeof *uses);
    size_t *solved = mem_new(unknowns, sizeof *solved); /* by each of the first `rank` rows */
    size_t rank = 0;
    pivot next = {0};
    for (; choose_pivot(&next, rows + rank, count - rank, uses, unknowns) && task_tick(t, -1);
         rank++) {
        const sparse chosen = rows[rank + next.row];
        rows[rank + next.row] = rows[rank];
        rows[rank] = chosen;
        solved[rank] = next.unknown;
        for (size_t r = rank + 1; r < count; r++)
            take_out(&rows[r], &chosen, next.unknown);
    }
    poly *values = rank + 1 == unknowns && task_ok(t) ? poly_array(unknowns) : NULL;
    if (values) {
        for (size_t k = 0; k < unknowns; k++)
            poly_set_si(&values[k], 1);
        for (size_t r = 0; r < rank; r++)
            poly_clear(&values[solved[r]]);
        while (rank-- > 0)
            solve_for(values, unknowns, &rows[rank], solved[rank]);
    }
    mem_free(uses);
    mem_free(solved);
    return values;
}
