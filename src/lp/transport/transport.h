/* A generalised transportation problem with one parameter.
 *
 * There are n suppliers and n customers. At level z each supplier has 1 - z to give, and customer
 * i needs base - slope[i] * z. A unit sent along an arc arrives as `gain` units. The problem is the
 * greatest z in [0, 1] at which every need is met. Where slope[i] > 0 there must be an arc from
 * supplier i to customer i with that gain, which makes every lower level feasible too. */
#ifndef RTMX_LP_TRANSPORT_TRANSPORT_H
#define RTMX_LP_TRANSPORT_TRANSPORT_H

#include "lp/lp.h"

typedef struct {
    uint32_t supplier, customer;
    mpq_srcptr gain; /* above 0 */
} transport_arc;

typedef struct {
    size_t n, arcs;
    transport_arc *arc; /* in order of customers */
    mpq_t *slope;
    mpq_srcptr base;
    bool thrifty; /* a rounded answer is to send as little as it can */
} transport;

typedef struct {
    bool feasible;
    mpq_t level;
    uint32_t *arc; /* for each node, the arc to its parent, or NO_ARC */
    mpq_t *flow;   /* along that arc, or for a supplier without one, what it has to spare */
    mpq_t *price;  /* for each node; they prove the level, and are 0 outside the bottleneck */

    /* If the method allows a gap, the answer may be rounded. Then the level can be met, and the
     * prices prove only `bound`. They are scaled and net: a supplier's is less its own customer's
     * times the slope, and these sum to 1. */
    bool rounded;
    bool too_long; /* the last exact answer was given up for its length */
    mpq_t bound;
} transport_answer;

/* Nodes are the suppliers, and then the customers. */
#define NO_ARC UINT32_MAX

/* The answer is exact unless the method is ARITH_MPFR or allows a gap. It is to be cleared even
 * after a failure. */
bool transport_solve(task *t, transport_answer *answer, const transport *problem,
                     lp_method *method);
void transport_answer_clear(transport_answer *answer, const transport *problem);

#endif
