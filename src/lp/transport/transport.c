/* A search proposes a plan, and confirming it works out the level, prices and flows from the
 * problem's own numbers. Scaling has the first try at a large problem, and after that the forest
 * simplex climbs the ladder. */
#include "lp/transport/transport.h"

#include <assert.h>
#include <float.h>
#include <string.h>

#include "base/memory.h"
#include "lp/simplex/ladder.h"
#include "lp/transport/forest.h"
#include "number/number.h"

/* With fewer arcs, the simplex takes a few milliseconds. */
enum { SCALED_FROM = 1000 };

typedef struct {
    const transport *problem;
    const lp_method *method;
    transport_answer *answer;
    forest_plan plan;
} forest_state;

/* A forest that was nearly right is the next rung's start. That is tried only once in a row, and
 * never in rationals, since a start that is not quite dual feasible can stay so. */
static bool propose(task *t, void *state, rung on, size_t *pivots) {
    static forest_engine *const ENGINES[] = {[RUNG_DOUBLE] = forest_search_double,
                                             [RUNG_MPFR] = forest_search_mpfr,
                                             [RUNG_EXACT] = forest_search_exact};
    forest_state *s = state;
    forest_plan *plan = &s->plan;
    const bool warm = plan->warm && on.kind != RUNG_EXACT;
    plan->warm = warm;
    plan->pivots = 0;
    plan->bottleneck_size = 0;
    const bool found = ENGINES[on.kind](t, plan, s->problem, on.precision);
    plan->warm = found && !warm;
    *pivots += plan->pivots;
    return found;
}

/* The bottleneck has nothing to spare, so the rest is a problem of its own. Returns it, with the
 * number in the whole problem of each of its arcs. */
static transport outside_bottleneck(uint32_t **numbers, const bool *inside, const forest_state *s) {
    const transport *whole = s->problem;
    transport rest = {.n = whole->n, .slope = whole->slope, .base = whole->base};
    rest.arc = mem_new(whole->arcs, sizeof *rest.arc);
    *numbers = mem_new(whole->arcs, sizeof **numbers);
    for (uint32_t a = 0; a < whole->arcs; a++)
        if (!inside[whole->arc[a].supplier] && !inside[whole->n + whole->arc[a].customer]) {
            (*numbers)[rest.arcs] = a;
            rest.arc[rest.arcs++] = whole->arc[a];
        }
    return rest;
}

/* Gives a rounded answer the flows that the simplex in doubles finds least at its level. They are
 * not proved least, and if they cannot be rounded, the first ones are kept. */
static void send_least(task *t, forest_state *s) {
    const size_t nodes = 2 * s->problem->n;
    bool *inside = mem_new(nodes, sizeof *inside);
    for (size_t k = 0; k < s->plan.bottleneck_size; k++)
        inside[s->plan.bottleneck[k].node] = true;
    uint32_t *numbers = NULL;
    transport rest = outside_bottleneck(&numbers, inside, s);
    uint32_t *first = mem_copy(s->plan.arc, nodes, sizeof *first);
    forest_plan least = {.arc = mem_new(nodes, sizeof *least.arc),
                         .level = number_rough(s->answer->bound),
                         .served = inside};
    if (forest_search_double(t, &least, &rest, DBL_MANT_DIG)) {
        for (size_t v = 0; v < nodes; v++)
            if (!inside[v])
                s->plan.arc[v] = least.arc[v] == NO_ARC ? NO_ARC : numbers[least.arc[v]];
        if (forest_answer_rounded(t, s->answer, &s->plan, s->problem, s->method->gap) !=
            ROUNDING_DONE) {
            memcpy(s->plan.arc, first, nodes * sizeof *first);
            forest_answer_rounded(t, s->answer, &s->plan, s->problem, s->method->gap);
        }
    }
    void *const arrays[] = {inside, numbers, rest.arc, first, least.arc, least.bottleneck};
    for (size_t k = 0; k < LENGTH(arrays); k++)
        mem_free(arrays[k]);
}

