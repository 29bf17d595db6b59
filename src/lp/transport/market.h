/* A transportation problem in doubles, as a market. All of it only guides.
 *
 * At level z everything is divided by 1 - z, so that each supplier has 1 to give, and what a
 * customer needs is a straight line in the *odds* z / (1 - z). Prices and gains are held as their
 * logarithms, in whole numbers. An arc's *slack* is its supplier's price less its gain and its
 * customer's price. At an optimum no slack is negative, and only arcs with none carry flow. The
 * market keeps to that within one *step*, which scaling.c makes smaller and smaller.
 *
 * A node that lacks something passes the lack on: a customer to any of its suppliers, and a
 * supplier to a customer that it serves. A set from which no lack can get out is *closed*. */
#ifndef RTMX_LP_TRANSPORT_MARKET_H
#define RTMX_LP_TRANSPORT_MARKET_H

#include "lp/transport/forest.h"
#include "lp/transport/queue.h"

/* A price that is greater by 1 << PRICE_BITS is twice as high. */
enum { PRICE_BITS = 44 };
static const double DOUBLING = (double)(INT64_C(1) << PRICE_BITS);

/* One end's view of an arc. Customers' ends come first, in the problem's order. */
typedef struct {
    int64_t worth; /* the logarithm of the gain */
    uint32_t other;
    uint32_t twin : 31, carries : 1;
} arc_end;

typedef struct {
    double flow, gain;
} arc_flow;

typedef struct {
    int64_t price;
    double lack;       /* negative for a supplier with something to spare */
    uint32_t first;    /* of its ends, which run up to the next node's first */
    uint32_t current;  /* the next of them to try */
    uint32_t rank;     /* its place in `order` */
    uint32_t distance; /* 0 unless it is open */
} trader;

/* What a node needs: fixed + odds * rate. A supply is negative. */
typedef struct {
    double fixed, rate;
} demand;

typedef struct {
    task *t;
    uint32_t customers, nodes, arcs; /* the suppliers come after the customers */
    trader *node;
    double base, *rate; /* of each customer's need */
    arc_end *ends;
    arc_flow *arc;          /* for each arc */
    uint32_t shift;         /* the step is 1 << shift */
    uint32_t sweep_divisor; /* sweeps get the effort of a survey, divided by this */
    uint64_t effort;        /* about how many ends it has looked at */
    double odds;
    double tolerance; /* a share of a supply, or of a need, that is only rounding */

    /* The nodes at work come first in `order`: the closed ones, by layer, and then the open ones.
     * Layer 1 is closed by itself, layer 2 together with it, and so on. Others are in layer 0. */
    uint32_t *order, *layer;
    uint32_t working, closed, layers;

    uint64_t *waiting;    /* a bit for each rank whose node may lack something */
    uint32_t *reached_by; /* the end, in a search from one lack */
    uint32_t *list;       /* room for every node */
    queue queue;
} market;

static inline bool market_supplies(const market *m, uint32_t v) {
    return v >= m->customers;
}

static inline arc_end *market_begin(const market *m, uint32_t v) {
    return m->ends + m->node[v].first;
}

static inline arc_end *market_end(const market *m, uint32_t v) {
    return m->ends + m->node[v + 1].first;
}

static inline void market_fetch_ends(const market *m, uint32_t v) {
    enum { IN_A_LINE = 4 };
    const uint32_t first = m->node[v].first;
    __builtin_prefetch(&m->ends[first]);
    __builtin_prefetch(&m->ends[LESSER(first + IN_A_LINE, m->node[v + 1].first)]);
    __builtin_prefetch(&m->ends[LESSER(first + 2 * IN_A_LINE, m->node[v + 1].first)]);
}

/* For a pass along `list`, which is now at k. */
static inline void market_fetch_listed(const market *m, uint32_t k, uint32_t count) {
    __builtin_prefetch(&m->node[m->list[LESSER(k + 4 * FETCHED_AHEAD, count - 1)]]);
    market_fetch_ends(m, m->list[LESSER(k + 2 * FETCHED_AHEAD, count - 1)]);
}

static inline uint32_t market_arc(const market *m, const arc_end *e) {
    return LESSER((uint32_t)(e - m->ends), (uint32_t)e->twin);
}

static inline uint32_t market_customer(const market *m, uint32_t arc) {
    return m->ends[m->ends[arc].twin].other;
}

static inline bool market_lacks(const market *m, uint32_t v) {
    return m->node[v].lack > (market_supplies(m, v) ? m->tolerance : 0);
}

static inline void market_set_flow(market *m, uint32_t arc, double flow) {
    arc_end *e = &m->ends[arc];
    m->arc[arc].flow = flow;
    if (e->carries != (flow > 0))
        m->ends[e->twin].carries = e->carries = flow > 0;
}

static inline demand market_demand(const market *m, uint32_t v) {
    return market_supplies(m, v) ? (demand){-1, 0} : (demand){m->base, m->rate[v]};
}

static inline double demand_at(demand d, double odds) {
    return d.fixed + odds * d.rate;
}

/* ---- market.c ---- */

/* False if doubles cannot hold the problem. It is to be cleared either way. */
bool market_init(market *m, task *t, const transport *problem);
void market_clear(market *m);

/* Opens all the nodes at work, with these odds and this step. It keeps what flows it can. */
void market_open(market *m, double odds, uint32_t shift);

/* Opens them again as they are, except that one supplier can give without end. */
void market_anchor(market *m, uint32_t supplier);

/* ---- auction.c ---- */

typedef enum {
    SETTLED,      /* every node that lacks something is closed */
    FAR_TOO_HIGH, /* it stopped early, since the odds must fall by more than `far` */
    UNSETTLED     /* it took too long, or the task has failed */
} settlement;

/* Passes lacks on. `far` may be infinite. */
settlement market_settle(market *m, double far);

/* ---- estimate.c ---- */

typedef struct {
    double odds;     /* at which a set would just have enough; NaN if it never would */
    double scale;    /* the rise in the odds that would ask for its whole supply again */
    uint32_t anchor; /* its dearest supplier */
} estimate;

/* Of the worst connected part, with every supplier at one price. */
estimate estimate_first(market *m);

/* Its worst closed set, or all the nodes at work if none is closed. */
estimate estimate_settled(market *m);

/* Whether the odds must fall by more than this, and settling further would hardly change how far.
 */
bool estimate_falls(const market *m, double far);

/* ---- cycles.c ---- */

/* Moves flow round the cycles of the arcs that carry any, until there are none among the nodes of
 * these ranks. Unless `arc` is NULL, it gets each one's arc to a parent in that forest. */
void market_cancel_cycles(market *m, uint32_t from_rank, uint32_t to_rank, uint32_t *arc);

/* ---- tree.c ---- */

typedef struct {
    uint32_t node, parent, arc;
} branch;

/* Starts as {0}. Parents come before their children. */
typedef struct {
    branch *items;
    uint32_t count;
    double odds;      /* at which it has just enough */
    bool fits;        /* none of its flows would then run backwards */
    bool has_bargain; /* at its prices, some customer has a better offer than it takes */
    bool alone;       /* no node outside it lacks anything */
} tree;

/* Grows the tree of all that a closed node can pass a lack to, and gives the market that tree's own
 * prices and flows. The flows must have no cycles. */
void tree_fit(tree *t, market *m, uint32_t root);

#endif
