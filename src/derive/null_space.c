/* Sparse Gauss-Jordan elimination over Z[x]. Rows are divided by their common factors, so entries
 * are no larger than the minors that they stand for. Pivots of low degree go first, which keeps
 * most of the work among constants when few payoffs vary.
 *
 * The forms that are 0 at the point may leave more than one unknown free, since the forest's
 * answers need not be basic. The solution then slides until another form is 0. Only basic solutions
 * are finitely many, and others could cover the range in ever shorter steps. */
#include "derive/null_space.h"

#include "derive/sole.h"
#include "model/derivation.h"
#include "number/number.h"

size_t system_add_unknown(linear_system *s, const mpq_t value, bool any_sign) {
    if (!any_sign)
        poly_set_si(sparse_push(system_add_form(s), s->unknowns), 1);
    mpq_ptr known = *MEM_PUSH(s->known, s->unknowns);
    mpq_init(known);
    mpq_set(known, value);
    return s->unknowns - 1;
}

sparse *system_add_form(linear_system *s) {
    sparse *form = MEM_PUSH(s->forms, s->count);
    *form = (sparse){0};
    return form;
}

void system_clear(linear_system *s) {
    for (size_t k = 0; k < s->count; k++)
        sparse_clear(&s->forms[k]);
    for (size_t k = 0; k < s->unknowns; k++)
        mpq_clear(s->known[k]);
    sparse_clear(&s->measure);
    mem_free(s->forms);
    mem_free(s->known);
}

poly *system_constants(const linear_system *s) {
    poly *values = poly_array(s->unknowns);
    mpz_t common, whole;
    mpz_init_set_ui(common, 1);
    mpz_init(whole);
    for (size_t k = 0; k < s->unknowns; k++)
        number_widen(common, s->known[k]);
    for (size_t k = 0; k < s->unknowns; k++) {
        number_over(whole, s->known[k], common);
        poly_set_z(&values[k], whole);
    }
    mpz_clears(common, whole, NULL);
    return values;
}

/* ---- Rows ---- */

static size_t degree_of(const sparse *row) {
    size_t degree = 0;
    for (size_t k = 0; k < row->count; k++)
        degree = GREATER(degree, poly_degree(&row->items[k].value));
    return degree;
}

/* ---- Elimination ---- */

typedef struct {
    linear_system *s;
    mpq_srcptr x;
    bool *tight;      /* for each form: it is 0, and may have become a row */
    sparse **solving; /* for each unknown, the only row that has it, or NULL if it is free */
    size_t *uses;     /* about how many rows have each, and would be rewritten for it */
    size_t rank;
} echelon;

static const poly *pivot_of(const echelon *e, size_t unknown) {
    return sparse_find(e->solving[unknown], unknown);
}

/* The row that takes a term out of another, if there is one. */
static const sparse *remover(const echelon *e, const sparse *row, const sparse_term *term) {
    return e->solving[term->at] == row ? NULL : e->solving[term->at];
}

/* Takes out of a row every unknown that another row solves. */
static void eliminate(const echelon *e, sparse *row) {
    poly common = {0}, factor = {0};
    poly_set_si(&common, 1);
    const size_t count = row->count;
    for (size_t k = 0; k < count; k++)
        if (remover(e, row, &row->items[k]))
            poly_lcm(&common, &common, pivot_of(e, row->items[k].at));
    for (size_t k = 0; k < count; k++) {
        sparse_term *term = &row->items[k];
        const sparse *by = remover(e, row, term);
        if (!poly_is_one(&common))
            poly_mul(&term->value, &term->value, &common);
        if (!by)
            continue;
        poly_divide(&factor, &term->value, pivot_of(e, term->at));
        poly_neg(&factor, &factor);
        sparse_push_multiple(row, by, &factor);
    }
    poly_clear(&common);
    poly_clear(&factor);
    sparse_finish(row);
    remove_common_factor(row);
}

static size_t choose_pivot(const echelon *e, const sparse *row) {
    const sparse_term *best = &row->items[0];
    for (const sparse_term *term = best + 1; term < row->items + row->count; term++)
        if (term->value.length != best->value.length ? term->value.length < best->value.length
                                                     : e->uses[term->at] < e->uses[best->at])
            best = term;
    return best->at;
}

static void take_row(echelon *e, sparse *row) {
    eliminate(e, row);
    if (row->count == 0)
        return;
    const size_t pivot = choose_pivot(e, row);
    e->solving[pivot] = row;
    e->rank++;
    size_t rewritten = 0;
    for (size_t k = 0; k < e->s->unknowns; k++)
        if (k != pivot && e->solving[k] && sparse_find(e->solving[k], pivot)) {
            eliminate(e, e->solving[k]);
            rewritten++;
        }
    for (size_t k = 0; k < row->count; k++)
        e->uses[row->items[k].at] += rewritten;
}

static bool is_basic(const echelon *e) {
    return e->rank + 1 >= e->s->unknowns;
}

