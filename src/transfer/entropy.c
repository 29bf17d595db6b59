/* The optimal matrix of greatest entropy. By complementary slackness, the certificates name entries
 * that are 0 and rows that are tight in every optimal matrix. Within that face, Newton's method
 * follows a path to the peak, adding deviations as they come within reach. Then a rational matrix
 * close by is made exactly feasible, and the duality gap shows how close it is. If it is not close
 * enough, everything is done again with more bits. */
#include "lp/entropy/entropy.h"

#include <assert.h>

#include "base/memory.h"
#include "number/number.h"
#include "transfer/face.h"
#include "transfer/steps.h"

/* The places to which the answer is promised, whatever is printed. */
enum { LEAST_DIGITS = 9 };

/* The rest only guide. The exact check and the duality gap decide, and a miss is tried again. */
enum {
    /* Each doubles the bits of the path, and so costs several times the last. */
    ATTEMPTS = 5,
    /* The bits by which theta falls at once. */
    LEAST_STRIDE = 3,
    MOST_STRIDE = 48,
    /* Newton's method is in its quadratic phase if it settles in this many steps. */
    QUICK_STEPS = 3,
    /* A point is read this much more finely than the bound or the box that it is compared with. */
    SEARCH_GUARD_BITS = 32,
    ROUNDING_GUARD_BITS = 4,
    /* Room for the slope of the entropy, a logarithm, in the gap that crossing the box opens. */
    SLOPE_BITS = 10,
    /* Room for the path to end further from the optimum than theta, as it does on a thin face. */
    THINNESS_BITS = 44
};

typedef struct {
    master *m;
    face optimal;
    mpq_srcptr floor;
    uint32_t near_bits; /* the answer is to be within 2^-this */
    uint32_t box_bits;  /* and is sought this close to the path's end */
    uint32_t path_bits; /* where theta is 2^-this */
    entropy *solver;
    key_index rows;
} search;

static void add_draft(const search *s, uint32_t block, lp_sense sense, const mpq_t right) {
    entropy_add_row(s->solver, block, s->m->draft.terms, s->m->draft.count, sense, right);
}

/* Copies the deviation's row to the solver, unless it is there. */
static void add_deviation(search *s, const deviation *d, lp_sense sense) {
    const size_t known = s->rows.count;
    if (deviation_number(&s->rows, d) < known)
        return;
    master_draft_deviation(s->m, d);
    add_draft(s, orbits_row(&s->m->symmetry, d->player), sense, s->m->q->margin);
}

/* The rows that are not deviations. */
static void add_fixed_rows(const search *s) {
    master *m = s->m;
    mpq_t one;
    mpq_init(one);
    mpq_set_ui(one, 1, 1);
    for (uint32_t c = 0; c < m->columns; c++)
        if (master_is_diagonal(m, c)) {
            const uint32_t row = m->places[c].row;
            entropy_add_row(s->solver, row, &(lp_term){c, one}, 1,
                            s->optimal.at_floor[row] ? LP_EQUAL : LP_AT_LEAST, s->floor);
        }
    for (uint32_t row = 0; row < orbits_rows(&m->symmetry); row++) {
        master_draft_row_sum(m, row);
        add_draft(s, ENTROPY_LINKING, s->optimal.pays_all[row] ? LP_EQUAL : LP_AT_MOST, one);
    }
    if (m->spend.exists && m->method->arith == ARITH_MPFR) { /* or else the face implies it */
        master_draft_spend(m);
        add_draft(s, ENTROPY_LINKING, LP_AT_MOST, m->spend.value);
    }
    mpq_clear(one);
}

static void start_solver(search *s) {
    const master *m = s->m;
    int64_t *weights = mem_new(m->columns, sizeof *weights);
    for (size_t c = 0; c < m->columns; c++)
        weights[c] = master_multiplicity(m, c);
    s->solver = entropy_new(m->columns, weights, s->path_bits);
    mem_free(weights);
    add_fixed_rows(s);
    for (size_t k = 0; k < s->optimal.tight.count; k++)
        add_deviation(s, &s->optimal.tight.items[k], LP_EQUAL);
}

