#include "lp/simplex/lens.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "number/kernel.h"

enum {
    /* A multiple of an anchor is a whole number of 2^-this. Any multiple keeps the equivalence. */
    MULTIPLE_BITS = 60,
    /* A new row that is missed by 2^this units would take small variables out of view. */
    VIEW_BITS = 12,
    /* The echelon form is dense, and a program with more entries in it is left to MPFR. */
    MOST_ENTRIES = 1 << 23
};

struct lens {
    lp *inner;
    focus_kind kind;
    int32_t bits; /* the unit e is 2^-bits */
    bool *small;  /* for each column */
    size_t anchors;
    uint32_t *anchor; /* their rows */

    /* The anchors in echelon form. A line has the columns, with 0 for those that are small, and
     * then minus the multiple of each anchor that has been taken from it. */
    size_t width;
    double *echelon, *line;
    uint32_t *pivot;
    const kernel *kernel;

    mpz_t *sum; /* for each inner column; 0 between uses */
};

static bool is_near_tie(double size) {
    return fabs(size) < 1.0 / BIT(NEAR_TIE_BITS);
}

/* ---- Finding the combination, in doubles ---- */

static void add_to_line(const lens *l, const lp_row *row, double factor) {
    for (size_t k = 0; k < row->count; k++)
        if (!l->small[row->column[k]])
            l->line[row->column[k]] += factor * row->rough[k];
}

static size_t largest_in_line(const lp *p) {
    const double *line = p->lens->line;
    size_t best = 0;
    for (size_t j = 1; j < p->columns; j++)
        if (fabs(line[j]) > fabs(line[best]))
            best = j;
    return best;
}

/* Tiny multiples would only fill a row in. The objective is full anyway. */
static bool is_worth_taking(const lp *p, const lp_row *row, double multiple) {
    return row == &p->objective ? multiple != 0 : !is_near_tie(multiple);
}

/* Leaves the row in the line, less the anchors. */
static void reduce(const lp *p, const lp_row *row) {
    const lens *l = p->lens;
    memset(l->line, 0, l->width * sizeof *l->line);
    add_to_line(l, row, 1);
    for (size_t a = 0; a < l->anchors; a++)
        if (is_worth_taking(p, row, l->line[l->pivot[a]]))
            l->kernel->subtract(l->line, l->line[l->pivot[a]], l->echelon + a * l->width,
                                p->columns + a + 1);
}

static void try_anchor(const lp *p, size_t r) {
    lens *l = p->lens;
    reduce(p, &p->row[r]);
    const size_t pivot = largest_in_line(p);
    if (is_near_tie(l->line[pivot]))
        return;
    l->line[p->columns + l->anchors] = 1;
    for (size_t j = 0; j < l->width; j++)
        l->echelon[l->anchors * l->width + j] = l->line[j] / l->line[pivot];
    l->pivot[l->anchors] = (uint32_t)pivot;
    l->anchor[l->anchors++] = (uint32_t)r;
    p->row[r].anchor = (uint32_t)l->anchors;
}

/* True if the row is flat. Then the line has the multiples, and *rest the size of what is left. */
static bool is_flat(const lp *p, const lp_row *row, double *rest) {
    const lens *l = p->lens;
    const bool is_objective = row == &p->objective;
    const bool must_be = is_objective && l->kind != FOCUS_BLOCKED;
    if (row->anchor)
        return false;
    reduce(p, row);
    if (!must_be && !is_near_tie(l->line[largest_in_line(p)]))
        return false;
    double *multiple = l->line + p->columns;
    double right = row->rough_right;
    memset(l->line, 0, p->columns * sizeof *l->line);
    add_to_line(l, row, 1);
    for (size_t a = 0; a < l->anchors; a++) {
        if (!is_worth_taking(p, row, multiple[a]) || !isfinite(ldexp(multiple[a], MULTIPLE_BITS))) {
            multiple[a] = 0;
            continue;
        }
        add_to_line(l, &p->row[l->anchor[a]], multiple[a]);
        right += multiple[a] * p->row[l->anchor[a]].rough_right;
    }
    *rest = fmax(fabs(l->line[largest_in_line(p)]), is_objective ? 0 : fabs(right));
    return must_be || is_near_tie(*rest);
}

