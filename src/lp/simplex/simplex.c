/* The general simplex on the ladder. Every run starts from the basis that the last one left in the
 * program, so to confirm a basis is to run the rational simplex from it with few pivots to spend.
 * The rung of doubles refines its answer, and looks at near ties through lenses (lens.h).
 *
 * The revised simplex is written once, for doubles, MPFR and rationals. Its dual phase uses a
 * perturbed objective, and in doubles steepest-edge pricing; its primal phase finishes on the
 * true objective. Both turn to Bland's rule when they stall, so the rational one cannot cycle.
 * Floating-point bases are sparse LU factors with updates. A rational basis is factored modulo a
 * prime and solved by p-adic lifting. */
#include "base/memory.h"
#include "lp/simplex/ladder.h"
#include "lp/simplex/lens.h"

/* A rational pivot factors the basis afresh. That is worth it for a near miss, and for more than
 * that the next rung is cheaper. Only the time depends on it. */
enum { REPAIR_PIVOTS = 2 };

/* Each lens sees about 16 digits further than the last. Past these, MPFR takes over. */
enum { MOST_LENSES = 8 };

/* How far doubles go. */
typedef enum {
    REACH_ROUGH, /* to their own tolerance */
    REACH_FINE,  /* to twice their precision */
    REACH_EXACT  /* for as long as they can see a fault in the basis */
} reach;

typedef struct {
    lp *p;
    reach wanted;
    lp_status status;
    rung_kind last; /* the arithmetic that gave the status */
} simplex_state;

/* Rounding can defeat Bland's rule, so floating point is stopped far past the few pivots for each
 * row that the simplex usually takes. The next rung goes on from there. */
static size_t floating_budget(const lp *p) {
    return 1000 + 50 * p->rows + 5 * p->columns;
}

/* Doubles are stopped sooner, because near ties are the likely cause, and those have a cure. */
static size_t first_budget(const lp *p) {
    return floating_budget(p) / 8;
}

/* ---- Doubles ---- */

/* A guess needs to be feasible, but optimal only as far as the first lens shows. */
static bool needs_lens(focus_kind kind, reach wanted, size_t depth) {
    if (kind == FOCUS_NONE || depth == MOST_LENSES)
        return false;
    return wanted == REACH_EXACT || kind == FOCUS_BLOCKED || (kind == FOCUS_COSTLY && depth == 0);
}

/* Solves a program that has no lens, and gives it one if a near tie is left. */
static lp_status solve_or_focus(task *t, lp *p, reach wanted, size_t depth, size_t *pivots) {
    focus f = {FOCUS_NONE, mem_new(p->columns + p->rows, sizeof *f.small)};
    lp_status status = simplex_refined(t, p, first_budget(p), pivots, &f);
    const bool is_lost = status == LP_STOPPED && task_ok(t);
    if (is_lost)
        simplex_blurred(t, p, floating_budget(p), pivots, &f);
    if (needs_lens(f.kind, is_lost ? REACH_EXACT : wanted, depth))
        lens_attach(p, &f);
    if (is_lost && !p->lens)
        status = simplex_refined(t, p, floating_budget(p), pivots, &f);
    mem_free(f.small);
    return status;
}

static lp_status solve_through_lenses(task *t, lp *p, reach wanted, size_t depth, size_t *pivots) {
    lp_status status = LP_STOPPED;
    if (!lens_keep_up(p))
        status = solve_or_focus(t, p, wanted, depth, pivots);
    if (!p->lens)
        return status;
    status = solve_through_lenses(t, lens_enter(p), wanted, depth + 1, pivots);
    lens_leave(p);
    /* The first lens is kept for any further rows. A deeper one would hardly survive them. */
    if (status != LP_OPTIMAL || (wanted == REACH_EXACT && depth > 0))
        lens_detach(p);
    return status;
}

/* ---- The ladder's steps ---- */

static bool run(task *t, simplex_state *s, rung on, size_t budget, size_t *pivots) {
    if (on.kind != RUNG_DOUBLE)
        s->status = (on.kind == RUNG_MPFR ? simplex_mpfr : simplex_exact)(t, s->p, on.precision,
                                                                          budget, pivots);
    else if (s->wanted == REACH_ROUGH)
        s->status = simplex_double(t, s->p, on.precision, first_budget(s->p), pivots);
    else
        s->status = solve_through_lenses(t, s->p, s->wanted, 0, pivots);
    s->last = on.kind;
    return s->status != LP_STOPPED;
}

static bool propose(task *t, void *state, rung on, size_t *pivots) {
    simplex_state *s = state;
    return run(t, s, on, on.kind == RUNG_EXACT ? SIZE_MAX : floating_budget(s->p), pivots);
}

static bool confirm(task *t, void *state, rung on, size_t *pivots) {
    simplex_state *s = state;
    return s->last == on.kind || run(t, s, on, REPAIR_PIVOTS, pivots);
}

static const ladder_algorithm SIMPLEX = {"simplex", propose, confirm};

static lp_status guess(task *t, lp *p, reach wanted) {
    simplex_state s = {.p = p, .wanted = wanted};
    program_round_row(&p->objective, 0);
    return ladder_guess(t, p->method, &SIMPLEX, &s) ? s.status : LP_STOPPED;
}

lp_status lp_guess(task *t, lp *p) {
    return guess(t, p, REACH_ROUGH);
}

lp_status lp_guess_finely(task *t, lp *p) {
    return guess(t, p, REACH_FINE);
}

lp_status lp_solve(task *t, lp *p) {
    simplex_state s = {.p = p, .wanted = REACH_EXACT};
    program_round_row(&p->objective, 0);
    return ladder_climb(t, p->method, &SIMPLEX, &s) ? s.status : LP_STOPPED;
}
