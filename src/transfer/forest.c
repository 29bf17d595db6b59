/* The transfer problem of a game with one temptation for each player, as a transportation problem.
 * Each player supplies the share that it does not keep, and needs enough from its neighbours to
 * outweigh its one temptation. */
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "lp/transport/transport.h"
#include "number/number.h"
#include "number/store.h"
#include "transfer/steps.h"

typedef struct {
    uint32_t n;
    deviations temptations; /* one for each player */
    uint32_t *touched;      /* for each temptation in turn, the players whose rewards it changes */
    size_t *first;          /* of each one's */
    number_store gains;
    transport problem;
} forest_program;

static int compare_players(const void *a, const void *b) {
    return ORDER(*(const uint32_t *)a, *(const uint32_t *)b);
}

/* A co-player whose incentives a player's share does not touch, or n. */
static uint32_t find_outlet(const forest_program *p, uint32_t j) {
    for (uint32_t i = (j + 1) % p->n; i != j; i = (i + 1) % p->n) {
        const size_t count = p->first[i + 1] - p->first[i];
        if (!count || !bsearch(&j, p->touched + p->first[i], count, sizeof j, compare_players))
            return i;
    }
    return p->n;
}

static bool find_temptations(forest_program *p, const master *m) {
    m->search->temptations(&p->temptations, &m->q->aim);
    bool one_each = p->temptations.count == p->n;
    for (uint32_t i = 0; one_each && i < p->n; i++)
        one_each = p->temptations.items[i].player == i && master_vet(m, &p->temptations.items[i]);
    return one_each || task_fault(m->t, "a search did not give each player one temptation");
}

static void add_customer(forest_program *p, uint32_t i, const runs *vector) {
    size_t touches = p->first[i];
    mpq_srcptr gain = NULL;
    runs_get(p->problem.slope[i], vector, i);
    for (const run *r = vector->items; r && r < vector->items + vector->count; r++) {
        const bool helps = mpq_sgn(r->value) > 0;
        if (helps && !(gain && mpq_equal(gain, r->value)))
            gain = store_keep(&p->gains, r->value);
        for (uint32_t j = r->first; j < r->first + r->count; j++) {
            *MEM_PUSH(p->touched, touches) = j;
            if (helps)
                *MEM_PUSH(p->problem.arc, p->problem.arcs) = (transport_arc){j, i, gain};
        }
    }
    p->first[i + 1] = touches;
}

static bool build(forest_program *p, const master *m) {
    const problem *q = m->q;
    *p = (forest_program){.n = q->game->players};
    p->first = mem_new(p->n + 1, sizeof *p->first);
    p->problem = (transport){
        .n = p->n, .slope = mem_rationals(p->n), .base = q->margin, .thrifty = q->excess};
    p->problem.arc = mem_new(0, sizeof *p->problem.arc); /* a list of no arcs still has an end */
    const bool ok = find_temptations(p, m);
    runs vector = {0};
    for (uint32_t i = 0; ok && i < p->n; i++) {
        game_vector(&vector, &q->aim, &p->temptations.items[i]);
        add_customer(p, i, &vector);
    }
    runs_clear(&vector);
    return ok;
}

static void clear(forest_program *p) {
    deviations_clear(&p->temptations);
    mem_free(p->touched);
    mem_free(p->first);
    store_clear(&p->gains);
    mem_free(p->problem.arc);
    mem_free_rationals(p->problem.slope, p->n);
}

/* Where a surplus does no harm: with the player itself, with one whom it already pays or could
 * encourage, or with a stranger. n if there is no such place. */
static uint32_t *find_sinks(const forest_program *p, const transport_answer *answer) {
    uint32_t *sink = mem_new(p->n, sizeof *sink);
    memset(sink, 0xFF, p->n * sizeof *sink);
    for (size_t a = p->problem.arcs; a-- > 0;)
        sink[p->problem.arc[a].supplier] = p->problem.arc[a].customer;
    for (size_t v = 0; v < 2 * (size_t)p->n; v++)
        if (answer->arc[v] != NO_ARC && mpq_sgn(answer->flow[v]) > 0)
            sink[p->problem.arc[answer->arc[v]].supplier] = p->problem.arc[answer->arc[v]].customer;
    for (uint32_t j = 0; j < p->n; j++)
        if (mpq_sgn(p->problem.slope[j]) >= 0)
            sink[j] = j;
        else if (sink[j] == UINT32_MAX)
            sink[j] = find_outlet(p, j);
    return sink;
}