/* The unit is the most that is left of a flat row, or else the rounding of the multiples. */
static int32_t choose_bits(const lp *p) {
    double most = DBL_EPSILON;
    double rest = 0;
    for (size_t r = 0; r <= p->rows; r++)
        if (is_flat(p, r < p->rows ? &p->row[r] : &p->objective, &rest))
            most = fmax(most, rest);
    return -ilogb(fmin(most, 1));
}

/* ---- Subtracting it, exactly ---- */

/* Adds factor * 2^bits times the row, at the scale at which its slack has the coefficient 1. */
static void add_exactly(const lp *p, mpq_t right, const lp_row *row, double factor, int64_t bits) {
    mpq_t whole;
    mpq_init(whole);
    mpz_ptr times = mpq_numref(whole);
    mpz_set_d(times, ldexp(factor, MULTIPLE_BITS));
    mpz_mul_2exp(times, times, (mp_bitcnt_t)(bits - MULTIPLE_BITS - row->shift));
    for (size_t k = 0; k < row->count; k++)
        mpz_addmul(p->lens->sum[row->column[k]], times, row->value[k]);
    if (row->anchor && !row->equation)
        mpz_mul_2exp(p->lens->sum[p->columns + row->anchor - 1], times, (mp_bitcnt_t)row->shift);
    if (mpq_sgn(row->right) != 0)
        number_addmul(right, whole, row->right, whole);
    mpq_clear(whole);
}

/* Leaves the inner row in the sums and `right`, times 2 to the power that it returns. */
static int64_t transform(const lp *p, mpq_t right, const lp_row *row) {
    const lens *l = p->lens;
    const double *multiple = l->line + p->columns;
    double rest = 0;
    const size_t anchors = is_flat(p, row, &rest) ? l->anchors : 0;
    int64_t bits = row->shift;
    for (size_t a = 0; a < anchors; a++)
        if (multiple[a] != 0)
            bits = GREATER(bits, p->row[l->anchor[a]].shift);
    bits += MULTIPLE_BITS;
    add_exactly(p, right, row, 1, bits);
    for (size_t a = 0; a < anchors; a++)
        if (multiple[a] != 0)
            add_exactly(p, right, &p->row[l->anchor[a]], multiple[a], bits);
    for (size_t j = 0; j < p->columns; j++)
        if (mpz_sgn(l->sum[j]) != 0 && !l->small[j])
            mpz_mul_2exp(l->sum[j], l->sum[j], (mp_bitcnt_t)l->bits);
    mpq_mul_2exp(right, right, (mp_bitcnt_t)l->bits);
    return bits;
}

static void pass_row(const lp *p, const lp_row *row) {
    const lens *l = p->lens;
    mpq_t right;
    mpq_init(right);
    const int64_t shift = transform(p, right, row);
    size_t count = 0;
    for (size_t j = 0; j < l->inner->columns; j++)
        count += mpz_sgn(l->sum[j]) != 0;
    lp_row *inner = program_new_row(l->inner, count, row->equation || row->anchor);
    for (uint32_t j = 0, k = 0; k < count; j++)
        if (mpz_sgn(l->sum[j]) != 0) {
            inner->column[k] = j;
            mpz_swap(inner->value[k++], l->sum[j]);
        }
    mpq_swap(inner->right, right);
    program_round_row(inner, shift);
    mpq_clear(right);
}

static void pass_objective(const lp *p) {
    lp_row *inner = &p->lens->inner->objective;
    mpq_t constant;
    mpq_init(constant);
    transform(p, constant, &p->objective);
    for (size_t j = 0; j < inner->count; j++)
        mpz_swap(inner->value[j], p->lens->sum[j]);
    program_round_row(inner, 0);
    mpq_clear(constant);
}

/* ---- The lens ---- */

static bool may_anchor(const lp *p, const focus *f, size_t r) {
    return !p->row[r].slack.basic && (p->row[r].equation || f->small[p->columns + r]);
}