static mpq_t *present_point(const search *s, uint32_t bits) {
    mpq_t *point = mem_rationals(s->m->columns);
    for (size_t c = 0; c < s->m->columns; c++)
        entropy_value(point[c], s->solver, c, bits);
    return point;
}

/* Adds the deviations that the present point breaks by more than theta explains. */
static size_t add_violated(search *s, uint32_t bits) {
    master *m = s->m;
    mpq_t *point = present_point(s, bits + SEARCH_GUARD_BITS);
    matrix *shares = master_matrix(m, point);
    mpq_t bound;
    mpq_init(bound);
    mpq_div_2exp(bound, m->scale, bits);
    mpq_sub(bound, m->q->margin, bound);
    deviations found = {0};
    game_violations(m->t, &found, &m->q->aim, &(query){shares, bound, false});
    const size_t before = s->rows.count;
    for (size_t k = 0; k < found.count; k++)
        add_deviation(s, &found.items[k], LP_AT_LEAST);
    master_add(m, &found);
    mpq_clear(bound);
    matrix_free(shares);
    mem_free_rationals(point, m->columns);
    return s->rows.count - before;
}

static bool is_on_face(const search *s, const matrix *shares) {
    const master *m = s->m;
    mpq_t least, spent, kept;
    mpq_inits(least, spent, kept, NULL);
    matrix_least_kept(least, shares);
    matrix_totals(spent, kept, shares);
    const bool on = mpq_equal(least, s->floor) &&
                    (!m->spend.exists || mpq_equal(spent, m->spend.value)) &&
                    master_is_feasible(m, shares);
    mpq_clears(least, spent, kept, NULL);
    return on;
}

/* The optimum is sometimes rational, and then these are likely to be its entries. A gap of theta
 * leaves a point within about its square root of the optimum, which sets the radius. */
static matrix *round_to_simple_fractions(const search *s, uint32_t bits) {
    const master *m = s->m;
    mpq_t *point = present_point(s, bits);
    mpq_t radius, simplest;
    mpq_inits(radius, simplest, NULL);
    mpq_set_ui(radius, 1, 1);
    mpq_div_2exp(radius, radius, bits / 2 - ROUNDING_GUARD_BITS);
    for (size_t c = 0; c < m->columns; c++) {
        mpq_sub(simplest, point[c], s->floor);
        mpq_abs(simplest, simplest);
        if (mpq_cmp(simplest, radius) <= 0)
            mpq_set(simplest, s->floor);
        else
            number_simplest(simplest, point[c], radius);
        mpq_swap(point[c], simplest);
    }
    matrix *shares = master_matrix(m, point);
    mpq_clears(radius, simplest, NULL);
    mem_free_rationals(point, m->columns);
    if (is_on_face(s, shares))
        return shares;
    matrix_free(shares);
    return NULL;
}

/* Ties that doubles cannot settle are slow to search among in long fractions. But where there are
 * many, the point is likely to be close to short ones, and if those are feasible none is missing.
 */
static bool has_simple_neighbour(const search *s, uint32_t bits) {
    matrix *shares = bits > ENTROPY_ROUGH_BITS ? round_to_simple_fractions(s, bits) : NULL;
    const bool found = shares != NULL;
    matrix_free(shares);
    return found;
}

/* Centres at theta = 2^-bits until no deviation is missing. Returns the steps taken, or -1. */
static int32_t centre(search *s, uint32_t bits) {
    int32_t steps = 0;
    do {
        const int32_t more = entropy_centre(s->m->t, s->solver, bits);
        if (more < 0)
            return -1;
        steps += more;
    } while (!has_simple_neighbour(s, bits) && add_violated(s, bits) > 0);
    return steps;
}

/* Strides lengthen while Newton's method settles at once, and shorten when it does not. */
static bool follow_path(search *s) {
    uint32_t bits = 0;
    uint32_t stride = LEAST_STRIDE;
    for (;;) {
        const int32_t steps = centre(s, bits);
        if (steps < 0)
            return false;
        if (bits == s->path_bits)
            return task_ok(s->m->t);
        if (steps <= QUICK_STEPS)
            stride = LESSER(2 * stride, MOST_STRIDE);
        else
            stride = GREATER(stride / 2, LEAST_STRIDE);
        bits = LESSER(bits + stride, s->path_bits);
    }
}