static bool confirm(task *t, void *state, rung on, size_t *pivots) {
    (void)pivots;
    forest_state *s = state;
    if (on.kind == RUNG_MPFR)
        return forest_answer_mpfr(t, s->answer, &s->plan, s->problem, s->method, on.precision);
    if (s->method->gap) {
        if (forest_answer_short(t, s->answer, &s->plan, s->problem, s->method) || !task_ok(t))
            return task_ok(t);
        if (!s->answer->too_long && s->method->rounds != LP_ROUND_IF_LONG)
            return false;
        const rounding_outcome outcome =
            forest_answer_rounded(t, s->answer, &s->plan, s->problem, s->method->gap);
        if (outcome == ROUNDING_DONE && s->answer->feasible && s->problem->thrifty)
            send_least(t, s);
        if (outcome != ROUNDING_UNFIT)
            return outcome == ROUNDING_DONE;
    }
    return forest_answer_exact(t, s->answer, &s->plan, s->problem, s->method, on.precision);
}

static const ladder_algorithm FOREST_SIMPLEX = {"forest simplex", propose, confirm};

static bool propose_by_scaling(task *t, void *state, rung on, size_t *pivots) {
    (void)on;
    (void)pivots;
    forest_state *s = state;
    return forest_search_scaling(t, &s->plan, s->problem,
                                 s->method->gap && s->method->rounds != LP_ROUND_PAST_LIMIT
                                     ? number_rough(s->method->gap)
                                     : 0);
}

static bool answers_by_scaling(task *t, lp_method *method, forest_state *s) {
    static const ladder_algorithm SCALING = {"scaling", propose_by_scaling, confirm};
    if (s->problem->arcs < SCALED_FROM || method->arith == ARITH_EXACT)
        return false;
    const bool answered = ladder_try(t, method, &SCALING, s);
    task_trace(t, "scaling: %s", answered ? "its plan is confirmed" : "the simplex takes over");
    return answered;
}

forest_node *forest_order_upwards(const transport *problem, const uint32_t *arc) {
    const uint32_t nodes = 2 * (uint32_t)problem->n;
    forest_node *order = mem_new(nodes, sizeof *order);
    uint32_t *parent = mem_new(nodes, sizeof *parent);
    uint32_t *children = mem_new(nodes, sizeof *children);
    size_t count = 0;
    for (uint32_t v = 0; v < nodes; v++)
        parent[v] = arc[v] == NO_ARC ? NO_NODE : transport_across(problem, v, arc[v]);
    for (uint32_t v = 0; v < nodes; v++)
        if (parent[v] != NO_NODE)
            children[parent[v]]++;
    for (uint32_t v = 0; v < nodes; v++)
        if (children[v] == 0)
            order[count++] = (forest_node){v, arc[v], true};
    for (size_t k = 0; k < count; k++) {
        const uint32_t above = parent[order[k].node];
        if (above != NO_NODE && --children[above] == 0)
            order[count++] = (forest_node){above, arc[above], true};
    }
    assert(count == nodes); /* the arcs form no cycle */
    mem_free(parent);
    mem_free(children);
    return order;
}

static inline bool is_well_formed(const transport *problem) {
    for (size_t a = 0; a < problem->arcs; a++) {
        const transport_arc *arc = &problem->arc[a];
        if (arc->supplier >= problem->n || arc->customer >= problem->n || mpq_sgn(arc->gain) <= 0)
            return false;
        if (a > 0 && arc->customer < problem->arc[a - 1].customer)
            return false;
    }
    return problem->arcs < NO_ARC && problem->n < UINT32_MAX / 2;
}

bool transport_solve(task *t, transport_answer *answer, const transport *problem,
                     lp_method *method) {
    assert(is_well_formed(problem));
    const size_t nodes = 2 * problem->n;
    *answer = (transport_answer){.arc = mem_new(nodes, sizeof *answer->arc),
                                 .flow = mem_rationals(nodes),
                                 .price = mem_rationals(nodes)};
    mpq_inits(answer->level, answer->bound, NULL);
    forest_state s = {problem, method, answer, {.arc = answer->arc}};
    const bool solved =
        answers_by_scaling(t, method, &s) || ladder_climb(t, method, &FOREST_SIMPLEX, &s);
    mem_free(s.plan.bottleneck);
    return solved;
}

void transport_answer_clear(transport_answer *answer, const transport *problem) {
    mpq_clears(answer->level, answer->bound, NULL);
    mem_free(answer->arc);
    mem_free_rationals(answer->flow, 2 * problem->n);
    mem_free_rationals(answer->price, 2 * problem->n);
}