void lens_attach(lp *p, const focus *f) {
    size_t most = 0;
    for (size_t r = 0; r < p->rows; r++)
        most += may_anchor(p, f, r);
    const size_t width = p->columns + most;
    if (p->columns == 0 || GREATER(most, 1) > MOST_ENTRIES / width)
        return;
    lens *l = p->lens = mem_new(1, sizeof *l);
    *l = (lens){.kind = f->kind, .width = width, .kernel = kernel_get(0)};
    l->small = mem_copy(f->small, p->columns, sizeof *l->small);
    l->anchor = mem_new(most, sizeof *l->anchor);
    l->pivot = mem_new(most, sizeof *l->pivot);
    l->echelon = mem_new(most * width, sizeof *l->echelon);
    l->line = mem_new(width, sizeof *l->line);
    l->sum = mem_integers(width);
    for (size_t r = p->rows; r-- > 0;) /* linking rows last, so that they fill no others */
        if (may_anchor(p, f, r))
            try_anchor(p, r);
    l->bits = choose_bits(p);
    l->inner = lp_new(p->columns + l->anchors, p->method);
    l->inner->linking = p->linking;
    pass_objective(p);
    for (size_t r = 0; r < p->rows; r++)
        pass_row(p, &p->row[r]);
}

void lens_detach(lp *p) {
    lens *l = p->lens;
    if (!l)
        return;
    for (size_t a = 0; a < l->anchors; a++)
        p->row[l->anchor[a]].anchor = 0;
    lp_free(l->inner);
    mem_free(l->small);
    mem_free(l->anchor);
    mem_free(l->pivot);
    mem_free(l->echelon);
    mem_free(l->line);
    mem_free_integers(l->sum, l->width);
    mem_free(l);
    p->lens = NULL;
}

static bool is_in_view(const lp *p, const lp_row *row) {
    double excess = -row->rough_right;
    for (size_t k = 0; k < row->count; k++)
        excess += row->rough[k] * p->rough[row->column[k]].high;
    return p->lens->kind == FOCUS_BLOCKED ||
           (row->equation ? fabs(excess) : excess) < ldexp(1, VIEW_BITS - p->lens->bits);
}

bool lens_keep_up(lp *p) {
    while (p->lens && p->lens->inner->rows < p->rows) {
        const lp_row *row = &p->row[p->lens->inner->rows];
        if (is_in_view(p, row))
            pass_row(p, row);
        else
            lens_detach(p);
    }
    return p->lens != NULL;
}

/* The inner program's number for a variable. */
static size_t inner_variable(const lp *p, size_t j) {
    if (j < p->columns)
        return j;
    const lp_row *row = &p->row[j - p->columns];
    return row->anchor && !row->equation ? p->columns + row->anchor - 1 : j + p->lens->anchors;
}

lp *lens_enter(const lp *p) {
    lp *inner = p->lens->inner;
    for (size_t r = 0; r < p->rows; r++)
        inner->row[r].slack.basic = false;
    for (size_t j = 0; j < p->columns + p->rows; j++)
        program_variable(inner, inner_variable(p, j))->basic = program_variable(p, j)->basic;
    return inner;
}

void lens_leave(lp *p) {
    const lens *l = p->lens;
    for (size_t j = 0; j < p->columns + p->rows; j++) {
        *program_variable(p, j) =
            (lp_variable){program_variable(l->inner, inner_variable(p, j))->basic, 1};
        if (inner_variable(p, j) == l->inner->blocked)
            p->blocked = j;
    }
    for (size_t j = 0; j < p->columns; j++) {
        const twofold unit = {l->small[j] ? ldexp(1, -l->bits) : 1, 0};
        p->rough[j] = twofold_multiply(l->inner->rough[j], unit);
    }
}

bool lens_holds(const lp *p, size_t row) {
    return p->lens && row < p->lens->inner->rows &&
           (p->row[row].anchor || lens_holds(p->lens->inner, row));
}

void lens_drop_rows(lp *p, const bool *drop) {
    if (!p->lens)
        return;
    lp *inner = p->lens->inner;
    for (uint32_t r = 0, kept = 0; r < inner->rows; kept += !drop[r++]) {
        inner->row[r].slack.basic |= drop[r];
        if (p->row[r].anchor)
            p->lens->anchor[p->row[r].anchor - 1] = kept;
    }
    lp_drop_rows(inner, drop);
}