/* Any feasible matrix with no entry much below the point's, found by the exact simplex. */
static matrix *round_by_simplex(const search *s) {
    master *m = s->m;
    mpq_t *origin = present_point(s, s->box_bits + ROUNDING_GUARD_BITS);
    mpq_t step, zero;
    mpq_inits(step, zero, NULL);
    mpq_set_ui(step, 1, 1);
    mpq_div_2exp(step, step, s->box_bits);
    for (size_t c = 0; c < m->columns; c++) {
        mpq_srcptr least = master_is_diagonal(m, c) ? s->floor : zero;
        mpq_sub(origin[c], origin[c], step);
        if (mpq_cmp(origin[c], least) < 0)
            mpq_set(origin[c], least);
    }
    master_begin(m, origin, step);
    for (size_t c = 0; c < m->columns; c++)
        lp_set_objective(m->program, c, mpq_sgn(origin[c]) == 0 ? -1 : 0);
    matrix *shares = NULL;
    master_solve(m, &shares, true);
    mpq_clears(step, zero, NULL);
    return shares;
}

/* Frees the matrix and returns NULL, unless it is near enough. */
static matrix *if_near(const search *s, matrix *shares) {
    const master *m = s->m;
    if (!shares)
        return NULL;
    mpq_t *point = mem_rationals(m->columns);
    for (size_t c = 0; c < m->columns; c++) {
        mpq_srcptr entry = matrix_find(shares, m->places[c].row, m->places[c].slot);
        if (entry)
            mpq_set(point[c], entry);
    }
    const bool near = entropy_is_near(s->solver, point, s->near_bits);
    mem_free_rationals(point, m->columns);
    if (near)
        return shares;
    matrix_free(shares);
    return NULL;
}

static matrix *finish(const search *s) {
    if (s->m->method->arith == ARITH_MPFR) {
        mpq_t *point = present_point(s, s->box_bits);
        matrix *shares = master_matrix(s->m, point);
        mem_free_rationals(point, s->m->columns);
        return shares;
    }
    matrix *shares = if_near(s, round_to_simple_fractions(s, s->path_bits));
    return shares ? shares : if_near(s, round_by_simplex(s));
}

/* A digit is under 10/3 bits. A distance of 2^-near needs a gap of its square, and each of the
 * n * n entries may add the width of the box to that gap. */
static void set_first_bits(search *s) {
    const master *m = s->m;
    const uint32_t digits = GREATER(m->t->options->digits, LEAST_DIGITS);
    assert(m->symmetry.players > 0);
    const uint32_t player_bits = 32 - (uint32_t)__builtin_clz(m->symmetry.players);
    s->near_bits = digits * 10 / 3 + ROUNDING_GUARD_BITS;
    s->box_bits = 2 * s->near_bits + 2 * player_bits + SLOPE_BITS;
    s->path_bits = s->box_bits + THINNESS_BITS;
}

static void report_effort(const search *s) {
    const entropy_effort effort = entropy_steps(s->solver);
    task_trace(s->m->t,
               "entropy: %zu deviations, to 2^-%u, with %zu steps in doubles and %zu in MPFR",
               s->rows.count, s->path_bits, effort.double_steps, effort.mpfr_steps);
}

bool transfer_entropy(master *m, rtmx_result *result, const mpq_t floor) {
    const task_phase before = task_enter(m->t, PHASE_ENTROPY);
    search s = {.m = m, .optimal = face_enter(m, result), .floor = floor};
    set_first_bits(&s);
    matrix *shares = NULL;
    for (size_t attempt = 0; attempt < ATTEMPTS && !shares && task_ok(m->t); attempt++) {
        start_solver(&s);
        if (follow_path(&s))
            shares = finish(&s);
        report_effort(&s);
        entropy_free(s.solver);
        index_clear(&s.rows);
        s.box_bits += s.box_bits / 2;
        s.path_bits *= 2;
    }
    face_clear(&s.optimal);
    task_enter(m->t, before);
    if (!shares)
        return task_fault(m->t, "the optimal matrix of greatest entropy was not found; "
                                "--pick keep or vertex gives another");
    matrix_free(result->shares);
    result->shares = shares;
    return true;
}