/* NULL if a surplus has nowhere to go. */
static matrix *read_shares(const forest_program *p, const transport_answer *answer, bool excess) {
    matrix *shares = matrix_new(orbits_of(ORBITS_NONE, p->n));
    uint32_t *sink = find_sinks(p, answer);
    bool placed = true;
    for (uint32_t v = 0; v < 2 * p->n; v++) {
        if (v < p->n)
            matrix_add(shares, v, v, answer->level);
        if (answer->arc[v] != NO_ARC) {
            const transport_arc *arc = &p->problem.arc[answer->arc[v]];
            matrix_add(shares, arc->supplier, arc->customer, answer->flow[v]);
        } else if (v < p->n && !excess && mpq_sgn(answer->flow[v]) > 0) {
            placed = placed && sink[v] < p->n;
            matrix_add(shares, v, sink[v], answer->flow[v]);
        }
    }
    mem_free(sink);
    if (placed)
        return matrix_finish(shares);
    matrix_free(shares);
    return NULL;
}

/* Makes an exact answer's prices like a rounded one's: a supplier's becomes what is left of it
 * beyond its own customer's, and those sum to 1. */
static void normalise_prices(transport_answer *answer, const transport *flows) {
    const size_t n = flows->n;
    mpq_t *price = answer->price;
    mpq_t sum, term;
    mpq_inits(sum, term, NULL);
    for (size_t i = 0; i < n && answer->feasible; i++) {
        number_product(term, price[n + i], flows->slope[i]);
        number_difference(price[i], price[i], term);
        number_gather(sum, price[i]);
    }
    mpq_canonicalize(sum);
    if (answer->feasible && mpq_sgn(sum) == 0) /* there is no bottleneck */
        mpq_set_ui(price[0], 1, 1);
    for (size_t v = 0; v < 2 * n && mpq_sgn(sum) != 0; v++)
        number_quotient(price[v], price[v], sum);
    mpq_clears(sum, term, NULL);
}

static void weigh_temptations(rtmx_result *result, const forest_program *p,
                              const transport_answer *answer) {
    for (uint32_t i = 0; i < p->n; i++)
        if (mpq_sgn(answer->price[p->n + i]) != 0)
            proof_add(&result->proofs[PROOF_LEVEL], deviation_copy(&p->temptations.items[i]),
                      answer->price[p->n + i]);
}

/* The customers' prices weigh their temptations, and the suppliers' weigh the players. */
static void read_proof(rtmx_result *result, const forest_program *p, transport_answer *answer) {
    if (!answer->rounded)
        normalise_prices(answer, &p->problem);
    result->bounds[BOUND_HIGH].exists = answer->rounded && answer->feasible;
    mpq_set(result->bounds[BOUND_HIGH].value, answer->bound);
    for (uint32_t i = 0; i < p->n && answer->feasible; i++)
        runs_add(&result->players, i, 1, answer->price[i]);
    weigh_temptations(result, p, answer);
}

/* Shares to strangers are all alike, so one outlet for each player stands for them. */
static void hand_over(master *m, forest_program *p) {
    place *places = NULL;
    size_t count = 0;
    for (uint32_t i = 0; i < p->n; i++) {
        const uint32_t outlet = find_outlet(p, i);
        *MEM_PUSH(places, count) = (place){i, i};
        if (outlet < p->n)
            *MEM_PUSH(places, count) = (place){i, outlet};
        for (size_t k = p->first[i]; k < p->first[i + 1]; k++)
            if (p->touched[k] != i)
                *MEM_PUSH(places, count) = (place){p->touched[k], i};
    }
    master_set_places(m, places, count);
    master_add(m, &p->temptations);
}