static void evaluate(mpq_t value, const sparse *form, const poly *values, const mpq_t x) {
    poly sum = {0};
    for (size_t k = 0; k < form->count; k++)
        poly_addmul(&sum, &form->items[k].value, &values[form->items[k].at]);
    poly_value(value, &sum, x);
    poly_clear(&sum);
}

typedef struct {
    size_t degree, terms, number;
} row_rank;

static int compare_rows(const void *a, const void *b) {
    const row_rank *x = a;
    const row_rank *y = b;
    enum { HUB_TERMS = 64 }; /* such a row would be rewritten at every pivot, so it goes last */
    if (x->degree != y->degree && GREATER(x->terms, y->terms) < HUB_TERMS)
        return ORDER(x->degree, y->degree);
    return x->terms != y->terms ? ORDER(x->terms, y->terms) : ORDER(x->number, y->number);
}

static bool admit_degree(task *t, size_t degree) {
    return degree <= LIMIT_DERIVED_DEGREE ||
           task_refuse(t,
                       "the formulas are past the limit of degree %d; let fewer payoffs vary, or "
                       "use sweep",
                       LIMIT_DERIVED_DEGREE);
}

/* The forms that have become 0, in the order in which to take them. */
static row_rank *find_tight(size_t *count, echelon *e) {
    linear_system *s = e->s;
    poly *known = system_constants(s);
    row_rank *order = NULL;
    mpq_t value;
    mpq_init(value);
    for (size_t k = 0; k < s->count; k++) {
        sparse *form = &s->forms[k];
        if (e->tight[k])
            continue;
        evaluate(value, form, known, e->x);
        if (mpq_sgn(value) != 0)
            continue;
        e->tight[k] = true;
        sparse_finish(form);
        *MEM_PUSH(order, *count) = (row_rank){degree_of(form), form->count, k};
        for (size_t i = 0; i < form->count; i++)
            e->uses[form->items[i].at]++;
    }
    mpq_clear(value);
    poly_free_array(known, s->unknowns);
    mem_sort(order, *count, sizeof *order, compare_rows);
    return order;
}

/* Stops when one unknown is left free, since the remaining forms must then follow. */
static bool reduce(task *t, echelon *e, const row_rank *order, size_t count) {
    for (size_t k = 0; k < count && !is_basic(e) && task_tick(t, -1); k++) {
        sparse *row = &e->s->forms[order[k].number];
        take_row(e, row);
        admit_degree(t, degree_of(row));
    }
    return task_ok(t);
}

/* ---- Solutions ---- */

/* The solution in which only one of the free unknowns is not 0. */
static poly *substitute(const echelon *e, size_t chosen) {
    const size_t count = e->s->unknowns;
    poly *values = poly_array(count);
    poly_set_si(&values[chosen], 1);
    for (size_t k = 0; k < count; k++)
        if (e->solving[k] && sparse_find(e->solving[k], chosen))
            poly_lcm(&values[chosen], &values[chosen], pivot_of(e, k));
    for (size_t k = 0; k < count; k++) {
        const poly *entry = e->solving[k] ? sparse_find(e->solving[k], chosen) : NULL;
        if (!entry)
            continue;
        poly_divide(&values[k], &values[chosen], pivot_of(e, k));
        poly_mul(&values[k], &values[k], entry);
        poly_neg(&values[k], &values[k]);
    }
    return values;
}

/* The line of solutions  known - step * (other - ratio * known),  on which the measure is constant.
 */
typedef struct {
    poly *known, *other;
    mpq_t ratio, step;
} line;

/* Sets the step of least size at which another form is 0. False if there is none. */
static bool find_step(line *along, const echelon *e) {
    mpq_t value, rate, size, least;
    mpq_inits(value, rate, size, least, NULL);
    for (size_t k = 0; k < e->s->count; k++) {
        if (e->tight[k])
            continue;
        evaluate(value, &e->s->forms[k], along->known, e->x);
        evaluate(rate, &e->s->forms[k], along->other, e->x);
        mpq_div(rate, rate, value);
        mpq_sub(rate, rate, along->ratio);
        if (mpq_sgn(rate) == 0)
            continue;
        mpq_inv(rate, rate);
        mpq_abs(size, rate);
        if (mpq_sgn(least) == 0 || mpq_cmp(size, least) < 0) {
            mpq_swap(least, size);
            mpq_swap(along->step, rate);
        }
    }
    const bool found = mpq_sgn(least) != 0;
    mpq_clears(value, rate, size, least, NULL);
    return found;
}

static void take_step(const echelon *e, const line *along) {
    mpq_t change, part;
    mpq_inits(change, part, NULL);
    for (size_t k = 0; k < e->s->unknowns; k++) {
        mpq_ptr known = e->s->known[k];
        poly_value(known, &along->known[k], e->x);
        poly_value(change, &along->other[k], e->x);
        mpq_mul(part, known, along->ratio);
        mpq_sub(change, change, part);
        mpq_mul(change, change, along->step);
        mpq_sub(known, known, change);
    }
    mpq_clears(change, part, NULL);
}

