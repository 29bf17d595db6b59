#include "transfer/solver.h"

#include "base/memory.h"
#include "number/number.h"
#include "transfer/steps.h"

/* Up to this size a certificate is written out, so that it can be checked without its symmetry. */
enum { UNFOLDED_PLAYERS = 100 };

struct solver {
    master m;
    bool thorough; /* it also searches exactly, and so misses no deviation */
};

static bool is_exact(const master *m) {
    return m->method->arith != ARITH_MPFR;
}

/* A player's weight is the reduced cost of what it keeps beyond the level. */
static void weigh_players(rtmx_result *result, const master *m) {
    const orbits *o = &m->symmetry;
    proof *p = &result->proofs[PROOF_LEVEL];
    mpq_t *weights = mem_rationals(orbits_rows(o));
    mpq_t sum;
    mpq_init(sum);
    for (size_t c = 0; c < m->columns; c++)
        if (master_is_diagonal(m, c)) {
            lp_reduced_cost(weights[m->places[c].row], m->program, c);
            number_gather(sum, weights[m->places[c].row]);
        }
    mpq_canonicalize(sum);
    if (mpq_sgn(sum) == 0) /* only after a fault, which the checker will name */
        mpq_set_ui(sum, 1, 1);
    for (size_t k = 0; k < p->count; k++)
        mpq_div(p->items[k].weight, p->items[k].weight, sum);
    for (uint32_t row = 0; row < orbits_rows(o); row++) {
        mpq_div(weights[row], weights[row], sum);
        number_scale(weights[row], weights[row], 1, orbits_size(o, row));
    }
    for (uint32_t first = 0, end = 0; first < o->players; first = end) {
        const uint32_t row = orbits_row(o, first);
        for (end = first + 1; end < o->players && orbits_row(o, end) == row;)
            end++;
        runs_add(&result->players, first, end - first, weights[row]);
    }
    mpq_clear(sum);
    mem_free_rationals(weights, orbits_rows(o));
}

static bool solve_level(master *m, rtmx_result *result, bool thorough) {
    if (!m->program)
        master_begin(m, NULL, NULL);
    if (master_solve(m, &result->shares, thorough) == LP_STOPPED)
        return false;
    if (is_exact(m)) {
        const task_phase before = task_enter(m->t, PHASE_EXACT);
        result->folded = m->symmetry.kind != ORBITS_NONE;
        result->players.count = 0;
        master_prove(&result->proofs[PROOF_LEVEL], m);
        if (result->shares)
            weigh_players(result, m);
        task_enter(m->t, before);
    }
    return true;
}

/* MPFR alone knows each optimum only roughly, so later stages allow it this much. */
static void allowance(mpq_t value, const master *m) {
    mpq_set_ui(value, !is_exact(m), 1);
    mpq_div_2exp(value, value, m->method->precision / 2);
}

/* Among the matrices that reach the floor, finds one that spends least or keeps most. */
static bool choose(master *m, rtmx_result *result, proof_kind kind, const mpq_t floor) {
    master_begin(m, master_floor(m, floor), NULL);
    for (size_t c = 0; c < m->columns; c++)
        lp_set_objective(m->program, c,
                         master_multiplicity(m, c) *
                             (kind == PROOF_SPEND ? -1 : master_is_diagonal(m, c)));
    master_start_from(m, result->shares);
    if (master_solve(m, &result->shares, true) != LP_OPTIMAL)
        return is_exact(m) ? task_fault(m->t, "the level that was found cannot be reached")
                           : lp_refuse_precision(m->t, m->method);
    if (is_exact(m))
        master_prove(&result->proofs[kind], m);
    if (kind == PROOF_SPEND) {
        mpq_t kept;
        mpq_init(kept);
        matrix_totals(m->spend.value, kept, result->shares);
        allowance(kept, m);
        mpq_add(m->spend.value, m->spend.value, kept);
        m->spend.exists = true;
        mpq_clear(kept);
    }
    return true;
}