bool transfer_by_forest(master *m, rtmx_result *result, bool *settled) {
    const problem *q = m->q;
    const task_phase before = task_enter(m->t, PHASE_SEARCH);
    forest_program p;
    if (build(&p, m)) {
        transport_answer answer;
        if (transport_solve(m->t, &answer, &p.problem, m->method)) {
            task_enter(m->t, PHASE_EXACT);
            result->shares = answer.feasible ? read_shares(&p, &answer, q->excess) : NULL;
            *settled = result->shares || !answer.feasible;
            if (*settled && m->method->arith != ARITH_MPFR)
                read_proof(result, &p, &answer);
            if (!*settled || (problem_is_choosing(q) && !answer.rounded))
                hand_over(m, &p);
        }
        transport_answer_clear(&answer, &p.problem);
    }
    clear(&p);
    task_enter(m->t, before);
    return task_ok(m->t);
}

/* ---- The best margin ----
 *
 * Nobody need keep anything, so it is the most that supplies of 1 can bring to every customer at
 * once. That is unit * z / (1 - z), for the greatest z at which supplies of 1 - z meet needs of
 * unit * z. It is below 0 only if some surplus does harm wherever it goes. */

/* For one number of each player, in all. */
enum { MARGIN_DIGITS = 10000000 };

/* Turns the answer into one for supplies of 1, of which nothing is kept back. */
static void read_margin(mpq_t margin, transport_answer *answer, size_t n, const mpq_t unit) {
    number_complement(margin, answer->level);
    for (size_t v = 0; v < 2 * n; v++)
        number_quotient(answer->flow[v], answer->flow[v], margin);
    mpq_div(margin, answer->level, margin);
    mpq_mul(margin, margin, unit);
    mpq_set_ui(answer->level, 0, 1);
}

/* True unless it needs the general simplex. On a large graph it allows the forest to round an
 * answer that would be long, and then does without. */
static bool meet_equal_needs(master *m, rtmx_result *closest, const forest_program *p, bool large) {
    mpq_t zero, gap;
    mpq_inits(zero, gap, NULL);
    mpq_set_d(gap, 0x1p-20);
    transport equal = {p->n, p->problem.arcs, p->problem.arc, mem_rationals(p->n), zero, false};
    for (uint32_t i = 0; i < p->n; i++)
        mpq_neg(equal.slope[i], m->give);
    m->method->gap = large ? gap : NULL;
    m->method->rounds = LP_ROUND_IF_LONG;
    m->method->short_digits = MARGIN_DIGITS / GREATER(p->n, 1);
    transport_answer answer;
    const bool exact = transport_solve(m->t, &answer, &equal, m->method) && !answer.rounded;
    m->method->gap = NULL;
    if (exact && mpq_cmp_ui(answer.level, 1, 1) < 0) {
        read_margin(closest->question.margin, &answer, p->n, m->give);
        closest->shares = read_shares(p, &answer, m->q->excess);
    }
    if (closest->shares)
        weigh_temptations(closest, p, &answer);
    transport_answer_clear(&answer, &equal);
    mem_free_rationals(equal.slope, p->n);
    mpq_clears(zero, gap, NULL);
    return closest->shares || !exact;
}

/* Unless the margin that was asked is above 0, the general simplex has already refuted it, and so
 * is affordable at any size. */
bool transfer_margin_by_forest(master *m, rtmx_result *closest, bool *settled) {
    const task_phase before = task_enter(m->t, PHASE_SEARCH);
    forest_program p;
    if (build(&p, m)) {
        const size_t arcs = p.first[p.n] - LESSER(p.first[p.n], p.n);
        const bool large = arcs > LIMIT_HARD_MARGIN_ARCS;
        *settled = mpq_sgn(m->q->margin) > 0 &&
                   (arcs > LIMIT_MARGIN_ARCS || meet_equal_needs(m, closest, &p, large) || large);
        if (!*settled)
            hand_over(m, &p);
    }
    clear(&p);
    task_enter(m->t, before);
    return task_ok(m->t);
}