/* Moves the known solution by way of a free unknown, until one more form is 0. */
static bool slide(const echelon *e, size_t chosen) {
    line along = {.known = system_constants(e->s), .other = substitute(e, chosen)};
    mpq_inits(along.ratio, along.step, NULL);
    evaluate(along.step, &e->s->measure, along.known, e->x);
    evaluate(along.ratio, &e->s->measure, along.other, e->x);
    bool moved = mpq_sgn(along.step) != 0;
    if (moved) {
        mpq_div(along.ratio, along.ratio, along.step);
        moved = find_step(&along, e);
    }
    if (moved)
        take_step(e, &along);
    mpq_clears(along.ratio, along.step, NULL);
    poly_free_array(along.known, e->s->unknowns);
    poly_free_array(along.other, e->s->unknowns);
    return moved;
}

static bool slide_somehow(const echelon *e) {
    for (size_t k = 0; k < e->s->unknowns; k++)
        if (!e->solving[k] && slide(e, k))
            return true;
    return false;
}

/* Divides a solution by its common factor, and gives it the known one's sign. */
static bool normalise(task *t, poly *values, const echelon *e) {
    sparse solution = {0};
    for (size_t k = 0; k < e->s->unknowns; k++)
        if (!poly_is_zero(&values[k]))
            poly_swap(sparse_push(&solution, k), &values[k]);
    remove_common_factor(&solution);
    admit_degree(t, degree_of(&solution));
    int32_t sign = 0;
    for (const sparse_term *term = solution.items; term < solution.items + solution.count && !sign;
         term++)
        sign = poly_sign(&term->value, e->x) * mpq_sgn(e->s->known[term->at]);
    for (sparse_term *term = solution.items; term < solution.items + solution.count; term++) {
        if (sign < 0)
            poly_neg(&term->value, &term->value);
        poly_swap(&values[term->at], &term->value);
    }
    sparse_clear(&solution);
    return task_ok(t);
}

/* No minor of these forms has a degree above the sum of their degrees, or of their columns'. */
static size_t bound_degree(const linear_system *s, const row_rank *order, size_t count) {
    size_t *columns = mem_new(s->unknowns, sizeof *columns);
    size_t by_rows = 0, by_columns = 0;
    for (size_t k = 0; k < count; k++) {
        const sparse *form = &s->forms[order[k].number];
        by_rows += order[k].degree;
        for (size_t i = 0; i < form->count; i++) {
            const sparse_term *term = &form->items[i];
            columns[term->at] = GREATER(columns[term->at], poly_degree(&term->value));
        }
    }
    for (size_t k = 0; k < s->unknowns; k++)
        by_columns += columns[k];
    mem_free(columns);
    return LESSER(by_rows, by_columns);
}

/* The solution, if these forms alone fix it. It leaves low degrees to `reduce`, which then works
 * mostly among constants, and also those that may pass the limit, which `reduce` watches. */
static poly *solve_at_once(task *t, const linear_system *s, const row_rank *order, size_t count) {
    enum { LOW_DEGREE = 4 };
    const size_t degree = bound_degree(s, order, count);
    if (count + 1 < s->unknowns || degree <= LOW_DEGREE || degree > LIMIT_DERIVED_DEGREE)
        return NULL;
    sparse *rows = mem_new(count, sizeof *rows);
    for (size_t k = 0; k < count; k++) {
        const sparse *form = &s->forms[order[k].number];
        for (size_t i = 0; i < form->count; i++)
            poly_set(sparse_push(&rows[k], form->items[i].at), &form->items[i].value);
    }
    poly *values = sole_solution(t, rows, count, s->unknowns);
    for (size_t k = 0; k < count; k++)
        sparse_clear(&rows[k]);
    mem_free(rows);
    return values;
}

static poly *find_basic(task *t, echelon *e) {
    size_t count = 0;
    row_rank *order = find_tight(&count, e);
    poly *values = solve_at_once(t, e->s, order, count);
    while (!values && reduce(t, e, order, count) && !is_basic(e) && slide_somehow(e)) {
        mem_free(order);
        count = 0;
        order = find_tight(&count, e);
    }
    mem_free(order);
    if (values || !task_ok(t))
        return values;
    size_t chosen = 0;
    while (e->solving[chosen])
        chosen++;
    return substitute(e, chosen);
}

poly *system_solve(task *t, linear_system *s, const mpq_t x) {
    echelon e = {.s = s,
                 .x = x,
                 .tight = mem_new(s->count, sizeof *e.tight),
                 .solving = mem_new(s->unknowns, sizeof(sparse *)),
                 .uses = mem_new(s->unknowns, sizeof *e.uses)};
    poly *values = find_basic(t, &e);
    if (values && !normalise(t, values, &e)) {
        poly_free_array(values, s->unknowns);
        values = NULL;
    }
    mem_free(e.tight);
    mem_free(e.solving);
    mem_free(e.uses);
    return values;
}