static bool choose_among_optima(master *m, rtmx_result *result) {
    mpq_t floor, slack;
    mpq_inits(floor, slack, NULL);
    matrix_least_kept(floor, result->shares);
    allowance(slack, m);
    if (mpq_cmp(floor, slack) > 0)
        mpq_sub(floor, floor, slack);
    for (proof_kind kind = PROOF_SPEND; kind < ALL_PROOFS && task_ok(m->t); kind++)
        if (result_needs(result, kind))
            choose(m, result, kind, floor);
    if (m->q->pick == PICK_ENTROPY && task_ok(m->t))
        transfer_entropy(m, result, floor);
    mpq_clears(floor, slack, NULL);
    return task_ok(m->t);
}

solver *solver_new(task *t, const problem *q, lp_method *method) {
    solver *s = mem_new(1, sizeof *s);
    master_init(&s->m, t, q, method);
    s->thorough = problem_is_choosing(q) || !is_exact(&s->m) || !master_can_guess(&s->m);
    return s;
}

static void report_effort(const master *m) {
    const lp_effort *effort = &m->method->effort;
    task_trace(m->t, "rounds: %zu, rows added: %zu, scans of the table: %zu", m->rounds,
               m->known.count, m->t->scans);
    task_trace(m->t, "pivots: %zu in doubles, %zu in MPFR, %zu in rationals", effort->double_pivots,
               effort->mpfr_pivots, effort->exact_pivots);
    if (effort->precision)
        task_trace(m->t, "precision: MPFR at %u bits", effort->precision);
    else
        task_trace(m->t, "precision: %s", m->method->arith == ARITH_EXACT ? "exact" : "53 bits");
}

void solver_free(solver *s) {
    report_effort(&s->m);
    master_clear(&s->m);
    mem_free(s);
}

static bool find_level(solver *s, rtmx_result *result) {
    master *m = &s->m;
    bool settled = false;
    result->bounds[BOUND_HIGH].exists = false;
    if (m->search->temptations && m->symmetry.kind == ORBITS_NONE && !m->places) {
        s->thorough = true;
        transfer_by_forest(m, result, &settled);
    } else if (!m->places) {
        master_use_all_places(m);
    }
    return task_ok(m->t) && (settled || solve_level(m, result, s->thorough));
}

static void state_bounds(rtmx_result *result) {
    optional *bounds = result->bounds;
    matrix_least_kept(bounds[BOUND_LOW].value, result->shares);
    if (result->status != RTMX_BOUNDED)
        mpq_set(bounds[BOUND_HIGH].value, bounds[BOUND_LOW].value);
    bounds[BOUND_LOW].exists = bounds[BOUND_HIGH].exists = true;
}

static void unfold_if_small(const master *m, rtmx_result *result) {
    if (result->folded && m->search->unfold && m->q->game->players <= UNFOLDED_PLAYERS)
        m->search->unfold(result);
}

bool solver_propose(solver *s, rtmx_result *result) {
    master *m = &s->m;
    if (!task_ok(m->t) || !find_level(s, result) ||
        (problem_is_choosing(m->q) && result->shares && !result->bounds[BOUND_HIGH].exists &&
         !choose_among_optima(m, result)))
        return false;
    unfold_if_small(m, result);
    if (!is_exact(m))
        result->status = RTMX_APPROXIMATE;
    else if (result->bounds[BOUND_HIGH].exists)
        result->status = RTMX_BOUNDED;
    else
        result->status = result->shares ? RTMX_OPTIMAL : RTMX_INFEASIBLE;
    result->question.within.exists |= result->status == RTMX_BOUNDED;
    if (m->q->within.exists && result->shares)
        state_bounds(result);
    return true;
}

bool solver_propose_margin(solver *s, rtmx_result *result) {
    if (!task_ok(s->m.t) || !transfer_margin(&s->m, result, s->thorough))
        return false;
    unfold_if_small(&s->m, result->closest);
    return true;
}

bool solver_learn(solver *s, deviations *missed) {
    const bool better = !s->thorough && master_add(&s->m, missed) > 0;
    s->thorough = true;
    return better;
}
