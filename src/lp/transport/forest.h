/* What passes between the forest simplex's search and the working out of its answer. */
#ifndef RTMX_LP_TRANSPORT_FOREST_H
#define RTMX_LP_TRANSPORT_FOREST_H

#include "lp/transport/transport.h"

#define NO_NODE UINT32_MAX

/* A pass over a large forest is spent waiting for memory, unless it asks for each thing about this
 * many nodes before it needs it. */
enum { FETCHED_AHEAD = 4 };

typedef struct {
    uint32_t node, arc;
    bool counted; /* false for a customer that had no need */
} forest_node;

/* What a search proposes: a forest, and the last subtree that lowered the level, root first.
 *
 * With `warm` set, a search goes on from `arc` and `level`, whoever filled them in. The arcs must
 * form a forest in which every customer that has an arc has a parent, and the level must be below
 * 1. A start that is not dual feasible gives a plan that is not confirmed. */
typedef struct {
    uint32_t *arc;
    forest_node *bottleneck;
    size_t bottleneck_size, pivots;
    double level;
    bool warm;
    /* NULL, or by node the customers that have no needs. The search then only meets the others' at
     * `level`, with the least flow. */
    const bool *served;
} forest_plan;

/* False if the arithmetic was not up to it, or if the task has failed. */
typedef bool forest_engine(task *t, forest_plan *plan, const transport *problem,
                           uint32_t precision);
forest_engine forest_search_double, forest_search_mpfr, forest_search_exact;

/* Proposes a plan with no pivots. False if it finds none. With a gap above 0, the plan may be good
 * only for a rounded answer. */
bool forest_search_scaling(task *t, forest_plan *plan, const transport *problem, double gap);

/* Works out the answer that a plan stands for. False if the plan is not optimal. */
typedef bool forest_judge(task *t, transport_answer *answer, const forest_plan *plan,
                          const transport *problem, const lp_method *method, uint32_t precision);
forest_judge forest_answer_mpfr, forest_answer_exact;

/* The exact one, unless its fractions are long. */
bool forest_answer_short(task *t, transport_answer *answer, const forest_plan *plan,
                         const transport *problem, const lp_method *method);

typedef enum {
    ROUNDING_DONE,
    ROUNDING_FAILED, /* the plan is not nearly optimal */
    ROUNDING_UNFIT   /* the problem leaves no room for rounding */
} rounding_outcome;

/* An answer in short decimals, whose level and bound are at most the gap apart. */
rounding_outcome forest_answer_rounded(task *t, transport_answer *answer, const forest_plan *plan,
                                       const transport *problem, const mpq_t gap);

/* All the nodes, children before their parents, for mem_free. */
forest_node *forest_order_upwards(const transport *problem, const uint32_t *arc);

/* The node at the other end of an arc. */
static inline uint32_t transport_across(const transport *problem, uint32_t node, uint32_t arc) {
    return node < problem->n ? (uint32_t)problem->n + problem->arc[arc].customer
                             : problem->arc[arc].supplier;
}

#endif
